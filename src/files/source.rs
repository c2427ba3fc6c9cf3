//! The bytes of a file or of standard input, within limits.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::encoding::decode;
use super::error::{InputError, Location};
use super::foreign;
use super::limits::{MAX_FILE, MAX_LINE, MAX_ROWS, MAX_SMALL_FILE, TOP_ROWS, line_too_long, too_many_rows};
use super::memory;

pub(crate) struct Source {
    /// What messages call it.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::read_up_to(path, MAX_FILE)
    }

    pub fn read_small(path: &Path) -> Result<Self, InputError> {
        Self::read_up_to(path, MAX_SMALL_FILE)
    }

    pub fn name_of(path: &Path) -> String {
        if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy().into_owned() }
    }

    fn read_up_to(path: &Path, limit: u64) -> Result<Self, InputError> {
        let name = Self::name_of(path);
        let place = Location::of(&name);
        let bytes = if path == Path::new("-") {
            read_all(io::stdin().lock(), 0, limit, &place)?
        } else {
            let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
            let (size, file) = opened.map_err(|error| unreadable(&error).at(place.clone()))?;
            read_all(file, size, limit, &place)?
        };
        Ok(Self { name, bytes })
    }

    pub(super) fn is_workbook(&self) -> bool {
        is_workbook(&self.bytes)
    }

    /// The text, in whatever encoding it has.
    pub(super) fn into_text(self) -> Result<(Location, String), InputError> {
        let place = Location::of(self.name);
        if is_workbook(&self.bytes) || foreign::refuse(&self.bytes).is_err() {
            return Err(InputError::new("is not a text file", "check that it is the right file").at(place));
        }
        let (text, _) = decode(self.bytes, None, &place)?;
        Ok((place, text))
    }
}

fn unreadable(error: &io::Error) -> InputError {
    InputError::new(format!("cannot be read: {error}"), "check the path")
}

/// In pieces, so that an endless line or too many rows are refused before they fill the memory.
fn read_all(mut reader: impl Read, size: u64, limit: u64, place: &Location) -> Result<Vec<u8>, InputError> {
    let here = |error: InputError| error.at(place.clone());
    let too_large =
        || here(InputError::new(format!("larger than the limit of {} MiB", limit >> 20), "split it"));
    if size > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    // A file that does not fit is read as far as it goes, since one of the limits may be the better reason.
    let _ = memory::reserve(&mut bytes, size as usize + 1);
    let (mut lines, mut line_start) = (0, 0);
    loop {
        let from = bytes.len();
        let left = size.checked_sub(from as u64).filter(|_| size > 0);
        let piece = left.map_or(MAX_LINE, |left| MAX_LINE.min(left as usize + 1));
        memory::reserve(&mut bytes, piece).map_err(here)?;
        let read = reader.by_ref().take(piece as u64).read_to_end(&mut bytes);
        if read.map_err(|error| here(unreadable(&error)))? == 0 {
            return Ok(bytes);
        }
        if bytes.len() as u64 > limit {
            return Err(too_large());
        }
        if size > MAX_LINE as u64 * 4 || size == 0 {
            let piece = &bytes[from..];
            lines += memchr::memchr_iter(b'\n', piece).count();
            let last_break = piece.iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
            line_start = last_break.map_or(line_start, |at| from + at);
            if bytes.len() - line_start > 2 * MAX_LINE && has_one_row_a_line(&bytes) {
                return Err(line_too_long().at(place.at_line(lines + 1)));
            }
            if lines > MAX_ROWS + TOP_ROWS && has_one_row_a_line(&bytes) {
                return Err(here(too_many_rows()));
            }
        }
    }
}

fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// Whether it is none of JSON, XML, TOML and the workbooks, in any encoding.
fn has_one_row_a_line(bytes: &[u8]) -> bool {
    let first = bytes.iter().take(4096).find(|byte| byte.is_ascii_graphic());
    !is_workbook(bytes) && !matches!(first, Some(b'[' | b'{' | b'<'))
}
