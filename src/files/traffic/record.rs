//! The lockages that really were: a log's starts, ends and chambers.

use super::columns::Columns;
use super::dialect::Dialect;
use crate::files::error::{InputError, Notice, NoticeKind, counted};
use crate::files::rows::Table;
use crate::files::time::{Notation, WrittenTime, with_colon};
use crate::files::vocabulary::unguard_formula;
use crate::model::{Lock, Ship, Time};
use crate::study::{Record, Recorded};

pub(super) struct RecordReader<'a> {
    pub table: &'a Table,
    pub columns: &'a Columns,
    pub dialect: &'a Dialect,
    pub notation: &'a Notation,
}

/// Why a row is not measured. Each gets one notice.
#[derive(Clone, Copy)]
enum Flaw {
    NoStart,
    Unreadable,
    StartsEarly,
    EndsEarly,
}

impl RecordReader<'_> {
    /// None if there is no column of starts.
    pub fn read(&self, ships: &[Ship], rows: &[u32]) -> Option<(Record, Vec<Notice>)> {
        let start = self.columns.record[0].filter(|&column| column != self.columns.arrival)?;
        let (mut record, mut flaws) = (Record::default(), [const { None::<(InputError, usize)> }; 4]);
        for (ship, &row) in ships.iter().zip(rows) {
            let times = self.times(row as usize, start, ship.arrival);
            let times = times.map_err(|(flaw, error)| flaws[flaw as usize].get_or_insert((error, 0)).1 += 1);
            let chamber = times.ok().and_then(|_| self.chamber(row as usize, &mut record.chambers));
            record.ships.push(times.ok().map(|(start, end)| Recorded { start, end, chamber }));
        }
        let notice = |(first, count): (InputError, usize)| {
            first
                .remarking(&format!("{} planned, but not measured", counted(count, "such ship")))
                .into_notice(NoticeKind::Doubt)
        };
        Some((record, flaws.into_iter().flatten().map(notice).collect()))
    }

    fn times(
        &self,
        row: usize,
        column: usize,
        arrival: Time,
    ) -> Result<(Time, Option<Time>), (Flaw, InputError)> {
        let blame = |flaw, column, error: InputError| {
            (
                flaw,
                error
                    .with_value(self.table.cell(row, column))
                    .at(self.columns.place(self.table, row, column)),
            )
        };
        let read =
            |column, after| self.time(row, column, after).map_err(|it| blame(Flaw::Unreadable, column, it));
        let flawed = |flaw, column, fault| Err(blame(flaw, column, InputError::new(fault, "")));
        let Some(start) = read(column, arrival)? else { return flawed(Flaw::NoStart, column, "is empty") };
        if start < arrival {
            return flawed(Flaw::StartsEarly, column, "is before the arrival");
        }
        let Some(column) = self.columns.record[1] else { return Ok((start, None)) };
        match read(column, start)? {
            Some(end) if end < start => flawed(Flaw::EndsEarly, column, "is before the start"),
            end => Ok((start, end)),
        }
    }

    /// A time of day is the one that follows `after`, and one with no offset has the arrival's.
    fn time(&self, row: usize, column: usize, after: Time) -> Result<Option<Time>, InputError> {
        let Self { table, columns, dialect, notation } = self;
        let cell = table.cell(row, column);
        if cell.is_empty() {
            return Ok(None);
        }
        let text = with_colon(cell).filter(|_| columns.date.is_some()).unwrap_or_else(|| cell.into());
        let arrival = || dialect.written(&columns.arrival_text(table, row), table.mark(row, columns.arrival));
        match dialect.written(&text, table.mark(row, column))? {
            WrittenTime::OfDay(time) => notation.time_of_day_near(time, after),
            WrittenTime::Dated(wall, None) if let Ok(WrittenTime::Dated(_, offset)) = arrival() => {
                notation.time_among_others(WrittenTime::Dated(wall, offset))
            }
            written => notation.time_among_others(written),
        }
        .map(Some)
    }

    /// A column with more names than a lock can have chambers holds something else.
    fn chamber(&self, row: usize, known: &mut Vec<String>) -> Option<usize> {
        let name = Some(unguard_formula(self.table.cell(row, self.columns.record[2]?)))
            .filter(|it| !it.is_empty())?;
        known.iter().position(|it| it == name).or_else(|| {
            known.extend((known.len() <= Lock::MAX_CHAMBERS).then(|| name.to_owned()));
            Some(known.len() - 1)
        })
    }
}
