//! The dispatcher as an adviser: it takes up from facts, forecasts, and prices what an operator has in mind.

use super::agenda::Agenda;
use super::dispatcher::Dispatcher;
use super::fleet::Waiting;
use super::keeper;
use super::options::{PlanError, Policy};
use super::reasons::reason_for;
use super::starts::Attempt;
use crate::model::{ChamberState, Lockage, Ship, Time, Total, Trip};
use crate::search::with_turns;

/// Each takes two more searches.
const MOST_RUNNERS_UP: usize = 4;

/// A ship in hand, with what the overtaking rule remembers of it.
pub(crate) struct Standing {
    pub id: usize,
    /// With its arrival as announced.
    pub ship: Ship,
    /// Its place in the queue.
    pub queued: Time,
    pub overtaken: usize,
}

impl Dispatcher {
    /// Takes up from facts: the time, the chambers, and the ships in hand in order of announcement.
    pub(crate) fn resume(
        mut self,
        now: Time,
        chambers: Vec<ChamberState>,
        directed: Option<bool>,
        ships: impl IntoIterator<Item = Standing>,
    ) -> Result<Self, PlanError> {
        let situation = &mut self.situation;
        situation.directed = directed;
        for Standing { id, ship, queued, overtaken } in ships {
            situation.announce(id, &ship.arriving_at(queued))?;
            if let Some(waiting) = situation.fleet.remove(id) {
                situation.fleet.insert(Waiting { overtaken, stated: ship.arrival, ..waiting });
            }
        }
        (situation.now, situation.chambers) = (now, chambers);
        Ok(self)
    }

    /// Takes in earlier lockages, each with its number of ships, by which standing by judges the traffic.
    pub(crate) fn recalling(mut self, lockages: impl Iterator<Item = (Trip, usize)>) -> Self {
        lockages.for_each(|(trip, ships)| self.situation.history.add(trip.start, trip.direction, ships));
        self
    }

    /// What it intends, with a reason and places for the first lockage of each chamber.
    ///
    /// The move `shown` stays first if it is as good as any, unless the no-wait rule applies.
    pub(crate) fn forecast(&self, shown: Option<&Lockage>) -> Vec<Lockage> {
        let mut agenda = self.current_agenda().into_owned();
        let shown = match self.situation.options.policy {
            Policy::Keeper(hold) => {
                agenda.set(keeper::intentions(&self.situation, hold, self.situation.window()), false);
                None
            }
            _ => shown,
        };
        let first = |agenda: &Agenda| agenda.schedule.values().next().cloned();
        if first(&agenda).is_some_and(|it| self.situation.wronged_by(it.chamber, &it.ships).is_some()) {
            agenda.search(&self.situation, true);
        }
        let differs = |shown: &&Lockage| {
            first(&agenda).is_some_and(|it| (it.chamber, &it.ships) != (shown.chamber, &shown.ships))
        };
        if let Some(kept) =
            shown.filter(|_| !agenda.by_rule).filter(differs).and_then(|shown| self.plan_keeping(shown))
        {
            agenda.set(kept, false);
        }
        let mut lockages: Vec<Lockage> = agenda.schedule.values().cloned().collect();
        let (mut situation, mut explained) = (self.situation.clone(), Vec::new());
        for lockage in &mut lockages {
            if !explained.contains(&lockage.chamber) {
                situation.options.runners_up &= explained.len() < MOST_RUNNERS_UP;
                lockage.reason = Some(Box::new(reason_for(&situation, &agenda, lockage)));
                situation.give_places(lockage);
                explained.push(lockage.chamber);
            }
            situation.record(lockage);
        }
        lockages
    }

    /// A plan that begins with `shown` and costs no more than the best.
    fn plan_keeping(&self, shown: &Lockage) -> Option<Vec<Lockage>> {
        let mut narrow = self.situation.narrowed(self.situation.window());
        let least = narrow.least_cost();
        let start = shown.start.max(narrow.now);
        let in_view = shown.ships.iter().all(|&id| narrow.fleet.get(id).is_some());
        let kept = self.lockage_of(&Attempt::like(shown, start)).ok().filter(|_| in_view)?;
        let (rest, cost) = narrow.best_after(&kept);
        let rest = with_turns(&narrow.lock, &narrow.chambers_now(), rest);
        // An empty lockage is worth keeping only for a ship that uses it.
        let next_there = rest.iter().find(|it| it.chamber == kept.chamber);
        let useful = !kept.ships.is_empty() || next_there.is_some_and(|it| !it.ships.is_empty());
        let comes_first = rest.first().is_none_or(|it| start <= it.start);
        (cost <= least && useful && comes_first).then(|| [vec![kept], rest].concat())
    }

    /// The ships that `lockage` overtakes, and how many times each.
    pub(crate) fn overtaken_by(&self, lockage: &Lockage) -> Vec<(usize, usize)> {
        let passed = self.situation.fleet.overtaken_by(lockage.chamber, &lockage.ships);
        passed.into_iter().map(|(waiting, times)| (waiting.id, times)).collect()
    }

    /// What starting `lockage` adds to the objective over the ships in view, against the best move.
    pub(crate) fn extra_cost(&self, lockage: &Lockage) -> Total {
        let mut narrow = self.situation.narrowed(self.situation.window());
        for waiting in lockage.ships.iter().filter_map(|&id| self.situation.fleet.get(id)) {
            narrow.fleet.remove(waiting.id);
            narrow.fleet.insert(waiting.clone());
        }
        let least = narrow.least_cost();
        narrow.best_after(lockage).1 - least
    }
}
