//! Why a lock or a ship is refused.

use super::{Size, Span};

/// The most chambers that a lock may have.
pub(super) const MAX_CHAMBERS: usize = 64;

/// Why a lock or a ship is refused. `ship` and `chamber` are indices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemError {
    /// There is no chamber, or there are too many.
    #[non_exhaustive]
    ChamberCount {
        /// How many were given.
        count: usize,
    },
    /// A chamber's value is out of range.
    #[non_exhaustive]
    Chamber {
        /// The chamber.
        chamber: usize,
        /// Its name.
        name: String,
        /// The field to change.
        key: &'static str,
        /// What is wrong with it, in words.
        remedy: &'static str,
    },
    /// A ship's value is out of range.
    #[non_exhaustive]
    Ship {
        /// The ship.
        ship: usize,
        /// The field to change.
        key: &'static str,
        /// What is wrong with it, in words.
        remedy: &'static str,
    },
    /// Some ships have a direction, and some have none.
    #[non_exhaustive]
    MixedDirections {
        /// The first ship that differs from those before it.
        ship: usize,
    },
    /// A ship is too large for every chamber.
    #[non_exhaustive]
    FitsNowhere {
        /// The ship.
        ship: usize,
        /// Its size.
        size: Size,
        /// What each chamber takes, in words.
        limits: String,
    },
    /// A chamber would be quicker with this ship than empty, so that adding a ship could shorten waits.
    #[non_exhaustive]
    QuickerThanTurnback {
        /// The ship.
        ship: usize,
        /// The chamber.
        chamber: usize,
        /// Its name.
        name: String,
        /// The loaded lockage's duration.
        time: Span,
        /// The empty lockage's duration.
        turnback: Span,
    },
    /// A plan could run past the last instant that exact arithmetic holds.
    #[non_exhaustive]
    Overflow {
        /// The first ship with which it could.
        ship: usize,
    },
    /// A value of the whole lock is out of range.
    #[non_exhaustive]
    Lock {
        /// The key to change.
        key: &'static str,
        /// What is wrong with it, in words.
        remedy: &'static str,
    },
    /// A class's value is out of range, or names what the lock lacks.
    #[non_exhaustive]
    Class {
        /// An index into the classes.
        class: usize,
        /// Its name.
        name: String,
        /// The field to change.
        key: &'static str,
        /// What is wrong with it, in words.
        remedy: String,
    },
    /// A ship's class or pin, or the opening hours, leave it no chamber.
    #[non_exhaustive]
    NoChamber {
        /// The ship.
        ship: usize,
        /// Why, in words.
        reason: String,
        /// What to change, in words.
        remedy: String,
    },
    /// A plan could cost more than the search can hold.
    #[non_exhaustive]
    CostOverflow {
        /// The first ship with which it could.
        ship: usize,
    },
}

impl std::error::Error for ProblemError {}

impl std::fmt::Display for ProblemError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let ship = self.ship().map(|ship| format!("ship {}", ship.wrapping_add(1))).unwrap_or_default();
        let (fault, remedy) = self.words(&ship, &|span| span.to_string());
        write!(f, "{fault}{}{remedy}", if remedy.is_empty() { "" } else { "; " })
    }
}

impl ProblemError {
    /// What is wrong and the remedy, where the ship is called `ship` and durations are shown by `show`.
    pub(crate) fn words(&self, ship: &str, show: &dyn Fn(Span) -> String) -> (String, &str) {
        fn about<'a>(whom: &str, key: &str, words: &'a str) -> (String, &'a str) {
            let (fault, remedy) = words.split_once("; ").unwrap_or((words, ""));
            (format!("{whom}: `{key}` {fault}"), remedy)
        }
        match self {
            Self::ChamberCount { count } => {
                (format!("a lock has 1 to {MAX_CHAMBERS} chambers, and this one has {count}"), "")
            }
            Self::Chamber { name, key, remedy, .. } => about(&format!("chamber {name}"), key, remedy),
            Self::Ship { key, remedy, .. } => about(ship, key, remedy),
            Self::MixedDirections { .. } => {
                (format!("{ship}: only some ships have a direction"), "give one to all of them, or to none")
            }
            Self::FitsNowhere { size, limits, .. } => (
                format!("{ship} of size {size} fits no chamber ({limits})"),
                "raise a `max_size`, or mend its `size`",
            ),
            Self::QuickerThanTurnback { name, time, turnback, .. } => (
                format!(
                    "{ship} would pass chamber {name} in {}, quicker than its `turnback` of {}",
                    show(*time),
                    show(*turnback)
                ),
                "lower `turnback`, or raise `lockage` or the ship's `work`",
            ),
            Self::Overflow { .. } => (
                format!("with {ship}, a plan could run past the limit of 4,000,000,000,000"),
                "use a larger unit of time",
            ),
            Self::Lock { key, remedy } => about("the lock", key, remedy),
            Self::Class { name, key, remedy, .. } => about(&format!("class {name:?}"), key, remedy),
            Self::NoChamber { reason, remedy, .. } => (format!("{ship} {reason}"), remedy),
            Self::CostOverflow { .. } => (
                format!("with {ship}, a plan's cost could overflow the limit of 10^22"),
                "lower a `weight`, or use a larger unit of time",
            ),
        }
    }

    /// The index of the ship that is refused, if it is a ship.
    pub fn ship(&self) -> Option<usize> {
        match *self {
            Self::ChamberCount { .. } | Self::Chamber { .. } | Self::Lock { .. } | Self::Class { .. } => None,
            Self::Ship { ship, .. }
            | Self::MixedDirections { ship }
            | Self::FitsNowhere { ship, .. }
            | Self::QuickerThanTurnback { ship, .. }
            | Self::NoChamber { ship, .. }
            | Self::CostOverflow { ship }
            | Self::Overflow { ship } => Some(ship),
        }
    }
}
