//! The lockages that really were: a log's starts, ends and chambers.

use super::columns::Columns;
use super::dialect::Dialect;
use super::doubts::FAR;
use super::midnights::Midnights;
use super::record_columns::RecordColumns;
use super::time_cells::TimeColumn;
use crate::files::error::{InputError, Notice, NoticeKind, counted};
use crate::files::rows::Table;
use crate::files::time::{DAY, Notation, WrittenTime};
use crate::files::vocabulary::{self, unguard_formula};
use crate::files::{Setting, message};
use crate::model::{Decimal, Lock, Ship, Time};
use crate::study::{Record, Recorded};

pub(super) struct RecordReader<'a> {
    pub table: &'a Table,
    pub columns: &'a Columns,
    pub own: &'a RecordColumns,
    pub arrivals: &'a Dialect,
    /// That of the starts, and that of the ends if there are any.
    pub dialects: Vec<Dialect>,
    pub notation: &'a Notation,
}

/// Why a row is not measured. Each gets one notice.
#[derive(Clone, Copy)]
enum Flaw {
    NoStart,
    Unreadable,
    StartsEarly,
    EndsEarly,
    TooFar,
}

/// The starts or the ends, as they are read.
struct Times<'a> {
    column: &'a TimeColumn,
    dialect: &'a Dialect,
    midnights: Midnights,
}

/// An instant, and the offset that it was written in.
#[derive(Clone, Copy)]
struct Moment {
    time: Time,
    offset: Option<i32>,
}

impl RecordReader<'_> {
    pub fn read(&self, ships: &[Ship], rows: &[u32]) -> (Record, Vec<Notice>) {
        let columns = [&self.own.start].into_iter().chain(&self.own.end).zip(&self.dialects);
        let mut all: Vec<Times> = columns
            .map(|(column, dialect)| Times { column, dialect, midnights: Midnights::default() })
            .collect();
        let (mut record, mut flaws) = (Record::default(), [const { None::<(InputError, usize)> }; 5]);
        for (ship, &row) in ships.iter().zip(rows) {
            let times = self.lockage(row as usize, ship.arrival, &mut all);
            let times = times.map_err(|(flaw, error)| flaws[flaw as usize].get_or_insert((error, 0)).1 += 1);
            let chamber = times.ok().and_then(|_| self.chamber(row as usize, &mut record.chambers));
            record.ships.push(times.ok().map(|(start, end)| Recorded { start, end, chamber }));
        }
        let notice = |(first, count): (InputError, usize)| {
            first
                .remarking(format!("{} planned, but not measured", counted(count, "such ship")))
                .into_notice(NoticeKind::Doubt)
        };
        let midnights = all.iter().filter_map(|times| self.midnights(times, ships.len()));
        let notices = midnights.chain(flaws.into_iter().flatten().map(notice)).chain(self.own.doubts.clone());
        (record, notices.collect())
    }

    fn midnights(&self, Times { column, midnights, .. }: &Times, all: usize) -> Option<Notice> {
        let fault = if midnights.timeless > 0 {
            format!("{} of {all} times have only a date, and count as midnight", midnights.timeless)
        } else if midnights.are_many(all) {
            format!("{} of {all} times are at midnight exactly", midnights.exact)
        } else {
            return None;
        };
        let place = self.table.origin.clone().in_column(&self.columns.headings[column.time]);
        Some(Notice::doubt(place, fault, "check that their times of day were not lost"))
    }

    /// The start and the end in `row`.
    fn lockage(
        &self,
        row: usize,
        arrival: Time,
        all: &mut [Times],
    ) -> Result<(Time, Option<Time>), (Flaw, InputError)> {
        let Self { table, columns, .. } = self;
        let blame = |flaw, column: &TimeColumn, error: InputError| {
            (flaw, error.with_value(&column.text(table, row)).at(columns.place(table, row, column.time)))
        };
        let mut read = |at: usize, after: Moment, early: Flaw, earlier: &str| {
            let Some(times) = all.get_mut(at) else { return Ok(None) };
            let column = times.column;
            let flawed =
                |flaw, fault: String, remedy| Err(blame(flaw, column, InputError::new(fault, remedy)));
            match self.moment(row, times, after).map_err(|error| blame(Flaw::Unreadable, column, error))? {
                Some(own) if own.time < after.time => flawed(early, format!("is before the {earlier}"), ""),
                Some(own) if self.notation.is_clock() && own.time - after.time >= FAR => flawed(
                    Flaw::TooFar,
                    format!("is about a year or more after the {earlier}"),
                    "check the year",
                ),
                own => Ok(own),
            }
        };
        let arrival = Moment { time: arrival, offset: self.offset_of_arrival(row) };
        let Some(start) = read(0, arrival, Flaw::StartsEarly, "arrival")? else {
            return Err(blame(Flaw::NoStart, &self.own.start, InputError::new("is empty", "")));
        };
        Ok((start.time, read(1, start, Flaw::EndsEarly, "start")?.map(|end| end.time)))
    }

    fn offset_of_arrival(&self, row: usize) -> Option<i32> {
        let column = &self.columns.arrival;
        match self.arrivals.written(&column.text(self.table, row), self.table.mark(row, column.time)) {
            Ok(WrittenTime::Dated(_, offset)) => offset,
            _ => None,
        }
    }

    /// A time of day is the one that follows `after`, and a time with no offset is on the clock of `after`.
    fn moment(&self, row: usize, times: &mut Times, after: Moment) -> Result<Option<Moment>, InputError> {
        let (Self { table, columns, notation, .. }, column) = (self, times.column);
        if table.cell(row, column.time).is_empty() {
            return Ok(None);
        }
        let text = column.completed(table, row, notation.is_clock());
        let written = times.dialect.written(&text, table.mark(row, column.time))?;
        times.midnights.count(written, table.cell(row, column.time));
        let on_clock = |offset: Option<i32>| {
            let time = match written {
                WrittenTime::OfDay(time) => self.time_of_day(row, column, time, after.time, offset),
                WrittenTime::Dated(wall, _) => notation.time_among_others(WrittenTime::Dated(wall, offset)),
                WrittenTime::Plain(_) => notation.time_among_others(written),
            };
            time.map(|time| Some(Moment { time, offset }))
        };
        let stated = match written {
            WrittenTime::Dated(_, offset) => offset,
            _ => column.stated_offset(table, row).filter(|_| !notation.is_dateless()),
        };
        let says_local = || vocabulary::speaks_of_local_time(&columns.headings[column.time]);
        if stated.is_some() || (!notation.has_fixed_offset() && after.offset.is_some() && says_local()) {
            return on_clock(stated);
        }
        if after.offset == Some(0) && says_local() {
            let remedy = message!("name the lock's zone, as in ", Setting::TIME_ZONE.set_to("Europe/Berlin"));
            return Err(InputError::new("is a local time, but the time before it is in UTC", remedy));
        }
        // If `after` is on the lock's own clock, that clock may have changed since.
        let is_local =
            notation.civil(after.time).and_then(|(_, own)| own).map(|own| own.seconds()) == after.offset;
        if is_local { on_clock(None).or_else(|_| on_clock(after.offset)) } else { on_clock(after.offset) }
    }

    /// Where only the arrival says AM or PM, it is in whichever half of the day comes first.
    fn time_of_day(
        &self,
        row: usize,
        column: &TimeColumn,
        time: Decimal,
        after: Time,
        offset: Option<i32>,
    ) -> Result<Time, InputError> {
        let near = |time| match offset {
            Some(offset) => self.notation.time_of_day_in_offset(time, offset, after),
            None => self.notation.time_of_day_near(time, after),
        };
        let has_half = |column: &TimeColumn| vocabulary::is_half_of_day(column.suffix_in(self.table, row));
        let says_no_half =
            !has_half(column) && !self.table.cell(row, column.time).contains(char::is_alphabetic);
        if has_half(&self.columns.arrival) && says_no_half {
            let other_half = Decimal { millionths: time.millionths + DAY / 2, ..time };
            return Ok(near(time)?.min(near(other_half)?));
        }
        near(time)
    }

    /// A column with more names than a lock can have chambers holds something else.
    fn chamber(&self, row: usize, known: &mut Vec<String>) -> Option<usize> {
        let name = Some(unguard_formula(self.table.cell(row, self.columns.recorded_chamber?)))
            .filter(|it| !it.is_empty())?;
        known.iter().position(|it| it == name).or_else(|| {
            known.extend((known.len() <= Lock::MAX_CHAMBERS).then(|| name.to_owned()));
            Some(known.len() - 1)
        })
    }
}
