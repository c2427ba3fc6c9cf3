//! Starting a lockage at the console, and trying one first.

use serde::Serialize;

use crate::console::fact::{Fact, Passage, is_up};
use crate::console::present::Present;
use crate::console::rejection::Result;
use crate::export::{Instant, Number};
use crate::model::{Lockage, Place};
use crate::online::{Attempt, LockState};

/// The lockage is possible.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Price {
    start: Instant,
    end: Instant,
    /// What it adds to the objective, over the ships in view.
    extra_cost: Number,
}

impl Price {
    pub(in crate::console) fn of(attempt: &Attempt, present: Present) -> Result<Self> {
        let situation = present.situation(&attempt.ships)?;
        let lockage = check(attempt, &situation.state, present)?;
        Ok(Self {
            start: present.setup.instant(lockage.start),
            end: present.setup.instant(lockage.end),
            extra_cost: Number::of(situation.extra_cost(&lockage)),
        })
    }
}

/// The lockage that `attempt` would start.
pub(in crate::console) fn possible_lockage(attempt: &Attempt, present: Present) -> Result<Lockage> {
    check(attempt, &present.state_in_plan(&attempt.ships)?, present)
}

pub(super) fn started(attempt: &Attempt, present: Present) -> Result<Fact> {
    // A ship that has dropped out of the plan is not overtaken.
    let state = present.state_in_plan(&attempt.ships)?;
    let lockage = check(attempt, &state, present)?;
    let overtakes = state.ships().overtaken_by(lockage.chamber, &lockage.ships).into_iter();
    let overtook =
        overtakes.map(|overtake| (present.desk.ship(overtake.ship).key.to_owned(), overtake.times));

    let stored = |place: &Place| {
        let position = lockage.ships.iter().take_while(|&&id| id != place.ship).count();
        (position, place.x.0, place.y.0)
    };
    let passage = Passage {
        chamber: present.setup.chamber_name(lockage.chamber).to_owned(),
        up: is_up(lockage.direction),
        start: lockage.start.0,
        end: lockage.end.0,
        ships: lockage.ships.iter().map(|&id| present.desk.ship(id).entry()).collect(),
        forced: attempt.is_forced,
        places: lockage.places().iter().map(stored).collect(),
    };
    Ok(Fact::Started { lockage: passage, overtook: overtook.collect() })
}

fn check(attempt: &Attempt, state: &LockState, present: Present) -> Result<Lockage> {
    state.check_start(attempt).map_err(|refusal| present.rejection(&refusal))
}
