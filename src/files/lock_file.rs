//! The TOML lock file, and `--chambers`.

use std::path::Path;

use jiff::tz::TimeZone;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::error::{InputError, Notice, Place};
use super::number::parse_alone;
use super::refusal::refusal_of;
use super::source::Source;
use super::text::{Lines, quoted, suggest};
use super::time::{DAY, MINUTE, Notation, TimeOptions, WrittenSpan, WrittenTime, parse_zone};
use crate::model::{Chamber, Closure, Decimal, Lock, Problem, ProblemError, Size, Span, Time};

const LOCK_KEYS: [&str; 4] = ["name", "overtakes", "time_zone", "chamber"];
const CHAMBER_KEYS: [&str; 8] =
    ["name", "lockage", "turnback", "max_ships", "extra_per_ship", "max_size", "from_size", "closed"];

/// A value as written, and where. It gets its meaning once the kind of time is known.
#[derive(Clone, Debug)]
struct Entry {
    key: String,
    text: String,
    place: Place,
}

#[derive(Clone, Debug, Default)]
struct Section {
    place: Place,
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
    fn refuse(&self, why: impl Into<InputError>) -> InputError {
        why.into().with_key(&self.key).with_value(&self.text).at(self.place.clone())
    }

    fn span(&self, notation: &Notation) -> Result<Span, InputError> {
        self.text.parse().and_then(|written| notation.span(written)).map_err(|why| self.refuse(why))
    }

    fn count(&self) -> Result<usize, InputError> {
        let digits = self.text.trim().trim_end_matches(".0");
        digits.parse().map_err(|_| {
            self.refuse(InputError::new("is not a whole number of 0 or more", "write one like 2"))
        })
    }

    fn size(&self, notation: &Notation) -> Result<Size, InputError> {
        parse_alone(self.text.trim())
            .map(|number| Size(notation.ticks(number)))
            .map_err(|error| self.refuse(error))
    }
}

impl Section {
    fn get(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    fn require(&self, key: &str, example: &str) -> Result<&Entry, InputError> {
        self.get(key).ok_or_else(|| {
            InputError::new("is missing", format!("add it, like `{key} = {example}`"))
                .with_key(key)
                .at(self.place.clone())
        })
    }

    fn list(&self, key: &str) -> &[Section] {
        self.lists.iter().find(|(name, _)| name == key).map_or(&[], |(_, sections)| sections)
    }

    fn read(
        table: &DeTable,
        place: Place,
        keys: &[&str],
        locate: &dyn Fn(usize) -> Place,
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
                return Err(
                    InputError::new(format!("the key {} is unknown here", quoted(&key)), remedy).at(place)
                );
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
                        InputError::new("takes one number or text", "remove the brackets")
                            .with_key(&key)
                            .at(place.clone())
                    })?;
                    section.entries.push(Entry { key, text, place });
                    continue;
                }
            };
            let each = |item: &Spanned<DeValue>| match item.get_ref() {
                DeValue::Table(table) => Self::read(table, locate(item.span().start), inner, locate),
                _ => Err(InputError::new("has the wrong form", format!("write {example}"))
                    .with_key(&key)
                    .at(place.clone())),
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
        let (file, text) = source.into_text()?;
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        // Text copied from a web page has no-break spaces, which TOML allows only in strings.
        let text = if text.contains('\u{a0}') && DeTable::parse(&text).is_err() {
            text.replace('\u{a0}', " ")
        } else {
            text
        };
        let line_starts: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let locate = |offset: usize| file.at_line(line_starts.partition_point(|&at| at < offset) + 1);
        let table = DeTable::parse(&text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = text.lines().nth(Lines::new(&text).at(offset) - 1).unwrap_or("");
            let remedy =
                "write `key = value`, with text and durations in straight quotes, like `lockage = \"20m\"`";
            InputError::new(format!("is not valid TOML ({})", error.message()), remedy)
                .with_value(line.trim())
                .at(locate(offset))
        })?;
        let top = Section::read(table.get_ref(), file.clone(), &LOCK_KEYS, &locate)?;
        if top.list("chamber").is_empty() {
            let remedy = "add a line `[[chamber]]`, and `lockage = \"20m\"` below it";
            return Err(InputError::new("has no chamber", remedy).at(file));
        }
        let zone = top
            .get("time_zone")
            .map(|entry| parse_zone(&entry.text).map_err(|why| entry.refuse(why)))
            .transpose()?;
        Ok(Self { label: top.get("name").map_or(file.file, |entry| entry.text.clone()), zone, top })
    }

    /// From a list of lockage times like `20m,45m`.
    pub fn of_chambers(list: &str) -> Self {
        let place = || Place::of("--chambers");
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

    /// Whether its durations have units.
    pub fn has_units(&self) -> bool {
        let has_unit = |it: &Section| {
            it.get("lockage").and_then(|entry| entry.text.parse().ok()).is_some_and(WrittenSpan::has_unit)
        };
        self.top.list("chamber").iter().any(has_unit)
    }

    /// A closure in the wrong year, from a day until the same day, or meant for every day, would silently
    /// close less than the user thinks.
    pub fn doubt_about_closures(&self, problem: &Problem, notation: &Notation) -> Option<Notice> {
        let arrival = |ship: &usize| problem.ships()[*ship].arrival;
        let (first, last) = (problem.order().first().map(arrival)?, problem.order().last().map(arrival)?);
        let written = || self.top.list("chamber").iter().flat_map(|it| it.list("closed"));
        let chambers = problem.lock().chambers();
        let meets_traffic = |chamber: &Chamber| {
            chamber
                .closed
                .iter()
                .any(|closure| closure.until > first && closure.from <= last + chamber.lockage)
        };
        let instant = |closure: &Section, key| notation.parse_time(&closure.get(key)?.text).ok();
        let opens_again = "`until` is when a chamber opens again";
        let latest = written().filter_map(|closure| instant(closure, "from")).max()?;
        let (closure, fault, remedy) = if notation.is_dateless() && last.0 >= DAY && latest.0 < DAY {
            let remedy = "for the next day add one with 24 hours more, like \"36:00\" for noon";
            (written().next()?, "a closure holds on the first day only, and does not repeat", remedy)
        } else if !chambers.iter().any(meets_traffic) {
            (written().next()?, "no closure takes any time while these ships arrive", opens_again)
        } else {
            let is_empty = |closure: &&Section| instant(closure, "from") == instant(closure, "until");
            (written().find(is_empty)?, "this closure takes no time", opens_again)
        };
        Some(Notice::doubt(closure.place.clone(), fault, remedy))
    }

    /// The kind of time that the lock suggests, for when no arrival shows one.
    pub fn notation(&self, options: &TimeOptions) -> Notation {
        let chambers = self.top.list("chamber");
        let closure = chambers
            .iter()
            .flat_map(|it| it.list("closed"))
            .find_map(|it| WrittenTime::parse(&it.get("from")?.text, options.date_order).ok());
        let zero = Decimal { millionths: 0, rounded: false };
        let by_unit = if self.has_units() { WrittenTime::EPOCH } else { WrittenTime::Plain(zero) };
        Notation::of(closure.unwrap_or(by_unit), options)
    }

    /// Where a chamber's key stands, or else the chamber.
    pub(super) fn place_of(&self, chamber: usize, key: &str) -> &Place {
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
                let whole = || refusal_of(&error, "", notation).at(self.place_of(chamber, key).clone());
                let (fault, remedy) = remedy.split_once("; ").unwrap_or((remedy, ""));
                sections[chamber]
                    .get(key)
                    .map_or_else(whole, |entry| entry.refuse(InputError::new(fault, remedy)))
            }
            _ => refusal_of(&error, "", notation).at(self.top.place.clone()),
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
            let name =
                section.get("name").map_or("its chamber".into(), |name| format!("chamber {}", name.text));
            let fault = format!(
                "is before `from` = {}, so a closure of {name} ends before it starts",
                quoted(&start.text)
            );
            return Err(end.refuse(InputError::new(fault, remedy_for_reversed(from, until, notation))));
        }
        chamber.closed.push(Closure::new(from, until));
    }
    Ok(chamber)
}

/// Swapping the two would close the day where the night is meant.
fn remedy_for_reversed(from: Time, until: Time, notation: &Notation) -> String {
    let next_day = until + Span(DAY);
    if notation.is_dateless() {
        let minutes = next_day.0 / MINUTE;
        let until = format!("{}:{:02}", minutes / 60, minutes % 60);
        format!(
            "for one night write `until = \"{until}\"`, and since a closure does not repeat, add one for each further night"
        )
    } else if notation.is_clock() && next_day > from {
        "if it lasts past midnight, give `until` the date of the next day".into()
    } else {
        "mend whichever of the two is wrong".into()
    }
}
