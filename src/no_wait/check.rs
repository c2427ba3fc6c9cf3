//! Whether all ships can pass without waiting, at any lock.

use std::ops::ControlFlow;

use super::conflict::Conflict;
use super::rule::{Pair, plan_by_rule};
use super::two_chambers;
use crate::model::{Lockage, Objective, Plan, Problem, Total, start};
use crate::search::{Budget, NoWait, Progress, Subproblem, Watcher, with_turns};

/// The effort for one pass over the traffic: so much, and so much more a ship.
const WORK: u64 = 100_000_000;
const WORK_PER_SHIP: u64 = 5_000;

/// The answer of [`check`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Nobody waits in this plan.
    NoWait(Plan),
    /// Somebody must wait, because of these ships.
    Conflict(Conflict),
    /// The search ran out of effort. That never happens at two chambers in the basic model.
    Undecided,
}

struct OutOfEffort;

/// Can every ship pass without waiting? If not, names the conflict that is complete soonest.
///
/// ```
/// use lockmaster::{Chamber, Lock, Pattern, Problem, Ship, Span, Time, Verdict, check};
///
/// let lock = Lock::new([20, 40].map(|minutes| Chamber::new(Span::new(minutes))))?;
/// let problem = Problem::new(lock, [0, 5, 10, 900].map(|minute| Ship::new(Time::new(minute))))?;
/// let Verdict::Conflict(conflict) = check(&problem) else { panic!() };
/// assert!(conflict.to_string().starts_with("one of the ships [1, 2, 3] must wait"));
/// assert_eq!((conflict.ships, conflict.pattern), (vec![0, 1, 2], Some(Pattern::Triangle)));
/// # Ok::<(), lockmaster::ProblemError>(())
/// ```
pub fn check(problem: &Problem) -> Verdict {
    check_watched(problem, |_| ControlFlow::Continue(()))
}

/// Once `watch` breaks, the search has no effort left.
pub(crate) fn check_watched(
    problem: &Problem,
    watch: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Verdict {
    let watcher = Watcher::new(problem.ships().len(), &watch);
    let mut checker = Checker::watched(problem, &watcher);
    let order = problem.order();
    let loaded = match checker.first_conflict(order) {
        Ok(Some(positions)) => {
            return Verdict::Conflict(Conflict::new(
                problem,
                positions.iter().map(|&at| order[at]).collect(),
            ));
        }
        Ok(None) => plan_by_rule(problem, false).or_else(|| checker.search(order).ok().flatten()),
        Err(OutOfEffort) => None,
    };
    loaded.map_or(Verdict::Undecided, |loaded| {
        let mut lockages = with_turns(problem.lock(), &start::unused_chambers(problem.lock()), loaded);
        problem.give_places(&mut lockages);
        Verdict::NoWait(Plan::bounded_by(Some(Total::ZERO), problem, Objective::Wait, lockages))
    })
}

/// Conflicts with no ship in common, in order of their first arrival. Without their ships, all others
/// pass without waiting. None if the search ran out of effort.
pub fn conflicts(problem: &Problem) -> Option<Vec<Conflict>> {
    conflicts_watched(problem, |_| ControlFlow::Continue(()))
}

/// Once `watch` breaks, the search has no effort left.
pub(crate) fn conflicts_watched(
    problem: &Problem,
    watch: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Option<Vec<Conflict>> {
    let watcher = Watcher::new(problem.ships().len(), &watch);
    let mut found = Vec::new();
    let mut rest = problem.order().to_vec();
    // A pass goes on after the end of each conflict, and so misses those that straddle one.
    while !watcher.wants_stop() {
        let mut checker = Checker::watched(problem, &watcher);
        let (mut spared, mut from) = (Vec::new(), 0);
        while let Some(positions) = checker.first_conflict(&rest[from..]).ok()? {
            let span = &rest[from..=from + positions[positions.len() - 1]];
            spared
                .extend((0..span.len()).filter(|at| positions.binary_search(at).is_err()).map(|at| span[at]));
            found.push(Conflict::new(problem, positions.iter().map(|&at| span[at]).collect()));
            from += span.len();
        }
        if from == 0 {
            found.sort_by_key(|conflict| (problem.ships()[conflict.ships[0]].arrival, conflict.ships[0]));
            return Some(found);
        }
        rest.splice(..from, spared);
    }
    None
}

struct Checker<'a> {
    problem: &'a Problem,
    budget: Budget<'a>,
}

impl<'a> Checker<'a> {
    fn new(problem: &'a Problem) -> Self {
        Self { problem, budget: Budget::new(Self::effort(problem)) }
    }

    fn watched(problem: &'a Problem, watcher: &'a Watcher<'a>) -> Self {
        Self { problem, budget: Budget::watched(Self::effort(problem), watcher) }
    }

    fn effort(problem: &Problem) -> u64 {
        WORK + WORK_PER_SHIP * problem.ships().len() as u64
    }

    fn search(&mut self, ids: &[usize]) -> Result<Option<Vec<Lockage>>, OutOfEffort> {
        match Subproblem::of(self.problem, Objective::Wait, ids).no_wait(&mut self.budget) {
            NoWait::Possible(lockages) => Ok(Some(lockages)),
            NoWait::Impossible => Ok(None),
            NoWait::OutOfEffort => Err(OutOfEffort),
        }
    }

    /// The conflict among `ids` that is complete soonest, as positions in `ids`.
    ///
    /// Taking ships away never hurts, so each member can be found by bisection: from the last backwards,
    /// it is the nearest ship whose arrival makes the ships so far and the members so far collide.
    fn first_conflict(&mut self, ids: &[usize]) -> Result<Option<Vec<usize>>, OutOfEffort> {
        if let Some(pair) = Pair::of_problem(self.problem) {
            return Ok(two_chambers::first_conflict(&pair, self.problem.ships(), ids));
        }
        let mut collide = |ids: &[usize]| self.search(ids).map(|plan| plan.is_none());
        let Some(end) = least(ids.len(), |count| collide(&ids[..count]))? else { return Ok(None) };
        let start = end - least(end, |count| collide(&ids[end - count..end]))?.unwrap_or(end);

        let mut members = vec![end - 1];
        loop {
            let candidates = &ids[start..members[0]];
            let with_members = |count: usize| {
                [&candidates[..count], &members.iter().map(|&at| ids[at]).collect::<Vec<_>>()].concat()
            };
            // Counted from the far end, since the next member is most often the nearest ship.
            match least(candidates.len(), |spared| {
                collide(&with_members(candidates.len() - spared)).map(|it| !it)
            })? {
                Some(spared) => members.insert(0, members[0] - spared),
                None => return Ok(Some(members)),
            }
        }
    }
}

/// The least count in `1..=most` that `holds`, which then holds for all larger ones. Small counts are cheap.
fn least(
    most: usize,
    mut holds: impl FnMut(usize) -> Result<bool, OutOfEffort>,
) -> Result<Option<usize>, OutOfEffort> {
    let (mut fails, mut found) = (0, None);
    while fails + 1 < found.unwrap_or(most + 1) {
        let count = found.map_or((2 * fails + 1).min(most), |found: usize| fails.midpoint(found));
        if holds(count)? {
            found = Some(count);
        } else {
            fails = count;
        }
    }
    Ok(found)
}

/// Whether the search proves that somebody must wait.
pub(crate) fn is_impossible(problem: &Problem) -> bool {
    matches!(Checker::new(problem).search(problem.order()), Ok(None))
}
