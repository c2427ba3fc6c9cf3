//! Live events: one JSON object each, as `dispatch` and the console take them.

use serde_json::{Map, Value};

use super::error::InputError;
use super::number::parse_alone;
use super::refusal::refusal_of;
use super::text::{quoted, suggest};
use super::time::{DateOrder, Notation, WrittenTime};
use super::vocabulary;
use crate::model::{Direction, Ship, Size, Time, Work};
use crate::online::PlanError;

/// The longest name, key or id, in characters.
const MAX_NAME: usize = 200;

/// An event whose kind and keys are known to be right.
pub(crate) struct Event {
    pub kind: &'static str,
    fields: Map<String, Value>,
}

/// Kinds of event, each with its keys besides `event` and `id`.
pub(crate) type Kinds = [(&'static str, &'static [&'static str])];

pub(crate) const ANNOUNCE: (&str, &[&str]) =
    ("announce", &["key", "name", "arrival", "direction", "work", "size"]);
pub(crate) const CANCEL: (&str, &[&str]) = ("cancel", &["key", "name"]);

impl Event {
    pub fn parse(bytes: &[u8], kinds: &Kinds) -> Result<Self, InputError> {
        let fields: Map<String, Value> = serde_json::from_slice(
            bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes),
        )
        .map_err(|error| {
            InputError::new(
                format!("not a JSON object ({error})"),
                "send one like {\"event\": \"cancel\", \"key\": \"7\"}",
            )
        })?;
        let names: Vec<&str> = kinds.iter().map(|kind| kind.0).collect();
        let name = fields
            .get("event")
            .map(text_of)
            .ok_or_else(|| InputError::new("is missing", suggest("", &names)).with_key("event"))?;
        let &(kind, keys) = kinds.iter().find(|kind| kind.0 == name).ok_or_else(|| {
            InputError::new(format!("the event {} is unknown", quoted(&name)), suggest(&name, &names))
        })?;
        // A misspelt `direction` or `size` must not pass as a ship without one.
        let keys = [&["event", "id"], keys].concat();
        match fields.keys().find(|key| !keys.contains(&key.as_str())) {
            Some(key) => {
                Err(InputError::new(format!("`{kind}` has no key {}", quoted(key)), suggest(key, &keys)))
            }
            None => Ok(Self { kind, fields }),
        }
    }

    /// A name, key or other short value. Null counts as missing.
    pub fn text(&self, key: &str) -> Result<Option<String>, InputError> {
        self.fields.get(key).filter(|value| !value.is_null()).map(|value| short_text(key, value)).transpose()
    }

    pub fn required(&self, key: &str) -> Result<String, InputError> {
        self.text(key)?.ok_or_else(|| InputError::new(format!("`{}` needs `{key}`", self.kind), "add it"))
    }

    pub fn list(&self, key: &str) -> Result<Vec<String>, InputError> {
        match self.fields.get(key) {
            Some(Value::Array(values)) => values.iter().map(|value| short_text(key, value)).collect(),
            _ => Err(InputError::new(
                format!("`{}` needs `{key}` as a list", self.kind),
                "write it like [\"7\", \"8\"], or [] for none",
            )),
        }
    }

    /// What tells the ship apart: its `key`, or else its `name`.
    pub fn key(&self) -> Result<String, InputError> {
        let key = self.text("key")?.or(self.text("name")?).filter(|key| !key.trim().is_empty());
        key.ok_or_else(|| InputError::new(format!("`{}` needs a `key` or a `name`", self.kind), "add one"))
    }

    pub fn written_time(&self, key: &str, order: Option<DateOrder>) -> Result<WrittenTime, InputError> {
        self.read(key, |text| WrittenTime::parse(text, order))
    }

    pub fn time(&self, key: &str, notation: &Notation) -> Result<Time, InputError> {
        self.read(key, |text| notation.parse_time(text))
    }

    pub fn direction(&self) -> Result<Option<Direction>, InputError> {
        self.optional("direction", |text| {
            vocabulary::direction(text)
                .ok_or_else(|| InputError::new("is not a direction", "write \"up\" or \"down\""))
        })
    }

    /// The ship that an `announce` describes. A new estimate keeps whatever it leaves out of `known`.
    pub fn ship(&self, arrival: Time, known: Option<&Ship>, notation: &Notation) -> Result<Ship, InputError> {
        let number = |key| {
            self.optional(key, |text| {
                parse_alone(text).map(|it| notation.ticks(it)).map_err(InputError::from)
            })
        };
        let known = known.cloned().unwrap_or_else(|| Ship::new(arrival));
        Ok(Ship {
            arrival,
            name: Some(self.text("name")?.or(known.name).map_or_else(|| self.key(), Ok)?),
            direction: self.direction()?.or(known.direction),
            work: number("work")?.map_or(known.work, Work),
            size: number("size")?.map_or(known.size, Size),
        })
    }

    fn read<T>(&self, key: &str, parse: impl Fn(&str) -> Result<T, InputError>) -> Result<T, InputError> {
        let text = self.required(key)?;
        parse(&text).map_err(|error| error.with_key(key).with_value(&text))
    }

    fn optional<T>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> Result<T, InputError>,
    ) -> Result<Option<T>, InputError> {
        self.text(key)?.map(|_| self.read(key, parse)).transpose()
    }
}

/// A string's content, or any other value as JSON writes it.
fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn short_text(key: &str, value: &Value) -> Result<String, InputError> {
    let text = text_of(value);
    let error = match value {
        Value::String(_) | Value::Number(_) if text.chars().count() <= MAX_NAME => return Ok(text),
        Value::String(_) | Value::Number(_) => {
            InputError::new(format!("is longer than the limit of {MAX_NAME} characters"), "shorten it")
        }
        _ => InputError::new("must be text or a number", ""),
    };
    Err(error.with_key(key).with_value(&text))
}

/// Why the dispatcher refused the ship `key`, in the user's terms: live ships have no numbers.
pub(crate) fn refusal(error: &PlanError, key: &str, notation: &Notation) -> InputError {
    match error {
        PlanError::Ship(error) => refusal_of(error, &format!("ship {}", quoted(key)), notation),
        other => InputError::new(other.to_string(), ""),
    }
}

pub(crate) fn not_waiting(key: &str) -> InputError {
    InputError::new(format!("no waiting ship has the key {}", quoted(key)), "it may have started already")
}
