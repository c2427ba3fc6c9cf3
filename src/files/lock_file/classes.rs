//! The `[[class]]` tables of a lock file.

use super::section::Section;
use crate::files::error::InputError;
use crate::files::time::Notation;
use crate::model::{Class, Field, Work};

pub(super) fn class(section: &Section, notation: &Notation) -> Result<Class, InputError> {
    let mut class = Class::new(&section.require("name", "\"ferry\"")?.text);
    for entry in &section.entries {
        match entry.key.as_str() {
            "also" => class.also.clone_from(&entry.items),
            "priority" => class.priority = entry.whole(Field::Priority)? as i32,
            "weight" => class.weight = entry.whole(Field::Weight)? as u32,
            "chambers" => class.chambers = Some(entry.items.clone()),
            "alone" => class.alone = entry.flag()?,
            "apart_from" => class.apart_from.clone_from(&entry.items),
            "work" => class.work = Some(Work(entry.size(notation)?.0)),
            "size" => class.size = Some(entry.size(notation)?),
            "length" => class.length = Some(entry.size(notation)?),
            "beam" => class.beam = Some(entry.size(notation)?),
            "side_clearance" => class.side_clearance = entry.size(notation)?,
            "name" => {}
            other => unreachable!("the key `{other}` is known, but nothing reads it"),
        }
    }
    Ok(class)
}
