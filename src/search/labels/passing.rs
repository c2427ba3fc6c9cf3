//! Served ships where some may pass others: by the overtaking allowance, by priority, or in a chamber that the
//! others may not use.

use smallvec::SmallVec;

use super::loads::{Waiting, offer_loads};
use super::served::{NextLoad, Passer, Served};
use crate::model::{Time, overtaking};
use crate::search::instance::Instance;

/// How often a ship was overtaken follows from the passers, so two equal sets always agree on it.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ServedWithOvertaking {
    frontier: u32,
    heads: SmallVec<[u32; 8]>,
    passers: SmallVec<[Passer; 4]>,
}

/// The derived one copies element by element.
impl Clone for ServedWithOvertaking {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            frontier: self.frontier,
            heads: SmallVec::from_slice(&self.heads),
            passers: SmallVec::from_slice(&self.passers),
        }
    }
}

impl ServedWithOvertaking {
    #[inline]
    fn is_passer(&self, ship: u32) -> bool {
        self.passers.binary_search_by_key(&ship, |passer| passer.ship).is_ok()
    }

    /// How many more ships may overtake `ship`.
    #[inline]
    fn allowance(&self, instance: &Instance, ship: u32) -> usize {
        let allowance = instance.problem.allowance(ship as usize);
        if allowance >= instance.len() {
            return allowance;
        }
        let later = self.passers.iter().rev().take_while(|passer| passer.ship > ship);
        let queue = instance.queue_of(ship);
        allowance.saturating_sub(
            later.filter(|passer| instance.is_overtaken(queue, passer.ship, passer.reach)).count(),
        )
    }

    /// Whether `passer` has overtaken the first unserved ship of some queue.
    #[inline]
    fn is_ahead_of_any(heads: &[u32], instance: &Instance, passer: Passer) -> bool {
        instance.queues.iter().zip(heads).enumerate().any(|(index, (queue, &head))| {
            queue.ships.get(head as usize).is_some_and(|&first| first < passer.ship)
                && instance.is_overtaken(index, passer.ship, passer.reach)
        })
    }

    /// The unserved ships that `machine` could take going `way` before `cutoff`, in order of arrival, as far as the
    /// instance's breadth goes. Also returns whether every ship that could board is among them.
    fn waiting_for(
        &self,
        instance: &Instance,
        machine: usize,
        way: usize,
        cutoff: Time,
    ) -> (SmallVec<[Waiting; 32]>, bool) {
        let may_overtake = overtaking::overtakes_left(instance.problem.lock, 0) > 0;
        let spare = if may_overtake { instance.breadth.spare_ships } else { 0 };
        let most = instance.machines[machine].most_ships.saturating_add(spare);
        let mut line: SmallVec<[Waiting; 32]> = SmallVec::new();
        let mut first_left_out: SmallVec<[u32; 4]> = SmallVec::new();
        for queue in instance.queues_for(machine, way) {
            let mut unserved = instance.queues[queue].ships[self.heads[queue] as usize..]
                .iter()
                .copied()
                .take_while(|&ship| instance.ready(ship) < cutoff)
                .filter(|&ship| !self.is_passer(ship));
            for ship in unserved.by_ref().take(most) {
                line.push(Waiting { ship, allowance: self.allowance(instance, ship) });
            }
            first_left_out.extend(unserved.next());
        }
        line.sort_unstable_by_key(|waiting| waiting.ship);
        // The line does not know the allowance of a ship that is left out, so nobody may overtake that one.
        let reach = instance.machines[machine].reach;
        for &left_out in &first_left_out {
            let queue = instance.queue_of(left_out);
            line.retain(|waiting| {
                waiting.ship < left_out || !instance.is_overtaken(queue, waiting.ship, reach)
            });
        }
        (line, first_left_out.is_empty() || !may_overtake)
    }
}

impl Served for ServedWithOvertaking {
    const EXTRA_WORK: usize = 2;

    fn all_before(instance: &Instance, ship: u32) -> Self {
        let heads =
            instance.queues.iter().map(|queue| queue.ships.partition_point(|&other| other < ship) as u32);
        Self { frontier: ship, heads: heads.collect(), passers: SmallVec::new() }
    }

    #[inline]
    fn heads(&self) -> &[u32] {
        &self.heads
    }

    #[inline]
    fn passers(&self) -> &[Passer] {
        &self.passers
    }

    #[inline]
    fn frontier(&self) -> u32 {
        self.frontier
    }

    #[inline]
    fn fingerprint(&self) -> u64 {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let heads = self.heads.iter().map(|&head| u64::from(head));
        let passers =
            self.passers.iter().map(|passer| u64::from(passer.reach) << 32 | u64::from(passer.ship));
        heads.chain(passers).fold(1, |hash: u64, word| (hash.rotate_left(23) ^ word).wrapping_mul(ODD))
    }

    #[inline]
    fn first(&self, instance: &Instance, machine: usize, way: usize) -> Option<u32> {
        let head = |queue: usize| instance.queues[queue].ships.get(self.heads[queue] as usize).copied();
        instance.queues_for(machine, way).filter_map(head).min()
    }

    fn offer_loads(
        &self,
        instance: &Instance,
        machine: usize,
        way: usize,
        cutoff: Time,
        mut offer: impl FnMut(NextLoad),
    ) -> bool {
        let (line, is_whole) = self.waiting_for(instance, machine, way, cutoff);
        offer_loads(instance, machine, &line, &mut offer) && is_whole
    }

    fn after(&self, instance: &Instance, machine: usize, _: usize, ships: &[u32]) -> Self {
        let reach = instance.machines[machine].reach;
        // Every served ship that may be ahead of an unserved one.
        let mut ahead = SmallVec::<[Passer; 32]>::from_slice(&self.passers);
        for &ship in ships {
            ahead.insert(ahead.partition_point(|passer| passer.ship < ship), Passer { ship, reach });
        }
        let mut heads = SmallVec::<[u32; 8]>::from_slice(&self.heads);
        for passer in &ahead {
            let queue = instance.queue_of(passer.ship);
            let is_head = instance.queues[queue].ships.get(heads[queue] as usize) == Some(&passer.ship);
            heads[queue] += u32::from(is_head);
        }
        ahead.retain(|passer| Self::is_ahead_of_any(&heads, instance, *passer));
        let frontier = self.frontier.max(ships[ships.len() - 1] + 1);
        Self { frontier, heads, passers: SmallVec::from_slice(&ahead) }
    }
}
