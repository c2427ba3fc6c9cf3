//! JSON or JSON Lines, as a series of steps. Lists are walked item by item, and numbers stay as written.

use std::borrow::Cow;

use serde::de::{Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::survey::{Focus, Step, Visit};
use crate::files::error::{InputError, Location};
use crate::files::limits::{MAX_NESTING, too_deep};
use crate::files::memory;
use crate::files::text::Lines;

/// So many items show what a list is made of.
const SAMPLE: usize = 1_000;

enum Form<'a> {
    List,
    /// With its members, which are found once for all walks.
    Object(Vec<(String, &'a str)>),
    /// Values one after another, over any number of lines each.
    Series,
    /// JSON Lines, of which one that is broken spoils no other.
    Lines,
}

pub(super) struct Document<'a> {
    /// The whole file, for its line numbers.
    text: &'a str,
    json: &'a str,
    form: Form<'a>,
    place: &'a Location,
}

#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Document<'a> {
    /// The JSON begins at `start`.
    pub fn parse(text: &'a str, start: usize, place: &'a Location) -> Result<Self, InputError> {
        let json = &text[start..];
        let document = |form| Self { text, json, form, place };
        if json.trim_start().starts_with('[') {
            return Ok(document(Form::List));
        }
        let mut members = Vec::new();
        let keep = |key: &str, value| {
            memory::reserve(&mut members, 1).map(|()| members.push((key.to_owned(), value))).is_ok()
        };
        if parts_of(json, keep).is_ok() {
            return Ok(document(Form::Object(members)));
        }
        let is_object =
            |line: &str| line.starts_with('{') && serde_json::from_str::<IgnoredAny>(line).is_ok();
        match serde_json::Deserializer::from_str(json).into_iter::<IgnoredAny>().find_map(Result::err) {
            None => Ok(document(Form::Series)),
            Some(_) if lines_of(json).take(2).any(is_object) => Ok(document(Form::Lines)),
            Some(error) => Err(document(Form::Series).malformed(&error)),
        }
    }

    fn malformed(&self, error: &serde_json::Error) -> InputError {
        if let Some(at) = nests_too_deep(self.json) {
            return too_deep()
                .at(self.place.at_line(Lines::new(self.text).at(self.text.len() - self.json.len() + at)));
        }
        let remedy =
            if error.is_eof() { "it is cut off, so fetch or export it again" } else { "mend it there" };
        InputError::new(format!("is not valid JSON: {error}"), remedy).at(self.place.clone())
    }

    pub fn walk(&self, focus: Focus, visit: Visit) -> Result<(), InputError> {
        let mut walker = Walker {
            document: self,
            lines: Lines::new(self.text),
            line: 1,
            depth: 0,
            focus,
            items: 0,
            visit,
        };
        walker.step(Step::Open { name: "", listed: false })?;
        match &self.form {
            Form::Object(members) => members.iter().try_for_each(|(key, value)| walker.member(key, value))?,
            Form::List => walker.list("", self.json)?,
            Form::Series => {
                let values = serde_json::Deserializer::from_str(self.json).into_iter::<&RawValue>();
                values.flatten().try_for_each(|value| walker.item("", value.get()))?;
            }
            Form::Lines => {
                lines_of(self.json).try_for_each(|line| match serde_json::from_str::<IgnoredAny>(line) {
                    Ok(_) => walker.item("", line),
                    Err(_) => walker.broken(line),
                })?
            }
        }
        walker.step(Step::Close)
    }
}

fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

struct Walker<'a, 'v> {
    document: &'a Document<'a>,
    lines: Lines<'a>,
    line: usize,
    depth: usize,
    focus: Focus<'a>,
    /// How many items of the list in hand it has met.
    items: usize,
    visit: Visit<'v>,
}

impl Walker<'_, '_> {
    fn step(&mut self, step: Step) -> Result<(), InputError> {
        (self.visit)(self.line, step)
    }

    fn move_to(&mut self, part: &str) {
        self.line = self.lines.at(part.as_ptr().addr() - self.document.text.as_ptr().addr());
    }

    fn member(&mut self, key: &str, value: &str) -> Result<(), InputError> {
        match value.as_bytes() {
            [b'{', ..] => self.object(key, false, value),
            [b'[', ..] if is_for_ships(key) || value[1..].trim_start().starts_with('{') => {
                self.list(key, value)
            }
            _ => self.value(key, value),
        }
    }

    fn object(&mut self, name: &str, listed: bool, object: &str) -> Result<(), InputError> {
        self.move_to(object);
        if self.depth == MAX_NESTING {
            return Err(too_deep().at(self.document.place.at_line(self.line)));
        }
        self.step(Step::Open { name, listed })?;
        self.depth += 1;
        self.each(object, Self::member)?;
        self.depth -= 1;
        self.step(Step::Close)
    }

    fn list(&mut self, name: &str, list: &str) -> Result<(), InputError> {
        if list.trim()[1..].trim_start() == "]" {
            return self.step(Step::EmptyList);
        }
        if matches!(self.focus, Focus::Lists(wanted) if !name.is_empty() && !wanted.contains(&name)) {
            return Ok(());
        }
        self.items = 0;
        self.each(list, |walker, _, item| walker.item(name, item))
    }

    fn item(&mut self, name: &str, item: &str) -> Result<(), InputError> {
        self.items += 1;
        let is_like_the_first = matches!(self.focus, Focus::Structure) && self.items > SAMPLE;
        match item.as_bytes() {
            [b'{', rest @ ..] if is_like_the_first && !rest.contains(&b'{') => {
                self.step(Step::Open { name, listed: true }).and_then(|()| self.step(Step::Close))
            }
            [b'{', ..] => self.object(name, true, item),
            [b'[', ..] => self.broken(item),
            _ => {
                self.move_to(item);
                self.step(Step::Open { name, listed: true })?;
                self.value(if is_for_ships(name) { "arrival" } else { "value" }, item)?;
                self.step(Step::Close)
            }
        }
    }

    fn value(&mut self, key: &str, value: &str) -> Result<(), InputError> {
        let text = match value {
            "null" => "".into(),
            // Half of a surrogate pair is valid JSON, but no text. It stays as it is written.
            _ if value.starts_with('"') => {
                serde_json::from_str(value).map_or(value.into(), |Text(text)| text)
            }
            _ => value.into(),
        };
        let number = value.starts_with(|first: char| first == '-' || first.is_ascii_digit());
        self.step(Step::Value { key, text: &text, number })
    }

    fn broken(&mut self, item: &str) -> Result<(), InputError> {
        self.move_to(item);
        let error =
            InputError::new("is not a JSON object", "write one like {\"arrival\": 12}").with_value(item);
        self.step(Step::Broken(error.at(self.document.place.at_line(self.line))))
    }

    /// Calls `job` with each member of an object, or with no key and each item of a list.
    fn each(
        &mut self,
        json: &str,
        mut job: impl FnMut(&mut Self, &str, &str) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        let mut refusal = None;
        let walked =
            parts_of(json, |key, value| job(self, key, value).map_err(|it| refusal = Some(it)).is_ok());
        walked.map_err(|error| refusal.unwrap_or_else(|| self.document.malformed(&error)))
    }
}

fn parts_of<'a>(json: &'a str, take: impl FnMut(&str, &'a str) -> bool) -> serde_json::Result<()> {
    let mut reader = serde_json::Deserializer::from_str(json);
    reader.deserialize_any(Parts(take)).and_then(|()| reader.end())
}

/// Whether a list of this name may be one of bare times, or empty.
fn is_for_ships(name: &str) -> bool {
    matches!(name, "" | "ships" | "arrivals")
}

/// Hands on the parts of an object or a list for as long as they are taken.
struct Parts<F>(F);

impl<'de, F: FnMut(&str, &'de str) -> bool> Visitor<'de> for Parts<F> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object or a list")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some((Text(key), value)) = map.next_entry::<_, &RawValue>()? {
            self.0(&key, value.get()).then_some(()).ok_or_else(|| A::Error::custom("refused"))?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<(), A::Error> {
        while let Some(item) = list.next_element::<&RawValue>()? {
            self.0("", item.get()).then_some(()).ok_or_else(|| A::Error::custom("refused"))?;
        }
        Ok(())
    }
}

/// The offset at which brackets nest past the limit.
fn nests_too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
    text.bytes().position(|byte| {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_string,
            b'"' => in_string = !in_string,
            b'\n' => in_string = false,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_NESTING
    })
}
