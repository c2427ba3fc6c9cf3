//! Rules on opening hours as instants in a time zone, worked out when they are first asked for.

use std::panic::AssertUnwindSafe;
use std::sync::OnceLock;

use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::rules::Rules;
use crate::files::time::{DAY, MINUTE, SECOND};
use crate::model::{Calendar, Closure, OpeningHours, ProblemError, Sheet, Span, Time};

/// Dates, weekdays and a zone's last rule all repeat after 400 years, which are 773 sheets of 189 days.
const SHEETS_A_CYCLE: i64 = 773;
const DAYS_A_SHEET: i64 = 189;
const SHEET: Span = Span(DAYS_A_SHEET * DAY);
/// Two cycles before 1970 and two after hold every zone's history. The outer two stand for all beyond them.
const CYCLES: i64 = 4;

struct Zoned {
    rules: Rules,
    /// It never changes.
    zone: AssertUnwindSafe<TimeZone>,
    sheets: Box<[OnceLock<Box<[Closure]>>]>,
    description: String,
}

/// `text` is what `rules` were read from.
pub(super) fn hours(rules: Rules, zone: TimeZone, text: &str) -> Result<OpeningHours, ProblemError> {
    let name =
        zone.iana_name().map_or_else(|| zone.to_offset(Timestamp::UNIX_EPOCH).to_string(), str::to_owned);
    // In 28 years every date falls on every weekday.
    let years = if rules.name_dates() { 29 } else { 1 };
    let from = Time(SHEET.0 * SHEETS_A_CYCLE);
    let sheets = (0..CYCLES * SHEETS_A_CYCLE).map(|_| OnceLock::new()).collect();
    let calendar =
        Zoned { rules, zone: AssertUnwindSafe(zone), sheets, description: format!("{text} ({name})") };
    OpeningHours::of(calendar, from, from + Span(DAY) * (years * 366 + 14))
}

impl Zoned {
    fn closures(&self, sheet: i64) -> Box<[Closure]> {
        let start = Time(sheet * SHEET.0);
        let date = |day: i64| Offset::UTC.to_datetime(timestamp(day * DAY)).date();
        // No zone is two days away from UTC.
        let days = sheet * DAYS_A_SHEET - 2..(sheet + 1) * DAYS_A_SHEET + 2;
        let openings = days.flat_map(|day| {
            let instant = move |minute: i32| {
                Time::ZERO + (self.instant(day * DAY + i64::from(minute) * MINUTE) - start)
            };
            self.rules
                .openings(date(day - 1), date(day))
                .into_iter()
                .map(move |(from, until)| (instant(from), instant(until)))
        });
        Closure::outside(Closure::new(Time::ZERO, Time::ZERO + SHEET), openings).into()
    }

    /// The first instant at which the wall clock shows `wall` or later.
    fn instant(&self, wall: i64) -> Time {
        let by = |offset: Offset| wall - i64::from(offset.seconds()) * SECOND;
        match self.zone.to_ambiguous_timestamp(Offset::UTC.to_datetime(timestamp(wall))).offset() {
            AmbiguousOffset::Unambiguous { offset } | AmbiguousOffset::Fold { before: offset, .. } => {
                Time(by(offset))
            }
            AmbiguousOffset::Gap { before, after } => {
                let change = self.zone.following(timestamp(by(after))).next();
                Time(change.map_or(by(before), |change| change.timestamp().as_microsecond()))
            }
        }
    }
}

/// For the years that the sheets cover.
fn timestamp(ticks: i64) -> Timestamp {
    Timestamp::UNIX_EPOCH + SignedDuration::from_micros(ticks)
}

impl Calendar for Zoned {
    fn sheet(&self, time: Time) -> Sheet<'_> {
        let number = time.0.div_euclid(SHEET.0);
        let cycle = number.div_euclid(SHEETS_A_CYCLE).clamp(-CYCLES / 2, CYCLES / 2 - 1);
        let alike = cycle * SHEETS_A_CYCLE + number.rem_euclid(SHEETS_A_CYCLE);
        let closures =
            self.sheets[(alike + CYCLES / 2 * SHEETS_A_CYCLE) as usize].get_or_init(|| self.closures(alike));
        let from = Time::ZERO + SHEET * number;
        Sheet { from, until: from + SHEET, closures }
    }

    fn description(&self) -> &str {
        &self.description
    }
}
