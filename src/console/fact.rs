//! What the journal stores. These types are a file format: a field may be added with a default, and any
//! other change needs a new format version and a migration.
//!
//! Instants are microseconds since 1970 in UTC, and work and size are millionths.

use serde::{Deserialize, Serialize};

use crate::model::{Direction, Ship, Size, Time, Work};

/// Something that happened. No fact depends on a policy to be understood.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Fact {
    /// The console began to work with these chambers.
    Opened {
        chambers: Vec<String>,
    },
    /// A new ship, or a new estimate.
    Announced {
        ship: Entry,
    },
    Cancelled {
        ship: Entry,
    },
    /// With the keys of the ships that it overtook, and how many times each.
    Started {
        lockage: Passage,
        overtook: Vec<(String, usize)>,
    },
    /// A chamber's last lockage ended, or will end, at another time than expected.
    Ended {
        chamber: String,
        end: i64,
    },
    Closed {
        chamber: String,
        from: i64,
        until: Option<i64>,
    },
    Reopened {
        chamber: String,
        at: i64,
    },
    /// The journal's entry of this number was a slip.
    Undone {
        entry: i64,
    },
    /// The machine's clock had been ahead, and was mended.
    ClockSetBack(SetBack),
}

impl Fact {
    pub fn is_undoable(&self) -> bool {
        !matches!(self, Self::Opened { .. } | Self::Undone { .. } | Self::ClockSetBack(_))
    }
}

/// The console's clock stood at `from` when it was really `to`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SetBack {
    pub from: i64,
    pub to: i64,
}

impl SetBack {
    /// An estimate was made by the wrong clock if it is nearer to that than to the right one.
    pub fn estimate(self, instant: i64) -> i64 {
        if instant > self.to.midpoint(self.from) { instant - (self.from - self.to) } else { instant }
    }

    /// What has happened cannot lie in the future.
    pub fn past(self, instant: i64) -> i64 {
        self.estimate(instant).min(self.to)
    }

    pub fn ship(self, ship: &mut Entry) {
        let came_late = ship.queued > ship.arrival;
        ship.arrival = self.estimate(ship.arrival);
        ship.queued = if came_late { self.past(ship.queued).max(ship.arrival) } else { ship.arrival };
    }

    pub fn lockage(self, lockage: &mut Passage) {
        let start = self.past(lockage.start);
        let end = if start == lockage.start {
            self.estimate(lockage.end)
        } else {
            lockage.end - (lockage.start - start)
        };
        (lockage.start, lockage.end) = (start, end.max(start));
        lockage.ships.iter_mut().for_each(|ship| self.ship(ship));
    }
}

/// A ship.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Entry {
    pub key: String,
    pub name: String,
    /// As announced.
    pub arrival: i64,
    /// Its place in the queue: its arrival, or its announcement if that came later.
    pub queued: i64,
    pub up: Option<bool>,
    pub work: i64,
    pub size: i64,
    pub overtaken: usize,
}

/// A lockage that started.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Passage {
    pub chamber: String,
    pub up: Option<bool>,
    pub start: i64,
    pub end: i64,
    pub ships: Vec<Entry>,
}

pub(super) fn direction(up: Option<bool>) -> Option<Direction> {
    up.map(|up| if up { Direction::Up } else { Direction::Down })
}

pub(super) fn is_up(direction: Option<Direction>) -> Option<bool> {
    direction.map(|direction| direction == Direction::Up)
}

impl Entry {
    /// The ship, arriving at `arrival`, which is either its announced or its queued instant.
    pub fn ship(&self, arrival: i64) -> Ship {
        Ship {
            arrival: Time(arrival),
            name: Some(self.name.clone()),
            direction: direction(self.up),
            work: Work(self.work),
            size: Size(self.size),
        }
    }
}
