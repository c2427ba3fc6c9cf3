//! Accepting or turning away each ship for good, by the ships in view.

use super::jobs::{Jobs, Speeds};
use super::labels::{Pass, pass};
use crate::model::{Lockage, Problem, Ship, Span, Time};
use crate::no_wait::{NoWaitRule, Pair};
use crate::search::{Budget, Watcher};

/// A decision weighs the first so many ships in view, with so many labels.
const WINDOW: usize = 64;
const WIDTH: usize = 48;

pub(super) fn replay(problem: &Problem, speeds: &Speeds, lookahead: Span, watcher: &Watcher) -> Vec<Lockage> {
    let (lock, order, pair) = (problem.lock(), problem.order(), Pair::of_problem(problem));
    let ships: Vec<&Ship> = order.iter().map(|&id| &problem.ships()[id]).collect();
    let (mut free, mut lockages, mut window) = (vec![Time::DAWN; lock.chambers().len()], Vec::new(), WINDOW);
    for (at, ship) in ships.iter().enumerate() {
        if at % 16 == 0 {
            watcher.set_done(at);
            window = if watcher.wants_stop() { 1 } else { window };
        }
        let now = lock.ready(ship);
        if free.iter().all(|&free| free > now) {
            continue;
        }
        let in_view = &ships[at..][..ships[at..].partition_point(|it| it.arrival - now <= lookahead)];
        let weighed = &order[at..][..in_view.len().min(window)];
        let (planned, all_pass) = match weighed {
            [_] => (
                (0..free.len()).filter(|&it| free[it] <= now).filter_map(|it| speeds.of_chamber(it)).min(),
                true,
            ),
            _ => best_speed(Jobs::of(problem, speeds, weighed, |chamber| free[chamber])),
        };
        // Of the plans that pass all in view, only the rule's is sure to leave room for those beyond.
        let ruled = pair
            .filter(|_| all_pass)
            .and_then(|pair| NoWaitRule::resume(pair, |it| free[it]).choose(in_view));
        let speed = ruled.and_then(|chamber| speeds.of_chamber(chamber)).or(planned);
        lockages.extend(speed.and_then(|speed| speeds.start(problem, order[at], speed, &mut free)));
    }
    lockages
}

/// The first job's speed in the best plan, and whether that takes all. Among equals it is taken, as fast as can be.
fn best_speed(mut jobs: Jobs) -> (Option<usize>, bool) {
    let count = jobs.next.len() as i64;
    jobs.weights.iter_mut().for_each(|weight| *weight *= count + 1);
    jobs.bonus = (0..count).map(|speed| count - speed).collect();
    let passed =
        pass(&jobs, &Pass { width: WIDTH, gives_up: false, prices: None }, &mut Budget::new(u64::MAX));
    let (taken, _) = passed.and_then(|it| it.best).unwrap_or_default();
    (taken.first().filter(|it| it.0 == 0).map(|it| it.1 as usize), taken.len() == jobs.len())
}
