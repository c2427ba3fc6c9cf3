//! A lock file's TOML, with its keys checked and each value kept as written.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::keys::{CHAMBER, CLASS, Key, KeyForm, LOCK};
use crate::files::error::{InputError, Location};
use crate::files::number::{parse_alone, whole};
use crate::files::text::{Lines, quoted, suggest};
use crate::files::time::Notation;
use crate::files::vocabulary;
use crate::model::{Field, Size, Span};

/// A value as written, and where. It gets its meaning once the kind of time is known.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub key: String,
    pub text: String,
    /// Of a list of texts.
    pub items: Vec<String>,
    pub place: Location,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Section {
    pub place: Location,
    pub entries: Vec<Entry>,
    pub lists: Vec<(String, Vec<Section>)>,
}

impl Entry {
    pub fn refuse(&self, why: impl Into<InputError>) -> InputError {
        why.into().with_key(&self.key).with_value(&self.text).at(self.place.clone())
    }

    pub fn span(&self, notation: &Notation) -> Result<Span, InputError> {
        notation.parse_span(&self.text).map_err(|why| self.refuse(why))
    }

    pub fn count(&self) -> Result<usize, InputError> {
        let digits = self.text.trim().trim_end_matches(".0");
        digits.parse().map_err(|_| {
            self.refuse(InputError::new("is not a whole number of 0 or more", "write one like 2"))
        })
    }

    /// A whole number in the range of `field`.
    pub fn whole(&self, field: Field) -> Result<i64, InputError> {
        whole(field, parse_alone(self.text.trim())).map_err(|why| self.refuse(why))
    }

    pub fn flag(&self) -> Result<bool, InputError> {
        vocabulary::flag(&self.text).map_err(|why| self.refuse(why))
    }

    /// `words` are a fault and its remedy, as the model gives them.
    pub fn refuse_with(&self, words: &str) -> InputError {
        let (fault, remedy) = words.rsplit_once("; ").unwrap_or((words, ""));
        self.refuse(InputError::new(fault.to_owned(), remedy.to_owned()))
    }

    pub fn size(&self, notation: &Notation) -> Result<Size, InputError> {
        parse_alone(self.text.trim())
            .map(|number| Size(notation.ticks(number)))
            .map_err(|error| self.refuse(error))
    }
}

impl Section {
    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    pub fn require(&self, key: &str, example: &str) -> Result<&Entry, InputError> {
        self.get(key).ok_or_else(|| {
            InputError::new("is missing", format!("add it, like `{key} = {example}`"))
                .with_key(key)
                .at(self.place.clone())
        })
    }

    pub fn list(&self, key: &str) -> &[Section] {
        self.lists.iter().find(|(name, _)| name == key).map_or(&[], |(_, sections)| sections)
    }

    fn read(
        table: &DeTable,
        place: Location,
        keys: &[Key],
        locate: &dyn Fn(usize) -> Location,
    ) -> Result<Self, InputError> {
        let mut section = Self { place, ..Self::default() };
        for (key, value) in table {
            let (place, key) = (locate(key.span().start), key.get_ref().to_string());
            let refuse =
                |fault, remedy: String| InputError::new(fault, remedy).with_key(&key).at(place.clone());
            let Some(known) = keys.iter().find(|known| known.name == key) else {
                return Err(unknown_key(&key, keys).at(place));
            };
            let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |items| items);
            if let KeyForm::List(inner, example) | KeyForm::Table(inner, example) = known.form {
                if matches!(known.form, KeyForm::Table(..)) && items.len() != 1 {
                    return Err(refuse("has the wrong form", format!("write {example}")));
                }
                let each = |item: &Spanned<DeValue>| match item.get_ref() {
                    DeValue::Table(table) => Self::read(table, locate(item.span().start), inner, locate),
                    _ => Err(refuse("has the wrong form", format!("write {example}"))),
                };
                let sections = items.iter().map(each).collect::<Result<_, _>>()?;
                section.lists.push((key, sections));
            } else if matches!(known.form, KeyForm::Texts) {
                let items: Option<Vec<String>> = items.iter().map(|item| scalar(item.get_ref())).collect();
                let items = items.ok_or_else(|| {
                    refuse("takes a list of names", format!("write `{key} = [\"one\", \"other\"]`"))
                })?;
                section.entries.push(Entry { key, text: items.join(", "), items, place });
            } else {
                let text = scalar(value.get_ref())
                    .ok_or_else(|| refuse("takes one number or text", "remove the brackets".into()))?;
                section.entries.push(Entry { key, text, items: Vec::new(), place });
            }
        }
        Ok(section)
    }

    /// The whole of a lock file, once it is [`tidied`].
    pub fn parse(text: &str, file: &Location) -> Result<Self, InputError> {
        let line_starts: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let locate = |offset: usize| file.at_line(line_starts.partition_point(|&at| at < offset) + 1);
        let table = DeTable::parse(text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = text.lines().nth(Lines::new(text).at(offset) - 1).unwrap_or("");
            let remedy =
                "write `key = value`, with text and durations in straight quotes, like `lockage = \"20m\"`";
            InputError::new(format!("is not valid TOML ({})", error.message()), remedy)
                .with_value(line.trim())
                .at(locate(offset))
        })?;
        Self::read(table.get_ref(), file.clone(), LOCK, &locate)
    }
}

/// With plain line ends. Text copied from a web page also has no-break spaces, which TOML allows only in strings.
pub(super) fn tidied(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.contains('\u{a0}') && DeTable::parse(&text).is_err() { text.replace('\u{a0}', " ") } else { text }
}

fn unknown_key(key: &str, known: &[Key]) -> InputError {
    let names = |keys: &[Key]| keys.iter().map(|key| key.name).collect::<Vec<_>>();
    let remedy = match names(known) {
        here if here == names(LOCK) && names(CHAMBER).contains(&key) => {
            "put it below a line `[[chamber]]`".into()
        }
        here if here == names(CHAMBER) && names(LOCK).contains(&key) => {
            "put it above the first `[[chamber]]`".into()
        }
        here if here == names(CLASS) && names(LOCK).contains(&key) => {
            "put it above the first `[[class]]` or `[[chamber]]`".into()
        }
        here if here == names(CLASS) && names(CHAMBER).contains(&key) => {
            "put it below a line `[[chamber]]`".into()
        }
        here if [names(LOCK), names(CHAMBER)].contains(&here)
            && names(CLASS).contains(&key)
            && !["chambers", "size"].contains(&key) =>
        {
            "put it below a line `[[class]]`".into()
        }
        here => suggest(key, &here),
    };
    InputError::new(format!("the key {} is unknown here", quoted(key)), remedy)
}

/// Numbers stay as written, so that no decimal passes through a float.
fn scalar(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(integer) => Some(
            i128::from_str_radix(integer.as_str(), integer.radix())
                .map_or_else(|_| integer.to_string(), |it| it.to_string()),
        ),
        DeValue::Float(float) => Some(float.as_str().to_owned()),
        DeValue::Boolean(boolean) => Some(boolean.to_string()),
        DeValue::Datetime(datetime) => Some(datetime.to_string()),
        DeValue::Array(_) | DeValue::Table(_) => None,
    }
}
