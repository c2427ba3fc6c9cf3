//! The rule: where ships lie in a chamber that has a length and a width. `docs/search.md` has the method.
//!
//! What is left of a placement when a ship is taken out has one too: its guests move in to where it lay.

mod complete;
mod greedy;
mod layout;
mod placement;
mod proofs;
mod search;
mod slices;

pub(crate) use layout::{Basin, Fleet, Hull};
pub(crate) use placement::Placement;
pub(crate) use search::{Effort, decide};

use super::chamber::Chamber;
use super::lock::Lock;
use super::lockage::{Lockage, Place};
use super::problem::Problem;
use super::ship::{Ship, Size};

impl Chamber {
    #[inline]
    pub(crate) fn has_places(&self) -> bool {
        self.width.is_some()
    }

    /// Whether `ship` alone is neither too long nor too wide.
    #[inline]
    pub(super) fn has_place_for(&self, ship: &Ship) -> bool {
        !self.has_places() || (ship.length() <= self.length && ship.beam() <= self.width)
    }
}

pub(crate) fn has_places(lock: &Lock) -> bool {
    lock.chambers().iter().any(Chamber::has_places)
}

pub(crate) fn basin(lock: &Lock, chamber: usize) -> Option<Basin> {
    let Chamber { length, width, .. } = lock.chambers()[chamber];
    Some(Basin { length: length?.0 + lock.clearance().0, width: width?.0 })
}

pub(crate) fn hull(lock: &Lock, ship: &Ship) -> Hull {
    let class = ship.class().and_then(|name| lock.class_named(name));
    let side = class.map_or(0, |at| lock.classes()[at].side_clearance.0);
    let [length, beam] = [ship.length(), ship.beam()].map(|size| size.unwrap_or(Size::ZERO).0);
    Hull { length: length + lock.clearance().0, beam, side, class: class.filter(|_| side > 0) }
}

/// Whether a placement is found for `ships`, or the chamber needs none.
#[inline]
pub(crate) fn has_places_for<'a>(
    lock: &Lock,
    chamber: usize,
    ships: impl IntoIterator<Item = &'a Ship>,
) -> bool {
    !lock.chambers()[chamber].has_places()
        || matches!(place_ships(lock, chamber, (0..).zip(ships), Effort::Usual), Placement::Fits(_))
}

/// The places of `ships`, each of which has an id, in order of entry. A chamber without places gives none.
pub(crate) fn place_ships<'a>(
    lock: &Lock,
    chamber: usize,
    ships: impl IntoIterator<Item = (usize, &'a Ship)>,
    effort: Effort,
) -> Placement<Vec<Place>> {
    let Some(basin) = basin(lock, chamber) else { return Placement::Fits(Vec::new()) };
    let mut hulls: Vec<(Hull, usize)> = ships.into_iter().map(|(id, ship)| (hull(lock, ship), id)).collect();
    // Of ships that are alike, the one given first lies furthest ahead.
    hulls.sort_by_key(|&(hull, _)| std::cmp::Reverse(hull));
    let fleet = Fleet::of(hulls.iter().map(|&(hull, _)| hull));
    let mut ids: Vec<_> = hulls.chunk_by(|one, other| one.0 == other.0).map(|alike| alike.iter()).collect();
    decide(basin, &fleet, effort).0.map(|spots| {
        let named = spots
            .iter()
            .filter_map(|spot| Some(Place::new(ids[spot.kind].next()?.1, Size(spot.x), Size(spot.y))));
        named.collect()
    })
}

/// Gives `lockage` its places, if it needs them and they are found.
#[inline]
pub(crate) fn give_places<'a>(lock: &Lock, lockage: &mut Lockage, ship: impl Fn(usize) -> &'a Ship) {
    if lock.chambers()[lockage.chamber].has_places()
        && let Placement::Fits(places) =
            place_ships(lock, lockage.chamber, lockage.ships.iter().map(|&id| (id, ship(id))), Effort::Usual)
    {
        lockage.set_places(places);
    }
}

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
