//! XML in which one element stands for each ship, with its values as attributes or child elements.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::RowOptions;
use super::table::{Layout, Table};
use crate::files::error::{InputError, Lines, printable};
use crate::files::limits::{MAX_COLUMNS, MAX_NESTING};

enum Step<'a> {
    Open(&'a str),
    /// An attribute of the open element, or a child that holds only text.
    Value {
        holder: &'a str,
        key: &'a str,
        value: &'a str,
    },
    Close(&'a str),
}

pub(super) fn read(name: String, text: &str, options: &RowOptions) -> Result<Table, InputError> {
    let mut table = Table::new(name.clone(), Layout::Keyed);
    // Ships are the elements that hold an arrival; failing that, those that hold most values.
    let mut holders: Vec<(String, usize, usize)> = Vec::new();
    walk(&name, text, |_, step| {
        if let Step::Value { holder, key, .. } = step {
            let at = holders.iter().position(|it| it.0 == holder).unwrap_or(holders.len());
            if at == holders.len() && at < MAX_COLUMNS {
                holders.push((holder.to_owned(), 0, 0));
            }
            if let Some((_, times, values)) = holders.get_mut(at) {
                *times += usize::from(*values < MAX_COLUMNS && (options.score)(&mut [key].into_iter()) > 0);
                *values += 1;
            }
        }
        Ok(())
    })?;
    let Some((ship, ..)) = holders.iter().max_by_key(|it| (it.1 > 0, it.2)) else { return Ok(table) };
    if let Some((other, ..)) = holders.iter().find(|it| it.1 > 1 && it.0 != *ship) {
        let message = format!(
            "both <{}> and <{}> elements hold times; keep only those that are ships, each with its whole arrival",
            printable(ship),
            printable(other)
        );
        return Err(InputError::at(name, message));
    }

    let mut record: Option<(usize, Vec<(String, String)>)> = None;
    walk(&name, text, |line, step| match (step, &mut record) {
        (Step::Open(element), None) if element == ship => {
            record = Some((line, Vec::new()));
            Ok(())
        }
        (Step::Value { .. }, Some((_, fields))) if fields.len() > MAX_COLUMNS => Err(table.too_wide(line)),
        (Step::Value { key, value, .. }, Some((_, fields))) => {
            fields.push((key.to_owned(), value.to_owned()));
            Ok(())
        }
        (Step::Close(element), Some(_)) if element == ship => {
            record.take().map_or(Ok(()), |(line, fields)| table.push_record(line, &fields))
        }
        _ => Ok(()),
    })?;
    Ok(table)
}

/// Reports each step with its line. Entities other than XML's own are refused, never expanded.
fn walk(
    name: &str,
    text: &str,
    mut visit: impl FnMut(usize, Step) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = Lines::new(text);
    let mut open: Vec<String> = Vec::new();
    let mut content: Option<String> = None;
    loop {
        let line = lines.at(reader.buffer_position() as usize);
        let refuse = |why: &dyn std::fmt::Display| {
            InputError::at(
                format!("{name}, line {line}"),
                format!("is not valid XML: {}; mend it there", printable(&why.to_string())),
            )
        };
        match reader.read_event().map_err(|error| refuse(&error))? {
            Event::Start(_) if open.len() == MAX_NESTING => {
                return Err(refuse(&format!("nested deeper than the limit of {MAX_NESTING}")));
            }
            Event::Start(start) => {
                let element = start.local_name().as_ref().to_owned();
                visit(line, Step::Open(&element))?;
                for (key, value) in attributes(&start).map_err(|error| refuse(&error))? {
                    visit(line, Step::Value { holder: &element, key: &key, value: &value })?;
                }
                open.push(element);
                content = Some(String::new());
            }
            Event::Text(text) => {
                content.iter_mut().for_each(|content| content.push_str(&text.xml10_content()))
            }
            Event::CData(text) => {
                content.iter_mut().for_each(|content| content.push_str(&text.xml10_content()))
            }
            Event::GeneralRef(reference) => {
                let written = format!("&{};", reference.xml10_content());
                let text = quick_xml::escape::unescape(&written).map_err(|error| refuse(&error))?;
                content.iter_mut().for_each(|content| content.push_str(&text));
            }
            Event::End(_) => {
                let element = open.pop().unwrap_or_default();
                if let Some((value, holder)) =
                    content.take().filter(|it| !it.trim().is_empty()).zip(open.last())
                {
                    visit(line, Step::Value { holder, key: &element, value: &value })?;
                }
                visit(line, Step::Close(&element))?;
            }
            Event::Eof => {
                return open
                    .last()
                    .map_or(Ok(()), |element| Err(refuse(&format!("it ends inside <{element}>"))));
            }
            _ => {}
        }
    }
}

fn attributes(start: &BytesStart) -> Result<Vec<(String, String)>, quick_xml::Error> {
    let each = start.attributes().take(MAX_COLUMNS + 2).map(|attribute| {
        let attribute = attribute?;
        Ok((
            attribute.key.local_name().as_ref().to_owned(),
            attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned(),
        ))
    });
    each.collect()
}
