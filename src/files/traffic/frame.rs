//! What a frame knows beyond the text of its cells.

use jiff::tz::TimeZone;

use super::columns::Columns;
use crate::files::error::Findings;
use crate::files::frame::Frame;
use crate::files::options::ReadOptions;
use crate::files::rows::Table;
use crate::files::vocabulary::ColumnKind;

/// The ships of a result keep their caller's columns, like `ETA`. These must not compete with the result's own.
pub(super) fn options_for(frame: &Frame, given: &ReadOptions) -> ReadOptions {
    let mut options = given.clone();
    if frame.is_result() {
        for kind in [ColumnKind::ARRIVAL, ColumnKind::Start, ColumnKind::End] {
            if given.columns.get(kind).is_none() {
                options.columns.0.push((kind, kind.key().to_owned()));
            }
        }
    }
    options
}

/// The first column with a zone among those that the times are read from. `zones` has that of each column.
pub(super) fn zoned_column(
    table: &Table,
    zones: &[Option<TimeZone>],
    options: &ReadOptions,
) -> Option<usize> {
    if zones.iter().all(Option::is_none) {
        return None;
    }
    // Errors and notices come when the table is read in earnest.
    let columns = Columns::find(table, options, &mut Findings::default()).ok()?;
    let mut times = vec![&columns.arrival];
    if options.is_for_fitting
        && let Ok(Some(record)) = &columns.record
    {
        times.push(&record.start);
        times.extend(&record.end);
    }
    let mut candidates = times.into_iter().flat_map(|column| [Some(column.time), column.date]).flatten();
    candidates.find(|&column| zones[column].is_some())
}
