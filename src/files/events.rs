//! Live events: one JSON object each, as `dispatch` and the console take them.
//!
//! Each kind of event is a type. Its values stay as written until the kind of time is known.

use std::collections::BTreeMap;

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::error::InputError;
use super::members::{self, short_text};
use super::number::{parse_alone, whole};
use super::text::quoted;
use super::time::{DateOrder, Notation, WrittenTime};
use super::vocabulary;
use crate::model::{Direction, Field, FieldValue, Form, Lock, ProblemError, Ship, Size, Time, Work, places};
use crate::online::PlanError;

pub(crate) struct Event<Kind> {
    pub kind: Kind,
    id: Option<Value>,
    by: Option<Value>,
}

impl<Kind: DeserializeOwned> Event<Kind> {
    pub fn parse(bytes: &[u8]) -> Result<Self, InputError> {
        let json = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        let mut object: Map<String, Value> = serde_json::from_slice(json).map_err(|error| {
            InputError::new(
                format!("not a JSON object ({error})"),
                "send one like {\"event\": \"cancel\", \"key\": \"7\"}",
            )
        })?;
        let [id, by] = ["id", "by"].map(|key| object.shift_remove(key).filter(|it| !it.is_null()));
        Ok(Self { kind: members::read(&object)?, id, by })
    }

    /// What names the event, so that it counts once.
    pub fn id(&self) -> Result<Option<String>, InputError> {
        self.id.as_ref().map(|id| short_text("id", id)).transpose()
    }

    /// Who sent it.
    pub fn by(&self) -> Result<Option<String>, InputError> {
        let by = self.by.as_ref().map(|by| short_text("by", by)).transpose()?;
        Ok(by.filter(|name| !name.trim().is_empty()))
    }
}

/// A name, a key or another short value.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "text", extend("type" = ["string", "number"], "maxLength" = members::MAX_TEXT)))]
pub(crate) struct Text(pub String);

/// What an operator has to tell the others.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline, extend("maxLength" = members::MAX_NOTE)))]
pub(crate) struct NoteText(pub String);

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline, extend("type" = "boolean")))]
pub(crate) struct GivenFlag(String);

impl GivenFlag {
    pub fn read(&self, key: &str) -> Result<bool, InputError> {
        vocabulary::flag(&self.0).map_err(|error| error.with_key(key).with_value(&self.0))
    }
}

/// A plain number, or a clock time. The console also takes "now", "+20m", "-5m", "14:30", "tomorrow 06:00" and "10m later".
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "given_instant", extend("type" = ["string", "number"])))]
pub(crate) struct GivenInstant(pub String);

impl GivenInstant {
    /// Reads it by `parse`, and blames any error on `key`.
    pub fn read<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        parse(&self.0).map_err(|error| error.with_key(key).with_value(&self.0))
    }

    pub fn written(&self, key: &str, order: Option<DateOrder>) -> Result<WrittenTime, InputError> {
        self.read(key, |text| WrittenTime::parse(text, order))
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline, extend("enum" = ["up", "down"])))]
pub(crate) struct GivenDirection(String);

impl GivenDirection {
    pub fn read(&self, key: &str) -> Result<Direction, InputError> {
        direction(&self.0).map_err(|error| error.with_key(key).with_value(&self.0))
    }
}

fn direction(text: &str) -> Result<Direction, InputError> {
    vocabulary::direction(text)
        .ok_or_else(|| InputError::new("is not a direction", "write \"up\" or \"down\""))
}

/// The ship will not come.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline, extend("anyOf" = [{ "required": ["key"] }, { "required": ["name"] }])))]
#[serde(deny_unknown_fields)]
pub(crate) struct Cancel {
    key: Option<Text>,
    name: Option<Text>,
}

impl Cancel {
    pub fn key(&self) -> Result<&str, InputError> {
        key_of("cancel", self.key.as_ref().or(self.name.as_ref()).map(|text| text.0.as_str()))
    }
}

/// What tells a ship apart: its `key`, or else its `name`.
fn key_of<'a>(kind: &str, key: Option<&'a str>) -> Result<&'a str, InputError> {
    let missing = || InputError::new(format!("`{kind}` needs a `key` or a `name`"), "add one");
    key.filter(|key| !key.trim().is_empty()).ok_or_else(missing)
}

/// A key, and any of a ship's fields.
pub(crate) struct Announce {
    pub arrival: Option<GivenInstant>,
    others: BTreeMap<String, String>,
}

impl<'de> Deserialize<'de> for Announce {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const KEYS: [&str; Field::ALL.len() + 1] = {
            let (mut keys, mut at) = (["key"; Field::ALL.len() + 1], 0);
            while at < Field::ALL.len() {
                keys[at + 1] = Field::ALL[at].key();
                at += 1;
            }
            keys
        };
        let mut others = BTreeMap::<String, String>::deserialize(deserializer)?;
        // A misspelt `direction` or `size` must not pass as a ship without one.
        if let Some(unknown) = others.keys().find(|key| !KEYS.contains(&key.as_str())) {
            return Err(Error::unknown_field(unknown, &KEYS));
        }
        Ok(Self { arrival: others.remove(Field::Arrival.key()).map(GivenInstant), others })
    }
}

impl Announce {
    pub fn key(&self) -> Result<&str, InputError> {
        key_of("announce", self.others.get("key").or(self.others.get(Field::Name.key())).map(String::as_str))
    }

    /// The ship that it describes. It keeps whatever it leaves out of `known`.
    pub fn ship(
        &self,
        arrival: Option<Time>,
        known: Option<&Ship>,
        lock: &Lock,
        notation: &Notation,
    ) -> Result<Ship, InputError> {
        let missing =
            || InputError::new("`announce` needs `arrival` for a ship that is not waiting", "add it");
        let arrival = arrival.or(known.map(|it| it.arrival)).ok_or_else(missing)?;
        let mut ship =
            Ship { arrival, ..known.cloned().unwrap_or(Ship::new(arrival).with_name(self.key()?)) };
        for (field, text) in
            Field::ALL.into_iter().filter_map(|field| Some((field, self.others.get(field.key())?)))
        {
            let value = match field.form() {
                Form::Instant => notation.parse_time(text).map(FieldValue::Instant),
                Form::Text => Ok(FieldValue::Text(Some(text))),
                Form::Direction if text.is_empty() && known.is_some() => Ok(FieldValue::Direction(None)),
                Form::Direction => direction(text).map(|it| FieldValue::Direction(Some(it))),
                Form::Whole { .. } if text.is_empty() => Ok(FieldValue::Whole(None)),
                Form::Whole { .. } => whole(field, parse_alone(text)).map(|it| FieldValue::Whole(Some(it))),
                Form::Flag if text.is_empty() => Ok(FieldValue::Flag(None)),
                Form::Flag => vocabulary::flag(text).map(|it| FieldValue::Flag(Some(it))),
                Form::Distance if text.is_empty() => Ok(FieldValue::Distance(None)),
                Form::Distance => parse_alone(text)
                    .map(|it| FieldValue::Distance(Some(Size(notation.ticks(it)))))
                    .map_err(InputError::from),
                Form::Number { .. } => parse_alone(text)
                    .map(|it| FieldValue::Number(notation.ticks(it)))
                    .map_err(InputError::from),
            };
            field.set(&mut ship, value.map_err(|error| error.with_key(field.key()).with_value(text))?);
        }
        let mut ship = if self.has(Field::Class) { self.in_class(ship, known, lock) } else { ship };
        if let Some(class) = lock.class_of(&ship).filter(|_| places::has_places(lock)) {
            ship.set_length_and_beam(ship.length().or(class.length), ship.beam().or(class.beam));
        }
        Ok(ship)
    }

    pub fn has(&self, field: Field) -> bool {
        self.others.contains_key(field.key())
    }

    /// Its class fills in its measures, unless the ship has its own: from this event, or from before.
    fn in_class(&self, mut ship: Ship, known: Option<&Ship>, lock: &Lock) -> Ship {
        let usual = |ship: Option<&Ship>| {
            let class = ship.and_then(|ship| lock.class_of(ship));
            (
                class.and_then(|it| it.work).unwrap_or(Work::ONE),
                class.and_then(|it| it.size).unwrap_or(Size::ZERO),
            )
        };
        let (before, now) = (usual(known), usual(Some(&ship)));
        if !self.has(Field::Work) && ship.work == before.0 {
            ship.work = now.0;
        }
        if !self.has(Field::Size) && ship.size == before.1 {
            ship.size = now.1;
        }
        if let Some((old, new)) = known.and_then(|it| lock.class_of(it)).zip(lock.class_of(&ship)) {
            let follow = |field, own, old, new: Option<Size>| {
                if !self.has(field) && own == old { new.or(own) } else { own }
            };
            let length = follow(Field::Length, ship.length(), old.length, new.length);
            ship.set_length_and_beam(length, follow(Field::Beam, ship.beam(), old.beam, new.beam));
        }
        match lock.class_of(&ship) {
            Some(class) => ship.with_class(&class.name),
            None => ship,
        }
    }
}

/// Why the dispatcher refused the ship of this `name`, with a remedy that needs no change of the lock file.
pub(crate) fn refusal(error: &PlanError, name: &str, notation: &Notation) -> InputError {
    let PlanError::Ship(error) = error else { return InputError::new(error.to_string(), "") };
    let (fault, usual) = error.words(&format!("ship {}", quoted(name)), &|span| notation.show_span(span));
    let remedy = match error {
        ProblemError::FitsNowhere { .. } => "check its size",
        ProblemError::QuickerThanTurnback { .. } => "check its work",
        ProblemError::NoChamber { .. } if usual.contains('`') => "check its class, its measures and its pin",
        _ => usual,
    };
    InputError::new(fault, remedy.to_owned())
}

pub(crate) fn not_waiting(key: &str) -> InputError {
    InputError::new(format!("no waiting ship has the key {}", quoted(key)), "it may have started already")
}

/// The index of the chamber that an event names.
pub(crate) fn chamber_in(lock: &Lock, Text(name): &Text) -> Result<usize, InputError> {
    let names: Vec<&str> = lock.chambers().iter().map(|chamber| chamber.name.as_str()).collect();
    names.iter().position(|it| it == name).ok_or_else(|| {
        InputError::new(
            format!("the lock has no chamber {}", quoted(name)),
            format!("use one of {}", names.join(", ")),
        )
    })
}
