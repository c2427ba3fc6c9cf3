//! Numbers as people write them: with a decimal point or comma, and perhaps in groups of three.

use super::error::InputError;
use crate::model::{Decimal, Field, FieldValue, NumberError, SCALE};

/// What stands before the decimals of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum DecimalMark {
    /// As in 1,234.5
    Point,
    /// As in 1.234,5
    Comma,
}

/// What one number shows about its column's decimal mark.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    None,
    Shows(DecimalMark),
    /// Like `1,234`: a fraction if this is the mark, else over a thousand.
    Either(DecimalMark),
}

impl DecimalMark {
    #[inline]
    pub(super) fn parse(self, text: &str) -> Result<Decimal, NumberError> {
        if (self == Self::Point || !text.contains('.'))
            && let result @ (Ok(_) | Err(NumberError::Overflow)) = Decimal::parse(text)
        {
            return result;
        }
        self.parse_grouped(text)
    }

    fn parse_grouped(self, text: &str) -> Result<Decimal, NumberError> {
        // Dates are tried as numbers first, and must not pay for the allocations below.
        if text.contains([':', '/']) {
            return Err(NumberError::Malformed);
        }
        let (mark, group) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let text = text.replace('\u{2212}', "-");
        let (whole, fraction) = text.split_once(mark).unwrap_or((&text, ""));
        let groups: Vec<&str> = whole.split([group, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
        let lead = groups[0].trim_start_matches(['-', '+']);
        let grouped = (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && groups[1..].iter().all(|it| it.len() == 3);
        if groups.len() > 1 && !grouped {
            return Err(NumberError::Malformed);
        }
        Decimal::parse(&format!("{}.{fraction}", groups.concat()))
    }

    pub(super) fn evidence(text: &str) -> Evidence {
        let Some(last) = text.bytes().rfind(|byte| matches!(byte, b'.' | b',')) else {
            return Evidence::None;
        };
        match [Self::Point, Self::Comma].map(|mark| mark.parse(text).is_ok()) {
            [true, true] => Evidence::Either(if last == b'.' { Self::Point } else { Self::Comma }),
            [true, false] => Evidence::Shows(Self::Point),
            [false, true] => Evidence::Shows(Self::Comma),
            [false, false] => Evidence::None,
        }
    }
}

/// A number that stands alone, in a flag or a lock file. A comma counts only where it cannot be a group.
pub(super) fn parse_alone(text: &str) -> Result<Decimal, NumberError> {
    match DecimalMark::evidence(text) {
        Evidence::Shows(mark) => mark.parse(text),
        Evidence::Either(DecimalMark::Comma) => Err(NumberError::Malformed),
        _ => DecimalMark::Point.parse(text),
    }
}

/// `number` as a value of `field`, which takes whole ones.
pub(super) fn whole(field: Field, number: Result<Decimal, NumberError>) -> Result<i64, InputError> {
    let whole = match number {
        Ok(number) if number.millionths % SCALE == 0 && !number.rounded => number.millionths / SCALE,
        Err(NumberError::Overflow) => i64::MAX,
        _ => {
            return Err(InputError::new(
                "is not a whole number",
                "write one like 2, scaling the whole column if need be",
            ));
        }
    };
    field
        .fault(FieldValue::Whole(Some(whole)))
        .map_or(Ok(whole), |fault| Err(InputError::new(fault, "mend it")))
}
