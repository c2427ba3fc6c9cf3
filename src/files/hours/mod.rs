//! Opening hours in OpenStreetMap's syntax.

mod calendar;
mod doubts;
mod rules;
mod syntax;
#[cfg(test)]
mod tests;

use jiff::civil::Date;

use super::error::InputError;
use super::time::{DAY, MINUTE, Notation, WrittenSpan};
use crate::files::{Setting, message};
use crate::model::{Decimal, OpeningHours, Span};

/// Whether `text` gives hours that differ from day to day.
pub(super) fn needs_dates(text: &str) -> bool {
    syntax::parse(text).is_ok_and(|rules| !rules.hold_every_day())
}

/// The rules in `text` that may not do what their writer meant. None if it cannot be read.
pub(super) fn doubts(text: &str) -> impl Iterator<Item = InputError> + use<> {
    syntax::parse(text).into_iter().flat_map(|rules| rules.doubts())
}

impl Notation {
    /// Reads hours like `Mo-Sa 06:00-22:00; Su off`, by the wall clock of this notation's zone.
    ///
    /// ```
    /// use lockmaster::{LockFile, ReadOptions};
    ///
    /// let notation = LockFile::of_chambers("20m").notation(&ReadOptions::new().with_time_zone("Europe/Berlin")?);
    /// let hours = notation.parse_opening_hours("Mo-Sa 06:00-22:00; Su off")?;
    /// let weekend = hours.closures_after(notation.parse_time("2026-03-28 12:00")?).next().unwrap();
    /// assert_eq!(notation.show_span(weekend.until - weekend.from), "31h");
    /// # Ok::<(), lockmaster::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If they are malformed, never open, or use holidays, sun times or another part of the syntax that is left
    /// out; or if times have no unit, or the hours name days and times have no dates.
    pub fn parse_opening_hours(&self, text: &str) -> Result<OpeningHours, InputError> {
        self.hours(text).map_err(|error| error.with_value(text))
    }

    fn hours(&self, text: &str) -> Result<OpeningHours, InputError> {
        let rules = syntax::parse(text)?;
        let hours = match self.wall_clock() {
            Some(zone) => calendar::hours(rules, zone, text),
            None => {
                let no_unit = |_| {
                    let remedy = message!(
                        "use clock times, or say with ",
                        Setting::TIME_UNIT,
                        " whether plain numbers count s, m, h or d"
                    );
                    InputError::new("names times of day, but the other times are plain numbers", remedy)
                };
                let span = |ticks: i64| -> Result<Span, InputError> {
                    self.span(WrittenSpan::Seconds(Decimal { millionths: ticks, rounded: false }))
                        .map_err(no_unit)
                };
                let day = span(DAY)?;
                if !rules.hold_every_day() {
                    let remedy =
                        "give the arrivals dates, or write hours for every day, like \"06:00-22:00\"";
                    return Err(InputError::new("names days, but the other times have no dates", remedy));
                }
                let opening = |(from, until): (i32, i32)| {
                    Ok((span(i64::from(from) * MINUTE)?, span(i64::from(until) * MINUTE)?))
                };
                let openings = rules.openings(Date::ZERO, Date::ZERO).into_iter().map(opening);
                OpeningHours::every(day, openings.collect::<Result<Vec<_>, InputError>>()?)
            }
        };
        hours.map_err(|_| {
            InputError::new("never opens", "name some hours that are open, as in \"24/7; Su off\"")
        })
    }
}
