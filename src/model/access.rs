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

impl Lock {
    #[inline]
    fn bar_under(&self, terms: &Terms, at: usize, ship: &Ship) -> Option<Bar> {
        let chamber = &self.chambers()[at];
        if !terms.chambers.contains(at) {
            Some(if ship.chamber().is_some() { Bar::Pinned } else { Bar::Class })
        } else if !chamber.holds(ship.size) || !chamber.has_place_for(ship) {
            Some(Bar::TooLarge)
        } else {
            (!chamber.ever_stays_open(|| chamber.time_for(ship))).then_some(Bar::TooLong)
        }
    }

    pub(crate) fn bar(&self, chamber: usize, ship: &Ship) -> Option<Bar> {
        self.bar_under(&self.terms(ship), chamber, ship)
    }

    /// Whether `ship` could use `chamber` if it were alone.
    #[inline]
    pub(crate) fn may_use(&self, chamber: usize, ship: &Ship) -> bool {
        self.bar(chamber, ship).is_none()
    }

    #[inline]
    pub(crate) fn usable_by(&self, ship: &Ship) -> ChamberSet {
        self.usable_under(&self.terms(ship), ship)
    }

    /// `terms` are those of `ship`.
    #[inline]
    pub(super) fn usable_under(&self, terms: &Terms, ship: &Ship) -> ChamberSet {
        (0..self.chambers().len()).filter(|&at| self.bar_under(terms, at, ship).is_none()).collect()
    }

    /// Whether chamber `one` is too small for every ship that `other` is too small for.
    pub(crate) fn is_no_larger(&self, one: usize, other: usize) -> bool {
        let [one, other] =
            [one, other].map(|at| &self.chambers()[at]).map(|it| [it.max_size, it.length, it.width]);
        std::iter::zip(one, other)
            .all(|(one, other)| other.is_none_or(|other| one.is_some_and(|one| one <= other)))
    }
}
