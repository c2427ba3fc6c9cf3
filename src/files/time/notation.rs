//! The one kind of time that a run uses, and the conversion of everything written into it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::date::DateOrder;
use super::duration::{WrittenSpan, divided};
use super::instant::{WrittenTime, utc_offset};
use super::units::{DAY, SECOND};
use crate::files::error::InputError;
use crate::files::{Message, Setting, message};
use crate::model::{Decimal, SCALE, Span, Time};

/// What the user said about time.
#[derive(Clone, Debug, Default)]
pub(crate) struct TimeOptions {
    /// Microseconds in the unit of plain numbers.
    pub unit: Option<i64>,
    pub zone: Option<TimeZone>,
    pub date_order: Option<DateOrder>,
}

impl TimeOptions {
    /// With a lock file's zone, unless the user has named one.
    pub fn or_zone(&self, zone: Option<&TimeZone>) -> Self {
        Self { zone: self.zone.as_ref().or(zone).cloned(), ..*self }
    }
}

pub(crate) fn parse_zone(name: &str) -> Result<TimeZone, InputError> {
    let fixed =
        utc_offset(&name.trim().to_lowercase()).and_then(|seconds| Offset::from_seconds(seconds).ok());
    let zone = TimeZone::get(name.trim()).ok().or(fixed.map(TimeZone::fixed));
    zone.ok_or_else(|| {
        InputError::new("is not a time zone", "name one like Europe/Berlin, America/Chicago or UTC")
    })
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Plain,
    /// Times of day, counted from the first midnight of 1970.
    Dateless,
    /// Clock times as they stand.
    Floating,
    /// Clock times that all bring their offset. They are shown in that of the first.
    WithOffsets(Offset),
    Zoned(TimeZone),
}

/// How times are written: as plain numbers, or as clock times in some zone.
///
/// With clock times, the unit of [`Time`] and [`Span`] is the second, and instants count from 1970.
#[derive(Clone, Debug)]
pub struct Notation {
    pub(super) kind: Kind,
    options: TimeOptions,
    rounded: Arc<AtomicBool>,
    /// Words for people leave out the seconds.
    pub(super) is_to_the_minute: bool,
}

/// A time of day that lies so little before another is of the same day, and not of the next.
const LEEWAY: Span = Span(DAY / 4);

fn or_give_unit() -> Message {
    message!("or say with ", Setting::TIME_UNIT, " whether plain numbers count s, m, h or d")
}

fn give_zone() -> Message {
    message!("name the zone of times without one, as in ", Setting::TIME_ZONE.set_to("Europe/Berlin"))
}

impl Notation {
    /// Plain numbers, in no particular unit.
    pub fn plain() -> Self {
        Self {
            kind: Kind::Plain,
            options: TimeOptions::default(),
            rounded: Arc::default(),
            is_to_the_minute: false,
        }
    }

    /// Reads a duration like `90s` or `1h30m`, or a plain number.
    ///
    /// # Errors
    ///
    /// If it is none, or is the other kind of time.
    pub fn parse_span(&self, text: &str) -> Result<Span, InputError> {
        text.parse().and_then(|written| self.span(written)).map_err(|error| error.with_value(text))
    }

    /// The notation of instants like `sample`.
    pub(crate) fn of(sample: WrittenTime, options: &TimeOptions) -> Self {
        let kind = match (sample, &options.zone) {
            (WrittenTime::Plain(_), _) => Kind::Plain,
            (WrittenTime::OfDay(_), _) => Kind::Dateless,
            (WrittenTime::Dated(..), Some(zone)) => Kind::Zoned(zone.clone()),
            (WrittenTime::Dated(_, offset), None) => offset
                .and_then(|seconds| Offset::from_seconds(seconds).ok())
                .map_or(Kind::Floating, Kind::WithOffsets),
        };
        Self { kind, options: options.clone(), rounded: Arc::default(), is_to_the_minute: false }
    }

    /// For made-up traffic that starts at zero, where a date would mean nothing.
    pub(crate) fn without_dates(self) -> Self {
        if self.is_clock() { Self { kind: Kind::Dateless, ..self } } else { self }
    }

    pub(crate) fn to_the_minute(&self) -> Self {
        Self { is_to_the_minute: self.is_clock(), ..self.clone() }
    }

    pub(crate) fn is_clock(&self) -> bool {
        self.kind != Kind::Plain
    }

    pub(crate) fn is_dateless(&self) -> bool {
        self.kind == Kind::Dateless
    }

    /// Whether times are shown in the offset of the first, for want of a zone.
    pub(crate) fn has_fixed_offset(&self) -> bool {
        matches!(self.kind, Kind::WithOffsets(_))
    }

    /// The name of its zone, or its offset, if its instants have one.
    pub(crate) fn zone_name(&self) -> Option<String> {
        match &self.kind {
            Kind::Zoned(zone) => Some(
                zone.iana_name()
                    .map_or_else(|| zone.to_offset(jiff::Timestamp::UNIX_EPOCH).to_string(), Into::into),
            ),
            Kind::WithOffsets(offset) => Some(offset.to_string()),
            Kind::Plain | Kind::Dateless | Kind::Floating => None,
        }
    }

    /// The zone in which its dates and times of day are read. None if it has no dates.
    pub(crate) fn wall_clock(&self) -> Option<TimeZone> {
        match &self.kind {
            Kind::Zoned(zone) => Some(zone.clone()),
            Kind::WithOffsets(offset) => Some(TimeZone::fixed(*offset)),
            Kind::Floating => Some(TimeZone::UTC),
            Kind::Plain | Kind::Dateless => None,
        }
    }

    /// Whether any input so far was finer than a tick.
    pub(crate) fn has_rounded(&self) -> bool {
        self.rounded.load(Relaxed)
    }

    #[inline]
    pub(crate) fn ticks(&self, number: Decimal) -> i64 {
        if number.rounded {
            self.rounded.store(true, Relaxed);
        }
        number.millionths
    }

    pub(crate) fn span(&self, written: WrittenSpan) -> Result<Span, InputError> {
        let rescaled = |number: Decimal, times: i64, over| {
            divided(i128::from(number.millionths) * i128::from(times), over, number.rounded)
        };
        let number = match (written, self.is_clock(), self.options.unit) {
            (WrittenSpan::Plain(it), false, _) | (WrittenSpan::Seconds(it), true, _) => it,
            (WrittenSpan::Plain(it) | WrittenSpan::Seconds(it), ..) if it.millionths == 0 => it,
            (WrittenSpan::Plain(it), true, Some(unit)) => rescaled(it, unit, SCALE)?,
            (WrittenSpan::Seconds(it), false, Some(unit)) => rescaled(it, SCALE, unit)?,
            (WrittenSpan::Plain(_), true, None) => {
                return Err(InputError::new(
                    "has no unit, but the other times are clock times",
                    message!("write it with its unit, like 90s or 20m, ", or_give_unit()),
                ));
            }
            (WrittenSpan::Seconds(_), false, None) => {
                return Err(InputError::new(
                    "has a unit, but the other times are plain numbers",
                    message!("write it as a number in their unit, ", or_give_unit()),
                ));
            }
        };
        Ok(Span(self.ticks(number)))
    }

    #[inline]
    pub(crate) fn time(&self, written: WrittenTime) -> Result<Time, InputError> {
        use WrittenTime::{Dated, OfDay, Plain};
        let (fault, remedy) = match (written, &self.kind) {
            (Plain(it), Kind::Plain)
            | (OfDay(it), Kind::Dateless)
            | (Dated(it, None), Kind::Floating | Kind::Dateless) => {
                return Ok(Time(self.ticks(it)));
            }
            (Dated(it, Some(offset)), Kind::WithOffsets(_) | Kind::Zoned(_)) => {
                return Ok(Time(self.ticks(it) - i64::from(offset) * SECOND));
            }
            (Dated(it, None), Kind::Zoned(zone)) => return in_zone(self.ticks(it), zone),
            (Plain(_), _) => {
                ("is a plain number, but the other times are clock times", "write them all alike".into())
            }
            (_, Kind::Plain) => {
                ("is a clock time, but the other times are plain numbers", "write them all alike".into())
            }
            (OfDay(_), _) => ("has no date, but the other times do", "add its date".into()),
            (Dated(_, None), _) => ("has no offset, but the other times do", give_zone()),
            (Dated(..), _) => ("has an offset, but the other times have none", give_zone()),
        };
        Err(InputError::new(fault, remedy))
    }

    /// Reads an instant like `2026-09-10 08:30`, or a plain number.
    ///
    /// # Errors
    ///
    /// If it is none, or is the other kind of time.
    pub fn parse_time(&self, text: &str) -> Result<Time, InputError> {
        let written = WrittenTime::parse(text, self.options.date_order);
        written.and_then(|written| self.time_among_others(written)).map_err(|error| error.with_value(text))
    }

    /// As [`time`](Self::time). Among times of day, only the dates that our own output gives them pass.
    pub(crate) fn time_among_others(&self, written: WrittenTime) -> Result<Time, InputError> {
        match self.time(written)? {
            time if self.is_dateless() && time.0.abs() > 365 * DAY => Err(InputError::new(
                "has a date, but the other times have none",
                "give all of them dates, or none",
            )),
            time => Ok(time),
        }
    }

    /// The first instant at which the wall clock shows `time`, from six hours before `now` on.
    pub(crate) fn time_of_day_near(&self, time: Decimal, now: Time) -> Result<Time, InputError> {
        let from = now - LEEWAY;
        let offset = match self.civil(from) {
            Some((_, offset)) => offset,
            None => return self.time(WrittenTime::OfDay(time)),
        };
        self.on_wall(next_on_wall(time, from, offset.map_or(0, Offset::seconds)))
    }

    /// As [`time_of_day_near`](Self::time_of_day_near), on a clock that is `offset` seconds ahead of UTC.
    pub(crate) fn time_of_day_in_offset(
        &self,
        time: Decimal,
        offset: i32,
        now: Time,
    ) -> Result<Time, InputError> {
        let wall = Decimal { millionths: next_on_wall(time, now - LEEWAY, offset), rounded: false };
        self.time(WrittenTime::Dated(wall, Some(offset)))
    }

    /// The first instant of the day `date`, or else of that of `now`, and the first of the next.
    pub(crate) fn day_of(&self, date: Option<&str>, now: Time) -> Result<(Time, Time), InputError> {
        let Some((today, _)) = self.civil(now) else { return Ok((Time::DAWN, Time::END)) };
        let date = date
            .map_or(Ok(today.date()), str::parse)
            .map_err(|_| InputError::new("is not a date", "write one like 2026-09-10"))?;
        let zone = self.wall_clock().unwrap_or(TimeZone::UTC);
        let midnight = |date: jiff::civil::Date| {
            zone.to_timestamp(date.at(0, 0, 0, 0)).map(|it| Time(it.as_microsecond()))
        };
        let day = date.tomorrow().and_then(|next| Ok((midnight(date)?, midnight(next)?)));
        day.map_err(|_| outside_calendar())
    }

    fn on_wall(&self, millionths: i64) -> Result<Time, InputError> {
        let offset = if let Kind::WithOffsets(offset) = self.kind { Some(offset.seconds()) } else { None };
        self.time(WrittenTime::Dated(Decimal { millionths, rounded: false }, offset))
    }
}

/// What a clock with this `offset` reads when it next shows `time`, from the instant `from` on.
fn next_on_wall(time: Decimal, from: Time, offset: i32) -> i64 {
    let wall = from.0 + i64::from(offset) * SECOND;
    wall + (time.millionths - wall).rem_euclid(DAY)
}

fn outside_calendar() -> InputError {
    InputError::new("is outside the calendar", "mend its year")
}

fn in_zone(wall: i64, zone: &TimeZone) -> Result<Time, InputError> {
    let civil = Timestamp::from_microsecond(wall).map(|it| Offset::UTC.to_datetime(it));
    let name = zone.iana_name().unwrap_or("this zone");
    match zone.to_ambiguous_timestamp(civil.map_err(|_| outside_calendar())?).offset() {
        AmbiguousOffset::Unambiguous { offset } => Ok(Time(wall - i64::from(offset.seconds()) * SECOND)),
        AmbiguousOffset::Gap { .. } => Err(InputError::new(
            format!("does not exist in {name}, where the clocks skip it"),
            "mend it, or add its offset",
        )),
        AmbiguousOffset::Fold { before, after } => Err(InputError::new(
            format!("happens twice in {name}, where the clocks go back"),
            format!("add {before} for the first or {after} for the second"),
        )),
    }
}
