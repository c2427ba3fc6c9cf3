//! Passing without waiting: the results of Pinson and Spieksma (2019), corrected and extended.
//!
//! `docs/guarantees.md` has the statements and their proofs.

mod advice;
mod check;
mod conflict;
mod graph;
mod lemma;
mod rule;
mod two_chambers;

#[cfg(feature = "compare")]
pub(crate) use advice::advise_from_ready;
pub use advice::{Advice, Guarantee, LockCase, Workload, advise};
pub use check::{Verdict, check, conflicts};
pub(crate) use check::{check_watched, conflicts_watched, is_impossible};
pub use conflict::{Conflict, Pattern};
pub use graph::{Edge, conflict_graph};
pub(crate) use lemma::{Obstacle, dilemma, waiting_trap};
pub use rule::NoWaitRule;
pub(crate) use rule::{Pair, plan_by_rule};
