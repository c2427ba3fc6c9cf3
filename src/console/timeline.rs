//! The console's next hours, as a picture and as what the page draws its own from.

use serde::Serialize;

use super::station::Console;
use crate::export::Instant;
use crate::model::{Lock, Ship, Span, Time};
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

impl Console {
    fn stretch(&self) -> (Time, Time) {
        let slowest = self.lock.chambers().iter().map(|chamber| chamber.lockage).max().unwrap_or(Span::ZERO);
        (self.now - slowest, self.now + slowest * 8)
    }

    /// `lock` has the operator's closures.
    pub(super) fn hours(&self, lock: &Lock) -> Hours {
        let ((from, until), shown) = (self.stretch(), |time| Instant::of(time, &self.notation));
        let closures = lock.chambers().iter().map(|chamber| chamber.closures_between(from, until));
        Hours {
            from: shown(from),
            until: shown(until),
            ticks: round_times(from, until, &self.notation).1.into_iter().map(shown).collect(),
            closed: closures
                .map(|all| all.iter().map(|it| [it.from.max(from), it.until.min(until)].map(shown)).collect())
                .collect(),
        }
    }

    /// The lockages under way and those intended, as SVG.
    pub(super) fn timeline(&self) -> String {
        let (lock, (from, until)) = (self.lock_now(), self.stretch());
        let (ships, lockages) = self.with_plan(self.desk().recent.iter());
        let ships: Vec<Ship> = ships.into_iter().map(|it| it.ship.clone()).collect();
        let timeline =
            Timeline::of(&lock, &self.notation, &ships, &lockages).within(from, until, (self.now, "now"));
        svg("The hours ahead", [&timeline.draw()]).into_string()
    }
}
