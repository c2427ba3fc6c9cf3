//! One stretch of traffic, solved as if no other ship came.

use super::bound::{Suffixes, at_capacity, still_to_come};
use super::cost::Cost;
use super::cuts::at_long_gaps;
use super::effort::Budget;
use super::instance::Instance;
use super::kinds::with_label_kind;
use super::label::{Found, Label};
use super::served::Served;
use super::subproblem::Subproblem;
use super::suffix::solve_suffixes;
use super::sweep::{Sweep, sweep};
use crate::model::{Lockage, Time};

/// Wider layers would cost more memory than they are likely to repay.
const MAX_WIDTH: usize = 1 << 15;
/// What sweeps may spend on congested traffic before suffixes are tried.
const CONGESTED_WORK_PER_SHIP: u64 = 10_000;

/// A congested stretch of more ships is left to the relaxations, once sweeps have failed.
/// Where ships stand in several lines, labels take longer to make, and half as many will do. With an allowance
/// for overtaking the relaxations are weak, and it takes twice as many.
const LONG: usize = 200;
/// Among so few ships, every load is tried.
const FEW: usize = 13;

/// The best plan found, and a bound on how much better one could be.
#[derive(Default)]
pub(super) struct Solution {
    /// The loaded ones, in an order that keeps the overtaking rule.
    pub lockages: Vec<Lockage>,
    pub cost: Cost,
    pub lower_bound: Cost,
}

impl Solution {
    pub fn is_proven(&self) -> bool {
        self.lower_bound >= self.cost
    }

    fn absorb(&mut self, instance: &Instance, found: Option<Found>, lower_bound: Cost) {
        self.lower_bound = self.lower_bound.max(lower_bound + instance.unavoidable);
        if let Some(found) = found.filter(|found| found.cost + instance.unavoidable < self.cost) {
            (self.cost, self.lockages) = (found.cost + instance.unavoidable, found.lockages);
        }
    }
}

/// A first plan, from a narrow beam.
pub(super) fn draft(problem: &Subproblem, budget: &mut Budget) -> Solution {
    let instance = &Instance::new(problem, None);
    // One queue seldom has many labels, and then this first sweep is already exact.
    let width = if instance.in_order && instance.ways == 1 { 16 } else { 1 };
    let options = Sweep { width, ceiling: Cost::ENDLESS, suffixes: &Suffixes::default() };
    let swept = with_label_kind!(sweep(instance, &options, budget));
    let mut solution = Solution { cost: Cost::ENDLESS, ..Solution::default() };
    solution.absorb(instance, swept.best, swept.lower_bound);
    solution
}

/// Improves the plan and its bound until they meet or the budget is spent.
pub(super) fn improve(problem: &Subproblem, solution: &mut Solution, budget: &mut Budget) {
    let mut instance = Instance::new(problem, None);
    if instance.len() <= FEW {
        instance.most_loads = usize::MAX;
    }
    with_label_kind!(improve_with(&instance, solution, budget));
}

fn improve_with<S: Served, const C: usize>(
    instance: &Instance,
    solution: &mut Solution,
    budget: &mut Budget,
) {
    let by_queue = still_to_come(instance, &Label::<S, C>::root(instance), &Suffixes::default(), usize::MAX);
    solution.absorb(instance, None, by_queue.max(at_capacity(instance)));
    if solution.is_proven() {
        return;
    }
    let queues = queues(instance.problem, &solution.lockages);
    let room = instance.machines.iter().fold(0, |room, machine| machine.usual_ships.saturating_add(room));
    // A suffix forgets the ships ahead of it, so suffixes say little where a queue stands.
    if queues.iter().sum::<usize>() / instance.len() >= room {
        let share = (budget.left() / 8).min(CONGESTED_WORK_PER_SHIP * instance.len() as u64);
        widen::<S, C>(instance, solution, &Suffixes::default(), share, budget);
        let long = match (instance.in_order, instance.problem.lock.overtakes_left(0)) {
            (true, _) => LONG,
            (false, 0) => LONG / 2,
            (false, _) => 2 * LONG,
        };
        if solution.is_proven() || instance.len() > long {
            return;
        }
    }
    let arrival = |at: usize| instance.problem.ships[at].arrival;
    let cuts = at_long_gaps(instance.len(), arrival, |at| 3 + 4 * queues[at] / room);
    let (suffixes, found) = solve_suffixes::<S, C>(instance, &cuts, budget.left() / 3, budget);
    solution.absorb(instance, found, suffixes.from(0));
    widen::<S, C>(instance, solution, &suffixes, budget.left(), budget);
}

/// Ever wider sweeps, for about `effort`.
fn widen<S: Served, const C: usize>(
    instance: &Instance,
    solution: &mut Solution,
    suffixes: &Suffixes,
    effort: u64,
    budget: &mut Budget,
) {
    let (mut width, end) = (8, budget.spent() + effort);
    while !solution.is_proven() && budget.left() > 0 {
        let before = budget.spent();
        let options = Sweep { width, ceiling: solution.cost - instance.unavoidable, suffixes };
        let swept = sweep::<S, C>(instance, &options, budget);
        solution.absorb(instance, swept.best, swept.lower_bound);
        // A sweep that runs out of effort halfway is wasted, so grow only by what the rest can pay for.
        let left = end.saturating_sub(budget.spent());
        let growth = (left / (budget.spent() - before).max(1) * 2 / 3).min(8) as usize;
        if growth < 2 || width * Label::<S, C>::WORK >= MAX_WIDTH {
            break;
        }
        width *= growth;
    }
}

/// How many earlier ships each one finds still waiting under `plan`.
pub(super) fn queues(problem: &Subproblem, plan: &[Lockage]) -> Vec<usize> {
    let mut starts: Vec<Time> = plan.iter().flat_map(|it| it.ships.iter().map(|_| it.start)).collect();
    starts.sort_unstable();
    let started = |time: Time| starts.partition_point(|&start| start <= time);
    problem
        .ships
        .iter()
        .enumerate()
        .map(|(at, ship)| at.saturating_sub(started(problem.lock.ready(ship))))
        .collect()
}
