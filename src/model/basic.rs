//! The basic model, which is the paper's. Many shortcuts hold only there.

use super::chamber::Chamber;
use super::chamber_set::ChamberSet;
use super::lock::Lock;
use super::overtaking::Line;
use super::terms::Terms;
use super::time::Span;

/// Proof that a lock and its ships are in the basic model: one ship a lockage, any ship in any chamber, no
/// directions, sizes, places, priorities, closures or opening hours. Weights and an approach leave it basic. A shortcut
/// asks for one, so that it cannot forget the ships.
#[derive(Clone, Copy)]
pub(crate) struct Basic<'a>(&'a Lock);

impl<'a> Basic<'a> {
    /// `lines` are those of the ships.
    pub fn of(lock: &'a Lock, lines: impl IntoIterator<Item = Line>) -> Option<Self> {
        Self::obstacle(lock, lines).is_none().then_some(Self(lock))
    }

    /// The first key that takes them out of the basic model.
    pub fn obstacle(lock: &Lock, lines: impl IntoIterator<Item = Line>) -> Option<&'static str> {
        fn first<const N: usize>(keys: [(bool, &'static str); N]) -> Option<&'static str> {
            keys.into_iter().find_map(|(is_used, key)| is_used.then_some(key))
        }
        let of_chamber = |chamber: &Chamber| {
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
                length: _,
                width,
            } = chamber;
            first([
                (width.is_some(), "width"),
                (*max_ships != 1, "max_ships"),
                (max_size.is_some(), "max_size"),
                (!from_size.is_empty(), "from_size"),
                (!closed.is_empty(), "closed"),
                (opening_hours.is_some(), "opening_hours"),
            ])
        };
        let is_barred = |chambers: ChamberSet| !(0..lock.chambers().len()).all(|at| chambers.contains(at));
        let of_class =
            |it: &Terms| first([(it.priority != 0, "priority"), (is_barred(it.chambers), "chambers")]);
        let of_line = |Line { direction, chambers, priority }| {
            first([
                (direction.is_some(), "direction"),
                (priority != 0, "priority"),
                (is_barred(chambers), "chamber"),
            ])
        };
        (lock.chambers().iter().find_map(of_chamber))
            .or_else(|| lock.class_terms().iter().find_map(of_class))
            .or_else(|| lines.into_iter().find_map(of_line))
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
