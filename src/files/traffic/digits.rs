//! Arrivals that are plain numbers by their form, and clock times by their look.

use std::borrow::Cow;

use crate::files::error::InputError;
use crate::files::time::{MINUTE, SECOND, Stamp, with_colon};
use crate::files::{Message, Setting, message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Look {
    /// `20260930`, perhaps with `0850` or `085000` after it.
    CompactDate,
    /// `0850` or `085000`. No count begins with a zero.
    PaddedTime,
    /// `850` or `8.50`, which may as well be a count.
    BareTime,
    /// `46275.375`: days, as a spreadsheet counts them.
    SerialDate,
    /// `30092026` or `2609300850`.
    OtherDate,
    /// Seconds or milliseconds since 1970.
    Unix { unit: &'static str },
}

impl Look {
    /// The look that all `cells` share.
    pub fn of(cells: &[Cow<str>]) -> Option<Self> {
        let all = |test: &dyn Fn(&str) -> bool| !cells.is_empty() && cells.iter().all(|cell| test(cell));
        let within = |least: f64, most: f64| {
            all(&|cell| cell.replace(',', ".").parse().is_ok_and(|number| (least..most).contains(&number)))
        };
        let is_padded = |cell: &Cow<str>| cell.starts_with('0') && cell.len() > 3 && !cell.contains('.');
        let is_day_first = |cell: &str| {
            let parts = cell.get(..2).zip(cell.get(2..4)).zip(cell.get(4..).filter(|_| cell.len() == 8));
            parts.is_some_and(|((one, other), year)| {
                [[one, other], [other, one]]
                    .iter()
                    .any(|[month, day]| Stamp::parse(&format!("{year}{month}{day}")).is_some())
            })
        };
        if all(&|cell| compact_date(cell).is_some()) {
            Some(Self::CompactDate)
        } else if all(&|cell| with_colon(cell).is_some()) && cells.iter().any(is_padded) {
            Some(Self::PaddedTime)
        } else if within(25_569.0, 73_051.0) {
            Some(Self::SerialDate)
        } else if all(&|cell| cell.len() <= 5 && with_colon(&cell.replace(',', ".")).is_some()) {
            Some(Self::BareTime)
        } else if all(&is_day_first)
            || all(&|cell| cell.len() == 10 && compact_date(&format!("20{cell}")).is_some())
        {
            Some(Self::OtherDate)
        } else if within(9e8, 4e9) {
            Some(Self::Unix { unit: "s" })
        } else {
            within(9e11, 2e12).then_some(Self::Unix { unit: "ms" })
        }
    }

    /// `text` as the clock time that it stands for, where the look leaves no doubt.
    pub fn respell(self, text: &str) -> Option<String> {
        match self {
            Self::CompactDate => compact_date(text),
            Self::PaddedTime => with_colon(text),
            _ => None,
        }
    }

    /// Whether it is worth a notice even though the user has said that the numbers count `unit`, or nothing.
    pub fn is_at_odds_with(self, unit: Option<i64>, cells: &[Cow<str>]) -> bool {
        match self {
            Self::CompactDate | Self::PaddedTime => true,
            Self::BareTime => unit.is_some_and(|unit| unit >= MINUTE) && cells[0].len() > 3,
            Self::SerialDate => {
                unit.is_none_or(|unit| (SECOND..24 * 60 * MINUTE).contains(&unit))
                    && cells.iter().any(|cell| cell.contains(['.', ',']))
            }
            Self::OtherDate => unit.is_some(),
            Self::Unix { .. } => unit.is_some_and(|unit| unit > SECOND),
        }
    }

    /// What `text` seems to be, and how to say so.
    pub fn remark(self, text: &str) -> InputError {
        let or_count = message!("if it is a count, say of what with ", Setting::TIME_UNIT);
        let (fault, remedy) = match self {
            Self::CompactDate | Self::PaddedTime | Self::BareTime => {
                let time =
                    self.respell(text).or_else(|| with_colon(&text.replace(',', "."))).unwrap_or_default();
                let time = if time.find(':') == Some(1) { format!("0{time}") } else { time };
                let or_count =
                    if self == Self::BareTime { message!("; ", or_count) } else { Message::default() };
                (
                    format!("is a plain number, but may mean {time}"),
                    message!("if so, write it like that", or_count),
                )
            }
            Self::SerialDate => (
                "is a plain number, but may be a spreadsheet's serial date".into(),
                message!("if so, format the column as dates with times and save it again; ", or_count),
            ),
            Self::OtherDate => (
                "is a plain number, but may be a date".into(),
                message!("if so, write it like 2026-09-30 08:50; ", or_count),
            ),
            Self::Unix { unit } => (
                "is a plain number, and seems to count from 1970".into(),
                message!("if so, give ", Setting::TIME_UNIT.set_to(unit)),
            ),
        };
        InputError::new(fault, remedy).with_value(text)
    }
}

fn compact_date(text: &str) -> Option<String> {
    let digits = Some(text)
        .filter(|it| matches!(it.len(), 8 | 12 | 14) && it.bytes().all(|it| it.is_ascii_digit()))?;
    let (date, time) = digits.split_at(8);
    Stamp::parse(date)?;
    let date = format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]);
    if time.is_empty() { Some(date) } else { Some(format!("{date} {}", with_colon(time)?)) }
}
