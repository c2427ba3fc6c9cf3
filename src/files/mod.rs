//! Reading what users have: traffic, lock files, plans and live events, and the way they write time.

mod encoding;
mod error;
pub(crate) mod events;
#[cfg(test)]
mod fuzz;
mod limits;
mod lock_file;
mod memory;
mod number;
mod plan_file;
mod refusal;
mod rows;
mod source;
mod text;
mod time;
mod traffic;
mod unwind;
mod vocabulary;

pub(crate) use error::{InputError, Place};
pub(crate) use limits::MAX_LINE;
pub(crate) use lock_file::LockFile;
pub(crate) use memory::require_for_planning;
pub(crate) use number::DecimalMark;
pub(crate) use plan_file::{PLAN_FORMAT, PlanFile};
pub(crate) use source::Source;
pub(crate) use text::{printable, quoted};
pub(crate) use time::{DateOrder, Notation, TimeOptions, WrittenSpan, WrittenTime, parse_unit, parse_zone};
pub(crate) use traffic::{Midnight, Traffic, TrafficOptions};
pub(crate) use unwind::unless_it_panics;
pub(crate) use vocabulary::{Field, Given, guard_formula};
