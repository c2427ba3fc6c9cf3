//! Rows of text cells, stored compactly, each with the line that it came from.

use rustc_hash::FxHashMap;

use crate::files::error::InputError;
use crate::files::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};
use crate::files::source::too_many_rows;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Text with this delimiter.
    Delimited(u8),
    Sheet,
    /// JSON or XML, whose keys are the header.
    Keyed,
}

pub(crate) struct Table {
    /// The file, and the sheet if there is one.
    pub name: String,
    pub layout: Layout,
    /// The keys of a keyed file, in order of first use.
    pub keys: Vec<String>,
    /// Lines that hold no readable row, with the reason.
    pub broken: Vec<(usize, String)>,
    /// Each key's columns: more than one if a record repeats it.
    columns_of: FxHashMap<String, Vec<usize>>,
    text: String,
    cell_ends: Vec<u32>,
    /// Each row's last cell, exclusive, and its line.
    rows: Vec<(u32, u32)>,
}

impl Table {
    pub(super) fn new(name: String, layout: Layout) -> Self {
        let (keys, broken, columns_of) = Default::default();
        Self {
            name,
            layout,
            keys,
            broken,
            columns_of,
            text: String::new(),
            cell_ends: vec![0],
            rows: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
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

    /// Whether any cell has this character.
    pub fn contains(&self, character: char) -> bool {
        self.text.contains(character)
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    pub fn at_line(&self, line: usize) -> String {
        format!("{}, {} {line}", self.name, if self.layout == Layout::Sheet { "row" } else { "line" })
    }

    /// Where a row is, for a message. Many records can share a line.
    pub fn place(&self, row: usize) -> String {
        let line = self.at_line(self.line(row));
        if self.layout == Layout::Keyed { format!("{line}, record {}", row + 1) } else { line }
    }

    pub(super) fn error(&self, line: usize, message: impl std::fmt::Display) -> InputError {
        InputError::at(self.at_line(line), message)
    }

    /// Adds a row, unless all its cells are empty.
    #[inline]
    pub(super) fn push<'a>(
        &mut self,
        line: usize,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), InputError> {
        let first = self.cell_ends.len();
        let mut filled = first;
        for cell in cells {
            let cell = cell.trim();
            self.text.push_str(cell);
            self.cell_ends.push(self.text.len() as u32);
            if !cell.is_empty() {
                filled = self.cell_ends.len();
            }
        }
        self.cell_ends.truncate(filled);
        if filled > first {
            self.rows.push((filled as u32 - 1, line as u32));
        }
        if filled - first > MAX_COLUMNS {
            return Err(self.too_wide(line));
        }
        if self.rows.len() > MAX_ROWS + 1 {
            return Err(self.error(line, too_many_rows()));
        }
        if filled > MAX_CELLS || self.text.len() > u32::MAX as usize {
            return Err(self.error(
                line,
                "more than the limit of 400 million cells or 4 GiB of text; remove unused columns",
            ));
        }
        Ok(())
    }

    pub(super) fn too_wide(&self, line: usize) -> InputError {
        self.error(
            line,
            format!("more than the limit of {MAX_COLUMNS} columns; remove those that are not needed"),
        )
    }

    /// Adds a row of a keyed file.
    pub(super) fn push_record(
        &mut self,
        line: usize,
        fields: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<(), InputError> {
        let mut cells: Vec<Option<&str>> = vec![None; self.keys.len()];
        for (key, value) in fields {
            let key = key.as_ref();
            let known =
                self.columns_of.get(key).and_then(|columns| columns.iter().find(|&&at| cells[at].is_none()));
            match known {
                Some(&column) => cells[column] = Some(value.as_ref()),
                None if self.keys.len() == MAX_COLUMNS => return Err(self.too_wide(line)),
                None => {
                    self.columns_of.entry(key.to_owned()).or_default().push(self.keys.len());
                    self.keys.push(key.to_owned());
                    cells.push(Some(value.as_ref()));
                }
            }
        }
        self.push(line, cells.into_iter().map(Option::unwrap_or_default))
    }

    /// The row among the first fifty that looks most like a header, and its score. A title may stand above it.
    pub fn header(&self, score: &dyn Fn(&mut dyn Iterator<Item = &str>) -> usize) -> Option<(usize, usize)> {
        let mut best: Option<(usize, usize)> = None;
        for row in 0..self.len().min(50) {
            let score = score(&mut self.cells(row));
            // A title can be as good as the header just below it; a header repeated further down is not.
            if best.map_or(score > 0, |(above, best)| score > best || (score == best && row == above + 1)) {
                best = Some((row, score));
            }
        }
        best
    }
}
