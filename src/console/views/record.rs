//! The record of some days, as CSV: a row for each ship, each lockage, or each entry of the log.

use std::io;

use super::query::Days;
use crate::console::fact::{Entry, Fact, Passage, Signed};
use crate::console::journal::Journal;
use crate::console::present::Present;
use crate::console::rejection::Result;
use crate::export::Fields;
use crate::files::InputError;
use crate::model::{Field, Ship, Time};
use crate::report::sheet::{self, Cell, Sheet};
use crate::report::{needs_mark, traffic};

pub(in crate::console) struct Record<'a> {
    pub present: Present<'a>,
    pub journal: &'a Journal,
}

pub(in crate::console) struct Download {
    pub name: String,
    pub csv: Vec<u8>,
}

struct Recorded {
    /// The entry that started it.
    entry: i64,
    passage: Passage,
    by: Option<String>,
    is_aborted: bool,
}

impl Recorded {
    fn status(&self) -> &'static str {
        match (self.is_aborted, self.passage.forced) {
            (true, _) => "aborted",
            (_, true) => "forced",
            _ => "locked",
        }
    }
}

/// A ship, and what became of it.
struct Visit<'a> {
    ship: &'a Ship,
    /// None while it waits.
    passage: Option<&'a Passage>,
    status: &'static str,
}

impl Record<'_> {
    /// The ships that arrived in the days of `query`, as a traffic file.
    pub fn of_ships(&self, query: &str) -> Result<Download> {
        let (present, days) = (self.present, self.days(query)?);
        let lockages = self.lockages_since(days.from)?;
        let mut visits = Vec::new();
        for lockage in lockages.iter().filter(|lockage| !lockage.is_aborted) {
            let (passage, status) = (&lockage.passage, lockage.status());
            visits.extend(passage.ships.iter().map(|entry| Visit {
                ship: &entry.ship,
                passage: Some(passage),
                status,
            }));
        }
        for known in present.desk.ships().filter(|known| known.queued <= present.now()) {
            visits.push(Visit { ship: known.ship, passage: None, status: present.presence(known).key() });
        }
        visits.retain(|visit| days.contain(visit.ship.arrival));
        visits.sort_by_key(|visit| visit.ship.arrival);

        let ships: Vec<Ship> = visits.iter().map(|visit| visit.ship.clone()).collect();
        let fields = Fields::used_by(&ships).with(Field::Name, true);
        let headings: Vec<&str> =
            traffic::headings(fields).chain(["chamber", "start", "end", "status"]).collect();
        let texts = ships.iter().flat_map(|ship| [ship.name.as_deref(), ship.class()]).flatten();
        self.download("record", &days, texts, |sheet| {
            sheet.headings(&headings)?;
            visits.iter().try_for_each(|visit| {
                let mut row: Vec<Cell> =
                    fields.iter().map(|field| traffic::cell(field, visit.ship)).collect();
                row.extend(match visit.passage {
                    Some(Passage { chamber, start, end, .. }) => {
                        [Cell::Text(chamber), Cell::Time(Time(*start)), Cell::Time(Time(*end))]
                    }
                    None => [""; 3].map(Cell::Text),
                });
                row.push(Cell::Text(visit.status));
                sheet.row(&row)
            })
        })
    }

    /// The lockages that started in the days of `query`, empty and aborted ones included.
    pub fn of_lockages(&self, query: &str) -> Result<Download> {
        let days = self.days(query)?;
        let mut rows = self.lockages_since(days.from)?;
        rows.retain(|row| days.contain(Time(row.passage.start)));
        rows.sort_by_key(|row| row.passage.start);
        let texts =
            rows.iter().flat_map(|row| row.passage.ships.iter().map(Entry::name).chain(row.by.as_deref()));
        self.download("lockages", &days, texts, |sheet| {
            sheet.headings(&["chamber", "direction", "start", "end", "ships", "names", "status", "by"])?;
            rows.iter().try_for_each(|row| {
                let (passage, trip) = (&row.passage, row.passage.trip());
                sheet.row(&[
                    Cell::Text(&passage.chamber),
                    sheet::direction(trip.direction),
                    Cell::Time(trip.start),
                    Cell::Time(trip.end),
                    Cell::Count(passage.ships.len()),
                    Cell::Text(&passage.names()),
                    Cell::Text(row.status()),
                    Cell::Text(row.by.as_deref().unwrap_or("")),
                ])
            })
        })
    }

    /// The entries of the log that were made in the days of `query`, notes and undone ones included.
    pub fn of_log(&self, query: &str) -> Result<Download> {
        let (days, notation) = (self.days(query)?, self.present.notation().to_the_minute());
        let mut rows = Vec::new();
        self.journal.each_listed(|listed| {
            if days.contain(listed.time) {
                rows.push((listed.words(&notation), listed));
            }
        })?;
        let texts = rows.iter().flat_map(|(text, listed)| {
            [Some(text.as_str()), listed.signed.by.as_deref(), listed.undone_by.as_deref()]
        });
        let flag = |is_so| Cell::Text(if is_so { "true" } else { "false" });
        self.download("log", &days, texts.flatten(), |sheet| {
            sheet.headings(&["entry", "time", "by", "text", "note", "undone", "undone_by"])?;
            rows.iter().try_for_each(|(text, listed)| {
                sheet.row(&[
                    Cell::Count(listed.entry as usize),
                    Cell::Time(listed.time),
                    Cell::Text(listed.signed.by.as_deref().unwrap_or("")),
                    Cell::Text(text),
                    flag(listed.is_note()),
                    flag(listed.is_undone),
                    Cell::Text(listed.undone_by.as_deref().unwrap_or("")),
                ])
            })
        })
    }

    fn download<'a>(
        &'a self,
        kind: &str,
        days: &Days,
        texts: impl Iterator<Item = &'a str>,
        fill: impl FnOnce(&mut dyn Sheet) -> io::Result<()>,
    ) -> Result<Download> {
        let notation = self.present.notation();
        let chambers = self.present.lock().chambers().iter().map(|chamber| chamber.name.as_str());
        let has_accents = texts.chain(chambers).any(needs_mark);
        let mut csv = Vec::new();
        sheet::csv(&mut csv, notation, has_accents, fill)
            .map_err(|error| InputError::new(error.to_string(), ""))?;
        Ok(Download { name: format!("{kind}{}.csv", days.suffix(notation)), csv })
    }

    fn days(&self, query: &str) -> Result<Days> {
        Ok(Days::of(query, self.present.now(), self.present.notation())?)
    }

    /// Those recorded from `from` on, with their true ends.
    fn lockages_since(&self, from: Time) -> Result<Vec<Recorded>> {
        let mut lockages: Vec<Recorded> = Vec::new();
        self.journal.since(from, |entry, Signed { by, fact }| {
            let (end, is_aborted) = match fact {
                Fact::Started { lockage, .. } => {
                    return lockages.push(Recorded { entry, passage: lockage, by, is_aborted: false });
                }
                Fact::Ended { end, .. } => (end, false),
                Fact::Aborted { ref lockage } => (lockage.end, true),
                _ => return,
            };
            let is_there = |lockage: &&mut Recorded| Some(lockage.passage.chamber.as_str()) == fact.chamber();
            if let Some(last) = lockages.iter_mut().rfind(is_there) {
                (last.passage.end, last.is_aborted) = (end, is_aborted);
            }
        })?;
        for &(entry, clock) in &self.journal.sum().set_backs {
            let earlier = lockages.iter_mut().filter(|lockage| lockage.entry < entry);
            earlier.for_each(|lockage| lockage.passage.set_back(clock));
        }
        Ok(lockages)
    }
}
