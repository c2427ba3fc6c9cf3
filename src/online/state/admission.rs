//! Whether the lock can take a ship besides those in hand, and where in the queue it goes.

use super::lock_state::LockState;
use super::ships::Announcement;
use crate::model::{ChamberSet, Line, Lock, ProblemError, Ship, Span, Time, Total, admission};

/// What the ships so far mean for one more.
struct Commitments {
    directed: Option<bool>,
    /// By then they are all ready, and no chamber is busy or closed any more.
    all_clear: Time,
    /// The most time that they can take from then.
    burden: Total,
}

impl Commitments {
    /// Counts `ship` in. Returns its line and its burden.
    #[inline]
    fn add(&mut self, lock: &Lock, id: usize, ship: &Ship) -> Result<(Line, Span), ProblemError> {
        let has_direction = ship.direction.is_some();
        if *self.directed.get_or_insert(has_direction) != has_direction {
            return Err(ProblemError::MixedDirections { ship: id });
        }
        let (line, burden) = admission::admit(lock, id, ship)?;
        self.all_clear = self.all_clear.max(lock.ready(ship));
        self.burden += burden;
        if !ends_in_range(self.all_clear, self.burden) {
            return Err(ProblemError::Overflow { ship: id });
        }
        Ok((line, burden))
    }
}

/// Whether work of this `burden` that begins at `from` is done before exact arithmetic ends.
pub(super) fn ends_in_range(from: Time, burden: Total) -> bool {
    burden <= (Time::END - from.max(Time::ZERO)).into()
}

impl LockState {
    /// The announcement of a new ship, or of news about one in hand, if the lock can take it.
    pub fn check_announcement(&self, id: usize, ship: &Ship) -> Result<Announcement, ProblemError> {
        let mut commitments = Commitments {
            directed: self.directed(),
            all_clear: self.chambers_clear().max(self.ships().last_arrival() + self.lock().approach()),
            burden: self.ships().burden(),
        };
        let (line, burden) = commitments.add(self.lock(), id, ship)?;
        let before = self.ships().get(id).map(|known| known.ship.arrival);
        let queued = self.queues_from(ship.arrival, before);
        Ok(Announcement { id, ship: ship.arriving_at(queued), stated: ship.arrival, line, burden })
    }

    /// An announcement that is on record, and so cannot be refused. The lock may have changed since, and then the
    /// ship may have no chamber. [`check_ships`](Self::check_ships) finds that, if the ship is still in hand.
    pub fn recorded_announcement(&self, id: usize, ship: &Ship, queued: Time) -> Announcement {
        let no_line = Line { direction: ship.direction, chambers: ChamberSet::default(), priority: 0 };
        let (line, burden) = admission::admit(self.lock(), id, ship).unwrap_or((no_line, Span::ZERO));
        Announcement { id, ship: ship.arriving_at(queued), stated: ship.arrival, line, burden }
    }

    /// Whether the ships in hand can be planned together. Where two disagree, `suspect` is blamed.
    pub fn check_ships(&self, suspect: Option<usize>) -> Result<(), ProblemError> {
        let mut ships = self.ships().in_order_of_announcement();
        ships.sort_by_key(|waiting| Some(waiting.id) == suspect);
        let mut commitments = Commitments {
            directed: self.settled_directions(),
            all_clear: self.chambers_clear(),
            burden: Total::ZERO,
        };
        for waiting in ships {
            commitments.add(self.lock(), waiting.id, &waiting.ship)?;
        }
        Ok(())
    }

    /// When a ship joins the queue, given its `estimate` and when it was to join `before`. No estimate makes
    /// it ready before the lock first knew of it.
    pub fn queues_from(&self, estimate: Time, before: Option<Time>) -> Time {
        let ready_now = self.now() - self.lock().approach();
        estimate.max(before.map_or(ready_now, |before| before.min(ready_now)))
    }

    /// From when no chamber is busy or closed any more.
    fn chambers_clear(&self) -> Time {
        let free = self.chambers().iter().map(|chamber| chamber.free);
        free.fold(self.now().max(self.lock().open_for_good()), Time::max)
    }
}
