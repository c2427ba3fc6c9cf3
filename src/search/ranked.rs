//! The choice of a load among ships of several priorities, where one that boards need not overtake those it skips.

use super::boarded::Boarded;
use super::instance::Instance;
use super::served::Offer;

/// A load so far, and what it leaves open.
struct Partial {
    /// The first position in the line that is still undecided.
    next: usize,
    load: Boarded,
    /// The first ship that was skipped.
    skipped: Option<u32>,
    /// For each queue with a skipped ship, how many more ships may overtake those.
    slack: Vec<(usize, usize)>,
}

/// Offers every load of the ships in `line`, which are in order of arrival, but at most `most` that skip a
/// ship. Returns whether that was all. `allowance` says how many more ships may overtake one.
pub(super) fn offer_loads(
    instance: &Instance,
    machine: usize,
    line: &[u32],
    most: usize,
    allowance: impl Fn(u32) -> usize,
    mut offer: impl FnMut(Offer),
) -> bool {
    let at = &instance.machines[machine];
    let overtakes = |ship, queue: usize| instance.is_overtaken(&instance.queues[queue], ship, at.reach);
    let (mut aboard, mut tried) = (Vec::new(), 0);
    let mut stack = vec![Partial { next: 0, load: Boarded::nobody(), skipped: None, slack: Vec::new() }];
    while let Some(Partial { next, load, mut skipped, mut slack }) = stack.pop() {
        aboard.truncate(load.count().saturating_sub(1));
        aboard.extend(next.checked_sub(1).map(|last| line[last]));
        for (position, &ship) in line.iter().enumerate().skip(next) {
            if skipped.is_some() && tried > most {
                break;
            }
            let may_pass = slack.iter().all(|&(queue, left)| left > 0 || !overtakes(ship, queue));
            if let Some(load) = may_pass.then(|| load.with(instance, machine, ship)).flatten() {
                tried += usize::from(skipped.is_some());
                let first_left = skipped.or(line.get(position + 1).copied());
                let fuller = first_left.and_then(|ship| load.with(instance, machine, ship));
                aboard.push(ship);
                offer(Offer { load, ships: &aboard, fuller });
                aboard.pop();
                if load.count() < at.most_ships {
                    let spent =
                        |&(queue, left): &(usize, usize)| (queue, left - usize::from(overtakes(ship, queue)));
                    stack.push(Partial {
                        next: position + 1,
                        load,
                        skipped,
                        slack: slack.iter().map(spent).collect(),
                    });
                }
            }
            skipped = skipped.or(Some(ship));
            let (queue, left) = (instance.queue_of(ship), allowance(ship));
            match slack.iter_mut().find(|it| it.0 == queue) {
                Some(it) => it.1 = it.1.min(left),
                None => slack.push((queue, left)),
            }
        }
    }
    tried <= most
}
