//! Why each ship of a plan waited.

use super::{Chamber, Direction, Lockage, Problem, Time};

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
    let (ships, chambers) = (problem.ships(), problem.lock().chambers());
    let mut causes = vec![Vec::new(); ships.len()];
    let mut history: Vec<Vec<&Lockage>> = vec![Vec::new(); chambers.len()];
    let mut last_start = [Time::DAWN; 2];
    for lockage in lockages {
        let chamber = &chambers[lockage.chamber];
        let way = Direction::index(lockage.direction);
        let previous = history[lockage.chamber].last();
        let last_loaded = history[lockage.chamber].iter().rfind(|it| !it.ships.is_empty());
        let last_arrival = lockage.ships.iter().map(|&ship| ships[ship].arrival).max();
        for &index in &lockage.ships {
            let ship = &ships[index];
            if ship.arrival >= lockage.start {
                continue;
            }
            let shut = |it: &Chamber, duration| it.earliest_open(ship.arrival, duration) > ship.arrival;
            let stood_free = |(it, past): (&Chamber, &Vec<&Lockage>)| {
                let current = past.get(past.partition_point(|done| done.end <= ship.arrival));
                !it.fits(ship.size)
                    && !shut(it, it.lockage)
                    && current.is_none_or(|next| next.start > ship.arrival)
            };
            let closed = shut(chamber, lockage.end - ship.arrival)
                || chambers.iter().any(|it| it.fits(ship.size) && shut(it, it.time_for(ship)));
            let found = [
                (WaitCause::Closed, closed),
                (WaitCause::Busy, last_loaded.is_some_and(|it| it.end > ship.arrival)),
                (
                    WaitCause::OtherSide,
                    previous.is_some_and(|it| it.ships.is_empty() && it.end > ship.arrival),
                ),
                (WaitCause::TooSmall, chambers.iter().zip(&history).any(stood_free)),
                (WaitCause::Company, last_arrival == Some(lockage.start)),
                (WaitCause::Queue, last_start[way] > ship.arrival),
            ];
            causes[index] = found.into_iter().filter_map(|(cause, holds)| holds.then_some(cause)).collect();
        }
        history[lockage.chamber].push(lockage);
        if !lockage.ships.is_empty() {
            last_start[way] = lockage.start;
        }
    }
    causes
}
