//! Writing times: exactly for programs, and briefly for people.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde_json::Value;

use super::notation::{Kind, Notation};
use super::units::{DAY, HOUR, MINUTE, SECOND};
use crate::model::{Span, Time, Total};

impl Notation {
    /// The wall clock at `time`, and its offset where that is known. None for plain numbers, and past the
    /// year 9999.
    pub(crate) fn civil(&self, time: Time) -> Option<(DateTime, Option<Offset>)> {
        let timestamp = Timestamp::from_microsecond(time.0).ok().filter(|_| self.is_clock())?;
        let offset = match &self.kind {
            Kind::WithOffsets(offset) => Some(*offset),
            Kind::Zoned(zone) => Some(zone.to_offset(timestamp)),
            Kind::Plain | Kind::Dateless | Kind::Floating => None,
        };
        Some((offset.unwrap_or(Offset::UTC).to_datetime(timestamp), offset))
    }

    /// The offset at `from`, and then each instant up to `until` at which the clocks change, with the new offset.
    /// Empty if times have no offset.
    pub(crate) fn offsets_between(&self, from: Time, until: Time) -> Vec<(Time, Offset)> {
        let first = self.civil(from).and_then(|(_, offset)| offset);
        let mut offsets = Vec::from_iter(first.map(|offset| (from, offset)));
        if let (Kind::Zoned(zone), Ok(start)) = (&self.kind, Timestamp::from_microsecond(from.0)) {
            let changes = zone
                .following(start)
                .map(|change| (Time(change.timestamp().as_microsecond()), change.offset()));
            offsets.extend(changes.take_while(|&(time, _)| time <= until));
        }
        offsets
    }

    /// A plain number, or ISO 8601 with `separator` between date and time.
    pub(crate) fn exact_time(&self, time: Time, separator: char) -> String {
        match self.civil(time) {
            Some((civil, offset)) => format!(
                "{}{separator}{}{}",
                civil.date(),
                civil.time(),
                offset.map(Self::offset).unwrap_or_default()
            ),
            None => time.to_string(),
        }
    }

    pub(crate) fn offset(offset: Offset) -> String {
        // Only whole hours are written without their minutes.
        if offset.seconds() % 3600 == 0 { format!("{offset}:00") } else { offset.to_string() }
    }

    pub(crate) fn json_time(&self, time: Time) -> Value {
        if self.is_clock() { self.exact_time(time, 'T').into() } else { Self::json_number(time) }
    }

    /// An exact quantity as a JSON number. Durations of clock times are seconds.
    pub(crate) fn json_number(quantity: impl ToString) -> Value {
        quantity.to_string().parse().map_or(Value::Null, Value::Number)
    }

    /// An instant for people, with no seconds unless there are some.
    pub fn show_time(&self, time: Time) -> String {
        let Some((civil, _)) = self.civil(time) else { return time.to_string() };
        let clock = if time.0 % MINUTE == 0 || self.is_to_the_minute {
            civil.strftime("%H:%M").to_string()
        } else {
            civil.time().to_string()
        };
        match time.0.div_euclid(DAY) {
            _ if !self.is_dateless() => format!("{} {clock}", civil.date()),
            0 => clock,
            days => format!("{clock} {days:+}d"),
        }
    }

    /// As [`show_time`](Self::show_time), but without the date if it is that of `near`.
    pub(crate) fn show_time_near(&self, time: Time, near: Time) -> String {
        let date = |time| self.civil(time).map(|(civil, _)| civil.date()).filter(|_| !self.is_dateless());
        let shown = self.show_time(time);
        match shown.split_once(' ') {
            Some((_, clock)) if date(time).is_some() && date(time) == date(near) => clock.to_owned(),
            _ => shown,
        }
    }

    /// A duration like `1h30m`, which flags and lock files accept.
    pub fn show_span(&self, span: impl Into<Total>) -> String {
        self.in_units(span.into(), "", |count, unit| format!("{count}{}", &unit[..1]))
    }

    /// Like `1 hour 30 minutes`.
    pub(crate) fn spell_span(&self, span: impl Into<Total>) -> String {
        self.in_units(span.into(), " ", |count, unit| {
            format!("{count} {unit}{}", if count == Total::new(1) { "" } else { "s" })
        })
    }

    /// To the minute once it is long, so that a sentence on a live screen does not change every second.
    pub(crate) fn spell_roughly(&self, total: Total) -> String {
        let minute = i128::from(MINUTE);
        if !self.is_clock() || self.is_to_the_minute || total.0 < 5 * minute || total.0 % minute == 0 {
            return self.spell_span(total);
        }
        format!("about {}", self.spell_span(Total((total.0 + minute / 2) / minute * minute)))
    }

    /// A mean, to the second or to a few digits.
    pub(crate) fn show_roughly(&self, span: Span) -> String {
        let step = match span.0.abs() {
            ticks if ticks >= SECOND && self.is_clock() => SECOND,
            ticks if ticks >= SECOND => SECOND / 100,
            ticks if ticks >= SECOND / 100 => SECOND / 10_000,
            _ => 1,
        };
        self.show_span(Span((span.0 + step / 2) / step * step))
    }

    fn in_units(&self, total: Total, separator: &str, part: impl Fn(Total, &str) -> String) -> String {
        if !self.is_clock() || total == Total::ZERO {
            return total.to_string();
        }
        let (mut ticks, [hour, minute]) = (total.0.abs(), [HOUR, MINUTE].map(i128::from));
        if self.is_to_the_minute {
            ticks = ((ticks + minute / 2) / minute).max(1) * minute;
        }
        let whole = |count: i128| Total(count * i128::from(SECOND));
        let parts = [
            (whole(ticks / hour), "hour"),
            (whole(ticks % hour / minute), "minute"),
            (Total(ticks % minute), "second"),
        ];
        // 47h46s would read as 46 minutes.
        let needs_minutes = separator.is_empty() && parts[0].0.0 > 0 && parts[2].0.0 > 0;
        let parts: Vec<String> = parts
            .into_iter()
            .filter(|(count, _)| count.0 > 0 || needs_minutes)
            .map(|(count, unit)| part(count, unit))
            .collect();
        format!("{}{}", if total.0 < 0 { "-" } else { "" }, parts.join(separator))
    }
}
