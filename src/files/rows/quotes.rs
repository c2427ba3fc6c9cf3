//! Quotes in delimited text that would swallow the rows below them.

use std::ops::Range;

use crate::files::number::parse_alone;
use crate::files::time::Stamp;

/// No real row has more cells that span lines. Giving up there keeps the search linear.
const MOST_SPANNING_CELLS: usize = 16;

/// The first line from `at` on, which begins a row, that opens a quote by mistake.
pub(super) fn next_stray(text: &str, mut at: usize, delimiter: u8) -> Option<Range<usize>> {
    loop {
        let quote = at + text[at..].find('"')?;
        let start = text[at..quote].rfind(['\r', '\n']).map_or(at, |end| at + end + 1);
        match end_of_row(&text[start..], delimiter) {
            Some(length) => at = start + length,
            None => return Some(start..start + first_line(&text[start..]).len()),
        }
    }
}

fn first_line(text: &str) -> &str {
    text.split(['\r', '\n']).next().unwrap_or(text)
}

/// None if a quote in the row is never closed, or is closed only by a quote of some later row.
fn end_of_row(text: &str, delimiter: u8) -> Option<usize> {
    let bytes = text.as_bytes();
    let ends_cell = |at: usize| bytes.get(at).is_none_or(|it| [delimiter, b'\r', b'\n'].contains(it));
    let (mut at, mut column, mut spanning) = (0, 0, 0);
    loop {
        if bytes.get(at) == Some(&b'"') {
            let (mut spans_lines, mut spans_cells) = (false, false);
            let next_line_spans_cells = |at: usize| {
                bytes[at + 1..].iter().take_while(|it| !b"\"\r\n".contains(it)).any(|&it| it == delimiter)
            };
            loop {
                at += 1;
                match bytes.get(at)? {
                    b'"' if bytes.get(at + 1) == Some(&b'"') => at += 1,
                    b'"' => break,
                    b'\r' | b'\n'
                        if (spans_cells || next_line_spans_cells(at))
                            && is_row_like(&text[at + 1..], text, column, delimiter) =>
                    {
                        return None;
                    }
                    b'\r' | b'\n' => spans_lines = true,
                    &byte => spans_cells |= byte == delimiter,
                }
            }
            at += 1;
            spanning += usize::from(spans_lines);
            if spans_lines && (!ends_cell(at) || spanning > MOST_SPANNING_CELLS) {
                return None;
            }
        }
        while !ends_cell(at) {
            at += 1;
        }
        if bytes.get(at) != Some(&delimiter) {
            return Some(at);
        }
        (at, column) = (at + 1, column + 1);
    }
}

/// Two stray quotes can pair up. What they enclose then still looks like `row`: it reaches the quote's
/// `column`, and has a time where that row has one. A remark of several lines does not.
fn is_row_like(line: &str, row: &str, column: usize, delimiter: u8) -> bool {
    let cells =
        |text| first_line(text).split(char::from(delimiter)).map(|it: &str| it.trim_matches(['"', ' ']));
    if cells(line).nth(column.max(1)).is_none() {
        return false;
    }
    let has_clock_time = cells(row).any(|cell| Stamp::parse(cell).is_some());
    let is_arrival =
        |cell| if has_clock_time { Stamp::parse(cell).is_some() } else { parse_alone(cell).is_ok() };
    cells(row).zip(cells(line)).any(|(above, below)| is_arrival(above) && is_arrival(below))
}
