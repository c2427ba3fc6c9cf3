//! Costs within the search.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub};

use crate::model::{Span, Total};

/// A part of the objective, in ticks. Unlike a [`Total`] it does not saturate, which a valid problem never needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(i128);

impl Cost {
    pub const ZERO: Self = Self(0);
    pub const TICK: Self = Self(1);
    /// More than any plan costs.
    pub const ENDLESS: Self = Self(i128::MAX);

    #[inline]
    pub fn from_ticks(ticks: i128) -> Self {
        Self(ticks)
    }

    #[inline]
    pub fn ticks(self) -> i128 {
        self.0
    }

    /// The least multiple of `step` that is no less.
    #[inline]
    pub fn rounded_up(self, step: Span) -> Self {
        Self(self.0 + (-self.0).rem_euclid(step.0.into()))
    }

    /// For choices that cannot make a result wrong.
    #[inline]
    pub fn roughly(self) -> f32 {
        let low = self.0 as i64;
        ((self.0 - i128::from(low)) >> 64) as i64 as f32 * u64::MAX as f32 + low as f32
    }

    /// Sorts as the pair does, but for costs beyond 64 bits.
    #[inline]
    pub fn packed_after(self, first: u64) -> Self {
        Self(i128::from(first) << 64 | self.0.clamp(0, u64::MAX.into()))
    }

    /// One integer that is greatest for the least cost, and then for the greatest `index`. A heap of these
    /// compares without branches. A cost beyond 2^95 comes back as that, which is still a lower bound.
    #[inline]
    pub fn packed_with(self, index: u32) -> i128 {
        -self.0.min(1 << 95) << 32 | i128::from(index)
    }

    #[inline]
    pub fn unpack(key: i128) -> (Self, u32) {
        (Self(-(key >> 32)), key as u32)
    }
}

impl From<Total> for Cost {
    #[inline]
    fn from(total: Total) -> Self {
        Self(total.0)
    }
}

impl From<Cost> for Total {
    fn from(cost: Cost) -> Self {
        Self(cost.0)
    }
}

impl Add for Cost {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Cost {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl AddAssign for Cost {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::ZERO, Add::add)
    }
}
