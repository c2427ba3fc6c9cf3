//! JSON documents whose long lists are written as they are made, one item a line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

pub(crate) enum Json<'a> {
    /// Written already.
    Value(Vec<u8>),
    List(Box<dyn Iterator<Item = Json<'a>> + 'a>),
    Object(Vec<(String, Json<'a>)>),
}

/// Those of a list have no keys.
type Members<'a> = Box<dyn Iterator<Item = (Option<String>, Json<'a>)> + 'a>;

impl<T: Into<Value>> From<T> for Json<'_> {
    fn from(value: T) -> Self {
        Self::of(&value.into())
    }
}

impl<'a> Json<'a> {
    /// On one line.
    pub fn of(value: &impl Serialize) -> Self {
        Self::Value(serde_json::to_vec(value).expect("results have only text for keys"))
    }

    pub fn object(members: Vec<(&str, Self)>) -> Self {
        Self::after(&(), members)
    }

    /// An object with the members of `head`, and then `members`.
    pub fn after(head: &impl Serialize, members: Vec<(&str, Self)>) -> Self {
        let head =
            if let Ok(Value::Object(head)) = serde_json::to_value(head) { head } else { Default::default() };
        let head = head.into_iter().map(|(key, value)| (key, value.into()));
        Self::Object(head.chain(members.into_iter().map(|(key, value)| (key.to_owned(), value))).collect())
    }

    pub fn list<T: Into<Json<'a>> + 'a>(items: impl Iterator<Item = T> + 'a) -> Self {
        Self::List(Box::new(items.map(T::into)))
    }

    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        self.write_at(out, 0)?;
        writeln!(out)
    }

    fn write_at(self, out: &mut dyn Write, depth: usize) -> io::Result<()> {
        let (brackets, members): (_, Members) = match self {
            Self::Value(value) => return out.write_all(&value),
            Self::List(items) => (["[", "]"], Box::new(items.map(|item| (None, item)))),
            Self::Object(members) => {
                (["{", "}"], Box::new(members.into_iter().map(|(key, value)| (Some(key), value))))
            }
        };
        let indent = "  ".repeat(depth);
        let mut separator = "";
        write!(out, "{}", brackets[0])?;
        for (key, value) in members {
            write!(out, "{}\n{indent}  ", std::mem::replace(&mut separator, ","))?;
            key.map_or(Ok(()), |key| write!(out, "\"{key}\": "))?;
            value.write_at(out, depth + 1)?;
        }
        if separator.is_empty() {
            write!(out, "{}", brackets[1])
        } else {
            write!(out, "\n{indent}{}", brackets[1])
        }
    }
}

/// Ships' numbers, from their indices.
pub(crate) fn numbers(ships: &[usize]) -> Vec<usize> {
    ships.iter().map(|ship| ship.wrapping_add(1)).collect()
}
