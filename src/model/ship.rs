//! A ship and its measures.

use std::fmt;
use std::sync::Arc;

use super::decimal::quantity;
use super::{SCALE, Span, Time};

quantity! {
    /// The factor by which a ship multiplies the lockage time: the job length of interval scheduling.
    Work(i64)
}

quantity! {
    /// The room that a ship takes, in the caller's unit, such as metres or barges. Lengths, widths and places are sizes too.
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
    /// When it reports. It is ready to enter then, or after the lock's [approach](crate::Lock::with_approach).
    pub arrival: Time,
    /// Any text; it need not be unique.
    pub name: Option<String>,
    /// All ships of a problem have one, or none has.
    pub direction: Option<Direction>,
    /// Above zero.
    pub work: Work,
    /// Zero or more.
    pub size: Size,
    /// None if it has none, which keeps a million ordinary ships small.
    pub(crate) particulars: Option<Arc<Particulars>>,
}

/// A ship's class, the values by which it departs from that, and its length and beam.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Particulars {
    pub class: Option<String>,
    pub chamber: Option<String>,
    pub weight: Option<u32>,
    pub priority: Option<i32>,
    pub alone: Option<bool>,
    pub length: Option<Size>,
    pub beam: Option<Size>,
}

impl Ship {
    /// A ship of work 1 and size 0, with no name and no direction.
    pub fn new(arrival: Time) -> Self {
        Self { arrival, name: None, direction: None, work: Work::ONE, size: Size::ZERO, particulars: None }
    }

    /// A copy for the solvers, which need no name.
    pub(crate) fn arriving_at(&self, arrival: Time) -> Self {
        Self { arrival, name: None, particulars: self.particulars.clone(), ..*self }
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

    /// Puts it in one of the lock's [classes](crate::Class), by any spelling. An empty name is none.
    #[must_use]
    pub fn with_class(mut self, class: impl Into<String>) -> Self {
        self.change(|it| it.class = unless_blank(class.into()));
        self
    }

    /// Pins it to the chamber of this name, which its class must allow. An empty name is none.
    #[must_use]
    #[doc(alias = "pin")]
    pub fn with_chamber(mut self, chamber: impl Into<String>) -> Self {
        self.change(|it| it.chamber = unless_blank(chamber.into()));
        self
    }

    /// Gives it a weight in place of its class's.
    #[must_use]
    pub fn with_weight(mut self, weight: u32) -> Self {
        self.change(|it| it.weight = Some(weight));
        self
    }

    /// Gives it a priority in place of its class's.
    #[must_use]
    pub fn with_priority(mut self, priority: i32) -> Self {
        self.change(|it| it.priority = Some(priority));
        self
    }

    /// Says whether it goes alone, in place of its class.
    #[must_use]
    pub fn with_alone(mut self, alone: bool) -> Self {
        self.change(|it| it.alone = Some(alone));
        self
    }

    /// Sets its length, which it needs at a lock with places.
    #[must_use]
    pub fn with_length(mut self, length: Size) -> Self {
        self.change(|it| it.length = Some(length));
        self
    }

    /// Sets its beam, which it needs at a lock with places.
    #[must_use]
    pub fn with_beam(mut self, beam: Size) -> Self {
        self.change(|it| it.beam = Some(beam));
        self
    }

    /// Its length, if it has one.
    #[inline]
    pub fn length(&self) -> Option<Size> {
        self.particulars.as_ref()?.length
    }

    /// Its beam, if it has one.
    #[inline]
    pub fn beam(&self) -> Option<Size> {
        self.particulars.as_ref()?.beam
    }

    pub(crate) fn set_length_and_beam(&mut self, length: Option<Size>, beam: Option<Size>) {
        if (self.length(), self.beam()) != (length, beam) {
            self.change(|it| (it.length, it.beam) = (length, beam));
        }
    }

    /// Its class, as it was given.
    #[inline]
    pub fn class(&self) -> Option<&str> {
        self.particulars.as_ref()?.class.as_deref()
    }

    /// The chamber that it is pinned to.
    #[inline]
    pub fn chamber(&self) -> Option<&str> {
        self.particulars.as_ref()?.chamber.as_deref()
    }

    /// Its own weight, if it has one.
    #[inline]
    pub fn weight(&self) -> Option<u32> {
        self.particulars.as_ref()?.weight
    }

    /// Its own priority, if it has one.
    #[inline]
    pub fn priority(&self) -> Option<i32> {
        self.particulars.as_ref()?.priority
    }

    /// Whether it goes alone, if it says so itself.
    #[inline]
    pub fn alone(&self) -> Option<bool> {
        self.particulars.as_ref()?.alone
    }

    /// It has no particulars.
    #[inline]
    pub(crate) fn is_ordinary(&self) -> bool {
        self.particulars.is_none()
    }

    /// Puts it in the class of `model` and gives it that one's length and beam, in shared memory if it can.
    pub(crate) fn take_class_of(&mut self, model: &Self) {
        if (self.chamber(), self.weight(), self.priority(), self.alone()) == (None, None, None, None) {
            self.particulars.clone_from(&model.particulars);
        } else {
            self.change(|it| it.class = model.class().map(str::to_owned));
            self.set_length_and_beam(model.length(), model.beam());
        }
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut Particulars)) {
        let particulars = Arc::make_mut(self.particulars.get_or_insert_default());
        change(particulars);
        if *particulars == Particulars::default() {
            self.particulars = None;
        }
    }
}

pub(super) fn unless_blank(name: String) -> Option<String> {
    Some(name).filter(|name| !name.trim().is_empty())
}
