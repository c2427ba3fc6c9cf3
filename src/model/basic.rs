//! The basic model, which is the paper's. Many shortcuts hold only there.

use super::chamber::Chamber;
use super::lock::Lock;
use super::overtaking::Line;
use super::time::Span;

/// Proof that a lock and its ships are in the basic model: one ship a lockage, any ship in any chamber, no
/// directions, sizes, priorities, closures or opening hours. Weights and an approach leave it basic. A shortcut
/// asks for one, so that it cannot forget the ships.
#[derive(Clone, Copy)]
pub(crate) struct Basic<'a>(&'a Lock);

impl<'a> Basic<'a> {
    /// `lines` are those of the ships.
    pub fn of(lock: &'a Lock, lines: impl IntoIterator<Item = Line>) -> Option<Self> {
        let is_plain = |chamber: &Chamber| {
            let Chamber {
                name: _,
                lockage: _,
                turnback: _,
                extra_per_ship: _,
                max_ships,
                max_size,
                from_size,
                closed,
                exchange: _,
                opening_hours,
            } = chamber;
            *max_ships == 1
                && max_size.is_none()
                && from_size.is_empty()
                && closed.is_empty()
                && opening_hours.is_none()
        };
        let is_ordinary = |Line { direction, chambers, priority }| {
            direction.is_none() && priority == 0 && (0..lock.chambers().len()).all(|at| chambers.contains(at))
        };
        let of_classes = lock.class_terms().iter().map(|it| Line {
            direction: None,
            chambers: it.chambers,
            priority: it.priority,
        });
        (lock.chambers().iter().all(is_plain) && of_classes.chain(lines).all(is_ordinary))
            .then_some(Self(lock))
    }

    /// For a question about the lock alone, whose answer holds only for ships that keep it basic.
    pub fn for_ordinary_ships(lock: &'a Lock) -> Option<Self> {
        Self::of(lock, [])
    }

    pub fn chambers(self) -> &'a [Chamber] {
        self.0.chambers()
    }

    pub fn approach(self) -> Span {
        self.0.approach()
    }

    /// Whether all chambers have the same lockage time.
    pub fn has_one_speed(self) -> bool {
        self.chambers().iter().all(|chamber| chamber.lockage == self.chambers()[0].lockage)
    }
}
