//! What an Excel sheet says beside its values, and calamine does not pass on: hidden rows, and whether
//! formulas were ever calculated.

use std::io::{Cursor, Read};
use std::ops::Range;

use super::archive::{Archive, attribute, damaged};
use crate::files::error::InputError;
use crate::files::memory;

/// Whether the program that wrote the workbook left its formulas to be calculated on opening.
pub(super) fn awaits_calculation(archive: &mut Archive) -> Result<bool, InputError> {
    let mut awaits = false;
    if let Some(part) = archive.find("/workbook.xml") {
        archive.tags(&part, |tag| {
            awaits |= tag.local_name().as_ref() == "calcPr" && is_set(attribute(tag, "fullCalcOnLoad"));
            Ok(())
        })?;
    }
    Ok(awaits)
}

fn is_set(flag: Option<String>) -> bool {
    matches!(flag.as_deref(), Some("1" | "true"))
}

/// Rows are counted from 1, and columns from 0.
#[derive(Default)]
pub(super) struct Layout {
    pub hidden: Vec<Range<usize>>,
    /// The first row and column of each range of merged cells, and its last row.
    pub merged: Vec<((usize, usize), usize)>,
}

impl Layout {
    pub fn of_xlsx(archive: &mut Archive, sheet: &str) -> Result<Self, InputError> {
        let (mut layout, mut line) = (Self::default(), 0);
        let Some(part) = part_of(archive, sheet)?.filter(|_| archive.has_layout) else { return Ok(layout) };
        archive.tags(&part, |tag| {
            match tag.local_name().as_ref() {
                "row" => {
                    line = attribute(tag, "r")
                        .and_then(|it| it.parse::<u32>().ok())
                        .map_or(line + 1, |it| it as usize);
                    if is_set(attribute(tag, "hidden")) {
                        layout.hide(line..line + 1)?;
                    }
                }
                "mergeCell" => {
                    let range = attribute(tag, "ref").unwrap_or_default();
                    let corners =
                        range.split_once(':').and_then(|(first, last)| position(first).zip(position(last)));
                    memory::reserve(&mut layout.merged, 1)?;
                    layout.merged.extend(corners.map(|(first, last)| (first, last.0)));
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(layout)
    }

    /// The hidden rows of the sheet at `index` in a workbook of Excel 97.
    pub fn hidden_in_xls(bytes: &[u8], index: usize) -> Result<Vec<Range<usize>>, InputError> {
        const SHEET: u16 = 0x0085;
        const ROW: u16 = 0x0208;
        const END: u16 = 0x000a;
        let (stream, mut layout) = (workbook_stream(bytes)?, Self::default());
        let sheet = records(&stream).filter(|&(kind, _)| kind == SHEET).nth(index);
        let start = sheet.and_then(|(_, data)| data.first_chunk()).map(|&it| u32::from_le_bytes(it) as usize);
        let sheet = records(start.and_then(|start| stream.get(start..)).unwrap_or_default());
        for (_, row) in sheet.take_while(|&(kind, _)| kind != END).filter(|&(kind, _)| kind == ROW) {
            if row.get(12).is_some_and(|flags| flags & 0x20 != 0) {
                let line = usize::from(u16::from_le_bytes([row[0], row[1]])) + 1;
                layout.hide(line..line + 1)?;
            }
        }
        Ok(layout.hidden)
    }

    pub fn hide(&mut self, lines: Range<usize>) -> Result<(), InputError> {
        memory::reserve(&mut self.hidden, 1)?;
        match self.hidden.last_mut().filter(|last| last.end == lines.start) {
            Some(last) => last.end = lines.end,
            None => self.hidden.push(lines),
        }
        Ok(())
    }
}

/// About the memory that the texts of a workbook of Excel 97 take once each cell has its own copy, judged by
/// their mean length.
pub(super) fn shared_text_in_xls(bytes: &[u8]) -> Result<usize, InputError> {
    const TEXTS: u16 = 0x00fc;
    const TEXT_CELL: u16 = 0x00fd;
    const CONTINUE: u16 = 0x003c;
    let stream = workbook_stream(bytes)?;
    let mut texts = records(&stream).skip_while(|&(kind, _)| kind != TEXTS);
    let Some((_, first)) = texts.next() else { return Ok(0) };
    let size =
        first.len() + texts.take_while(|&(kind, _)| kind == CONTINUE).map(|it| it.1.len()).sum::<usize>();
    let count = first.get(4..).and_then(<[u8]>::first_chunk).map_or(0, |&it| u32::from_le_bytes(it) as usize);
    let cells = records(&stream).filter(|&(kind, _)| kind == TEXT_CELL).count();
    Ok(cells * size / count.clamp(1, size.max(1)))
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, InputError> {
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?, Vec::new());
    let name = if file.is_stream("Workbook") { "Workbook" } else { "Book" };
    file.open_stream(name)
        .and_then(|it| it.take(bytes.len() as u64).read_to_end(&mut stream))
        .map_err(damaged)?;
    Ok(stream)
}

/// Each record's kind and data.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (&[kind_low, kind_high, low, high], rest) = stream.split_first_chunk()?;
        let (data, rest) = rest.split_at_checked(u16::from_le_bytes([low, high]).into())?;
        stream = rest;
        Some((u16::from_le_bytes([kind_low, kind_high]), data))
    })
}

/// The part of the archive that holds `sheet`.
fn part_of(archive: &mut Archive, sheet: &str) -> Result<Option<String>, InputError> {
    let mut look_up = |ending: &str, key: &str, value: &str, wanted: &str| {
        let mut found = None;
        let Some(part) = archive.find(ending) else { return Ok(None) };
        let walked = archive.tags(&part, |tag| {
            if found.is_none() && attribute(tag, key).as_deref() == Some(value) {
                found = attribute(tag, wanted);
            }
            Ok(())
        });
        walked.map(|()| found)
    };
    let Some(id) = look_up("/workbook.xml", "name", sheet, "id")? else { return Ok(None) };
    let target = look_up("/workbook.xml.rels", "Id", &id, "Target")?;
    Ok(target.and_then(|target| archive.find(target.trim_start_matches(['/', '.']))))
}

/// The row and column of a cell like `B7`.
fn position(cell: &str) -> Option<(usize, usize)> {
    let (letters, row) = cell.split_at(cell.find(|it: char| it.is_ascii_digit()).filter(|&at| at <= 3)?);
    let column = letters.bytes().fold(0, |column, letter| column * 26 + usize::from(letter & 0x1f));
    Some((row.parse().ok()?, column.checked_sub(1)?))
}
