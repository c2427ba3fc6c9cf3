//! Least waiting is blind to how long a lockage takes, and would leave a quick chamber idle for no reason.

use std::collections::VecDeque;

use crate::model::{ChamberState, Lockage, Problem};

/// Moves each of the `loaded` lockages to the quickest chamber that can do it at the same start, without
/// delaying any other. Its own chamber only gains by that.
pub(super) fn prefer_quicker_chambers(problem: &Problem, loaded: &mut [Lockage]) {
    let chambers = problem.lock().chambers();
    let mut states = problem.lock().unused();
    let mut to_come = vec![VecDeque::new(); chambers.len()];
    loaded.iter().for_each(|it| to_come[it.chamber].push_back((it.direction, it.start)));
    for lockage in loaded {
        to_come[lockage.chamber].pop_front();
        let Lockage { direction, start, .. } = *lockage;
        let ships = || lockage.ships.iter().map(|&ship| &problem.ships()[ship]);
        // In a larger chamber it could count as overtaking a ship that does not fit its own.
        let own_size = chambers[lockage.chamber].max_size;
        let quicker = chambers.iter().enumerate().filter_map(|(at, chamber)| {
            let end = start + chamber.duration(ships());
            let after = ChamberState { free: end, went: direction };
            let is_possible = end < lockage.end
                && own_size.is_none_or(|own| chamber.max_size.is_some_and(|size| size <= own))
                && chamber.has_room(ships())
                && states[at].ready(chamber, direction) <= start
                && chamber.earliest_open(start, end - start) == start
                && to_come[at].front().is_none_or(|&(way, next)| after.ready(chamber, way) <= next);
            is_possible.then_some((end, at))
        });
        (lockage.end, lockage.chamber) = quicker.min().unwrap_or((lockage.end, lockage.chamber));
        states[lockage.chamber] = ChamberState::after(lockage);
    }
}
