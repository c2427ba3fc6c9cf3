//! The rule: who overtakes whom, and how often that may happen.

use super::access::ChamberSet;
use super::lock::Lock;
use super::ship::{Direction, Ship};

/// All that the rule knows of a ship. Ships that agree in it stand in one line, in order of arrival.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    pub direction: Option<Direction>,
    pub chambers: ChamberSet,
}

impl Line {
    #[inline]
    pub fn of(lock: &Lock, ship: &Ship) -> Self {
        Self { direction: ship.direction, chambers: lock.usable_by(ship) }
    }

    /// Whether a ship that waits in this line is overtaken when a later one of the line `passer` goes
    /// ahead of it in `chamber`. A tow that waits for the main chamber does not block a smaller one.
    #[inline]
    pub fn is_overtaken_by(self, passer: Self, chamber: usize) -> bool {
        self.direction == passer.direction && self.chambers.contains(chamber)
    }
}

impl Lock {
    /// How many more ships may overtake one that has been overtaken so many `times`.
    #[inline]
    pub(crate) fn overtakes_left(&self, times: usize) -> usize {
        self.overtakes().saturating_sub(times)
    }
}
