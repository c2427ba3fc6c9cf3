//! What the runs of a comparison show.

use super::compare::Run;
use crate::model::{Span, Total};
use crate::online::Policy;

/// What one lock's runs show.
pub(crate) struct Finding<'a> {
    /// First come, first served, with no lookahead.
    pub baseline: &'a Run,
    pub hindsight: &'a Run,
    /// The least lookahead that gets nine tenths of the saving between the two; else the best tried.
    pub enough: &'a Run,
    /// The same run with inexact estimates.
    pub inexact: Option<&'a Run>,
    /// The better of `fcfs` and `hold` at that lookahead.
    pub simple: &'a Run,
}

impl<'a> Finding<'a> {
    pub fn of(runs: &'a [Run], lock: usize) -> Option<Self> {
        let runs = || runs.iter().filter(move |run| run.problem == lock && run.outcome.is_ok());
        let baseline = runs().find(|run| run.policy == Policy::Fcfs && run.lookahead == Some(Span::ZERO))?;
        let hindsight = runs().find(|run| run.is_hindsight())?;
        let mut finding = Self { baseline, hindsight, enough: baseline, inexact: None, simple: baseline };
        let online =
            || runs().filter(|run| run.policy == Policy::Lookahead && !run.inexact && !run.is_hindsight());
        finding.enough =
            online().find(|run| finding.is_enough(run)).or_else(|| online().min_by_key(|run| run.cost()))?;
        let alongside = || runs().filter(|run| run.lookahead == finding.enough.lookahead);
        finding.inexact = alongside().find(|run| run.inexact);
        finding.simple =
            alongside().filter(|run| run.policy != Policy::Lookahead).min_by_key(|run| run.cost())?;
        Some(finding)
    }

    /// How much less `run` costs than the baseline.
    pub fn saving(&self, run: &Run) -> Total {
        self.baseline.cost().zip(run.cost()).map_or(Total::ZERO, |(baseline, cost)| baseline - cost)
    }

    pub fn is_enough(&self, run: &Run) -> bool {
        self.saving(run).0 * 10 >= self.saving(self.hindsight).0 * 9
    }
}
