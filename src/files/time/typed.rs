//! Times as people type them at a console: `now`, `+20`, `1430`, `tomorrow 14:00` or `10m later`.

use super::duration::WrittenSpan;
use super::instant::{WrittenTime, utc_offset, with_colon};
use super::notation::Notation;
use super::units::{DAY, SECOND};
use crate::files::error::InputError;
use crate::model::{Decimal, Span, Time};

/// A time of day may lie this far back.
const LOOK_BACK: Span = Span(DAY / 4);

/// What a typed time is read against.
#[derive(Clone, Copy)]
pub(crate) struct Typing<'a> {
    pub notation: &'a Notation,
    pub now: Time,
    /// The time that it replaces, from which `later` counts unless that is past.
    pub replaced: Option<Time>,
    /// A time of day means the first one after this.
    pub after: Option<Time>,
}

impl<'a> Typing<'a> {
    pub fn at(now: Time, notation: &'a Notation) -> Self {
        Self { notation, now, replaced: None, after: None }
    }

    pub fn read(&self, text: &str) -> Result<Time, InputError> {
        let (typed, is_clock) = (text.trim().to_lowercase(), self.notation.is_clock());
        let is_duration = !typed.contains(':') && typed.parse().is_ok_and(WrittenSpan::has_unit);
        let ahead = typed.strip_prefix('+').or(typed.strip_prefix("in "));
        if typed == "now" {
            Ok(self.now)
        } else if let Some(span) = typed.strip_prefix("later by ").or(typed.strip_suffix(" later")) {
            Ok(self.replaced.map_or(self.now, |it| it.max(self.now)) + self.span(span)?)
        } else if let Some(span) = typed.strip_prefix('-').filter(|_| is_clock) {
            Ok(self.now - self.span(span)?)
        } else if let Some(time) = self.on_named_day(&typed).or_else(|| self.of_day(&typed, self.earliest()))
        {
            time
        } else if let Some(span) = ahead.or(is_duration.then_some(&typed)) {
            Ok(self.now + self.span(span)?)
        } else if is_clock && !matches!(WrittenTime::parse(text, None), Ok(WrittenTime::Dated(..))) {
            Err(InputError::new(
                "is not a time",
                "write one like 14:30, +20, now, tomorrow 06:00 or 2026-09-10 14:30",
            ))
        } else {
            self.notation.parse_time(text.trim())
        }
    }

    /// Whether `text` leaves its day to be guessed.
    pub fn is_time_of_day(&self, text: &str) -> bool {
        self.of_day(text.trim(), self.now).is_some()
    }

    fn earliest(&self) -> Time {
        self.after.map_or(self.now - LOOK_BACK, |after| after + Span(1))
    }

    /// On a clock, a bare number counts minutes.
    fn span(&self, text: &str) -> Result<Span, InputError> {
        let span = self.notation.parse_span(text).or_else(|error| match text.parse() {
            Ok(WrittenSpan::Plain(_)) => self.notation.parse_span(&format!("{text}m")),
            _ => Err(error),
        });
        span.map_err(|_| InputError::new("is not a duration", "write one like +20, +1h30m, -5m or 10m later"))
    }

    fn on_named_day(&self, text: &str) -> Option<Result<Time, InputError>> {
        let (day, time) = text.split_once(' ')?;
        let (today, tomorrow) = self.notation.day_of(None, self.now).ok()?;
        let midnight = match day {
            "yesterday" if self.notation.is_clock() => self.notation.day_of(None, today - Span(1)).ok()?.0,
            "today" => today,
            "tomorrow" => tomorrow,
            _ => return None,
        };
        self.of_day(time.trim(), midnight)
    }

    /// The first instant from `from` on at which the clock shows `text`, which may bring its offset.
    fn of_day(&self, text: &str, from: Time) -> Option<Result<Time, InputError>> {
        let (_, own_offset) = self.notation.civil(from)?;
        let (clock, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        let time = time_of_day(clock.trim())?;
        if offset.is_empty() {
            return Some(self.notation.time_of_day_near(time, from + LOOK_BACK));
        }
        let in_utc = time.millionths - i64::from(own_offset.and(utc_offset(offset))?) * SECOND;
        Some(Ok(from + Span((in_utc - from.0).rem_euclid(DAY))))
    }
}

fn time_of_day(text: &str) -> Option<Decimal> {
    match WrittenTime::parse(with_colon(text).as_deref().unwrap_or(text), None) {
        Ok(WrittenTime::OfDay(time)) => Some(time),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::time::{TimeOptions, parse_zone};

    fn typed(now: &str, text: &str) -> Result<String, String> {
        let options = TimeOptions { zone: parse_zone("Europe/Berlin").ok(), ..TimeOptions::default() };
        let notation = Notation::of(WrittenTime::EPOCH, &options);
        let now = notation.parse_time(now).unwrap();
        let typing = Typing { replaced: Some(now + Span::new(2400)), ..Typing::at(now, &notation) };
        typing.read(text).map(|it| notation.exact_time(it, ' ')[8..].into()).map_err(|it| it.to_string())
    }

    #[test]
    fn times_are_read_as_operators_type_them() {
        for (texts, time) in [
            (&["1430", "14.30", "14:30", "14h30", "Today 1430", "2026-09-10 14:30"][..], "10 14:30"),
            (&["+20", "+20m", "20m", "in 20", "707"], "10 07:07"),
            (&["-10", "-10m"], "10 06:37"),
            (&["10m later", "later by 10"], "10 07:37"),
            (&["tomorrow 01:00"], "11 01:00"),
            (&["yesterday 23:50"], "09 23:50"),
        ] {
            for text in texts {
                assert_eq!(typed("2026-09-10 06:47", text), Ok(format!("{time}:00+02:00")), "{text}");
            }
        }
        for text in ["20", "2460", "14.3", "soon", "+", "tomorrow", "--5"] {
            assert!(typed("2026-09-10 06:47", text).is_err(), "{text}");
        }
    }

    #[test]
    fn the_remedy_works_on_the_night_that_clocks_go_back() {
        let typed = |text| typed("2026-10-25 01:50", text);
        assert!(typed("02:30").unwrap_err().contains("add +02 for the first or +01 for the second"));
        assert_eq!(typed("02:30+02").unwrap(), "25 02:30:00+02:00");
        assert_eq!(typed("0230 +01:00").unwrap(), "25 02:30:00+01:00");
    }
}
