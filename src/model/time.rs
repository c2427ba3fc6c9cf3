//! Instants, durations and totals, as distinct integer types.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Sub};

use super::decimal::{LIMIT, quantity};

quantity! {
    /// An instant, exact to a millionth of the unit of time. The unit is the caller's choice.
    ///
    /// Arithmetic on times saturates, far beyond the limit at which a [`Problem`](crate::Problem) refuses them.
    ///
    /// ```
    /// use lockmaster::{Span, Time};
    ///
    /// let arrival: Time = "0.1".parse()?;
    /// assert_eq!((arrival + "0.2".parse::<Span>()?).to_string(), "0.3");
    /// # Ok::<(), lockmaster::NumberError>(())
    /// ```
    Time(i64)
}

quantity! {
    /// A duration, in the unit of [`Time`].
    Span(i64)
}

quantity! {
    /// A sum of durations over many ships, too wide to overflow.
    Total(i128)
}

impl Time {
    /// No plan runs past this, which leaves room to add one more lockage and turnback.
    pub(crate) const END: Self = Self(2 * LIMIT);
    /// Before every arrival, by more than any lookahead.
    pub(crate) const DAWN: Self = Self(-2 * LIMIT - 1);

    pub(crate) fn is_within_limit(self) -> bool {
        (-LIMIT..=LIMIT).contains(&self.0)
    }
}

impl Total {
    /// No problem is admitted whose plans could cost more without opening hours.
    pub(crate) const LIMIT: Self = Self(10_i128.pow(28));

    /// A wait times the largest weights, summed over any number of ships that fit in memory, stays within range.
    #[inline]
    pub(crate) fn times(self, weight: impl Into<i128>) -> Self {
        Self(self.0 * weight.into())
    }
}

impl Span {
    /// No input is longer.
    pub(crate) const LIMIT: Self = Self(LIMIT);
}

/// Arithmetic saturates, so that a checker can be handed any numbers; validated ones never get that far.
macro_rules! operator {
    ($trait:ident $method:ident $saturating:ident: $left:ident, $right:ident => $output:ident) => {
        impl $trait<$right> for $left {
            type Output = $output;

            #[inline]
            fn $method(self, other: $right) -> $output {
                $output(self.0.$saturating(other.0))
            }
        }
    };
}

operator!(Add add saturating_add: Time, Span => Time);
operator!(Sub sub saturating_sub: Time, Span => Time);
operator!(Sub sub saturating_sub: Time, Time => Span);
operator!(Add add saturating_add: Span, Span => Span);
operator!(Sub sub saturating_sub: Span, Span => Span);
operator!(Add add saturating_add: Total, Total => Total);
operator!(Sub sub saturating_sub: Total, Total => Total);

impl Mul<i64> for Span {
    type Output = Self;

    #[inline]
    fn mul(self, factor: i64) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl From<Span> for Total {
    fn from(span: Span) -> Self {
        Self(span.0.into())
    }
}

impl AddAssign<Span> for Total {
    #[inline]
    fn add_assign(&mut self, span: Span) {
        *self = *self + span.into();
    }
}

impl Sum<Span> for Total {
    fn sum<I: Iterator<Item = Span>>(spans: I) -> Self {
        Self(spans.map(|span| i128::from(span.0)).sum())
    }
}
