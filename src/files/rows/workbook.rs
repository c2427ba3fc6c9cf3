//! Excel and OpenDocument workbooks.

use std::io::{self, Cursor, Read};

use calamine::{Data, ExcelDateTime, Reader, Sheets};

use super::RowOptions;
use super::table::{Layout, Table};
use crate::files::error::{InputError, printable, quoted};
use crate::files::limits::{MAX_COLUMNS, MAX_UNPACKED};
use crate::files::time::WrittenSpan;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn damaged(name: &str, error: impl std::fmt::Display) -> InputError {
    InputError::at(
        name,
        format!(
            "cannot be read as a workbook: {}; save it again as .xlsx or CSV",
            printable(&error.to_string())
        ),
    )
}

pub(super) fn read(
    name: String,
    bytes: &[u8],
    options: &RowOptions,
    choices: &mut Vec<String>,
) -> Result<Table, InputError> {
    if bytes.starts_with(b"PK") {
        check_unpacked_size(&name, bytes)?;
    }
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| damaged(&name, error))?;
    let sheets = workbook.sheet_names();
    let list = |sheets: &[String]| sheets.iter().map(|sheet| quoted(sheet)).collect::<Vec<_>>().join(", ");
    let chosen = match options.sheet {
        Some(wanted) => {
            let by_number =
                wanted.parse::<usize>().ok().and_then(|number| sheets.get(number.checked_sub(1)?));
            let sheet =
                sheets.iter().find(|sheet| sheet.to_lowercase() == wanted.to_lowercase()).or(by_number);
            sheet
                .ok_or_else(|| {
                    InputError::at(
                        &name,
                        format!("has no sheet {}; give `--sheet` one of {}", quoted(wanted), list(&sheets)),
                    )
                })?
                .clone()
        }
        None => {
            let (mut filled, mut with_ships) = (Vec::new(), Vec::new());
            for sheet in &sheets {
                let top = read_sheet(&name, &mut workbook, sheet, 50)?;
                filled.extend((top.len() > 0).then(|| sheet.clone()));
                with_ships.extend(top.header(options.score).map(|_| sheet.clone()));
            }
            let candidates = if with_ships.is_empty() { filled } else { with_ships };
            if candidates.len() > 1 {
                return Err(InputError::at(
                    name,
                    format!(
                        "the sheets {} could each hold the ships; choose one with `--sheet`",
                        list(&candidates)
                    ),
                ));
            }
            let sheet =
                candidates.first().or(sheets.first()).ok_or_else(|| damaged(&name, "it has no sheet"))?;
            choices.extend((sheets.len() > 1).then(|| format!("sheet {}", quoted(sheet))));
            sheet.clone()
        }
    };
    read_sheet(&name, &mut workbook, &chosen, usize::MAX)
}

/// The sizes that an archive states may be false, so its parts are also unpacked and counted.
fn check_unpacked_size(name: &str, bytes: &[u8]) -> Result<(), InputError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(name, error))?;
    let mut unpacked = archive
        .decompressed_size()
        .filter(|&size| size > MAX_UNPACKED.into())
        .map_or(0, |_| MAX_UNPACKED + 1);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| damaged(name, error))?;
        unpacked += io::copy(&mut part.take(MAX_UNPACKED + 1 - unpacked), &mut io::sink())
            .map_err(|error| damaged(name, error))?;
        if unpacked > MAX_UNPACKED {
            return Err(InputError::at(
                name,
                format!(
                    "unpacks to more than the limit of {} MiB; save the sheet as CSV",
                    MAX_UNPACKED >> 20
                ),
            ));
        }
    }
    Ok(())
}

fn read_sheet(
    name: &str,
    workbook: &mut Workbook,
    sheet: &str,
    most_rows: usize,
) -> Result<Table, InputError> {
    let mut table = Table::new(format!("{name}, sheet {}", quoted(sheet)), Layout::Sheet);
    let (mut current, mut cells) = (0, Vec::<String>::new());
    let mut put = |row: usize, column: usize, value: &Data| {
        if row != current {
            table.push(std::mem::replace(&mut current, row) + 1, cells.iter().map(String::as_str))?;
            cells.clear();
        }
        if *value != Data::Empty {
            if column >= MAX_COLUMNS {
                return Err(table.too_wide(row + 1));
            }
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text_of(value);
        }
        Ok(table.len() < most_rows)
    };
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell, since a range between two distant cells can cost gigabytes.
        match workbook.worksheet_cells_reader(sheet) {
            Ok(mut reader) => {
                while let Some(cell) = reader.next_cell().map_err(|error| damaged(name, error))? {
                    let (row, column) = cell.get_position();
                    if !put(row as usize, column as usize, &cell.get_value().clone().into())? {
                        break;
                    }
                }
            }
            Err(calamine::XlsxError::NotAWorksheet(_)) => {}
            Err(error) => return Err(damaged(name, error)),
        }
    } else {
        let range = workbook.worksheet_range(sheet).map_err(|error| damaged(name, error))?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            if !put(top as usize + row, left as usize + column, value)? {
                break;
            }
        }
    }
    put(usize::MAX - 1, 0, &Data::Empty)?;
    Ok(table)
}

fn text_of(value: &Data) -> String {
    match value {
        // A spreadsheet keeps fifteen digits; the rest is noise.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        Data::DateTime(cell) => date_or_time(cell),
        Data::DurationIso(text) => match text.parse() {
            Ok(WrittenSpan::Seconds(seconds)) => time_of_day((seconds.millionths + 500) / 1000),
            _ => text.clone(),
        },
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

fn time_of_day(millis: i64) -> String {
    format!(
        "{:02}:{:02}:{:02}.{:03}",
        millis / 3_600_000,
        millis / 60_000 % 60,
        millis / 1000 % 60,
        millis % 1000
    )
}
