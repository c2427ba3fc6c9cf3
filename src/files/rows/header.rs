//! Which row is the header. A title may stand above it, and a ship's row may hold a word like `Arrived`.

use super::table::Table;
use crate::files::limits::TOP_ROWS;
use crate::files::time::is_time;
use crate::files::vocabulary::{ColumnKind, Given, Role};

/// So many rows below a heading are looked at, to see whether it heads times.
const PROOF_ROWS: usize = 20;

/// A row that names a column of times.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub row: usize,
    /// Higher for more headings that name a field, and for one that surely names the arrival.
    pub score: usize,
    /// How many of its headings name a field.
    named: usize,
    /// The column of times, if times do stand below that heading.
    times: Option<usize>,
    /// It holds a time or a number itself, as data and titles do.
    has_time: bool,
}

impl Header {
    /// How many rows must be read to find it.
    pub const ROWS_NEEDED: usize = TOP_ROWS + PROOF_ROWS;

    pub fn find(table: &Table, given: &Given) -> Option<Self> {
        let candidates = (0..table.len().min(TOP_ROWS)).filter_map(|row| Self::of(table, row, given));
        candidates.reduce(|above, below| if below.displaces(&above, table) { below } else { above })
    }

    fn of(table: &Table, row: usize, given: &Given) -> Option<Self> {
        let role = |(column, cell): (usize, &str)| match given.position(ColumnKind::ARRIVAL) {
            Some(position) if position == column && !is_time(cell) => Role::Arrival,
            _ => given.role(cell),
        };
        let roles: Vec<Role> = table.cells(row).enumerate().map(role).collect();
        let surest = roles.iter().copied().max().filter(|&role| role >= Role::Time)?;
        let heads_times = |&column: &usize| {
            roles[column] >= Role::Time
                && (row + 1..table.len()).take(PROOF_ROWS).any(|below| is_time(table.cell(below, column)))
        };
        let (times, has_time) = ((0..roles.len()).find(heads_times), table.cells(row).any(is_time));
        let named = roles.iter().filter(|&&role| role != Role::Unknown).count();
        let score = named + if surest == Role::Arrival { 2 } else { 1 };
        (times.is_some() || !has_time || named > 2).then_some(Self { row, score, named, times, has_time })
    }

    fn displaces(&self, above: &Self, table: &Table) -> bool {
        let Some(column) = above.times else { return self.times.is_some() || self.score > above.score };
        let is_title = above.has_time || table.width(above.row) == 1;
        let ships_between = (above.row + 1..self.row).filter(|&row| is_time(table.cell(row, column))).count();
        if self.times.is_none() && self.named < 2 {
            false
        } else if is_title {
            // A title can be as good as the header just below it; a header repeated further down is not.
            self.score > above.score || (self.score == above.score && ships_between == 0 && !self.has_time)
        } else {
            let is_fuller = self.named > 1 || table.width(self.row) > table.width(above.row);
            self.score > above.score && is_fuller && !self.has_time && ships_between < 2
        }
    }
}
