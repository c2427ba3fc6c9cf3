//! The rule: which ships may share a lockage, and how long they take together.
//!
//! The solvers rely on one thing only: what is left of a valid load when a ship is taken out is valid too,
//! and takes no longer.

use super::access::Bar;
use super::chamber::Chamber;
use super::chamber_set::ChamberSet;
use super::lock::Lock;
use super::places::{Effort, Placement};
use super::ship::{Direction, Ship, Size};
use super::terms::Company;
use super::time::{Span, Time};
use super::{access, places};

/// All that a load knows of a ship, in whichever chamber.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShipNeeds {
    pub ready: Time,
    size: Size,
    company: Company,
    chambers: ChamberSet,
    direction: Option<Direction>,
}

impl ShipNeeds {
    #[inline]
    pub fn of(lock: &Lock, ship: &Ship) -> Self {
        let terms = lock.terms(ship);
        let (company, chambers) = (terms.company(), access::usable_under(lock, &terms, ship));
        Self { ready: lock.ready(ship), size: ship.size, company, chambers, direction: ship.direction }
    }
}

/// The ships of one lockage in one chamber, summed up as they board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Load {
    count: u32,
    size: Size,
    direction: Option<Direction>,
    /// How long the slowest takes alone.
    slowest: Span,
    /// When the last is ready.
    ready: Time,
    /// Whom any of them shuns.
    shuns: u64,
    /// They go different ways, two of them may not share, or one may not use the chamber at all.
    is_wrong: bool,
}

/// Why ships cannot share a lockage in a chamber. Ships are named by their position among those given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    MixedDirections,
    TooManyShips,
    TooLarge,
    /// There are no places for all of them.
    NoPlaces,
    /// None were found, though there may be some.
    PlacesUndecided,
    /// They take longer than any opening.
    TooLong,
    Pinned(usize),
    /// Its class has other chambers.
    Class(usize),
    Alone(usize),
    Apart(usize, usize),
}

impl Misfit {
    /// Whether no decision of an operator's could put these ships into the chamber.
    pub fn is_physical(self) -> bool {
        matches!(self, Self::MixedDirections | Self::TooManyShips | Self::TooLarge | Self::NoPlaces)
    }

    pub fn of(lock: &Lock, at: usize, ships: &[&Ship]) -> Option<Self> {
        let (load, chamber) = (Load::of(lock, at, ships.iter().copied()), &lock.chambers()[at]);
        let places = places::place_ships(lock, at, ships.iter().copied().enumerate(), Effort::Usual);
        if load.fits(chamber) && places != Placement::Impossible {
            return (places == Placement::Undecided).then_some(Self::PlacesUndecided);
        }
        let each = || ships.iter().enumerate();
        let barred = |bar| ships.iter().position(|ship| access::bar(lock, at, ship) == Some(bar));
        let apart = |(later, ship): (usize, &&Ship)| {
            Some(Self::Apart(later, ships[..later].iter().position(|other| !may_share(lock, ship, other))?))
        };
        (ships.iter().any(|ship| ship.direction != load.direction).then_some(Self::MixedDirections))
            .or((load.count() > chamber.max_ships).then_some(Self::TooManyShips))
            .or((!chamber.holds(load.size)).then_some(Self::TooLarge))
            .or((places == Placement::Impossible).then_some(Self::NoPlaces))
            .or_else(|| barred(Bar::Pinned).map(Self::Pinned))
            .or_else(|| barred(Bar::Class).map(Self::Class))
            .or_else(|| {
                each().position(|(_, ship)| ships.len() > 1 && lock.terms(ship).alone).map(Self::Alone)
            })
            .or_else(|| each().find_map(apart))
            .or(Some(Self::TooLong))
    }
}

impl Load {
    pub const EMPTY: Self = Self {
        count: 0,
        size: Size::ZERO,
        direction: None,
        slowest: Span::ZERO,
        ready: Time::DAWN,
        shuns: 0,
        is_wrong: false,
    };

    /// These ships in `chamber`, whether or not they may share it.
    pub fn of<'a>(lock: &Lock, chamber: usize, ships: impl IntoIterator<Item = &'a Ship>) -> Self {
        ships.into_iter().fold(Self::EMPTY, |load, ship| load.and(lock, chamber, ship))
    }

    /// With `ship` too.
    #[inline]
    pub fn and(&self, lock: &Lock, chamber: usize, ship: &Ship) -> Self {
        self.with(chamber, &ShipNeeds::of(lock, ship), lock.chambers()[chamber].time_for(ship))
    }

    /// With one more ship, which takes `alone` by itself. The search has both in tables.
    #[inline(always)]
    pub fn with(&self, chamber: usize, ship: &ShipNeeds, alone: Span) -> Self {
        Self {
            count: self.count + 1,
            size: Size(self.size.0.saturating_add(ship.size.0)),
            direction: ship.direction,
            slowest: self.slowest.max(alone),
            ready: self.ready.max(ship.ready),
            shuns: self.shuns | ship.company.shuns,
            is_wrong: self.is_wrong
                | (self.count > 0 && self.direction != ship.direction)
                | (self.shuns & ship.company.is != 0)
                | !ship.chambers.contains(chamber),
        }
    }

    /// In all but their places, for which see `places::has_places_for`. [`Misfit::of`] says why not.
    #[inline(always)]
    pub fn fits(&self, chamber: &Chamber) -> bool {
        !self.is_wrong
            && self.count() <= chamber.max_ships
            && chamber.holds(self.size)
            && chamber.ever_stays_open(|| self.duration(chamber))
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.count as usize
    }

    /// How many more ships, and how much more size, `chamber` has room for. Either may be negative.
    pub fn room_left(&self, chamber: &Chamber) -> (Option<i64>, Option<Size>) {
        let ships = i64::try_from(chamber.max_ships).ok().map(|most| most - i64::from(self.count));
        (ships, chamber.max_size.map(|room| Size(room.0 - self.size.0)))
    }

    /// When its last ship is ready.
    #[inline]
    pub fn ready(&self) -> Time {
        self.ready
    }

    /// How long its lockage takes. With no ships, that is a turnback.
    #[inline]
    pub fn duration(&self, chamber: &Chamber) -> Span {
        if self.count == 0 { chamber.turnback } else { chamber.shared_time(self.slowest, self.count()) }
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

/// Whether `alone` and `apart_from` let the two be in one lockage.
pub(crate) fn may_share(lock: &Lock, one: &Ship, other: &Ship) -> bool {
    lock.terms(one).company().shuns & lock.terms(other).company().is == 0
}

/// Whether two ships that may use the same chambers can swap places in any two loads, and change neither
/// what is valid, nor how long it takes, nor what it costs.
pub(crate) fn are_alike(lock: &Lock, one: &Ship, other: &Ship) -> bool {
    let Ship { work, size, .. } = one;
    let standing = |ship| {
        let terms = lock.terms(ship);
        (terms.weight, terms.company(), places::has_places(lock).then(|| places::hull(lock, ship)))
    };
    let has_same_effect = |chamber: &Chamber| {
        let is_size_shared = chamber.max_size.is_some() && chamber.max_ships > 1;
        chamber.time_for(one) == chamber.time_for(other) && (*size == other.size || !is_size_shared)
    };
    ((*work, *size) == (other.work, other.size) || lock.chambers().iter().all(has_same_effect))
        && standing(one) == standing(other)
}
