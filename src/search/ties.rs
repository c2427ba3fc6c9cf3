//! Least waiting is blind to how long a lockage takes, and would leave a quick chamber idle for no reason.

use std::collections::VecDeque;

use crate::model::{Line, Load, Lockage, Problem, Trip, access, places, start};

/// Moves each of the `loaded` lockages to the quickest chamber that can do it at the same start, without
/// delaying any other. Its own chamber only gains by that.
pub(super) fn prefer_quicker_chambers(problem: &Problem, loaded: &mut [Lockage]) {
    let (lock, chambers) = (problem.lock(), problem.lock().chambers());
    let mut states = start::unused_chambers(lock);
    let mut to_come = vec![VecDeque::new(); chambers.len()];
    loaded.iter().for_each(|lockage| to_come[lockage.chamber].push_back((lockage.direction, lockage.start)));
    for lockage in loaded {
        to_come[lockage.chamber].pop_front();
        let Lockage { chamber: own, direction, start, .. } = *lockage;
        let ships = || lockage.ships.iter().map(|&ship| &problem.ships()[ship]);
        let overtakes_more = |other: usize| {
            let only_there = |line: &Line, passer| {
                line.is_overtaken_by(passer, other) && !line.is_overtaken_by(passer, own)
            };
            ships()
                .map(|ship| Line::of(lock, ship))
                .any(|passer| problem.lines().iter().any(|line| only_there(line, passer)))
        };
        // A larger chamber is kept free for the ships that need it.
        let others =
            (0..chambers.len()).filter(|&other| other != own && access::is_no_larger(lock, other, own));
        let quicker = others.filter_map(|other| {
            let (chamber, load) = (&chambers[other], Load::of(lock, other, ships()));
            let (earliest, end) =
                load.earliest(chamber, states[other].at_gate(chamber, direction).max(start));
            let after = states[other].after_trip(Trip { direction, start, end }, true);
            let delays_next =
                || to_come[other].front().is_some_and(|&(way, next)| after.at_gate(chamber, way) > next);
            let is_quicker = earliest == start
                && end < lockage.end
                && load.fits(chamber)
                && places::has_places_for(lock, other, ships());
            (is_quicker && !delays_next() && !overtakes_more(other)).then_some((end, other))
        });
        (lockage.end, lockage.chamber) = quicker.min().unwrap_or((lockage.end, own));
        states[lockage.chamber] = states[lockage.chamber].after(lockage);
    }
}
