//! Hours and closures that may not mean what their writer thinks.

use super::LockFile;
use super::section::Section;
use crate::files::error::{Notice, NoticeKind};
use crate::files::hours;
use crate::files::time::{DAY, Notation, Stamp};
use crate::model::{Chamber, Time};

impl LockFile {
    /// Rules of the opening hours that a later one replaces, or that lack their times.
    pub(crate) fn doubts_about_rules(&self) -> impl Iterator<Item = Notice> {
        let doubts =
            self.hours().flat_map(|entry| hours::doubts(&entry.text).map(|doubt| entry.refuse(doubt)));
        doubts.map(|doubt| doubt.into_notice(NoticeKind::Doubt))
    }

    /// Without a zone, hours go by the first arrival's offset, also where the clocks have changed since.
    pub(in crate::files) fn doubt_about_hours(&self, notation: &Notation) -> Option<Notice> {
        let hours = self.hours().next().filter(|_| notation.has_fixed_offset())?;
        let fault = "the opening hours are read in the offset of the first arrival, with no clock changes";
        Some(Notice::doubt(hours.place.clone(), fault, "give the lock its `time_zone`"))
    }

    /// A closure in the wrong year, from a day until the same day, or meant for every day, would silently
    /// close less than the user thinks.
    pub(in crate::files) fn doubt_about_closures(
        &self,
        (first, last): (Time, Time),
        notation: &Notation,
    ) -> Option<Notice> {
        let written = || self.top.list("chamber").iter().flat_map(|it| it.list("closed"));
        let meets_traffic = |chamber: &Chamber| {
            chamber
                .closed
                .iter()
                .any(|closure| closure.until > first && closure.from <= last + chamber.lockage)
        };
        let instant = |closure: &Section, key| notation.parse_time(&closure.get(key)?.text).ok();
        let opens_again = "`until` is when a chamber opens again";
        let latest = written().filter_map(|closure| instant(closure, "from")).max()?;
        let lock = self.lock(notation).ok()?;
        let (closure, fault, remedy) = if notation.is_dateless() && last.0 >= DAY && latest.0 < DAY {
            let remedy = "for the next day add one with 24 hours more, like \"36:00\" for noon, or give `opening_hours`";
            (written().next()?, "a closure holds on the first day only, and does not repeat", remedy)
        } else if !lock.chambers().iter().any(meets_traffic) {
            (written().next()?, "no closure takes any time while these ships arrive", opens_again)
        } else {
            let ends_with_a_day = |closure: &&Section| {
                closure
                    .get("until")
                    .and_then(|until| Stamp::parse(&until.text))
                    .is_some_and(|it| it.time.is_none())
            };
            let is_empty = |closure: &&Section| instant(closure, "from") == instant(closure, "until");
            match written().find(is_empty) {
                Some(closure) => (closure, "this closure takes no time", opens_again),
                None => (
                    written().find(ends_with_a_day)?,
                    "this closure ends as the day of `until` begins",
                    "to close that day too, write its time as 24:00",
                ),
            }
        };
        Some(Notice::doubt(closure.place.clone(), fault, remedy))
    }
}
