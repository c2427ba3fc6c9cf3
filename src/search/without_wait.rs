//! Whether all ships of a subproblem can pass without waiting.

use super::cost::Cost;
use super::effort::Budget;
use super::instance::Instance;
use super::labels::kinds::with_label_kind;
use super::labels::slots::Suffixes;
use super::labels::sweep::{Sweep, sweep};
use super::subproblem::Subproblem;
use crate::model::Lockage;

pub(crate) enum NoWait {
    /// With these loaded lockages.
    Possible(Vec<Lockage>),
    Impossible,
    OutOfEffort,
}

impl Subproblem<'_> {
    /// The objective must be waiting, and the lock unused.
    pub fn no_wait(&self, budget: &mut Budget) -> NoWait {
        let instance = &Instance::new(self, None);
        match without_wait(instance, budget) {
            NoWait::Impossible if instance.has_doubts() => {
                match without_wait(&Instance::new(&self.for_bounds(), None), budget) {
                    NoWait::Impossible => NoWait::Impossible,
                    _ => NoWait::OutOfEffort,
                }
            }
            answer => answer,
        }
    }
}

fn without_wait(instance: &Instance, budget: &mut Budget) -> NoWait {
    for width in [16, 512, 16_384] {
        let options = Sweep { width, ceiling: Cost::TICK, suffixes: &Suffixes::default() };
        let swept = with_label_kind!(sweep(instance, &options, budget));
        match swept.best {
            Some(found) => return NoWait::Possible(instance.problem.by_id(found.lockages)),
            None if swept.lower_bound > Cost::ZERO => return NoWait::Impossible,
            None => {}
        }
    }
    NoWait::OutOfEffort
}
