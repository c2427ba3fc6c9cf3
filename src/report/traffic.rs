//! Ships as a traffic file that reads back the same.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Format;
use super::json::Json;
use super::sheet::{self, Cell};
use crate::files::Notation;
use crate::model::{Ship, Size, Work};

/// Which of the columns that have a default are worth writing.
#[derive(Clone, Copy, Default)]
pub(crate) struct ShipColumns {
    pub direction: bool,
    pub work: bool,
    pub size: bool,
}

impl ShipColumns {
    pub fn of(ships: &[Ship]) -> Self {
        ships.iter().fold(Self::default(), |columns, ship| Self {
            direction: columns.direction || ship.direction.is_some(),
            work: columns.work || ship.work != Work::ONE,
            size: columns.size || ship.size != Size::ZERO,
        })
    }

    fn pick<T>(self, all: [T; 4]) -> impl Iterator<Item = T> {
        all.into_iter()
            .zip([true, self.direction, self.work, self.size])
            .filter_map(|(it, wanted)| wanted.then_some(it))
    }

    pub(super) fn headings(self) -> impl Iterator<Item = &'static str> {
        self.pick(["arrival", "direction", "work", "size"])
    }

    #[inline]
    pub(super) fn cells<'a>(self, ship: &Ship) -> impl Iterator<Item = Cell<'a>> + use<'a> {
        self.pick([
            Cell::Time(ship.arrival),
            sheet::direction(ship.direction),
            Cell::Number(ship.work.0),
            Cell::Number(ship.size.0),
        ])
    }

    /// Adds the same columns to a JSON object.
    pub(super) fn extend(self, object: &mut Value, ship: &Ship, notation: &Notation) {
        let direction = json!(ship.direction.map(|direction| direction.to_string()));
        let values = [
            notation.json_time(ship.arrival),
            direction,
            Notation::json_number(ship.work),
            Notation::json_number(ship.size),
        ];
        self.headings().zip(self.pick(values)).for_each(|(key, value)| object[key] = value);
    }
}

/// As JSON, or else as CSV. With `names`, which also says whether any has accents, ships keep theirs.
pub(crate) fn write(
    out: &mut dyn Write,
    format: Format,
    ships: impl Iterator<Item = Ship>,
    columns: ShipColumns,
    names: Option<bool>,
    notation: &Notation,
) -> io::Result<()> {
    if format == Format::Json {
        let object = |ship: Ship| {
            let mut object = if names.is_some() { json!({ "name": ship.name }) } else { json!({}) };
            columns.extend(&mut object, &ship, notation);
            object
        };
        return Json::list(ships.map(object)).write(out);
    }
    sheet::csv(out, notation, names == Some(true), |sheet| {
        sheet.headings(&names.map(|_| "name").into_iter().chain(columns.headings()).collect::<Vec<_>>())?;
        ships.into_iter().try_for_each(|ship| {
            let name = names.map(|_| Cell::Text(ship.name.as_deref().unwrap_or("")));
            sheet.row(&name.into_iter().chain(columns.cells(&ship)).collect::<Vec<_>>())
        })
    })
}
