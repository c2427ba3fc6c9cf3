//! The rule: which ships may share a lockage, and how long they take together.
//!
//! The solvers rely on one thing only: what is left of a valid load when a ship is taken out is valid too,
//! and takes no longer.

use super::chamber::Chamber;
use super::lock::Lock;
use super::ship::{Direction, Ship, Size};
use super::time::{Span, Time};

/// The ships of one lockage in one chamber, summed up as they board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Load {
    count: usize,
    size: Size,
    direction: Option<Direction>,
    /// How long the slowest takes alone.
    slowest: Span,
    /// When the last is ready.
    ready: Time,
    is_mixed: bool,
    /// One of them may not use the chamber at all.
    is_barred: bool,
}

/// Why ships cannot share a lockage in a chamber.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    MixedDirections,
    TooManyShips,
    TooLarge,
}

impl Misfit {
    /// The name of the rule, as `verify` has it, and what is wrong.
    pub fn words(self, chamber: &Chamber) -> (&'static str, String) {
        let Chamber { name, max_ships, .. } = chamber;
        match self {
            Self::MixedDirections => {
                ("direction", "the ships of one lockage must all go the same way".into())
            }
            Self::TooManyShips => {
                ("max-ships", format!("chamber {name} takes at most {max_ships} at a time"))
            }
            Self::TooLarge => ("max-size", format!("chamber {name} is too small for this load")),
        }
    }
}

impl Load {
    pub const EMPTY: Self = Self {
        count: 0,
        size: Size::ZERO,
        direction: None,
        slowest: Span::ZERO,
        ready: Time::DAWN,
        is_mixed: false,
        is_barred: false,
    };

    /// These ships in `chamber`, whether or not they may share it.
    pub fn of<'a>(lock: &Lock, chamber: usize, ships: impl IntoIterator<Item = &'a Ship>) -> Self {
        let alone = |ship| lock.chambers()[chamber].time_for(ship);
        ships.into_iter().fold(Self::EMPTY, |load, ship| load.with(lock, chamber, ship, alone(ship)))
    }

    /// With one more ship, which takes `alone` by itself. The search has that in a table.
    #[inline(always)]
    pub fn with(&self, lock: &Lock, chamber: usize, ship: &Ship, alone: Span) -> Self {
        Self {
            count: self.count + 1,
            size: Size(self.size.0.saturating_add(ship.size.0)),
            direction: ship.direction,
            slowest: self.slowest.max(alone),
            ready: self.ready.max(lock.ready(ship)),
            is_mixed: self.is_mixed | (self.count > 0 && self.direction != ship.direction),
            is_barred: self.is_barred | !lock.may_use(chamber, ship),
        }
    }

    #[inline(always)]
    pub fn misfit(&self, chamber: &Chamber) -> Option<Misfit> {
        if self.is_mixed {
            Some(Misfit::MixedDirections)
        } else if self.count > chamber.max_ships {
            Some(Misfit::TooManyShips)
        } else {
            (self.is_barred || !chamber.holds(self.size)).then_some(Misfit::TooLarge)
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// When its last ship is ready.
    #[inline]
    pub fn ready(&self) -> Time {
        self.ready
    }

    /// How long its lockage takes. With no ships, that is a turnback.
    #[inline]
    pub fn duration(&self, chamber: &Chamber) -> Span {
        if self.count == 0 { chamber.turnback } else { chamber.shared_time(self.slowest, self.count) }
    }
}

impl Chamber {
    /// No valid load has more ships.
    #[inline]
    pub(crate) fn most_ships(&self) -> usize {
        self.max_ships
    }

    /// No valid load of ships at least this large has more.
    pub(crate) fn most_ships_of(&self, size: Size) -> usize {
        let by_size = self.max_size.and_then(|room| room.0.checked_div(size.0));
        by_size.map_or(self.max_ships, |count| self.max_ships.min(count as usize))
    }
}

impl Lock {
    /// Whether two ships that may use the same chambers can swap places in any two loads, and change neither
    /// what is valid, nor how long it takes, nor what it costs.
    pub(crate) fn are_alike(&self, one: &Ship, other: &Ship) -> bool {
        let Ship { arrival: _, name: _, direction: _, work, size } = one;
        let has_same_effect = |chamber: &Chamber| {
            let is_size_shared = chamber.max_size.is_some() && chamber.max_ships > 1;
            chamber.time_for(one) == chamber.time_for(other) && (*size == other.size || !is_size_shared)
        };
        (*work, *size) == (other.work, other.size) || self.chambers().iter().all(has_same_effect)
    }
}
