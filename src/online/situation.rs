//! The state of a lock as a policy sees it: how far ahead, how many ships at a time, and with how much work.

use super::history::History;
use super::options::Options;
use super::state::{LockState, Waiting};
use crate::model::{Basic, Chamber, Lockage, Time, Trip};
use crate::no_wait::Pair;
use crate::search::{Budget, Placing, Subproblem};

/// One decision weighs the first so many ships of each line, or two full lockages if that is more.
const WINDOW: usize = 32;
/// Where ships may overtake more often than that, it weighs as many, up to this.
const FREE_WINDOW: usize = 128;
/// The cap on the work of one decision, at the default effort. Past it, the plan is finished greedily.
const WORK: u64 = 200_000;

#[derive(Clone, Debug)]
pub(crate) struct Situation {
    pub state: LockState,
    pub options: Options,
    /// Kept only for standing by.
    pub history: History,
}

impl Situation {
    pub fn new(state: LockState, options: Options) -> Self {
        Self { state, options, history: History::default() }
    }

    /// Ships that arrive by this instant are in view.
    pub fn seen(&self) -> Time {
        (self.state.now() + self.options.reach()).min(Time::END)
    }

    /// Whether the lock and the ships in view are in the basic model. Directions leave their mark on the
    /// chambers, and so end it for good.
    pub fn basic(&self) -> Option<Basic<'_>> {
        let lines = self.state.ships().lines_by(self.seen());
        Basic::of(self.state.lock(), lines).filter(|_| self.state.directed() != Some(true))
    }

    pub fn pair(&self) -> Option<Pair> {
        Pair::of(self.basic()?)
    }

    /// Takes note that `lockage` has started.
    pub fn record(&mut self, lockage: &Lockage) {
        if self.options.standby {
            self.history.add(Trip::of(lockage), lockage.ships.len());
        }
        self.state.apply(self.state.start_of(lockage));
    }

    pub fn window(&self) -> usize {
        // Places, and not their number, usually limit the ships of a chamber that has them.
        let full_load = |chamber: &Chamber| match chamber.has_places() {
            true => chamber.most_ships().min(WINDOW),
            false => chamber.most_ships(),
        };
        let lock = self.state.lock();
        let two_loads = lock.chambers().iter().map(|chamber| full_load(chamber).saturating_mul(2));
        two_loads.fold(lock.overtakes().clamp(WINDOW, FREE_WINDOW), usize::max)
    }

    pub fn budget(&self) -> Budget<'static> {
        Budget::new(WORK / 100 * u64::from(self.options.effort))
    }

    /// `ships`, which are in order, as the search sees them; no other arrives before `horizon`.
    pub(super) fn subproblem<'a>(&'a self, ships: &[&'a Waiting], horizon: Time) -> Subproblem<'a> {
        Subproblem {
            lock: self.state.lock(),
            objective: self.options.objective,
            chambers: self.state.chambers_now(),
            last_start: self.state.last_start(),
            ships: ships.iter().map(|waiting| &waiting.ship).collect(),
            ids: ships.iter().map(|waiting| waiting.id).collect(),
            overtaken: ships.iter().map(|waiting| waiting.overtaken).collect(),
            horizon: (horizon + self.state.lock().approach()).min(Time::END),
            is_live: true,
            placing: Placing::within(3 * self.budget().left() / 2),
        }
    }

    /// The same chambers, with only the first `most` ships in view of each line.
    pub fn narrowed(&self, most: usize) -> Self {
        self.with_only(self.state.ships().front(self.seen(), most).ships)
    }

    pub(super) fn with_only<'a>(&self, ships: impl IntoIterator<Item = &'a Waiting>) -> Self {
        Self { state: self.state.with_only(ships), options: self.options, history: self.history.clone() }
    }

    /// All ships in hand, as the search sees them.
    pub fn whole(&self) -> Subproblem<'_> {
        self.subproblem(&self.state.ships().between(Time::DAWN, Time::END), self.seen())
    }
}
