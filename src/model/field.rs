//! A ship's fields by name. Columns, events, JSON and the schemas all go by this list.

use super::ship::{Direction, Ship, Size, Work, unless_blank};
use super::time::{Span, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Arrival,
    Name,
    Direction,
    Work,
    Size,
    Class,
    Weight,
    Priority,
    Alone,
    /// The pin.
    Chamber,
    Length,
    Beam,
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
    Whole {
        least: i64,
        most: i64,
    },
    Flag,
    /// Above 0, or none.
    Distance,
}

/// A value of the [`Form`] of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FieldValue<'a> {
    Instant(Time),
    Text(Option<&'a str>),
    Direction(Option<Direction>),
    Number(i64),
    Whole(Option<i64>),
    Flag(Option<bool>),
    Distance(Option<Size>),
}

impl Field {
    pub const ALL: [Self; 12] = [
        Self::Arrival,
        Self::Name,
        Self::Direction,
        Self::Work,
        Self::Size,
        Self::Class,
        Self::Weight,
        Self::Priority,
        Self::Alone,
        Self::Chamber,
        Self::Length,
        Self::Beam,
    ];
    /// Those that an ordinary ship has.
    pub const COMMON: [Self; 5] = [Self::Arrival, Self::Name, Self::Direction, Self::Work, Self::Size];
    /// Those that replace a value of the ship's class.
    pub const OWN: [Self; 4] = [Self::Weight, Self::Priority, Self::Alone, Self::Chamber];

    /// Those that it needs at a lock with places.
    pub const HULL: [Self; 2] = [Self::Length, Self::Beam];

    /// Its name, its form, and what it means.
    #[inline]
    const fn entry(self) -> (&'static str, Form, &'static str) {
        match self {
            Self::Arrival => {
                ("arrival", Form::Instant, "When it reports. It is ready after the lock's `approach`.")
            }
            Self::Name => ("name", Form::Text, "Any text; it need not be unique."),
            Self::Direction => ("direction", Form::Direction, "All ships have one, or none has."),
            Self::Work => ("work", Form::Number { least: 1 }, "A factor on the lockage time; by default 1."),
            Self::Size => ("size", Form::Number { least: 0 }, "The room that it takes; by default 0."),
            Self::Class => ("class", Form::Text, "One of the lock's classes; empty for an ordinary ship."),
            Self::Weight => ("weight", WEIGHT, "A factor on its cost; by default its class's, or 1."),
            Self::Priority => {
                ("priority", PRIORITY, "It may pass ships with a lower one; by default its class's, or 0.")
            }
            Self::Alone => ("alone", Form::Flag, "It shares no lockage; by default as its class."),
            Self::Chamber => ("chamber", Form::Text, "The one chamber that it must take; empty for any."),
            Self::Length => ("length", Form::Distance, "For chambers with places; by default its class's."),
            Self::Beam => ("beam", Form::Distance, "Its width, likewise."),
        }
    }

    pub const fn key(self) -> &'static str {
        self.entry().0
    }

    /// Its name in results, where `chamber` is the one that a ship took.
    pub fn key_in_results(self) -> &'static str {
        if self == Self::Chamber { "pin" } else { self.key() }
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
        let Ship { arrival, name, direction, work, size, .. } = ship;
        match self {
            Self::Arrival => FieldValue::Instant(*arrival),
            Self::Name => FieldValue::Text(name.as_deref()),
            Self::Direction => FieldValue::Direction(*direction),
            Self::Work => FieldValue::Number(work.0),
            Self::Size => FieldValue::Number(size.0),
            Self::Class => FieldValue::Text(ship.class()),
            Self::Weight => FieldValue::Whole(ship.weight().map(i64::from)),
            Self::Priority => FieldValue::Whole(ship.priority().map(i64::from)),
            Self::Alone => FieldValue::Flag(ship.alone()),
            Self::Chamber => FieldValue::Text(ship.chamber()),
            Self::Length => FieldValue::Distance(ship.length()),
            Self::Beam => FieldValue::Distance(ship.beam()),
        }
    }

    /// `value` has this field's form, and a whole number has no [fault](Self::fault).
    #[inline]
    pub fn set(self, ship: &mut Ship, value: FieldValue) {
        match (self, value) {
            (Self::Arrival, FieldValue::Instant(arrival)) => ship.arrival = arrival,
            (Self::Name, FieldValue::Text(name)) => ship.name = name.map(str::to_owned),
            (Self::Direction, FieldValue::Direction(direction)) => ship.direction = direction,
            (Self::Work, FieldValue::Number(ticks)) => ship.work = Work(ticks),
            (Self::Size, FieldValue::Number(ticks)) => ship.size = Size(ticks),
            (Self::Class, FieldValue::Text(name)) => {
                ship.change(|it| it.class = name.map(str::to_owned).and_then(unless_blank))
            }
            (Self::Weight, FieldValue::Whole(weight)) => {
                ship.change(|it| it.weight = weight.map(|it| it as u32))
            }
            (Self::Priority, FieldValue::Whole(rank)) => {
                ship.change(|it| it.priority = rank.map(|it| it as i32))
            }
            (Self::Alone, FieldValue::Flag(alone)) => ship.change(|it| it.alone = alone),
            (Self::Chamber, FieldValue::Text(name)) => {
                ship.change(|it| it.chamber = name.map(str::to_owned).and_then(unless_blank))
            }
            (Self::Length, FieldValue::Distance(length)) => ship.change(|it| it.length = length),
            (Self::Beam, FieldValue::Distance(beam)) => ship.change(|it| it.beam = beam),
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
            (Form::Whole { least, most }, FieldValue::Whole(Some(number)))
                if number < least || number > most =>
            {
                Some(if self == Self::Weight {
                    "must be from 1 to 1,000,000"
                } else {
                    "must be from -1,000,000,000 to 1,000,000,000"
                })
            }
            (_, FieldValue::Distance(Some(distance))) => distance_fault(distance, 1),
            _ => None,
        }
    }
}

/// The limit keeps areas within exact arithmetic.
pub(super) fn distance_fault(distance: Size, least: i64) -> Option<&'static str> {
    match distance.0 < least {
        true => Some(if least > 0 { "must be above 0" } else { NOT_NEGATIVE }),
        false => (distance > Size::new(1_000_000_000))
            .then_some("must be at most 1,000,000,000; use a larger unit"),
    }
}

const WEIGHT: Form = Form::Whole { least: 1, most: 1_000_000 };
const PRIORITY: Form = Form::Whole { least: -1_000_000_000, most: 1_000_000_000 };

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
            .with_size(Size::new(3))
            .with_class("ferry")
            .with_weight(4)
            .with_priority(-1)
            .with_alone(false)
            .with_chamber("main")
            .with_length(Size::new(110))
            .with_beam(Size::new(12));
        let mut copy = Ship::new(Time::ZERO);
        for (at, field) in Field::ALL.into_iter().enumerate() {
            assert!(field as usize == at && field.is_set(&ship) && copy != ship);
            field.set(&mut copy, field.get(&ship));
        }
        assert_eq!(copy, ship);
    }
}
