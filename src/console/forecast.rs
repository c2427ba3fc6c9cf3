//! The console's advice. It is made from a copy of the facts, and no fact depends on it.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::desk::Desk;
use super::present::Present;
use crate::files::InputError;
use crate::model::{Basic, Basis, Lockage, Span, Time, Total};
use crate::no_wait::Pair;
use crate::online::{Options, Situation};

/// About five years.
const FAR_OFF: Span = Span::new(5 * 366 * 86_400);

/// Whether `delay` is too long for a time after it to be shown. A closure with no end makes such delays, and so
/// does one that a lock file gives for good.
pub(super) fn is_far_off(delay: impl Into<Total>) -> bool {
    delay.into() >= FAR_OFF.into()
}

#[derive(Default)]
pub(super) struct Forecast {
    /// The intended lockages, in order.
    pub lockages: Vec<Lockage>,
    /// Why nothing could be planned.
    pub error: Option<InputError>,
}

impl Forecast {
    /// The first move of `earlier` stays first unless another is better.
    pub fn new(present: Present, earlier: &Self) -> Self {
        match Snapshot::of(present) {
            Ok(snapshot) => Self { lockages: snapshot.plan(earlier.proposal()), error: None },
            Err(error) => Self { lockages: Vec::new(), error: Some(error) },
        }
    }

    /// The next move of all.
    pub fn proposal(&self) -> Option<&Lockage> {
        self.lockages.first()
    }

    pub fn proposal_for(&self, chamber: usize) -> Option<&Lockage> {
        self.lockages.iter().find(|lockage| lockage.chamber == chamber)
    }

    /// For the operator, if nothing could be planned.
    pub fn failure(&self) -> Option<String> {
        self.error.as_ref().map(|error| format!("no moves can be proposed, because {error}"))
    }
}

/// Names a proposal, so that it can be confirmed only once. It outlasts a restart, and not a lockage
/// of its chamber.
pub(super) fn proposal_id(proposal: &Lockage, desk: &Desk) -> String {
    let lockages = desk.log(proposal.chamber).map(|log| log.lockages);
    let keys: Vec<&str> = proposal.ships.iter().map(|&id| desk.ship(id).key).collect();
    let mut hasher = DefaultHasher::new();
    (proposal.chamber, lockages, proposal.direction, keys).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// All that planning needs. It borrows nothing from the console.
struct Snapshot {
    situation: Situation,
    /// The two chambers, if the no-wait rule covers the lock and all ships in hand.
    pair: Option<Pair>,
}

impl Snapshot {
    fn of(present: Present) -> Result<Self, InputError> {
        let lines = present.state().ships().lines_by(Time::END);
        let pair = Basic::of(present.lock(), lines).and_then(Pair::of);
        Ok(Self { situation: present.situation(&[])?, pair })
    }

    fn plan(&self, shown: Option<&Lockage>) -> Vec<Lockage> {
        let now = self.situation.state.now();
        let mut plan = self.plan_as_if_on_time(shown).unwrap_or_else(|| self.situation.forecast(shown));
        plan.retain(|lockage| !is_far_off(lockage.start - now));
        for lockage in &mut plan {
            if let Some(Basis::LeastCost { runner_up }) =
                lockage.reason.as_mut().map(|reason| &mut reason.basis)
            {
                runner_up.take_if(|other| is_far_off(other.start - now) || is_far_off(other.extra_cost));
            }
            if lockage.start < now {
                (lockage.start, lockage.end) = (now, now + (lockage.end - lockage.start));
            }
        }
        plan
    }

    /// Nobody confirms to the second. While the first ship has only just become ready, the no-wait rule still
    /// decides for it as if it were on time.
    fn plan_as_if_on_time(&self, shown: Option<&Lockage>) -> Option<Vec<Lockage>> {
        let Situation { state, options, history } = &self.situation;
        let ready = state.ships().next_arrival(Time::DAWN)? + state.lock().approach();
        let late_by = state.now() - ready;
        if late_by <= Span::ZERO || late_by * 4 > self.pair?.lockages[0] {
            return None;
        }
        let then = Situation {
            state: state.as_of(ready),
            options: Options {
                lookahead: options.lookahead.map(|lookahead| lookahead + late_by),
                ..*options
            },
            history: history.clone(),
        };
        let plan = then.forecast(shown);
        let is_by_search = matches!(plan.first()?.reason()?.basis, Basis::LeastCost { .. });
        (!is_by_search).then_some(plan)
    }
}
