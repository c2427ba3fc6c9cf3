//! Times and durations as they are written, and their exact values.

mod date;
mod display;
mod duration;
mod instant;
mod notation;

pub(crate) use date::DateOrder;
pub(crate) use duration::{WrittenSpan, parse_unit};
pub(crate) use instant::WrittenTime;
pub(super) use instant::{NOT_A_TIME, Stamp, is_time};
pub(crate) use notation::{Notation, TimeOptions, parse_zone};

/// With clock times, a tick is a microsecond.
const SECOND: i64 = crate::model::SCALE;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
pub(super) const DAY: i64 = 24 * HOUR;
