//! Reading what users have: traffic, lock files, plans and live events, and the way they write time.

mod encoding;
mod error;
pub(crate) mod events;
mod foreign;
mod frame;
#[cfg(test)]
mod fuzz;
mod hours;
mod limits;
mod lock_file;
mod members;
mod memory;
mod message;
mod number;
mod options;
mod plan_file;
mod refusal;
mod rows;
mod setting;
mod source;
mod text;
mod time;
mod traffic;
mod unwind;
mod vocabulary;

pub(crate) use error::Location;
pub(crate) use error::counted;
pub use error::{InputError, Notice, NoticeKind};
pub use frame::{Column, Frame, Provenance};
pub(crate) use limits::MAX_LINE;
pub use lock_file::LockFile;
#[cfg(test)]
pub(crate) use lock_file::keys::{Key, KeyForm, LOCK};
pub(crate) use memory::require_for_planning;
pub(crate) use message::{Message, message};
pub use number::DecimalMark;
pub(crate) use options::parse_encoding;
pub use options::{Midnight, ReadOptions};
pub(crate) use plan_file::{PLAN_FORMAT, PlanFile};
pub use setting::{Setting, SettingValue};
pub(crate) use source::Source;
pub(crate) use text::{printable, quoted, wrap};
pub use time::{DateOrder, Notation};
pub(crate) use time::{TimeOptions, Typing, WrittenSpan, WrittenTime, parse_unit, parse_zone};
pub use traffic::Traffic;
pub(crate) use unwind::unless_it_panics;
pub(crate) use vocabulary::{ColumnKind, Given, guard_formula};
