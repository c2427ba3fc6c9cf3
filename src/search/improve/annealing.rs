//! Simulated annealing, on one window of a plan after another.

use super::lanes::Lanes;
use super::moves;
use super::overtaking::OvertakingCheck;
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::random::Random;

/// The temperature falls in so many stages, and in the last only improvements are taken.
const STAGES: u64 = 24;
const COOLING: f64 = 0.85;
/// A window has about so many ships, and so many more on either side.
const WINDOW: usize = 200;
const OVERLAP: usize = 50;
/// So many small steps here are one unit of work.
const STEPS_PER_UNIT: usize = 2;

/// A plan that costs no more than `plan`. Another `seed` gives another search.
pub fn anneal(instance: &Instance, plan: &Found, seed: u64, budget: &mut Budget) -> Found {
    let lanes = Lanes::of(instance, plan);
    let mut search = Annealing { check: OvertakingCheck::new(&lanes), lanes, random: Random(seed) };
    let mut ships: Vec<u32> = (0..instance.len() as u32).collect();
    ships.sort_by_key(|&ship| search.lanes.batch(search.lanes.batch_of[ship as usize]).timing.start);
    let windows = ships.len().div_ceil(WINDOW);
    for window in 0..windows {
        let first = (ships.len() * window / windows).saturating_sub(OVERLAP);
        let end = (ships.len() * (window + 1) / windows + OVERLAP).min(ships.len());
        let work = budget.left() / (windows - window) as u64;
        search.anneal_window(&ships[first..end], work, budget);
    }
    let mut best = plan.clone();
    best.keep_cheaper(search.lanes.plan());
    best
}

struct Annealing<'a> {
    lanes: Lanes<'a>,
    check: OvertakingCheck,
    random: Random,
}

impl<'a> Annealing<'a> {
    /// Moves `ships` about for so much `work`, and ends with the best plan that it met.
    fn anneal_window(&mut self, ships: &[u32], work: u64, budget: &mut Budget) {
        let mut temperature = self.first_temperature(ships);
        // The best plan is copied only when the search is about to leave it.
        let (mut best_cost, mut best) = (self.lanes.cost, None::<Lanes>);
        for stage in 1..=STAGES {
            temperature = if stage == STAGES { 0.0 } else { temperature * COOLING };
            let end = budget.spent() + work / STAGES;
            while budget.spent() < end && budget.left() > 0 {
                for _ in 0..16 {
                    let ship = ships[self.random.below(ships.len() as u64) as usize];
                    self.step(ship, temperature, &mut best);
                    if self.lanes.cost <= best_cost {
                        (best_cost, best) = (self.lanes.cost, None);
                    }
                }
                budget.spend(
                    std::mem::take(&mut self.lanes.work) / STEPS_PER_UNIT + self.lanes.instance.take_work(),
                );
            }
        }
        if let Some(best) = best {
            self.lanes = best;
        }
    }

    /// In ticks. It follows the mean cost of `ships`, within limits set by what waiting for one lockage costs them.
    fn first_temperature(&self, ships: &[u32]) -> f64 {
        let instance = self.lanes.instance;
        let (mut cost, mut time, mut weight) = (0.0, 0.0, 0.0);
        for &ship in ships {
            let batch = self.lanes.batch(self.lanes.batch_of[ship as usize]);
            cost += instance.cost_of_wait(batch.timing.start - instance.ready(ship), instance.weight(ship))
                as f64;
            time += instance.time(ship, batch.machine).0 as f64;
            weight += instance.weight(ship) as f64;
        }
        let count = ships.len() as f64;
        let one_lockage = time / count * weight / count;
        // An online decision is too short to cool down from afar.
        let heat = if instance.problem.is_live { 0.5 } else { 1.0 };
        heat * (0.6 * cost / count).clamp(0.1 * one_lockage, 1.2 * one_lockage)
    }

    /// Draws one change, and keeps it by the Metropolis rule. `best` is none while the present plan is the best.
    fn step(&mut self, ship: u32, temperature: f64, best: &mut Option<Lanes<'a>>) {
        let lanes = &mut self.lanes;
        lanes.forget_change();
        lanes.work += 6;
        let Some(change) = moves::draw(lanes, ship, &mut self.random) else { return };
        let tolerated = Cost::from_ticks(self.random.exponential(temperature as u64).into());
        let Some(extra_cost) = lanes.extra_cost(&change, tolerated) else { return };
        lanes.try_out(&change);
        if !self.check.allows(lanes, &change) {
            return lanes.take_back(&change);
        }
        if extra_cost > Cost::ZERO && best.is_none() {
            lanes.take_back(&change);
            lanes.work += 2 * lanes.batches.len();
            *best = Some(lanes.clone());
            lanes.try_out(&change);
        }
        lanes.commit(&change, extra_cost);
    }
}
