//! One stretch of traffic, solved as if no other ship came.
//!
//! It gets a draft, and then one round of work after another until it is proven. Rounds grow, and none depends on
//! the effort, which only decides how many there are.

use std::ops::Range;

use super::bounds::lagrangian::Multipliers;
use super::bounds::profile::PlanProfile;
use super::bounds::relaxation::Relaxation;
use super::bounds::separated::BySeparating;
use super::cost::Cost;
use super::effort::{Budget, MOST_WORK};
use super::exact::search_exactly;
use super::found::{Bracket, Found};
use super::improve::{anneal, by_quick_rules, ranked_plan};
use super::instance::Instance;
use super::labels::kinds::with_label_kind;
use super::labels::slots::Suffixes;
use super::labels::sweep::{Sweep, sweep};
use super::priced::search_by_prices;
use super::recheck::recomputed;
use super::subproblem::Subproblem;
use crate::model::Lockage;

/// About the work of a stretch's first round, for each ship. A short stretch counts as having `LEAST_SHIPS`.
pub(super) const WORK_PER_SHIP: u64 = 20_000;
const LEAST_SHIPS: usize = 40;

pub(super) struct Stretch {
    /// Positions in order of arrival.
    pub ships: Range<usize>,
    pub solution: Solution,
    /// How many rounds it has had.
    pub rounds: u32,
    /// As the last search by prices left them.
    pub multipliers: Option<Multipliers>,
}

/// The best plan found, and a bound on how much better one could be.
#[derive(Default)]
pub(super) struct Solution {
    /// The loaded ones, in an order that keeps the overtaking rule. They name ships by id.
    pub lockages: Vec<Lockage>,
    pub cost: Cost,
    pub lower_bound: Cost,
}

impl Solution {
    fn of(instance: &Instance, Bracket { plan, lower_bound }: Bracket) -> Self {
        Self {
            lockages: instance.problem.by_id(plan.lockages),
            cost: plan.cost + instance.unavoidable,
            lower_bound: lower_bound + instance.unavoidable,
        }
    }

    pub fn is_proven(&self) -> bool {
        self.lower_bound >= self.cost
    }

    /// Takes the better plan and the better bound.
    pub fn absorb(&mut self, other: Self) {
        self.lower_bound = self.lower_bound.max(other.lower_bound);
        if other.cost < self.cost {
            (self.cost, self.lockages) = (other.cost, other.lockages);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Exact,
    Prices,
    LocalSearch,
    /// A bound from solving groups of ships apart.
    Separation,
}

/// One method's part in a round. Those of one round can run side by side.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub method: Method,
    pub work: u64,
}

impl Stretch {
    pub fn new(ships: Range<usize>) -> Self {
        Self { ships, solution: Solution::default(), rounds: 0, multipliers: None }
    }

    /// Takes in the stretch that follows it, and starts its rounds afresh.
    pub fn append(&mut self, mut next: Self) {
        self.ships.end = next.ships.end;
        self.solution.lockages.append(&mut next.solution.lockages);
        self.solution.cost += next.solution.cost;
        self.solution.lower_bound += next.solution.lower_bound;
        (self.rounds, self.multipliers) = (0, None);
    }

    /// A round begins only if so much of its `work` is still allowed. The first seldom needs more than a small part.
    pub fn expected_share_of(&self, work: u64) -> u64 {
        if self.rounds == 0 { work / 16 } else { work / 2 }
    }

    /// Most stretches are proven by the exact search at once. The others get twice the work in each further round.
    pub fn next_round(&self) -> Vec<Task> {
        let first = (WORK_PER_SHIP * self.ships.len().max(LEAST_SHIPS) as u64).min(MOST_WORK);
        let Some(doublings) = self.rounds.checked_sub(1) else {
            return vec![Task { method: Method::Exact, work: first }];
        };
        // All stretches climb the same ladder, so the default effort ends on the same rung at any number of ships.
        let work = (3_u64 << first.ilog2() >> 2).saturating_mul(1 << doublings.min(40));
        // Among more ships, an exact search that failed once seldom succeeds with a few times the work.
        let tries_exact_again = self.ships.len() <= LEAST_SHIPS && doublings % 2 == 1;
        let beside_prices = if tries_exact_again { Method::Exact } else { Method::LocalSearch };
        let mut tasks: Vec<Task> = [Method::Prices, beside_prices].map(|method| Task { method, work }).into();
        if doublings == 2 {
            tasks.push(Task { method: Method::Separation, work: work / 2 });
        }
        tasks
    }
}

/// A first plan.
pub(super) fn draft(problem: &Subproblem, budget: &mut Budget) -> Solution {
    let instance = &Instance::new(problem, None);
    if instance.may_overtake() {
        return Solution::of(
            instance,
            Bracket { plan: by_quick_rules(instance, budget), lower_bound: Cost::ZERO },
        );
    }
    // One queue seldom has many labels, and then this first sweep is already exact.
    let width = if instance.in_order && instance.ways == 1 { 16 } else { 1 };
    let options = Sweep { width, ceiling: Cost::ENDLESS, suffixes: &Suffixes::default() };
    let swept = with_label_kind!(sweep(instance, &options, budget));
    let plan = swept.best.expect("without a ceiling, every label can be extended");
    let lower_bound = if instance.has_doubts() { Cost::ZERO } else { swept.lower_bound };
    Solution::of(instance, Bracket { plan, lower_bound })
}

/// What `method` makes of the `known` solution.
pub(super) fn attempt(
    problem: &Subproblem,
    method: Method,
    known: &Solution,
    multipliers: &mut Option<Multipliers>,
    budget: &mut Budget,
) -> Solution {
    let instance = &Instance::new(problem, None);
    let mut plan = Found::timed(instance, problem.by_position(&known.lockages));
    if method == Method::Exact && instance.may_overtake() {
        // The plan may be pieced together from the drafts of shorter stretches.
        plan.keep_cheaper(by_quick_rules(instance, budget));
    }
    let bracket = match method {
        Method::Exact => search_exactly(problem, plan, budget),
        Method::Prices => search_by_prices(problem, plan, multipliers, budget),
        Method::Separation => {
            let lower_bound = BySeparating.bound(instance, &plan, budget).unwrap_or(Cost::ZERO);
            Bracket { plan, lower_bound }
        }
        Method::LocalSearch => {
            Bracket { plan: search_locally(instance, plan, budget), lower_bound: Cost::ZERO }
        }
    };
    debug_assert_eq!(
        recomputed(instance, &bracket.plan.lockages),
        Some((bracket.plan.cost + instance.unavoidable).into())
    );
    Solution::of(instance, bracket)
}

/// The heuristics that suit the instance share the budget, each going on from the last one's plan.
fn search_locally(instance: &Instance, mut plan: Found, budget: &mut Budget) -> Found {
    // Each round has another budget, and so draws other moves.
    let seed = budget.left().max(1);
    // Annealing moves single ships, which gains little where they keep their order. In free order, a beam has too
    // many loads to choose from.
    let anneals = !instance.in_order;
    let ranks = !(instance.may_overtake() && instance.has_free_order());
    if ranks {
        let share = if anneals { budget.left() / 2 } else { budget.left() };
        let time_values = PlanProfile::of(instance, &plan).time_values;
        let with_closures = Instance::new(instance.problem, None).minding_closures();
        let instance = &if instance.may_overtake() { with_closures.for_plans() } else { with_closures };
        plan.keep_cheaper(
            budget.within(share, |budget| with_label_kind!(ranked_plan(instance, &time_values, budget))),
        );
    }
    if anneals { anneal(instance, &plan, seed, budget) } else { plan }
}
