//! One trip of a chamber.

use super::{Direction, Reason, Size, Time};

/// One trip of a chamber between the two levels, loaded or empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lockage {
    /// An index into [`Lock::chambers`](crate::Lock::chambers).
    pub chamber: usize,
    /// None where ships have no directions.
    pub direction: Option<Direction>,
    /// Its first instant.
    pub start: Time,
    /// When the chamber is free again.
    pub end: Time,
    /// Indices into [`Problem::ships`](crate::Problem::ships), or the ids that a dispatcher was given.
    pub ships: Vec<usize>,
    pub(crate) reason: Option<Box<Reason>>,
    /// A thin pointer keeps a million lockages without places small.
    pub(crate) places: Option<Box<Box<[Place]>>>,
}

/// Where a ship lies in a chamber that has a length and a width, as seen in the direction of travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// One of the lockage's [`ships`](Lockage::ships).
    pub ship: usize,
    /// From the gate ahead to its bow.
    pub x: Size,
    /// From the left wall to its left side.
    pub y: Size,
}

impl Place {
    /// A place as given, unchecked.
    pub fn new(ship: usize, x: Size, y: Size) -> Self {
        Self { ship, x, y }
    }
}

impl Lockage {
    /// A lockage as given, unchecked: [`verify`](crate::verify) judges it.
    pub fn new(
        chamber: usize,
        direction: Option<Direction>,
        start: Time,
        end: Time,
        ships: Vec<usize>,
    ) -> Self {
        Self { chamber, direction, start, end, ships, reason: None, places: None }
    }

    /// Sets where its ships lie, each host before its guests.
    #[must_use]
    pub fn with_places(mut self, places: impl IntoIterator<Item = Place>) -> Self {
        self.set_places(places.into_iter().collect());
        self
    }

    pub(crate) fn set_places(&mut self, places: Vec<Place>) {
        self.places = (!places.is_empty()).then(|| Box::new(places.into()));
    }

    /// Where its ships lie, in order of entry. It is empty unless the chamber has a length and a width.
    pub fn places(&self) -> &[Place] {
        self.places.as_deref().map_or(&[], |places| places)
    }

    pub(crate) fn place_of(&self, ship: usize) -> Option<&Place> {
        self.places().iter().find(|it| it.ship == ship)
    }

    /// Why it was chosen, if the planner was asked to explain.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_deref()
    }
}
