//! A lower bound on what a label's unserved ships will still cost.

use super::Cost;
use super::instance::{Berth, Instance, Queue};
use super::label::Label;
use super::served::Served;

/// How many ships of a queue get a slot of their own; the rest share the last.
pub(super) const DEPTH: usize = 24;

/// A lower bound on the cost of the ships from `first` on, with every chamber free.
#[derive(Clone, Copy)]
struct Suffix {
    first: u32,
    bound: Cost,
}

/// For each ship, the nearest suffix from it on that has been solved. It is filled from the back.
#[derive(Default)]
pub(super) struct Suffixes {
    nearest: Vec<Suffix>,
    filled_from: usize,
}

impl Suffixes {
    const NONE: Suffix = Suffix { first: u32::MAX, bound: 0 };

    pub fn unknown(ships: usize) -> Self {
        Self { nearest: vec![Self::NONE; ships], filled_from: ships }
    }

    /// Lets the ships from `first` on share what is known of later ones.
    pub fn reach_back_to(&mut self, first: usize) {
        let known = self.nearest(self.filled_from);
        self.nearest[first..self.filled_from].fill(known);
        self.filled_from = first;
    }

    /// Sets the bound of the longest suffix reached.
    pub fn set_first(&mut self, bound: Cost) {
        self.nearest[self.filled_from] = Suffix { first: self.filled_from as u32, bound };
    }

    #[inline]
    fn nearest(&self, ship: usize) -> Suffix {
        self.nearest.get(ship).copied().unwrap_or(Self::NONE)
    }

    /// Zero where nothing is known.
    #[inline]
    pub fn from(&self, ship: usize) -> Cost {
        self.nearest(ship).bound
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
    let near = suffixes.nearest(label.served.frontier() as usize);
    let middle = suffixes.nearest((near.first as usize).saturating_add(1));
    let far = suffixes.nearest((middle.first as usize).saturating_add(1));
    // The waits before each of those three splits, and past the last.
    let mut waits: [Cost; 4] = [0; 4];
    let part = |ship: u32| [near, middle, far].iter().filter(|suffix| ship >= suffix.first).count();
    let mut counted = label.served.frontier();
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
                let (tail, last) = long_tail(queue, position, slot, &label.served);
                waits[part(last)] += tail;
                counted = counted.max(last + 1);
                break;
            }
            waits[part(ship)] += Cost::from(wait);
            counted = counted.max(ship + 1);
        }
    }

    let late = [near.bound, middle.bound, far.bound, suffixes.from(counted as usize)];
    let splits = waits.into_iter().zip(late);
    splits.fold((0, 0), |(early, best), (wait, late)| (early + wait, Cost::max(best, early + wait + late))).1
}

/// The waits until `slot` of the unserved ships from `position` on, and the last ship counted.
fn long_tail(queue: &Queue, position: usize, slot: i64, served: &impl Served) -> (Cost, u32) {
    let end = queue.arrivals.partition_point(|&arrival| arrival <= slot);
    let all = Cost::from(slot) * (end - position) as Cost
        - (queue.arrival_sums[end] - queue.arrival_sums[position]);
    let gone = served.passers().filter_map(|passer| queue.ships[position..end].binary_search(&passer).ok());
    let gone: Cost = gone.map(|offset| Cost::from(slot - queue.arrivals[position + offset])).sum();
    (all - gone, queue.ships[end - 1])
}

/// A bound for all ships at an unused lock that is strong where traffic is beyond its capacity: slots as
/// above, but shared by all queues, and with no time to turn.
pub(super) fn at_capacity(instance: &Instance) -> Cost {
    let ships = &instance.view.ships;
    let pace = |(at, berth): (usize, &Berth)| {
        let fitting = || (0..).zip(ships).filter(|(_, ship)| berth.chamber.fits(ship.size));
        let quickest = fitting().map(|(ship, _)| instance.time(ship, at)).min()?;
        let smallest = fitting().map(|(_, ship)| ship.size.0).min()?;
        let by_size = berth.chamber.max_size.and_then(|room| room.0.checked_div(smallest));
        let room = by_size.map_or(usize::MAX, |count| count as usize).min(berth.chamber.max_ships);
        Some((ships[0].arrival, quickest, room))
    };
    let mut chambers: Vec<_> = instance.chambers.iter().enumerate().filter_map(pace).collect();
    let slots = std::iter::from_fn(|| {
        let (slot, quickest, room) = chambers.iter_mut().min()?;
        Some(std::iter::repeat_n(std::mem::replace(slot, *slot + *quickest), *room))
    });
    slots.flatten().zip(ships).map(|(slot, ship)| Cost::from((slot - ship.arrival).0.max(0))).sum()
}
