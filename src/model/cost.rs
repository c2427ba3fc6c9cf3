//! The rule: what a wait costs.

use std::ops::Add;

use super::lock::Lock;
use super::ship::Ship;
use super::time::{Span, Time, Total};

/// The total to minimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// From each ship's arrival to the start of its lockage.
    #[default]
    Wait,
    /// From each ship's arrival to the end of its lockage.
    Passage,
}

impl Lock {
    #[inline]
    pub(crate) fn wait(&self, ship: &Ship, start: Time) -> Span {
        start - self.ready(ship)
    }

    #[inline]
    pub(crate) fn passage(&self, ship: &Ship, end: Time) -> Span {
        end - self.ready(ship)
    }
}

impl Objective {
    /// What `ships` cost in a lockage from `start` to `end`.
    #[inline]
    pub(crate) fn cost<'a>(
        self,
        lock: &Lock,
        ships: impl IntoIterator<Item = &'a Ship>,
        start: Time,
        end: Time,
    ) -> Total {
        let each = |ship| match self {
            Self::Wait => lock.wait(ship, start),
            Self::Passage => lock.passage(ship, end),
        };
        ships.into_iter().map(each).sum()
    }

    /// Whether a ship's cost is settled once its lockage starts.
    #[inline]
    pub(crate) fn ends_at_start(self) -> bool {
        self == Self::Wait
    }

    /// The least that any ships add to their cost by waiting so long in all. Lower bounds rest on this.
    #[inline]
    pub(crate) fn least_cost_of(self, waiting: Total) -> Total {
        waiting
    }
}

/// [`Objective::cost`] for some ships, summed up so that any lockage is priced at once.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bill {
    ships: i64,
    /// The sum of the instants from which they count.
    since: i128,
}

impl Bill {
    /// For one ship, less the cost that is `prepaid`.
    #[inline]
    pub fn of(lock: &Lock, ship: &Ship, prepaid: Total) -> Self {
        Self { ships: 1, since: i128::from(lock.ready(ship).0) + prepaid.0 }
    }

    #[inline]
    pub fn due(self, objective: Objective, start: Time, end: Time) -> Total {
        let until = if objective.ends_at_start() { start } else { end };
        Total(i128::from(until.0) * i128::from(self.ships) - self.since)
    }
}

impl Add for Bill {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { ships: self.ships + other.ships, since: self.since + other.since }
    }
}
