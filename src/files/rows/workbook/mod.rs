//! Excel and OpenDocument workbooks.

mod excel;
mod open_document;

use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use calamine::Reader;

use super::RowOptions;
use super::table::{Layout, Table};
use crate::files::error::{InputError, printable, quoted};
use crate::files::limits::MAX_UNPACKED;

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

enum Workbook<'a> {
    Excel(Box<calamine::Sheets<Cursor<&'a [u8]>>>),
    OpenDocument(Archive<'a>),
}

impl<'a> Workbook<'a> {
    /// With the names of its sheets.
    fn open(name: &str, bytes: &'a [u8]) -> Result<(Self, Vec<String>), InputError> {
        if bytes.starts_with(b"PK") {
            let mut archive = Archive::new(Cursor::new(bytes)).map_err(|error| damaged(name, error))?;
            check_unpacked_size(name, &mut archive)?;
            if archive.index_for_name(open_document::CONTENT).is_some() {
                let sheets = open_document::sheet_names(name, &mut archive)?;
                return Ok((Self::OpenDocument(archive), sheets));
            }
        }
        let excel =
            calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| damaged(name, error))?;
        let sheets = excel.sheet_names();
        Ok((Self::Excel(Box::new(excel)), sheets))
    }

    fn read_sheet(&mut self, name: &str, sheet: &str, most_rows: usize) -> Result<Table, InputError> {
        let mut table = Table::new(format!("{name}, sheet {}", quoted(sheet)), Layout::Sheet);
        match self {
            Self::Excel(workbook) => excel::read_sheet(name, workbook, sheet, most_rows, &mut table)?,
            Self::OpenDocument(archive) => {
                open_document::read_sheet(name, archive, sheet, most_rows, &mut table)?
            }
        }
        Ok(table)
    }
}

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

/// calamine panics on some damaged files, and that must end like any other refusal.
pub(super) fn read(
    name: String,
    bytes: &[u8],
    options: &RowOptions,
    choices: &mut Vec<String>,
) -> Result<Table, InputError> {
    thread_local!(static READING: Cell<bool> = const { Cell::new(false) });
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !READING.get() {
                usual(info);
            }
        }));
    });
    READING.set(true);
    let table =
        panic::catch_unwind(AssertUnwindSafe(|| read_chosen_sheet(name.clone(), bytes, options, choices)));
    READING.set(false);
    table.unwrap_or_else(|_| Err(damaged(&name, "it is damaged")))
}

fn read_chosen_sheet(
    name: String,
    bytes: &[u8],
    options: &RowOptions,
    choices: &mut Vec<String>,
) -> Result<Table, InputError> {
    let (mut workbook, sheets) = Workbook::open(&name, bytes)?;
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
                let top = workbook.read_sheet(&name, sheet, 50)?;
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
    workbook.read_sheet(&name, &chosen, usize::MAX)
}

/// The sizes that an archive states may be false, so its parts are also unpacked and counted.
fn check_unpacked_size(name: &str, archive: &mut Archive) -> Result<(), InputError> {
    let mut unpacked = archive
        .decompressed_size()
        .filter(|&size| size > MAX_UNPACKED.into())
        .map_or(0, |_| MAX_UNPACKED + 1);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| damaged(name, error))?;
        unpacked += io::copy(&mut part.take(MAX_UNPACKED + 1 - unpacked), &mut io::sink())
            .map_err(|error| damaged(name, error))?;
        if unpacked > MAX_UNPACKED {
            return Err(too_large(name));
        }
    }
    Ok(())
}

fn too_large(name: &str) -> InputError {
    InputError::at(
        name,
        format!("unpacks to more than the limit of {} MiB; save the sheet as CSV", MAX_UNPACKED >> 20),
    )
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
