//! A log, fed to a dispatcher that carries out its own proposals.

use std::ops::ControlFlow;

use super::event_loop::{Sighting, SimulatedLock, run, true_sightings};
use crate::model::{Lockage, Plan, Problem, Status, Stop, Time};
use crate::no_wait::plan_by_rule;
use crate::online::{Dispatcher, Options, PlanError};
use crate::search::Watcher;

/// The watcher is asked after so many sightings. In a backlog, no more come, and it is asked after so many moves.
const SIGHTINGS_TO_A_LOOK: usize = 16;
const MOVES_TO_A_LOOK: usize = 8;

/// Each ship is announced as it comes into view. Once `watcher` wants a stop, the keeper finishes the plan.
pub(crate) fn replay(problem: &Problem, options: Options, watcher: &Watcher) -> Result<Plan, PlanError> {
    let replay = Replay::through(problem, options, true_sightings(problem, options.reach(), 0), watcher)?;
    let mut plan = Plan::online(problem, options.objective, replay.lockages);
    if let Some(ship) = replay.dispatcher.stopped_at() {
        plan.status = Status::Stopped(Stop { ship, avoidable: plan_by_rule(problem, false).is_some() });
    }
    Ok(plan)
}

/// The lockages that follow from `sightings`, which are in order of time.
pub(crate) fn replay_sightings(
    problem: &Problem,
    options: Options,
    sightings: impl Iterator<Item = Sighting>,
) -> Result<Vec<Lockage>, PlanError> {
    let unwatched = Watcher::new(problem.ships().len(), &|_| ControlFlow::Continue(()));
    Ok(Replay::through(problem, options, sightings, &unwatched)?.lockages)
}

struct Replay<'a> {
    problem: &'a Problem,
    watcher: &'a Watcher<'a>,
    dispatcher: Dispatcher,
    lockages: Vec<Lockage>,
    sightings_heard: usize,
}

impl<'a> Replay<'a> {
    fn through(
        problem: &'a Problem,
        options: Options,
        sightings: impl Iterator<Item = Sighting>,
        watcher: &'a Watcher<'a>,
    ) -> Result<Self, PlanError> {
        let dispatcher = Dispatcher::new(problem.lock().clone(), options)?;
        let mut replay = Self { problem, watcher, dispatcher, lockages: Vec::new(), sightings_heard: 0 };
        run(&mut replay, &mut sightings.peekable(), Time::END)?;
        Ok(replay)
    }
}

impl SimulatedLock for Replay<'_> {
    type Error = PlanError;

    fn now(&self) -> Time {
        self.dispatcher.state().now()
    }

    fn pass_time(&mut self, time: Time) {
        self.dispatcher.pass_time(time);
    }

    fn hear(&mut self, sighting: Sighting) -> Result<(), PlanError> {
        let ship = self.problem.ships()[sighting.ship].arriving_at(sighting.estimate);
        self.dispatcher.announce(sighting.ship, &ship)?;
        if self.sightings_heard.is_multiple_of(SIGHTINGS_TO_A_LOOK) {
            self.watcher.set_done(self.sightings_heard);
            self.dispatcher.hurry_if(self.watcher.wants_stop());
        }
        self.sightings_heard += 1;
        Ok(())
    }

    fn next_due(&mut self) -> Option<Time> {
        self.dispatcher.next_due()
    }

    fn act(&mut self) -> Result<(), PlanError> {
        self.lockages.extend(self.dispatcher.start_due());
        let is_backlog = self.sightings_heard >= self.problem.ships().len();
        if is_backlog && self.lockages.len().is_multiple_of(MOVES_TO_A_LOOK) {
            self.dispatcher.hurry_if(self.watcher.wants_stop());
        }
        Ok(())
    }
}
