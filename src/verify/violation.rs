//! What can be wrong with a plan.

use crate::model::{Closure, Size, Span};

/// One breach of the model's rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// What is wrong.
    pub fault: Fault,
    /// The index of the lockage at fault; none for a ship that is in no lockage.
    pub lockage: Option<usize>,
    /// The ships concerned.
    pub ships: Vec<usize>,
}

/// What is wrong with a lockage or a ship. Other lockages are named by their index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The lock has no such chamber.
    UnknownChamber,
    /// The traffic has no such ship.
    UnknownShip,
    /// The ship is in no lockage.
    NotCarried,
    /// The ship was carried before.
    #[non_exhaustive]
    CarriedTwice {
        /// The lockage that carried it first.
        first: usize,
    },
    /// It starts before the lockage that is listed ahead of it.
    OutOfOrder,
    /// It starts before the ship arrives.
    BeforeArrival,
    /// It does not go the ship's way, or is empty and goes no way.
    WrongDirection,
    /// It holds more than `max_ships`.
    TooManyShips,
    /// It holds more than `max_size`.
    #[non_exhaustive]
    TooLarge {
        /// The sum of its ships' sizes.
        size: Size,
    },
    /// It is too long or too short.
    #[non_exhaustive]
    WrongDuration {
        /// How long it takes.
        required: Span,
    },
    /// Its chamber is still busy.
    #[non_exhaustive]
    Overlap {
        /// The lockage under way.
        other: usize,
    },
    /// It runs into a closure.
    #[non_exhaustive]
    Closed {
        /// The closure.
        closure: Closure,
    },
    /// It goes the same way as its chamber's previous lockage.
    #[non_exhaustive]
    SameWayTwice {
        /// That previous lockage.
        other: usize,
    },
    /// It is empty, although ships have no directions.
    NeedlessEmpty,
    /// The first ship named is overtaken too often. Up to ten of those that overtake it follow.
    Overtaken,
    /// It starts after the ship arrives, but before its approach is over.
    BeforeReady,
    /// It starts before the ships of the other way have cleared the channel.
    #[non_exhaustive]
    BeforeExchange {
        /// Their lockage.
        other: usize,
    },
    /// It lies outside its chamber's opening hours.
    #[non_exhaustive]
    OutsideHours {
        /// The time between two openings that it runs into.
        closure: Closure,
    },
    /// It is longer than its chamber's longest opening.
    LongerThanOpenings,
    /// The ship is pinned to another chamber.
    NotItsPin,
    /// The ship's class may not use the chamber.
    NotForItsClass,
    /// The ship must go alone.
    NotAlone,
    /// The two ships are of classes that keep apart.
    NotApart,
    /// Its chamber has places, and it gives none.
    NoPlaces,
    /// It does not give exactly one place to each of its ships.
    WrongPlaces,
    /// The ship does not lie within the chamber.
    OutsideChamber,
    /// The two ships overlap, or do not keep a clearance.
    TooClose,
    /// The ship touches neither a wall nor a host that is listed before it.
    NotMoored,
}

impl Violation {
    /// The name of the rule, as the command line reports it.
    pub fn rule(&self) -> &'static str {
        match self.fault {
            Fault::UnknownChamber => "unknown-chamber",
            Fault::UnknownShip => "unknown-ship",
            Fault::NotCarried | Fault::CarriedTwice { .. } => "every-ship-once",
            Fault::OutOfOrder => "order-of-start",
            Fault::BeforeArrival => "arrival",
            Fault::WrongDirection => "direction",
            Fault::TooManyShips => "max-ships",
            Fault::TooLarge { .. } => "max-size",
            Fault::WrongDuration { .. } => "duration",
            Fault::Overlap { .. } => "overlap",
            Fault::Closed { .. } => "closure",
            Fault::SameWayTwice { .. } => "alternation",
            Fault::NeedlessEmpty => "empty-lockage",
            Fault::Overtaken => "overtaking",
            Fault::BeforeReady => "approach",
            Fault::BeforeExchange { .. } => "exchange",
            Fault::OutsideHours { .. } | Fault::LongerThanOpenings => "opening-hours",
            Fault::NotItsPin => "pin",
            Fault::NotForItsClass => "chambers",
            Fault::NotAlone => "alone",
            Fault::NotApart => "apart-from",
            Fault::NoPlaces | Fault::WrongPlaces | Fault::OutsideChamber => "places",
            Fault::TooClose => "clearance",
            Fault::NotMoored => "mooring",
        }
    }
}

/// Lockages and ships are counted from 1 here.
impl std::fmt::Display for Violation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.lockage {
            Some(index) => write!(f, "lockage {}", index + 1)?,
            None => write!(f, "the plan")?,
        }
        let numbers: Vec<usize> = self.ships.iter().map(|ship| ship.wrapping_add(1)).collect();
        write!(f, " breaks the rule `{}`, for the ships {numbers:?}", self.rule())
    }
}

/// Why [`verify`](crate::verify) refuses a plan.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", violations.iter().map(Violation::to_string).collect::<Vec<_>>().join("; "))]
#[non_exhaustive]
pub struct InvalidPlan {
    /// At least one, in the order of the lockages.
    pub violations: Vec<Violation>,
}
