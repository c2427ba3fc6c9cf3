//! The bytes of a file or of standard input, within limits.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::encoding::decode;
use super::error::{InputError, printable};
use super::limits::{MAX_FILE, MAX_LINE, MAX_ROWS, MAX_SMALL_FILE};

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

    fn read_up_to(path: &Path, limit: u64) -> Result<Self, InputError> {
        let piped = path == Path::new("-");
        let name =
            if piped { "standard input".to_owned() } else { printable(&path.to_string_lossy()).into_owned() };
        let unreadable = |error| InputError::at(&name, format!("cannot be read: {error}; check the path"));
        let too_large =
            || InputError::at(&name, format!("larger than the limit of {} MiB; split it", limit >> 20));
        let (mut reader, size): (Box<dyn Read>, u64) = if piped {
            (Box::new(std::io::stdin().lock()), 0)
        } else {
            let file = File::open(path).map_err(unreadable)?;
            let size = file.metadata().map_err(unreadable)?.len();
            (Box::new(file), size)
        };
        if size > limit {
            return Err(too_large());
        }

        // In pieces, so that an endless line or too many rows are refused before they fill memory.
        let mut bytes = Vec::with_capacity(size as usize + 1);
        let (mut lines, mut line_start) = (0, 0);
        loop {
            let from = bytes.len();
            if reader.by_ref().take(MAX_LINE as u64).read_to_end(&mut bytes).map_err(unreadable)? == 0 {
                return Ok(Self { name, bytes });
            }
            if bytes.len() as u64 > limit {
                return Err(too_large());
            }
            if size > MAX_LINE as u64 * 4 || size == 0 {
                let piece = &bytes[from..];
                lines += piece.iter().filter(|&&byte| byte == b'\n').count();
                line_start = piece
                    .iter()
                    .rposition(|byte| matches!(byte, b'\n' | b'\r'))
                    .map_or(line_start, |at| from + at);
                if bytes.len() - line_start > 2 * MAX_LINE && has_one_row_a_line(&bytes) {
                    return Err(InputError::at(format!("{name}, line {}", lines + 1), LINE_TOO_LONG));
                }
                if lines > MAX_ROWS + 1 && has_one_row_a_line(&bytes) {
                    return Err(InputError::at(name, too_many_rows()));
                }
            }
        }
    }

    /// The text, in whatever encoding it has.
    pub(super) fn into_text(self) -> Result<(String, String), InputError> {
        let (text, _) = decode(self.bytes, None).map_err(|message| InputError::at(&self.name, message))?;
        Ok((self.name, text))
    }
}

pub(super) const LINE_TOO_LONG: &str =
    "longer than the limit of 1 MiB a line; check that this is a table of ships";

pub(super) fn too_many_rows() -> String {
    format!("more than the limit of {} million rows; split it", MAX_ROWS / 1_000_000)
}

/// Whether it is none of JSON, XML, TOML and the workbooks, in any encoding.
fn has_one_row_a_line(bytes: &[u8]) -> bool {
    let first = bytes.iter().take(4096).find(|byte| byte.is_ascii_graphic());
    !super::rows::is_workbook(bytes) && !matches!(first, Some(b'[' | b'{' | b'<'))
}
