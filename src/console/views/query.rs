//! What the query of a URL asks for.

use crate::files::{InputError, Notation};
use crate::model::{Span, Time};

/// The value that the query of a URL gives `key`, unless it is empty.
pub(super) fn parameter<'a>(query: &'a str, key: &str) -> Option<&'a str> {
    let mut pairs = query.split('&').filter_map(|pair| pair.split_once('='));
    pairs.find(|&(name, value)| name == key && !value.is_empty()).map(|(_, value)| value)
}

/// From the start of one day to the end of another.
pub(super) struct Days {
    pub from: Time,
    until: Time,
}

impl Days {
    /// One `day`, or those `from` one `until` another, both included. By default it is today.
    pub fn of(query: &str, now: Time, notation: &Notation) -> Result<Self, InputError> {
        let given = |key: &str| {
            let read =
                |date| notation.day_of(Some(date), now).map_err(|error| error.with_key(key).with_value(date));
            parameter(query, key).map(read).transpose()
        };
        let (day, today) = (given("day")?, notation.day_of(None, now)?);
        let (from, until) = match (given("from")?.or(day), given("until")?.or(day)) {
            (None, None) => today,
            (None, Some((_, until))) => (Time::DAWN, until),
            (Some(first @ (from, _)), last) => {
                let (_, until) = last.unwrap_or(today.max(first));
                (from, until)
            }
        };
        if until <= from {
            return Err(InputError::new("is before `from`", "swap the two").with_key("until"));
        }
        Ok(Self { from, until })
    }

    pub fn contain(&self, time: Time) -> bool {
        (self.from..self.until).contains(&time)
    }

    /// For the end of a file's name.
    pub fn suffix(&self, notation: &Notation) -> String {
        let date = |time| notation.civil(time).map(|(civil, _)| civil.date());
        match (date(self.from), date(self.until - Span(1))) {
            (Some(first), Some(last)) if first == last => format!("-{first}"),
            (Some(first), Some(last)) => format!("-{first}-to-{last}"),
            (None, Some(last)) => format!("-until-{last}"),
            (_, None) => String::new(),
        }
    }
}
