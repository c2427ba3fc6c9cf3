//! Deciding as ships come into view: the dispatcher, its policies, and the operator's moves on it.

mod advice;
mod agenda;
mod booking;
mod closures;
mod constraints;
mod dispatcher;
mod fleet;
mod history;
mod keeper;
mod moves;
mod options;
mod reasons;
mod refusal;
mod ruled;
mod schedule;
mod situation;
mod standby;
mod starts;
#[cfg(test)]
mod tests;
mod weighing;

pub(crate) use advice::Standing;
pub(crate) use closures::{Closures, GivenClosure, INDEFINITELY, LockClosures, Origin, is_indefinite};
pub use dispatcher::Dispatcher;
pub use options::{Options, PlanError, Policy};
pub(crate) use reasons::turn_reason;
pub use refusal::Refusal;
pub(crate) use situation::{Situation, queues_from};
pub(crate) use starts::Attempt;
