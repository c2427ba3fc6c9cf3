//! A lock: validated chambers, and its own keys.

use std::sync::Arc;

use super::error::{MAX_CHAMBERS, ProblemError};
use super::field::{NOT_NEGATIVE, WITHIN_LIMIT, distance_fault};
use super::terms::{Classes, Terms, chamber_named};
use super::{Chamber, Class, Closure, OpeningHours, Ship, Size, Span, Time};

/// Parallel chambers, and the rules that hold for all of them.
///
/// ```
/// use lockmaster::{Chamber, Lock, Span};
///
/// let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?.with_overtakes(1);
/// assert_eq!(lock.chambers()[1].name, "2");
/// # Ok::<(), lockmaster::ProblemError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lock {
    name: Option<String>,
    overtakes: usize,
    chambers: Vec<Chamber>,
    approach: Span,
    long_wait: Option<LongWait>,
    clearance: Size,
    classes: Arc<Classes>,
}

/// The part of a wait beyond `after` counts `weight` times, so that no lone ship is starved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LongWait {
    /// Up to this, a wait counts once.
    pub after: Span,
    /// From 1 to 1,000.
    pub weight: u32,
}

impl Lock {
    pub(crate) const MAX_CHAMBERS: usize = MAX_CHAMBERS;

    /// A lock of 1 to 64 chambers that allows no overtaking.
    ///
    /// # Errors
    ///
    /// If a chamber has a value out of range, or two have the same name.
    pub fn new(chambers: impl IntoIterator<Item = Chamber>) -> Result<Self, ProblemError> {
        let mut chambers: Vec<Chamber> = chambers.into_iter().collect();
        if !(1..=Self::MAX_CHAMBERS).contains(&chambers.len()) {
            return Err(ProblemError::ChamberCount { count: chambers.len() });
        }
        for index in 0..chambers.len() {
            let (earlier, rest) = chambers.split_at_mut(index);
            let chamber = &mut rest[0];
            if chamber.name.is_empty() {
                chamber.name = (index + 1).to_string();
            }
            chamber.from_size.sort();
            if let Some((key, remedy)) = first_fault(chamber, earlier) {
                return Err(ProblemError::Chamber {
                    chamber: index,
                    name: chamber.name.clone(),
                    key,
                    remedy,
                });
            }
            Closure::join(&mut chamber.closed);
            chamber.opening_hours.take_if(|hours| hours.longest().is_none());
        }
        Ok(Self {
            name: None,
            overtakes: 0,
            chambers,
            approach: Span::ZERO,
            long_wait: None,
            clearance: Size::ZERO,
            classes: Arc::default(),
        })
    }

    /// Sets the name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets by how many ships any one ship may be overtaken.
    #[must_use]
    pub fn with_overtakes(self, overtakes: usize) -> Self {
        Self { overtakes, ..self }
    }

    /// Sets how long after its arrival a ship is ready to enter. Its wait counts from then.
    ///
    /// # Errors
    ///
    /// If it is out of range.
    pub fn with_approach(self, approach: Span) -> Result<Self, ProblemError> {
        check_span("approach", approach)?;
        Ok(Self { approach, ..self })
    }

    /// Makes the part of each wait beyond `after` count `weight` times.
    ///
    /// # Errors
    ///
    /// If `after` is out of range, or `weight` is not from 1 to 1,000.
    pub fn with_long_wait(self, after: Span, weight: u32) -> Result<Self, ProblemError> {
        check_span("long_wait.after", after)?;
        if !(1..=1000).contains(&weight) {
            return Err(ProblemError::Lock {
                key: "long_wait.weight",
                remedy: "must be a whole number from 1 to 1,000; mend it",
            });
        }
        Ok(Self { long_wait: Some(LongWait { after, weight }), ..self })
    }

    /// Sets how far apart ships lie that are one behind the other, in a chamber with places.
    ///
    /// # Errors
    ///
    /// If it is out of range.
    pub fn with_clearance(self, clearance: Size) -> Result<Self, ProblemError> {
        match distance_fault(clearance, 0) {
            Some(remedy) => Err(ProblemError::Lock { key: "clearance", remedy }),
            None => Ok(Self { clearance, ..self }),
        }
    }

    /// Sets the classes of ship.
    ///
    /// # Errors
    ///
    /// If one has a value out of range or names a chamber or class that is not there, or two share a spelling.
    pub fn with_classes(self, classes: impl IntoIterator<Item = Class>) -> Result<Self, ProblemError> {
        Ok(Self { classes: Arc::new(Classes::new(classes.into_iter().collect(), &self.chambers)?), ..self })
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// By how many ships any one ship may be overtaken.
    pub fn overtakes(&self) -> usize {
        self.overtakes
    }

    /// The chambers. Lockages name them by their index here.
    pub fn chambers(&self) -> &[Chamber] {
        &self.chambers
    }

    /// How long after its arrival a ship is ready.
    #[inline]
    pub fn approach(&self) -> Span {
        self.approach
    }

    /// The longest `lockage` of any chamber.
    pub(crate) fn slowest_lockage(&self) -> Span {
        self.chambers().iter().map(|chamber| chamber.lockage).max().unwrap_or(Span::ZERO)
    }

    /// No lockage takes `ship` before this, and its wait counts from here.
    #[inline]
    pub(crate) fn ready(&self, ship: &Ship) -> Time {
        ship.arrival + self.approach()
    }

    /// What long waits cost, if that is more than others.
    #[inline]
    pub fn long_wait(&self) -> Option<LongWait> {
        self.long_wait
    }

    /// How far apart ships lie that are one behind the other.
    pub fn clearance(&self) -> Size {
        self.clearance
    }

    /// The classes of ship.
    pub fn classes(&self) -> &[Class] {
        &self.classes.list
    }

    /// The index of the class that has this spelling.
    pub(crate) fn class_named(&self, name: &str) -> Option<usize> {
        self.classes.find(name)
    }

    pub(crate) fn class_of(&self, ship: &Ship) -> Option<&Class> {
        Some(&self.classes()[self.class_named(ship.class()?)?])
    }

    pub(crate) fn chamber_named(&self, name: &str) -> Option<usize> {
        chamber_named(&self.chambers, name)
    }

    /// The remedy for a name that is no class.
    pub(crate) fn class_choices(&self) -> String {
        self.classes.choices()
    }

    /// The terms of each class, for a ship with no values of its own.
    pub(super) fn class_terms(&self) -> &[Terms] {
        &self.classes.terms
    }

    #[inline]
    pub(crate) fn terms(&self, ship: &Ship) -> Terms {
        if ship.is_ordinary() { Terms::ORDINARY } else { self.classes.terms(&self.chambers, ship) }
    }

    pub(crate) fn has_opening_hours(&self) -> bool {
        self.chambers.iter().any(|chamber| chamber.opening_hours.is_some())
    }

    /// From when on no chamber closes any more.
    pub(crate) fn open_for_good(&self) -> Time {
        self.reopened().max(if self.has_opening_hours() { OpeningHours::END } else { Time::DAWN })
    }

    /// When the last of the single closures is over.
    pub(super) fn reopened(&self) -> Time {
        let ends = self.chambers.iter().filter_map(|chamber| chamber.closed.last());
        ends.map(|closure| closure.until).max().unwrap_or(Time::DAWN)
    }

    /// The same lock with other values for its chambers, whose names stay as they are.
    pub(crate) fn with_other_chambers(
        &self,
        chambers: impl IntoIterator<Item = Chamber>,
    ) -> Result<Self, ProblemError> {
        Ok(Self { chambers: Self::new(chambers)?.chambers, ..self.clone() })
    }

    /// Adds a closure, whose instants are within the limit.
    pub(crate) fn close(&mut self, chamber: usize, closure: Closure) {
        self.chambers[chamber].closed.push(closure);
        Closure::join(&mut self.chambers[chamber].closed);
    }

    /// Ends the closure of `chamber` that is in force at `time`.
    pub(crate) fn reopen(&mut self, chamber: usize, time: Time) {
        let closed = &mut self.chambers[chamber].closed;
        closed.iter_mut().filter(|it| it.from <= time).for_each(|it| it.until = it.until.min(time));
        Closure::join(closed);
    }

    /// A closure that is over would keep the lock outside the basic model for good.
    pub(crate) fn forget_closures_until(&mut self, time: Time) {
        self.chambers.iter_mut().for_each(|chamber| chamber.closed.retain(|it| it.until > time));
    }
}

fn check_span(key: &'static str, span: Span) -> Result<(), ProblemError> {
    match span {
        _ if span < Span::ZERO => Err(ProblemError::Lock { key, remedy: NOT_NEGATIVE }),
        _ if span > Span::LIMIT => Err(ProblemError::Lock { key, remedy: WITHIN_LIMIT }),
        _ => Ok(()),
    }
}

const TAKES_TIME: &str = "must be above 0, since every lockage takes time";

/// The first key of `chamber` that is out of range, with its remedy.
fn first_fault(chamber: &Chamber, earlier: &[Chamber]) -> Option<(&'static str, &'static str)> {
    let Chamber {
        name,
        lockage,
        turnback,
        max_ships,
        extra_per_ship,
        max_size,
        from_size,
        closed,
        exchange,
        opening_hours: _,
        length,
        width,
    } = chamber;
    let checks = [
        (earlier.iter().any(|other| other.name == *name), "name", "is taken; give each chamber its own"),
        (*lockage <= Span::ZERO, "lockage", TAKES_TIME),
        (*lockage > Span::LIMIT, "lockage", WITHIN_LIMIT),
        (*turnback <= Span::ZERO, "turnback", TAKES_TIME),
        (*turnback > Span::LIMIT, "turnback", WITHIN_LIMIT),
        (length.is_none() && width.is_some(), "width", "needs a `length` beside it; give both or neither"),
        (length.is_some() && width.is_none(), "length", "needs a `width` beside it; give both or neither"),
        (*max_ships == 0, "max_ships", "must be 1 or more"),
        (*extra_per_ship < Span::ZERO, "extra_per_ship", NOT_NEGATIVE),
        (*extra_per_ship > Span::LIMIT, "extra_per_ship", WITHIN_LIMIT),
        (*exchange < Span::ZERO, "exchange", NOT_NEGATIVE),
        (*exchange > Span::LIMIT, "exchange", WITHIN_LIMIT),
        (max_size.is_some_and(|size| size < Size::ZERO), "max_size", NOT_NEGATIVE),
        (max_size.is_some_and(|size| size.0 > Span::LIMIT.0), "max_size", WITHIN_LIMIT),
        (from_size.iter().any(|step| step.0 < Size::ZERO), "from_size", "has a negative size; use 0 or more"),
        (from_size.iter().any(|step| step.1 <= Span::ZERO), "from_size", "has a lockage that takes no time"),
        (from_size.iter().any(|step| step.1 > Span::LIMIT), "from_size", WITHIN_LIMIT),
        (
            from_size.windows(2).any(|pair| pair[0].0 == pair[1].0),
            "from_size",
            "gives a size twice; keep one",
        ),
        (
            closed.iter().any(|it| it.until < it.from),
            "closed",
            "ends before it starts; give an `until` that is later than `from`",
        ),
        (
            closed.iter().any(|it| !it.from.is_within_limit() || !it.until.is_within_limit()),
            "closed",
            WITHIN_LIMIT,
        ),
    ];
    let measure = |(key, size): (_, &Option<Size>)| Some((key, distance_fault((*size)?, 1)?));
    let found = checks.into_iter().find_map(|(fails, key, remedy)| fails.then_some((key, remedy)));
    found.or_else(|| [("length", length), ("width", width)].into_iter().find_map(measure))
}
