//! Times as people type them at a console: `now`, `+20`, `1430`, `tomorrow 14:00` or `10m later`.

use super::duration::{WrittenSpan, parse_unit};
use super::instant::{WrittenTime, utc_offset, with_colon};
use super::notation::Notation;
use super::units::{DAY, HOUR, SECOND};
use crate::files::error::InputError;
use crate::model::{Decimal, Span, Time};

/// A time of day may lie this far back.
const LOOK_BACK: Span = Span(DAY / 4);
/// A time without a day or a unit is doubted beyond this distance, and any other beyond the next.
const FAR_IF_GUESSED: Span = Span(DAY / 2);
const FAR: Span = Span(7 * DAY);

/// What a typed time is read against.
#[derive(Clone, Copy)]
pub(crate) struct Typing<'a> {
    pub notation: &'a Notation,
    pub now: Time,
    /// The time that it replaces, from which `later` counts.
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
        } else if let Some(span) = delay_in(&typed) {
            Ok(self.replaced.unwrap_or(self.now) + self.span(span)?)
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
        self.of_day(&text.trim().to_lowercase(), self.now).is_some()
    }

    /// Whether `text` counts from the time that it replaces.
    pub fn is_delay(text: &str) -> bool {
        delay_in(&text.trim().to_lowercase()).is_some()
    }

    /// Says how `text` was read, if whoever typed it may have meant another time than `time`.
    pub fn doubt(&self, text: &str, time: Time) -> Option<String> {
        let text = text.trim();
        let is_bare_number = text.trim_start_matches(['+', '-']).parse::<u64>().is_ok();
        // `9h` is also a way to write 09:00.
        let is_bare_hours = without_hours(text)
            .is_some_and(|hours| hours.starts_with(char::is_numeric) && !hours.contains(' '));
        let usual = if self.is_time_of_day(text) || is_bare_number {
            FAR_IF_GUESSED
        } else if is_bare_hours {
            Span::ZERO
        } else {
            FAR
        };
        let origin = self.after.unwrap_or(self.now);
        let distance = time.max(origin) - time.min(origin);
        if distance <= usual || !self.notation.is_clock() {
            return None;
        }
        let way = match self.after {
            Some(_) => "after the start",
            None if time > self.now => "from now",
            None => "ago",
        };
        let notation = self.notation.to_the_minute();
        let (shown, distance) = (notation.show_time_near(time, self.now), notation.spell_span(distance));
        Some(format!("{text} is read as {shown}, which is {distance} {way}"))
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

fn delay_in(typed: &str) -> Option<&str> {
    typed.strip_prefix("later by ").or(typed.strip_suffix(" later"))
}

/// What stands before a last word that means hours.
fn without_hours(text: &str) -> Option<&str> {
    let number = text.trim_end_matches(|letter: char| letter.is_alphabetic() || letter == '.');
    (parse_unit(&text[number.len()..]).ok() == Some(HOUR)).then(|| number.trim_end())
}

fn time_of_day(text: &str) -> Option<Decimal> {
    // `1430h` and `14.30 hrs` are times of day, but `120h` and `1.50h` are durations.
    let has_four_digits = |clock: &&str| clock.bytes().filter(u8::is_ascii_digit).count() == 4;
    let text = without_hours(text).filter(has_four_digits).unwrap_or(text);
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
            (&["1430h", "1430 H", "1430 hrs", "14.30h", "14:30h", "today 1430h"], "10 14:30"),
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
    fn a_time_that_may_be_meant_otherwise_is_doubted() {
        let notation = Notation::of(WrittenTime::EPOCH, &TimeOptions::default());
        let typing = Typing::at(notation.parse_time("2026-09-10 14:00").unwrap(), &notation);
        let doubt = |text: &str| typing.doubt(text, typing.read(text).unwrap());
        for text in ["now", "1430h", "+20", "20m", "+2h", "in 2h", "+48h", "01:00", "tomorrow 20:00", "-10"] {
            assert_eq!(doubt(text), None, "{text}");
        }
        for text in
            ["+1430", "-1430", "+1430h", "930h", "15h", "9.30h", "2027-09-10 14:30", "2025-09-10 14:30"]
        {
            assert!(doubt(text).is_some(), "{text}");
        }
        assert_eq!(doubt("0700").unwrap(), "0700 is read as 2026-09-11 07:00, which is 17 hours from now");
    }

    #[test]
    fn the_remedy_works_on_the_night_that_clocks_go_back() {
        let typed = |text| typed("2026-10-25 01:50", text);
        assert!(typed("02:30").unwrap_err().contains("add +02 for the first or +01 for the second"));
        assert_eq!(typed("02:30+02").unwrap(), "25 02:30:00+02:00");
        assert_eq!(typed("0230 +01:00").unwrap(), "25 02:30:00+01:00");
    }
}
