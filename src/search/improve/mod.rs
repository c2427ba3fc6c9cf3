//! Heuristics, which find good plans and prove nothing.

mod annealing;
mod lanes;
mod moves;
mod overtaking;
mod ranked;
mod rules;
#[cfg(test)]
mod tests;

pub use annealing::anneal;
pub use ranked::ranked_plan;
pub use rules::{by_quick_rules, repaired};
