//! A lock with its traffic, checked once so that no solver has to.

use rustc_hash::FxHashSet;

use super::{Basic, Line, Lock, ProblemError, Ship, Span, Time, Total};
use super::{admission, cost};

/// A lock and the ships that want to pass it.
///
/// Plans name a ship by its index in [`ships`](Self::ships). Messages use its number, which is one more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    lock: Lock,
    ships: Vec<Ship>,
    order: Vec<usize>,
    lines: Vec<Line>,
    is_weighted: bool,
}

impl Problem {
    /// Puts a lock and its traffic together. The ships may come in any order.
    ///
    /// # Errors
    ///
    /// If a ship has a value out of range or fits no chamber, if only some ships have a direction, if a
    /// loaded lockage would be quicker than an empty one, or if a plan could run past the end of time
    /// or the limit on costs.
    pub fn new(lock: Lock, ships: impl IntoIterator<Item = Ship>) -> Result<Self, ProblemError> {
        let ships: Vec<Ship> = ships.into_iter().collect();
        let (mut first, mut last, mut busy) = (Time::END, lock.reopened(), Span::ZERO);
        let (open_for_good, mut steepest) = (lock.open_for_good().max(Time::ZERO), 0);
        let (mut lines, mut known) = (Vec::new(), FxHashSet::default());
        for (index, ship) in ships.iter().enumerate() {
            if ship.direction.is_some() != ships[0].direction.is_some() {
                return Err(ProblemError::MixedDirections { ship: index });
            }
            let (line, burden) = admission::admit(&lock, index, ship)?;
            if !lines[..lines.len().min(8)].contains(&line) && known.insert(line) {
                lines.push(line);
            }
            busy = busy + burden;
            (first, last) = (first.min(lock.ready(ship)), last.max(lock.ready(ship)));
            if busy > Time::END - last.max(open_for_good) {
                return Err(ProblemError::Overflow { ship: index });
            }
            steepest += cost::steepest_cost(&lock, ship);
            // Ships of weight 1 never get near the limit.
            if steepest > index as i128 + 1 && Total::from(last + busy - first).times(steepest) > Total::LIMIT
            {
                return Err(ProblemError::CostOverflow { ship: index });
            }
        }
        let mut order: Vec<usize> = (0..ships.len()).collect();
        order.sort_by_key(|&index| ships[index].arrival);
        Ok(Self { is_weighted: steepest > ships.len() as i128, lock, ships, order, lines })
    }

    /// The lock.
    pub fn lock(&self) -> &Lock {
        &self.lock
    }

    /// The ships, in the order given.
    pub fn ships(&self) -> &[Ship] {
        &self.ships
    }

    /// The ships' indices in order of arrival: by time, then by index.
    pub(crate) fn order(&self) -> &[usize] {
        &self.order
    }

    /// The lines in which its ships stand, each once.
    pub(crate) fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub(crate) fn basic(&self) -> Option<Basic<'_>> {
        Basic::of(&self.lock, self.lines.iter().copied())
    }

    /// Whether its cost is other than a plain sum of times.
    pub(crate) fn is_weighted(&self) -> bool {
        self.is_weighted
    }

    pub(crate) fn has_directions(&self) -> bool {
        self.ships.first().is_some_and(|ship| ship.direction.is_some())
    }
}
