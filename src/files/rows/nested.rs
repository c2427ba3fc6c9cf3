//! A row for each ship of a JSON or XML document: its values, those within it, and those around it.

use rustc_hash::FxHashMap;

use super::options::RowOptions;
use super::survey::{Focus, Kind, Step, Survey, Visit, Walk};
use super::table::{Key, Layout, Mark, Row, Table};
use crate::files::error::{Findings, InputError, Location, Notice, counted};
use crate::files::limits::{MAX_COLUMNS, too_many_columns};
use crate::files::memory;
use crate::files::vocabulary::{self, ColumnKind, Given, Role, plain};

/// Past so many columns, a value that lies deeper gets one only if it names a field.
const MOST_IDLE_COLUMNS: usize = 64;

/// A walk whose focus is settled.
type Narrowed<'a> = &'a dyn Fn(Visit) -> Result<(), InputError>;

pub(super) fn read(
    layout: Layout,
    place: &Location,
    walk: Walk,
    options: &RowOptions,
    found: &mut Findings,
) -> Result<Table, InputError> {
    let survey = Survey::of(walk, layout == Layout::Xml, place, options.given)?;
    let mut table = Table::new(place.clone(), layout);
    let Some(at) = survey.ships(found)? else {
        table.keys.push(Key { path: "arrival".into(), short: None });
        walk(Focus::Structure, &mut |_, step| {
            if let Step::Broken(error) = step {
                table.broken.add(error);
            }
            Ok(())
        })?;
        return Ok(table);
    };
    let ships = survey.kind(at);
    // What stands around a whole list, like the size of a page, says nothing of its ships.
    let is_group = |kind: &&Kind| {
        kind.listed
            || kind.count > 1
            || vocabulary::is_ship(&kind.name) && ships.count == 1
            || vocabulary::names_a_way(&kind.name)
    };
    let groups: Vec<&Kind> =
        survey.around(at).into_iter().map(|at| survey.kind(at)).filter(is_group).collect();
    let lists: Vec<&str> =
        survey.around(at).into_iter().chain([at]).map(|at| survey.kind(at).name.as_str()).collect();
    let walk: Narrowed = &|visit| walk(Focus::Lists(&lists), visit);
    let shared =
        if groups.is_empty() { Vec::new() } else { shared_values(walk, ships, &groups, options.given)? };
    table.omits_values = !groups.is_empty() || survey.has_lists_within(at);

    let mut rows = Rows {
        table,
        given: options.given,
        columns_of: FxHashMap::default(),
        row: Row::default(),
        taken: Vec::new(),
        blank: 0,
    };
    rows.fill(walk, ships, &groups, &shared)?;
    if let Some(group) =
        groups.iter().find(|it| it.count > 1 && (it.count != ships.count || vocabulary::is_ship(&ships.name)))
    {
        let (item, group, count) = (survey.label(ships), survey.label(group), group.count);
        found
            .choices
            .push(format!("the ships of all {count} {group} together, one from each item of {item}"));
    }
    let idle =
        shared.iter().filter(|group| !group.has_ships && group.values.iter().any(|it| it.is_name)).count();
    if rows.blank + idle > 0 {
        let fault = format!("{} with no arrival left out", counted(rows.blank + idle, "record"));
        found.notices.push(Notice::left_out(
            place.clone(),
            fault,
            "if those are ships, give them their arrivals",
        ));
    }
    Ok(rows.table)
}

/// The names of the open elements, from some depth on, joined by dots.
#[derive(Default)]
struct Path {
    text: String,
    /// The length of `text` before each element, and whether that is in a list.
    open: Vec<(usize, bool)>,
}

impl Path {
    fn open(&mut self, name: &str, listed: bool) {
        self.open.push((self.text.len(), listed));
        self.text.extend([name, if name.is_empty() { "" } else { "." }]);
    }

    fn close(&mut self) {
        self.text.truncate(self.open.pop().map_or(0, |(length, _)| length));
    }

    fn depth(&self) -> usize {
        self.open.len()
    }

    /// The path of `key` below the element at `depth`; none if a list lies between.
    fn below(&self, depth: usize, key: &str) -> Option<String> {
        let inner = &self.open[depth..];
        let path = [&self.text[inner.first()?.0..], key].concat();
        inner[1..].iter().all(|&(_, listed)| !listed).then(|| path.trim_end_matches('.').to_owned())
    }
}

/// An element around some ships, like a day, with the values that hold for all of them.
#[derive(Default)]
struct Group {
    values: Vec<Shared>,
    has_ships: bool,
}

struct Shared {
    path: String,
    text: String,
    number: bool,
    is_name: bool,
    /// Its last part alone may name a field.
    has_short: bool,
}

/// The groups in the order in which they open. In JSON their values may come after their ships.
fn shared_values(
    walk: Narrowed,
    ships: &Kind,
    kinds: &[&Kind],
    given: &Given,
) -> Result<Vec<Group>, InputError> {
    let (mut groups, mut path) = (Vec::<Group>::new(), Path::default());
    let (mut open, mut ship_depth) = (Vec::<(usize, &Kind, usize)>::new(), None);
    walk(&mut |_, step| {
        match step {
            Step::Open { name, listed } => {
                if ships.is(name, path.depth()) {
                    ship_depth = Some(path.depth());
                    open.iter().for_each(|&(group, ..)| groups[group].has_ships = true);
                } else if let Some(kind) = kinds.iter().find(|kind| kind.is(name, path.depth())) {
                    open.push((groups.len(), kind, path.depth()));
                    memory::reserve(&mut groups, 1)?;
                    let values = vocabulary::names_a_way(name).then(|| Shared {
                        path: ".direction".into(),
                        text: name.into(),
                        number: false,
                        is_name: false,
                        has_short: true,
                    });
                    groups.push(Group { values: values.into_iter().collect(), has_ships: false });
                }
                path.open(name, listed);
            }
            Step::Close => {
                path.close();
                ship_depth.take_if(|depth| *depth == path.depth());
                open.pop_if(|(.., depth)| *depth == path.depth());
            }
            Step::Value { key, text, number } if ship_depth.is_none() => {
                let Some((&(group, kind, _), path)) =
                    open.last().and_then(|it| Some((it, path.below(it.2, key)?)))
                else {
                    return Ok(());
                };
                let is_name = ColumnKind::NAME.rank(&plain(key)).is_some();
                let is_wanted =
                    |heading| given.role(heading) != Role::Unknown || vocabulary::is_site(&plain(heading));
                if (is_wanted(key) || is_wanted(&path)) && groups[group].values.len() < MOST_IDLE_COLUMNS {
                    // The name of something that holds many ships is not theirs, unless it says so.
                    let has_short = !is_name
                        || kind.count >= ships.count
                        || vocabulary::is_ship(&kind.name)
                        || plain(key) != "name";
                    groups[group].values.push(Shared {
                        path,
                        text: text.into(),
                        number,
                        is_name: is_name && has_short,
                        has_short,
                    });
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(groups)
}

struct Rows<'a> {
    table: Table,
    given: &'a Given,
    /// Each path's columns: more than one if a ship repeats it.
    columns_of: FxHashMap<String, Vec<usize>>,
    row: Row,
    /// The columns that the ship in hand has filled.
    taken: Vec<bool>,
    /// How many ships had no value at all.
    blank: usize,
}

impl Rows<'_> {
    fn fill(
        &mut self,
        walk: Narrowed,
        ships: &Kind,
        kinds: &[&Kind],
        groups: &[Group],
    ) -> Result<(), InputError> {
        let (mut path, mut ship_line, mut depth) = (Path::default(), None, 0);
        // Within a vessel, the `name` of a stop is not the ship's.
        let names_ship = |it: &Shared| it.is_name && !matches!(it.path.rsplit('.').next(), Some("name"));
        let is_named_outside =
            !vocabulary::is_ship(&ships.name) && groups.iter().any(|it| it.values.iter().any(names_ship));
        let own_name = format!("{}.name", ships.name);
        let (mut open, mut groups) = (Vec::<(&Group, usize)>::new(), groups.iter());
        let is_xml = self.table.layout == Layout::Xml;
        walk(&mut |line, step| {
            match (step, ship_line) {
                (Step::Open { name, listed }, _) => {
                    if ships.is(name, path.depth()) {
                        (ship_line, depth) = (Some(line), path.depth());
                    } else if kinds.iter().any(|kind| kind.is(name, path.depth())) {
                        open.extend(groups.next().map(|group| (group, path.depth())));
                    }
                    path.open(name, listed);
                }
                (Step::Value { key, text, number }, Some(line)) if path.depth() == depth + 1 => {
                    let key = match key {
                        "" => &ships.name,
                        "name" if is_named_outside => &own_name,
                        key => key,
                    };
                    self.set(line, key, None, text, number)?;
                }
                (Step::Value { key, text, number }, Some(line)) if !path.open[depth + 1].1 => {
                    if let Some(full) = path.below(depth + 1, key) {
                        let full = full.trim_end_matches(".value");
                        let holder = full.rsplit('.').nth(1).unwrap_or("");
                        // In JSON, `wind.direction` is not the ship's.
                        let has_short = is_xml || vocabulary::is_ship(holder);
                        self.set(line, full, Some(has_short), text, number)?;
                    }
                }
                (Step::Blank(name), None) if ships.is(name, path.depth()) => self.blank += 1,
                (Step::Close, _) => {
                    path.close();
                    if let Some(line) = ship_line.take_if(|_| path.depth() == depth) {
                        self.finish(line, open.iter().rev().flat_map(|(group, _)| &group.values))?;
                    }
                    open.pop_if(|(_, own)| *own == path.depth());
                }
                (Step::Broken(error), None) => self.table.broken.add(error),
                _ => {}
            }
            Ok(())
        })
    }

    /// `deeper` is none for a ship's own value, and else whether the last part of `path` may name a field.
    fn set(
        &mut self,
        line: usize,
        path: &str,
        deeper: Option<bool>,
        text: &str,
        number: bool,
    ) -> Result<(), InputError> {
        let known = self.columns_of.get(path);
        let column = match known.and_then(|columns| columns.iter().find(|&&column| !self.taken[column])) {
            Some(&column) => column,
            None => {
                let (keys, last) = (&mut self.table.keys, path.rsplit('.').next().unwrap_or(path));
                let is_idle = || [path, last].iter().all(|it| self.given.role(it) == Role::Unknown);
                if deeper.is_some() && keys.len() >= MOST_IDLE_COLUMNS && (known.is_some() || is_idle()) {
                    self.table.omits_values = true;
                    return Ok(());
                }
                if keys.len() == MAX_COLUMNS {
                    return Err(too_many_columns().at(self.table.origin.at_line(line)));
                }
                self.columns_of.entry(path.to_owned()).or_default().push(keys.len());
                let short = (deeper == Some(true)).then(|| last.to_owned());
                keys.push(Key { path: path.trim_start_matches('.').to_owned(), short });
                self.taken.push(false);
                keys.len() - 1
            }
        };
        self.taken[column] = true;
        self.row.set(column, text, Mark { number, ..Mark::default() });
        Ok(())
    }

    fn finish<'s>(
        &mut self,
        line: usize,
        shared: impl Iterator<Item = &'s Shared>,
    ) -> Result<(), InputError> {
        for value in shared {
            self.set(line, &value.path, Some(value.has_short), &value.text, value.number)?;
        }
        self.blank += usize::from(self.row.is_empty());
        self.table.push_row(line, &self.row)?;
        self.row.clear();
        self.taken.fill(false);
        Ok(())
    }
}
