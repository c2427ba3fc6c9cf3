//! Debug builds put every plan of the search to the model again, without the tables.

use super::instance::Instance;
use super::subproblem::Subproblem;
use crate::model::{Effort, Line, Load, Lockage, Placement, Total, places};

/// What the loaded `lockages` cost, or none if the model forbids one or some ship is not served once. They name ships by position.
pub(super) fn recomputed(instance: &Instance, lockages: &[Lockage]) -> Option<Total> {
    let Subproblem { lock, objective, ref ships, .. } = *instance.problem;
    let (mut states, mut cost) = (instance.problem.chambers.clone(), Total::ZERO);
    // The ships that a later one has gone ahead of, with how many more may do so.
    let (mut passed, mut frontier) = (Vec::<(usize, usize)>::new(), 0);
    for lockage in lockages {
        let (chamber, state) = (&lock.chambers()[lockage.chamber], &mut states[lockage.chamber]);
        let aboard = || lockage.ships.iter().map(|&ship| ships[ship]);
        let load = Load::of(lock, lockage.chamber, aboard());
        let at_gate = state.at_gate(chamber, lockage.direction).max(lockage.start);
        let has_places = instance.problem.placing.accepts_undecided
            || matches!(
                places::place_ships(lock, lockage.chamber, aboard().enumerate(), Effort::Thorough),
                Placement::Fits(_)
            );
        if !load.fits(chamber)
            || !has_places
            || load.earliest(chamber, at_gate) != (lockage.start, lockage.end)
        {
            return None;
        }
        *state = state.after(lockage);
        cost = cost + objective.cost(lock, aboard(), lockage.start, lockage.end);

        let last = lockage.ships.iter().copied().max()?;
        passed.extend((frontier..last).map(|ship| (ship, instance.problem.allowance(ship))));
        frontier = frontier.max(last + 1);
        passed.retain(|(ship, _)| !lockage.ships.contains(ship));
        for (ship, left) in &mut passed {
            let line = Line::of(lock, ships[*ship]);
            let overtakes = |&&passer: &&usize| {
                passer > *ship && line.is_overtaken_by(Line::of(lock, ships[passer]), lockage.chamber)
            };
            *left = left.checked_sub(lockage.ships.iter().filter(overtakes).count())?;
        }
    }
    let mut served: Vec<usize> = lockages.iter().flat_map(|lockage| lockage.ships.iter().copied()).collect();
    served.sort_unstable();
    served.into_iter().eq(0..ships.len()).then_some(cost)
}
