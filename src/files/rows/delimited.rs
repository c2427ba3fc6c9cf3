//! Text with commas, semicolons, tabs or bars.

use super::header::Header;
use super::options::RowOptions;
use super::quotes::next_stray;
use super::table::{Layout, Table};
use crate::files::error::{Findings, InputError, Location, Notice};
use crate::files::limits::{MAX_LINE, line_too_long};
use crate::files::text::Lines;
use crate::files::time::is_time;
use crate::model::Decimal;

/// Stands in for a delimiter in a file of one column, where a comma belongs to the number or date.
const NONE: u8 = 0x1f;

pub(super) fn read(
    place: &Location,
    text: &str,
    options: &RowOptions,
    found: &mut Findings,
) -> Result<Table, InputError> {
    let first_line = text.split(['\r', '\n']).next().unwrap_or("");
    let declared = first_line.trim_matches('"').as_bytes();
    let (delimiter, start) = match declared.split_at_checked(4) {
        Some((key, &[delimiter, ref rest @ ..]))
            if key.eq_ignore_ascii_case(b"sep=")
                && delimiter.is_ascii()
                && rest.iter().all(|&it| it == delimiter) =>
        {
            (delimiter, first_line.len())
        }
        _ => (sniff(top_of(text), options), 0),
    };
    let table = parse(place, text, start, delimiter, usize::MAX)?;
    if table.len() > 0 && seems_cut_off(text, delimiter) {
        let fault = "the last row has fewer cells than those above, and no line break";
        let place = table.place(table.len() - 1);
        found.notices.push(Notice::doubt(place, fault, "check that the file is not cut off"));
    }
    Ok(table)
}

/// The lines that decide the delimiter.
fn top_of(text: &str) -> &str {
    let (mut end, mut filled) = (0, 0);
    for line in text.split_inclusive(['\r', '\n']) {
        end += line.len();
        filled += usize::from(line.contains(char::is_alphanumeric));
        if filled > 4 * Header::ROWS_NEEDED {
            break;
        }
    }
    &text[..end]
}

/// The delimiter under which the first rows have the best header; without one, under which they are a
/// list of times.
fn sniff(text: &str, options: &RowOptions) -> u8 {
    let quality = |&delimiter: &u8| {
        // A table past a limit loses to any with a header; failing that, its limit is what gets reported.
        let Ok(table) = parse(&Location::default(), text, 0, delimiter, Header::ROWS_NEEDED) else {
            return Some((0, 0, usize::MAX));
        };
        let widest = (0..table.len()).map(|row| table.width(row)).max()?;
        let Some(Header { row, score, .. }) = Header::find(&table, options.given) else {
            // `0,5` alone could be one time or two cells.
            let is_list = widest == 1 && is_time(table.cell(0, 0));
            let doubtful = delimiter != b','
                && !options.decimal_comma
                && (0..table.len()).any(|row| is_two_numbers(table.cell(row, 0)));
            return Some((0, usize::from(is_list && !doubtful), widest));
        };
        Some((score, table.width(row), usize::from(widest <= table.width(row))))
    };
    let present = "|\t;,".bytes().filter(|&delimiter| text.contains(char::from(delimiter)));
    present.chain([NONE]).max_by_key(quality).unwrap_or(NONE)
}

fn is_two_numbers(cell: &str) -> bool {
    cell.split_once(',').is_some_and(|(one, other)| [one, other].iter().all(|it| Decimal::parse(it).is_ok()))
}

fn seems_cut_off(text: &str, delimiter: u8) -> bool {
    let mut lines =
        text.lines().rev().take(5).map(|line| (line, line.matches(char::from(delimiter)).count()));
    let Some((last, cells)) = lines.next().filter(|_| !text.ends_with(['\r', '\n'])) else { return false };
    let above: Vec<usize> = lines.map(|(_, cells)| cells).collect();
    last.contains(char::is_alphanumeric)
        && !above.is_empty()
        && above.iter().all(|&it| it == above[0] && it > cells)
}

fn parse(
    place: &Location,
    text: &str,
    mut start: usize,
    delimiter: u8,
    most_rows: usize,
) -> Result<Table, InputError> {
    let mut table = Table::new(place.clone(), Layout::Delimited(delimiter));
    let mut lines = Lines::new(text);
    while table.len() + table.broken.count < most_rows {
        let stray = next_stray(text, start, delimiter);
        let sound = start..stray.as_ref().map_or(text.len(), |line| line.start);
        if !text[sound.clone()].trim_start().is_empty() {
            read_rows(&mut table, &text[..sound.end], sound.start, delimiter, most_rows, &mut lines)?;
        }
        let Some(stray) = stray else { break };
        let fault = "opens a quote that its line does not close, which would swallow the rows below";
        let error = InputError::new(fault, "close or remove it").with_value(&text[stray.clone()]);
        table.broken.add(error.at(place.at_line(lines.at(stray.start))));
        start = stray.end;
    }
    Ok(table)
}

/// Adds the rows of `text` from `start` on, which has no stray quote.
fn read_rows(
    table: &mut Table,
    text: &str,
    start: usize,
    delimiter: u8,
    most_rows: usize,
    lines: &mut Lines,
) -> Result<(), InputError> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let (mut reader, mut record) = (builder.from_reader(&text.as_bytes()[start..]), csv::StringRecord::new());
    while table.len() < most_rows {
        let from = start + reader.position().byte() as usize;
        let read = reader.read_record(&mut record);
        // The reader's own line numbers are one too low after CRLF or a blank line.
        let raw = text.get(from..start + reader.position().byte() as usize).unwrap_or("");
        let row = raw.trim_start_matches(['\r', '\n']);
        let line = lines.at(from + raw.len() - row.len());
        let refuse = |error: InputError| error.at(table.origin.at_line(line));
        if !read.map_err(|error| refuse(InputError::new(error.to_string(), "mend it there")))? {
            break;
        }
        if row.len() > MAX_LINE {
            return Err(refuse(line_too_long()));
        }
        table.push(line, &record)?;
    }
    Ok(())
}
