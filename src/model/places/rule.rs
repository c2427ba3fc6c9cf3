//! What the rule asks of a lock and its ships, and its answers.

use super::layout::{Basin, Fleet, Hull};
use super::placement::Placement;
use super::search::{Effort, decide};
use crate::model::{Chamber, Lock, Lockage, Place, Ship, Size};

impl Chamber {
    #[inline]
    pub(crate) fn has_places(&self) -> bool {
        self.width.is_some()
    }

    /// Whether `ship` alone is neither too long nor too wide.
    #[inline]
    pub(in crate::model) fn has_place_for(&self, ship: &Ship) -> bool {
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
