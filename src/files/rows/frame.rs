//! A frame's cells, written as a file would hold them.

use std::fmt::Write;

use jiff::Timestamp;
use jiff::tz::Offset;

use super::table::{Key, Layout, Mark, Row, Table};
use crate::files::error::{InputError, Location};
use crate::files::frame::{Column, Frame};
use crate::files::limits::{MAX_COLUMNS, too_many_columns};
use crate::files::time::MINUTE;
use crate::model::Span;

pub(in crate::files) fn read(name: &str, frame: &Frame) -> Result<Table, InputError> {
    let mut table = Table::new(Location::of(name), Layout::Frame);
    if frame.columns.len() > MAX_COLUMNS {
        return Err(too_many_columns().at(table.origin));
    }
    table.keys =
        frame.columns.iter().map(|(heading, _)| Key { path: heading.clone(), short: None }).collect();
    let (mut row, mut text) = (Row::default(), String::new());
    for at in 0..frame.columns.iter().map(|it| it.1.len()).max().unwrap_or(0) {
        row.clear();
        for (place, (_, column)) in frame.columns.iter().enumerate() {
            text.clear();
            let _ = write_cell(&mut text, column, at);
            row.set(place, &text, Mark { number: matches!(column, Column::Real(_)), ..Mark::default() });
        }
        // A file's blank line is no ship, but a frame's row is, so it must be refused and not passed over.
        if row.is_empty() {
            (0..frame.columns.len()).for_each(|place| row.set(place, "NaN", Mark::default()));
        }
        table.push_row(at, &row)?;
    }
    Ok(table)
}

fn write_cell(text: &mut String, column: &Column, at: usize) -> Option<()> {
    let given = |values: &[i64]| values.get(at).copied().filter(|&it| it != i64::MIN);
    let written = match column {
        Column::Whole(values) => text.write_str(itoa::Buffer::new().format(*values.get(at)?)),
        Column::Real(values) => write!(text, "{}", values.get(at).filter(|it| !it.is_nan())?),
        Column::Instants(values, zone) => match Timestamp::from_microsecond(given(values)?) {
            Ok(instant) if zone.is_some() => write!(text, "{instant}"),
            Ok(instant) => write!(text, "{}", Offset::UTC.to_datetime(instant)),
            Err(_) => text.write_str("outside the calendar"),
        },
        // As a time of day, whose hours may run on.
        Column::Durations(values) => {
            let (minutes, rest) =
                given(values).map(|ticks| (ticks.div_euclid(MINUTE), Span(ticks.rem_euclid(MINUTE))))?;
            write!(
                text,
                "{}:{:02}:{}{rest}",
                minutes.div_euclid(60),
                minutes.rem_euclid(60),
                if rest < Span::new(10) { "0" } else { "" }
            )
        }
        Column::Text(values) => text.write_str(values.get(at)?.as_ref()?),
        Column::Coded(codes, values) => text.write_str(values.get(*codes.get(at)? as usize)?),
    };
    written.ok()
}
