//! Units of clock time in ticks, which are microseconds.

pub(crate) const SECOND: i64 = crate::model::SCALE;
pub(crate) const MINUTE: i64 = 60 * SECOND;
pub(crate) const HOUR: i64 = 60 * MINUTE;
pub(crate) const DAY: i64 = 24 * HOUR;
