//! A class of ship, as a lock's rules describe it.

use super::ship::{Size, Work};

/// Ships to which a lock applies rules of their own. A ship names its class by [`Ship::with_class`](crate::Ship::with_class).
///
/// ```
/// use lockmaster::{Chamber, Class, Lock, Options, Problem, Ship, Span, Time, plan};
///
/// let ferry = Class::new("ferry").with_priority(1).with_weight(3);
/// let lock = Lock::new([Chamber::new(Span::new(20))])?.with_classes([ferry])?;
/// let ships = [Ship::new(Time::new(0)), Ship::new(Time::new(2)).with_class("ferry")];
/// assert_eq!(plan(&Problem::new(lock, ships)?, Options::new())?.lockages[0].ships, [1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// Case and spacing never matter in the name of a class.
    pub name: String,
    /// Other spellings of it.
    pub also: Vec<String>,
    /// A ship may pass those of a lower priority, and that is no overtaking.
    pub priority: i32,
    /// The factor on a ship's cost, from 1 to 1,000,000.
    pub weight: u32,
    /// The names of the only chambers that its ships may use.
    pub chambers: Option<Vec<String>>,
    /// Its ships share no lockage.
    pub alone: bool,
    /// Its ships share no lockage with these classes, nor they with it. It may name itself.
    pub apart_from: Vec<String>,
    /// What readers of files and events give a ship that has no work of its own. Planning takes ships as given.
    pub work: Option<Work>,
    /// The same for its size.
    pub size: Option<Size>,
    /// The same for its length, at a lock with places.
    pub length: Option<Size>,
    /// The same for its beam.
    pub beam: Option<Size>,
    /// How far its ships keep from those of other classes abreast of them.
    pub side_clearance: Size,
}

impl Class {
    /// A class whose ships are ordinary: priority 0, weight 1, any chamber and any company.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            also: Vec::new(),
            priority: 0,
            weight: 1,
            chambers: None,
            alone: false,
            apart_from: Vec::new(),
            work: None,
            size: None,
            length: None,
            beam: None,
            side_clearance: Size::ZERO,
        }
    }

    /// Sets the other spellings.
    #[must_use]
    pub fn with_also(self, spellings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { also: texts(spellings), ..self }
    }

    /// Sets the priority.
    #[must_use]
    pub fn with_priority(self, priority: i32) -> Self {
        Self { priority, ..self }
    }

    /// Sets the weight.
    #[must_use]
    pub fn with_weight(self, weight: u32) -> Self {
        Self { weight, ..self }
    }

    /// Keeps its ships to the chambers of these names.
    #[must_use]
    pub fn with_chambers(self, chambers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { chambers: Some(texts(chambers)), ..self }
    }

    /// Sets whether its ships go alone.
    #[must_use]
    pub fn with_alone(self, alone: bool) -> Self {
        Self { alone, ..self }
    }

    /// Sets the classes that it shares no lockage with.
    #[must_use]
    pub fn with_apart_from(self, classes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { apart_from: texts(classes), ..self }
    }

    /// Sets the usual work.
    #[must_use]
    pub fn with_work(self, work: Work) -> Self {
        Self { work: Some(work), ..self }
    }

    /// Sets the usual size.
    #[must_use]
    pub fn with_size(self, size: Size) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Sets the usual length.
    #[must_use]
    pub fn with_length(self, length: Size) -> Self {
        Self { length: Some(length), ..self }
    }

    /// Sets the usual beam.
    #[must_use]
    pub fn with_beam(self, beam: Size) -> Self {
        Self { beam: Some(beam), ..self }
    }

    /// Sets how far its ships keep from those of other classes abreast of them.
    #[must_use]
    pub fn with_side_clearance(self, side_clearance: Size) -> Self {
        Self { side_clearance, ..self }
    }

    pub(crate) fn spellings(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.also).map(String::as_str)
    }
}

fn texts(texts: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    texts.into_iter().map(Into::into).collect()
}

/// A name without its case and spacing.
pub(super) fn folded(name: &str) -> String {
    name.chars().filter(|it| !it.is_whitespace()).flat_map(char::to_lowercase).collect()
}
