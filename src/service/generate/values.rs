//! Rates and mixes, read from text.

use std::str::FromStr;

use crate::files::{InputError, Notation, Setting};
use crate::model::{Size, Span, Work};
use crate::service::values::GivenSpan;

/// Ships per duration. `parse` reads it from `4/h` or `1/20m`, or from `1/600` for plain numbers.
#[derive(Clone, Debug)]
pub struct Rate {
    ships: Work,
    pub(super) per: GivenSpan,
}

impl FromStr for Rate {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let (ships, per) = text.split_once('/').unwrap_or((text, "1"));
        let per = if per.starts_with(char::is_alphabetic) { format!("1{per}") } else { per.to_owned() };
        match (ships.trim().parse(), per.parse()) {
            (Ok(ships), Ok(per)) if ships > Work::ZERO => Ok(Self { ships, per }),
            _ => Err(InputError::new("is not valid", "write it like 4/h, 1/20m or 1/600")),
        }
    }
}

impl Rate {
    pub(super) fn mean_gap(&self, notation: &Notation) -> Result<Span, InputError> {
        let per = self.per.span(Setting::RATE, notation)?;
        let ticks = i128::from(per.0) * i128::from(Work::ONE.0) / i128::from(self.ships.0);
        Ok(Span(i64::try_from(ticks).unwrap_or(i64::MAX)))
    }
}

/// One value of a mix. `parse` reads it from `2.5:3` or `tanker:3`, and takes a weight of 1 where none is given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weighted<T> {
    /// What is drawn.
    pub value: T,
    /// How often it is drawn, against the other weights of its mix.
    pub weight: u32,
}

fn weighted_number<T: FromStr>(text: &str) -> Result<Weighted<T>, InputError> {
    let (value, weight) = text.split_once(':').unwrap_or((text, "1"));
    match (value.trim().parse(), weight.trim().parse()) {
        (Ok(value), Ok(weight)) => Ok(Weighted { value, weight }),
        _ => Err(InputError::new("is not valid", "write each as a number and a whole weight, like 2.5:3")),
    }
}

impl FromStr for Weighted<Work> {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        weighted_number(text)
    }
}

impl FromStr for Weighted<Size> {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        weighted_number(text)
    }
}

impl FromStr for Weighted<String> {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let (name, weight) = text.rsplit_once(':').unwrap_or((text, "1"));
        let weight = weight.trim().parse().map_err(|_| {
            InputError::new("is not valid", "write each as a name and a whole weight, like tanker:3")
        })?;
        Ok(Self { value: name.trim().to_owned(), weight })
    }
}
