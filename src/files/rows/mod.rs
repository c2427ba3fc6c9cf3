//! Every format of traffic file, read into one table of text cells.

mod delimited;
pub(super) mod frame;
mod header;
mod json;
mod nested;
mod options;
mod quotes;
mod survey;
mod table;
mod workbook;
mod xml;

pub(super) use header::Header;
pub(super) use options::RowOptions;
pub(super) use table::{Key, Layout, Mark, Table};

use super::encoding::decode;
use super::error::{Findings, InputError, Location};
use super::foreign;
use super::limits::MAX_COLUMNS;
use super::source::Source;
use super::vocabulary::Role;
use crate::files::{Setting, message};

/// Tells the format by its content.
pub(super) fn read(source: Source, options: &RowOptions, found: &mut Findings) -> Result<Table, InputError> {
    let place = Location::of(&source.name);
    if source.is_workbook() {
        return workbook::read(&place, &source.bytes, options, found);
    }
    foreign::refuse(&source.bytes).map_err(|error| error.at(place.clone()))?;
    if options.sheet.is_some() {
        let remedy = message!("leave out ", Setting::SHEET);
        return Err(InputError::new("is not a workbook, so it has no sheets", remedy).at(place));
    }
    let (text, guessed) = decode(source.bytes, options.encoding, &place)?;
    if let Some(encoding) = guessed {
        found.choices.push(message!("encoding ", encoding.name(), " (else give ", Setting::ENCODING, ")"));
    }

    let start = start_of_document(&text, options);
    let document = text[start..].trim_start();
    found.choices.extend((start > 0).then(|| "the XML or JSON below the text at the top".to_owned()));
    let opens = |tag: &str| document.get(..tag.len()).is_some_and(|it| it.eq_ignore_ascii_case(tag));
    if opens("<!doctype html") || opens("<html") {
        let remedy = "if it is an error page, fetch the log again; if it shows a table, save that as CSV";
        Err(InputError::new("is a web page, not a list of ships", remedy).at(place))
    } else if is_json(document) {
        let json = json::Document::parse(&text, start, &place)?;
        nested::read(Layout::Json, &place, &|focus, visit| json.walk(focus, visit), options, found)
    } else if document.starts_with('<') {
        nested::read(Layout::Xml, &place, &|_, visit| xml::walk(&text, start, &place, visit), options, found)
    } else {
        delimited::read(&place, &text, options, found)
    }
}

fn is_json(text: &str) -> bool {
    let opens = |bracket, next: &dyn Fn(char) -> bool| {
        text.strip_prefix(bracket).is_some_and(|rest| rest.trim_start().starts_with(next))
    };
    opens('{', &|next| "\"}".contains(next))
        || opens('[', &|next| "{[]\"-n".contains(next) || next.is_ascii_digit())
}

/// Where XML or JSON begins below a few lines of text, as a browser or `curl -i` saves it. Else 0.
fn start_of_document(text: &str, options: &RowOptions) -> usize {
    let (mut at, end) = (0, text.trim_end());
    for line in text.split_inclusive('\n').take(30) {
        let rest = text[at..].trim_start();
        let is_xml = rest.starts_with('<');
        if is_xml || is_json(rest) {
            let closes = if is_xml { end.ends_with('>') } else { end.ends_with([']', '}']) };
            let is_plain_to_see = ["[{", "{\"", "<?xml"].iter().any(|start| rest.starts_with(start));
            return if closes || is_plain_to_see { at } else { 0 };
        }
        let mut cells = line.split([',', ';', '\t', '|']).take(MAX_COLUMNS);
        if cells.any(|cell| options.given.role(cell) >= Role::Time) {
            break;
        }
        at += line.len();
    }
    0
}
