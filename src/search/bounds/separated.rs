//! A bound from solving two groups of ships apart, each as if it had the lock to itself.
//!
//! Taking ships away never hurts, so their optima add up to a bound. That is strong where the groups mostly use
//! different chambers, and each is easy by itself.

use super::relaxation::Relaxation;
use crate::model::ChamberSet;
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::exact::search_exactly;
use crate::search::found::Found;
use crate::search::instance::Instance;

const MOST_SPLITS: usize = 4;

/// One group is the ships that are confined to some chambers, and the other is the rest.
pub struct BySeparating;

impl BySeparating {
    /// The sets of chambers that split the ships of `instance`, the smallest first.
    fn splits(instance: &Instance) -> Vec<ChamberSet> {
        let mut sets: Vec<ChamberSet> = instance.queues.iter().map(|queue| queue.line.chambers).collect();
        sets.sort_by_key(|&set| (set.len(), set));
        sets.dedup();
        let leaves_some_out = |&set: &ChamberSet| sets.iter().any(|other| !other.is_within(set));
        sets.iter().copied().filter(leaves_some_out).take(MOST_SPLITS).collect()
    }
}

impl Relaxation for BySeparating {
    fn bound(&mut self, instance: &Instance, known: &Found, budget: &mut Budget) -> Option<Cost> {
        let splits = Self::splits(instance);
        let share = budget.left() / (2 * splits.len()).max(1) as u64;
        let known = instance.problem.by_id(known.lockages.clone());
        let mut bound_of_group = |chambers: ChamberSet, is_confined: bool| {
            let belongs = |&ship: &usize| {
                instance.queues[instance.queue_of(ship as u32)].line.chambers.is_within(chambers)
                    == is_confined
            };
            let group = instance.problem.only((0..instance.len()).filter(belongs));
            let plan = Found::timed(&Instance::new(&group, None), group.by_position(&known));
            budget.within(share, |budget| search_exactly(&group, plan, budget)).lower_bound
        };
        splits
            .into_iter()
            .map(|chambers| bound_of_group(chambers, true) + bound_of_group(chambers, false))
            .max()
    }
}
