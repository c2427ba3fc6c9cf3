//! Why a lockage was chosen, as a value. Reports put it into words.

use super::{Time, Total};

/// The reason for one lockage.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// No ship beyond the lookahead can make this choice cost a no-wait plan. Otherwise it is a guess.
    pub certain: bool,
    /// What decided.
    pub basis: Basis,
    /// The rules of the lock that show in this lockage.
    pub(crate) constraints: Vec<Constraint>,
}

impl Reason {
    pub(crate) fn new(certain: bool, basis: Basis) -> Self {
        Self { certain, basis, constraints: Vec::new() }
    }
}

/// A rule that shaped a lockage. `ship` is aboard, and `other` is left waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constraint {
    /// It starts as the opening hours do.
    Opening,
    /// It starts as the ships of the other way have cleared the channel.
    Exchange,
    Priority {
        ship: usize,
        other: usize,
    },
    Apart {
        ship: usize,
        other: usize,
    },
    /// Its pin or its class leaves it no other chamber.
    OnlyChamber {
        ship: usize,
    },
}

/// What decided a lockage. Ships are named as in [`Lockage::ships`](crate::Lockage::ships).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Every other chamber was busy when the ship arrived.
    OnlyFreeChamber,
    /// The chambers are equal, so any free one is as good as another.
    EqualChambers,
    /// Both chambers were free, and the no-wait rule chose.
    #[non_exhaustive]
    Rule {
        /// The ship for which `line` decided: this lockage's own, or a later one that hands its choice back.
        ship: usize,
        /// How many times the choice was handed back, changing chamber each time.
        links: usize,
        /// The line that decided.
        line: RuleLine,
    },
    /// It begins the cheapest plan that was found for the ships in view.
    #[non_exhaustive]
    LeastCost {
        /// The next best move for its first ship, if there is another.
        runner_up: Option<RunnerUp>,
    },
    /// First come, first served: its first ship could start nowhere sooner.
    FirstCome,
    /// The keeper's choice: of the first ships in the lines, its own could start soonest.
    Soonest,
    /// As [`FirstCome`](Self::FirstCome) or [`Soonest`](Self::Soonest), but delayed for a ship in sight.
    #[non_exhaustive]
    Held {
        /// The ship that it was held for.
        ship: usize,
    },
    /// It is empty, and brings the chamber to the side where it serves the next ship best, on average.
    Standby,
    /// It is empty, and brings the chamber to a ship's side.
    #[non_exhaustive]
    Turn {
        /// The ship that it turns for.
        ship: usize,
    },
}

/// A line of the no-wait rule, for a ship that finds both chambers free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleLine {
    /// Fast: it is through before the next ship arrives.
    Alone,
    /// Slow: two ships arrive meanwhile that cannot share the slow chamber.
    #[non_exhaustive]
    PairNeedsFast {
        /// The earlier of the two.
        first: usize,
        /// The later of the two.
        second: usize,
    },
    /// Fast: with `last` in the slow chamber, both come free no later than the other way round.
    #[non_exhaustive]
    FastFreesSooner {
        /// The last ship to arrive before this one could leave the fast chamber.
        last: usize,
    },
    /// Slow: `last` is through the fast chamber before another ship arrives.
    #[non_exhaustive]
    SlowFreesSooner {
        /// The last ship to arrive before this one could leave the fast chamber.
        last: usize,
    },
    /// Fast: otherwise `next` would find this ship in the slow chamber and `last` in the fast one.
    #[non_exhaustive]
    NextFindsBothBusy {
        /// The last ship to arrive before this one could leave the fast chamber.
        last: usize,
        /// The ship after it.
        next: usize,
    },
}

/// The best move that was passed over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunnerUp {
    /// The chamber that the ship would have taken.
    pub chamber: usize,
    /// When it would have started.
    pub start: Time,
    /// How much it would have added to the objective, over the ships in view.
    pub extra_cost: Total,
}
