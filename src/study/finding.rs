//! What the runs of a comparison show.

use super::record::Delays;
use super::run::Run;
use crate::model::{Span, Total};
use crate::online::Policy;

/// One lock's runs that have an outcome.
pub(crate) struct Finding<'a> {
    runs: Vec<&'a Run>,
    pub hindsight: &'a Run,
    /// The one that stands by with the least lookahead.
    pub standby: Option<&'a Run>,
}

/// The costs of the keeper and of the default policy, when both know the same.
#[derive(Clone, Copy)]
pub(crate) struct Saving {
    pub lookahead: Span,
    pub keeper: Total,
    pub ours: Total,
    /// The holding time and the cost of a keeper who does better by holding.
    pub holding: Option<(Span, Total)>,
    /// It was asked for.
    pub listed: bool,
}

/// Whether `cost` gets nine tenths of the way from `baseline` to `hindsight`.
fn is_enough(cost: Total, baseline: Total, hindsight: Total) -> bool {
    (baseline - cost).0 * 10 >= (baseline - hindsight).0 * 9
}

impl<'a> Finding<'a> {
    pub fn of(runs: &'a [Run], lock: usize) -> Option<Self> {
        let mut runs: Vec<&Run> =
            runs.iter().filter(|run| run.problem == lock && run.outcome.is_ok()).collect();
        runs.sort_by_key(|run| run.lookahead);
        let standby = runs.extract_if(.., |run| run.standby).min_by_key(|run| run.lookahead);
        Some(Self { hindsight: runs.iter().find(|run| run.is_hindsight())?, standby, runs })
    }

    /// By rising lookahead.
    pub fn runs(&self, policy: Policy, inexact: bool) -> impl Iterator<Item = &'a Run> {
        self.runs
            .iter()
            .copied()
            .filter(move |it| (it.policy, it.inexact) == (policy, inexact) && it.lookahead.is_some())
    }

    /// By rising lookahead.
    pub fn savings(&self, inexact: bool) -> Vec<Saving> {
        let saving = |ours: &Run| {
            let alongside =
                || self.runs.iter().filter(|it| (it.lookahead, it.inexact) == (ours.lookahead, inexact));
            let holding = alongside().find_map(|it| match it.policy {
                Policy::Keeper(hold) if hold > Span::ZERO => Some((hold, it.cost()?)),
                _ => None,
            });
            let keeper = alongside().find(|it| it.policy == Policy::KEEPER)?.cost()?;
            Some(Saving {
                lookahead: ours.lookahead?,
                keeper,
                ours: ours.cost()?,
                holding,
                listed: ours.listed,
            })
        };
        self.runs(Policy::Lookahead, inexact).filter_map(saving).collect()
    }

    /// The least lookahead from which on every one tried gets nine tenths of what hindsight gains on the keeper
    /// with none.
    pub fn recommended(&self) -> Option<Span> {
        let (savings, hindsight) = (self.savings(false), self.hindsight.cost()?);
        let baseline = savings.first().filter(|it| it.lookahead == Span::ZERO)?.keeper;
        savings
            .iter()
            .rev()
            .take_while(|it| is_enough(it.ours, baseline, hindsight))
            .last()
            .map(|it| it.lookahead)
    }

    /// The least lookahead that gets nine tenths of what hindsight gains on `fcfs` with none. Programs read it.
    pub fn enough(&self) -> Option<Span> {
        let baseline = self.runs(Policy::Fcfs, false).find(|it| it.lookahead == Some(Span::ZERO))?.cost()?;
        let hindsight = self.hindsight.cost()?;
        let mut listed = self.runs(Policy::Lookahead, false).filter(|it| it.listed);
        listed.find(|it| it.cost().is_some_and(|cost| is_enough(cost, baseline, hindsight)))?.lookahead
    }

    /// The keeper's delays at the least lookahead that reproduces `recorded`, or else at the one nearest to it.
    pub fn beside(&self, recorded: Delays) -> Option<(Span, Delays)> {
        let models = || {
            self.runs(Policy::KEEPER, false)
                .filter_map(|it| it.lookahead.zip(it.outcome.as_ref().ok()?.delays))
        };
        let nearest = || models().min_by_key(|(_, it)| it.mean.0.abs_diff(recorded.mean.0));
        models().find(|(_, it)| it.reproduces(recorded)).or_else(nearest)
    }
}
