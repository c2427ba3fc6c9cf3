//! The cells of any sheet on their way into a table, with merged cells filled in.

use crate::files::error::{InputError, Location};
use crate::files::limits::{MAX_COLUMNS, MAX_UNPACKED, too_many_columns, unpacks_too_large};
use crate::files::rows::table::{Layout, Mark, Row, Table};

/// Cells come row by row.
pub(super) struct Sheet {
    pub table: Table,
    row: Row,
    most_rows: usize,
    /// The cells that reach down into later rows: their column, their last line, and what they hold.
    merged: Vec<(usize, usize, String, Mark)>,
}

impl Sheet {
    pub fn new(origin: Location, most_rows: usize) -> Self {
        Self { table: Table::new(origin, Layout::Sheet), row: Row::default(), most_rows, merged: Vec::new() }
    }

    /// Whether no more rows are wanted.
    pub fn is_full(&self) -> bool {
        self.table.len() >= self.most_rows
    }

    pub fn has_cells(&self) -> bool {
        !self.row.is_empty()
    }

    /// Puts a cell of the row at `line`, which is merged with those below it up to `last_line`.
    pub fn put(
        &mut self,
        line: usize,
        last_line: usize,
        column: usize,
        text: &str,
        mark: Mark,
    ) -> Result<(), InputError> {
        if text.trim().is_empty() {
            return Ok(());
        }
        if column >= MAX_COLUMNS {
            return Err(too_many_columns().at(self.table.origin.at_line(line)));
        }
        self.row.set(column, text, mark);
        if last_line > line {
            self.merged.retain(|other| other.0 != column);
            self.merged.push((column, last_line, text.to_owned(), Mark { merged: true, ..mark }));
        }
        Ok(())
    }

    /// Ends the row at `line`, which stands there `times` in a row.
    pub fn end_row(&mut self, line: usize, times: usize) -> Result<(), InputError> {
        if self.row.is_empty() {
            return Ok(());
        }
        for line in line..line + times {
            self.merged.retain(|&(_, last_line, ..)| last_line >= line);
            for (column, _, text, mark) in &self.merged {
                if self.row.get(*column).is_none() {
                    self.row.set(*column, text, *mark);
                }
            }
            self.table.push_row(line, &self.row)?;
            // One long text that many cells share, or cells far apart, cost next to nothing in the file.
            if self.table.bytes() as u64 > MAX_UNPACKED {
                return Err(unpacks_too_large().at(self.table.origin.clone()));
            }
            if self.is_full() {
                break;
            }
        }
        self.row.clear();
        Ok(())
    }
}

pub(super) const NUMBER: Mark = Mark { number: true, uncalculated: false, merged: false };
pub(super) const UNCALCULATED: Mark = Mark { number: false, uncalculated: true, merged: false };

pub(super) fn time_of_day(millis: i64) -> String {
    let (hour, minute, second) = (millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
    format!("{hour:02}:{minute:02}:{second:02}.{:03}", millis % 1000)
}
