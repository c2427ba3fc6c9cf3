//! A lock: validated chambers and the overtaking rule.

use super::{Chamber, ChamberState, Closure, ProblemError, Ship, Size, Span, Time, Work};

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
    /// The most chambers that a lock may have.
    pub(crate) const MAX_CHAMBERS: usize = 64;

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

    /// One ship a lockage, no sizes and no closures: with ships that have no direction, the paper's model.
    pub(crate) fn is_basic(&self) -> bool {
        self.chambers.iter().all(|chamber| {
            chamber.max_ships == 1
                && chamber.max_size.is_none()
                && chamber.from_size.is_empty()
                && chamber.closed.is_empty()
        })
    }

    /// Whether all chambers have the same lockage time.
    pub(crate) fn has_one_speed(&self) -> bool {
        self.chambers.iter().all(|chamber| chamber.lockage == self.chambers[0].lockage)
    }

    /// The chambers before their first lockage.
    pub(crate) fn unused(&self) -> Vec<ChamberState> {
        vec![ChamberState::UNUSED; self.chambers.len()]
    }

    /// When the last closure is over.
    pub(crate) fn reopened(&self) -> Time {
        let ends = self.chambers.iter().filter_map(|chamber| chamber.closed.last());
        ends.map(|closure| closure.until).max().unwrap_or(Time::DAWN)
    }

    /// Checks that the lock can take `ship`, whose index is only for the error. Returns the most time that
    /// the ship can add to a plan, by which callers rule out overflow.
    pub(crate) fn admit(&self, index: usize, ship: &Ship) -> Result<Span, ProblemError> {
        let refuse = |key, remedy| Err(ProblemError::Ship { ship: index, key, remedy });
        if !ship.arrival.is_within_limit() {
            return refuse("arrival", WITHIN_LIMIT);
        }
        if ship.work <= Work::ZERO {
            return refuse("work", "must be above 0");
        }
        if ship.size < Size::ZERO {
            return refuse("size", NOT_NEGATIVE);
        }
        if ship.size.0 > Span::LIMIT.0 {
            return refuse("size", WITHIN_LIMIT);
        }
        let mut longest = None;
        for (position, chamber) in self.chambers.iter().enumerate().filter(|(_, it)| it.fits(ship.size)) {
            let time = chamber.time_for(ship);
            if time > Span::LIMIT {
                return refuse("work", "times the lockage time must be at most 2,000,000,000,000");
            }
            let turnback = if ship.direction.is_some() { chamber.turnback } else { Span::ZERO };
            if time < turnback {
                let name = chamber.name.clone();
                return Err(ProblemError::QuickerThanTurnback {
                    ship: index,
                    chamber: position,
                    name,
                    time,
                    turnback,
                });
            }
            longest = longest.max(Some(time + turnback + chamber.extra_per_ship));
        }
        longest.ok_or_else(|| {
            let limits =
                self.chambers.iter().filter_map(|it| Some(format!("{} takes {}", it.name, it.max_size?)));
            ProblemError::FitsNowhere {
                ship: index,
                size: ship.size,
                limits: limits.collect::<Vec<_>>().join(", "),
            }
        })
    }
}

const WITHIN_LIMIT: &str = "must lie within the limit of 2,000,000,000,000; use a larger unit";
const NOT_NEGATIVE: &str = "must be 0 or more";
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
