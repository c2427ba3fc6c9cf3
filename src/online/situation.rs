//! The facts at one instant: the chambers, and the ships in hand.

use super::fleet::{Departed, Fleet, Waiting};
use super::history::History;
use super::options::{Options, PlanError};
use crate::model::{Basic, Chamber, ChamberState, Direction, Lock, Lockage, ProblemError, Ship, Time};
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
    pub lock: Lock,
    pub options: Options,
    pub now: Time,
    pub chambers: Vec<ChamberState>,
    /// For each direction, the start of its latest loaded lockage.
    pub last_start: [Time; 2],
    pub(super) fleet: Fleet,
    /// Whether ships have directions, once one has been announced.
    pub directed: Option<bool>,
    /// Kept only for standing by.
    pub history: History,
    tickets: u64,
}

impl Situation {
    pub fn new(lock: Lock, options: Options) -> Self {
        let (chambers, fleet) = (lock.unused(), Fleet::new());
        Self {
            lock,
            options,
            now: Time::DAWN,
            chambers,
            last_start: [Time::DAWN; 2],
            fleet,
            directed: None,
            history: History::default(),
            tickets: 0,
        }
    }

    /// Ships that arrive by this instant are in view.
    pub fn seen(&self) -> Time {
        (self.now + self.options.reach()).min(Time::END)
    }

    /// Whether the lock and the ships in view are in the basic model. Directions leave their mark on the
    /// chambers, and so end it for good.
    pub fn basic(&self) -> Option<Basic<'_>> {
        Basic::of(&self.lock, self.fleet.lines_by(self.seen())).filter(|_| self.directed != Some(true))
    }

    pub fn pair(&self) -> Option<Pair> {
        Pair::of(self.basic()?)
    }

    /// Adds a ship, or gives one in hand a new estimate. Returns what it replaces.
    pub fn announce(&mut self, id: usize, ship: &Ship) -> Result<Option<Ship>, PlanError> {
        if self.directed.is_some_and(|directed| directed != ship.direction.is_some()) {
            return Err(ProblemError::MixedDirections { ship: id }.into());
        }
        let (line, burden) = self.lock.admit(id, ship)?;
        let busy_until =
            self.chambers.iter().fold(self.lock.open_for_good(), |last, state| last.max(state.free));
        let latest = busy_until
            .max(self.now)
            .max(self.fleet.last_arrival().max(ship.arrival) + self.lock.approach())
            .max(Time::ZERO);
        if self.fleet.burden + burden > Time::END - latest {
            return Err(ProblemError::Overflow { ship: id }.into());
        }

        let old = self.fleet.remove(id);
        let arrival = queues_from(
            ship.arrival,
            old.as_ref().map(|old| old.ship.arrival),
            self.now - self.lock.approach(),
        );
        let (stated, ship) = (ship.arrival, ship.arriving_at(arrival));
        let (ticket, overtaken) = old.as_ref().map_or((self.tickets, 0), |old| (old.ticket, old.overtaken));
        self.tickets += 1;
        self.directed = Some(ship.direction.is_some());
        self.fleet.insert(Waiting { id, ship, line, stated, ticket, overtaken, burden });
        Ok(old.map(|old| old.ship))
    }

    /// Its ships are in hand.
    pub fn give_places(&self, lockage: &mut Lockage) {
        self.lock.give_places(lockage, |id| self.fleet.ship(id));
    }

    /// Takes note that `lockage` has started.
    pub fn record(&mut self, lockage: &Lockage) {
        self.depart(lockage);
    }

    /// As [`record`](Self::record). Returns what it takes to call the lockage back.
    pub(super) fn depart(&mut self, lockage: &Lockage) -> (ChamberState, Departed) {
        let before = self.chambers[lockage.chamber];
        self.chambers[lockage.chamber] = before.after(lockage);
        if self.options.standby {
            self.history.add(lockage.start, lockage.direction, lockage.ships.len());
        }
        if lockage.ships.is_empty() {
            return (before, Departed::default());
        }
        self.last_start[Direction::index(lockage.direction)] = lockage.start;
        (before, self.fleet.depart(lockage.chamber, &lockage.ships))
    }

    /// A ship that a lockage of `chamber` with the ships `ids` would overtake too often.
    pub fn wronged_by(&self, chamber: usize, ids: &[usize]) -> Option<usize> {
        let passed = self.fleet.overtaken_by(chamber, ids);
        passed
            .iter()
            .find(|(waiting, times)| *times > self.lock.overtakes_left(waiting.overtaken))
            .map(|(it, _)| it.id)
    }

    /// The chambers, given that nothing starts in the past.
    pub fn chambers_now(&self) -> Vec<ChamberState> {
        self.chambers.iter().map(|state| state.at(self.now)).collect()
    }

    pub fn window(&self) -> usize {
        // Places, and not their number, usually limit the ships of a chamber that has them.
        let full = |it: &Chamber| if it.has_places() { it.most_ships().min(WINDOW) } else { it.most_ships() };
        let least = self.lock.overtakes().clamp(WINDOW, FREE_WINDOW);
        self.lock.chambers().iter().fold(least, |window, chamber| window.max(full(chamber).saturating_mul(2)))
    }

    pub fn budget(&self) -> Budget<'static> {
        Budget::new(WORK / 100 * u64::from(self.options.effort))
    }

    /// `ships`, which are in order, as the search sees them; no other arrives before `horizon`.
    pub(super) fn subproblem<'a>(&'a self, ships: &[&'a Waiting], horizon: Time) -> Subproblem<'a> {
        Subproblem {
            lock: &self.lock,
            objective: self.options.objective,
            chambers: self.chambers_now(),
            last_start: self.last_start,
            ships: ships.iter().map(|waiting| &waiting.ship).collect(),
            ids: ships.iter().map(|waiting| waiting.id).collect(),
            overtaken: ships.iter().map(|waiting| waiting.overtaken).collect(),
            horizon: (horizon + self.lock.approach()).min(Time::END),
            is_live: true,
            placing: Placing::within(3 * self.budget().left() / 2),
        }
    }

    /// The same chambers, with only the first `most` ships in view of each line.
    pub fn narrowed(&self, most: usize) -> Self {
        let mut fleet = Fleet::new();
        for waiting in self.fleet.front(self.seen(), most).0 {
            fleet.insert(waiting.clone());
        }
        Self {
            lock: self.lock.clone(),
            chambers: self.chambers.clone(),
            history: self.history.clone(),
            fleet,
            ..*self
        }
    }

    /// All ships in hand, as the search sees them.
    pub fn whole(&self) -> Subproblem<'_> {
        self.subproblem(&self.fleet.between(Time::DAWN, Time::END), self.seen())
    }
}

/// When a ship joins the queue, given its `estimate` and when it was to join `before`. No estimate makes
/// it ready before the lock first knew of it: one that arrived at `now_ready` is ready now.
pub(crate) fn queues_from(estimate: Time, before: Option<Time>, now_ready: Time) -> Time {
    estimate.max(before.map_or(now_ready, |before| before.min(now_ready)))
}
