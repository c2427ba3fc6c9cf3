//! A frame's cells, written as a file would hold them.

use std::fmt::Write;

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};

use super::table::{Key, Layout, Table};
use crate::files::error::{InputError, Location};
use crate::files::frame::{Column, Frame};
use crate::files::limits::{MAX_COLUMNS, too_many_columns};
use crate::files::time::MINUTE;
use crate::model::Span;

/// Up to here, the shortest decimal of a whole float is that integer.
const LARGEST_EXACT_FLOAT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub(in crate::files) fn read(name: &str, frame: &Frame) -> Result<Table, InputError> {
    let mut table = Table::new(Location::of(name), Layout::Frame);
    if frame.columns.len() > MAX_COLUMNS {
        return Err(too_many_columns().at(table.origin));
    }
    let mut writers = Vec::new();
    for (heading, column) in &frame.columns {
        table.keys.push(Key { path: heading.clone(), short: None });
        table.is_numeric.push(matches!(column, Column::Real(_)));
        writers.push(CellWriter { column, zone: column.zone(), cell: String::new() });
    }
    let height = writers.iter().map(|writer| writer.column.len()).max().unwrap_or(0);
    for row in 0..height {
        table.push(row, writers.iter_mut().map(|writer| writer.cell(row)))?;
        // A file's blank line is no ship, but a frame's row is, so it must be refused and not passed over.
        if table.len() == row {
            table.push(row, writers.iter().map(|_| "NaN"))?;
        }
    }
    Ok(table)
}

struct CellWriter<'a> {
    column: &'a Column,
    zone: Option<TimeZone>,
    /// The latest cell, kept for its memory.
    cell: String,
}

impl CellWriter<'_> {
    #[inline]
    fn cell(&mut self, row: usize) -> &str {
        self.cell.clear();
        self.filled_cell(row).unwrap_or_default()
    }

    #[inline]
    fn filled_cell(&mut self, row: usize) -> Option<&str> {
        let ticks = |values: &[i64]| values.get(row).copied().filter(|&ticks| ticks != Column::EMPTY);
        let cell = &mut self.cell;
        let written = match self.column {
            Column::Text(values) => return values.get(row)?.as_deref(),
            Column::Coded(codes, values) => return Some(values.get(*codes.get(row)? as usize)?),
            Column::Whole(values) => write_whole(cell, *values.get(row)?),
            Column::Real(values) => write_real(cell, *values.get(row).filter(|value| !value.is_nan())?),
            Column::Instants(values, None) => write_instant(cell, ticks(values)?, None),
            Column::Instants(values, Some(_)) => {
                write_instant(cell, ticks(values)?, Some(self.zone.as_ref().unwrap_or(&TimeZone::UTC)))
            }
            Column::Durations(values) => write_duration(cell, ticks(values)?),
        };
        written.ok().map(|()| cell.as_str())
    }
}

#[inline]
fn write_whole(cell: &mut String, number: i64) -> std::fmt::Result {
    cell.write_str(itoa::Buffer::new().format(number))
}

fn write_real(cell: &mut String, number: f64) -> std::fmt::Result {
    let whole = number as i64;
    if whole as f64 == number && number.abs() < LARGEST_EXACT_FLOAT {
        write_whole(cell, whole)
    } else {
        write!(cell, "{number}")
    }
}

/// On the clock of its zone, so that midnight stays a date, and times beside it are read on the same clock.
fn write_instant(cell: &mut String, microseconds: i64, zone: Option<&TimeZone>) -> std::fmt::Result {
    let Ok(instant) = Timestamp::from_microsecond(microseconds) else {
        return cell.write_str("outside the calendar");
    };
    match zone.map(|zone| zone.to_offset(instant)) {
        None => write!(cell, "{}", Offset::UTC.to_datetime(instant)),
        Some(Offset::UTC) => write!(cell, "{instant}"),
        Some(offset) => write!(cell, "{}{offset}", offset.to_datetime(instant)),
    }
}

/// As a time of day, whose hours may run on.
fn write_duration(cell: &mut String, microseconds: i64) -> std::fmt::Result {
    let sign = if microseconds < 0 { "-" } else { "" };
    let (minutes, seconds) = (microseconds.abs() / MINUTE, Span(microseconds.abs() % MINUTE));
    let padding = if seconds < Span::new(10) { "0" } else { "" };
    write!(cell, "{sign}{}:{:02}:{padding}{seconds}", minutes / 60, minutes % 60)
}
