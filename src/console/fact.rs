//! What the journal stores. These types are a file format: a field may be added with a default, and any
//! other change needs a new format version and a migration.
//!
//! Instants are microseconds since 1970 in UTC, and all measures are millionths.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{Direction, Lock, Lockage, Particulars, Place, Ship, Size, Time, Trip, Work};
use crate::online::{Origin, SetBack};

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
        /// The keys of overdue ships that queue behind it from now on, in order.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        ahead_of: Vec<String>,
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
    /// A closure from now, in place of all of the operators' that have begun.
    Closed {
        chamber: String,
        from: i64,
        until: Option<i64>,
    },
    /// Every closure that has begun is over.
    Reopened {
        chamber: String,
        at: i64,
    },
    /// A chamber's lockage was given up at its `end`.
    Aborted {
        lockage: Passage,
    },
    /// Whether the chamber's next lockage goes up.
    Levelled {
        chamber: String,
        up: bool,
    },
    /// A closure besides the current one.
    ClosedAhead {
        chamber: String,
        from: i64,
        until: Option<i64>,
    },
    /// The operators' closures that were to begin at `from` are off.
    Withdrawn {
        chamber: String,
        from: i64,
    },
    Noted {
        text: String,
    },
    /// The journal's entry of this number was a slip.
    Undone {
        entry: i64,
    },
    /// The machine's clock had been ahead, and was mended.
    ClockSetBack(#[serde(with = "StoredSetBack")] SetBack),
    /// A closure from now, beside those that were scheduled. It replaces only another that began at once.
    ClosedBeside {
        chamber: String,
        from: i64,
        until: Option<i64>,
    },
    /// This closure is over, or is off. The chamber's others stay.
    ClosureEnded {
        chamber: String,
        from: i64,
        until: Option<i64>,
        #[serde(with = "StoredOrigin")]
        origin: Origin,
    },
    /// The note that is the journal's entry of this number has served its purpose.
    Dismissed {
        entry: i64,
        text: String,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Origin", rename_all = "snake_case")]
enum StoredOrigin {
    AtOnce,
    Scheduled,
    Lock,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "SetBack")]
struct StoredSetBack {
    #[serde(with = "StoredTime")]
    from: Time,
    #[serde(with = "StoredTime")]
    to: Time,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Time")]
struct StoredTime(i64);

impl Fact {
    pub fn is_undoable(&self) -> bool {
        !matches!(self, Self::Opened { .. } | Self::Undone { .. } | Self::ClockSetBack(_))
    }

    pub fn chamber(&self) -> Option<&str> {
        match self {
            Self::Started { lockage, .. } | Self::Aborted { lockage } => Some(&lockage.chamber),
            Self::Ended { chamber, .. }
            | Self::Closed { chamber, .. }
            | Self::Reopened { chamber, .. }
            | Self::Levelled { chamber, .. }
            | Self::ClosedAhead { chamber, .. }
            | Self::ClosedBeside { chamber, .. }
            | Self::ClosureEnded { chamber, .. }
            | Self::Withdrawn { chamber, .. } => Some(chamber),
            _ => None,
        }
    }

    pub fn ships(&self) -> &[Entry] {
        match self {
            Self::Announced { ship, .. } | Self::Cancelled { ship } => std::slice::from_ref(ship),
            Self::Started { lockage, .. } | Self::Aborted { lockage } => &lockage.ships,
            _ => &[],
        }
    }
}

/// A fact, and who reported it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Signed {
    pub by: Option<String>,
    pub fact: Fact,
}

impl From<Fact> for Signed {
    fn from(fact: Fact) -> Self {
        Self { by: None, fact }
    }
}

/// A ship, as it stood when the fact was recorded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "StoredEntry", into = "StoredEntry")]
pub(super) struct Entry {
    pub key: String,
    /// With its arrival as announced.
    pub ship: Ship,
    /// Its place in the queue: its arrival, or else one that makes it ready at its announcement. While it is
    /// overdue, it falls back behind each overdue ship that reports.
    pub queued: Time,
    pub overtaken: usize,
    /// Whether it has reported at the lock. Where none is stored, it has if it was not announced ahead.
    pub here: Option<bool>,
}

/// The conversions name every field of a ship, so that a new one cannot be left out of the journal.
#[derive(Serialize, Deserialize)]
struct StoredEntry {
    key: String,
    name: String,
    arrival: i64,
    queued: i64,
    up: Option<bool>,
    work: i64,
    size: i64,
    overtaken: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    here: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    class: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    chamber: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    weight: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    priority: Option<i32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    alone: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    length: Option<i64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    beam: Option<i64>,
}

impl From<Entry> for StoredEntry {
    fn from(Entry { key, ship, queued, overtaken, here }: Entry) -> Self {
        let Ship { arrival: Time(arrival), name, direction, work: Work(work), size: Size(size), particulars } =
            ship;
        let Particulars { class, chamber, weight, priority, alone, length, beam } =
            particulars.map(Arc::unwrap_or_clone).unwrap_or_default();
        Self {
            key,
            name: name.unwrap_or_default(),
            arrival,
            queued: queued.0,
            up: is_up(direction),
            work,
            size,
            overtaken,
            here,
            class,
            chamber,
            weight,
            priority,
            alone,
            length: length.map(|length| length.0),
            beam: beam.map(|beam| beam.0),
        }
    }
}

impl From<StoredEntry> for Entry {
    fn from(
        StoredEntry {
            key,
            name,
            arrival,
            queued,
            up,
            work,
            size,
            overtaken,
            here,
            class,
            chamber,
            weight,
            priority,
            alone,
            length,
            beam,
        }: StoredEntry,
    ) -> Self {
        let particulars = Particulars {
            class,
            chamber,
            weight,
            priority,
            alone,
            length: length.map(Size),
            beam: beam.map(Size),
        };
        let ship = Ship {
            arrival: Time(arrival),
            name: Some(name),
            direction: direction(up),
            work: Work(work),
            size: Size(size),
            particulars: (particulars != Particulars::default()).then(|| Arc::new(particulars)),
        };
        Self { key, ship, queued: Time(queued), overtaken, here }
    }
}

/// A lockage that started.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Passage {
    pub chamber: String,
    pub up: Option<bool>,
    pub start: i64,
    pub end: i64,
    pub ships: Vec<Entry>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub forced: bool,
    /// Each is a position in `ships`, with its `x` and `y`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<(usize, i64, i64)>,
}

pub(super) fn direction(up: Option<bool>) -> Option<Direction> {
    up.map(|up| if up { Direction::Up } else { Direction::Down })
}

pub(super) fn is_up(direction: Option<Direction>) -> Option<bool> {
    direction.map(|direction| direction == Direction::Up)
}

impl Entry {
    pub fn name(&self) -> &str {
        self.ship.name.as_deref().unwrap_or(&self.key)
    }
}

impl Passage {
    pub fn names(&self) -> String {
        self.ships.iter().map(Entry::name).collect::<Vec<_>>().join(", ")
    }

    pub fn trip(&self) -> Trip {
        Trip { direction: direction(self.up), start: Time(self.start), end: Time(self.end) }
    }

    pub fn set_back(&mut self, clock: SetBack) {
        let trip = clock.trip(self.trip());
        (self.start, self.end) = (trip.start.0, trip.end.0);
        for Entry { ship, queued, .. } in &mut self.ships {
            *queued = clock.place_in_queue(ship.arrival, *queued);
            ship.arrival = clock.estimate(ship.arrival);
        }
    }

    /// As a lockage of `lock`, whose ships are numbered from `first` on.
    pub fn lockage(&self, lock: &Lock, first: usize) -> Lockage {
        let chamber = lock.chambers().iter().position(|chamber| chamber.name == self.chamber).unwrap_or(0);
        let Trip { direction, start, end } = self.trip();
        Lockage::new(chamber, direction, start, end, (first..first + self.ships.len()).collect())
            .with_places(self.places.iter().map(|&(at, x, y)| Place::new(first + at, Size(x), Size(y))))
    }
}
