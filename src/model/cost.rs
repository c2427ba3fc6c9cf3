//! The rule: what a wait costs.

use std::ops::Add;

use super::lock::Lock;
use super::ship::Ship;
use super::time::{Span, Time, Total};

/// The total to minimise. Each ship counts by its weight, and a [long wait](crate::LongWait) counts extra.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// From when each ship is ready to the start of its lockage.
    #[default]
    Wait,
    /// From when each ship is ready to the end of its lockage.
    Passage,
}

#[inline]
pub(crate) fn wait(lock: &Lock, ship: &Ship, start: Time) -> Span {
    start - lock.ready(ship)
}

#[inline]
pub(crate) fn passage(lock: &Lock, ship: &Ship, end: Time) -> Span {
    end - lock.ready(ship)
}

/// What `wait` costs a ship of weight 1 beyond its own length. That grows ever faster with the wait.
#[inline]
pub(crate) fn surcharge(lock: &Lock, wait: Span) -> Total {
    lock.long_wait()
        .map_or(Total::ZERO, |long| Total::from((wait - long.after).max(Span::ZERO)).times(long.weight - 1))
}

/// The most that a tick of waiting can cost `ship`.
#[inline]
pub(super) fn steepest_cost(lock: &Lock, ship: &Ship) -> i128 {
    i128::from(lock.terms(ship).weight) * i128::from(lock.long_wait().map_or(1, |long| long.weight))
}

/// Whether its own rules make some waits cost more than their length.
pub(crate) fn has_weights(lock: &Lock) -> bool {
    lock.long_wait().is_some_and(|long| long.weight > 1)
        || lock.classes().iter().any(|class| class.weight > 1)
}

/// Whether the cost of these `ships` is other than the sum of their times.
pub(crate) fn weighs<'a>(lock: &Lock, ships: impl IntoIterator<Item = &'a Ship>) -> bool {
    ships.into_iter().any(|ship| steepest_cost(lock, ship) > 1)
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
        let each = |ship| {
            let wait = wait(lock, ship, start);
            let time = if self.ends_at_start() { wait } else { passage(lock, ship, end) };
            Total(i128::from(time.0) + surcharge(lock, wait).0).times(lock.terms(ship).weight).0
        };
        Total(ships.into_iter().map(each).sum())
    }

    /// Whether a ship's cost is settled once its lockage starts.
    #[inline]
    pub(crate) fn ends_at_start(self) -> bool {
        self == Self::Wait
    }
}

/// [`Objective::cost`] for some ships but for their surcharges, summed up so that any lockage is priced at once.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LinearCost {
    weight: i64,
    /// The weighted sum of the instants from which they count.
    since: i128,
}

impl LinearCost {
    /// For one ship, less the cost that is `prepaid`.
    #[inline]
    pub fn of(lock: &Lock, ship: &Ship, prepaid: Total) -> Self {
        let weight = i64::from(lock.terms(ship).weight);
        Self { weight, since: i128::from(lock.ready(ship).0) * i128::from(weight) + prepaid.0 }
    }

    /// For the wait alone of a ship that is `ready` then.
    #[inline]
    pub fn of_wait(ready: Time, weight: i64) -> Self {
        Self { weight, since: i128::from(ready.0) * i128::from(weight) }
    }

    #[inline]
    pub fn weight(self) -> i64 {
        self.weight
    }

    #[inline]
    pub fn due(self, objective: Objective, start: Time, end: Time) -> Total {
        self.until(if objective.ends_at_start() { start } else { end })
    }

    #[inline]
    pub fn until(self, until: Time) -> Total {
        Total(i128::from(until.0) * i128::from(self.weight) - self.since)
    }
}

impl Add for LinearCost {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, since: self.since + other.since }
    }
}
