//! Which of a ship's fields a result shows.

use serde::{Serialize, Serializer};

use super::values::{Instant, Number, Way};
use crate::files::Notation;
use crate::model::{Field, FieldValue, Ship, Total};

#[derive(Clone, Copy)]
pub(crate) struct Fields(u32);

impl Fields {
    pub const ALL: Self = Self(u32::MAX);
    pub const ARRIVAL: Self = Self(0).with(Field::Arrival, true);

    pub const fn with(self, field: Field, is_wanted: bool) -> Self {
        Self(self.0 | (is_wanted as u32) << field as u32)
    }

    /// Those in which some ship differs from the default. Results show names in their own way.
    pub fn used_by(ships: &[Ship]) -> Self {
        let all_ordinary = ships.iter().all(Ship::is_ordinary);
        let could_be_used =
            |field: Field| field != Field::Name && (Field::COMMON.contains(&field) || !all_ordinary);
        let is_used = |field: Field| could_be_used(field) && ships.iter().any(|ship| field.is_set(ship));
        Field::ALL.into_iter().fold(Self::ARRIVAL, |fields, field| fields.with(field, is_used(field)))
    }

    #[inline]
    pub fn has(self, field: Field) -> bool {
        self.0 >> field as u32 & 1 == 1
    }

    /// The name comes first.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Field> {
        let others = Field::ALL.into_iter().filter(|&field| field != Field::Name);
        std::iter::once(Field::Name).chain(others).filter(move |&field| self.has(field))
    }
}

/// Some fields of a ship, as the members of a JSON object.
pub(crate) struct ShipFields<'a> {
    pub ship: &'a Ship,
    pub fields: Fields,
    pub notation: &'a Notation,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Member<'a> {
    Instant(Instant),
    Text(Option<&'a str>),
    Direction(Option<Way>),
    Number(Number),
    Whole(Option<i64>),
    Flag(Option<bool>),
    Distance(Option<Number>),
}

impl<'a> Member<'a> {
    pub fn of(value: FieldValue<'a>, notation: &Notation) -> Self {
        match value {
            FieldValue::Instant(time) => Member::Instant(Instant::of(time, notation)),
            FieldValue::Text(text) => Member::Text(text),
            FieldValue::Direction(direction) => Member::Direction(direction.map(Way::from)),
            FieldValue::Number(ticks) => Member::Number(Number::of(Total(ticks.into()))),
            FieldValue::Whole(number) => Member::Whole(number),
            FieldValue::Flag(flag) => Member::Flag(flag),
            FieldValue::Distance(distance) => Member::Distance(distance.map(Number::of)),
        }
    }
}

impl Serialize for ShipFields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let member = |field: Field| Member::of(field.get(self.ship), self.notation);
        serializer.collect_map(self.fields.iter().map(|field| (field.key_in_results(), member(field))))
    }
}
