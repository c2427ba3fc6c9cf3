//! One trip of a chamber.

use super::{Direction, Reason, Time};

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
        Self { chamber, direction, start, end, ships, reason: None }
    }

    /// Why it was chosen, if the planner was asked to explain.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_deref()
    }
}
