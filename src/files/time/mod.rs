//! Times and durations as they are written, and their exact values.

mod date;
mod display;
mod duration;
mod instant;
mod notation;
mod typed;
mod units;

pub use date::DateOrder;
pub(super) use date::is_weekday;
pub(crate) use duration::{WrittenSpan, parse_unit};
pub(crate) use instant::WrittenTime;
pub(super) use instant::{Stamp, is_time, not_a_time, utc_offset, with_colon};
pub use notation::Notation;
pub(crate) use notation::{TimeOptions, parse_zone};
pub(crate) use typed::Typing;
pub(super) use units::{DAY, MINUTE, SECOND};
