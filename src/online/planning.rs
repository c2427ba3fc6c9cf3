//! Planning a whole log: in hindsight, or replayed through the dispatcher.

use std::ops::ControlFlow;

use super::dispatcher::Dispatcher;
use super::explain::explain_hindsight;
use super::options::{Options, PlanError, Policy};
use crate::model::{Objective, Plan, Problem, Status, Stop, Time, Total};
use crate::no_wait::plan_by_rule;
use crate::search::{Progress, Watcher, hindsight};

/// Decides which chamber each ship takes, and when.
///
/// With the default options that is the best plan possible, and [`Plan::status`] says whether the search
/// proved it. With a lookahead or another policy, the ships are fed to a [`Dispatcher`] as they come into view.
///
/// # Errors
///
/// If a duration of `options` is negative, or the policy does not cover the problem.
pub fn plan(problem: &Problem, options: Options) -> Result<Plan, PlanError> {
    plan_watched(problem, options, |_| ControlFlow::Continue(()))
}

/// As [`plan`], but `watch` hears of progress many times a second, from any thread. Once it breaks, the
/// plan is completed with the least effort. It is valid all the same, and its bound is true.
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
    if options.objective == Objective::Wait
        && let Some(lockages) = plan_by_rule(problem, options.explain)
    {
        return Ok(Plan::bounded_by(Total::ZERO, problem, options.objective, lockages));
    }
    let mut plan = hindsight(problem, options.objective, options.effort, || options.thread_count(), &watcher);
    if options.explain {
        explain_hindsight(problem, options, &mut plan, |done| {
            watcher.set_done(done);
            watcher.wants_stop()
        });
    }
    Ok(plan)
}

fn replay(problem: &Problem, options: Options, watcher: &Watcher) -> Result<Plan, PlanError> {
    let mut dispatcher = Dispatcher::new(problem.lock().clone(), options)?;
    let mut lockages = Vec::new();
    for (done, &id) in problem.order().iter().enumerate() {
        let ship = &problem.ships()[id];
        dispatcher.run_until(ship.arrival - options.reach(), &mut lockages);
        dispatcher.announce(id, ship)?;
        if done % 64 == 0 {
            watcher.set_done(done);
            dispatcher.hurry_if(watcher.wants_stop());
        }
    }
    // A backlog is worked off in steps, so that the caller can still hurry it.
    while let Some(next) = dispatcher.next_step() {
        dispatcher.hurry_if(watcher.wants_stop());
        dispatcher.run_until(next, &mut lockages);
    }
    dispatcher.run_until(Time::END, &mut lockages);

    let mut plan = Plan::online(problem, options.objective, lockages);
    if let Some(ship) = dispatcher.stopped_at() {
        plan.status = Status::Stopped(Stop { ship, avoidable: plan_by_rule(problem, false).is_some() });
    }
    Ok(plan)
}

impl Dispatcher {
    fn hurry_if(&mut self, hurry: bool) {
        if hurry {
            (self.situation.options.effort, self.situation.options.runners_up) = (0, false);
        }
    }

    /// An instant by which the present agenda is carried out, while there are ships to plan for.
    fn next_step(&mut self) -> Option<Time> {
        self.agenda.refresh(&self.situation);
        let last = self.agenda.schedule.values().next_back().map(|lockage| lockage.end);
        let sighting = || self.situation.fleet.next_arrival(self.situation.seen());
        last.or_else(sighting).filter(|_| self.stopped_at().is_none())
    }
}
