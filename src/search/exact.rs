//! The exact search of one stretch: ever longer suffixes, and ever wider sweeps.

use super::cost::Cost;
use super::cuts::at_long_gaps;
use super::effort::Budget;
use super::found::{Bracket, Found};
use super::instance::Instance;
use super::labels::kinds::with_label_kind;
use super::labels::label::Label;
use super::labels::served::Served;
use super::labels::slots::{Suffixes, at_capacity, still_to_come};
use super::labels::suffix::solve_suffixes;
use super::labels::sweep::{Sweep, sweep};
use super::subproblem::Subproblem;

/// Wider layers would cost more memory than they are likely to repay.
const MAX_WIDTH: usize = 1 << 15;
/// What sweeps may spend on congested traffic before suffixes are tried.
const CONGESTED_WORK_PER_SHIP: u64 = 10_000;
/// A congested stretch of more ships is left to the relaxations, once sweeps have failed. Where ships stand in
/// several lines or overtake, labels take longer to make, and half as many will do.
const LONG: usize = 200;

/// Improves `plan` and bounds it, until the two meet or the budget is spent.
pub(super) fn search_exactly(problem: &Subproblem, plan: Found, budget: &mut Budget) -> Bracket {
    let instance = Instance::new(problem, None).for_proofs();
    let mut bracket = Bracket { plan, lower_bound: Cost::ZERO };
    with_label_kind!(narrow(&instance, &mut bracket, budget));
    if instance.has_doubts() {
        // Its bound holds only if the loads that it refused have no places. So it searches again as if they had.
        let problem = problem.for_bounds();
        let instance = Instance::new(&problem, None).for_proofs();
        let mut lenient = Bracket { plan: bracket.plan.clone(), lower_bound: Cost::ZERO };
        with_label_kind!(narrow(&instance, &mut lenient, budget));
        bracket.lower_bound = lenient.lower_bound;
    }
    bracket
}

fn narrow<S: Served, const C: usize>(instance: &Instance, bracket: &mut Bracket, budget: &mut Budget) {
    let by_queue = still_to_come(instance, &Label::<S, C>::root(instance), &Suffixes::default(), usize::MAX);
    bracket.absorb(None, by_queue.max(at_capacity(instance)));
    if bracket.is_closed() {
        return;
    }
    let queues = bracket.plan.queues(instance);
    let room = instance.machines.iter().fold(0, |room, machine| machine.usual_ships.saturating_add(room));
    // A suffix forgets the ships ahead of it, so suffixes say little where a queue stands.
    if queues.iter().sum::<usize>() / instance.len() >= room {
        let share = (budget.left() / 8).min(CONGESTED_WORK_PER_SHIP * instance.len() as u64);
        widen::<S, C>(instance, bracket, &Suffixes::default(), share, budget);
        if bracket.is_closed() || instance.len() > if instance.in_order { LONG } else { LONG / 2 } {
            return;
        }
    }
    let cuts =
        at_long_gaps(instance.len(), |ship| instance.ready(ship as u32), |ship| 3 + 4 * queues[ship] / room);
    let (suffixes, found) = solve_suffixes::<S, C>(instance, &cuts, budget.left() / 3, budget);
    bracket.absorb(found, suffixes.from(0));
    widen::<S, C>(instance, bracket, &suffixes, budget.left(), budget);
}

/// Ever wider sweeps, for about `effort`.
fn widen<S: Served, const C: usize>(
    instance: &Instance,
    bracket: &mut Bracket,
    suffixes: &Suffixes,
    effort: u64,
    budget: &mut Budget,
) {
    let (mut width, end) = (8, budget.spent() + effort);
    while !bracket.is_closed() && budget.left() > 0 {
        let before = budget.spent();
        let swept = sweep::<S, C>(instance, &Sweep { width, ceiling: bracket.plan.cost, suffixes }, budget);
        bracket.absorb(swept.best, swept.lower_bound);
        // A sweep that runs out of effort halfway is wasted, so grow only by what the rest can pay for.
        let left = end.saturating_sub(budget.spent());
        let growth = (left / (budget.spent() - before).max(1) * 2 / 3).min(8) as usize;
        if growth < 2 || width * Label::<S, C>::WORK >= MAX_WIDTH {
            break;
        }
        width *= growth;
    }
}
