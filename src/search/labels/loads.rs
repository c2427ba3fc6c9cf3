//! The loads that one lockage can take from a line of ships, where some may be left behind.

use smallvec::SmallVec;

use super::served::NextLoad;
use crate::search::boarded::Boarded;
use crate::search::instance::Instance;

/// A ship in the line.
#[derive(Clone, Copy)]
pub struct Waiting {
    pub ship: u32,
    /// How many more ships may overtake it.
    pub allowance: usize,
}

/// How many more ships may overtake those of one queue that the load has skipped.
#[derive(Clone, Copy)]
struct Slack {
    queue: usize,
    left: usize,
}

/// A load so far. Each ship before `next` in the line has boarded or was skipped.
struct PartialLoad {
    next: usize,
    load: Boarded,
    first_skipped: Option<u32>,
    slack: SmallVec<[Slack; 2]>,
}

impl PartialLoad {
    /// With the next ship left behind. None if nobody could board after that.
    #[inline]
    fn skipping(&self, instance: &Instance, waiting: Waiting) -> Option<Self> {
        let mut slack = SmallVec::<[Slack; 2]>::from_slice(&self.slack);
        let queue = instance.queue_of(waiting.ship);
        // Without priorities, whoever boards overtakes all skipped ships alike, so one entry serves for all.
        match slack.iter_mut().find(|slack| slack.queue == queue || !instance.has_priorities) {
            Some(slack) => slack.left = slack.left.min(waiting.allowance),
            None => slack.push(Slack { queue, left: waiting.allowance }),
        }
        let first_skipped = self.first_skipped.or(Some(waiting.ship));
        let skipped = Self { next: self.next + 1, load: self.load, first_skipped, slack };
        skipped.may_go_on(instance).then_some(skipped)
    }

    /// With the next ship aboard, if it fits and overtakes nobody too often.
    #[inline]
    fn boarding(mut self, instance: &Instance, machine: usize, ship: u32) -> Option<Self> {
        for slack in &mut self.slack {
            if instance.is_overtaken(slack.queue, ship, instance.machines[machine].reach) {
                slack.left = slack.left.checked_sub(1)?;
            }
        }
        Some(Self { next: self.next + 1, load: self.load.with(instance, machine, ship)?, ..self })
    }

    #[inline]
    fn may_go_on(&self, instance: &Instance) -> bool {
        instance.has_priorities || self.slack.iter().all(|slack| slack.left > 0)
    }
}

/// Offers the loads of the ships in `line`, which go one way, may use `machine` and are in order of arrival.
/// Returns false if the instance's breadth left some out.
///
/// It goes depth first on a stack of its own, since a load may have thousands of ships.
pub fn offer_loads(
    instance: &Instance,
    machine: usize,
    line: &[Waiting],
    offer: &mut dyn FnMut(NextLoad),
) -> bool {
    let mut aboard: SmallVec<[u32; 16]> = SmallVec::new();
    let mut stack: SmallVec<[PartialLoad; 8]> = SmallVec::new();
    if !line.is_empty() {
        stack.push(PartialLoad {
            next: 0,
            load: Boarded::nobody(),
            first_skipped: None,
            slack: SmallVec::new(),
        });
    }
    // A load that is accepted while undecided may have a part that is ruled out, and is then never reached.
    let offers_every_fuller_load = instance.berthing.is_none() || !instance.problem.placing.accepts_undecided;
    let (mut tried, mut is_complete) = (0, true);
    while let Some(partial) = stack.pop() {
        if partial.first_skipped.is_some() && tried >= instance.breadth.skipping_loads {
            is_complete = false;
            continue;
        }
        aboard.truncate(partial.load.count());
        let (before, waiting) = (&line[..partial.next], line[partial.next]);
        let following = line.get(partial.next + 1).map(|waiting| waiting.ship);
        if following.is_some() {
            stack.extend(partial.skipping(instance, waiting));
        }
        if partial.first_skipped.is_some() && passes_its_like(instance, waiting.ship, before, &aboard) {
            continue;
        }
        tried += usize::from(partial.first_skipped.is_some());
        let load_before = partial.load;
        let Some(partial) = partial.boarding(instance, machine, waiting.ship) else { continue };
        aboard.push(waiting.ship);

        let first_left = partial.first_skipped.or(following);
        let fuller = first_left.and_then(|ship| partial.load.with(instance, machine, ship));
        let skip =
            partial.first_skipped.map(|skipped| Skip { skipped, passer: waiting.ship, load_before, fuller });
        if instance.breadth.promising_only && skip.is_some_and(|skip| !skip.is_promising(instance, machine)) {
            is_complete = false;
        } else {
            offer(NextLoad {
                load: partial.load,
                ships: &aboard,
                fuller: fuller.filter(|_| offers_every_fuller_load),
            });
        }
        let has_room = partial.load.count() < instance.machines[machine].most_ships;
        if following.is_some() && has_room && partial.may_go_on(instance) {
            stack.push(partial);
        }
    }
    instance.charge(tried / 2);
    is_complete
}

/// Whether `ship` would leave behind a ship that it could swap lockages with at no loss.
#[inline]
fn passes_its_like(instance: &Instance, ship: u32, before: &[Waiting], aboard: &[u32]) -> bool {
    instance.alike_before(ship).is_some_and(|like| {
        before.binary_search_by_key(&like, |waiting| waiting.ship).is_ok()
            && aboard.binary_search(&like).is_err()
    })
}

/// A load that leaves a ship behind.
struct Skip {
    /// The first ship that it leaves.
    skipped: u32,
    /// The last ship that it takes, and the load without that one.
    passer: u32,
    load_before: Boarded,
    /// The load with the skipped ship too, if that fits.
    fuller: Option<Boarded>,
}

impl Skip {
    /// Whether the skip has a plain purpose. This is a heuristic: the best plan may need a skip that has none.
    fn is_promising(&self, instance: &Instance, machine: usize) -> bool {
        let Self { skipped, passer, .. } = *self;
        let is_more_urgent = instance.weight(passer) > instance.weight(skipped);
        let is_quicker = instance.time(passer, machine) < instance.time(skipped, machine);
        if is_more_urgent || is_quicker {
            return true;
        }
        let is_harder_to_place = instance.queue_of(passer) != instance.queue_of(skipped)
            || instance.bulk(passer) > instance.bulk(skipped);
        self.fuller.is_none()
            && (is_harder_to_place || self.load_before.with(instance, machine, skipped).is_none())
    }
}
