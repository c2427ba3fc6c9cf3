//! The values that JSON results are made of.

use serde::Serialize;
use serde_json::Value;

use crate::files::Notation;
use crate::model::{Direction, Time};

/// A plain number, or a clock time in ISO 8601.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "instant", extend("type" = ["number", "string"])))]
pub(crate) struct Instant(Value);

impl Instant {
    pub fn of(time: Time, notation: &Notation) -> Self {
        Self(notation.json_time(time))
    }
}

/// Exact. With clock times, a duration is in seconds.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "quantity", extend("type" = "number")))]
pub(crate) struct Number(Value);

impl Number {
    pub fn of(quantity: impl ToString) -> Self {
        Self(Notation::json_number(quantity))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Way {
    Up,
    Down,
}

impl From<Direction> for Way {
    fn from(direction: Direction) -> Self {
        match direction {
            Direction::Up => Self::Up,
            Direction::Down => Self::Down,
        }
    }
}
