//! What more lookahead, or another lock, buys on one traffic.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::estimates::{EtaError, replay_with_errors};
use super::holding::{NoHolding, longest_hold};
use super::measures::Measures;
use super::record::{Delays, Record};
use crate::model::{Plan, Problem, Span, Status, Summary, Total, Work};
use crate::no_wait::{Guarantee, Workload, advise_from_ready};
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

/// One plan of a [`Comparison`].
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
    /// It [stood by](Options::with_standby).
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
    fn of(problem: &Problem, plan: &Plan, record: Option<&Record>) -> Self {
        let (cost, measures) = (plan.summary.cost(plan.objective), Measures::of(problem, &plan.lockages));
        let delays =
            record.map(|it| Delays::of(it.beside(problem.ships(), &plan.lockages).iter().map(|it| it.1[1])));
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

    /// Whether the two differ in their holding times alone.
    fn is_like(&self, other: &Self) -> bool {
        let kind = |it: &Self| (std::mem::discriminant(&it.policy), it.problem, it.lookahead, it.inexact);
        self.policy.hold().is_some() && kind(self) == kind(other)
    }

    pub(crate) fn cost(&self) -> Option<Total> {
        self.outcome.as_ref().ok().map(|outcome| outcome.cost)
    }
}

/// The lookahead that guarantees no needless wait for ships like these, if there is one.
pub(crate) fn advised(problem: &Problem) -> Option<Span> {
    let works = || problem.ships().iter().map(|ship| ship.work);
    let most = works().max().unwrap_or(Work::ONE);
    // Ships that all have one work are identical ships at a lock that is slower by that factor.
    let (workload, factor) = if works().all(|work| work == most) {
        (Workload::Identical, most)
    } else {
        (Workload::UpTo(most), Work::ONE)
    };
    match advise_from_ready(problem.lock(), workload).guarantee {
        Guarantee::Lookahead(lookahead) if problem.basic().is_some() => {
            Some((factor.times(lookahead) - problem.lock().approach()).max(Span::ZERO))
        }
        _ => None,
    }
}

/// From none to four of the slowest lockages, with each lock's advised lookahead.
fn sensible_lookaheads(problems: &[Problem]) -> Vec<Span> {
    let slowest = problems.iter().map(slowest_lockage).max().unwrap_or(Span::ZERO);
    let steps = [0, 1, 2, 4, 6, 8, 12, 16].map(|quarters| round_share(slowest, quarters, 4));
    let mut lookaheads: Vec<Span> = steps.into_iter().chain(problems.iter().filter_map(advised)).collect();
    lookaheads.sort();
    lookaheads.dedup();
    lookaheads
}

/// About `parts` in `whole` of `span`. Of ten or more whole minutes in seconds, it is whole minutes too.
fn round_share(span: Span, parts: i64, whole: i64) -> Span {
    let share = i128::from(span.0) * i128::from(parts) / i128::from(whole);
    let (share, minute) = (i64::try_from(share).unwrap_or(Span::LIMIT.0), Span::new(60).0);
    let grain = if span.0 % minute == 0 && span.0 >= 10 * minute { minute } else { 1 };
    Span((share + grain / 2) / grain * grain)
}

fn slowest_lockage(problem: &Problem) -> Span {
    problem.lock().chambers().iter().map(|chamber| chamber.lockage).max().unwrap_or(Span::ZERO)
}

/// The holding times to try: twentieths of the slowest lockage, and from half of it on steps of a fifth up to
/// `longest`. Zero is among them, so that `hold` is never shown worse than not holding.
fn holding_times(problem: &Problem, lookahead: Span, longest: Span) -> Vec<Span> {
    match NoHolding::at(problem.lock(), Some(lookahead)) {
        Some(NoHolding::NoRoom) => return Vec::new(),
        Some(NoHolding::NoSight) => return vec![Span::ZERO],
        None => {}
    }
    let slowest = slowest_lockage(problem);
    let longer = std::iter::successors(Some(10), |&twentieths: &i64| twentieths.checked_add(twentieths / 5));
    let mut times = Vec::new();
    for twentieths in [0, 1, 2, 3, 4, 5, 6, 8].into_iter().chain(longer) {
        let hold = round_share(slowest, twentieths, 20);
        times.push(hold.min(longest));
        if hold >= longest {
            break;
        }
    }
    times.dedup();
    times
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

/// A run that is still to be made.
struct Job {
    problem: usize,
    policy: Policy,
    lookahead: Option<Span>,
    inexact: bool,
    standby: bool,
    outcome: Option<Result<Outcome, PlanError>>,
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
        let mut jobs = self.jobs(problems, &lookaheads);
        let (done, all) = (AtomicUsize::new(0), jobs.len());
        let mut queue: Vec<&mut Job> = jobs.iter_mut().collect();
        // The quick baselines first, so that a time limit spares them. Then the longest, so that no thread is
        // left alone with one at the end.
        queue.sort_by_key(|job| {
            (job.policy == Policy::Lookahead, Reverse((job.lookahead.unwrap_or(Span::LIMIT), job.inexact)))
        });
        in_parallel(queue, self.options.thread_count(), |job| {
            job.outcome = self.outcome(job, &problems[job.problem], || watch(done.load(Relaxed), all));
            done.fetch_add(1, Relaxed);
        });

        let finished =
            jobs.into_iter().filter_map(|Job { problem, policy, lookahead, inexact, standby, outcome }| {
                let listed =
                    lookahead.is_none_or(|it| lookaheads.contains(&it)) && (!standby || self.options.standby);
                Some(Run { problem, policy, lookahead, inexact, standby, listed, outcome: outcome? })
            });
        let mut runs: Vec<Run> = finished.collect();
        runs.dedup_by(|later, earlier| {
            let both_hold = earlier.is_like(later)
                && (earlier.policy != Policy::KEEPER || later.cost() >= earlier.cost());
            if both_hold && later.cost() < earlier.cost() {
                std::mem::swap(later, earlier);
            }
            both_hold
        });
        (0..problems.len()).for_each(|problem| give_hindsight_the_best(&mut runs, problem));
        runs
    }

    fn jobs(&self, problems: &[Problem], lookaheads: &[Span]) -> Vec<Job> {
        let mut jobs = Vec::new();
        let longest_holds: Vec<Span> = problems.iter().map(longest_hold).collect();
        for (at, problem) in problems.iter().enumerate() {
            let mut add = |policy, lookahead, inexact| {
                jobs.push(Job { problem: at, policy, lookahead, inexact, standby: false, outcome: None })
            };
            if !lookaheads.contains(&Span::ZERO) {
                add(Policy::Fcfs, Some(Span::ZERO), false);
            }
            for &lookahead in lookaheads {
                add(Policy::Fcfs, Some(lookahead), false);
                for hold in holding_times(problem, lookahead, longest_holds[at]) {
                    add(Policy::Hold(hold), Some(lookahead), false);
                }
                add(Policy::Lookahead, Some(lookahead), false);
                if self.error.is_some() {
                    add(Policy::Lookahead, Some(lookahead), true);
                }
            }
            add(Policy::Lookahead, None, false);
        }
        let unlisted = (!lookaheads.contains(&Span::ZERO)).then_some(Span::ZERO);
        for (at, problem) in problems.iter().enumerate() {
            let mut add = |policy, lookahead, inexact| {
                jobs.push(Job {
                    problem: at,
                    policy,
                    lookahead: Some(lookahead),
                    inexact,
                    standby: false,
                    outcome: None,
                })
            };
            if let Some(lookahead) = unlisted {
                [Policy::KEEPER, Policy::Lookahead]
                    .into_iter()
                    .for_each(|policy| add(policy, lookahead, false));
            }
            for &lookahead in lookaheads {
                let holds = || holding_times(problem, lookahead, longest_holds[at]).into_iter();
                let keepers = || [Policy::KEEPER].into_iter().chain(holds().skip(1).map(Policy::Keeper));
                keepers().for_each(|policy| add(policy, lookahead, false));
                let others = [Policy::Fcfs].into_iter().chain(holds().map(Policy::Hold));
                keepers()
                    .chain(others)
                    .filter(|_| self.error.is_some())
                    .for_each(|policy| add(policy, lookahead, true));
            }
        }
        let standing_by =
            if self.options.standby { lookaheads } else { &[Span::ZERO][..usize::from(self.offers_standby)] };
        for (problem, _) in problems.iter().enumerate().filter(|it| it.1.has_directions()) {
            let job = |&it| Job {
                problem,
                policy: Policy::Lookahead,
                lookahead: Some(it),
                inexact: false,
                standby: true,
                outcome: None,
            };
            jobs.extend(standing_by.iter().map(job));
        }
        jobs
    }

    /// Hindsight that is hurried says so in its status. Any other run would pass for the policy's best, and
    /// so has no outcome.
    fn outcome(
        &self,
        job: &Job,
        problem: &Problem,
        watch: impl Fn() -> ControlFlow<()> + Sync,
    ) -> Option<Result<Outcome, PlanError>> {
        let hurried = AtomicBool::new(false);
        let watch = || watch().map_break(|()| hurried.store(true, Relaxed));
        if watch().is_break() && job.lookahead.is_some() {
            return None;
        }
        let options = Options {
            policy: job.policy,
            lookahead: job.lookahead,
            standby: job.standby,
            explain: false,
            ..self.options
        };
        let plan = match self.error.filter(|_| job.inexact) {
            Some(error) => replay_with_errors(problem, options, error),
            None => plan_watched(problem, options, |_| watch()),
        };
        (!hurried.into_inner() || job.lookahead.is_none())
            .then(|| plan.map(|plan| Outcome::of(problem, &plan, self.record.as_ref())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Chamber, Lock, Ship, Time};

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
