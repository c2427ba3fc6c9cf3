//! From the members of an event to its type, with serde's complaints in our own words.

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, IntoDeserializer, Visitor};
use serde_json::{Map, Value};

use super::error::InputError;
use super::text::{quoted, suggest};

/// The longest name, key or id, in characters.
pub(super) const MAX_TEXT: usize = 200;
const TAG: &str = "event";
/// The one member that is a list.
const LIST: &str = "keys";
/// Those that are true or false.
const FLAGS: [&str; 2] = ["alone", "force"];
/// The one that may be longer, and its limit.
const NOTE: &str = "text";
pub(crate) const MAX_NOTE: usize = 2_000;

/// Numbers become text, so that none passes through a float. Null counts as missing.
pub(super) fn read<Kind: DeserializeOwned>(object: &Map<String, Value>) -> Result<Kind, InputError> {
    let kind = object.get(TAG).map(text_of);
    let given = || object.iter().filter(|(key, value)| *key != TAG && !value.is_null());
    // A value of the wrong form is blamed only once its key has proved right.
    let members = given().map(|(key, value)| match value {
        _ if key != LIST => (key.as_str(), Member::One(text_of(value))),
        _ => (LIST, Member::Many(value.as_array().into_iter().flatten().map(text_of).collect())),
    });
    let tag = (TAG, Member::One(kind.clone().unwrap_or_default()));
    let event = Kind::deserialize(MapDeserializer::new([tag].into_iter().chain(members)));
    let event = event.map_err(|complaint| complaint.about(kind.as_deref()))?;
    for (key, value) in given() {
        match value {
            Value::Array(items) if key == LIST => {
                items.iter().try_for_each(|item| short_text(key, item).map(drop))?
            }
            _ if key == LIST => return Err(Complaint::Missing(LIST).about(kind.as_deref())),
            Value::Bool(_) if FLAGS.contains(&key.as_str()) => {}
            _ => drop(short_text(key, value)?),
        }
    }
    Ok(event)
}

/// A string's content, or any other value as JSON writes it.
fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

pub(super) fn short_text(key: &str, value: &Value) -> Result<String, InputError> {
    let (text, most) = (text_of(value), if key == NOTE { MAX_NOTE } else { MAX_TEXT });
    let error = match value {
        Value::String(_) | Value::Number(_) if text.chars().count() <= most => return Ok(text),
        Value::String(_) | Value::Number(_) => {
            InputError::new(format!("is longer than the limit of {most} characters"), "shorten it")
        }
        _ => InputError::new("must be text or a number", ""),
    };
    Err(error.with_key(key).with_value(&text))
}

#[derive(Debug, thiserror::Error)]
#[error("{self:?}")]
enum Complaint {
    UnknownKind(&'static [&'static str]),
    UnknownKey(String, &'static [&'static str]),
    Missing(&'static str),
    Other(String),
}

impl Complaint {
    fn about(self, kind: Option<&str>) -> InputError {
        let Some(kind) = kind else {
            let known = if let Self::UnknownKind(known) = self { known } else { &[] };
            return InputError::new("is missing", suggest("", known)).with_key(TAG);
        };
        match self {
            Self::UnknownKind(known) => {
                InputError::new(format!("the event {} is unknown", quoted(kind)), suggest(kind, known))
            }
            Self::UnknownKey(key, known) => InputError::new(
                format!("`{kind}` has no key {}", quoted(&key)),
                suggest(&key, &[&[TAG, "id", "by"], known].concat()),
            ),
            Self::Missing(LIST) => InputError::new(
                format!("`{kind}` needs `{LIST}` as a list"),
                "write it like [\"7\", \"8\"], or [] for none",
            ),
            Self::Missing(key) => InputError::new(format!("`{kind}` needs `{key}`"), "add it"),
            Self::Other(fault) => {
                InputError::new(format!("`{kind}` cannot be read: {fault}"), "check its keys")
            }
        }
    }
}

impl serde::de::Error for Complaint {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Self::Other(message.to_string())
    }

    fn unknown_variant(_: &str, known: &'static [&'static str]) -> Self {
        Self::UnknownKind(known)
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self::UnknownKey(key.to_owned(), known)
    }

    fn missing_field(key: &'static str) -> Self {
        Self::Missing(key)
    }
}

enum Member {
    One(String),
    Many(Vec<String>),
}

impl<'de> serde::Deserializer<'de> for Member {
    type Error = Complaint;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Complaint> {
        match self {
            Self::One(text) => visitor.visit_string(text),
            Self::Many(texts) => visitor.visit_seq(SeqDeserializer::new(texts.into_iter())),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_, Complaint> for Member {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
