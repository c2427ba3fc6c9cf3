//! The one live state of a lock. It has no clock, does no I/O, and knows no policy.
//!
//! Only a `LockEvent` changes it, and applying one cannot fail. The checks come first and change nothing, so
//! a caller can put an event on disk in between, and can apply stored events without checking them again.

mod admission;
mod checks;
mod closures;
mod event;
mod lock_state;
mod set_back;
mod ships;
mod starts;

pub(crate) use closures::{Ending, GivenClosure, NEVER, Origin};
pub(crate) use event::LockEvent;
pub(crate) use lock_state::LockState;
pub(crate) use set_back::SetBack;
pub(super) use ships::{Cursor, Front, Rank};
pub(crate) use ships::{Overtake, Waiting};
pub(crate) use starts::Attempt;
