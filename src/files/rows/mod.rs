//! Every format of traffic file, read into one table of text cells.

mod delimited;
mod json;
mod table;
mod workbook;
mod xml;

use encoding_rs::Encoding;
pub(super) use table::{Layout, Table};
pub(super) use workbook::is_workbook;

use super::encoding::decode;
use super::error::InputError;
use super::source::Source;

pub(super) struct RowOptions<'a> {
    pub encoding: Option<&'static Encoding>,
    pub sheet: Option<&'a str>,
    /// Commas belong to numbers, unless a header shows otherwise.
    pub decimal_comma: bool,
    /// How many of these headings name a field; zero unless one of them could be the arrival.
    pub score: &'a dyn Fn(&mut dyn Iterator<Item = &str>) -> usize,
}

/// Tells the format by its content, and adds to `choices` whatever had to be guessed.
pub(super) fn read(
    source: Source,
    options: &RowOptions,
    choices: &mut Vec<String>,
) -> Result<Table, InputError> {
    let Source { name, bytes } = source;
    if is_workbook(&bytes) {
        return workbook::read(name, &bytes, options, choices);
    }
    if options.sheet.is_some() {
        return Err(InputError::at(name, "is not a workbook, so it has no sheets; leave out `--sheet`"));
    }
    let (text, guessed) =
        decode(bytes, options.encoding).map_err(|message| InputError::at(&name, message))?;
    choices.extend(guessed.map(|encoding| format!("encoding {} (else give `--encoding`)", encoding.name())));
    let start = text.trim_start();
    let is_json = |opener, next: &[char]| {
        start.strip_prefix(opener).is_some_and(|rest| rest.trim_start().starts_with(next))
    };
    if is_json('{', &['"', '}'])
        || is_json('[', &['{', '[', ']', '"', '-', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9'])
    {
        json::read(name, &text)
    } else if start.starts_with('<') {
        xml::read(name, &text, options)
    } else {
        delimited::read(name, &text, options)
    }
}
