//! Crowded problems that brute force can solve, for testing one method of the search at a time.

#[path = "../../tests/engine/brute_force.rs"]
#[expect(dead_code, reason = "the tests of the library need more of it")]
mod brute_force;
#[path = "../../tests/engine/draw.rs"]
mod draw;

use fastrand::Rng;

use super::cost::Cost;
use super::effort::Budget;
use super::found::Found;
use super::improve::repaired;
use super::instance::Instance;
use super::subproblem::Subproblem;
use crate::model::{Objective, Problem, Span};

pub(super) struct Case<'a> {
    pub seed: u64,
    pub instance: &'a Instance<'a>,
    /// Some valid plan, and the least cost of any. Both leave out what no plan can spare the ships.
    pub plan: Found,
    pub least: Cost,
}

/// Calls `check` with the `usual` number of cases, or with as many as `LOCKMASTER_CASES` says.
pub(super) fn for_each_case(usual: u64, mut check: impl FnMut(&Case, &mut Rng)) {
    for seed in 0..std::env::var("LOCKMASTER_CASES").map_or(usual, |count| count.parse().unwrap()) {
        let mut rng = Rng::with_seed(seed);
        let (count, gap) = (rng.usize(3..=6), rng.i64(0..5));
        let mut problem = draw::random(&mut rng, count, gap);
        if rng.bool() {
            // Arrivals that fall on no grid.
            let shifted = problem
                .ships()
                .iter()
                .map(|ship| ship.arriving_at(ship.arrival + Span(rng.i64(0..1_000_000))));
            problem = Problem::new(problem.lock().clone(), shifted).unwrap();
        }
        let objective = [Objective::Wait, Objective::Passage][rng.usize(..2)];
        let whole = Subproblem::of(&problem, objective, problem.order());
        let instance = &Instance::new(&whole, None).minding_closures();
        let least = Cost::from(brute_force::least(&problem, objective)) - instance.unavoidable;
        check(
            &Case { seed, instance, plan: repaired(instance, Vec::new(), &mut Budget::new(u64::MAX)), least },
            &mut rng,
        );
    }
}

/// A problem with all rules mixed that is too large for brute force.
pub(super) fn larger_problem(rng: &mut Rng) -> Problem {
    let (count, gap) = (rng.usize(15..50), rng.i64(1..8));
    draw::random(rng, count, gap)
}
