//! Least waiting: an exact search over partial plans, with a true lower bound wherever it is cut short.
//!
//! `docs/search.md` describes the method. The test of every pruning rule is the same: it must keep at
//! least one optimal plan.

mod berthing;
mod boarded;
mod bounds;
mod breadth;
mod cost;
mod cuts;
mod effort;
mod exact;
mod found;
mod granularity;
mod hindsight;
mod improve;
mod instance;
mod labels;
mod likeness;
mod live;
mod log;
mod machine;
mod pair;
mod parallel;
mod priced;
mod random;
mod recheck;
mod seams;
#[cfg(test)]
mod small_cases;
mod stretch;
mod subproblem;
mod tally;
#[cfg(test)]
mod tests;
mod ties;
mod timetable;
mod without_wait;

pub use effort::Progress;
pub(crate) use effort::{Budget, Watcher};
pub(crate) use hindsight::hindsight;
pub(crate) use parallel::in_parallel;
pub(crate) use random::Random;
pub(crate) use subproblem::{Placing, Subproblem};
pub(crate) use timetable::with_turns;
pub(crate) use without_wait::NoWait;
