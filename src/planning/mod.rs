//! Planning a whole log: in hindsight by the search, or replayed through the dispatcher.

mod reasons;

use std::ops::ControlFlow;

use crate::model::{Lockage, Objective, Plan, Problem, Span, Status, Total, places};
use crate::no_wait::plan_by_rule;
use crate::online::{Options, PlanError, Policy};
use crate::search::{Progress, Watcher, hindsight};
use crate::simulate::{replay, replay_sightings, true_sightings};

/// A rolling horizon is tried on up to so many ships, and sees so many of the slowest lockages ahead.
const MOST_SHIPS_TO_ROLL: usize = 400;
const LOCKAGES_IN_VIEW: i64 = 3;

/// Decides which chamber each ship takes, and when.
///
/// With the default options that is the best plan possible, and [`Plan::status`] says whether the search
/// proved it. With a lookahead or another policy, the ships are fed to a [`Dispatcher`](crate::Dispatcher) as they come into view.
///
/// # Errors
///
/// If a duration of `options` is negative, or the policy does not cover the problem.
pub fn plan(problem: &Problem, options: Options) -> Result<Plan, PlanError> {
    plan_watched(problem, options, |_| ControlFlow::Continue(()))
}

/// As [`plan`], but `watch` hears of progress many times a second, from any thread. Once it breaks,
/// hindsight returns its best plan so far, with a true bound. That plan is no worse than the keeper's with no
/// lookahead. An online plan is completed by the keeper.
///
/// # Errors
///
/// As for [`plan`].
pub fn plan_watched(
    problem: &Problem,
    options: Options,
    watch: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Plan, PlanError> {
    let watcher = Watcher::new(problem.ships().len(), &watch);
    if options.lookahead.is_some() || options.policy != Policy::Lookahead {
        return replay(problem, options, &watcher);
    }
    if options.objective.ends_at_start()
        && let Some(lockages) = plan_by_rule(problem, options.explain)
    {
        return Ok(Plan::bounded_by(Some(Total::ZERO), problem, options.objective, lockages));
    }
    let mut plan = hindsight(problem, options.objective, options.effort, || options.thread_count(), &watcher);
    if plan.status == Status::Bounded {
        plan = plan.or_cheaper(problem, by_the_keeper(problem, options.objective)?);
    }
    if plan.status == Status::Bounded && suits_a_rolling_horizon(problem, options) && !watcher.wants_stop() {
        plan = plan.or_cheaper(problem, by_rolling_horizon(problem, options.objective, &watcher)?);
    }
    if options.explain {
        reasons::explain_hindsight(problem, options, &mut plan, |done| {
            watcher.set_done(done);
            watcher.wants_stop()
        });
    }
    Ok(plan)
}

/// The lockages of the keeper who sees no ship coming.
fn by_the_keeper(problem: &Problem, objective: Objective) -> Result<Vec<Lockage>, PlanError> {
    let options =
        Options::new().with_policy(Policy::KEEPER).with_lookahead(Span::ZERO).with_objective(objective);
    replay_sightings(problem, options, true_sightings(problem, Span::ZERO, 0))
}

/// Where dozens of craft share a chamber and may overtake, moving single ships gains little, and planning them
/// burst by burst can do better. Every effort from the default on tries that, so more never gives a worse plan.
fn suits_a_rolling_horizon(problem: &Problem, options: Options) -> bool {
    let lock = problem.lock();
    places::has_places(lock)
        && lock.overtakes() > 0
        && problem.ships().len() <= MOST_SHIPS_TO_ROLL
        && options.effort >= Options::new().effort
}

/// The lockages of the default online policy.
fn by_rolling_horizon(
    problem: &Problem,
    objective: Objective,
    watcher: &Watcher,
) -> Result<Vec<Lockage>, PlanError> {
    let slowest = problem.lock().slowest_lockage();
    let lookahead = slowest.min(Span(Span::LIMIT.0 / LOCKAGES_IN_VIEW)) * LOCKAGES_IN_VIEW;
    let options = Options::new().with_lookahead(lookahead).with_objective(objective);
    Ok(replay(problem, options, watcher)?.lockages)
}
