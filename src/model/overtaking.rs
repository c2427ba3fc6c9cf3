//! The rule: who overtakes whom, and how often that may happen.

use super::access;
use super::chamber_set::ChamberSet;
use super::lock::Lock;
use super::ship::{Direction, Ship};

/// All that the rule knows of a ship. Ships that agree in it stand in one line, in order of arrival.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Line {
    pub direction: Option<Direction>,
    pub chambers: ChamberSet,
    pub priority: i32,
}

impl Line {
    #[inline]
    pub fn of(lock: &Lock, ship: &Ship) -> Self {
        let terms = lock.terms(ship);
        Self {
            direction: ship.direction,
            chambers: access::usable_under(lock, &terms, ship),
            priority: terms.priority,
        }
    }

    /// Whether a ship that waits in this line is overtaken when a later one of the line `passer` goes
    /// ahead of it in `chamber`. A tow that waits for the main chamber does not block a smaller one,
    /// and nobody blocks a ship of a higher priority.
    #[inline]
    pub fn is_overtaken_by(self, passer: Self, chamber: usize) -> bool {
        self.direction == passer.direction
            && self.chambers.contains(chamber)
            && passer.priority <= self.priority
    }

    /// Whether only its priority keeps `passer` from overtaking there.
    pub fn gives_way_to(self, passer: Self, chamber: usize) -> bool {
        !self.is_overtaken_by(passer, chamber)
            && self.is_overtaken_by(Self { priority: self.priority, ..passer }, chamber)
    }
}

/// How many more ships may overtake one that has been overtaken so many `times`.
#[inline]
pub(crate) fn overtakes_left(lock: &Lock, times: usize) -> usize {
    lock.overtakes().saturating_sub(times)
}
