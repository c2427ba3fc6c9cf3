//! Times that may have lost their time of day.

use crate::files::time::{DAY, Stamp, WrittenTime};

/// A count over one column of times.
#[derive(Default)]
pub(super) struct Midnights {
    /// How many are at midnight on their own clock, and how many of those have only a date.
    pub exact: usize,
    pub timeless: usize,
}

impl Midnights {
    /// `written` is what `text` was read as.
    #[inline]
    pub fn count(&mut self, written: WrittenTime, text: &str) {
        if matches!(written, WrittenTime::Dated(wall, _) if wall.millionths % DAY == 0) {
            self.exact += 1;
            self.timeless += usize::from(Stamp::parse(text).is_some_and(|stamp| stamp.time.is_none()));
        }
    }

    /// Whether more of `all` times are written as 00:00 than chance explains. Exports give that to dates with no time.
    pub fn are_many(&self, all: usize) -> bool {
        let count = self.exact - self.timeless;
        count > 0 && (count == all || (count > 1 && count * 10 > all))
    }
}
