//! Excel and OpenDocument workbooks.

mod archive;
mod excel;
mod layout;
mod open_document;
mod sheet;

use archive::{Archive, damaged};
use excel::Excel;
use sheet::Sheet;

use super::header::Header;
use super::options::RowOptions;
use super::table::Table;
use crate::files::error::{Findings, InputError, Location};
use crate::files::text::quoted;
use crate::files::unwind::unless_it_panics;
use crate::files::{Setting, message};

enum Workbook<'a> {
    Excel(Box<Excel<'a>>),
    OpenDocument(Archive<'a>),
}

impl<'a> Workbook<'a> {
    /// With the names of its sheets.
    fn open(bytes: &'a [u8]) -> Result<(Self, Vec<String>), InputError> {
        let excel = match bytes.starts_with(b"PK").then(|| Archive::open(bytes)).transpose()? {
            Some(mut archive) if archive.has(open_document::CONTENT) => {
                let sheets = open_document::sheet_names(&mut archive)?;
                return Ok((Self::OpenDocument(archive), sheets));
            }
            Some(archive) if archive.find(".rels").is_none() && archive.find(".xml").is_none() => {
                return Err(InputError::new("is a ZIP archive, and not a workbook", "unpack it first"));
            }
            Some(archive) => Excel::in_archive(bytes, archive)?,
            None => Excel::old(bytes)?,
        };
        let sheets = excel.sheet_names();
        Ok((Self::Excel(Box::new(excel)), sheets))
    }

    fn is_hidden(&mut self, sheet: &str) -> Result<bool, InputError> {
        match self {
            Self::Excel(workbook) => Ok(workbook.is_hidden(sheet)),
            Self::OpenDocument(archive) => open_document::is_hidden(archive, sheet),
        }
    }

    fn read_sheet(&mut self, file: &Location, name: &str, most_rows: usize) -> Result<Table, InputError> {
        let mut sheet = Sheet::new(Location { sheet: Some(name.to_owned()), ..file.clone() }, most_rows);
        match self {
            Self::Excel(workbook) => workbook.read_sheet(name, most_rows == usize::MAX, &mut sheet)?,
            Self::OpenDocument(archive) => open_document::read_sheet(archive, name, &mut sheet)?,
        }
        Ok(sheet.table)
    }
}

pub(super) fn read(
    file: &Location,
    bytes: &[u8],
    options: &RowOptions,
    found: &mut Findings,
) -> Result<Table, InputError> {
    let table = unless_it_panics(|| read_chosen_sheet(file, bytes, options, found));
    table.unwrap_or_else(|| Err(damaged("it is damaged"))).map_err(|error| error.or_at(file))
}

fn read_chosen_sheet(
    file: &Location,
    bytes: &[u8],
    options: &RowOptions,
    found: &mut Findings,
) -> Result<Table, InputError> {
    let (mut workbook, sheets) = Workbook::open(bytes)?;
    let chosen = match options.sheet {
        Some(wanted) => named(&sheets, wanted)?,
        None => {
            let (mut filled, mut with_ships) = (Vec::new(), Vec::new());
            for sheet in sheets.iter().filter(|_| sheets.len() > 1) {
                let top = workbook.read_sheet(file, sheet, Header::ROWS_NEEDED)?;
                filled.extend((top.len() > 0).then_some(sheet));
                with_ships.extend(Header::find(&top, options.given).map(|_| sheet));
            }
            let candidates = if with_ships.is_empty() { filled } else { with_ships };
            if candidates.len() > 1 {
                let fault = format!("the sheets {} could each hold the ships", list(candidates));
                return Err(InputError::new(fault, message!("choose one with ", Setting::SHEET)));
            }
            let sheet =
                candidates.first().copied().or(sheets.first()).ok_or_else(|| damaged("it has no sheet"))?;
            if sheets.len() > 1 {
                let mut choice = message!("sheet ", quoted(sheet));
                if workbook.is_hidden(sheet)? {
                    choice = message!(choice, ", which is hidden (else give ", Setting::SHEET, ")");
                }
                found.choices.push(choice);
            }
            sheet
        }
    };
    workbook.read_sheet(file, chosen, usize::MAX)
}

fn named<'a>(sheets: &'a [String], wanted: &str) -> Result<&'a String, InputError> {
    let by_name = sheets.iter().find(|sheet| sheet.to_lowercase() == wanted.to_lowercase());
    let by_number = wanted.parse::<usize>().ok().and_then(|number| sheets.get(number.checked_sub(1)?));
    by_name.or(by_number).ok_or_else(|| {
        InputError::new(
            format!("has no sheet {}", quoted(wanted)),
            message!("give ", Setting::SHEET, " one of ", list(sheets)),
        )
    })
}

fn list<'a>(sheets: impl IntoIterator<Item = &'a String>) -> String {
    sheets.into_iter().map(|sheet| quoted(sheet)).collect::<Vec<_>>().join(", ")
}
