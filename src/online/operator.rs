//! The dispatcher as an adviser: it proposes, and an operator decides what really starts.

use super::agenda::Agenda;
use super::dispatcher::Dispatcher;
use super::explain::{best_after, reason_for};
use super::fleet::Waiting;
use super::options::PlanError;
use crate::model::{ChamberState, Direction, Lockage, Ship, Time, Total};
use crate::search::with_turns;

/// A ship in hand, with what the overtaking rule remembers of it.
pub(crate) struct Standing {
    pub id: usize,
    pub ship: Ship,
    pub overtaken: usize,
}

/// Why a lockage cannot start now. Ships are named by their ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    NotArrived(usize),
    MixedDirections,
    TooManyShips,
    TooLarge,
    Overtakes(usize),
    Busy,
    OtherSide,
    Closed,
    NeedlessEmpty,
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
        for Standing { id, ship, overtaken } in ships {
            situation.announce(id, &ship)?;
            if let Some(waiting) = situation.fleet.remove(id) {
                situation.fleet.insert(&situation.lock, Waiting { overtaken, ..waiting });
            }
        }
        (situation.now, situation.chambers) = (now, chambers);
        Ok(self)
    }

    /// What it intends, with a reason for the first lockage.
    ///
    /// The move `shown` stays first if it is as good as any, unless the no-wait rule applies.
    pub(crate) fn forecast(&self, shown: Option<&Lockage>) -> Vec<Lockage> {
        let mut agenda = self.current_agenda().into_owned();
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
        if let Some(first) = lockages.first_mut() {
            first.reason = Some(Box::new(reason_for(&self.situation, &agenda, first)));
        }
        lockages
    }

    /// A plan that begins with `shown` and costs no more than the best.
    fn plan_keeping(&self, shown: &Lockage) -> Option<Vec<Lockage>> {
        let mut narrow = self.situation.narrowed(self.situation.window());
        let (_, least) = best_after(&mut narrow, &[]);
        let start = shown.start.max(narrow.now);
        let in_view = shown.ships.iter().all(|&id| narrow.fleet.get(id).is_some());
        let kept =
            self.lockage_at(start, shown.chamber, &shown.ships, shown.direction).ok().filter(|_| in_view)?;
        let (rest, cost) = best_after(&mut narrow, std::slice::from_ref(&kept));
        let rest = with_turns(&narrow.lock, &narrow.chambers_now(), rest);
        // An empty lockage is worth keeping only for a ship that uses it.
        let next_there = rest.iter().find(|it| it.chamber == kept.chamber);
        let useful = !kept.ships.is_empty() || next_there.is_some_and(|it| !it.ships.is_empty());
        let comes_first = rest.first().is_none_or(|it| start <= it.start);
        (cost <= least && useful && comes_first).then(|| [vec![kept], rest].concat())
    }

    /// The lockage of `chamber` with the ships `ids` that would start now. `direction` is for an empty
    /// one in a chamber that has not moved yet.
    pub(crate) fn lockage_now(
        &self,
        chamber: usize,
        ids: &[usize],
        direction: Option<Direction>,
    ) -> Result<Lockage, Refusal> {
        self.lockage_at(self.situation.now, chamber, ids, direction)
    }

    fn lockage_at(
        &self,
        start: Time,
        at: usize,
        ids: &[usize],
        direction: Option<Direction>,
    ) -> Result<Lockage, Refusal> {
        let situation = &self.situation;
        let (chamber, state) = (&situation.lock.chambers()[at], situation.chambers[at]);
        let there = |&id: &usize| {
            situation
                .fleet
                .get(id)
                .map(|it| &it.ship)
                .filter(|ship| ship.arrival <= start)
                .ok_or(Refusal::NotArrived(id))
        };
        let ships = ids.iter().map(there).collect::<Result<Vec<&Ship>, _>>()?;
        let direction =
            ships.first().map_or(state.went.map(Direction::opposite).or(direction), |ship| ship.direction);
        let duration = chamber.duration(ships.iter().copied());
        let checks = [
            (ships.is_empty() && direction.is_none(), Refusal::NeedlessEmpty),
            (ships.iter().any(|ship| ship.direction != direction), Refusal::MixedDirections),
            (ships.len() > chamber.max_ships, Refusal::TooManyShips),
            (!chamber.has_room(ships.iter().copied()), Refusal::TooLarge),
            (state.free > start, Refusal::Busy),
            (chamber.earliest_open(start, duration) > start, Refusal::Closed),
            (state.must_turn(direction), Refusal::OtherSide),
        ];
        let broken = checks.into_iter().find_map(|(fails, refusal)| fails.then_some(refusal));
        match broken.or_else(|| situation.wronged_by(at, ids).map(Refusal::Overtakes)) {
            Some(refusal) => Err(refusal),
            None => Ok(Lockage::new(at, direction, start, start + duration, ids.to_vec())),
        }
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
            narrow.fleet.insert(&narrow.lock, waiting.clone());
        }
        let (_, least) = best_after(&mut narrow, &[]);
        best_after(&mut narrow, std::slice::from_ref(lockage)).1 - least
    }
}
