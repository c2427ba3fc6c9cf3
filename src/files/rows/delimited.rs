//! Text with commas, semicolons, tabs or bars.

use super::RowOptions;
use super::table::{Layout, Table};
use crate::files::error::{InputError, Lines, quoted};
use crate::files::limits::MAX_LINE;
use crate::files::source::LINE_TOO_LONG;
use crate::files::time::is_time;
use crate::model::Decimal;

/// Stands in for a delimiter in a file of one column, where a comma belongs to the number or date.
const NONE: u8 = 0;

pub(super) fn read(name: String, text: &str, options: &RowOptions) -> Result<Table, InputError> {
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
        _ => (sniff(text, options), 0),
    };
    parse(name, text, start, delimiter, usize::MAX)
}

/// The delimiter under which the first rows have the best header; without one, under which they are a
/// list of times.
fn sniff(text: &str, options: &RowOptions) -> u8 {
    let quality = |&delimiter: &u8| {
        // A table past a limit loses to any with a header; failing that, its limit is what gets reported.
        let Ok(table) = parse(String::new(), text, 0, delimiter, 50) else { return Some((0, 0, usize::MAX)) };
        let widest = (0..table.len()).map(|row| table.width(row)).max()?;
        let Some((row, score)) = table.header(options.score) else {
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

fn parse(
    name: String,
    text: &str,
    mut start: usize,
    delimiter: u8,
    most_rows: usize,
) -> Result<Table, InputError> {
    let mut table = Table::new(name, Layout::Delimited(delimiter));
    let (mut lines, mut record) = (Lines::new(text), csv::StringRecord::new());
    let reader_from = |start: usize| {
        csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(&text.as_bytes()[start..])
    };
    let mut reader = reader_from(start);
    while table.len() + table.broken.len() < most_rows {
        let from = start + reader.position().byte() as usize;
        if !reader.read_record(&mut record).map_err(|error| table.error(lines.at(from), error))? {
            break;
        }
        // The reader's own line numbers are one too low after CRLF or a blank line.
        let raw = text.get(from..start + reader.position().byte() as usize).unwrap_or("");
        let row = raw.trim_start_matches(['\r', '\n']);
        let from = from + raw.len() - row.len();
        let line = lines.at(from);
        if row.as_bytes().contains(&b'"') && swallows_rows(row, &record, delimiter) {
            let first_line = row.split(['\r', '\n']).next().unwrap_or(row);
            let remedy = "opens a quote that its line does not close, which would swallow the rows below; close or remove it";
            table.broken.push((line, format!("{} {remedy}", quoted(first_line))));
            start = from + first_line.len();
            reader = reader_from(start);
        } else if row.len() > MAX_LINE {
            return Err(table.error(line, LINE_TOO_LONG));
        } else {
            table.push(line, &record)?;
        }
    }
    Ok(table)
}

/// Whether a quote in `row` is never closed, or is closed only by a quote of some later row.
fn swallows_rows(row: &str, record: &csv::StringRecord, delimiter: u8) -> bool {
    let ends_cell = |byte: u8| byte == delimiter || byte == b'\r' || byte == b'\n';
    let mut bytes = row.bytes().peekable();
    let mut at_cell_start = true;
    while let Some(byte) = bytes.next() {
        if byte == b'"' && at_cell_start {
            let mut spans_lines = false;
            loop {
                match bytes.next() {
                    None => return true,
                    Some(b'"') if bytes.next_if_eq(&b'"').is_none() => break,
                    Some(byte) => spans_lines |= byte == b'\r' || byte == b'\n',
                }
            }
            if spans_lines && bytes.peek().is_some_and(|&next| !ends_cell(next)) {
                return true;
            }
        }
        at_cell_start = ends_cell(byte);
    }
    // Two stray quotes can pair up. What they enclose then still looks like rows, arrivals and all.
    record.iter().filter(|cell| cell.contains(['\r', '\n'])).any(|cell| {
        let cells = cell.bytes().filter(|&byte| byte == delimiter).count() + 1;
        cells >= record.len().max(2) && cell.split(['\r', '\n', char::from(delimiter)]).any(is_time)
    })
}
