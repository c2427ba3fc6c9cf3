//! The rule that no ship is overtaken too often.

use super::{Fault, Violation};
use crate::model::{Direction, Lockage, Problem};

/// A violation names the ship and at most this many of those that overtook it.
const NAMED: usize = 10;

pub(super) fn check(
    problem: &Problem,
    lockages: &[Lockage],
    carried_by: &[Option<usize>],
    violations: &mut Vec<Violation>,
) {
    let (ships, lock) = (problem.ships(), problem.lock());
    // The ships that arrive later than the one in hand, by direction and chamber, with their lockages.
    // Only the earliest-listed few matter: one more than are allowed proves a violation.
    let mut later =
        vec![[const { std::collections::BTreeSet::<(usize, usize)>::new() }; 2]; lock.chambers().len()];
    let enough = lock.overtakes().saturating_add(1);
    if enough >= ships.len() {
        return;
    }
    for &ship in problem.order().iter().rev() {
        let Some(own) = carried_by[ship] else { continue };
        let way = Direction::index(ships[ship].direction);
        let passers = || {
            let large_enough =
                lock.chambers().iter().zip(&later).filter(|(chamber, _)| {
                    chamber.max_size.is_none_or(|max_size| ships[ship].size <= max_size)
                });
            large_enough.flat_map(|(_, by_way)| by_way[way].range(..(own, 0))).map(|&(_, passer)| passer)
        };
        if passers().nth(lock.overtakes()).is_some() {
            let ships = std::iter::once(ship).chain(passers().take(NAMED)).collect();
            violations.push(Violation { fault: Fault::Overtaken, lockage: Some(own), ships });
        }
        if let Some(by_way) = later.get_mut(lockages[own].chamber) {
            by_way[way].insert((own, ship));
            if by_way[way].len() > enough.max(NAMED) {
                by_way[way].pop_last();
            }
        }
    }
}
