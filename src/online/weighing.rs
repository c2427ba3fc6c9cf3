//! What one move costs against the best, over the ships in view.

use super::situation::Situation;
use super::state::NEVER;
use crate::model::{Lockage, RunnerUp, Total};

impl Situation {
    /// The best plan for all ships in hand without the move `chosen`, against the best with it.
    pub fn runner_up(mut self, chosen: &Lockage) -> Option<RunnerUp> {
        if chosen.ships.iter().any(|&id| self.state.ships().get(id).is_none()) {
            return None;
        }
        let (other, other_cost) = self.whole().next_best(chosen, &mut self.budget())?;
        let instead = other.iter().find(|lockage| lockage.ships.contains(&chosen.ships[0]))?;
        let (_, cost) = self.best_after(chosen);
        let runner_up =
            RunnerUp { chamber: instead.chamber, start: instead.start, extra_cost: other_cost - cost };
        (!self.strands_a_ship(&runner_up)).then_some(runner_up)
    }

    /// Whether one of the two plans leaves a ship more at a chamber that is closed until further notice. That
    /// ship waits until [`NEVER`], so the costs cannot be compared.
    fn strands_a_ship(&self, runner_up: &RunnerUp) -> bool {
        let difference = runner_up.extra_cost.max(Total::ZERO - runner_up.extra_cost);
        let is_vast = difference.times(2) >= (NEVER - self.state.now()).into();
        self.state.never_comes(runner_up.start) || (is_vast && self.state.has_endless_closure())
    }

    /// The cost of the best plan for all ships in hand.
    pub(super) fn least_cost(&self) -> Total {
        self.whole().cheapest(&mut self.budget()).1
    }

    /// Carries out `forced`. Returns the best loaded lockages for the other ships, and the cost of it all.
    pub(super) fn best_after(&mut self, forced: &Lockage) -> (Vec<Lockage>, Total) {
        let aboard = forced.ships.iter().map(|&id| self.state.ships().ship(id));
        let cost = self.options.objective.cost(self.state.lock(), aboard, forced.start, forced.end);
        self.record(forced);
        let (rest, rest_cost) = self.whole().cheapest(&mut self.budget());
        (rest, cost + rest_cost)
    }
}
