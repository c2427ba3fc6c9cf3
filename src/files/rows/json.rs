//! A JSON array of objects, JSON Lines, or an object that holds such an array.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::table::{Layout, Table};
use crate::files::error::{InputError, Lines, quoted};
use crate::files::limits::MAX_NESTING;

/// An object's members in order, repeated keys included. Numbers stay as written.
struct Members<'a>(Vec<(Cow<'a, str>, &'a RawValue)>);

#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Object;
        impl<'de> Visitor<'de> for Object {
            type Value = Members<'de>;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let members = std::iter::from_fn(|| map.next_entry().transpose());
                members
                    .map(|member| member.map(|(Text(key), value)| (key, value)))
                    .collect::<Result<_, _>>()
                    .map(Members)
            }
        }
        deserializer.deserialize_map(Object)
    }
}

pub(super) fn read(name: String, text: &str) -> Result<Table, InputError> {
    let mut table = Table::new(name, Layout::Keyed);
    let mut lines = Lines::new(text);
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    if let Some(at) = too_deep(text) {
        return Err(table.error(
            lines.at(at),
            format!("nested deeper than the limit of {MAX_NESTING}; give a flat list of ships"),
        ));
    }
    let malformed = |table: &Table, error: serde_json::Error| {
        InputError::at(&table.name, format!("is not valid JSON: {error}; mend it there"))
    };

    let values: Result<Vec<&RawValue>, _> = serde_json::Deserializer::from_str(text).into_iter().collect();
    let records: Vec<&str> = match values.as_deref() {
        Ok([whole]) => list_in(whole)
            .map_err(|error| malformed(&table, error))?
            .map_err(|message| InputError::at(&table.name, message))?,
        Ok(values) => values.iter().map(|value| value.get()).collect(),
        // In JSON Lines, one broken line spoils no other.
        Err(_)
            if text.lines().filter(|line| !line.trim().is_empty()).take(2).any(is_whole_object)
                && !text.trim_start().starts_with('[') =>
        {
            text.lines().map(str::trim).filter(|line| !line.is_empty()).collect()
        }
        Err(_) => return Err(malformed(&table, values.expect_err("matched as an error"))),
    };

    for record in records {
        let line = lines.at(offset(record));
        let members = match record.as_bytes() {
            [b'{' | b'[', ..] => serde_json::from_str(record).map(|Members(members)| members),
            _ => serde_json::from_str(record).map(|value| vec![("arrival".into(), value)]),
        };
        let fields: Result<Vec<_>, _> =
            members.and_then(|it| it.into_iter().map(|(key, value)| Ok((key, cell(value)?))).collect());
        match fields {
            Ok(fields) => table.push_record(line, &fields)?,
            Err(_) => table.broken.push((
                line,
                format!("{} is not a JSON object; write one like {{\"arrival\": 12}}", quoted(record)),
            )),
        }
    }
    Ok(table)
}

fn is_whole_object(line: &str) -> bool {
    serde_json::from_str::<Members>(line).is_ok()
}

/// The records of a file that is one value.
fn list_in(whole: &RawValue) -> serde_json::Result<Result<Vec<&str>, &'static str>> {
    if whole.get().starts_with('[') {
        return serde_json::from_str::<Vec<&RawValue>>(whole.get())
            .map(|list| Ok(list.into_iter().map(RawValue::get).collect()));
    }
    let Members(members) = serde_json::from_str(whole.get())?;
    let named = |name| members.iter().find(|(key, value)| key == name && value.get().starts_with('['));
    let is_list = |value: &RawValue| {
        value.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    let mut lists = members.iter().filter(|(_, value)| is_list(value));
    match (named("ships").or(named("arrivals")), lists.next(), lists.next()) {
        (Some((_, list)), ..) | (None, Some((_, list)), None) => list_in(list),
        (None, None, _) => Ok(Ok(vec![whole.get()])),
        _ => Ok(Err("holds several lists; keep only that of the ships, or call it \"ships\"")),
    }
}

fn cell(value: &RawValue) -> serde_json::Result<Cow<'_, str>> {
    match value.get() {
        "null" => Ok("".into()),
        text if text.starts_with('"') => serde_json::from_str(text).map(|Text(text)| text),
        text => Ok(text.into()),
    }
}

/// The offset at which brackets nest past the limit.
fn too_deep(text: &str) -> Option<usize> {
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
