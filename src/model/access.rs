//! The rule: which chambers a ship may use.

use super::lock::Lock;
use super::ship::Ship;

/// Some chambers of one lock. The sets of two ships need not contain one another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ChamberSet(u64);

impl ChamberSet {
    #[inline]
    pub fn contains(self, chamber: usize) -> bool {
        self.0 >> chamber & 1 == 1
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        (0..(u64::BITS - self.0.leading_zeros()) as usize).filter(move |&chamber| self.contains(chamber))
    }
}

impl FromIterator<usize> for ChamberSet {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(chambers: I) -> Self {
        Self(chambers.into_iter().fold(0, |bits, chamber| bits | 1 << chamber))
    }
}

impl Lock {
    /// Whether `ship` could use `chamber` if it were alone.
    #[inline]
    pub(crate) fn may_use(&self, chamber: usize, ship: &Ship) -> bool {
        self.chambers()[chamber].holds(ship.size)
    }

    #[inline]
    pub(crate) fn usable_by(&self, ship: &Ship) -> ChamberSet {
        (0..self.chambers().len()).filter(|&chamber| self.may_use(chamber, ship)).collect()
    }

    /// Whether chamber `one` is too small for every ship that `other` is too small for.
    pub(crate) fn is_no_larger(&self, one: usize, other: usize) -> bool {
        let [one, other] = [one, other].map(|chamber| self.chambers()[chamber].max_size);
        other.is_none_or(|other| one.is_some_and(|one| one <= other))
    }
}
