//! Places for the lockages of a whole plan.

use super::placement::Placement;
use super::rule::place_ships;
use super::search::Effort;
use crate::model::{Chamber, Lockage, Problem};

impl Problem {
    /// For lockages that are known to have places. A search with much effort may have needed the thorough one for them.
    pub(crate) fn give_places(&self, lockages: &mut [Lockage]) {
        let undecided = find_places(self, lockages);
        debug_assert!(undecided.is_empty());
    }
}

/// Looks for places for each lockage that needs them and has none, as in a plan from elsewhere.
///
/// Returns the indices of the lockages for which it could neither find places nor rule them out. Any other
/// that is still without places cannot have any.
///
/// ```
/// use lockmaster::{Chamber, Lock, Lockage, Problem, Ship, Size, Span, Time, find_places, verify};
///
/// let chamber = Chamber::new(Span::new(24)).with_length_and_width(Size::new(120), Size::new(24));
/// let ship = Ship::new(Time::ZERO).with_length(Size::new(110)).with_beam(Size::new(12));
/// let problem = Problem::new(Lock::new([chamber])?, [ship.clone(), ship])?;
/// let mut lockages = [Lockage::new(0, None, Time::ZERO, Time::new(24), vec![0, 1])];
/// assert!(find_places(&problem, &mut lockages).is_empty());
/// assert_eq!(lockages[0].places()[1].y, Size::new(12));
/// assert!(verify(&problem, &lockages).is_ok());
/// # Ok::<(), lockmaster::ProblemError>(())
/// ```
pub fn find_places(problem: &Problem, lockages: &mut [Lockage]) -> Vec<usize> {
    let (lock, mut undecided) = (problem.lock(), Vec::new());
    let needs_them = |lockage: &Lockage| {
        lock.chambers().get(lockage.chamber).is_some_and(Chamber::has_places) && lockage.places().is_empty()
    };
    for (index, lockage) in lockages.iter_mut().enumerate().filter(|(_, lockage)| needs_them(lockage)) {
        let ships = lockage.ships.iter().filter_map(|&id| Some((id, problem.ships().get(id)?)));
        match place_ships(lock, lockage.chamber, ships, Effort::Thorough) {
            Placement::Fits(places) => lockage.set_places(places),
            Placement::Impossible => {}
            Placement::Undecided => undecided.push(index),
        }
    }
    undecided
}
