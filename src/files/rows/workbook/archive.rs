//! The zip archive of a workbook, and the XML in it.

use std::io::{self, BufReader, Cursor, Read, Write};
use std::ops::ControlFlow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::files::error::InputError;
use crate::files::limits::{MAX_UNPACKED, unpacks_too_large};
use crate::files::memory;

/// Real sheets unpack to some tens of times their size. Only small parts may do more than this.
const MOST_GROWTH: u64 = 300;
const SMALL_PART: u64 = 16 << 20;

pub(super) struct Archive<'a> {
    zip: zip::ZipArchive<Cursor<&'a [u8]>>,
    /// Whether any sheet may have hidden rows or merged cells. Most have neither, and are then read only once.
    pub has_layout: bool,
}

/// Throws away what it is given, and notes whether any of it spoke of hidden rows or merged cells.
#[derive(Default)]
struct LayoutSpotter {
    /// It keeps the end of the piece before, since a word may straddle two.
    window: Vec<u8>,
    has_seen: bool,
}

impl Write for LayoutSpotter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const WORDS: [&str; 2] = ["hidden", "mergeCell"];
        self.window.drain(..self.window.len().saturating_sub(WORDS[1].len()));
        self.window.extend(bytes);
        self.has_seen |=
            WORDS.iter().any(|word| memchr::memmem::find(&self.window, word.as_bytes()).is_some());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn damaged(error: impl std::fmt::Display) -> InputError {
    InputError::new(format!("cannot be read as a workbook: {error}"), "save it again as .xlsx or CSV")
}

impl<'a> Archive<'a> {
    /// The sizes that an archive states may be false, so its parts are also unpacked and counted.
    pub fn open(bytes: &'a [u8]) -> Result<Self, InputError> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED.into()) {
            return Err(unpacks_too_large());
        }
        let (mut unpacked, mut held, mut spotter) = (0, 0, LayoutSpotter::default());
        for index in 0..archive.len() {
            let name = archive.name_for_index(index).and_then(Result::ok).unwrap_or_default().to_lowercase();
            let part = archive.by_index(index).map_err(damaged)?;
            let plausible = SMALL_PART.max(part.compressed_size().min(bytes.len() as u64) * MOST_GROWTH);
            let size = io::copy(&mut part.take(plausible.min(MAX_UNPACKED - unpacked) + 1), &mut spotter)
                .map_err(damaged)?;
            unpacked += size;
            if unpacked > MAX_UNPACKED {
                return Err(unpacks_too_large());
            }
            if size > plausible {
                let fault = format!("unpacks to more than the limit of {MOST_GROWTH} times its size");
                return Err(InputError::new(fault, "save the sheet as CSV"));
            }
            // Sheets are streamed. Texts and styles are held, at several times the size of their XML.
            held += size as usize
                * if name.contains("sharedstrings") {
                    4
                } else if name.contains("styles") {
                    20
                } else {
                    0
                };
        }
        memory::require_about(held / 4, held)?;
        Ok(Self { zip: archive, has_layout: spotter.has_seen })
    }

    pub fn has(&self, part: &str) -> bool {
        self.zip.index_for_name(part).is_some()
    }

    /// The name of the first part that ends so, in any case.
    pub fn find(&self, ending: &str) -> Option<String> {
        let ending = ending.to_lowercase();
        self.zip.file_names().flatten().find(|name| name.to_lowercase().ends_with(&ending)).map(Into::into)
    }

    /// Shows `visit` the XML of `part`, which must be whole as far as it is read.
    pub fn walk(
        &mut self,
        part: &str,
        mut visit: impl FnMut(&Event) -> Result<ControlFlow<()>, InputError>,
    ) -> Result<(), InputError> {
        let content = self.zip.by_name(part).map_err(damaged)?;
        let (mut reader, mut buffer) = (Reader::from_reader(BufReader::new(content)), Vec::new());
        reader.config_mut().expand_empty_elements = true;
        let mut depth = 0;
        loop {
            let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
            match event {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth -= 1,
                Event::Eof if depth == 0 => return Ok(()),
                Event::Eof => return Err(damaged("it is cut off")),
                _ => {}
            }
            if visit(&event)?.is_break() {
                return Ok(());
            }
            buffer.clear();
        }
    }

    /// Shows `visit` each opening tag of `part`.
    pub fn tags(
        &mut self,
        part: &str,
        mut visit: impl FnMut(&BytesStart) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        self.walk(part, |event| match event {
            Event::Start(tag) => visit(tag).map(ControlFlow::Continue),
            _ => Ok(ControlFlow::Continue(())),
        })
    }
}

/// `key` may leave out the namespace.
pub(super) fn attribute(tag: &BytesStart, key: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    attributes.with_checks(false);
    let found =
        attributes.flatten().find(|it| it.key.as_ref() == key || it.key.local_name().as_ref() == key)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}
