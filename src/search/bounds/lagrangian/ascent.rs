//! Subgradient ascent: raises the price of a ship that no chamber took, and lowers that of one taken twice.
//!
//! Steps follow Polyak's rule along a running mean of the subgradients, and shrink as the budget is spent.

use super::chains::Chain;
use super::multipliers::Multipliers;
use super::relaxed::{Relaxed, Subgradient};
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::instance::Instance;

// These were tuned. None of them can make a bound false.
/// The share of the gap that the first step aims to close. It is halved after `HALF_LIFE` steps of earlier ascents.
const FIRST_PACE: f64 = 0.3;
const HALF_LIFE: f64 = 2000.0;
/// How much the distance from the best bound so far adds to that gap.
const RECOVERY: f64 = 0.3;
/// The weight of the past in the running mean of the subgradients, and in that of the rates.
const MOMENTUM: f64 = 0.9;
const RATE_MEMORY: f64 = 0.8;
/// How quickly tolls move, against prices.
const TOLL_PACE: f64 = 0.004;
/// How strongly a price follows those of its neighbours, and how that fades with each ship between them.
const NEIGHBOURS_PULL: f64 = 3.0;
const NEIGHBOURS_FADE: f64 = 0.95;
/// Chains make a step at most so much longer.
const MOST_STRETCH: f64 = 3000.0;
/// An ascent that closes less than one part in so many of the gap has settled.
const SETTLED: i128 = 16;

/// Improves `multipliers` until `budget` is spent, or their bound reaches `target`. Returns that bound, and
/// leaves `relaxed` solved for them. None if it could not be solved.
pub fn ascend(
    relaxed: &mut Relaxed,
    multipliers: &mut Multipliers,
    target: Cost,
    budget: &mut Budget,
) -> Option<Cost> {
    let allowance = budget.left() as f64;
    let first_pace = FIRST_PACE / (1.0 + multipliers.steps as f64 / HALF_LIFE);
    let (mut current, mut heading) = (multipliers.clone(), Heading::new(multipliers));
    let (first, mut subgradient) = relaxed.solve(&current, budget)?;
    let (mut bound, mut best) = (first, first);
    while best < target && budget.left() > 0 {
        let pace = first_pace * slowing(1.0 - budget.left() as f64 / allowance);
        let gap = (target - best).ticks() as f64 + RECOVERY * (best - bound).ticks() as f64;
        heading.turn_towards(&subgradient);
        heading.step(relaxed, &mut current, pace * gap);
        let Some(solved) = relaxed.solve(&current, budget) else { break };
        (bound, subgradient) = solved;
        if bound > best {
            best = bound;
            multipliers.clone_from(&current);
        }
    }
    multipliers.steps = current.steps;
    multipliers.settled_on =
        ((best - first).ticks() < (target - first).ticks() / SETTLED).then_some(relaxed.grid.cell);
    relaxed.solve(multipliers, budget).map(|(bound, _)| bound)
}

/// Falls from 1 to a fiftieth as `progress` goes from 0 to 1, nearly geometrically. Unlike a library's power, it
/// has the same bits on every machine.
fn slowing(progress: f64) -> f64 {
    let square = |number: f64| number * number;
    square(square(square(1.0 - 0.386 * progress)))
}

/// The running mean of the subgradients.
struct Heading {
    prices: Vec<f64>,
    tolls: Vec<Vec<f64>>,
    /// The running mean of the rate at which the bound rises along it. None before the first step.
    usual_rate: Option<f64>,
}

impl Heading {
    fn new(multipliers: &Multipliers) -> Self {
        let tolls = multipliers.backlogs.iter().map(|backlog| vec![0.0; backlog.tolls.len()]);
        Self { prices: vec![0.0; multipliers.prices.len()], tolls: tolls.collect(), usual_rate: None }
    }

    fn turn_towards(&mut self, subgradient: &Subgradient) {
        let momentum = if self.usual_rate.is_some() { MOMENTUM } else { 0.0 };
        let own = self.prices.iter_mut().chain(self.tolls.iter_mut().flatten());
        for (mean, &new) in own.zip(subgradient.prices.iter().chain(subgradient.tolls.iter().flatten())) {
            // The last term keeps it from decaying into subnormal numbers, which are slow.
            *mean = momentum * *mean + (1.0 - momentum) * f64::from(new) + 1e-12;
        }
    }

    /// Moves `multipliers` as far as would raise the bound by `rise`, if it went on rising at the present rate.
    fn step(&mut self, relaxed: &Relaxed, multipliers: &mut Multipliers, rise: f64) {
        let direction = self.direction(relaxed.instance, &multipliers.chains);
        let moved = |length: f64| {
            let mut prices: Vec<f64> = multipliers
                .prices
                .iter()
                .zip(&direction)
                .map(|(price, direction)| price + length * direction)
                .collect();
            multipliers.chains.iter().for_each(|chain| chain.project(&mut prices));
            prices.iter_mut().zip(&relaxed.price_caps).for_each(|(price, &cap)| *price = price.min(cap));
            prices
        };
        let rate_of_tolls = TOLL_PACE * self.tolls.iter().flatten().map(|mean| mean * mean).sum::<f64>();
        let mut rate = (rate_of_tolls + dot(&self.prices, &direction)).max(1.0);
        if !multipliers.chains.is_empty() {
            // Chains take much of a step back, which leaves room for a longer one.
            let trial = rise / rate;
            let kept: Vec<f64> =
                moved(trial).iter().zip(&multipliers.prices).map(|(new, old)| (new - old) / trial).collect();
            rate = (rate_of_tolls + dot(&self.prices, &kept)).max(rate / MOST_STRETCH).max(1.0);
        }
        // A rate that is low by chance would give a wild step.
        let usual_rate =
            self.usual_rate.map_or(rate, |usual| RATE_MEMORY * usual + (1.0 - RATE_MEMORY) * rate);
        let length = rise / rate.max(usual_rate);
        self.usual_rate = Some(usual_rate);
        multipliers.prices = moved(length);
        for (backlog, means) in multipliers.backlogs.iter_mut().zip(&self.tolls) {
            backlog.tolls.iter_mut().zip(means).for_each(|(toll, mean)| *toll += length * TOLL_PACE * mean);
        }
        multipliers.steps += 1;
    }

    /// The way in which the prices move. Heavy ships move further. Each also follows its neighbours in the queue,
    /// since prices that must all rise together would otherwise do so very slowly. In a chain, pooling does that.
    fn direction(&self, instance: &Instance, chains: &[Chain]) -> Vec<f64> {
        let mean_weight = (0..instance.len() as u32).map(|ship| instance.weight(ship) as f64).sum::<f64>()
            / instance.len() as f64;
        let mut direction = self.prices.clone();
        let mut is_chained = vec![false; instance.len()];
        chains.iter().flat_map(Chain::ships).for_each(|ship| is_chained[ship] = true);
        let mut pass_along = |ships: &mut dyn Iterator<Item = &u32>| {
            let mut of_neighbours = 0.0;
            for &ship in ships {
                of_neighbours =
                    NEIGHBOURS_FADE * of_neighbours + (1.0 - NEIGHBOURS_FADE) * self.prices[ship as usize];
                direction[ship as usize] += NEIGHBOURS_PULL * of_neighbours;
            }
        };
        for queue in &instance.queues {
            let unchained = || queue.ships.iter().filter(|&&ship| !is_chained[ship as usize]);
            pass_along(&mut unchained());
            pass_along(&mut unchained().rev());
        }
        for (ship, direction) in (0..).zip(&mut direction) {
            *direction *= instance.weight(ship) as f64 / mean_weight;
        }
        direction
    }
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}
