//! A log, fed to the dispatcher as its ships come into view.

use std::ops::ControlFlow;

use crate::model::{Lockage, Objective, Plan, Problem, Span, Status, Stop, Time};
use crate::no_wait::plan_by_rule;
use crate::online::{Dispatcher, Options, PlanError, Policy};
use crate::search::Watcher;

pub(super) fn replay(problem: &Problem, options: Options, watcher: &Watcher) -> Result<Plan, PlanError> {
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

/// The lockages of the keeper who sees no ship coming.
pub(super) fn by_the_keeper(problem: &Problem, objective: Objective) -> Result<Vec<Lockage>, PlanError> {
    let options =
        Options::new().with_policy(Policy::KEEPER).with_lookahead(Span::ZERO).with_objective(objective);
    let plan =
        replay(problem, options, &Watcher::new(problem.ships().len(), &|_| ControlFlow::Continue(())))?;
    Ok(plan.lockages)
}
