//! Traffic on which a lookahead is not enough, checked with the solvers before anyone sees it.

use std::ops::ControlFlow;

use crate::model::{Basic, Closure, Lock, Plan, Problem, Ship, Span, Status, Time, Total, Work};
use crate::no_wait::{self, Guarantee, Obstacle, Pair, Verdict, Workload, advise, check};
use crate::online::Options;
use crate::planning::plan_watched;
use crate::search::Progress;

/// Two traffics that agree as far as a lookahead reaches, and need opposite first choices (Lemma 1).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dilemma {
    /// The first ship of each arrives at 0.
    pub problems: [Problem; 2],
    /// A no-wait plan for each. Every such plan puts the first ship where this one does.
    pub plans: [Plan; 2],
}

/// Traffic on which the default policy waits many times as long as the optimum (Theorem 4).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trap {
    /// The first ship arrives at 0.
    pub problem: Problem,
    /// What the default policy does with the lookahead.
    pub online: Plan,
    /// The optimum.
    pub hindsight: Plan,
}

/// Why there is no adversary to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AdversaryError {
    /// None exists: this lookahead is enough.
    #[error("no such traffic exists: this lookahead is enough")]
    Guaranteed,
    /// The paper's constructions are for two chambers in the basic model.
    #[error(
        "no theorem covers this lock; adversaries are known for two chambers, one ship a lockage, no sizes, no priorities and no closures"
    )]
    NoTheorem,
    /// It needs times or works finer than a millionth.
    #[error("ticks are too coarse for this adversary; use a smaller unit of time, or ask for less")]
    TicksTooCoarse,
    /// It needs more than 200,000 ships, or times beyond the limit.
    #[error(
        "ticks are too few for this adversary: it needs over 200,000 ships or times past the limit; shorten the lookahead"
    )]
    TooLong,
}

impl From<Obstacle> for AdversaryError {
    fn from(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::TicksTooCoarse => Self::TicksTooCoarse,
            Obstacle::TooLong => Self::TooLong,
        }
    }
}

/// Shows that no policy with this lookahead can always avoid waiting.
///
/// # Errors
///
/// If the lookahead is enough, no theorem covers the lock, or ticks cannot hold the traffic.
#[doc(alias = "adversary")]
pub fn dilemma(lock: &Lock, lookahead: Span, workload: Workload) -> Result<Dilemma, AdversaryError> {
    if matches!(advise(lock, workload).guarantee, Guarantee::Lookahead(enough) if lookahead >= enough) {
        return Err(AdversaryError::Guaranteed);
    }
    let pair = Basic::for_ordinary_ships(lock).and_then(Pair::of).ok_or(AdversaryError::NoTheorem)?;
    // A wide margin is easier to see, and a narrow one reaches further.
    let margins = std::iter::successors(Some(pair.lockages[0].0 / 10), |margin| Some(margin / 10));
    let reach = lookahead + lock.approach();
    let build = |margin| checked(lock, no_wait::dilemma(&pair, reach, workload, Span(margin))?, reach);
    margins.take_while(|&margin| margin > 1).map(build).find(Result::is_ok).unwrap_or_else(|| build(1))
}

fn checked(lock: &Lock, traffics: [Vec<Ship>; 2], lookahead: Span) -> Result<Dilemma, AdversaryError> {
    let [one, other] = traffics.map(|ships| problem_of(lock, ships));
    let problems = [one?, other?];
    let in_view =
        |at: usize| problems[at].ships().iter().filter(|ship| ship.arrival <= Time::ZERO + lookahead);
    match problems.each_ref().map(forced_plan) {
        [Some(one), Some(other)]
            if one.lockages[0].chamber != other.lockages[0].chamber && in_view(0).eq(in_view(1)) =>
        {
            Ok(Dilemma { problems, plans: [one, other] })
        }
        _ => Err(AdversaryError::TicksTooCoarse),
    }
}

/// A no-wait plan, if the search finds none once its first chamber is closed at the first instant.
fn forced_plan(problem: &Problem) -> Option<Plan> {
    let Verdict::NoWait(plan) = check(problem) else { return None };
    let mut lock = problem.lock().clone();
    let first = &plan.lockages[0];
    lock.close(first.chamber, Closure::new(first.start, first.start + Span(1)));
    let barred = Problem::new(lock, problem.ships().to_vec()).ok()?;
    no_wait::is_impossible(&barred).then_some(plan)
}

/// Builds traffic on which the default policy, with this lookahead, waits at least `ratio` times the optimum.
///
/// # Errors
///
/// If the chambers are equal, no theorem covers the lock, or ticks cannot hold the traffic.
#[doc(alias = "adversary")]
pub fn trap(lock: &Lock, lookahead: Span, workload: Workload, ratio: u32) -> Result<Trap, AdversaryError> {
    trap_watched(lock, lookahead, workload, ratio, |_| ControlFlow::Continue(()))
}

/// Once `watch` breaks, the plans are hurried, and the result means nothing.
pub(crate) fn trap_watched(
    lock: &Lock,
    lookahead: Span,
    workload: Workload,
    ratio: u32,
    watch: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Trap, AdversaryError> {
    if Basic::for_ordinary_ships(lock).is_some_and(Basic::has_one_speed) {
        return Err(AdversaryError::Guaranteed);
    }
    let pair = Basic::for_ordinary_ships(lock).and_then(Pair::of).ok_or(AdversaryError::NoTheorem)?;
    let candidates = if pair.lockages[1] < pair.lockages[0] * 2 {
        // The policy waits on one of the two, where the optimum does not wait at all.
        dilemma(lock, lookahead, workload)?.problems.to_vec()
    } else {
        let work = if let Workload::UpTo(most) = workload { most.min(Work::ONE) } else { Work::ONE };
        vec![problem_of(lock, no_wait::waiting_trap(&pair, lookahead + lock.approach(), work, ratio)?)?]
    };
    let sprung = candidates.into_iter().find_map(|problem| {
        let online = plan_watched(&problem, Options::new().with_lookahead(lookahead), &watch).ok()?;
        let hindsight = plan_watched(&problem, Options::new(), &watch)
            .ok()
            .filter(|plan| plan.status == Status::Optimal)?;
        let least = Total(hindsight.summary.total_wait.0 * i128::from(ratio)).max(Total(1));
        (online.summary.total_wait >= least).then_some(Trap { problem, online, hindsight })
    });
    sprung.ok_or(AdversaryError::TicksTooCoarse)
}

fn problem_of(lock: &Lock, ships: Vec<Ship>) -> Result<Problem, AdversaryError> {
    Problem::new(lock.clone(), ships).map_err(|_| AdversaryError::TooLong)
}
