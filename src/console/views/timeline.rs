//! The console's next hours, as a picture and as what the page draws its own from.

use serde::Serialize;

use super::numbered::NumberedPlan;
use crate::console::forecast::Forecast;
use crate::console::present::Present;
use crate::export::Instant;
use crate::model::{Chamber, Closure, Ship, Time};
use crate::report::picture::{Timeline, round_times, svg};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(super) struct Hours {
    from: Instant,
    until: Instant,
    /// Round times to mark.
    ticks: Vec<Instant>,
    /// For each chamber, from when and until when it is closed, opening hours included.
    closed: Vec<Vec<[Instant; 2]>>,
}

impl Hours {
    pub fn of(present: Present) -> Self {
        let (from, until) = period(present);
        let shown = |time| present.setup.instant(time);
        let cut_to_period = |closure: Closure| [closure.from.max(from), closure.until.min(until)].map(shown);
        let closed = |chamber: &Chamber| {
            chamber.closures_between(from, until).into_iter().map(cut_to_period).collect()
        };
        let (_, ticks) = round_times(from, until, present.notation());
        Self {
            from: shown(from),
            until: shown(until),
            ticks: ticks.into_iter().map(shown).collect(),
            closed: present.lock().chambers().iter().map(closed).collect(),
        }
    }
}

/// The lockages under way and those intended.
pub(in crate::console) fn timeline_svg(present: Present, forecast: &Forecast) -> String {
    let (from, until) = period(present);
    let plan = NumberedPlan::of(present.desk.recent().iter(), forecast, present);
    let ships: Vec<Ship> = plan.ships.iter().map(|queued| queued.ship.clone()).collect();
    let timeline = Timeline::of(present.lock(), present.notation(), &ships, &plan.lockages);
    svg("The hours ahead", [&timeline.within(from, until, (present.now(), "now")).draw()]).into_string()
}

/// From when until when it is drawn.
fn period(present: Present) -> (Time, Time) {
    let slowest = present.lock().slowest_lockage();
    (present.now() - slowest, present.now() + slowest * 8)
}
