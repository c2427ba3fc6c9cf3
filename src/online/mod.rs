//! Deciding as ships come into view.
//!
//! `state` holds the facts of a lock and knows no policy. A `Situation` is that state as a policy sees it, and
//! an `Agenda` is what the policy intends. The `Dispatcher` keeps the two in step.

mod advice;
mod agenda;
mod booking;
mod constraints;
mod dispatcher;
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
mod state;
#[cfg(test)]
mod tests;
mod weighing;

pub use dispatcher::Dispatcher;
pub(crate) use history::History;
pub use options::{Options, PlanError, Policy};
pub(crate) use reasons::turn_reason;
pub use refusal::Refusal;
pub(crate) use situation::Situation;
pub(crate) use state::{
    Attempt, Ending, GivenClosure, LockEvent, LockState, NEVER, Origin, Overtake, SetBack, Waiting,
};
