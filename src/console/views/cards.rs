//! Chambers and their lockages, as the console's state shows them.

use serde::Serialize;

use crate::console::fact::Passage;
use crate::console::forecast::is_far_off;
use crate::console::present::Present;
use crate::console::setup::Setup;
use crate::export::{Instant, LiveLockage, Number, Wording};
use crate::model::{Direction, Lockage, Ship, Span};
use crate::online::{GivenClosure, Origin};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(super) struct ChamberCard {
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

impl ChamberCard {
    pub fn of(at: usize, present: Present) -> Self {
        let (setup, state, now) = (present.setup, present.state(), present.now());
        let chamber = &present.lock().chambers()[at];
        let last = present.desk.last_passage(at);
        let under_way = last.filter(|last| last.trip().end > now);
        let opens = Some(chamber.earliest_open(now, Span(1))).filter(|&time| time > now);
        let is_in_closure = chamber.closed.first().is_some_and(|closure| closure.from <= now);
        let closures = state.closures(at).current(&setup.lock.chambers()[at], now);
        Self {
            name: chamber.name.clone(),
            length: chamber.length.map(Number::of),
            width: chamber.width.map(Number::of),
            side: state.chambers()[at]
                .went()
                .map(|went| if went == Direction::Up { "upper" } else { "lower" }),
            has_moved: last.is_some(),
            under_way: under_way.map(|passage| Started::of(passage, setup)),
            time_left: under_way.map(|passage| Number::of(passage.trip().end - now)),
            closed: opens.is_some(),
            closed_until: opens.filter(|&time| !is_far_off(time - now)).map(|time| setup.instant(time)),
            outside_hours: opens.is_some() && !is_in_closure,
            closures: closures.into_iter().map(|closure| ShownClosure::of(closure, setup)).collect(),
        }
    }
}

impl ShownClosure {
    fn of(closure: GivenClosure, setup: &Setup) -> Self {
        Self {
            from: setup.instant(closure.from),
            until: closure.until.map(|until| setup.instant(until)),
            announced: closure.origin != Origin::Lock,
        }
    }
}

impl Started {
    pub fn of(passage: &Passage, setup: &Setup) -> Self {
        let (lockage, aboard) = (passage.lockage(&setup.lock, 0), &passage.ships);
        let lockage = shown_lockage(&lockage, setup, |at| &aboard[at].key, |at| &aboard[at].ship);
        Self { lockage, forced: passage.forced }
    }
}

/// For a lockage of ships in hand.
pub(super) fn planned_lockage(lockage: &Lockage, present: Present) -> LiveLockage {
    let desk = present.desk;
    shown_lockage(lockage, present.setup, |id| desk.ship(id).key, |id| desk.ship(id).ship)
}

fn shown_lockage<'a>(
    lockage: &Lockage,
    setup: &Setup,
    key: impl Fn(usize) -> &'a str,
    ship: impl Fn(usize) -> &'a Ship,
) -> LiveLockage {
    let notation = setup.notation.to_the_minute();
    let wording = Wording::live(&setup.lock, setup.options.objective, &notation, |id| ship(id));
    LiveLockage::of(lockage, &wording, |id| key(id).to_owned())
}
