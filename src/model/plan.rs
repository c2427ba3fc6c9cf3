//! Lockages, and plans made of them.

use super::{Direction, Problem, Reason, Summary, Time, Total};

/// One trip of a chamber between the two levels, loaded or empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lockage {
    /// An index into [`Lock::chambers`](crate::Lock::chambers).
    pub chamber: usize,
    /// None where ships have no directions.
    pub direction: Option<Direction>,
    /// Its first instant.
    pub start: Time,
    /// When the chamber is free again.
    pub end: Time,
    /// Indices into [`Problem::ships`](crate::Problem::ships), or the ids that a dispatcher was given.
    pub ships: Vec<usize>,
    pub(crate) reason: Option<Box<Reason>>,
}

impl Lockage {
    /// A lockage as given, unchecked: [`verify`](crate::verify) judges it.
    pub fn new(
        chamber: usize,
        direction: Option<Direction>,
        start: Time,
        end: Time,
        ships: Vec<usize>,
    ) -> Self {
        Self { chamber, direction, start, end, ships, reason: None }
    }

    /// Why it was chosen, if the planner was asked to explain.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_deref()
    }
}

/// The total to minimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// From each ship's arrival to the start of its lockage.
    #[default]
    Wait,
    /// From each ship's arrival to the end of its lockage.
    Passage,
}

impl Objective {
    /// The instant up to which a lockage from `start` to `end` counts against its ships.
    #[inline]
    pub(crate) fn charged_until(self, start: Time, end: Time) -> Time {
        match self {
            Self::Wait => start,
            Self::Passage => end,
        }
    }
}

/// What is known about a plan's quality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is proven that no valid plan is better.
    Optimal,
    /// The search was cut short. [`Plan::lower_bound`] says how much better a plan could be.
    Bounded,
    /// It was made with a finite lookahead, or by a fixed rule.
    Online,
    /// The no-wait policy met a ship that found no free chamber. The plan ends before that ship.
    Stopped(Stop),
}

/// Where the no-wait policy stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop {
    /// The ship that found no free chamber.
    pub ship: usize,
    /// Some plan spares every ship a wait, but it could not be seen in time.
    pub avoidable: bool,
}

/// Which chamber each ship takes, and when.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// In order of start, empty ones included.
    pub lockages: Vec<Lockage>,
    /// What is known about its quality.
    pub status: Status,
    /// The total that it aims to minimise.
    pub objective: Objective,
    /// What it costs.
    pub summary: Summary,
    /// No valid plan has a lower objective. Only hindsight gives one.
    pub lower_bound: Option<Total>,
}

impl Plan {
    /// A plan that is optimal exactly if it meets `lower_bound`.
    pub(crate) fn bounded_by(
        lower_bound: Total,
        problem: &Problem,
        objective: Objective,
        lockages: Vec<Lockage>,
    ) -> Self {
        let summary = Summary::of(problem.ships(), &lockages);
        debug_assert!(lower_bound <= summary.total(objective), "a lower bound above a plan's cost");
        let status = if lower_bound == summary.total(objective) { Status::Optimal } else { Status::Bounded };
        Self { lockages, status, objective, summary, lower_bound: Some(lower_bound) }
    }

    /// A plan that is proven best.
    pub(crate) fn optimal(problem: &Problem, objective: Objective, lockages: Vec<Lockage>) -> Self {
        let plan = Self::online(problem, objective, lockages);
        Self { status: Status::Optimal, lower_bound: Some(plan.summary.total(objective)), ..plan }
    }

    /// A plan made without hindsight, or by a fixed rule.
    pub(crate) fn online(problem: &Problem, objective: Objective, lockages: Vec<Lockage>) -> Self {
        let summary = Summary::of(problem.ships(), &lockages);
        Self { lockages, status: Status::Online, objective, summary, lower_bound: None }
    }
}
