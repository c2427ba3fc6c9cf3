//! Chambers and their lockages, as the console's state shows them.

use serde::Serialize;

use super::fact::{Entry, Passage};
use super::station::Console;
use crate::export::{Instant, LiveLockage, Number, Wording};
use crate::model::{Chamber, Direction, Lockage, Ship, Span, Time};
use crate::online::{GivenClosure, Origin, is_indefinite};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(super) struct ChamberNow {
    name: String,
    length: Option<Number>,
    width: Option<Number>,
    #[cfg_attr(test, schemars(extend("enum" = ["upper", "lower", null])))]
    side: Option<&'static str>,
    has_moved: bool,
    under_way: Option<Started>,
    time_left: Option<Number>,
    closed: bool,
    closed_until: Option<Instant>,
    /// Only its opening hours close it, which `reopen` does not change.
    outside_hours: bool,
    /// The current one and those to come, apart from opening hours.
    closures: Vec<ShownClosure>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct ShownClosure {
    from: Instant,
    /// Null until further notice.
    until: Option<Instant>,
    /// An operator announced it, and so can withdraw it.
    announced: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(super) struct Started {
    #[serde(flatten)]
    lockage: LiveLockage,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    forced: bool,
}

impl Console {
    pub(super) fn shown(&self, time: Time) -> Instant {
        Instant::of(time, &self.notation)
    }

    /// `lockage` names ships by their position in `ships`.
    pub(super) fn live(&self, lockage: &Lockage, ships: &[Entry]) -> LiveLockage {
        let (ship, notation) = (|at: usize| -> &Ship { &ships[at].ship }, self.notation.to_the_minute());
        let wording = Wording::live(&self.lock, self.options.objective, &notation, ship);
        LiveLockage::of(lockage, &wording, |at| ships[at].key.clone())
    }

    pub(super) fn passage(&self, passage: &Passage) -> Started {
        Started {
            lockage: self.live(&passage.lockage(&self.lock, 0), &passage.ships),
            forced: passage.forced,
        }
    }

    /// `chamber` is the one at `at`, with the operator's closures.
    pub(super) fn chamber_now(&self, at: usize, chamber: &Chamber) -> ChamberNow {
        let log = self.desk().chambers.get(&chamber.name);
        let last = log.and_then(|log| log.last.as_ref());
        let running = last.filter(|last| last.trip().end > self.now);
        let opens = Some(chamber.earliest_open(self.now, Span(1))).filter(|&time| time > self.now);
        let side = |went| if went == Direction::Up { "upper" } else { "lower" };
        ChamberNow {
            name: chamber.name.clone(),
            length: chamber.length.map(Number::of),
            width: chamber.width.map(Number::of),
            side: log.and_then(|log| log.state().went()).map(side),
            has_moved: last.is_some(),
            under_way: running.map(|it| self.passage(it)),
            time_left: running.map(|it| Number::of(it.trip().end - self.now)),
            closed: opens.is_some(),
            closed_until: opens.filter(|&time| !is_indefinite(time - self.now)).map(|time| self.shown(time)),
            outside_hours: opens.is_some()
                && chamber.closed.first().is_none_or(|closure| closure.from > self.now),
            closures: self.shown_closures(at),
        }
    }

    fn shown_closures(&self, at: usize) -> Vec<ShownClosure> {
        let (closures, chamber) = (self.closures_of(at), &self.lock.chambers()[at]);
        let show = |closure: GivenClosure| ShownClosure {
            from: self.shown(closure.from),
            until: closure.until.map(|until| self.shown(until)),
            announced: closure.origin != Origin::Lock,
        };
        closures.current(chamber, self.now).into_iter().map(show).collect()
    }
}
