//! Limits on input, well above real use. `docs/files.md` lists them.

use super::error::InputError;

pub(super) const MAX_FILE: u64 = 2 << 30;
/// For lock files.
pub(super) const MAX_SMALL_FILE: u64 = 16 << 20;
pub(super) const MAX_ROWS: usize = 20_000_000;
pub(super) const MAX_COLUMNS: usize = 1_000;
pub(super) const MAX_CELLS: usize = 400_000_000;
/// One line of delimited text or of live events, in bytes.
pub(crate) const MAX_LINE: usize = 1 << 20;
pub(super) const MAX_NESTING: usize = 64;
/// A workbook's parts once unpacked, or its cells once spelt out, in bytes.
pub(super) const MAX_UNPACKED: u64 = 1 << 30;
/// A header is sought among so many rows.
pub(super) const TOP_ROWS: usize = 50;

pub(super) fn line_too_long() -> InputError {
    InputError::new("longer than the limit of 1 MiB a line", "check that this is a table of ships")
}

pub(super) fn too_many_rows() -> InputError {
    InputError::new(format!("more than the limit of {} million rows", MAX_ROWS / 1_000_000), "split it")
}

pub(super) fn too_many_columns() -> InputError {
    InputError::new(
        format!("more than the limit of {MAX_COLUMNS} columns"),
        "remove those that are not needed",
    )
}

pub(super) fn too_deep() -> InputError {
    InputError::new(format!("nested deeper than the limit of {MAX_NESTING}"), "give a flat list of ships")
}

pub(super) fn unpacks_too_large() -> InputError {
    let fault = format!("unpacks to more than the limit of {} MiB", MAX_UNPACKED >> 20);
    InputError::new(fault, "save the sheet as CSV")
}
