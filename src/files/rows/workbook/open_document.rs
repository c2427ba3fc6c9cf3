//! The cells of an OpenDocument sheet. calamine spells out every repeated row and cell before we can apply
//! a limit, so that a file of two kilobytes can fill the memory; hence a reader of our own.

use std::io::BufReader;
use std::ops::ControlFlow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Archive, Table, damaged, time_of_day, too_large};
use crate::files::error::InputError;
use crate::files::limits::{MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED};
use crate::files::source::too_many_rows;
use crate::files::time::WrittenSpan;

pub(super) const CONTENT: &str = "content.xml";

fn walk(
    name: &str,
    archive: &mut Archive,
    mut visit: impl FnMut(Event) -> Result<ControlFlow<()>, InputError>,
) -> Result<(), InputError> {
    let content = archive.by_name(CONTENT).map_err(|error| damaged(name, error))?;
    let (mut reader, mut buffer) = (Reader::from_reader(BufReader::new(content)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let event = reader.read_event_into(&mut buffer).map_err(|error| damaged(name, error))?;
        if event == Event::Eof || visit(event)?.is_break() {
            return Ok(());
        }
        buffer.clear();
    }
}

fn attribute(start: &BytesStart, key: &str) -> Option<String> {
    let attribute = start.try_get_attribute(key).ok()??;
    Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn count(start: &BytesStart, key: &str) -> usize {
    attribute(start, key).and_then(|count| count.parse::<u32>().ok()).unwrap_or(1) as usize
}

fn sheet_name(event: &Event) -> Option<String> {
    match event {
        Event::Start(start) if start.name().as_ref() == "table:table" => attribute(start, "table:name"),
        _ => None,
    }
}

pub(super) fn sheet_names(name: &str, archive: &mut Archive) -> Result<Vec<String>, InputError> {
    let mut names = Vec::new();
    walk(name, archive, |event| {
        names.extend(sheet_name(&event));
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(names)
}

/// A cell's value, where it has one beside the text that shows it.
fn typed_value(cell: &BytesStart) -> Option<String> {
    let time = attribute(cell, "office:time-value").and_then(|text| match text.parse() {
        Ok(WrittenSpan::Seconds(seconds)) => Some(time_of_day((seconds.millionths + 500) / 1000)),
        _ => None,
    });
    let date = || Some(attribute(cell, "office:date-value")?.trim_end_matches("T00:00:00").to_owned());
    // A formula that failed has the value 0, and shows its error.
    let has_failed = attribute(cell, "calcext:value-type").is_some_and(|kind| kind == "error");
    time.or_else(date).or_else(|| attribute(cell, "office:value")).filter(|_| !has_failed)
}

pub(super) fn read_sheet(
    name: &str,
    archive: &mut Archive,
    sheet: &str,
    most_rows: usize,
    table: &mut Table,
) -> Result<(), InputError> {
    let (mut in_sheet, mut in_comment, mut in_text) = (false, false, false);
    let (mut line, mut rows, mut cells, mut unpacked) = (1, 1, Vec::<String>::new(), 0);
    let (mut column, mut columns, mut value, mut text) = (0, 1, None, String::new());
    walk(name, archive, |event| {
        in_sheet |= sheet_name(&event).is_some_and(|it| it == sheet);
        match &event {
            _ if !in_sheet => {}
            Event::Start(start) => match start.name().as_ref() {
                "table:table-row" => rows = count(start, "table:number-rows-repeated"),
                "table:table-cell" | "table:covered-table-cell" => {
                    (columns, value) = (count(start, "table:number-columns-repeated"), typed_value(start));
                    text.clear();
                }
                "office:annotation" => in_comment = true,
                "text:p" if !in_comment => {
                    in_text = true;
                    text.extend((!text.is_empty()).then_some('\n'));
                }
                "text:s" if in_text => text.push_str(&" ".repeat(count(start, "text:c").min(100))),
                "text:tab" if in_text => text.push('\t'),
                "text:line-break" if in_text => text.push('\n'),
                _ => {}
            },
            Event::Text(part) if in_text => text.push_str(&part.xml10_content()),
            Event::GeneralRef(reference) if in_text => {
                let written = format!("&{};", reference.xml10_content());
                text.push_str(&quick_xml::escape::unescape(&written).map_err(|error| damaged(name, error))?);
            }
            Event::End(end) => match end.name().as_ref() {
                "office:annotation" => in_comment = false,
                "text:p" => in_text = false,
                "table:table-cell" | "table:covered-table-cell" => {
                    let cell = value.as_ref().unwrap_or(&text).trim();
                    column += columns;
                    if !cell.is_empty() {
                        if column > MAX_COLUMNS {
                            return Err(table.too_wide(line));
                        }
                        let bytes = 4 * (column - cells.len()) + cell.len() * columns;
                        unpacked = (bytes as u64).saturating_mul(rows as u64).saturating_add(unpacked);
                        if unpacked > MAX_UNPACKED {
                            return Err(too_large(name));
                        }
                        cells.resize(column - columns, String::new());
                        cells.resize(column, cell.to_owned());
                    }
                }
                "table:table-row" => {
                    let filled = if cells.is_empty() { 0 } else { rows };
                    if table.len() + filled > MAX_ROWS {
                        return Err(table.error(line, too_many_rows()));
                    }
                    for line in (line..).take(filled.min(most_rows)) {
                        table.push(line, cells.iter().map(String::as_str))?;
                    }
                    line += rows;
                    cells.clear();
                    column = 0;
                }
                "table:table" => return Ok(ControlFlow::Break(())),
                _ => {}
            },
            _ => {}
        }
        Ok(if table.len() < most_rows { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    })
}
