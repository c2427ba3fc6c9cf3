//! The record of some days, as CSV: a row for each ship, each lockage, or each entry of the log.

use std::io;

use super::fact::{Entry, Fact, Passage, Signed};
use super::rejection::Result;
use super::station::Console;
use crate::export::Fields;
use crate::files::InputError;
use crate::model::{Field, Ship, Span, Time};
use crate::report::sheet::{self, Cell, Sheet};
use crate::report::{needs_mark, traffic};

pub(super) struct Download {
    pub name: String,
    pub csv: Vec<u8>,
}

/// From the start of one day to the end of another.
struct Days {
    from: Time,
    until: Time,
    /// For a file's name.
    dates: String,
}

struct Recorded {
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

/// The value that the query of a URL gives `key`, unless it is empty.
pub(super) fn parameter<'a>(query: &'a str, key: &str) -> Option<&'a str> {
    let mut pairs = query.split('&').filter_map(|pair| pair.split_once('='));
    pairs.find(|&(name, value)| name == key && !value.is_empty()).map(|(_, value)| value)
}

impl Console {
    /// The ships that arrived in the days of `query`, as a traffic file.
    pub(super) fn record_of_ships(&self, query: &str) -> Result<Download> {
        let days = self.days(query)?;
        let lockages = self.lockages_since(days.from)?;
        let done = lockages.iter().filter(|it| !it.is_aborted);
        let locked = done.flat_map(|it| it.passage.ships.iter().map(move |ship| (ship, Some(it))));
        let waiting = self.desk().ships.iter().filter(|it| it.queued <= self.now).map(|it| (it, None));
        let mut rows: Vec<(&Entry, Option<&Recorded>)> = locked
            .chain(waiting)
            .filter(|(it, _)| (days.from..days.until).contains(&it.ship.arrival))
            .collect();
        rows.sort_by_key(|(it, _)| it.ship.arrival);
        let ships: Vec<Ship> = rows.iter().map(|(it, _)| it.ship.clone()).collect();
        let fields = Fields::used_by(&ships).with(Field::Name, true);
        let texts = ships.iter().flat_map(|ship| [ship.name.as_deref(), ship.class()]).flatten();
        self.download("record", &days, texts, |sheet| {
            sheet.headings(
                &traffic::headings(fields).chain(["chamber", "start", "end", "status"]).collect::<Vec<_>>(),
            )?;
            rows.iter().try_for_each(|&(entry, lockage)| {
                let outcome = match lockage {
                    Some(it @ Recorded { passage: Passage { chamber, start, end, .. }, .. }) => [
                        Cell::Text(chamber),
                        Cell::Time(Time(*start)),
                        Cell::Time(Time(*end)),
                        Cell::Text(it.status()),
                    ],
                    None => ["", "", "", self.presence(entry).key()].map(Cell::Text),
                };
                sheet.row(
                    &fields
                        .iter()
                        .map(|field| traffic::cell(field, &entry.ship))
                        .chain(outcome)
                        .collect::<Vec<_>>(),
                )
            })
        })
    }

    /// The lockages that started in the days of `query`, empty and aborted ones included.
    pub(super) fn record_of_lockages(&self, query: &str) -> Result<Download> {
        let days = self.days(query)?;
        let mut rows = self.lockages_since(days.from)?;
        rows.retain(|it| (days.from..days.until).contains(&Time(it.passage.start)));
        rows.sort_by_key(|it| it.passage.start);
        let texts =
            rows.iter().flat_map(|it| it.passage.ships.iter().map(Entry::name).chain(it.by.as_deref()));
        self.download("lockages", &days, texts, |sheet| {
            sheet.headings(&["chamber", "direction", "start", "end", "ships", "names", "status", "by"])?;
            rows.iter().try_for_each(|it @ Recorded { passage, by, .. }| {
                let trip = passage.trip();
                sheet.row(&[
                    Cell::Text(&passage.chamber),
                    sheet::direction(trip.direction),
                    Cell::Time(trip.start),
                    Cell::Time(trip.end),
                    Cell::Count(passage.ships.len()),
                    Cell::Text(&passage.names()),
                    Cell::Text(it.status()),
                    Cell::Text(by.as_deref().unwrap_or("")),
                ])
            })
        })
    }

    /// The entries of the log that were made in the days of `query`, notes and undone ones included.
    pub(super) fn record_of_log(&self, query: &str) -> Result<Download> {
        let (days, notation, mut rows) = (self.days(query)?, self.notation.to_the_minute(), Vec::new());
        self.journal.each_listed(|listed| {
            if (days.from..days.until).contains(&listed.time) {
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
        let accents = texts.chain(self.lock.chambers().iter().map(|it| it.name.as_str())).any(needs_mark);
        let mut csv = Vec::new();
        sheet::csv(&mut csv, &self.notation, accents, fill)
            .map_err(|error| InputError::new(error.to_string(), ""))?;
        Ok(Download { name: format!("{kind}{}.csv", days.dates), csv })
    }

    /// One `day`, or those `from` one `until` another, both included. By default it is today.
    fn days(&self, query: &str) -> Result<Days> {
        let given = |key: &str| {
            let read = |date| {
                self.notation.day_of(Some(date), self.now).map_err(|it| it.with_key(key).with_value(date))
            };
            parameter(query, key).map(read).transpose()
        };
        let (day, today) = (given("day")?, self.notation.day_of(None, self.now)?);
        let (from, until) = match (given("from")?.or(day), given("until")?.or(day)) {
            (None, None) => today,
            (None, Some(last)) => (Time::DAWN, last.1),
            (Some(first), last) => (first.0, last.unwrap_or(today.max(first)).1),
        };
        if until <= from {
            return Err(InputError::new("is before `from`", "swap the two").with_key("until").into());
        }
        let date = |time| self.notation.civil(time).map(|(civil, _)| civil.date());
        let dates = match (date(from), date(until - Span(1))) {
            (Some(first), Some(last)) if first == last => format!("-{first}"),
            (Some(first), Some(last)) => format!("-{first}-to-{last}"),
            (_, last) => last.map(|last| format!("-until-{last}")).unwrap_or_default(),
        };
        Ok(Days { from, until, dates })
    }

    /// Those recorded from `from` on, with their true ends.
    fn lockages_since(&self, from: Time) -> Result<Vec<Recorded>> {
        let mut lockages: Vec<(i64, Recorded)> = Vec::new();
        self.journal.since(from, |entry, Signed { by, fact }| {
            let (end, is_aborted) = match fact {
                Fact::Started { lockage, .. } => {
                    return lockages.push((entry, Recorded { passage: lockage, by, is_aborted: false }));
                }
                Fact::Ended { end, .. } => (end, false),
                Fact::Aborted { ref lockage } => (lockage.end, true),
                _ => return,
            };
            if let Some((_, last)) =
                lockages.iter_mut().rfind(|(_, it)| Some(it.passage.chamber.as_str()) == fact.chamber())
            {
                (last.passage.end, last.is_aborted) = (end, is_aborted);
            }
        })?;
        for (since, clock) in &self.journal.sum().set_backs {
            lockages
                .iter_mut()
                .filter(|(entry, _)| entry < since)
                .for_each(|(_, it)| clock.lockage(&mut it.passage));
        }
        Ok(lockages.into_iter().map(|(_, it)| it).collect())
    }
}
