//! Which ships a partial plan has served, and which may go next.

use std::hash::Hash;

use crate::model::Time;
use crate::search::boarded::Boarded;
use crate::search::instance::Instance;

/// A load that may go next.
pub struct NextLoad<'a> {
    pub load: Boarded,
    pub ships: &'a [u32],
    /// The same load with the next ship in line, if that has room and would overtake nobody. It may be left out if
    /// that ship is not ready before the cutoff.
    pub fuller: Option<Boarded>,
}

/// A served ship that has overtaken one which still waits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Passer {
    pub ship: u32,
    /// The reach of the machine that it took, which decides whom it overtook.
    pub reach: u32,
}

/// A set of served ships, with whatever else the overtaking rule must remember.
pub trait Served: Clone + Ord + Hash {
    /// What such a set adds to the work of making a label.
    const EXTRA_WORK: usize;

    /// The ships before `ship` in order of arrival.
    fn all_before(instance: &Instance, ship: u32) -> Self;

    /// For each queue, the position of its first unserved ship.
    fn heads(&self) -> &[u32];

    /// The served ships that have overtaken one that is still unserved, in order of arrival.
    fn passers(&self) -> &[Passer];

    /// No ship from this one on is served.
    fn frontier(&self) -> u32;

    /// A number that is equal for equal sets, seldom for others, and the same on every machine.
    fn fingerprint(&self) -> u64;

    /// The first unserved ship that goes `way` and fits `machine`.
    fn first(&self, instance: &Instance, machine: usize, way: usize) -> Option<u32>;

    /// Offers each load of ships that are ready before `cutoff`. Returns false if there were too many to try.
    fn offer_loads(
        &self,
        instance: &Instance,
        machine: usize,
        way: usize,
        cutoff: Time,
        offer: impl FnMut(NextLoad),
    ) -> bool;

    fn after(&self, instance: &Instance, machine: usize, way: usize, ships: &[u32]) -> Self;
}

/// A prefix of each direction's one queue: all that there is to know where nobody overtakes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ServedInOrder {
    heads: [u32; 2],
    frontier: u32,
}

impl Served for ServedInOrder {
    const EXTRA_WORK: usize = 0;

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
    fn passers(&self) -> &[Passer] {
        &[]
    }

    #[inline]
    fn frontier(&self) -> u32 {
        self.frontier
    }

    #[inline]
    fn fingerprint(&self) -> u64 {
        u64::from(self.heads[0]) << 32 | u64::from(self.heads[1])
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
        mut offer: impl FnMut(NextLoad),
    ) -> bool {
        let waiting = &instance.queues[way].ships[self.heads[way] as usize..];
        // This is the search's innermost loop, and boarding is only inlined outside a closure.
        let (mut load, most) = (Boarded::nobody(), instance.machines[machine].most_ships);
        loop {
            let fuller = match waiting.get(load.count()) {
                Some(&ship) if load.count() < most && instance.ready(ship) < cutoff => {
                    load.with(instance, machine, ship)
                }
                _ => None,
            };
            if load.count() > 0 {
                offer(NextLoad { load, ships: &waiting[..load.count()], fuller });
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
