//! The TOML lock file, and `--chambers`.

mod chambers;
mod classes;
mod doubts;
pub(super) mod keys;
mod section;

use std::path::Path;

use jiff::tz::TimeZone;
use section::{Entry, Section};

use super::error::{InputError, Location};
use super::hours::needs_dates;
use super::options::ReadOptions;
use super::refusal::refusal_of;
use super::setting::Setting;
use super::source::Source;
use super::time::{Notation, WrittenSpan, WrittenTime, parse_zone};
use crate::model::{Chamber, Decimal, Lock, ProblemError, Span};

/// A lock as its file describes it. Its times get their values once the traffic has settled the [`Notation`].
///
/// ```
/// use lockmaster::{LockFile, ReadOptions, Span};
///
/// let file = LockFile::from_bytes("lock.toml", "[[chamber]]\nlockage = '20m'")?;
/// let lock = file.lock(&file.notation(&ReadOptions::new()))?;
/// assert_eq!(lock.chambers()[0].lockage, Span::new(1200));
/// # Ok::<(), lockmaster::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LockFile {
    /// The lock's name, or else its file's, or its list of chambers.
    pub(crate) label: String,
    pub(crate) zone: Option<TimeZone>,
    top: Section,
    /// As it was written; empty for a list of chambers.
    pub(crate) text: String,
}

impl LockFile {
    /// Reads the TOML file at `path`, or standard input for `-`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is not TOML, or has an unknown key.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_source(Source::read_small(path.as_ref())?)
    }

    /// As [`read`](Self::read), from memory. Errors call it `name`.
    ///
    /// # Errors
    ///
    /// If it is not TOML, or has an unknown key.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, InputError> {
        Self::from_source(Source { name: name.into(), bytes: bytes.into() })
    }

    /// As [`from_bytes`](Self::from_bytes), for a [`Fit`](crate::Fit) to complete: it needs no chamber.
    ///
    /// # Errors
    ///
    /// If it is not TOML, or has an unknown key.
    pub fn partial(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, InputError> {
        Self::partial_from(Source { name: name.into(), bytes: bytes.into() })
    }

    pub(crate) fn from_source(source: Source) -> Result<Self, InputError> {
        let file = Self::partial_from(source)?;
        if file.chamber_count() == 0 {
            let remedy = "add a line `[[chamber]]`, and `lockage = \"20m\"` below it";
            return Err(InputError::new("has no chamber", remedy).at(file.top.place));
        }
        Ok(file)
    }

    pub(crate) fn partial_from(source: Source) -> Result<Self, InputError> {
        let (file, text) = source.into_text()?;
        let text = section::tidied(&text);
        let top = Section::parse(&text, &file)?;
        let zone = top
            .get("time_zone")
            .map(|entry| parse_zone(&entry.text).map_err(|why| entry.refuse(why)))
            .transpose()?;
        Ok(Self { label: top.get("name").map_or(file.file, |entry| entry.text.clone()), zone, top, text })
    }

    /// From a list of lockage times like `20m,45m`, as `--chambers` takes it.
    pub fn of_chambers(list: &str) -> Self {
        let place = || Location::of_setting(Setting::CHAMBERS);
        let chamber = |text: &str| {
            let entries = vec![Entry {
                key: "lockage".into(),
                text: text.trim().into(),
                items: Vec::new(),
                place: place(),
            }];
            Section { place: place(), entries, lists: Vec::new() }
        };
        let chambers = list.split(if list.contains(';') { ';' } else { ',' }).map(chamber).collect();
        Self {
            label: list.into(),
            zone: None,
            text: String::new(),
            top: Section { place: place(), entries: Vec::new(), lists: vec![("chamber".into(), chambers)] },
        }
    }

    pub(crate) fn chamber_count(&self) -> usize {
        self.top.list("chamber").len()
    }

    /// Whether it has `key` for that `chamber`, or else for the whole lock.
    pub(crate) fn gives(&self, chamber: Option<usize>, key: &str) -> bool {
        let section = chamber.map_or(Some(&self.top), |at| self.top.list("chamber").get(at));
        section.is_some_and(|it| it.get(key).is_some() || !it.list(key).is_empty())
    }

    /// Its opening hours for `chamber`, as they are written.
    pub(crate) fn hours_of(&self, chamber: usize) -> Option<&str> {
        let sections = [&self.top.list("chamber")[chamber], &self.top];
        sections.into_iter().find_map(|it| Some(it.get("opening_hours")?.text.as_str()))
    }

    /// The lock with a stand-in for each `lockage` that is missing, and with so many `chambers` if it has none.
    pub(crate) fn sketch(&self, chambers: usize, notation: &Notation) -> Result<Lock, InputError> {
        let mut file = Self { text: String::new(), top: self.top.clone(), ..Self::of_chambers("") };
        if self.chamber_count() == 0 {
            file.top.lists.retain(|(key, _)| key != "chamber");
            file.top.lists.push(("chamber".into(), vec![Section::default(); chambers]));
        }
        let sections = file.top.lists.iter_mut().filter(|(key, _)| key == "chamber").flat_map(|it| &mut it.1);
        for section in sections.filter(|it| it.get("lockage").is_none()) {
            let (text, place) = (notation.show_span(Span::new(1)), section.place.clone());
            section.entries.push(Entry { key: "lockage".into(), text, items: Vec::new(), place });
        }
        file.lock(notation)
    }

    pub(super) fn has_size_rules(&self) -> bool {
        self.top
            .list("chamber")
            .iter()
            .any(|it| it.get("max_size").is_some() || !it.list("from_size").is_empty())
    }

    pub(super) fn has_places(&self) -> bool {
        self.top.list("chamber").iter().any(|it| it.get("width").is_some())
    }

    pub(super) fn has_classes(&self) -> bool {
        !self.top.list("class").is_empty()
    }

    fn hours(&self) -> impl Iterator<Item = &Entry> {
        [&self.top].into_iter().chain(self.top.list("chamber")).filter_map(|it| it.get("opening_hours"))
    }

    pub(super) fn has_closures(&self) -> bool {
        self.top.list("chamber").iter().any(|it| !it.list("closed").is_empty())
    }

    /// Whether its durations have units.
    pub(super) fn has_units(&self) -> bool {
        let has_unit = |it: &Section| {
            it.get("lockage").and_then(|entry| entry.text.parse().ok()).is_some_and(WrittenSpan::has_unit)
        };
        self.top.list("chamber").iter().any(has_unit)
    }

    /// The kind of time that the lock is written in, for when there is no traffic to settle it.
    pub fn notation(&self, options: &ReadOptions) -> Notation {
        let options = &options.time.or_zone(self.zone.as_ref());
        let chambers = self.top.list("chamber");
        let closure = chambers
            .iter()
            .flat_map(|it| it.list("closed"))
            .find_map(|it| WrittenTime::parse(&it.get("from")?.text, options.date_order).ok());
        let zero = Decimal { millionths: 0, rounded: false };
        let by_dates = options.unit.is_some() && self.hours().any(|it| needs_dates(&it.text));
        let by_unit =
            if self.has_units() || by_dates { WrittenTime::EPOCH } else { WrittenTime::Plain(zero) };
        Notation::of(closure.unwrap_or(by_unit), options)
    }

    /// Where a chamber's key stands, or else the chamber.
    pub(super) fn place_of(&self, chamber: usize, key: &str) -> &Location {
        let section = &self.top.list("chamber")[chamber];
        section
            .get(key)
            .map(|entry| &entry.place)
            .or(section.list(key).first().map(|it| &it.place))
            .unwrap_or(&section.place)
    }

    /// The lock, with its times in `notation`.
    ///
    /// # Errors
    ///
    /// If a value is missing, malformed or out of range, or is another kind of time.
    pub fn lock(&self, notation: &Notation) -> Result<Lock, InputError> {
        let sections = self.top.list("chamber");
        let usual = self.top.get("opening_hours").map(|it| chambers::hours(it, notation)).transpose()?;
        let chambers: Vec<Chamber> = sections
            .iter()
            .map(|section| chambers::chamber(section, usual.as_ref(), notation))
            .collect::<Result<_, _>>()?;
        let lock = Lock::new(chambers).map_err(|error| match &error {
            &ProblemError::Chamber { chamber, key, remedy, .. } => {
                let whole = || refusal_of(&error, "", notation).at(self.place_of(chamber, key).clone());
                sections[chamber].get(key).map_or_else(whole, |entry| entry.refuse_with(remedy))
            }
            _ => refusal_of(&error, "", notation).at(self.top.place.clone()),
        })?;
        self.overdue_after(notation)?;
        let lock = lock.with_overtakes(self.top.get("overtakes").map_or(Ok(0), Entry::count)?);
        let lock = self.with_classes(self.with_own_keys(lock, notation)?, notation)?;
        Ok(match self.top.get("name") {
            Some(name) => lock.with_name(&name.text),
            None => lock,
        })
    }

    /// It is no rule of the model: only a console hears whether ships turn up.
    pub(crate) fn overdue_after(&self, notation: &Notation) -> Result<Option<Span>, InputError> {
        let read = |entry: &Entry| match entry.span(notation)? {
            span if span < Span::ZERO => Err(entry.refuse_with("must be 0 or more")),
            span => Ok(span),
        };
        self.top.get("overdue_after").map(read).transpose()
    }

    /// Adds the keys above the first chamber that the model may refuse.
    fn with_own_keys(&self, mut lock: Lock, notation: &Notation) -> Result<Lock, InputError> {
        let blame = |section: &Section, error| match error {
            ProblemError::Lock { key, remedy }
                if let Some(entry) = section.get(key.trim_start_matches("long_wait.")) =>
            {
                entry.refuse_with(remedy)
            }
            other => refusal_of(&other, "", notation).at(section.place.clone()),
        };
        if let Some(approach) = self.top.get("approach") {
            lock = lock.with_approach(approach.span(notation)?).map_err(|error| blame(&self.top, error))?;
        }
        if let Some(clearance) = self.top.get("clearance") {
            lock = lock.with_clearance(clearance.size(notation)?).map_err(|error| blame(&self.top, error))?;
        }
        for section in self.top.list("long_wait") {
            let (after, weight) = (section.require("after", "\"2h\"")?, section.require("weight", "10")?);
            let weight = weight.count().map_or(0, |count| u32::try_from(count).unwrap_or(0));
            lock =
                lock.with_long_wait(after.span(notation)?, weight).map_err(|error| blame(section, error))?;
        }
        Ok(lock)
    }

    fn with_classes(&self, lock: Lock, notation: &Notation) -> Result<Lock, InputError> {
        let sections = self.top.list("class");
        let classes = sections
            .iter()
            .map(|section| classes::class(section, notation))
            .collect::<Result<Vec<_>, _>>()?;
        lock.with_classes(classes).map_err(|error| match error {
            ProblemError::Class { class, key, ref remedy, .. }
                if let Some(entry) = sections[class].get(key) =>
            {
                entry.refuse_with(remedy)
            }
            other => refusal_of(&other, "", notation).at(self.top.place.clone()),
        })
    }
}
