//! The `[[chamber]]` tables of a lock file.

use super::section::{Entry, Section};
use crate::files::error::InputError;
use crate::files::text::quoted;
use crate::files::time::{DAY, MINUTE, Notation};
use crate::model::{Chamber, Closure, OpeningHours, Span, Time};

pub(super) fn hours(entry: &Entry, notation: &Notation) -> Result<OpeningHours, InputError> {
    notation.parse_opening_hours(&entry.text).map_err(|why| entry.refuse(why))
}

pub(super) fn chamber(
    section: &Section,
    usual_hours: Option<&OpeningHours>,
    notation: &Notation,
) -> Result<Chamber, InputError> {
    let mut chamber = Chamber::new(section.require("lockage", "\"20m\"")?.span(notation)?);
    chamber.opening_hours = usual_hours.cloned();
    if section.get("width").is_some() {
        chamber.max_ships = usize::MAX;
    }
    for entry in &section.entries {
        match entry.key.as_str() {
            "name" => chamber.name.clone_from(&entry.text),
            "turnback" => chamber.turnback = entry.span(notation)?,
            "max_ships" => chamber.max_ships = entry.count()?,
            "extra_per_ship" => chamber.extra_per_ship = entry.span(notation)?,
            "max_size" => chamber.max_size = Some(entry.size(notation)?),
            "exchange" => chamber.exchange = entry.span(notation)?,
            "opening_hours" => chamber.opening_hours = Some(hours(entry, notation)?),
            "length" => chamber.length = Some(entry.size(notation)?),
            "width" => chamber.width = Some(entry.size(notation)?),
            "lockage" => {}
            other => unreachable!("the key `{other}` is known, but nothing reads it"),
        }
    }
    for step in section.list("from_size") {
        chamber.from_size.push((
            step.require("size", "7")?.size(notation)?,
            step.require("lockage", "\"2h\"")?.span(notation)?,
        ));
    }
    for closure in section.list("closed") {
        let instant = |key| {
            let entry = closure.require(key, "\"2026-09-10 08:00\"")?;
            notation.parse_time(&entry.text).map(|time| (time, entry)).map_err(|why| entry.refuse(why))
        };
        let ((from, start), (until, end)) = (instant("from")?, instant("until")?);
        if until < from {
            let name =
                section.get("name").map_or("its chamber".into(), |name| format!("chamber {}", name.text));
            let fault = format!(
                "is before `from` = {}, so a closure of {name} ends before it starts",
                quoted(&start.text)
            );
            return Err(end.refuse(InputError::new(fault, remedy_for_reversed(from, until, notation))));
        }
        chamber.closed.push(Closure::new(from, until));
    }
    Ok(chamber)
}

/// Swapping the two would close the day where the night is meant.
fn remedy_for_reversed(from: Time, until: Time, notation: &Notation) -> String {
    let next_day = until + Span(DAY);
    if notation.is_dateless() {
        let minutes = next_day.0 / MINUTE;
        let until = format!("{}:{:02}", minutes / 60, minutes % 60);
        format!(
            "for one night write `until = \"{until}\"`; a closure does not repeat, so for every night give `opening_hours`"
        )
    } else if notation.is_clock() && next_day > from {
        "if it lasts past midnight, give `until` the date of the next day".into()
    } else {
        "mend whichever of the two is wrong".into()
    }
}
