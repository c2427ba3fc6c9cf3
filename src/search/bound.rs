//! A lower bound on what a label's unserved ships will still cost.

use super::Cost;
use super::instance::{Instance, Queue};
use super::label::Label;
use super::served::Served;

/// How many ships past the frontier are weighed one by one against the optima of suffixes.
const REACH: usize = 12;
/// How many ships of a queue get a slot of their own; the rest share the last.
pub(super) const DEPTH: usize = 24;

/// For each ship, a lower bound on the cost of it and all later ones, with every chamber free.
#[derive(Default)]
pub(super) struct Suffixes(pub Vec<Cost>);

impl Suffixes {
    /// Zero where nothing is known.
    #[inline]
    pub fn from(&self, ship: usize) -> Cost {
        self.0.get(ship).copied().unwrap_or(0)
    }
}

/// Splits the unserved ships into early and late ones, and adds a bound for each part. That is valid
/// under every rule of the model, because taking ships away never hurts.
///
/// The late ones cost at least their suffix's optimum. The early ones wait at least for a slot, where
/// each queue has all its chambers to itself and fills them at the quickest pace. Slots ignore closures
/// and sums of sizes, which only delay; and they hold in any order of service, since the k-th start of
/// a queue is no earlier than its k-th slot or its k-th arrival.
#[inline]
pub(super) fn still_to_come<S: Served, const C: usize>(
    instance: &Instance,
    label: &Label<S, C>,
    suffixes: &Suffixes,
    depth: usize,
) -> Cost {
    let frontier = label.served.frontier() as usize;
    let mut near = [0_i64; REACH];
    let (mut behind, mut far, mut counted) = (0, 0, frontier);
    for (queue, &head) in instance.queues.iter().zip(label.served.heads()) {
        let mut slots: [i64; C] = std::array::from_fn(|chamber| match queue.cycles.get(chamber) {
            Some(&cycle) if cycle < i64::MAX => label.ready[chamber][queue.way],
            _ => i64::MAX,
        });
        let (mut slot, mut room) = (0, 0);
        for position in head as usize..queue.ships.len() {
            let ship = queue.ships[position];
            if label.served.passers().any(|passer| passer == ship) {
                continue;
            }
            if room == 0 {
                let chamber =
                    (1..C).fold(0, |best, other| if slots[other] < slots[best] { other } else { best });
                slot = slots[chamber];
                slots[chamber] = slot.saturating_add(queue.cycles[chamber]);
                room = instance.chambers[chamber].chamber.max_ships;
            }
            room -= 1;
            let wait = slot - queue.arrivals[position];
            if wait < 0 {
                break;
            }
            if position - head as usize >= depth {
                let (waits, last) = long_tail(queue, position, slot, &label.served);
                (far, counted) = (far + waits, counted.max(last + 1));
                break;
            }
            counted = counted.max(ship as usize + 1);
            match (ship as usize).checked_sub(frontier) {
                None => behind += Cost::from(wait),
                Some(offset) if offset < REACH => near[offset] = wait,
                Some(_) => far += Cost::from(wait),
            }
        }
    }

    let (mut best, mut early) = (suffixes.from(frontier), 0);
    for (offset, &wait) in near.iter().enumerate().take(counted - frontier) {
        early += Cost::from(wait);
        best = best.max(early + suffixes.from(frontier + offset + 1));
    }
    behind + best.max(early + far + suffixes.from(counted))
}

/// The waits until `slot` of the unserved ships from `position` on, and the last ship counted.
fn long_tail(queue: &Queue, position: usize, slot: i64, served: &impl Served) -> (Cost, usize) {
    let end = queue.arrivals.partition_point(|&arrival| arrival <= slot);
    let all = Cost::from(slot) * (end - position) as Cost
        - (queue.arrival_sums[end] - queue.arrival_sums[position]);
    let gone = served.passers().filter_map(|passer| queue.ships[position..end].binary_search(&passer).ok());
    let gone: Cost = gone.map(|offset| Cost::from(slot - queue.arrivals[position + offset])).sum();
    (all - gone, queue.ships[end - 1] as usize)
}
