//! Why each ship of a plan waited.

use super::{Chamber, ChamberState, Direction, Lockage, Problem, Time};

/// Something that kept a ship waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum WaitCause {
    /// A chamber that it fits was closed, or would have closed before the lockage was over.
    Closed,
    /// Its chamber was carrying other ships.
    Busy,
    /// Its chamber had to come back empty from the other side.
    OtherSide,
    /// A chamber stood free, but was too small for it.
    TooSmall,
    /// Its lockage was held for a ship that arrived later.
    Company,
    /// Ships of its own direction went first.
    Queue,
}

impl std::fmt::Display for WaitCause {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Closed => "chamber closed",
            Self::Busy => "chamber busy",
            Self::OtherSide => "chamber on the other side",
            Self::TooSmall => "free chamber too small",
            Self::Company => "held for company",
            Self::Queue => "its turn in the queue",
        })
    }
}

/// For each ship of `problem`, what kept it waiting under the valid plan `lockages`.
///
/// A ship that did not wait has no cause, and neither has one that a plan delays for no reason.
///
/// # Panics
///
/// If a lockage names a ship or chamber that `problem` does not have.
pub fn wait_causes(problem: &Problem, lockages: &[Lockage]) -> Vec<Vec<WaitCause>> {
    let (lock, ships) = (problem.lock(), problem.ships());
    let chambers = lock.chambers();
    let mut causes = vec![Vec::new(); ships.len()];
    let mut history: Vec<Vec<&Lockage>> = vec![Vec::new(); chambers.len()];
    let mut states = lock.unused();
    let mut last_start = [Time::DAWN; 2];
    for lockage in lockages {
        let ChamberState { last, last_loaded, .. } = states[lockage.chamber];
        let last_empty = last.filter(|_| last != last_loaded);
        let way = Direction::index(lockage.direction);
        let all_ready = lockage.ships.iter().map(|&ship| lock.ready(&ships[ship])).max();
        for &index in &lockage.ships {
            let (ship, ready) = (&ships[index], lock.ready(&ships[index]));
            if ready >= lockage.start {
                continue;
            }
            let shut = |chamber: &Chamber, duration| chamber.earliest_open(ready, duration) > ready;
            let stood_free = |at: usize| {
                let current = history[at].get(history[at].partition_point(|done| done.end <= ready));
                !shut(&chambers[at], chambers[at].lockage) && current.is_none_or(|next| next.start > ready)
            };
            let usable = lock.usable_by(ship);
            let closed = shut(&chambers[lockage.chamber], lockage.end - ready)
                || usable.iter().any(|at| shut(&chambers[at], chambers[at].time_for(ship)));
            let found = [
                (WaitCause::Closed, closed),
                (WaitCause::Busy, last_loaded.is_some_and(|it| it.end > ready)),
                (WaitCause::OtherSide, last_empty.is_some_and(|it| it.end > ready)),
                (WaitCause::TooSmall, (0..chambers.len()).any(|at| !usable.contains(at) && stood_free(at))),
                (WaitCause::Company, all_ready == Some(lockage.start)),
                (WaitCause::Queue, last_start[way] > ready),
            ];
            causes[index] = found.into_iter().filter_map(|(cause, holds)| holds.then_some(cause)).collect();
        }
        history[lockage.chamber].push(lockage);
        states[lockage.chamber] = states[lockage.chamber].after(lockage);
        if !lockage.ships.is_empty() {
            last_start[way] = lockage.start;
        }
    }
    causes
}
