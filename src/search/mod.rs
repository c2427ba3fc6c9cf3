//! Least waiting: an exact search over partial plans, with a true lower bound wherever it is cut short.
//!
//! `docs/search.md` describes the method. The test of every pruning rule is the same: it must keep at
//! least one optimal plan.

mod berthing;
mod boarded;
mod bound;
mod cost;
mod crowded;
mod cuts;
mod doubts;
mod effort;
mod hindsight;
mod instance;
mod kinds;
mod label;
mod merged;
mod pair;
mod parallel;
mod passing;
mod pool;
mod priced;
mod questions;
mod ranked;
mod recheck;
mod relax;
#[cfg(test)]
mod relaxation_tests;
mod served;
mod stretch;
mod subproblem;
mod suffix;
mod sweep;
#[cfg(test)]
mod tests;
mod ties;
mod timetable;
mod trace;

pub use effort::Progress;
pub(crate) use effort::{Budget, Watcher};
pub(crate) use hindsight::hindsight;
pub(crate) use parallel::in_parallel;
pub(crate) use questions::NoWait;
pub(crate) use subproblem::Subproblem;
pub(crate) use timetable::with_turns;
