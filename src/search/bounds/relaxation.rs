//! What all relaxations have in common.

use super::lagrangian::{Limits, Multipliers, Relaxed, ascend};
use super::merged::{MergedBound, merged_bound};
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::labels::kinds::with_label_kind;

/// An easier problem, whose optimum bounds that of the real one.
pub trait Relaxation {
    /// No plan for `instance` costs less. The instance must accept loads whose places are undecided, unless
    /// the relaxation sees to those itself. The `known` plan
    /// only steers the work. None if the relaxation gives up.
    fn bound(&mut self, instance: &Instance, known: &Found, budget: &mut Budget) -> Option<Cost>;
}

/// The [Lagrangian relaxation](super::lagrangian), from a first guess at its multipliers.
pub struct ByPrices {
    /// It has fewer cells where the budget is short.
    pub limits: Limits,
}

impl Relaxation for ByPrices {
    fn bound(&mut self, instance: &Instance, known: &Found, budget: &mut Budget) -> Option<Cost> {
        let limits = self.limits.within(budget.left(), instance);
        let mut multipliers = Multipliers::guessed_from(instance, known, limits);
        let mut relaxed = Relaxed::new(instance, &multipliers, Relaxed::horizon(instance, known), limits);
        ascend(&mut relaxed, &mut multipliers, known.cost, budget)
    }
}

/// The [relaxed decision diagram](super::merged).
pub struct ByMerging<'a> {
    /// For each number of ships served, what a tick of all chambers' time is worth.
    pub time_values: &'a [f32],
    /// The most labels for one set of served ships.
    pub width: usize,
    /// Whether the last bound is the optimum itself.
    pub is_exact: bool,
}

impl Relaxation for ByMerging<'_> {
    fn bound(&mut self, instance: &Instance, _: &Found, budget: &mut Budget) -> Option<Cost> {
        let MergedBound { bound, is_exact } =
            with_label_kind!(merged_bound(instance, self.time_values, self.width, budget))?;
        self.is_exact = is_exact;
        Some(bound)
    }
}
