//! Rows of text cells, stored compactly, each with the line that it came from.

use std::ops::Range;

use crate::files::error::{BadRows, InputError, Location, ROW};
use crate::files::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS, TOP_ROWS, too_many_columns, too_many_rows};
use crate::files::memory;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Text with this delimiter.
    Delimited(u8),
    Sheet,
    Json,
    Xml,
    Frame,
}

/// What a cell's text does not tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark {
    /// The format stores it as a number, so its point is a decimal point in any language.
    pub number: bool,
    /// It is a formula whose value is not stored. The text is the formula.
    pub uncalculated: bool,
    /// It is merged with the cell above, whose text it has.
    pub merged: bool,
}

/// A column of JSON or XML.
#[derive(Clone, Debug)]
pub(crate) struct Key {
    /// Like `eta`, or `vessel.name` for a value that lies deeper.
    pub path: String,
    /// The last part of such a path, where that alone may name a field.
    pub short: Option<String>,
}

pub(crate) struct Table {
    /// The file, and the sheet if there is one.
    pub origin: Location,
    pub layout: Layout,
    /// The columns of JSON or XML, in order of first use.
    pub keys: Vec<Key>,
    /// Lines that hold no readable row.
    pub(in crate::files) broken: BadRows,
    /// The lines that a spreadsheet does not show, rising.
    pub hidden: Vec<Range<usize>>,
    /// The document says more of its ships than the rows hold.
    pub omits_values: bool,
    /// For each column of a frame, whether all its cells are stored as numbers. They need no mark each.
    pub(super) is_numeric: Vec<bool>,
    text: String,
    cell_ends: Vec<u32>,
    /// Each row's last cell, exclusive, and its line.
    rows: Vec<(u32, u32)>,
    /// The few cells that have a mark, rising.
    marks: Vec<(u32, Mark)>,
}

/// A row that is filled in any order.
#[derive(Default)]
pub(super) struct Row {
    /// Those past `width` are empty, and kept for their memory.
    cells: Vec<(String, Mark)>,
    width: usize,
}

impl Row {
    /// `column` is below the limit on columns.
    pub fn set(&mut self, column: usize, text: &str, mark: Mark) {
        self.width = self.width.max(column + 1);
        self.cells.resize_with(self.cells.len().max(self.width), Default::default);
        let cell = &mut self.cells[column];
        text.trim().clone_into(&mut cell.0);
        // Whole numbers read the same in any language.
        cell.1 = Mark { number: mark.number && text.contains('.'), ..mark };
    }

    pub fn get(&self, column: usize) -> Option<&(String, Mark)> {
        self.cells.get(column).filter(|(text, _)| !text.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        self.cells[..self.width].iter().all(|(text, _)| text.is_empty())
    }

    pub fn clear(&mut self) {
        self.cells[..std::mem::take(&mut self.width)].iter_mut().for_each(|(text, _)| text.clear());
    }
}

impl Table {
    pub(super) fn new(origin: Location, layout: Layout) -> Self {
        let (keys, broken, hidden, text, rows, marks) = Default::default();
        Self {
            origin,
            layout,
            keys,
            broken,
            hidden,
            omits_values: false,
            is_numeric: Vec::new(),
            text,
            cell_ends: vec![0],
            rows,
            marks,
        }
    }

    /// Whether its keys are the header.
    pub fn is_keyed(&self) -> bool {
        matches!(self.layout, Layout::Json | Layout::Xml | Layout::Frame)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        self.text.len() + 4 * self.cell_ends.len() + 8 * (self.rows.len() + self.marks.len())
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].1 as usize
    }

    #[inline]
    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before].0 as usize)
    }

    /// The number of cells up to the last that is not empty.
    #[inline]
    pub fn width(&self, row: usize) -> usize {
        self.rows[row].0 as usize - self.first_cell(row)
    }

    /// Trimmed, and empty past the end of the row.
    #[inline]
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let at = self.first_cell(row) + column;
        if column < self.width(row) {
            &self.text[self.cell_ends[at] as usize..self.cell_ends[at + 1] as usize]
        } else {
            ""
        }
    }

    pub fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    #[inline]
    pub fn mark(&self, row: usize, column: usize) -> Mark {
        if self.marks.is_empty() || column >= self.width(row) {
            return Mark { number: self.is_numeric.get(column) == Some(&true), ..Mark::default() };
        }
        let cell = (self.first_cell(row) + column) as u32;
        self.marks.binary_search_by_key(&cell, |it| it.0).map_or(Mark::default(), |at| self.marks[at].1)
    }

    pub fn is_hidden(&self, row: usize) -> bool {
        let line = self.line(row);
        self.hidden.get(self.hidden.partition_point(|it| it.end <= line)).is_some_and(|it| it.start <= line)
    }

    /// Whether any cell has this character.
    pub fn contains(&self, character: char) -> bool {
        self.text.contains(character)
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// Many records can share a line.
    pub fn place(&self, row: usize) -> Location {
        if self.layout == Layout::Frame {
            return Location { item: Some((ROW, row)), ..self.origin.clone() };
        }
        Location {
            item: self.is_keyed().then_some(("record", row + 1)),
            ..self.origin.at_line(self.line(row))
        }
    }

    /// Adds a row, unless all its cells are empty.
    #[inline]
    pub(super) fn push<'a>(
        &mut self,
        line: usize,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), InputError> {
        self.try_push(line, cells).map_err(|error| error.at(self.origin.at_line(line)))
    }

    #[inline]
    fn try_push<'a>(
        &mut self,
        line: usize,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), InputError> {
        let first = self.cell_ends.len();
        let mut filled = first;
        for cell in cells {
            let cell = cell.trim();
            memory::reserve_text(&mut self.text, cell.len())?;
            memory::reserve(&mut self.cell_ends, 1)?;
            self.text.push_str(cell);
            self.cell_ends.push(self.text.len() as u32);
            if !cell.is_empty() {
                filled = self.cell_ends.len();
            }
        }
        self.cell_ends.truncate(filled);
        if filled > first {
            memory::reserve(&mut self.rows, 1)?;
            self.rows.push((filled as u32 - 1, line as u32));
        }
        if filled - first > MAX_COLUMNS {
            return Err(too_many_columns());
        }
        if self.rows.len() > MAX_ROWS + TOP_ROWS {
            return Err(too_many_rows());
        }
        if filled > MAX_CELLS || self.text.len() > u32::MAX as usize {
            let fault = "more than the limit of 400 million cells or 4 GiB of text";
            return Err(InputError::new(fault, "remove unused columns"));
        }
        Ok(())
    }

    /// As [`push`](Self::push), with the cells' marks.
    pub(super) fn push_row(&mut self, line: usize, row: &Row) -> Result<(), InputError> {
        let (first, cells) = (self.cell_ends.len() - 1, &row.cells[..row.width]);
        self.push(line, cells.iter().map(|(text, _)| text.as_str()))?;
        for (column, (text, mark)) in cells.iter().enumerate() {
            if *mark != Mark::default() && !text.is_empty() {
                memory::reserve(&mut self.marks, 1).map_err(|error| error.at(self.origin.at_line(line)))?;
                self.marks.push(((first + column) as u32, *mark));
            }
        }
        Ok(())
    }
}
