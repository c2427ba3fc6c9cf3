//! The TOML lock file, and `--chambers`.

use std::path::Path;

use jiff::tz::TimeZone;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::error::{InputError, Lines, printable, quoted, suggest};
use super::number::parse_alone;
use super::source::Source;
use super::time::{Notation, TimeOptions, WrittenSpan, WrittenTime, parse_zone};
use crate::model::{Chamber, Closure, Decimal, Lock, ProblemError, Size, Span};

const LOCK_KEYS: [&str; 4] = ["name", "overtakes", "time_zone", "chamber"];
const CHAMBER_KEYS: [&str; 8] =
    ["name", "lockage", "turnback", "max_ships", "extra_per_ship", "max_size", "from_size", "closed"];

/// A value as written, and where. It gets its meaning once the kind of time is known.
#[derive(Clone, Debug)]
struct Entry {
    key: String,
    text: String,
    place: String,
}

#[derive(Clone, Debug, Default)]
struct Section {
    place: String,
    entries: Vec<Entry>,
    lists: Vec<(String, Vec<Section>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct LockFile {
    /// The lock's name, or else its file's, or its list of chambers.
    pub label: String,
    pub zone: Option<TimeZone>,
    top: Section,
}

impl Entry {
    fn refuse(&self, why: impl std::fmt::Display) -> InputError {
        InputError::at(&self.place, format!("`{}` = {} {why}", self.key, quoted(&self.text)))
    }

    fn span(&self, notation: &Notation) -> Result<Span, InputError> {
        self.text.parse().and_then(|written| notation.span(written)).map_err(|why| self.refuse(why))
    }

    fn count(&self) -> Result<usize, InputError> {
        let digits = self.text.trim().trim_end_matches(".0");
        digits.parse().map_err(|_| self.refuse("is not a whole number of 0 or more; write one like 2"))
    }

    fn size(&self, notation: &Notation) -> Result<Size, InputError> {
        parse_alone(self.text.trim())
            .map(|number| Size(notation.ticks(number)))
            .map_err(|error| self.refuse(format!("is {error}")))
    }
}

impl Section {
    fn get(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    fn require(&self, key: &str, example: &str) -> Result<&Entry, InputError> {
        self.get(key).ok_or_else(|| {
            InputError::at(&self.place, format!("`{key}` is missing; add it, like `{key} = {example}`"))
        })
    }

    fn list(&self, key: &str) -> &[Section] {
        self.lists.iter().find(|(name, _)| name == key).map_or(&[], |(_, sections)| sections)
    }

    fn read(
        table: &DeTable,
        place: String,
        keys: &[&str],
        locate: &dyn Fn(usize) -> String,
    ) -> Result<Self, InputError> {
        let mut section = Self { place, ..Self::default() };
        for (key, value) in table {
            let (place, key) = (locate(key.span().start), key.get_ref().to_string());
            if !keys.contains(&key.as_str()) {
                let remedy = match key.as_str() {
                    key if keys == LOCK_KEYS && CHAMBER_KEYS.contains(&key) => {
                        "put it below a line `[[chamber]]`".to_owned()
                    }
                    key if keys == CHAMBER_KEYS && LOCK_KEYS.contains(&key) => {
                        "put it above the first `[[chamber]]`".to_owned()
                    }
                    key => suggest(key, keys),
                };
                return Err(InputError::at(
                    place,
                    format!("the key {} is unknown here; {remedy}", quoted(&key)),
                ));
            }
            let (inner, example): (&[&str], _) = match key.as_str() {
                "chamber" => (&CHAMBER_KEYS, "a line `[[chamber]]` above each chamber's keys"),
                "from_size" => (&["size", "lockage"], "`from_size = [{ size = 7, lockage = \"2h\" }]`"),
                "closed" => (
                    &["from", "until"],
                    "`closed = [{ from = \"2026-09-10 08:00\", until = \"2026-09-10 16:00\" }]`",
                ),
                _ => {
                    let text = scalar(value.get_ref()).ok_or_else(|| {
                        InputError::at(
                            &place,
                            format!("`{key}` takes one number or text; remove the brackets"),
                        )
                    })?;
                    section.entries.push(Entry { key, text, place });
                    continue;
                }
            };
            let each = |item: &Spanned<DeValue>| match item.get_ref() {
                DeValue::Table(table) => Self::read(table, locate(item.span().start), inner, locate),
                _ => Err(InputError::at(&place, format!("`{key}` has the wrong form; write {example}"))),
            };
            let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |items| items);
            let sections = items.iter().map(each).collect::<Result<_, _>>()?;
            section.lists.push((key, sections));
        }
        Ok(section)
    }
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

impl LockFile {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::from_source(Source::read_small(path)?)
    }

    pub(super) fn from_source(source: Source) -> Result<Self, InputError> {
        let (name, text) = source.into_text()?;
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        // Text copied from a web page has no-break spaces, which TOML allows only in strings.
        let text = if text.contains('\u{a0}') && DeTable::parse(&text).is_err() {
            text.replace('\u{a0}', " ")
        } else {
            text
        };
        let line_starts: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let locate =
            |offset: usize| format!("{name}, line {}", line_starts.partition_point(|&at| at < offset) + 1);
        let table = DeTable::parse(&text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = text.lines().nth(Lines::new(&text).at(offset) - 1).unwrap_or("");
            let remedy =
                "write `key = value`, with text and durations in straight quotes, like `lockage = \"20m\"`";
            InputError::at(
                locate(offset),
                format!(
                    "{} is not valid TOML ({}); {remedy}",
                    quoted(line.trim()),
                    printable(error.message())
                ),
            )
        })?;
        let top = Section::read(table.get_ref(), name.clone(), &LOCK_KEYS, &locate)?;
        if top.list("chamber").is_empty() {
            return Err(InputError::at(
                name,
                "has no chamber; add a line `[[chamber]]`, and `lockage = \"20m\"` below it",
            ));
        }
        let zone = top
            .get("time_zone")
            .map(|entry| parse_zone(&entry.text).map_err(|why| entry.refuse(why)))
            .transpose()?;
        Ok(Self { label: top.get("name").map_or(name, |entry| entry.text.clone()), zone, top })
    }

    /// From a list of lockage times like `20m,45m`.
    pub fn of_chambers(list: &str) -> Self {
        let place = || "--chambers".to_owned();
        let chamber = |text: &str| {
            let entries = vec![Entry { key: "lockage".into(), text: text.trim().into(), place: place() }];
            Section { place: place(), entries, lists: Vec::new() }
        };
        let chambers = list.split(if list.contains(';') { ';' } else { ',' }).map(chamber).collect();
        Self {
            label: list.into(),
            zone: None,
            top: Section { place: place(), entries: Vec::new(), lists: vec![("chamber".into(), chambers)] },
        }
    }

    pub fn has_size_rules(&self) -> bool {
        self.top
            .list("chamber")
            .iter()
            .any(|it| it.get("max_size").is_some() || !it.list("from_size").is_empty())
    }

    pub fn has_closures(&self) -> bool {
        self.top.list("chamber").iter().any(|it| !it.list("closed").is_empty())
    }

    /// The kind of time that the lock suggests, for when no arrival shows one.
    pub fn notation(&self, options: &TimeOptions) -> Notation {
        let chambers = self.top.list("chamber");
        let closure = chambers
            .iter()
            .flat_map(|it| it.list("closed"))
            .find_map(|it| WrittenTime::parse(&it.get("from")?.text, options.date_order).ok());
        let has_unit = |it: &Section| {
            it.get("lockage").and_then(|entry| entry.text.parse().ok()).is_some_and(WrittenSpan::has_unit)
        };
        let zero = Decimal { millionths: 0, rounded: false };
        let by_unit =
            if chambers.iter().any(has_unit) { WrittenTime::EPOCH } else { WrittenTime::Plain(zero) };
        Notation::of(closure.unwrap_or(by_unit), options)
    }

    /// Where a chamber's key stands, or else the chamber.
    pub(super) fn place_of(&self, chamber: usize, key: &str) -> &str {
        let section = &self.top.list("chamber")[chamber];
        section
            .get(key)
            .map(|entry| &entry.place)
            .or(section.list(key).first().map(|it| &it.place))
            .unwrap_or(&section.place)
    }

    pub fn lock(&self, notation: &Notation) -> Result<Lock, InputError> {
        let sections = self.top.list("chamber");
        let chambers: Vec<Chamber> =
            sections.iter().map(|section| chamber(section, notation)).collect::<Result<_, _>>()?;
        let lock = Lock::new(chambers).map_err(|error| match &error {
            &ProblemError::Chamber { chamber, key, remedy, .. } => {
                let whole = || InputError::at(self.place_of(chamber, key), printable(&error.to_string()));
                sections[chamber].get(key).map_or_else(whole, |entry| entry.refuse(remedy))
            }
            _ => InputError::at(&self.top.place, error),
        })?;
        let lock = lock.with_overtakes(self.top.get("overtakes").map_or(Ok(0), Entry::count)?);
        Ok(match self.top.get("name") {
            Some(name) => lock.with_name(&name.text),
            None => lock,
        })
    }
}

fn chamber(section: &Section, notation: &Notation) -> Result<Chamber, InputError> {
    let mut chamber = Chamber::new(section.require("lockage", "\"20m\"")?.span(notation)?);
    for entry in &section.entries {
        match entry.key.as_str() {
            "name" => chamber.name.clone_from(&entry.text),
            "turnback" => chamber.turnback = entry.span(notation)?,
            "max_ships" => chamber.max_ships = entry.count()?,
            "extra_per_ship" => chamber.extra_per_ship = entry.span(notation)?,
            "max_size" => chamber.max_size = Some(entry.size(notation)?),
            _ => {}
        }
    }
    for step in section.list("from_size") {
        chamber.from_size.push((
            step.require("size", "7")?.size(notation)?,
            step.require("lockage", "\"2h\"")?.span(notation)?,
        ));
    }
    for closure in section.list("closed") {
        let instant = |key| {
            let entry = closure.require(key, "\"2026-09-10 08:00\"")?;
            notation.parse_time(&entry.text).map(|time| (time, entry)).map_err(|why| entry.refuse(why))
        };
        let ((from, start), (until, end)) = (instant("from")?, instant("until")?);
        if until < from {
            let name = section
                .get("name")
                .map_or("its chamber".into(), |name| format!("chamber {}", printable(&name.text)));
            return Err(end.refuse(format!(
                "is before `from` = {}, so a closure of {name} ends before it starts; swap them",
                quoted(&start.text)
            )));
        }
        chamber.closed.push(Closure::new(from, until));
    }
    Ok(chamber)
}
