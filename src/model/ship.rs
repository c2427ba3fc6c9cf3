//! A ship and its measures.

use std::fmt;

use super::decimal::quantity;
use super::{SCALE, Span, Time};

quantity! {
    /// The factor by which a ship multiplies the lockage time: the job length of interval scheduling.
    Work(i64)
}

quantity! {
    /// The room that a ship takes, in the caller's unit, such as metres or barges.
    Size(i64)
}

impl Work {
    /// The work of an ordinary ship.
    pub const ONE: Self = Self::new(1);

    /// `work × lockage`, rounded up to a tick.
    #[inline]
    pub(crate) fn times(self, lockage: Span) -> Span {
        if self == Self::ONE {
            return lockage;
        }
        let scale = SCALE as u64;
        match (self.0 as u64).checked_mul(lockage.0 as u64) {
            Some(product) => Span(product.div_ceil(scale) as i64),
            None => {
                let ticks = (self.0 as u128 * lockage.0 as u128).div_ceil(scale.into());
                Span(i64::try_from(ticks).unwrap_or(i64::MAX))
            }
        }
    }
}

/// The way that a ship or a lockage goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// To the upper level.
    Up,
    /// To the lower level.
    Down,
}

impl Direction {
    /// The other way.
    pub fn opposite(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Down => Self::Up,
        }
    }

    /// An index for tables by direction. Traffic without directions uses the first entry.
    #[inline]
    pub(crate) fn index(direction: Option<Self>) -> usize {
        usize::from(direction == Some(Self::Down))
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Up => "up",
            Self::Down => "down",
        })
    }
}

/// A ship that wants to pass the lock.
///
/// ```
/// use lockmaster::{Direction, Ship, Size, Time};
///
/// let tow = Ship::new(Time::new(90)).with_name("Marie").with_direction(Direction::Up).with_size(Size::new(6));
/// assert_eq!(tow.work.to_string(), "1");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ship {
    /// When it is at the lock, ready to enter.
    pub arrival: Time,
    /// Any text; it need not be unique.
    pub name: Option<String>,
    /// All ships of a problem have one, or none has.
    pub direction: Option<Direction>,
    /// Above zero.
    pub work: Work,
    /// Zero or more.
    pub size: Size,
}

impl Ship {
    /// A ship of work 1 and size 0, with no name and no direction.
    pub fn new(arrival: Time) -> Self {
        Self { arrival, name: None, direction: None, work: Work::ONE, size: Size::ZERO }
    }

    /// A copy for the solvers, which need no name.
    pub(crate) fn arriving_at(&self, arrival: Time) -> Self {
        Self { arrival, name: None, ..*self }
    }

    /// Sets the name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the direction.
    #[must_use]
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// Sets the work.
    #[must_use]
    pub fn with_work(self, work: Work) -> Self {
        Self { work, ..self }
    }

    /// Sets the size.
    #[must_use]
    pub fn with_size(self, size: Size) -> Self {
        Self { size, ..self }
    }
}
