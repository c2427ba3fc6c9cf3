//! The rule: which chambers a ship may use.

use super::chamber_set::ChamberSet;
use super::lock::Lock;
use super::ship::Ship;
use super::terms::Terms;

/// Why a ship cannot use a chamber, even alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bar {
    Pinned,
    /// Its class has other chambers.
    Class,
    TooLarge,
    /// The chamber is never open for as long as the ship takes.
    TooLong,
}

#[inline]
fn bar_under(lock: &Lock, terms: &Terms, at: usize, ship: &Ship) -> Option<Bar> {
    let chamber = &lock.chambers()[at];
    if !terms.chambers.contains(at) {
        Some(if ship.chamber().is_some() { Bar::Pinned } else { Bar::Class })
    } else if !chamber.holds(ship.size) || !chamber.has_place_for(ship) {
        Some(Bar::TooLarge)
    } else {
        (!chamber.ever_stays_open(|| chamber.time_for(ship))).then_some(Bar::TooLong)
    }
}

pub(crate) fn bar(lock: &Lock, chamber: usize, ship: &Ship) -> Option<Bar> {
    bar_under(lock, &lock.terms(ship), chamber, ship)
}

/// Whether `ship` could use `chamber` if it were alone.
#[inline]
pub(crate) fn may_use(lock: &Lock, chamber: usize, ship: &Ship) -> bool {
    bar(lock, chamber, ship).is_none()
}

#[inline]
pub(crate) fn usable_by(lock: &Lock, ship: &Ship) -> ChamberSet {
    usable_under(lock, &lock.terms(ship), ship)
}

/// `terms` are those of `ship`.
#[inline]
pub(super) fn usable_under(lock: &Lock, terms: &Terms, ship: &Ship) -> ChamberSet {
    (0..lock.chambers().len()).filter(|&at| bar_under(lock, terms, at, ship).is_none()).collect()
}

/// Whether chamber `one` is too small for every ship that `other` is too small for.
pub(crate) fn is_no_larger(lock: &Lock, one: usize, other: usize) -> bool {
    let [one, other] = [one, other]
        .map(|at| &lock.chambers()[at])
        .map(|chamber| [chamber.max_size, chamber.length, chamber.width]);
    std::iter::zip(one, other)
        .all(|(one, other)| other.is_none_or(|other| one.is_some_and(|one| one <= other)))
}
