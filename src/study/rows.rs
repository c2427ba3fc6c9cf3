//! Which rows a comparison has, in the order in which it returns them.

use super::holding::{holding_times, longest_hold};
use crate::model::{Problem, Span};
use crate::online::Policy;

/// What a row's plans have in common.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    /// An index into the problems.
    pub problem: usize,
    /// None is every ship in view.
    pub lookahead: Option<Span>,
    pub inexact: bool,
    pub standby: bool,
}

/// Who works the lock in a row.
pub(super) enum Contender {
    Policy(Policy),
    /// Of these, the one with the cheapest plan.
    BestOf(Vec<Policy>),
    /// The keeper who does not hold, and in a second row the best of `holding`, if that is better.
    Keepers {
        holding: Vec<Policy>,
    },
}

impl Contender {
    /// The policies to try.
    pub fn policies(&self) -> Vec<Policy> {
        match self {
            Self::Policy(policy) => vec![*policy],
            Self::BestOf(policies) => policies.clone(),
            Self::Keepers { holding } => [&[Policy::KEEPER], &holding[..]].concat(),
        }
    }
}

pub(super) struct Row {
    pub conditions: Conditions,
    pub contender: Contender,
}

/// What was asked for.
pub(super) struct Scope<'a> {
    pub lookaheads: &'a [Span],
    /// Each online row is also made with poor estimates.
    pub with_errors: bool,
    /// The lookaheads at which the default policy also stands by.
    pub standing_by: &'a [Span],
}

pub(super) fn rows(problems: &[Problem], scope: &Scope) -> Vec<Row> {
    let locks: Vec<LockRows> = (problems.iter().enumerate())
        .map(|(index, problem)| LockRows { index, problem, longest_hold: longest_hold(problem), scope })
        .collect();
    let mut rows: Vec<Row> = locks.iter().flat_map(LockRows::policies_and_hindsight).collect();
    rows.extend(locks.iter().flat_map(LockRows::keepers_and_errors));
    rows.extend(locks.iter().flat_map(LockRows::standing_by));
    rows
}

/// Makes the rows of one problem.
struct LockRows<'a> {
    index: usize,
    problem: &'a Problem,
    longest_hold: Span,
    scope: &'a Scope<'a>,
}

impl LockRows<'_> {
    fn policies_and_hindsight(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        if self.lacks_baseline() {
            rows.push(self.exact(Span::ZERO, Contender::Policy(Policy::Fcfs)));
        }
        for &lookahead in self.scope.lookaheads {
            rows.push(self.exact(lookahead, Contender::Policy(Policy::Fcfs)));
            rows.push(self.exact(lookahead, self.best_hold(lookahead)));
            rows.push(self.exact(lookahead, Contender::Policy(Policy::Lookahead)));
            if self.scope.with_errors {
                rows.push(self.inexact(lookahead, Contender::Policy(Policy::Lookahead)));
            }
        }
        rows.push(Row { conditions: self.seeing(None), contender: Contender::Policy(Policy::Lookahead) });
        rows
    }

    fn keepers_and_errors(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        if self.lacks_baseline() {
            rows.push(self.exact(Span::ZERO, Contender::Policy(Policy::KEEPER)));
            rows.push(self.exact(Span::ZERO, Contender::Policy(Policy::Lookahead)));
        }
        for &lookahead in self.scope.lookaheads {
            rows.push(self.exact(lookahead, self.keepers(lookahead)));
            if self.scope.with_errors {
                rows.push(self.inexact(lookahead, self.keepers(lookahead)));
                rows.push(self.inexact(lookahead, Contender::Policy(Policy::Fcfs)));
                rows.push(self.inexact(lookahead, self.best_hold(lookahead)));
            }
        }
        rows
    }

    fn standing_by(&self) -> Vec<Row> {
        let row = |&lookahead: &Span| Row {
            conditions: Conditions { standby: true, ..self.seeing(Some(lookahead)) },
            contender: Contender::Policy(Policy::Lookahead),
        };
        // Without directions, a chamber has no side to stand by on.
        if self.problem.has_directions() {
            self.scope.standing_by.iter().map(row).collect()
        } else {
            Vec::new()
        }
    }

    /// Savings are measured from the runs with no lookahead, so those are made even if nobody asked for them.
    fn lacks_baseline(&self) -> bool {
        !self.scope.lookaheads.contains(&Span::ZERO)
    }

    fn best_hold(&self, lookahead: Span) -> Contender {
        let holds = holding_times(self.problem, lookahead, self.longest_hold);
        Contender::BestOf(holds.into_iter().map(Policy::Hold).collect())
    }

    fn keepers(&self, lookahead: Span) -> Contender {
        // The first holding time is zero.
        let holds = holding_times(self.problem, lookahead, self.longest_hold).into_iter().skip(1);
        Contender::Keepers { holding: holds.map(Policy::Keeper).collect() }
    }

    fn seeing(&self, lookahead: Option<Span>) -> Conditions {
        Conditions { problem: self.index, lookahead, inexact: false, standby: false }
    }

    fn exact(&self, lookahead: Span, contender: Contender) -> Row {
        Row { conditions: self.seeing(Some(lookahead)), contender }
    }

    fn inexact(&self, lookahead: Span, contender: Contender) -> Row {
        Row { conditions: Conditions { inexact: true, ..self.seeing(Some(lookahead)) }, contender }
    }
}
