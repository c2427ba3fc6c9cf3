//! Advice to an operator who decides: what the policy would do, and what another move costs.

use super::agenda::Agenda;
use super::reasons::reason_for;
use super::situation::Situation;
use super::state::Attempt;
use crate::model::{Lockage, Total};
use crate::search::with_turns;

/// Each takes two more searches.
const MOST_RUNNERS_UP: usize = 4;

impl Situation {
    /// What the policy intends, with a reason and places for the first lockage of each chamber.
    ///
    /// The move `shown` stays first if it is as good as any, unless the no-wait rule applies.
    pub fn forecast(&self, shown: Option<&Lockage>) -> Vec<Lockage> {
        let mut agenda = Agenda::new();
        agenda.refresh(self);
        if agenda.first().is_some_and(|first| self.state.wronged_by(first.chamber, &first.ships).is_some()) {
            agenda.search(self, true);
        }
        if let (Some(shown), Some(first)) = (shown, agenda.first())
            && !agenda.by_rule
            && (first.chamber, &first.ships) != (shown.chamber, &shown.ships)
            && let Some(kept) = self.plan_keeping(shown)
        {
            agenda.set(kept, false);
        }
        self.explained(&agenda)
    }

    fn explained(&self, agenda: &Agenda) -> Vec<Lockage> {
        let mut lockages: Vec<Lockage> = agenda.schedule.values().cloned().collect();
        let (mut ahead, mut explained_chambers) = (self.clone(), Vec::new());
        for lockage in &mut lockages {
            if !explained_chambers.contains(&lockage.chamber) {
                ahead.options.runners_up &= explained_chambers.len() < MOST_RUNNERS_UP;
                lockage.reason = Some(Box::new(reason_for(&ahead, agenda, lockage)));
                ahead.state.give_places(lockage);
                explained_chambers.push(lockage.chamber);
            }
            ahead.record(lockage);
        }
        lockages
    }

    /// A plan that begins with `shown` and costs no more than the best.
    fn plan_keeping(&self, shown: &Lockage) -> Option<Vec<Lockage>> {
        let mut narrow = self.narrowed(self.window());
        if shown.ships.iter().any(|&id| narrow.state.ships().get(id).is_none()) {
            return None;
        }
        let start = shown.start.max(self.state.now());
        let kept = self.state.check_lockage(&Attempt::like(shown, start)).ok()?;
        let least = narrow.least_cost();
        let (rest, cost) = narrow.best_after(&kept);
        let rest = with_turns(narrow.state.lock(), &narrow.state.chambers_now(), rest);

        // An empty lockage is worth keeping only for a ship that uses it.
        let next_there = rest.iter().find(|next| next.chamber == kept.chamber);
        let is_useful = !kept.ships.is_empty() || next_there.is_some_and(|next| !next.ships.is_empty());
        let comes_first = rest.first().is_none_or(|next| start <= next.start);
        (cost <= least && is_useful && comes_first).then(|| [vec![kept], rest].concat())
    }

    /// What starting `lockage` adds to the objective over the ships in view, against the best move.
    pub fn extra_cost(&self, lockage: &Lockage) -> Total {
        let ships = self.state.ships();
        let aboard = lockage.ships.iter().filter_map(|&id| ships.get(id));
        let mut narrow =
            self.with_only(ships.front(self.seen(), self.window()).ships.into_iter().chain(aboard));
        let least = narrow.least_cost();
        let (_, cost) = narrow.best_after(lockage);
        cost - least
    }
}
