//! Live events: one JSON object each, as `dispatch` and the console take them.

use serde_json::{Map, Value};

use super::error::{printable, quoted, suggest};
use super::number::parse_alone;
use super::plan_file::text_of;
use super::time::{DateOrder, Notation, WrittenTime};
use super::vocabulary;
use crate::model::{Direction, ProblemError, Ship, Size, Time, Work};
use crate::online::PlanError;

/// The longest name, key or id, in characters.
const MAX_NAME: usize = 200;

/// An event whose kind and keys are known to be right. Errors are whole messages.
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
    pub fn parse(bytes: &[u8], kinds: &Kinds) -> Result<Self, String> {
        let fields: Map<String, Value> = serde_json::from_slice(
            bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes),
        )
        .map_err(|error| {
            format!(
                "not a JSON object ({}); send one like {{\"event\": \"cancel\", \"key\": \"7\"}}",
                printable(&error.to_string())
            )
        })?;
        let names: Vec<&str> = kinds.iter().map(|kind| kind.0).collect();
        let name = fields
            .get("event")
            .map(text_of)
            .ok_or_else(|| format!("`event` is missing; {}", suggest("", &names)))?;
        let &(kind, keys) = kinds
            .iter()
            .find(|kind| kind.0 == name)
            .ok_or_else(|| format!("the event {} is unknown; {}", quoted(&name), suggest(&name, &names)))?;
        // A misspelt `direction` or `size` must not pass as a ship without one.
        let keys = [&["event", "id"], keys].concat();
        match fields.keys().find(|key| !keys.contains(&key.as_str())) {
            Some(key) => Err(format!("`{kind}` has no key {}; {}", quoted(key), suggest(key, &keys))),
            None => Ok(Self { kind, fields }),
        }
    }

    /// A name, key or other short value. Null counts as missing.
    pub fn text(&self, key: &str) -> Result<Option<String>, String> {
        self.fields.get(key).filter(|value| !value.is_null()).map(|value| short_text(key, value)).transpose()
    }

    pub fn required(&self, key: &str) -> Result<String, String> {
        self.text(key)?.ok_or_else(|| format!("`{}` needs `{key}`; add it", self.kind))
    }

    pub fn list(&self, key: &str) -> Result<Vec<String>, String> {
        match self.fields.get(key) {
            Some(Value::Array(values)) => values.iter().map(|value| short_text(key, value)).collect(),
            _ => Err(format!(
                "`{}` needs `{key}` as a list; write it like [\"7\", \"8\"], or [] for none",
                self.kind
            )),
        }
    }

    /// What tells the ship apart: its `key`, or else its `name`.
    pub fn key(&self) -> Result<String, String> {
        let key = self.text("key")?.or(self.text("name")?).filter(|key| !key.trim().is_empty());
        key.ok_or_else(|| format!("`{}` needs a `key` or a `name`; add one", self.kind))
    }

    pub fn written_time(&self, key: &str, order: Option<DateOrder>) -> Result<WrittenTime, String> {
        self.read(key, |text| WrittenTime::parse(text, order))
    }

    pub fn time(&self, key: &str, notation: &Notation) -> Result<Time, String> {
        self.read(key, |text| notation.parse_time(text))
    }

    pub fn direction(&self) -> Result<Option<Direction>, String> {
        self.optional("direction", |text| {
            vocabulary::direction(text).ok_or_else(|| "is not a direction; write \"up\" or \"down\"".into())
        })
    }

    /// The ship that an `announce` describes. A new estimate keeps whatever it leaves out of `known`.
    pub fn ship(&self, arrival: Time, known: Option<&Ship>, notation: &Notation) -> Result<Ship, String> {
        let number = |key| {
            self.optional(key, |text| {
                parse_alone(text).map(|it| notation.ticks(it)).map_err(|error| format!("is {error}"))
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

    fn read<T>(&self, key: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, String> {
        let text = self.required(key)?;
        parse(&text).map_err(|why| format!("`{key}` = {} {why}", quoted(&text)))
    }

    fn optional<T>(&self, key: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, String> {
        self.text(key)?.map(|_| self.read(key, parse)).transpose()
    }
}

fn short_text(key: &str, value: &Value) -> Result<String, String> {
    let text = Some(text_of(value)).filter(|_| value.is_string() || value.is_number());
    match text.ok_or_else(|| format!("`{key}` = {} must be text or a number", quoted(&value.to_string())))? {
        text if text.chars().count() > MAX_NAME => Err(format!(
            "`{key}` = {} is longer than the limit of {MAX_NAME} characters; shorten it",
            quoted(&text)
        )),
        text => Ok(text),
    }
}

/// Why the dispatcher refused the ship `key`, in the user's terms: live ships have no numbers.
pub(crate) fn refusal(error: &PlanError, key: &str, notation: &Notation) -> String {
    let message = match error {
        PlanError::Ship(ProblemError::QuickerThanTurnback { name, time, turnback, .. }) => format!(
            "ship {} would pass chamber {name} in {}, quicker than its `turnback` of {}; raise the ship's `work`, or lower `turnback`",
            quoted(key),
            notation.show_span(*time),
            notation.show_span(*turnback)
        ),
        PlanError::Ship(error) => error.to_string().replacen(
            &format!("ship {}", error.ship().map_or(0, |id| id + 1)),
            &format!("ship {}", quoted(key)),
            1,
        ),
        other => other.to_string(),
    };
    printable(&message).into_owned()
}

pub(crate) fn not_waiting(key: &str) -> String {
    format!("no waiting ship has the key {}; it may have started already", quoted(key))
}
