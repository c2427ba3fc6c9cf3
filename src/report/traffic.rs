//! Ships as a traffic file that reads back the same.

use std::io::{self, Write};

use super::sheet::{self, Cell};
use super::{Format, Report};
use crate::export::{Fields, Json, ShipFields, traffic_frame};
use crate::files::{Frame, Notation};
use crate::model::{Field, FieldValue, SCALE, Ship};
use crate::study::Generator;

pub(crate) const FORMATS: &[Format] = &[Format::Csv, Format::Json];

/// Generated traffic. Its ships are not kept, but drawn anew each time that they are asked for.
pub struct GenerateReport {
    /// Its settings are known to be in range.
    pub(crate) generator: Generator,
    pub(crate) count: usize,
    pub(crate) fields: Fields,
    pub(crate) accents: bool,
    pub(crate) notation: Notation,
}

impl GenerateReport {
    /// The ships, in order of arrival.
    pub fn traffic(&self) -> impl Iterator<Item = Ship> {
        self.generator.ships().expect("the request has drawn these ships before").take(self.count)
    }
}

impl Report for GenerateReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        &self.notation
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        write(out, format, self.traffic(), self.fields, self.accents, &self.notation)
    }

    fn ships(&self) -> Option<Frame> {
        Some(traffic_frame(&self.traffic().collect::<Vec<_>>(), self.fields, &self.notation))
    }
}

pub(crate) fn headings(fields: Fields) -> impl Iterator<Item = &'static str> {
    fields.iter().map(Field::key_in_results)
}

#[inline]
pub(crate) fn cell(field: Field, ship: &Ship) -> Cell<'_> {
    match field.get(ship) {
        FieldValue::Instant(time) => Cell::Time(time),
        FieldValue::Text(text) => Cell::Text(text.unwrap_or("")),
        FieldValue::Direction(direction) => sheet::direction(direction),
        FieldValue::Number(ticks) => Cell::Number(ticks),
        FieldValue::Whole(number) => number.map_or(Cell::Text(""), |whole| Cell::Number(whole * SCALE)),
        FieldValue::Distance(distance) => {
            distance.map_or(Cell::Text(""), |distance| Cell::Number(distance.0))
        }
        FieldValue::Flag(flag) => Cell::Text(flag.map_or("", |is_set| if is_set { "true" } else { "false" })),
    }
}

/// As JSON, or else as CSV. `accents` is as for [`sheet::csv`].
pub(crate) fn write(
    out: &mut dyn Write,
    format: Format,
    mut ships: impl Iterator<Item = Ship>,
    fields: Fields,
    accents: bool,
    notation: &Notation,
) -> io::Result<()> {
    if format == Format::Json {
        return Json::list(ships.map(|ship| Json::of(&ShipFields { ship: &ship, fields, notation })))
            .write(out);
    }
    sheet::csv(out, notation, accents, |sheet| {
        sheet.headings(&headings(fields).collect::<Vec<_>>())?;
        ships.try_for_each(|ship| {
            sheet.row(&fields.iter().map(|field| cell(field, &ship)).collect::<Vec<_>>())
        })
    })
}
