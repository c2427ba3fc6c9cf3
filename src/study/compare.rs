//! What more lookahead, or another lock, buys on one traffic.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

pub(crate) use super::estimates::EtaError;
use super::estimates::replay_with_errors;
use super::measures::Measures;
use crate::model::{Problem, Span, Status, Total, Work};
use crate::no_wait::{Guarantee, Workload, advise};
use crate::online::{Options, PlanError, Policy, plan_watched};
use crate::search::in_parallel;

/// One plan's settings and result.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// An index into the problems compared.
    pub lock: usize,
    pub policy: Policy,
    /// None is every ship in view.
    pub lookahead: Option<Span>,
    /// The ships were announced with errors.
    pub inexact: bool,
    /// It was asked for, and is not only the baseline that savings are measured from.
    pub listed: bool,
    pub outcome: Result<Outcome, PlanError>,
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub status: Status,
    /// The objective's total.
    pub cost: Total,
    pub lower_bound: Option<Total>,
    pub measures: Measures,
}

impl Run {
    pub fn is_hindsight(&self) -> bool {
        self.policy == Policy::Lookahead && self.lookahead.is_none()
    }

    pub fn cost(&self) -> Option<Total> {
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
    match advise(problem.lock(), workload).guarantee {
        Guarantee::Lookahead(lookahead) if !problem.has_directions() => Some(factor.times(lookahead)),
        _ => None,
    }
}

/// From none to four of the slowest lockages, with each lock's advised lookahead.
pub(crate) fn sensible_lookaheads(problems: &[Problem]) -> Vec<Span> {
    let slowest = problems.iter().map(slowest_lockage).max().unwrap_or(Span::ZERO);
    let steps = [0, 1, 2, 4, 6, 8, 12, 16].map(|quarters| round_share(slowest, quarters, 4));
    let mut lookaheads: Vec<Span> = steps.into_iter().chain(problems.iter().filter_map(advised)).collect();
    lookaheads.sort();
    lookaheads.dedup();
    lookaheads
}

/// About `parts` in `whole` of `span`. Of ten or more whole minutes in seconds, it is whole minutes too.
fn round_share(span: Span, parts: i64, whole: i64) -> Span {
    let (share, minute) = ((span * parts).0 / whole, Span::new(60).0);
    let grain = if span.0 % minute == 0 && span.0 >= 10 * minute { minute } else { 1 };
    Span((share + grain / 2) / grain * grain)
}

fn slowest_lockage(problem: &Problem) -> Span {
    problem.lock().chambers().iter().map(|chamber| chamber.lockage).max().unwrap_or(Span::ZERO)
}

/// The holding times to try: fractions of the slowest lockage. Zero is among them, so that `hold` is never
/// shown worse than not holding.
fn holding_times(problem: &Problem, lookahead: Span) -> Vec<Span> {
    if problem.lock().chambers().iter().all(|chamber| chamber.max_ships == 1) {
        return Vec::new();
    }
    let mut times: Vec<Span> =
        [0, 1, 2, 3, 4, 6, 10].map(|twentieths| round_share(slowest_lockage(problem), twentieths, 20)).into();
    times.dedup();
    times.truncate(if lookahead == Span::ZERO { 1 } else { times.len() });
    times
}

/// Runs the baselines and the default policy at each lookahead, and hindsight, for each problem. `hold`
/// is listed once a lookahead, at its best holding time. `progress` hears of runs done, and of all runs.
pub(crate) fn compare(
    problems: &[Problem],
    lookaheads: &[Span],
    options: Options,
    error: Option<EtaError>,
    progress: impl Fn(usize, usize) -> ControlFlow<()> + Sync,
) -> Vec<Run> {
    let mut runs = Vec::new();
    for (lock, problem) in problems.iter().enumerate() {
        let mut add = |policy, lookahead, inexact| runs.push((lock, policy, lookahead, inexact, None));
        if !lookaheads.contains(&Span::ZERO) {
            add(Policy::Fcfs, Some(Span::ZERO), false);
        }
        for &lookahead in lookaheads {
            add(Policy::Fcfs, Some(lookahead), false);
            holding_times(problem, lookahead)
                .into_iter()
                .for_each(|hold| add(Policy::Hold(hold), Some(lookahead), false));
            add(Policy::Lookahead, Some(lookahead), false);
            if error.is_some() {
                add(Policy::Lookahead, Some(lookahead), true);
            }
        }
        add(Policy::Lookahead, None, false);
    }

    let (done, all) = (AtomicUsize::new(0), runs.len());
    let mut jobs: Vec<_> = runs.iter_mut().collect();
    // The quick baselines first, so that a time limit spares them. Then the longest, so that no thread is
    // left alone with one at the end.
    jobs.sort_by_key(|job| {
        (job.1 == Policy::Lookahead, std::cmp::Reverse((job.2.unwrap_or(Span::LIMIT), job.3)))
    });
    in_parallel(jobs, options.thread_count(), |(lock, policy, lookahead, inexact, outcome)| {
        let (problem, hurried) = (&problems[*lock], AtomicBool::new(false));
        let watch = || progress(done.load(Relaxed), all).map_break(|()| hurried.store(true, Relaxed));
        if watch().is_break() && lookahead.is_some() {
            return;
        }
        let options = Options { policy: *policy, lookahead: *lookahead, ..options };
        let plan = match error.filter(|_| *inexact) {
            Some(error) => replay_with_errors(problem, options, error),
            None => plan_watched(problem, options, |_| watch()),
        };
        done.fetch_add(1, Relaxed);
        // Hindsight that is hurried says so in its status. Any other run would pass for the policy's best.
        *outcome = (!hurried.into_inner() || lookahead.is_none()).then(|| {
            plan.map(|plan| Outcome {
                status: plan.status,
                cost: plan.summary.total(options.objective),
                lower_bound: plan.lower_bound,
                measures: Measures::of(problem, &plan.lockages),
            })
        });
    });

    let finished = runs.into_iter().filter_map(|(lock, policy, lookahead, inexact, outcome)| {
        let listed = lookahead.is_none_or(|it| lookaheads.contains(&it));
        Some(Run { lock, policy, lookahead, inexact, listed, outcome: outcome? })
    });
    let mut runs: Vec<Run> = finished.collect();
    runs.dedup_by(|later, earlier| {
        let both_hold = matches!((earlier.policy, later.policy), (Policy::Hold(_), Policy::Hold(_)));
        if both_hold && later.cost() < earlier.cost() {
            std::mem::swap(later, earlier);
        }
        both_hold
    });
    runs
}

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
        let runs = || runs.iter().filter(move |run| run.lock == lock && run.outcome.is_ok());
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
