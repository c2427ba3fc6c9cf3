//! One row of a comparison, and what came of it.

use super::measures::Measures;
use super::record::{Delays, Record};
use crate::model::{Plan, Problem, Span, Status, Summary, Total};
use crate::online::{PlanError, Policy};

/// One plan of a [`Comparison`](crate::Comparison).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// An index into the problems that were compared.
    pub problem: usize,
    /// Hindsight is the policy [`Lookahead`](Policy::Lookahead) with every ship in view. Where another run finds a
    /// better plan than its search, it has that plan.
    pub policy: Policy,
    /// None is every ship in view.
    pub lookahead: Option<Span>,
    /// The ships were announced with errors.
    pub inexact: bool,
    /// It [stood by](crate::Options::with_standby).
    pub standby: bool,
    /// What came of it.
    pub outcome: Result<Outcome, PlanError>,
    /// It was asked for, and is not only a baseline that savings are measured from.
    pub(crate) listed: bool,
}

/// What is kept of a [`Run`]'s plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// As [`Plan::status`].
    pub status: Status,
    /// As [`Plan::summary`].
    pub summary: Summary,
    /// As [`Plan::lower_bound`].
    pub lower_bound: Option<Total>,
    /// What it minimised.
    pub(crate) cost: Total,
    pub(crate) measures: Measures,
    /// Those of the ships that the record has.
    pub(crate) delays: Option<Delays>,
}

impl Outcome {
    pub(super) fn of(problem: &Problem, plan: &Plan, record: Option<&Record>) -> Self {
        let (cost, measures) = (plan.summary.cost(plan.objective), Measures::of(problem, &plan.lockages));
        let delays = record.map(|record| {
            let side_by_side = record.beside(problem.ships(), &plan.lockages);
            Delays::of(side_by_side.iter().map(|&(_, [_recorded, planned])| planned))
        });
        Self {
            status: plan.status,
            summary: plan.summary,
            lower_bound: plan.lower_bound,
            cost,
            measures,
            delays,
        }
    }
}

impl Run {
    pub(crate) fn is_hindsight(&self) -> bool {
        self.policy == Policy::Lookahead && self.lookahead.is_none()
    }

    pub(crate) fn cost(&self) -> Option<Total> {
        self.outcome.as_ref().ok().map(|outcome| outcome.cost)
    }
}
