//! Values of settings, read from text as people write them.

use std::str::FromStr;
use std::time::Duration;

use crate::files::{InputError, Location, Notation, Setting, WrittenSpan};
use crate::model::{Span, Work};
use crate::no_wait::Workload;

/// A duration as it is written: `90m`, `1h30m`, or a plain number. It gets its value once the input has
/// settled the kind of time. Make one with `parse`.
#[derive(Clone, Debug)]
pub struct GivenSpan {
    text: String,
    written: WrittenSpan,
}

impl FromStr for GivenSpan {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        Ok(Self { text: text.to_owned(), written: text.parse()? })
    }
}

impl GivenSpan {
    pub(super) fn zero() -> Self {
        "0".parse().expect("zero is a duration")
    }

    pub(super) fn has_unit(&self) -> bool {
        self.written.has_unit()
    }

    /// `setting` is the one that it was given for.
    pub(super) fn span(&self, setting: Setting, notation: &Notation) -> Result<Span, InputError> {
        notation
            .span(self.written)
            .map_err(|why| why.with_value(&self.text).at(Location::of_setting(setting)))
    }

    /// As real time, where a plain number counts seconds.
    pub(super) fn real_time(&self) -> Duration {
        let (WrittenSpan::Plain(seconds) | WrittenSpan::Seconds(seconds)) = self.written;
        Duration::from_micros(seconds.millionths as u64)
    }
}

/// How far ahead arrivals are seen. `parse` reads a duration, or `all`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Lookahead {
    /// Every ship is known, as in hindsight.
    All,
    /// Ships are known this long before they arrive.
    Within(GivenSpan),
}

impl FromStr for Lookahead {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        if text.trim().eq_ignore_ascii_case("all") { Ok(Self::All) } else { text.parse().map(Self::Within) }
    }
}

impl Lookahead {
    /// None for all.
    pub(crate) fn span(&self, notation: &Notation) -> Result<Option<Span>, InputError> {
        match self {
            Self::All => Ok(None),
            Self::Within(given) => given.span(Setting::LOOKAHEAD, notation).map(Some),
        }
    }
}

/// A number from 0 to `MOST`, with up to two decimals. `parse` reads it from `0.8` or `80%`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Factor<const MOST: u32> {
    pub(super) percent: u32,
}

impl<const MOST: u32> Factor<MOST> {
    pub(super) const ONE: Self = Self { percent: 100 };
}

impl<const MOST: u32> FromStr for Factor<MOST> {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let (number, ticks_per_percent) = match text.trim().strip_suffix('%') {
            Some(number) => (number.trim(), Work::ONE.0),
            None => (text.trim(), Work::ONE.0 / 100),
        };
        let ticks =
            number.parse().ok().map(|Work(ticks)| ticks).filter(|ticks| ticks % ticks_per_percent == 0);
        match ticks.and_then(|ticks| u32::try_from(ticks / ticks_per_percent).ok()) {
            Some(percent) if percent <= MOST.saturating_mul(100) => Ok(Self { percent }),
            _ => Err(InputError::new(
                "is not valid",
                format!("write a number from 0 to {MOST} with up to two decimals, like 0.8 or 80%"),
            )),
        }
    }
}

/// Reads the largest work of any ship, or `unbounded`.
impl FromStr for Workload {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        match text.parse() {
            Ok(work) if work > Work::ZERO => Ok(Self::UpTo(work)),
            _ if text.eq_ignore_ascii_case("unbounded") => Ok(Self::Unbounded),
            _ => Err(InputError::new("is not valid", "write a number above 0, or unbounded")),
        }
    }
}
