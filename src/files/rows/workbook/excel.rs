//! The cells of an Excel sheet.

use std::io::Cursor;

use calamine::{Cell, Data, DataRef, ExcelDateTime, Reader, Sheets, XlsxError};

use super::{Table, damaged, time_of_day};
use crate::files::error::InputError;
use crate::files::limits::MAX_COLUMNS;

/// Cell by cell where the format allows, since a range between two distant cells can cost gigabytes.
pub(super) fn read_sheet(
    name: &str,
    workbook: &mut Sheets<Cursor<&[u8]>>,
    sheet: &str,
    most_rows: usize,
    table: &mut Table,
) -> Result<(), InputError> {
    let owned = |cell: Cell<DataRef>| Cell::new(cell.get_position(), cell.get_value().clone().into());
    match workbook {
        Sheets::Xlsx(workbook) => match workbook.worksheet_cells_reader(sheet) {
            Ok(mut reader) => fill(table, most_rows, || {
                reader.next_cell().map(|cell| cell.map(owned)).map_err(|error| damaged(name, error))
            }),
            Err(XlsxError::NotAWorksheet(_)) => Ok(()),
            Err(error) => Err(damaged(name, error)),
        },
        Sheets::Xlsb(workbook) => {
            let mut reader = workbook.worksheet_cells_reader(sheet).map_err(|error| damaged(name, error))?;
            fill(table, most_rows, || {
                reader.next_cell().map(|cell| cell.map(owned)).map_err(|error| damaged(name, error))
            })
        }
        _ => {
            let range = workbook.worksheet_range(sheet).map_err(|error| damaged(name, error))?;
            let (top, left) = range.start().unwrap_or_default();
            let mut cells = range.used_cells().map(|(row, column, value)| {
                Cell::new((top + row as u32, left + column as u32), value.clone())
            });
            fill(table, most_rows, || Ok(cells.next()))
        }
    }
}

fn fill(
    table: &mut Table,
    most_rows: usize,
    mut next: impl FnMut() -> Result<Option<Cell<Data>>, InputError>,
) -> Result<(), InputError> {
    let (mut line, mut cells) = (1, Vec::<String>::new());
    while let Some(cell) = next()?.filter(|_| table.len() < most_rows) {
        let (row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        if row + 1 != line {
            table.push(std::mem::replace(&mut line, row + 1), cells.iter().map(String::as_str))?;
            cells.clear();
        }
        if *cell.get_value() != Data::Empty {
            if column >= MAX_COLUMNS {
                return Err(table.too_wide(line));
            }
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text_of(cell.get_value());
        }
    }
    table.push(line, cells.iter().map(String::as_str))
}

fn text_of(value: &Data) -> String {
    match value {
        // A spreadsheet keeps fifteen digits; the rest is noise.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        Data::DateTime(cell) => date_or_time(cell),
        other => other.to_string(),
    }
}

fn date_or_time(cell: &ExcelDateTime) -> String {
    let days = cell.as_f64();
    if !(0.0..2_958_466.0).contains(&days) {
        return format!("#{days}");
    }
    if cell.is_duration() || days < 61.0 {
        return time_of_day((days * 86_400_000.0).round() as i64);
    }
    match cell.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, milli) => {
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
        }
    }
}
