//! Limits on input, well above real use. `docs/files.md` lists them.

pub(super) const MAX_FILE: u64 = 2 << 30;
/// For lock files.
pub(super) const MAX_SMALL_FILE: u64 = 16 << 20;
pub(super) const MAX_ROWS: usize = 20_000_000;
pub(super) const MAX_COLUMNS: usize = 1_000;
pub(super) const MAX_CELLS: usize = 400_000_000;
/// One line of delimited text or of live events, in bytes.
pub(crate) const MAX_LINE: usize = 1 << 20;
pub(super) const MAX_NESTING: usize = 64;
/// A workbook's parts once unpacked, in bytes.
pub(super) const MAX_UNPACKED: u64 = 1 << 30;
