//! The rule that no ship is overtaken too often.

use std::collections::{BTreeMap, BTreeSet};

use super::lockage::could_use;
use super::{Fault, Violation, classes};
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
    // The ships that arrive later than the one in hand, by chamber, direction and priority, with their lockages.
    // Only the earliest-listed few matter: one more than are allowed proves a violation.
    let mut later =
        vec![[const { BTreeMap::<i32, BTreeSet<(usize, usize)>>::new() }; 2]; lock.chambers().len()];
    let enough = lock.overtakes().saturating_add(1);
    if enough >= ships.len() {
        return;
    }
    for &ship in problem.order().iter().rev() {
        let Some(own) = carried_by[ship] else { continue };
        let way = Direction::index(ships[ship].direction);
        let priority = classes::priority(lock, &ships[ship]);
        let passers = || {
            let usable = later.iter().enumerate().filter(|&(at, _)| could_use(lock, at, &ships[ship]));
            let no_higher = usable.flat_map(|(_, by_way)| by_way[way].range(..=priority));
            no_higher.flat_map(|(_, listed)| listed.range(..(own, 0))).map(|&(_, passer)| passer)
        };
        if passers().nth(lock.overtakes()).is_some() {
            let ships = std::iter::once(ship).chain(passers().take(NAMED)).collect();
            violations.push(Violation { fault: Fault::Overtaken, lockage: Some(own), ships });
        }
        if let Some(by_way) = later.get_mut(lockages[own].chamber) {
            let listed = by_way[way].entry(priority).or_default();
            listed.insert((own, ship));
            if listed.len() > enough.max(NAMED) {
                listed.pop_last();
            }
        }
    }
}
