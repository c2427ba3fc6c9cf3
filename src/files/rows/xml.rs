//! XML as a series of steps. Entities other than XML's own are refused, never expanded.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::survey::{Step, Visit};
use crate::files::error::{InputError, Location};
use crate::files::limits::{MAX_COLUMNS, MAX_NESTING, too_deep};
use crate::files::text::Lines;

struct Element {
    name: String,
    line: usize,
    /// It has attributes or children, and so is more than a value of its parent.
    is_open: bool,
}

/// The XML begins at `start`.
pub(super) fn walk(text: &str, start: usize, place: &Location, visit: Visit) -> Result<(), InputError> {
    let mut reader = Reader::from_str(&text[start..]);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = Lines::new(text);
    let (mut elements, mut content) = (Vec::<Element>::new(), String::new());
    loop {
        let line = lines.at(start + reader.buffer_position() as usize);
        let refuse = |why: &dyn std::fmt::Display| {
            InputError::new(format!("is not valid XML: {why}"), "mend it there").at(place.at_line(line))
        };
        match reader.read_event().map_err(|error| refuse(&error))? {
            Event::Start(_) if elements.len() == MAX_NESTING => {
                return Err(too_deep().at(place.at_line(line)));
            }
            Event::Start(tag) => {
                elements.last_mut().map_or(Ok(()), |parent| parent.open(visit))?;
                let mut element =
                    Element { name: tag.local_name().as_ref().to_owned(), line, is_open: false };
                if elements.is_empty() {
                    element.open(visit)?;
                }
                for (key, text) in attributes(&tag).map_err(|error| refuse(&error))? {
                    element.open(visit)?;
                    let key = if key == "value" { "" } else { &key };
                    visit(line, Step::Value { key, text: &text, number: false })?;
                }
                elements.push(element);
                content.clear();
            }
            Event::Text(text) => content.push_str(&text.xml10_content()),
            Event::CData(text) => content.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => {
                let written = format!("&{};", reference.xml10_content());
                content.push_str(&quick_xml::escape::unescape(&written).map_err(|error| refuse(&error))?);
            }
            Event::End(_) => {
                let Some(element) = elements.pop() else { continue };
                if !content.trim().is_empty() {
                    let key = if element.is_open { "" } else { &element.name };
                    visit(line, Step::Value { key, text: &content, number: false })?;
                } else if !element.is_open {
                    visit(line, Step::Blank(&element.name))?;
                }
                if element.is_open {
                    visit(line, Step::Close)?;
                }
                content.clear();
            }
            Event::Eof => {
                let Some(Element { name, .. }) = elements.last() else { return Ok(()) };
                let fault = format!("is not valid XML: it ends inside <{name}>");
                return Err(InputError::new(fault, "it is cut off, so fetch or export it again")
                    .at(place.at_line(line)));
            }
            _ => {}
        }
    }
}

impl Element {
    fn open(&mut self, visit: Visit) -> Result<(), InputError> {
        if std::mem::replace(&mut self.is_open, true) {
            return Ok(());
        }
        visit(self.line, Step::Open { name: &self.name, listed: false })
    }
}

/// Without the declarations of namespaces, which are no values.
fn attributes(tag: &BytesStart) -> Result<Vec<(String, String)>, quick_xml::Error> {
    let mut found = Vec::new();
    for attribute in tag.attributes().take(MAX_COLUMNS + 2) {
        let attribute = attribute?;
        if attribute.key.as_namespace_binding().is_none() {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned();
            found.push((attribute.key.local_name().as_ref().to_owned(), value));
        }
    }
    Ok(found)
}
