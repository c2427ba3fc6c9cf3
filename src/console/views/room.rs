//! How a load would fill its chamber.

use serde::Serialize;

use crate::console::present::Present;
use crate::export::{LivePlace, Number};
use crate::model::{Effort, Load, Placement, places};

/// What a load leaves of its chamber. It is null where there is no limit, and below 0 where one is passed.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Room {
    ships_left: Option<i64>,
    size_left: Option<Number>,
    /// In a chamber with a length and a width, where the ships would lie. Null if no places are found.
    places: Option<Vec<LivePlace>>,
}

impl Room {
    pub(in crate::console) fn of(chamber: usize, ids: &[usize], present: Present) -> Self {
        let (lock, desk) = (&present.setup.lock, present.desk);
        let load = Load::of(lock, chamber, ids.iter().map(|&id| desk.ship(id).ship));
        let (ships_left, size_left) = load.room_left(&lock.chambers()[chamber]);
        let places = match places::place_ships(
            lock,
            chamber,
            ids.iter().map(|&id| (id, desk.ship(id).ship)),
            Effort::Usual,
        ) {
            Placement::Fits(places) => Some(LivePlace::all(&places, |id| desk.ship(id).key.to_owned())),
            Placement::Impossible | Placement::Undecided => None,
        };
        Self { ships_left, size_left: size_left.map(Number::of), places }
    }
}
