//! What one move costs against the best, over the ships in view.

use super::situation::Situation;
use crate::model::{Lockage, RunnerUp, Total};

impl Situation {
    /// The best plan for all ships in hand without the move `chosen`, against the best with it.
    pub fn runner_up(mut self, chosen: &Lockage) -> Option<RunnerUp> {
        if chosen.ships.iter().any(|&id| self.fleet.get(id).is_none()) {
            return None;
        }
        let (other, other_cost) = self.whole().next_best(chosen, &mut self.budget())?;
        let instead = other.iter().find(|lockage| lockage.ships.contains(&chosen.ships[0]))?;
        let (_, cost) = self.best_after(chosen);
        Some(RunnerUp { chamber: instead.chamber, start: instead.start, extra_cost: other_cost - cost })
    }

    /// The cost of the best plan for all ships in hand.
    pub(super) fn least_cost(&self) -> Total {
        self.whole().cheapest(&mut self.budget()).1
    }

    /// Carries out `forced`. Returns the best loaded lockages for the other ships, and the cost of it all.
    pub(super) fn best_after(&mut self, forced: &Lockage) -> (Vec<Lockage>, Total) {
        let aboard = forced.ships.iter().map(|&id| self.fleet.ship(id));
        let cost = self.options.objective.cost(&self.lock, aboard, forced.start, forced.end);
        self.record(forced);
        let (rest, rest_cost) = self.whole().cheapest(&mut self.budget());
        (rest, cost + rest_cost)
    }
}
