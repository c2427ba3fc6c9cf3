//! The rule: when a lockage can start at the earliest.

use super::chamber::Chamber;
use super::closure::Closure;
use super::load::Load;
use super::lock::Lock;
use super::lockage::Lockage;
use super::ship::Direction;
use super::time::{Span, Time};

/// The chambers before their first lockage.
pub(crate) fn unused_chambers(lock: &Lock) -> Vec<ChamberState> {
    vec![ChamberState::UNUSED; lock.chambers().len()]
}

impl Load {
    /// The earliest start and its end, in a chamber that is at the ships' gate from `at_gate` on.
    #[inline]
    pub fn earliest(&self, chamber: &Chamber, at_gate: Time) -> (Time, Time) {
        let duration = self.duration(chamber);
        let start = chamber.earliest_open(self.ready().max(at_gate), duration);
        (start, start + duration)
    }
}

impl Chamber {
    /// The first start, from `start` on, at which the chamber stays open for `duration`.
    #[inline]
    pub(crate) fn earliest_open(&self, start: Time, duration: Span) -> Time {
        if self.ever_closes() { self.next_opening(start, duration) } else { start }
    }

    #[inline]
    pub(crate) fn ever_closes(&self) -> bool {
        !self.closed.is_empty() || self.opening_hours.is_some()
    }

    /// The least time from the end of a loaded lockage that went `last` to the start of one that goes `next`.
    /// Closures can only add to it.
    pub(crate) fn least_pause(&self, last: Option<Direction>, next: Option<Direction>) -> Span {
        let always_open = Self { closed: Vec::new(), opening_hours: None, ..self.clone() };
        let trip = Trip { direction: last, start: Time::ZERO, end: Time::ZERO };
        ChamberState::UNUSED.after_trip(trip, true).at_gate(&always_open, next) - Time::ZERO
    }

    fn next_opening(&self, mut start: Time, duration: Span) -> Time {
        start = self.after_closures(start, duration);
        while let Some(hours) = &self.opening_hours {
            let in_hours = hours.earliest(start, duration);
            start = self.after_closures(in_hours, duration);
            if start == in_hours {
                break;
            }
        }
        start
    }

    #[inline]
    fn after_closures(&self, mut start: Time, duration: Span) -> Time {
        for closure in &self.closed[self.closed.partition_point(|closure| closure.until <= start)..] {
            if start + duration <= closure.from {
                break;
            }
            start = closure.until;
        }
        start
    }

    /// The last start of an empty lockage that is over by `end`.
    fn latest_turn(&self, mut end: Time) -> Time {
        end = self.before_closures(end);
        while let Some(hours) = &self.opening_hours {
            let in_hours = hours.latest(end, self.turnback);
            end = self.before_closures(in_hours);
            if end == in_hours {
                break;
            }
        }
        end - self.turnback
    }

    fn before_closures(&self, mut end: Time) -> Time {
        for closure in self.closed[..self.closed.partition_point(|closure| closure.from < end)].iter().rev() {
            if closure.until <= end - self.turnback {
                break;
            }
            end = closure.from;
        }
        end
    }

    /// The last instant after `from`, and up to `until`, at which it opened. It is open at `until`.
    pub(super) fn last_opened(&self, from: Time, until: Time) -> Option<Time> {
        let single =
            self.closed[..self.closed.partition_point(|it| it.until <= until)].last().map(|it| it.until);
        single
            .filter(|&opened| opened > from)
            .max(self.opening_hours.as_ref().and_then(|it| it.last_opened(from, until)))
    }

    /// When it is closed between `from` and `until`, for whatever reason, as far as a picture can show it.
    pub(crate) fn closures_between(&self, from: Time, until: Time) -> Vec<Closure> {
        const MOST_NIGHTS: usize = 20_000;
        let hours = self.opening_hours.iter().flat_map(|hours| hours.closures_after(from)).take(MOST_NIGHTS);
        let single = self.closed.iter().copied().filter(|it| it.until > from && it.from < until);
        let mut closures: Vec<Closure> = hours.take_while(|it| it.from < until).chain(single).collect();
        Closure::join(&mut closures);
        closures
    }
}

/// A lockage, as its chamber remembers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Trip {
    pub direction: Option<Direction>,
    pub start: Time,
    pub end: Time,
}

impl Trip {
    pub fn of(lockage: &Lockage) -> Self {
        Self { direction: lockage.direction, start: lockage.start, end: lockage.end }
    }
}

/// Where a chamber's lockages so far leave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ChamberState {
    /// No lockage starts before this.
    pub free: Time,
    pub last: Option<Trip>,
    /// The last that carried ships, however many empty ones came after it.
    pub last_loaded: Option<Trip>,
    went: Option<Direction>,
}

impl Default for ChamberState {
    fn default() -> Self {
        Self::UNUSED
    }
}

impl ChamberState {
    pub const UNUSED: Self = Self { free: Time::DAWN, last: None, last_loaded: None, went: None };

    #[inline]
    pub fn after_trip(self, trip: Trip, is_loaded: bool) -> Self {
        Self {
            free: trip.end,
            last: Some(trip),
            last_loaded: if is_loaded { Some(trip) } else { self.last_loaded },
            went: trip.direction,
        }
    }

    #[inline]
    pub fn after(self, lockage: &Lockage) -> Self {
        self.after_trip(Trip::of(lockage), !lockage.ships.is_empty())
    }

    /// If its last lockage ends at `end` instead. None unless it has one that started by then.
    pub fn ending_at(self, end: Time) -> Option<Self> {
        let last = self.last.filter(|last| last.start <= end)?;
        Some(Self {
            went: self.went,
            ..self.after_trip(Trip { end, ..last }, self.last_loaded == Some(last))
        })
    }

    /// With its water where a lockage that goes `direction` begins.
    pub fn ready_for(self, direction: Option<Direction>) -> Self {
        Self { went: direction.map(Direction::opposite), ..self }
    }

    /// After `trip` was given up at its `end`. No ship left the chamber, so the channel is as it was.
    pub fn after_aborted(self, trip: Trip) -> Self {
        Self { free: trip.end, last: None, ..self.ready_for(trip.direction) }
    }

    /// The same chamber, when nothing can start before `now`.
    pub fn at(self, now: Time) -> Self {
        Self { free: self.free.max(now), ..self }
    }

    /// The way that it went last. With none, it may go either way.
    #[inline]
    pub fn went(&self) -> Option<Direction> {
        self.went
    }

    #[inline]
    pub fn must_turn(&self, direction: Option<Direction>) -> bool {
        direction.is_some() && direction == self.went()
    }

    /// When the chamber can take in ships that go `direction`: it is on their side, and the channel is clear.
    #[inline]
    pub fn at_gate(&self, chamber: &Chamber, direction: Option<Direction>) -> Time {
        self.on_side(chamber, direction).max(self.channel_clear(chamber, direction))
    }

    #[inline]
    pub fn on_side(&self, chamber: &Chamber, direction: Option<Direction>) -> Time {
        if self.must_turn(direction) { Load::EMPTY.earliest(chamber, self.free).1 } else { self.free }
    }

    /// When the last ships that left are out of the way of those that go `direction`.
    #[inline]
    pub fn channel_clear(&self, chamber: &Chamber, direction: Option<Direction>) -> Time {
        let oncoming = self.last_loaded.filter(|last| last.direction != direction);
        oncoming.map_or(Time::DAWN, |last| last.end + chamber.exchange)
    }

    /// The empty lockage that must precede `loaded`, if any. It is as late as can be, so that a ship
    /// which comes into view meanwhile can still take its place.
    pub fn turn_before(&self, chamber: &Chamber, loaded: &Lockage) -> Option<Lockage> {
        self.must_turn(loaded.direction).then(|| {
            let start = chamber.latest_turn(loaded.start);
            let direction = loaded.direction.map(Direction::opposite);
            Lockage::new(loaded.chamber, direction, start, start + chamber.turnback, Vec::new())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trip(direction: Direction, start: i64, end: i64) -> Trip {
        Trip { direction: Some(direction), start: Time::new(start), end: Time::new(end) }
    }

    #[test]
    fn an_empty_lockage_does_not_erase_the_last_loaded_one() {
        let (loaded, empty) = (trip(Direction::Up, 0, 20), trip(Direction::Down, 20, 25));
        let state = ChamberState::UNUSED.after_trip(loaded, true);
        assert_eq!(state.ending_at(Time::new(18)).unwrap().last_loaded, Some(trip(Direction::Up, 0, 18)));

        let turned = state.after_trip(empty, false).ending_at(Time::new(30)).unwrap();
        assert_eq!(
            (turned.free, turned.went(), turned.last_loaded),
            (Time::new(30), Some(Direction::Down), Some(loaded))
        );
        assert_eq!(turned.ending_at(Time::new(19)), None);
    }
}
