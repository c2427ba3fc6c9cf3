//! Decimal text to and from whole millionths, never through a float.

use std::fmt;

/// Millionths in one unit.
pub(crate) const SCALE: i64 = 1_000_000;

/// The largest magnitude of any input, in millionths. Four of them still add up within an `i64`.
pub(crate) const LIMIT: i64 = 2_000_000_000_000 * SCALE;

/// Why text is not a number that the model can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}; {}", self.words().0, self.words().1)]
#[non_exhaustive]
pub enum NumberError {
    /// It is not a decimal number.
    Malformed,
    /// Its magnitude is above 2,000,000,000,000.
    Overflow,
}

impl NumberError {
    /// What is wrong, and the remedy.
    pub(crate) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Malformed => ("not a number", "write one like 12 or 0.5"),
            Self::Overflow => ("beyond the limit of 2,000,000,000,000", "use a larger unit"),
        }
    }
}

/// A parsed number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub millionths: i64,
    /// Digits past the sixth decimal were not all zero.
    pub rounded: bool,
}

impl Decimal {
    /// Reads `-12.5` or `1e3`. Halves round away from zero.
    #[inline]
    pub fn parse(text: &str) -> Result<Self, NumberError> {
        // Most cells of a large file are small whole numbers.
        match text.parse::<u32>() {
            Ok(whole) => Ok(Self { millionths: i64::from(whole) * SCALE, rounded: false }),
            Err(_) => Self::parse_any(text),
        }
    }

    fn parse_any(text: &str) -> Result<Self, NumberError> {
        let (negative, digits) = match text.as_bytes() {
            [b'-', rest @ ..] => (true, rest),
            [b'+', rest @ ..] => (false, rest),
            rest => (false, rest),
        };
        let (digits, exponent) = match digits.iter().position(|byte| matches!(byte, b'e' | b'E')) {
            Some(at) => {
                let exponent = &text[text.len() - digits.len() + at + 1..];
                (&digits[..at], exponent.parse::<i32>().map_err(|_| NumberError::Malformed)?)
            }
            None => (digits, 0),
        };
        let (whole, fraction) = match digits.iter().position(|&byte| byte == b'.') {
            Some(at) => (&digits[..at], &digits[at + 1..]),
            None => (digits, &[][..]),
        };
        if whole.len() + fraction.len() == 0 || !whole.iter().chain(fraction).all(u8::is_ascii_digit) {
            return Err(NumberError::Malformed);
        }

        // The power of ten, in millionths, of the digit being read.
        let mut place = whole.len() as i64 + i64::from(exponent) + 5;
        let (mut value, mut round_up, mut rounded) = (0_i64, false, false);
        for digit in whole.iter().chain(fraction).map(|byte| i64::from(byte - b'0')) {
            if place >= 0 {
                value = value.saturating_mul(10).saturating_add(digit);
            } else {
                round_up |= place == -1 && digit >= 5;
                rounded |= digit != 0;
            }
            place -= 1;
        }
        let zeros = (place + 1).clamp(0, 19) as u32;
        value = value.saturating_mul(10_i64.saturating_pow(zeros)).saturating_add(i64::from(round_up));
        if value > LIMIT {
            return Err(NumberError::Overflow);
        }
        Ok(Self { millionths: if negative { -value } else { value }, rounded })
    }
}

/// Writes millionths exactly, with no trailing zeros.
pub(super) fn write(f: &mut fmt::Formatter<'_>, millionths: i128) -> fmt::Result {
    let (whole, fraction) =
        (millionths.unsigned_abs() / SCALE as u128, millionths.unsigned_abs() % SCALE as u128);
    let digits = match fraction {
        0 => whole.to_string(),
        _ => format!("{whole}.{}", format!("{fraction:06}").trim_end_matches('0')),
    };
    f.pad_integral(millionths >= 0, "", &digits)
}

/// Declares an exact quantity that is held in millionths of its unit.
macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident($integer:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) $integer);

        impl $name {
            /// Zero.
            pub const ZERO: Self = Self(0);

            /// A whole number of units. A value too large to hold stays too large for a
            /// [`Problem`](crate::Problem), which refuses it.
            pub const fn new(units: i64) -> Self {
                Self((units as $integer).saturating_mul($crate::model::SCALE as $integer))
            }

            /// From ticks, which are millionths of a unit.
            pub const fn from_ticks(ticks: $integer) -> Self {
                Self(ticks)
            }

            /// In ticks, which are millionths of a unit.
            pub const fn ticks(self) -> $integer {
                self.0
            }

            /// In units, as nearly as a float can hold it: for means and charts.
            pub fn to_f64(self) -> f64 {
                self.0 as f64 / $crate::model::SCALE as f64
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::model::NumberError;

            /// Reads a decimal number, rounded to six decimals.
            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $crate::model::Decimal::parse(text).map(|number| Self(number.millionths.into()))
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::model::decimal::write(f, self.0.into())
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    };
}
pub(super) use quantity;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Span;

    #[test]
    fn decimals_are_exact() {
        let span = |text: &str| text.parse::<Span>().unwrap();
        assert_eq!(span("0.1") + span("0.2"), span("0.3"));
        for text in ["0", "-0.5", "12", "0.000001", "-1999999999999.999999", "2000000000000"] {
            assert_eq!(span(text).to_string(), text);
        }
        assert_eq!(
            [span("1e3"), span("+.5"), span("25E-1"), span("0e99")].map(Span::ticks),
            [1_000_000_000, 500_000, 2_500_000, 0]
        );
    }

    #[test]
    fn finer_input_is_rounded_and_says_so() {
        assert_eq!(Decimal::parse("0.0000015"), Ok(Decimal { millionths: 2, rounded: true }));
        assert_eq!(Decimal::parse("-0.0000014"), Ok(Decimal { millionths: -1, rounded: true }));
        assert_eq!(Decimal::parse("1.00000000"), Ok(Decimal { millionths: SCALE, rounded: false }));
        assert_eq!(Decimal::parse("9e-40"), Ok(Decimal { millionths: 0, rounded: true }));
    }

    #[test]
    fn bad_numbers_are_told_apart() {
        for text in ["", "-", ".", "1.2.3", "1e", "e5", "12a", "NaN", "1 000", "é"] {
            assert_eq!(Decimal::parse(text), Err(NumberError::Malformed), "{text}");
        }
        for text in ["2000000000000.000001", "-1e13", "1e2000000000", "99999999999999999999999999"] {
            assert_eq!(Decimal::parse(text), Err(NumberError::Overflow), "{text}");
        }
    }
}
