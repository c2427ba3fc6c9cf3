//! All that can happen at a lock.

use super::closures::{Ending, GivenClosure};
use super::set_back::SetBack;
use super::ships::{Announcement, Overtake};
use crate::model::{Direction, Time, Trip};

/// Chambers are named by their index, and ships by the id that they were announced with.
#[derive(Debug)]
pub(crate) enum LockEvent<'a> {
    /// It is now this time. Nothing starts by that.
    TimeSet(Time),
    /// The clock had been ahead. All times that were taken from it move back.
    ClockSetBack(SetBack),
    /// From now on all ships have a direction, or none has.
    DirectionsSettled {
        directed: bool,
    },
    /// A new ship, or news of one in hand. That one keeps its ticket, and the count of its overtakes.
    Announced(Announcement),
    /// The ship goes behind all that queue from `behind`, or earlier.
    FellBack {
        ship: usize,
        behind: Time,
    },
    Cancelled {
        ship: usize,
    },
    /// It says whom the lockage overtook, so that a stored start means the same after the lock's rules change.
    Started {
        chamber: usize,
        trip: Trip,
        ships: &'a [usize],
        overtook: Vec<Overtake>,
    },
    /// The chamber's last lockage ended, or will end, at another time than expected.
    Ended {
        chamber: usize,
        end: Time,
    },
    /// The chamber's last lockage was given up at the end of `trip`. Its ships are back in their places.
    Aborted {
        chamber: usize,
        trip: Trip,
    },
    Levelled {
        chamber: usize,
        ready_for: Direction,
    },
    Closed {
        chamber: usize,
        closure: GivenClosure,
    },
    Reopened {
        chamber: usize,
        ending: Ending,
    },
    /// Closures that are over no longer count. They would keep the lock outside the basic model for good.
    PastClosuresForgotten,
}
