//! The search by prices: subgradient steps for a bound, and then a beam that the prices guide.

use super::bounds::lagrangian::{Limits, Multipliers, PriceGuide, Relaxed, ascend};
use super::cost::Cost;
use super::effort::Budget;
use super::found::{Bracket, Found};
use super::granularity;
use super::instance::Instance;
use super::labels::beam::beam;
use super::labels::kinds::with_label_kind;
use super::subproblem::Subproblem;

/// Improves `plan` and bounds it. It takes up `multipliers` where an earlier call left them.
pub(super) fn search_by_prices(
    problem: &Subproblem,
    plan: Found,
    multipliers: &mut Option<Multipliers>,
    budget: &mut Budget,
) -> Bracket {
    let lenient_problem = problem.for_bounds();
    let lenient = Instance::new(&lenient_problem, None);
    let step = granularity::of_costs(&lenient);
    // A bound above this leaves no room for a cheaper plan.
    let ceiling = plan.cost - Cost::from_ticks((step.0 - 1).into());
    let mut bracket = Bracket { plan, lower_bound: Cost::ZERO };

    let limits = Limits::USUAL.within(budget.left(), &lenient);
    let multipliers =
        multipliers.get_or_insert_with(|| Multipliers::guessed_from(&lenient, &bracket.plan, limits));
    let mut relaxed = Relaxed::new(&lenient, multipliers, Relaxed::horizon(&lenient, &bracket.plan), limits);
    let has_settled = multipliers.have_settled_on(&relaxed.grid);
    let share = if has_settled { budget.left() / 12 } else { budget.left() / 4 * 3 };
    let Some(bound) = budget.within(share, |budget| ascend(&mut relaxed, multipliers, ceiling, budget))
    else {
        return bracket;
    };
    bracket.absorb(None, bound.rounded_up(step));
    if bracket.is_closed() {
        return bracket;
    }

    // At first the beam is after a good plan. Once the prices have settled, it tries every load for a bound.
    let instance = Instance::new(problem, None).minding_closures();
    let instance = &if has_settled { instance.for_proofs() } else { instance.for_plans() };
    let swept =
        with_label_kind!(beam(instance, &mut PriceGuide::new(&relaxed, multipliers), ceiling, budget));
    bracket.absorb(
        swept.best,
        if instance.has_doubts() { Cost::ZERO } else { swept.lower_bound.rounded_up(step) },
    );
    bracket
}
