//! The cells of an OpenDocument sheet. calamine spells out every repeated row and cell before we can apply
//! a limit, so that a file of two kilobytes can fill the memory; hence a reader of our own.

use std::ops::ControlFlow;

use quick_xml::events::{BytesStart, Event};

use super::archive::{Archive, attribute, damaged};
use super::layout::Layout;
use super::sheet::{NUMBER, Sheet, UNCALCULATED, time_of_day};
use crate::files::error::InputError;
use crate::files::limits::{MAX_COLUMNS, MAX_LINE, line_too_long};
use crate::files::rows::table::Mark;
use crate::files::time::WrittenSpan;

pub(super) const CONTENT: &str = "content.xml";

/// The rows of a full sheet, and the bytes that repeating may add. More is no log, and would let a tiny
/// file take all the memory.
const MOST_REPEATED_ROWS: usize = 1 << 20;
const MOST_REPEATED_BYTES: usize = 64 << 20;

fn count(tag: &BytesStart, key: &str) -> usize {
    attribute(tag, key).and_then(|count| count.parse::<u32>().ok()).unwrap_or(1) as usize
}

fn sheet_name(tag: &BytesStart) -> Option<String> {
    Some(tag).filter(|tag| tag.name().as_ref() == "table:table").and_then(|tag| attribute(tag, "table:name"))
}

pub(super) fn sheet_names(archive: &mut Archive) -> Result<Vec<String>, InputError> {
    let mut names = Vec::new();
    archive.tags(CONTENT, |tag| {
        names.extend(sheet_name(tag).filter(|_| names.len() < MAX_COLUMNS));
        Ok(())
    })?;
    Ok(names)
}

/// A sheet is hidden by its style, which comes before it.
pub(super) fn is_hidden(archive: &mut Archive, sheet: &str) -> Result<bool, InputError> {
    let (mut style, mut hiding, mut is_hidden) = (None, Vec::new(), false);
    archive.walk(CONTENT, |event| {
        let Event::Start(tag) = event else { return Ok(ControlFlow::Continue(())) };
        match tag.name().as_ref() {
            "style:style" => style = attribute(tag, "style:name"),
            "style:table-properties" if attribute(tag, "table:display").as_deref() == Some("false") => {
                hiding.extend(style.take())
            }
            _ if sheet_name(tag).as_deref() == Some(sheet) => {
                is_hidden = attribute(tag, "table:style-name").is_some_and(|name| hiding.contains(&name));
                return Ok(ControlFlow::Break(()));
            }
            _ => {}
        }
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(is_hidden)
}

#[derive(Default)]
struct Cell {
    /// What it holds, where that is stored beside the text that shows it.
    value: Option<(String, Mark)>,
    /// Its formula, if no value of that is stored.
    formula: Option<String>,
    text: String,
    columns: usize,
    rows_spanned: usize,
}

impl Cell {
    fn of(tag: &BytesStart) -> Self {
        let time = attribute(tag, "office:time-value").and_then(|text| match text.parse() {
            Ok(WrittenSpan::Seconds(seconds)) => Some(time_of_day((seconds.millionths + 500) / 1000)),
            _ => None,
        });
        // As in Excel, a cell at midnight cannot be told from a date.
        let date = || {
            attribute(tag, "office:date-value").map(|it| if it.contains('T') { it } else { it + " 00:00" })
        };
        let text = time.or_else(date).or_else(|| attribute(tag, "office:string-value"));
        let value =
            text.map(|it| (it, Mark::default())).or_else(|| Some((attribute(tag, "office:value")?, NUMBER)));
        // A formula that failed has the value 0, and shows its error.
        let has_failed = attribute(tag, "calcext:value-type").is_some_and(|kind| kind == "error");
        Self {
            formula: attribute(tag, "table:formula").filter(|_| value.is_none()),
            value: value.filter(|_| !has_failed),
            text: String::new(),
            columns: count(tag, "table:number-columns-repeated"),
            rows_spanned: count(tag, "table:number-rows-spanned"),
        }
    }

    fn content(&self) -> (&str, Mark) {
        match (&self.value, &self.formula) {
            (Some((value, mark)), _) => (value, *mark),
            (None, Some(formula)) => (formula.trim_start_matches("of:"), UNCALCULATED),
            (None, None) => (&self.text, Mark::default()),
        }
    }
}

struct SheetReader<'a> {
    sheet: &'a mut Sheet,
    layout: Layout,
    line: usize,
    /// How often the row in hand stands there.
    rows: usize,
    column: usize,
    cell: Cell,
    in_text: bool,
    /// How deep it is within a comment or a drawing, whose text and tables are not the cell's.
    aside: usize,
    repeated_rows: usize,
    repeated_bytes: usize,
}

pub(super) fn read_sheet(archive: &mut Archive, name: &str, sheet: &mut Sheet) -> Result<(), InputError> {
    let (layout, cell) = Default::default();
    let mut reader = SheetReader {
        sheet,
        layout,
        line: 1,
        rows: 1,
        column: 0,
        cell,
        in_text: false,
        aside: 0,
        repeated_rows: 0,
        repeated_bytes: 0,
    };
    let mut in_sheet = false;
    archive.walk(CONTENT, |event| {
        if in_sheet {
            return reader.take(event);
        }
        in_sheet = matches!(event, Event::Start(tag) if sheet_name(tag).as_deref() == Some(name));
        Ok(ControlFlow::Continue(()))
    })?;
    reader.sheet.table.hidden = reader.layout.hidden;
    Ok(())
}

impl SheetReader<'_> {
    fn take(&mut self, event: &Event) -> Result<ControlFlow<()>, InputError> {
        match event {
            Event::Start(_) if self.aside > 0 => self.aside += 1,
            Event::End(_) if self.aside > 0 => self.aside -= 1,
            _ if self.aside > 0 => {}
            Event::Start(tag) => self.open(tag)?,
            Event::Text(part) if self.in_text => self.cell.text.push_str(&part.xml10_content()),
            Event::GeneralRef(reference) if self.in_text => {
                let written = format!("&{};", reference.xml10_content());
                self.cell.text.push_str(&quick_xml::escape::unescape(&written).map_err(damaged)?);
            }
            Event::End(tag) => match tag.name().as_ref() {
                "text:p" | "text:h" => self.in_text = false,
                "table:table-cell" => self.end_cell()?,
                "table:table-row" => self.end_row()?,
                "table:table" => return Ok(ControlFlow::Break(())),
                _ => {}
            },
            _ => {}
        }
        if self.cell.text.len() > MAX_LINE {
            return Err(line_too_long().at(self.sheet.table.origin.at_line(self.line)));
        }
        Ok(if self.sheet.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn open(&mut self, tag: &BytesStart) -> Result<(), InputError> {
        let text = &mut self.cell.text;
        match tag.name().as_ref() {
            "table:table-row" => {
                self.rows = count(tag, "table:number-rows-repeated");
                if attribute(tag, "table:visibility").is_some_and(|it| it != "visible") {
                    self.layout.hide(self.line..self.line + self.rows)?;
                }
            }
            "table:table-cell" => self.cell = Cell::of(tag),
            // What lies under a merged cell is not what the user sees.
            "table:covered-table-cell" => {
                self.column += count(tag, "table:number-columns-repeated");
                self.aside = 1;
            }
            "text:p" | "text:h" => {
                // Even an empty paragraph shows that the formula was calculated.
                (self.in_text, self.cell.formula) = (true, None);
                text.extend((!text.is_empty()).then_some('\n'));
            }
            "text:s" if self.in_text => text.push_str(&" ".repeat(count(tag, "text:c").min(100))),
            "text:tab" if self.in_text => text.push('\t'),
            "text:line-break" if self.in_text => text.push('\n'),
            name if name.starts_with("draw:") || name.starts_with("dr3d:") || name == "office:annotation" => {
                self.aside = 1
            }
            _ => {}
        }
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), InputError> {
        let (text, mark) = self.cell.content();
        let columns = self.column..self.column + self.cell.columns;
        self.column = columns.end;
        if text.trim().is_empty() {
            return Ok(());
        }
        let last_line = self.line + self.cell.rows_spanned.max(1) - 1;
        let repeats = self.cell.columns.min(MAX_COLUMNS).saturating_mul(self.rows).saturating_sub(1);
        self.repeated_bytes = self.repeated_bytes.saturating_add(repeats.saturating_mul(text.len()));
        self.check_repeats()?;
        columns.into_iter().try_for_each(|column| self.sheet.put(self.line, last_line, column, text, mark))
    }

    fn end_row(&mut self) -> Result<(), InputError> {
        if self.sheet.has_cells() {
            self.repeated_rows += self.rows.saturating_sub(1);
            self.check_repeats()?;
        }
        self.sheet.end_row(self.line, self.rows)?;
        (self.line, self.column) = (self.line + self.rows, 0);
        Ok(())
    }

    fn check_repeats(&self) -> Result<(), InputError> {
        if self.repeated_rows <= MOST_REPEATED_ROWS && self.repeated_bytes <= MOST_REPEATED_BYTES {
            return Ok(());
        }
        let fault = "repeats its cells past the limit of a million rows or 64 MiB";
        Err(InputError::new(fault, "remove the repeats, or save the sheet as CSV").at(self
            .sheet
            .table
            .origin
            .at_line(self.line)))
    }
}
