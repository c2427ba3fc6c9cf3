//! Deciding as ships come into view: the dispatcher, its policies, and whole logs planned through it.

mod agenda;
mod booking;
mod dispatcher;
mod explain;
mod fleet;
#[cfg(feature = "cli")]
mod operator;
mod options;
mod planning;
mod situation;

pub use dispatcher::Dispatcher;
#[cfg(feature = "cli")]
pub(crate) use operator::{Refusal, Standing};
pub use options::{Options, PlanError, Policy};
pub use planning::{plan, plan_watched};
#[cfg(feature = "cli")]
pub(crate) use situation::queues_from;
