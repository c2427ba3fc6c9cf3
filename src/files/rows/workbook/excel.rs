//! The cells of an Excel sheet.

use std::io::Cursor;

use calamine::{
    Data, DataRef, Dimensions, ExcelDateTime, Reader, Xls, XlsOptions, Xlsb, Xlsx, XlsxError,
    XlsxFormulaMetadata,
};

use super::archive::{Archive, damaged};
use super::layout::{self, Layout};
use super::sheet::{NUMBER, Sheet, UNCALCULATED, time_of_day};
use crate::files::error::InputError;
use crate::files::limits::{MAX_UNPACKED, unpacks_too_large};
use crate::files::memory;
use crate::files::rows::table::Mark;

/// A full sheet of Excel 97. calamine holds all cells between the first and the last, filled or not.
const MOST_XLS_CELLS: usize = 1 << 24;

type Bytes<'a> = Cursor<&'a [u8]>;

pub(super) enum Excel<'a> {
    Xlsx { workbook: Xlsx<Bytes<'a>>, archive: Archive<'a>, awaits_calculation: bool },
    Xlsb(Xlsb<Bytes<'a>>),
    Xls(Xls<Bytes<'a>>, &'a [u8]),
}

struct Cell {
    /// Row and column, from 0.
    position: (u32, u32),
    text: String,
    mark: Mark,
}

impl Cell {
    fn of(position: (u32, u32), value: &Data) -> Self {
        let (text, mark) = match value {
            // A spreadsheet keeps fifteen digits; the rest is noise.
            Data::Float(number) => (format!("{number:.14e}").parse().unwrap_or(*number).to_string(), NUMBER),
            Data::DateTime(cell) => (date_or_time(cell), Mark::default()),
            other => (other.to_string(), Mark::default()),
        };
        Self { position, text, mark }
    }

    fn uncalculated(position: (u32, u32), formula: &str) -> Self {
        Self { position, text: format!("={formula}"), mark: UNCALCULATED }
    }
}

impl<'a> Excel<'a> {
    pub fn in_archive(bytes: &'a [u8], mut archive: Archive<'a>) -> Result<Self, InputError> {
        if archive.find("/workbook.bin").is_some() {
            return Xlsb::new(Cursor::new(bytes)).map(Self::Xlsb).map_err(damaged);
        }
        let workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self::Xlsx { workbook, awaits_calculation: layout::awaits_calculation(&mut archive)?, archive })
    }

    /// A workbook of Excel 97, which calamine reads whole.
    pub fn old(bytes: &'a [u8]) -> Result<Self, InputError> {
        memory::require_about(2 * bytes.len(), 20 * bytes.len())?;
        let text = layout::shared_text_in_xls(bytes)?;
        if text as u64 > MAX_UNPACKED {
            return Err(unpacks_too_large());
        }
        memory::require(text)?;
        let mut options = XlsOptions::default();
        // One copy in the workbook, and one of the sheet in hand.
        let fits = |cells: &usize| memory::require(text + 2 * cells * size_of::<Data>()).is_ok();
        options.max_cells = [MOST_XLS_CELLS, MOST_XLS_CELLS >> 3].into_iter().find(fits).unwrap_or(1 << 16);
        match Xls::new_with_options(Cursor::new(bytes), options) {
            Ok(workbook) => Ok(Self::Xls(workbook, bytes)),
            Err(calamine::XlsError::CellLimitExceeded { max, .. }) => Err(InputError::new(
                format!("has cells so far apart that they span more than the limit of {max} cells"),
                "remove the stray ones, or save it as .xlsx",
            )),
            Err(error) => Err(damaged(error)),
        }
    }

    pub fn sheet_names(&self) -> Vec<String> {
        match self {
            Self::Xlsx { workbook, .. } => workbook.sheet_names(),
            Self::Xlsb(workbook) => workbook.sheet_names(),
            Self::Xls(workbook, _) => workbook.sheet_names(),
        }
    }

    pub fn is_hidden(&self, sheet: &str) -> bool {
        let sheets = match self {
            Self::Xlsx { workbook, .. } => workbook.sheets_metadata(),
            Self::Xlsb(workbook) => workbook.sheets_metadata(),
            Self::Xls(workbook, _) => workbook.sheets_metadata(),
        };
        sheets.iter().any(|it| it.name == sheet && it.visible != calamine::SheetVisible::Visible)
    }

    /// Cell by cell where the format allows, since a range between two distant cells can cost gigabytes.
    /// Only a sheet that is read `whole` gets its merged cells and hidden rows.
    pub fn read_sheet(&mut self, name: &str, whole: bool, sheet: &mut Sheet) -> Result<(), InputError> {
        let layout = if whole { self.layout(name)? } else { Layout::default() };
        match self {
            Self::Xlsx { workbook, awaits_calculation, .. } => {
                let mut reader = match workbook.worksheet_cells_reader(name) {
                    Err(XlsxError::NotAWorksheet(_)) => return Ok(()),
                    reader => reader.map_err(damaged)?,
                };
                fill(sheet, layout, || {
                    let cell = reader.next_cell_with_formula_metadata().map_err(damaged)?;
                    Ok(cell.map(|it| xlsx_cell(it.pos, it.value, it.formula, *awaits_calculation)))
                })
            }
            Self::Xlsb(workbook) => {
                let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
                fill(sheet, layout, || {
                    let cell = reader.next_cell().map_err(damaged)?;
                    Ok(cell.map(|it| Cell::of(it.get_position(), &it.get_value().clone().into())))
                })
            }
            Self::Xls(workbook, _) => {
                let values = workbook.worksheet_range(name).map_err(damaged)?;
                let formulas = workbook.worksheet_formula(name).map_err(damaged)?;
                let at = |start: Option<(u32, u32)>, row: usize, column: usize| {
                    start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
                };
                // This format stores "" for a formula that has no value. All of them like that is no accident.
                let has_value =
                    |position| values.get_value(position).is_some_and(|it| !it.to_string().is_empty());
                let calculated = formulas
                    .used_cells()
                    .any(|(row, column, _)| has_value(at(formulas.start(), row, column)));
                let mut cells = values.used_cells().map(|(row, column, value)| {
                    let position = at(values.start(), row, column);
                    match formulas.get_value(position).filter(|it| !calculated && !it.is_empty()) {
                        Some(formula) => Cell::uncalculated(position, formula),
                        None => Cell::of(position, value),
                    }
                });
                fill(sheet, layout, || Ok(cells.next()))
            }
        }
    }

    fn layout(&mut self, name: &str) -> Result<Layout, InputError> {
        let index = self.sheet_names().iter().position(|it| it == name).unwrap_or(0);
        let (merged, hidden) = match self {
            Self::Xlsx { archive, .. } => return Layout::of_xlsx(archive, name),
            Self::Xlsb(workbook) => (workbook.merge_cells_by_sheet_name(name).map_err(damaged)?, Vec::new()),
            Self::Xls(workbook, bytes) => (
                workbook.merge_cells_by_sheet_name(name).map_err(damaged)?,
                Layout::hidden_in_xls(bytes, index)?,
            ),
        };
        let range =
            |Dimensions { start, end }| ((start.0 as usize + 1, start.1 as usize), end.0 as usize + 1);
        Ok(Layout { hidden, merged: merged.into_iter().map(range).collect() })
    }
}

/// Programs that write formulas without calculating them store no value, or 0.
fn xlsx_cell(
    position: (u32, u32),
    value: DataRef,
    formula: Option<XlsxFormulaMetadata>,
    awaits_calculation: bool,
) -> Cell {
    let is_stand_in = match &value {
        DataRef::Empty => true,
        DataRef::Float(number) => awaits_calculation && *number == 0.0,
        DataRef::DateTime(time) => awaits_calculation && time.as_f64() == 0.0,
        DataRef::String(text) => awaits_calculation && text.is_empty(),
        _ => false,
    };
    match formula.filter(|_| is_stand_in) {
        Some(XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. }) => {
            Cell::uncalculated(position, &formula)
        }
        Some(_) => Cell::uncalculated(position, "…"),
        None => Cell::of(position, &value.into()),
    }
}

fn fill(
    sheet: &mut Sheet,
    Layout { hidden, mut merged }: Layout,
    mut next: impl FnMut() -> Result<Option<Cell>, InputError>,
) -> Result<(), InputError> {
    sheet.table.hidden = hidden;
    merged.sort_unstable();
    let mut line = 1;
    while let Some(Cell { position, text, mark }) = next()?.filter(|_| !sheet.is_full()) {
        let (row, column) = (position.0 as usize + 1, position.1 as usize);
        if row != line {
            sheet.end_row(std::mem::replace(&mut line, row), 1)?;
        }
        let last_line = merged.binary_search_by_key(&(row, column), |it| it.0).map_or(row, |at| merged[at].1);
        sheet.put(row, last_line, column, &text, mark)?;
    }
    sheet.end_row(line, 1)
}

/// A date cell at midnight cannot be told from one with no time, so it has a time like any other.
fn date_or_time(cell: &ExcelDateTime) -> String {
    let days = cell.as_f64();
    if !(0.0..2_958_466.0).contains(&days) {
        return format!("#{days}");
    }
    if cell.is_duration() || days < 61.0 {
        return time_of_day((days * 86_400_000.0).round() as i64);
    }
    match cell.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02} 00:00"),
        (year, month, day, hour, minute, second, milli) => {
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
        }
    }
}
