//! What more lookahead, or another lock, buys on one traffic.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::estimates::{EtaError, replay_with_errors};
use super::lookaheads::sensible_lookaheads;
use super::record::Record;
use super::rows::{Conditions, Contender, Row, Scope, rows};
use super::run::{Outcome, Run};
use crate::model::{Problem, Span, Status};
use crate::online::{Options, PlanError, Policy};
use crate::planning::plan_watched;
use crate::search::in_parallel;

/// Plans one traffic under each policy at several lookaheads, and in hindsight, for one lock or several.
///
/// ```
/// use lockmaster::{Chamber, Comparison, Lock, Options, Policy, Problem, Ship, Span, Time, Total};
///
/// let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
/// let problem = Problem::new(lock, [0, 10, 35, 47].map(|minute| Ship::new(Time::new(minute))))?;
/// let runs = Comparison::new(Options::new()).with_lookaheads([0, 40].map(Span::new)).run(&[problem]);
///
/// let ours = runs.iter().filter(|run| run.policy == Policy::Lookahead);
/// let waits: Vec<_> = ours.map(|run| run.outcome.as_ref().unwrap().summary.total_wait).collect();
/// assert_eq!(waits, [8, 0, 0].map(Total::new));
/// # Ok::<(), lockmaster::ProblemError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Comparison {
    options: Options,
    lookaheads: Option<Vec<Span>>,
    pub(crate) error: Option<EtaError>,
    /// One run stands by even if none is asked to.
    pub(crate) offers_standby: bool,
    /// What really happened to the ships.
    pub(crate) record: Option<Record>,
}

/// Every run's plan is one that hindsight could have chosen, so hindsight takes the best, and keeps its own bound.
fn give_hindsight_the_best(runs: &mut [Run], problem: usize) {
    let outcomes =
        runs.iter().filter(|run| run.problem == problem).filter_map(|run| run.outcome.as_ref().ok());
    let Some(best) = outcomes.min_by_key(|outcome| outcome.cost).cloned() else { return };
    let hindsight = runs.iter_mut().find(|run| run.problem == problem && run.is_hindsight());
    if let Some(Run { outcome: Ok(own), .. }) = hindsight
        && best.cost < own.cost
    {
        let lower_bound = own.lower_bound.filter(|&bound| bound <= best.cost);
        let status = if lower_bound == Some(best.cost) { Status::Optimal } else { Status::Bounded };
        *own = Outcome { status, lower_bound, ..best };
    }
}

/// One plan that is to be made for a row.
struct Trial {
    conditions: Conditions,
    policy: Policy,
    /// None until it is made, or if it was cut short.
    outcome: Option<Result<Outcome, PlanError>>,
}

/// Those of the runs that were `tried` for `contender` that are shown.
fn shown(contender: &Contender, tried: Vec<Run>) -> Vec<Run> {
    // A plan beats an error. Of equally cheap ones, the first is taken, which holds least.
    let rank = |run: &Run| (run.cost().is_none(), run.cost());
    match contender {
        Contender::Policy(_) => tried,
        Contender::BestOf(_) => tried.into_iter().min_by_key(rank).into_iter().collect(),
        Contender::Keepers { .. } => {
            let (mut shown, holding): (Vec<Run>, Vec<Run>) =
                tried.into_iter().partition(|run| run.policy == Policy::KEEPER);
            let best = holding.into_iter().min_by_key(rank);
            let is_better = |best: &Run| shown.iter().all(|plain| rank(best) < rank(plain));
            shown.extend(best.filter(is_better));
            shown
        }
    }
}

impl Comparison {
    /// With the objective, effort and threads of `options`. Its lookaheads go from none to four of the
    /// slowest lockages. If `options` stand by, runs that do so come last.
    pub fn new(options: Options) -> Self {
        Self { options, lookaheads: None, error: None, offers_standby: false, record: None }
    }

    /// Sets the lookaheads to try.
    #[must_use]
    pub fn with_lookaheads(self, lookaheads: impl IntoIterator<Item = Span>) -> Self {
        let rising: BTreeSet<Span> = lookaheads.into_iter().collect();
        Self { lookaheads: Some(rising.into_iter().collect()), ..self }
    }

    /// Adds runs of every policy whose first estimates are off by up to `spread` either way, and improve as each ship nears.
    #[must_use]
    pub fn with_eta_error(self, spread: Span, seed: u64) -> Self {
        Self { error: Some(EtaError { spread, seed }), ..self }
    }

    /// The runs, problem by problem and by rising lookahead, and then in the same order those of the keeper and the
    /// inexact ones of the simple policies. [`Hold`](Policy::Hold) is given once a lookahead, at its best holding
    /// time. So is a keeper who holds, after the one who does not, where that is better. Later releases may add runs, so pick them by their fields.
    pub fn run(&self, problems: &[Problem]) -> Vec<Run> {
        self.run_watched(problems, |_, _| ControlFlow::Continue(()))
    }

    /// As [`run`](Self::run), but `watch` hears how many runs are done and how many there are, from any
    /// thread. Once it breaks, hindsight is finished with the least effort, and other runs are left out.
    pub fn run_watched(
        &self,
        problems: &[Problem],
        watch: impl Fn(usize, usize) -> ControlFlow<()> + Sync,
    ) -> Vec<Run> {
        let lookaheads = self.lookaheads.clone().unwrap_or_else(|| sensible_lookaheads(problems));
        let standing_by: &[Span] = match (self.options.standby, self.offers_standby) {
            (true, _) => &lookaheads,
            (false, true) => &[Span::ZERO],
            (false, false) => &[],
        };
        let scope = Scope { lookaheads: &lookaheads, with_errors: self.error.is_some(), standing_by };
        let rows = rows(problems, &scope);

        let trials_of = |row: &Row| -> Vec<Trial> {
            let trial = |policy| Trial { conditions: row.conditions, policy, outcome: None };
            row.contender.policies().into_iter().map(trial).collect()
        };
        let mut trials: Vec<Vec<Trial>> = rows.iter().map(trials_of).collect();
        self.make_plans(trials.iter_mut().flatten().collect(), problems, watch);

        let mut runs = Vec::new();
        for (row, trials) in rows.iter().zip(trials) {
            let tried = trials.into_iter().filter_map(|trial| self.run_from(trial, &lookaheads));
            runs.extend(shown(&row.contender, tried.collect()));
        }
        (0..problems.len()).for_each(|problem| give_hindsight_the_best(&mut runs, problem));
        runs
    }

    fn make_plans(
        &self,
        mut trials: Vec<&mut Trial>,
        problems: &[Problem],
        watch: impl Fn(usize, usize) -> ControlFlow<()> + Sync,
    ) {
        // The quick baselines first, so that a time limit spares them. Then the longest, so that no thread is
        // left alone with one at the end.
        trials.sort_by_key(|trial| {
            let Conditions { lookahead, inexact, .. } = trial.conditions;
            (trial.policy == Policy::Lookahead, Reverse((lookahead.unwrap_or(Span::LIMIT), inexact)))
        });
        let (done, all) = (AtomicUsize::new(0), trials.len());
        in_parallel(trials, self.options.thread_count(), |trial| {
            let problem = &problems[trial.conditions.problem];
            trial.outcome = self.outcome(trial, problem, || watch(done.load(Relaxed), all));
            done.fetch_add(1, Relaxed);
        });
    }

    fn run_from(&self, trial: Trial, lookaheads: &[Span]) -> Option<Run> {
        let Conditions { problem, lookahead, inexact, standby } = trial.conditions;
        let listed = lookahead.is_none_or(|lookahead| lookaheads.contains(&lookahead))
            && (!standby || self.options.standby);
        Some(Run {
            problem,
            policy: trial.policy,
            lookahead,
            inexact,
            standby,
            listed,
            outcome: trial.outcome?,
        })
    }

    /// Hindsight that is hurried says so in its status. Any other run would pass for the policy's best, and
    /// so has no outcome.
    fn outcome(
        &self,
        trial: &Trial,
        problem: &Problem,
        watch: impl Fn() -> ControlFlow<()> + Sync,
    ) -> Option<Result<Outcome, PlanError>> {
        let Conditions { lookahead, inexact, standby, .. } = trial.conditions;
        let hurried = AtomicBool::new(false);
        let watch = || watch().map_break(|()| hurried.store(true, Relaxed));
        if watch().is_break() && lookahead.is_some() {
            return None;
        }
        let options = Options { policy: trial.policy, lookahead, standby, explain: false, ..self.options };
        let plan = match self.error.filter(|_| inexact) {
            Some(error) => replay_with_errors(problem, options, error),
            None => plan_watched(problem, options, |_| watch()),
        };
        (!hurried.into_inner() || lookahead.is_none())
            .then(|| plan.map(|plan| Outcome::of(problem, &plan, self.record.as_ref())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Chamber, Lock, Ship, Time, Total};

    #[test]
    fn hindsight_takes_a_better_plan_and_keeps_only_a_true_bound() {
        let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes)))).unwrap();
        let ships = [0, 0, 0, 10, 35, 47].map(|minute| Ship::new(Time::new(minute)));
        let runs = Comparison::new(Options::new()).run(&[Problem::new(lock, ships).unwrap()]);
        let at = runs.iter().position(Run::is_hindsight).unwrap();
        let best = runs.iter().filter(|run| !run.is_hindsight()).filter_map(Run::cost).min().unwrap();
        let one = Total::new(1);
        for (bound, kept, status) in [
            (best - one, Some(best - one), Status::Bounded),
            (best, Some(best), Status::Optimal),
            (best + one, None, Status::Bounded),
        ] {
            let mut runs = runs.clone();
            let beaten = runs[at].outcome.as_mut().unwrap();
            (beaten.cost, beaten.summary.total_wait) = (best + best, best + best);
            (beaten.status, beaten.lower_bound) = (Status::Bounded, Some(bound));
            give_hindsight_the_best(&mut runs, 0);
            let own = runs[at].outcome.as_ref().unwrap();
            assert_eq!(
                (own.cost, own.summary.total_wait, own.lower_bound, own.status),
                (best, best, kept, status)
            );
        }
    }
}
