//! Which ships a partial plan has served, and which may go next.

use std::hash::Hash;

use super::boarded::Boarded;
use super::instance::Instance;
use crate::model::Time;

/// A load that may go next.
pub(super) struct Offer<'a> {
    pub load: Boarded,
    pub ships: &'a [u32],
    /// The same load with the next ship in line, if that has room and would overtake nobody. It may be left out if
    /// that ship is not ready before the cutoff.
    pub fuller: Option<Boarded>,
}

/// A set of served ships, with whatever else the overtaking rule must remember.
pub(super) trait Served: Clone + Ord + Hash {
    /// The ships before `ship` in order of arrival.
    fn all_before(instance: &Instance, ship: u32) -> Self;

    /// For each queue, the position of its first unserved ship.
    fn heads(&self) -> &[u32];

    /// The served ships that have overtaken one that is still unserved.
    fn passers(&self) -> impl Iterator<Item = u32>;

    /// No ship from this one on is served.
    fn frontier(&self) -> u32;

    /// One number that sorts as the sets do, if there is one.
    fn packed(&self) -> Option<u64> {
        None
    }

    /// The first unserved ship that goes `way` and fits `machine`.
    fn first(&self, instance: &Instance, machine: usize, way: usize) -> Option<u32>;

    /// Offers each load of ships that are ready before `cutoff`. Returns false if there were too many to try.
    fn offer_loads(
        &self,
        instance: &Instance,
        machine: usize,
        way: usize,
        cutoff: Time,
        offer: impl FnMut(Offer),
    ) -> bool;

    fn after(&self, instance: &Instance, machine: usize, way: usize, ships: &[u32]) -> Self;
}

/// A prefix of each direction's one queue: all that there is to know where nobody overtakes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct InOrder {
    heads: [u32; 2],
    frontier: u32,
}

impl Served for InOrder {
    fn all_before(instance: &Instance, ship: u32) -> Self {
        let heads =
            [0, 1].map(|way| instance.queues[way].ships.partition_point(|&other| other < ship) as u32);
        Self { heads, frontier: ship }
    }

    #[inline]
    fn heads(&self) -> &[u32] {
        &self.heads
    }

    #[inline]
    fn passers(&self) -> impl Iterator<Item = u32> {
        std::iter::empty()
    }

    #[inline]
    fn frontier(&self) -> u32 {
        self.frontier
    }

    #[inline]
    fn packed(&self) -> Option<u64> {
        Some(u64::from(self.heads[0]) << 32 | u64::from(self.heads[1]))
    }

    #[inline]
    fn first(&self, instance: &Instance, _: usize, way: usize) -> Option<u32> {
        instance.queues[way].ships.get(self.heads[way] as usize).copied()
    }

    #[inline]
    fn offer_loads(
        &self,
        instance: &Instance,
        machine: usize,
        way: usize,
        cutoff: Time,
        mut offer: impl FnMut(Offer),
    ) -> bool {
        let waiting = &instance.queues[way].ships[self.heads[way] as usize..];
        // This is the search's innermost loop, and boarding is only inlined outside a closure.
        let (mut load, most) = (Boarded::nobody(), instance.machines[machine].most_ships);
        loop {
            let fuller = match waiting.get(load.count()) {
                Some(&ship) if load.count() < most && instance.boarders[ship as usize].0.ready < cutoff => {
                    load.with(instance, machine, ship)
                }
                _ => None,
            };
            if load.count() > 0 {
                offer(Offer { load, ships: &waiting[..load.count()], fuller });
            }
            let Some(fuller) = fuller else { break };
            load = fuller;
        }
        true
    }

    #[inline]
    fn after(&self, _: &Instance, _: usize, way: usize, ships: &[u32]) -> Self {
        let mut heads = self.heads;
        heads[way] += ships.len() as u32;
        Self { heads, frontier: self.frontier.max(ships[ships.len() - 1] + 1) }
    }
}
