//! Past and intended lockages together, in the form that whole plans have.

use std::collections::HashMap;

use crate::console::fact::Passage;
use crate::console::forecast::Forecast;
use crate::console::present::Present;
use crate::model::{Lockage, Place, Ship, Time};

/// Its lockages name ships by their index in `ships`.
pub(super) struct NumberedPlan<'a> {
    /// Those in hand come first, in order of announcement.
    pub ships: Vec<QueuedShip<'a>>,
    pub lockages: Vec<Lockage>,
}

pub(super) struct QueuedShip<'a> {
    pub ship: &'a Ship,
    pub name: &'a str,
    pub queued: Time,
}

impl<'a> NumberedPlan<'a> {
    /// The lockages of `passages`, and then those of `forecast`.
    pub fn of(
        passages: impl Iterator<Item = &'a Passage>,
        forecast: &Forecast,
        present: Present<'a>,
    ) -> Self {
        let (mut ships, mut lockages, mut index_of) = (Vec::new(), Vec::new(), HashMap::new());
        for known in present.desk.ships() {
            index_of.insert(known.id, ships.len());
            ships.push(QueuedShip { ship: known.ship, name: known.name(), queued: known.queued });
        }
        for passage in passages {
            lockages.push(passage.lockage(present.lock(), ships.len()));
            for entry in &passage.ships {
                ships.push(QueuedShip { ship: &entry.ship, name: entry.name(), queued: entry.queued });
            }
        }
        for planned in &forecast.lockages {
            let aboard = planned.ships.iter().map(|id| index_of[id]).collect();
            let places =
                planned.places().iter().map(|place| Place::new(index_of[&place.ship], place.x, place.y));
            let lockage =
                Lockage::new(planned.chamber, planned.direction, planned.start, planned.end, aboard);
            lockages.push(lockage.with_places(places));
        }
        Self { ships, lockages }
    }
}
