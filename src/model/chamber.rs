//! A chamber: its measures, and how long ships take in it.

use super::{Closure, OpeningHours, Ship, Size, Span, Time};

/// One of a lock's chambers.
///
/// ```
/// use lockmaster::{Chamber, Span};
///
/// let main = Chamber::new(Span::new(30)).with_name("main").with_turnback(Span::new(12)).with_max_ships(4);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chamber {
    /// Left empty, it becomes the chamber's position in its [`Lock`](crate::Lock), from 1.
    pub name: String,
    /// How long a lockage with one ship of work 1 takes.
    pub lockage: Span,
    /// How long an empty lockage takes.
    pub turnback: Span,
    /// The most ships in one lockage.
    pub max_ships: usize,
    /// What each ship after the first adds to a lockage.
    pub extra_per_ship: Span,
    /// The largest sum of sizes in one lockage.
    pub max_size: Option<Size>,
    /// Ships of each size and up have the lockage time beside it.
    pub from_size: Vec<(Size, Span)>,
    /// When it does no lockage. A [`Lock`](crate::Lock) sorts these, and joins those that overlap or touch.
    pub closed: Vec<Closure>,
    /// The least time from the end of a loaded lockage to the start of the next, if that goes the other way.
    pub exchange: Span,
    /// Outside these it is closed too.
    pub opening_hours: Option<OpeningHours>,
    /// Its usable length. With this and a `width`, each ship gets a [`Place`](crate::Place) in it.
    pub length: Option<Size>,
    /// Its usable width.
    pub width: Option<Size>,
}

impl Chamber {
    /// A chamber for one ship of any size at a time, whose turnback is as long as its lockage.
    pub fn new(lockage: Span) -> Self {
        Self {
            name: String::new(),
            lockage,
            turnback: lockage,
            max_ships: 1,
            extra_per_ship: Span::ZERO,
            max_size: None,
            from_size: Vec::new(),
            closed: Vec::new(),
            exchange: Span::ZERO,
            opening_hours: None,
            length: None,
            width: None,
        }
    }

    /// Sets the name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Sets how long an empty lockage takes.
    #[must_use]
    pub fn with_turnback(self, turnback: Span) -> Self {
        Self { turnback, ..self }
    }

    /// Sets the most ships in one lockage.
    #[must_use]
    pub fn with_max_ships(self, max_ships: usize) -> Self {
        Self { max_ships, ..self }
    }

    /// Sets what each ship after the first adds to a lockage.
    #[must_use]
    pub fn with_extra_per_ship(self, extra_per_ship: Span) -> Self {
        Self { extra_per_ship, ..self }
    }

    /// Sets the largest sum of sizes in one lockage.
    #[must_use]
    pub fn with_max_size(self, max_size: Size) -> Self {
        Self { max_size: Some(max_size), ..self }
    }

    /// Adds a lockage time for ships of `size` and up.
    #[must_use]
    pub fn with_lockage_from_size(mut self, size: Size, lockage: Span) -> Self {
        self.from_size.push((size, lockage));
        self
    }

    /// Adds a closure.
    #[must_use]
    pub fn with_closure(mut self, from: Time, until: Time) -> Self {
        self.closed.push(Closure { from, until });
        self
    }

    /// Sets how long leaving ships take to clear the channel for those that go the other way.
    #[must_use]
    pub fn with_exchange(self, exchange: Span) -> Self {
        Self { exchange, ..self }
    }

    /// Sets the opening hours.
    #[must_use]
    pub fn with_opening_hours(self, hours: OpeningHours) -> Self {
        Self { opening_hours: Some(hours), ..self }
    }

    /// Gives it places. That lifts the default limit of one ship, so set a `max_ships` of 1 afterwards.
    #[must_use]
    pub fn with_length_and_width(self, length: Size, width: Size) -> Self {
        let max_ships = if self.max_ships == 1 { usize::MAX } else { self.max_ships };
        Self { length: Some(length), width: Some(width), max_ships, ..self }
    }

    /// Whether some opening is long enough for a lockage of this `duration`.
    #[inline]
    pub(super) fn ever_stays_open(&self, duration: impl FnOnce() -> Span) -> bool {
        self.opening_hours
            .as_ref()
            .and_then(OpeningHours::longest)
            .is_none_or(|longest| duration() <= longest)
    }

    /// Whether ships whose sizes add up to `size` have room.
    #[inline]
    pub(super) fn holds(&self, size: Size) -> bool {
        self.max_size.is_none_or(|max_size| size <= max_size)
    }

    /// How long a lockage with this ship alone takes.
    #[inline]
    pub(crate) fn time_for(&self, ship: &Ship) -> Span {
        let step = self.from_size.iter().rev().find(|(size, _)| ship.size >= *size);
        ship.work.times(step.map_or(self.lockage, |&(_, lockage)| lockage))
    }

    /// How long `count` ships take together, when the slowest of them takes `slowest` alone.
    #[inline]
    pub(crate) fn shared_time(&self, slowest: Span, count: usize) -> Span {
        slowest + self.extra_per_ship * (count as i64 - 1)
    }

    /// Whether the two differ only in name. Ships may still tell them apart.
    pub(crate) fn is_twin_of(&self, other: &Self) -> bool {
        let Self {
            name: _,
            lockage,
            turnback,
            max_ships,
            extra_per_ship,
            max_size,
            from_size,
            closed,
            exchange,
            opening_hours,
            length,
            width,
        } = self;
        (*lockage, *turnback, *max_ships, *extra_per_ship, *max_size)
            == (other.lockage, other.turnback, other.max_ships, other.extra_per_ship, other.max_size)
            && (from_size, closed, opening_hours) == (&other.from_size, &other.closed, &other.opening_hours)
            && (*exchange, *length, *width) == (other.exchange, other.length, other.width)
    }
}
