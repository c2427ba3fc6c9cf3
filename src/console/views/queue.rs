//! The ships in hand, as the console's state shows them: where each is, and why it waits.

use serde::Serialize;

use super::numbered::NumberedPlan;
use crate::console::desk::{ChamberLog, KnownShip};
use crate::console::forecast::{Forecast, is_far_off};
use crate::console::present::Present;
use crate::export::{Fields, Instant, Number, ShipFields, words};
use crate::model::{Hindrance, Lockage, Ship, WaitCause, access, cost, hindrances_from};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(super) struct ShipRow<'a> {
    key: &'a str,
    #[serde(flatten)]
    fields: ShipFields<'a>,
    /// It is here once it was announced with an arrival that was not in the future.
    #[cfg_attr(test, schemars(extend("enum" = ["expected", "here", "overdue"])))]
    status: &'static str,
    /// Its arrival has passed, whether or not it has reported.
    arrived: bool,
    /// When its approach is over.
    ready: Instant,
    chamber: Option<&'a str>,
    expected_start: Option<Instant>,
    expected_wait: Option<Number>,
    /// What holds it back from now on, by the names that plans use.
    waited_for: Vec<&'static str>,
    /// That in words, or else why it is not in the plan.
    why: String,
}

/// In order of arrival.
pub(super) fn ship_rows<'a>(present: Present<'a>, forecast: &Forecast) -> Vec<ShipRow<'a>> {
    let logs = (0..present.lock().chambers().len()).filter_map(|at| present.desk.log(at));
    let plan = NumberedPlan::of(logs.flat_map(ChamberLog::passages), forecast, present);
    let queueing: Vec<Ship> = plan.ships.iter().map(|ship| ship.ship.arriving_at(ship.queued)).collect();
    let mut hindrances = hindrances_from(present.now(), present.lock(), &queueing, &plan.lockages);
    let mut lockage_of = vec![None; plan.ships.len()];
    for lockage in &plan.lockages {
        lockage.ships.iter().for_each(|&ship| lockage_of[ship] = Some(lockage));
    }

    let mut in_hand: Vec<(usize, KnownShip)> = present.desk.ships().enumerate().collect();
    in_hand.sort_by_key(|(_, known)| known.queued);
    let row = |(index, known): (usize, KnownShip<'a>)| {
        let why = match lockage_of[index] {
            Some(_) => Why::planned(&mut hindrances[index], &plan, present),
            None => Why::unplanned(known, present),
        };
        ShipRow::of(known, lockage_of[index], why, present)
    };
    in_hand.into_iter().map(row).collect()
}

/// What holds a ship back.
struct Why {
    causes: Vec<WaitCause>,
    words: String,
}

impl Why {
    fn planned(hindrances: &mut [Hindrance], plan: &NumberedPlan, present: Present) -> Self {
        let (now, notation) = (present.now(), present.notation().to_the_minute());
        for hindrance in hindrances.iter_mut() {
            hindrance.until.take_if(|until| is_far_off(*until - now));
        }
        Self {
            causes: hindrances.iter().map(|hindrance| hindrance.cause).collect(),
            words: words::causes_naming(|ship| plan.ships[ship].name.into(), &notation, hindrances, now),
        }
    }

    fn unplanned(known: KnownShip, present: Present) -> Self {
        let (lock, now) = (present.lock(), present.now());
        let stays_closed = |at: usize| {
            let chamber = &lock.chambers()[at];
            is_far_off(chamber.earliest_open(known.queued.max(now), chamber.time_for(known.ship)) - now)
        };
        let (cause, words) = if present.has_dropped_out(known) {
            (None, "out of the plan until it reports")
        } else if access::usable_by(lock, known.ship).iter().all(stays_closed) {
            (Some(WaitCause::Closed), "fits no open chamber")
        } else if known.queued > now + present.setup.options.reach() {
            (None, "beyond the lookahead")
        } else {
            (Some(WaitCause::Queue), "behind the ships that are planned")
        };
        Self { causes: cause.into_iter().collect(), words: words.into() }
    }
}

impl<'a> ShipRow<'a> {
    fn of(known: KnownShip<'a>, lockage: Option<&Lockage>, why: Why, present: Present<'a>) -> Self {
        let setup = present.setup;
        Self {
            key: known.key,
            fields: ShipFields { ship: known.ship, fields: Fields::ALL, notation: &setup.notation },
            status: present.presence(known).key(),
            arrived: known.queued <= present.now(),
            ready: setup.instant(known.queued + setup.lock.approach()),
            chamber: lockage.map(|lockage| setup.chamber_name(lockage.chamber)),
            expected_start: lockage.map(|lockage| setup.instant(lockage.start)),
            expected_wait: lockage
                .map(|lockage| Number::of(cost::wait(&setup.lock, known.ship, lockage.start))),
            waited_for: why.causes.into_iter().map(words::cause_key).collect(),
            why: why.words,
        }
    }
}
