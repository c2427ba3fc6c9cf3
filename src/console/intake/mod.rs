//! From an event as it was written to a fact. Nothing here changes the console.
//!
//! A `Reader` makes an `Action` of a command, and notes what is doubtful in it. `fact_of` holds an action
//! against the state of the lock.

mod action;
mod announcing;
mod closing;
mod deciding;
mod reading;
mod starting;
mod warnings;

pub(super) use action::Action;
pub(super) use announcing::MAX_SHIPS;
pub(super) use deciding::fact_of;
pub(super) use reading::Reader;
pub(super) use starting::{Price, possible_lockage};
pub(super) use warnings::Warnings;
