//! From a table to ships: the one reading path of every command.

mod columns;
mod dialect;
mod digits;
mod directions;
mod doubts;
mod finder;
mod options;
mod ships;
mod site;
#[cfg(test)]
mod tests;

pub(crate) use options::{Midnight, TrafficOptions};

use super::error::{Findings, InputError, Notice, Place};
use super::lock_file::LockFile;
use super::number::DecimalMark;
use super::refusal::refusal_of;
use super::rows::{self, RowOptions, Table};
use super::source::Source;
use super::time::Notation;
use crate::model::{Lock, Problem, ProblemError, Ship};
use columns::Columns;
use dialect::Dialect;

pub(crate) struct Traffic {
    pub ships: Vec<Ship>,
    /// None if there is no arrival to tell it by.
    pub notation: Option<Notation>,
    pub notices: Vec<Notice>,
    table: Table,
    /// Each ship's row.
    rows: Vec<u32>,
    name_column: Option<usize>,
}

impl Traffic {
    pub fn read(source: Source, options: &TrafficOptions) -> Result<Self, InputError> {
        let file = source.name.clone();
        let mut found = Findings::default();
        let row_options = RowOptions {
            encoding: options.encoding,
            sheet: options.sheet.as_deref(),
            decimal_comma: options.decimal == Some(DecimalMark::Comma),
            given: &options.columns,
        };
        let table = rows::read(source, &row_options, &mut found)?;
        let columns = Columns::find(&table, options, &mut found)?;
        let dialect = Dialect::settle(&table, &columns, options, &mut found)?;
        let read = ships::read(&table, &columns, &dialect, options, &mut found)?;
        doubts::note(&table, &columns, &dialect, &read, options, &mut found);
        Ok(Self {
            ships: read.ships,
            notation: dialect.notation,
            notices: found.into_notices(&file),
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
            let Some(ship) = error.ship() else {
                return refusal_of(&error, "", notation).at(self.table.origin.clone());
            };
            let row = self.rows[ship] as usize;
            let name = self.name_column.map(|column| self.table.cell(row, column).to_owned());
            let refusal = refusal_of(&error, &format!("ship {}", ship + 1), notation);
            match error {
                ProblemError::QuickerThanTurnback { chamber, .. } => {
                    refusal.see(file.place_of(chamber, "turnback"))
                }
                _ => refusal,
            }
            .at(Place { ship: name, ..self.table.place(row) })
        })
    }
}
