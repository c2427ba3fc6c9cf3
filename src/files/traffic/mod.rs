//! From a table to ships: the one reading path of every command.

mod columns;
mod dialect;
mod finder;
mod ships;
mod site;
#[cfg(test)]
mod tests;

use encoding_rs::Encoding;

use super::error::{InputError, printable, quoted};
use super::lock_file::LockFile;
use super::number::DecimalMark;
use super::rows::{self, Layout, RowOptions, Table};
use super::source::Source;
use super::time::{Notation, TimeOptions};
use super::vocabulary::Field;
use crate::model::{Lock, Problem, ProblemError, Ship};
use columns::Columns;
use dialect::Dialect;

/// What to make of times of day that fall back from late to early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Midnight {
    /// The log runs on into the next day
    NextDay,
    /// All times are of one day, in no order
    SameDay,
}

/// What the user said about the file.
#[derive(Clone, Debug, Default)]
pub(crate) struct TrafficOptions {
    pub columns: Vec<(Field, String)>,
    pub encoding: Option<&'static Encoding>,
    pub sheet: Option<String>,
    pub site: Option<String>,
    pub up: Vec<String>,
    pub decimal: Option<DecimalMark>,
    pub midnight: Option<Midnight>,
    pub skip_bad_rows: bool,
    pub ignore_direction: bool,
    /// The lock has size rules, so a column of lengths is worth reading as sizes.
    pub needs_sizes: bool,
    pub time: TimeOptions,
}

pub(crate) struct Traffic {
    pub ships: Vec<Ship>,
    /// None if there is no arrival to tell it by.
    pub notation: Option<Notation>,
    pub notices: Vec<String>,
    table: Table,
    /// Each ship's row.
    rows: Vec<u32>,
    name_column: Option<usize>,
}

impl Traffic {
    pub fn read(source: Source, options: &TrafficOptions) -> Result<Self, InputError> {
        let file = source.name.clone();
        let mut choices = Vec::new();
        let row_options = RowOptions {
            encoding: options.encoding,
            sheet: options.sheet.as_deref(),
            decimal_comma: options.decimal == Some(DecimalMark::Comma),
            score: &|headings| columns::score(headings, options),
        };
        let table = rows::read(source, &row_options, &mut choices)?;
        let columns = Columns::find(&table, row_options.score, options, &mut choices)?;
        let dialect = Dialect::settle(&table, &columns, options, &mut choices)?;
        let read = ships::read(&table, &columns, &dialect, options)?;

        // A workbook's cell at midnight cannot be told from a date.
        if read.timeless > 0 && (table.layout != Layout::Sheet || read.timeless == read.ships.len()) {
            choices.push(format!(
                "midnight for {} of {} arrivals, which have only a date",
                read.timeless,
                read.ships.len()
            ));
        }
        let mut notices = Vec::new();
        notices.extend((!choices.is_empty()).then(|| format!("{file}: took {}", choices.join("; "))));
        notices.extend(read.skipped);
        if options.needs_sizes && !read.ships.is_empty() && read.ships.iter().all(|ship| ship.size.0 == 0) {
            notices.push(format!("the lock has size rules, but {file} gives no sizes, so every ship has size 0; name a column with `--column size=NAME`"));
        } else if let Some(column) = columns.size.filter(|_| options.needs_sizes) {
            let blank = read.rows.iter().filter(|&&row| table.cell(row as usize, column).is_empty()).count();
            let notice = format!(
                "{file} gives no size for {blank} of {} ships, so they have size 0",
                read.ships.len()
            );
            notices.extend((blank > 0).then_some(notice));
        }
        Ok(Self {
            ships: read.ships,
            notation: dialect.notation,
            notices,
            table,
            rows: read.rows,
            name_column: columns.name,
        })
    }

    /// Puts `ships`, which are this file's, and a lock together. A refusal names the ship's line.
    pub fn problem(
        &self,
        ships: Vec<Ship>,
        lock: Lock,
        file: &LockFile,
        notation: &Notation,
    ) -> Result<Problem, InputError> {
        Problem::new(lock, ships).map_err(|error| {
            let Some(ship) = error.ship() else { return InputError::at(&self.table.name, error) };
            let row = self.rows[ship] as usize;
            let name = self.name_column.map(|column| format!(" ({})", quoted(self.table.cell(row, column))));
            let place = format!("{}{}", self.table.place(row), name.unwrap_or_default());
            match error {
                ProblemError::QuickerThanTurnback { chamber, name, time, turnback, .. } => InputError::at(
                    place,
                    format!(
                        "ship {} would pass chamber {} in {}, quicker than its `turnback` of {} ({}); lower `turnback`, \
                         or raise `lockage` or the ship's `work`",
                        ship + 1,
                        printable(&name),
                        notation.show_span(time),
                        notation.show_span(turnback),
                        file.place_of(chamber, "turnback"),
                    ),
                ),
                error => InputError::at(place, printable(&error.to_string())),
            }
        })
    }
}
