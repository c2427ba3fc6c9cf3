//! Some chambers of one lock.

/// The sets of two ships need not contain one another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ChamberSet(u64);

impl ChamberSet {
    /// Every chamber of any lock.
    pub const ANY: Self = Self(u64::MAX);

    #[inline]
    pub fn contains(self, chamber: usize) -> bool {
        self.0 >> chamber & 1 == 1
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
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
