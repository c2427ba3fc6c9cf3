//! A ship's fields by name. Columns, events, JSON and the schemas all go by this list.

use super::ship::{Direction, Ship, Size, Work};
use super::time::{Span, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Arrival,
    Name,
    Direction,
    Work,
    Size,
}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Instant,
    Text,
    Direction,
    /// In millionths, from `least` to the limit on all numbers.
    Number {
        least: i64,
    },
}

/// A value of the [`Form`] of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FieldValue<'a> {
    Instant(Time),
    Text(Option<&'a str>),
    Direction(Option<Direction>),
    Number(i64),
}

impl Field {
    pub const ALL: [Self; 5] = [Self::Arrival, Self::Name, Self::Direction, Self::Work, Self::Size];

    /// Its name, its form, and what it means.
    #[inline]
    const fn entry(self) -> (&'static str, Form, &'static str) {
        match self {
            Self::Arrival => ("arrival", Form::Instant, "When it is at the lock, ready to enter."),
            Self::Name => ("name", Form::Text, "Any text; it need not be unique."),
            Self::Direction => ("direction", Form::Direction, "All ships have one, or none has."),
            Self::Work => ("work", Form::Number { least: 1 }, "A factor on the lockage time; by default 1."),
            Self::Size => ("size", Form::Number { least: 0 }, "The room that it takes; by default 0."),
        }
    }

    pub const fn key(self) -> &'static str {
        self.entry().0
    }

    #[inline]
    pub fn form(self) -> Form {
        self.entry().1
    }

    #[cfg(test)]
    pub fn meaning(self) -> &'static str {
        self.entry().2
    }

    #[inline]
    pub fn get(self, ship: &Ship) -> FieldValue<'_> {
        let Ship { arrival, name, direction, work, size } = ship;
        match self {
            Self::Arrival => FieldValue::Instant(*arrival),
            Self::Name => FieldValue::Text(name.as_deref()),
            Self::Direction => FieldValue::Direction(*direction),
            Self::Work => FieldValue::Number(work.0),
            Self::Size => FieldValue::Number(size.0),
        }
    }

    /// `value` has this field's form.
    #[inline]
    pub fn set(self, ship: &mut Ship, value: FieldValue) {
        match (self, value) {
            (Self::Arrival, FieldValue::Instant(arrival)) => ship.arrival = arrival,
            (Self::Name, FieldValue::Text(name)) => ship.name = name.map(str::to_owned),
            (Self::Direction, FieldValue::Direction(direction)) => ship.direction = direction,
            (Self::Work, FieldValue::Number(ticks)) => ship.work = Work(ticks),
            (Self::Size, FieldValue::Number(ticks)) => ship.size = Size(ticks),
            _ => unreachable!("readers go by a field's form"),
        }
    }

    /// Whether `ship` has another value than one that gives none.
    #[inline]
    pub fn is_set(self, ship: &Ship) -> bool {
        self == Self::Arrival || self.get(ship) != self.get(&Ship::new(Time::ZERO))
    }

    /// What is wrong with `value`, and the remedy. Too much work is judged together with a chamber.
    #[inline]
    pub fn fault(self, value: FieldValue) -> Option<&'static str> {
        match (self.form(), value) {
            (_, FieldValue::Instant(time)) => (!time.is_within_limit()).then_some(WITHIN_LIMIT),
            (Form::Number { least }, FieldValue::Number(ticks)) if ticks < least => {
                Some(if least > 0 { "must be above 0" } else { NOT_NEGATIVE })
            }
            (_, FieldValue::Number(ticks)) => {
                (self != Self::Work && ticks > Span::LIMIT.0).then_some(WITHIN_LIMIT)
            }
            _ => None,
        }
    }
}

pub(super) const WITHIN_LIMIT: &str = "must lie within the limit of 2,000,000,000,000; use a larger unit";
pub(super) const NOT_NEGATIVE: &str = "must be 0 or more";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ship_is_the_sum_of_its_fields() {
        let ship = Ship::new(Time::new(5))
            .with_name("A")
            .with_direction(Direction::Up)
            .with_work(Work::new(2))
            .with_size(Size::new(3));
        let mut copy = Ship::new(Time::ZERO);
        for (at, field) in Field::ALL.into_iter().enumerate() {
            assert!(field as usize == at && field.is_set(&ship) && copy != ship);
            field.set(&mut copy, field.get(&ship));
        }
        assert_eq!(copy, ship);
    }
}
