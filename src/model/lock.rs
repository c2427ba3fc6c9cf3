//! A lock: validated chambers, and its own keys.

use super::error::{MAX_CHAMBERS, ProblemError};
use super::field::{NOT_NEGATIVE, WITHIN_LIMIT};
use super::{Chamber, Closure, Size, Span, Time};

/// Parallel chambers, and the rule on overtaking.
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
            join_closures(&mut chamber.closed);
        }
        Ok(Self { name: None, overtakes: 0, chambers })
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

    /// When the last closure is over.
    pub(crate) fn reopened(&self) -> Time {
        let ends = self.chambers.iter().filter_map(|chamber| chamber.closed.last());
        ends.map(|closure| closure.until).max().unwrap_or(Time::DAWN)
    }

    /// Adds a closure, whose instants are within the limit.
    pub(crate) fn close(&mut self, chamber: usize, closure: Closure) {
        self.chambers[chamber].closed.push(closure);
        join_closures(&mut self.chambers[chamber].closed);
    }

    /// Ends the closure of `chamber` that is in force at `time`.
    pub(crate) fn reopen(&mut self, chamber: usize, time: Time) {
        let closed = &mut self.chambers[chamber].closed;
        closed.iter_mut().filter(|it| it.from <= time).for_each(|it| it.until = it.until.min(time));
        join_closures(closed);
    }

    /// A closure that is over would keep the lock outside the basic model for good.
    pub(crate) fn forget_closures_until(&mut self, time: Time) {
        self.chambers.iter_mut().for_each(|chamber| chamber.closed.retain(|it| it.until > time));
    }
}

const TAKES_TIME: &str = "must be above 0, since every lockage takes time";

/// The first key of `chamber` that is out of range, with its remedy.
fn first_fault(chamber: &Chamber, earlier: &[Chamber]) -> Option<(&'static str, &'static str)> {
    let Chamber { name, lockage, turnback, max_ships, extra_per_ship, max_size, from_size, closed } = chamber;
    let checks = [
        (earlier.iter().any(|other| other.name == *name), "name", "is taken; give each chamber its own"),
        (*lockage <= Span::ZERO, "lockage", TAKES_TIME),
        (*lockage > Span::LIMIT, "lockage", WITHIN_LIMIT),
        (*turnback <= Span::ZERO, "turnback", TAKES_TIME),
        (*turnback > Span::LIMIT, "turnback", WITHIN_LIMIT),
        (*max_ships == 0, "max_ships", "must be 1 or more"),
        (*extra_per_ship < Span::ZERO, "extra_per_ship", NOT_NEGATIVE),
        (*extra_per_ship > Span::LIMIT, "extra_per_ship", WITHIN_LIMIT),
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
    checks.into_iter().find_map(|(fails, key, remedy)| fails.then_some((key, remedy)))
}

fn join_closures(closed: &mut Vec<Closure>) {
    closed.retain(|closure| closure.from < closure.until);
    closed.sort();
    closed.dedup_by(|later, earlier| {
        let joins = later.from <= earlier.until;
        if joins {
            earlier.until = earlier.until.max(later.until);
        }
        joins
    });
}
