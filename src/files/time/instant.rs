//! Instants: a plain number, or a date, a time of day and an offset, of which some may be missing.

use super::date::{Date, DateOrder};
use super::units::{DAY, HOUR, MINUTE, SECOND};
use crate::files::error::InputError;
use crate::files::number::parse_alone;
use crate::files::{Setting, message};
use crate::model::{Decimal, NumberError};

/// An instant whose date order is settled, but not yet its time zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WrittenTime {
    Plain(Decimal),
    /// Microseconds since 1970 on the wall clock, and the offset from UTC in seconds if one is given.
    Dated(Decimal, Option<i32>),
    /// Microseconds since midnight.
    OfDay(Decimal),
}

pub(crate) fn not_a_time() -> InputError {
    InputError::new("is not a time", "write one like 2026-09-10 08:30, or a plain number")
}

impl WrittenTime {
    /// A clock time, for a notation that needs a sample of one.
    pub const EPOCH: Self = Self::Dated(Decimal { millionths: 0, rounded: false }, None);

    /// An instant that stands alone, with no column to settle the order of its date.
    pub fn parse(text: &str, order: Option<DateOrder>) -> Result<Self, InputError> {
        let stamp = match parse_alone(text.trim()) {
            Ok(number) => return Ok(Self::Plain(number)),
            Err(NumberError::Malformed) => Stamp::parse(text).ok_or_else(not_a_time)?,
            Err(overflow) => return Err(overflow.into()),
        };
        let usual = |order: &DateOrder| stamp.date.is_none_or(|date| date.is_usual(*order));
        let orders =
            order.map_or_else(|| DateOrder::ALL.into_iter().filter(usual).collect(), |order| vec![order]);
        let mut readings = orders.iter().filter_map(|&order| stamp.settle(order).ok());
        match readings.next() {
            Some(first) if readings.all(|other| other == first) => Ok(first),
            Some(_) => Err(InputError::new(
                "could have its day or its month first",
                "write it like 2026-09-10 08:30",
            )),
            None => stamp.settle(orders[0]),
        }
    }
}

/// Whether `text` has the form of an instant.
pub(crate) fn is_time(text: &str) -> bool {
    parse_alone(text.trim()).is_ok() || Stamp::parse(text).is_some()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub date: Option<Date>,
    /// Since midnight. Without a date it may pass 24 hours.
    pub time: Option<Decimal>,
    offset: Option<i32>,
}

impl Stamp {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        Self::parse_usual(text).or_else(|| {
            let respelt = extend_basic_iso(text).or_else(|| with_year_first(text));
            Self::parse_usual(&respelt.or_else(|| with_colon_after_date(text))?)
        })
    }

    /// The date in `text`, if that is a date alone or one at midnight, as exports write a column of dates.
    pub fn date_in(text: &str) -> Option<&str> {
        let stamp = Self::parse(text)?;
        let date = text[..start_of_time(text).unwrap_or(text.len())].trim_end_matches(['T', ' ']);
        (stamp.date.is_some() && stamp.is_at_midnight()).then_some(date)
    }

    pub fn is_at_midnight(&self) -> bool {
        self.time.is_none_or(|time| time.millionths == 0)
    }

    fn parse_usual(text: &str) -> Option<Self> {
        let Some(start) = start_of_time(text) else {
            return Date::parse(text).map(|date| Self { date: Some(date), time: None, offset: None });
        };
        let (date, time) = text.split_at(start);
        let date = date
            .strip_suffix(['T', 't'])
            .filter(|it| it.ends_with(|it: char| it.is_ascii_digit()))
            .unwrap_or(date);
        let date = without_at(date);
        let date = if date.is_empty() { None } else { Some(Date::parse(date)?) };
        let (time, offset) = time_of_day(time)?;
        let possible = if date.is_some() { time.millionths <= DAY } else { offset.is_none() };
        possible.then_some(Self { date, time: Some(time), offset })
    }

    pub fn settle(&self, order: DateOrder) -> Result<WrittenTime, InputError> {
        let time = self.time.unwrap_or(Decimal { millionths: 0, rounded: false });
        let Some(date) = self.date else { return Ok(WrittenTime::OfDay(time)) };
        match date.midnight(order) {
            _ if date.has_unlikely_year() => {
                Err(InputError::new("has a year before 1000, as if it were not known", "give the real date"))
            }
            Some(midnight) => Ok(WrittenTime::Dated(
                Decimal { millionths: midnight + time.millionths, ..time },
                self.offset,
            )),
            None if date.is_open() => Err(InputError::new(
                format!("is no date when read {}", order.words()),
                message!("mend it, or give ", Setting::DATE_ORDER),
            )),
            None => Err(InputError::new("is not a date in the calendar", "mend its day or month")),
        }
    }
}

/// `8.30` or `0830` as a time of day, which it can be only beside a date.
pub(crate) fn with_colon(text: &str) -> Option<String> {
    let text = [" Uhr", " uur"].iter().find_map(|word| text.strip_suffix(word)).unwrap_or(text);
    let fields: Vec<&str> = match text.len() {
        _ if text.contains('.') => text.split('.').collect(),
        5 | 6 => vec![
            text.get(..text.len() - 4)?,
            text.get(text.len() - 4..text.len() - 2)?,
            text.get(text.len() - 2..)?,
        ],
        length => <[_; 2]>::from(text.split_at_checked(length.checked_sub(2)?)?).into(),
    };
    let is_below = |text: &str, limit: u8| {
        text.bytes().all(|it| it.is_ascii_digit()) && text.parse().is_ok_and(|it: u8| it < limit)
    };
    let (hour, rest) = fields.split_first().filter(|(_, rest)| rest.len() <= 2)?;
    (is_below(hour, 24) && rest.iter().all(|it| it.len() == 2 && is_below(it, 60))).then(|| fields.join(":"))
}

/// `2026-09-14 8.42` with a colon.
fn with_colon_after_date(text: &str) -> Option<String> {
    text.match_indices([' ', 'T']).take(6).find_map(|(at, _)| {
        let (date, rest) = (&text[..at], &text[at + 1..]);
        let (time, suffix) =
            rest.split_at(rest.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(rest.len()));
        let time = with_colon(time).filter(|_| time.contains('.') || time.len() % 2 == 0)?;
        Date::parse(without_at(date)).map(|_| format!("{date} {time}{suffix}"))
    })
}

/// `Thu Sep 10 08:00:00 UTC 2026`, as C and Java print it, with its year before the time.
fn with_year_first(text: &str) -> Option<String> {
    let (rest, year) =
        text.rsplit_once(' ').filter(|(_, year)| year.len() == 4 && year.parse::<u16>().is_ok())?;
    let (date, time) = rest.split_at(start_of_time(rest)?);
    date.contains(char::is_alphabetic).then(|| format!("{date} {year} {time}"))
}

fn without_at(date: &str) -> &str {
    [" at", " um", " om", " à"].iter().find_map(|word| date.trim_end().strip_suffix(word)).unwrap_or(date)
}

/// `20260910T0830` with its separators put in.
fn extend_basic_iso(text: &str) -> Option<String> {
    let digits = |range| text.get(range).filter(|it: &&str| it.bytes().all(|byte| byte.is_ascii_digit()));
    text.get(8..9).filter(|&it| it == "T")?;
    let (date, time) = (digits(0..8)?, digits(9..13)?);
    let seconds = if digits(13..15).is_some() { ":" } else { "" };
    Some(format!(
        "{}-{}-{}T{}:{}{seconds}{}",
        &date[..4],
        &date[4..6],
        &date[6..],
        &time[..2],
        &time[2..],
        &text[13..]
    ))
}

/// Where the hour begins: before a colon, the `h` of `8h30`, or AM or PM.
fn start_of_time(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let marks_hour = |at: usize| {
        let rest = bytes[at..].trim_ascii_start();
        matches!(bytes[at..], [b':', ..] | [b'h' | b'H', b'0'..=b'9', ..])
            || matches!(rest, [b'a' | b'A' | b'p' | b'P', b'm' | b'M' | b'.', ..])
    };
    let end = (1..bytes.len()).find(|&at| bytes[at - 1].is_ascii_digit() && marks_hour(at))?;
    Some(bytes[..end].iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |at| at + 1))
}

/// Splits off the leading digits, if there are `least` to `most` of them.
fn digits(text: &str, least: usize, most: usize) -> Option<(i64, &str)> {
    let count = text.bytes().take_while(u8::is_ascii_digit).count().min(most);
    (count >= least).then(|| {
        (text.bytes().take(count).fold(0, |value, byte| value * 10 + i64::from(byte - b'0')), &text[count..])
    })
}

fn time_of_day(text: &str) -> Option<(Decimal, Option<i32>)> {
    let (mut hour, rest) = digits(text, 1, 3)?;
    let (minute, rest) =
        rest.strip_prefix([':', 'h', 'H']).map_or(Some((0, rest)), |rest| digits(rest, 2, 2))?;
    let (second, mut rest) = rest
        .strip_prefix(':')
        .map_or(Some((None, rest)), |rest| digits(rest, 2, 2).map(|it| (Some(it.0), it.1)))?;
    let mut fraction = Decimal { millionths: 0, rounded: false };
    if let Some(decimals) = rest.strip_prefix(['.', ',']).filter(|_| second.is_some()) {
        let count = decimals.bytes().take_while(u8::is_ascii_digit).count();
        (fraction, rest) = (Decimal::parse(&format!(".{}", &decimals[..count])).ok()?, &decimals[count..]);
    }

    let mut offset = None;
    if !rest.is_empty() {
        let rest = rest.to_lowercase().replace('\u{2212}', "-");
        let mut rest = rest.trim_start();
        if let Some((half, after)) =
            ["am", "a.m.", "pm", "p.m."].iter().find_map(|it| Some((it, rest.strip_prefix(it)?)))
        {
            hour = Some(hour % 12).filter(|_| (1..=12).contains(&hour))?
                + if half.starts_with('p') { 12 } else { 0 };
            rest = after.trim_start();
        }
        if !matches!(rest, "" | "uhr" | "uur" | "h") {
            offset = Some(utc_offset(rest)?);
        }
    }
    let millionths = hour * HOUR + minute * MINUTE + second.unwrap_or(0) * SECOND + fraction.millionths;
    (minute < 60 && second < Some(60)).then_some((Decimal { millionths, ..fraction }, offset))
}

/// `z`, `utc`, `+02:00`, `gmt-5`, with or without a zone's name after it.
pub(crate) fn utc_offset(text: &str) -> Option<i32> {
    let named = text.strip_suffix([']', ')']).and_then(|it| it.split_once(['[', '(']));
    let abbreviated =
        || text.split_once(' ').filter(|(_, name)| name.bytes().all(|it| it.is_ascii_alphabetic()));
    let text = match named.or_else(abbreviated) {
        Some(("", name)) => name,
        Some((offset, _)) => offset.trim_end(),
        None => text,
    };
    if matches!(text, "z" | "utc" | "gmt") {
        return Some(0);
    }
    let text = text.strip_prefix("utc").or(text.strip_prefix("gmt")).unwrap_or(text);
    let (hours, rest) = digits(text.strip_prefix(['+', '-'])?, 1, 2)?;
    let (minutes, rest) =
        if rest.is_empty() { (0, rest) } else { digits(rest.strip_prefix(':').unwrap_or(rest), 2, 2)? };
    let (seconds, rest) = rest.strip_prefix(':').map_or(Some((0, rest)), |rest| digits(rest, 2, 2))?;
    let offset = (hours * 3600 + minutes * 60 + seconds) as i32;
    (rest.is_empty() && hours < 24 && minutes.max(seconds) < 60).then_some(if text.starts_with('-') {
        -offset
    } else {
        offset
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_spellings_give_one_instant() {
        let wall = Decimal { millionths: 1_789_396_200 * SECOND, rounded: false };
        for text in [
            "2026-09-14T14:30:00",
            "2026/9/14 14:30",
            "14.09.2026, 14:30 Uhr",
            "9/14/26 2:30 PM",
            "14/09/2026 14h30",
            "Mon, 14 Sep 2026 14:30:00.000",
            "September 14th, 2026 at 2:30p.m.",
            "14-SEP-26 14:30",
            "14 sept. 2026 à 14:30",
            "20260914T143000",
            "2026-09-14 14.30",
            "14.09.2026 um 14.30.00 Uhr",
            "2026-09-14T14.30",
            "20260914 1430",
            "14 Sep 2026 2.30 pm",
            "Mon Sep 14 14:30:00 2026",
        ] {
            assert_eq!(WrittenTime::parse(text, None), Ok(WrittenTime::Dated(wall, None)), "{text}");
        }
        for (offset, seconds) in [
            ("Z", 0),
            (" UTC", 0),
            ("+02:00", 7200),
            (" -0530", -19800),
            ("+02[Europe/Berlin]", 7200),
            (" GMT+0200 (Mitteleuropäische Sommerzeit)", 7200),
            (" +0200 CEST", 7200),
            (" (UTC)", 0),
        ] {
            assert_eq!(
                WrittenTime::parse(&format!("2026-09-14 14:30{offset}"), None),
                Ok(WrittenTime::Dated(wall, Some(seconds)))
            );
        }
        assert_eq!(WrittenTime::parse("12 am", None), WrittenTime::parse("0:00", None));
    }

    #[test]
    fn doubtful_times_are_refused() {
        for text in [
            "01/02/2026 08:00",
            "26-09-10 08:00",
            "2026-02-30 08:00",
            "2026-09-14 25:00",
            "2026-09-14 14:3O",
            "2026-09-14 14:300",
            "2026-09-14 14:30 CET",
            "2026-09-14 14.5",
            "2026-09-14 14.75",
            "0001-01-01T00:00:00",
            "14.09.0026 08:00",
            "14 jui 2026",
            "13:30 pm",
            "8:61",
            "14/09",
        ] {
            assert!(WrittenTime::parse(text, None).is_err(), "{text}");
        }
    }
}
