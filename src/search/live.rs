//! One online decision: a good plan for the ships in view, within a few milliseconds.
//!
//! The last plan is repaired and improved, so what earlier decisions found is not lost. Where the sweep can keep
//! every label, the plan is the best there is.

use super::bounds::profile::PlanProfile;
use super::cost::Cost;
use super::effort::Budget;
use super::found::Found;
use super::improve::{anneal, by_quick_rules, ranked_plan, repaired};
use super::instance::{Ban, Instance};
use super::labels::kinds::with_label_kind;
use super::labels::slots::Suffixes;
use super::labels::sweep::{Sweep, Swept, sweep};
use super::subproblem::Subproblem;
use crate::model::{Lockage, Total, access};

/// The width of the first sweep, which gives the second its ceiling.
const NARROW: usize = 2;
/// The second is this wide at most. With many ships in view, its width times their number squared stays within `AREA`.
const WIDE: usize = 64;
const AREA: usize = 44_000;
const LEAST_WIDE: usize = 20;
/// Where ships may overtake: among so few every load is tried, and among more than so many no sweep pays.
const FEW: usize = 6;
const MANY: usize = 48;
/// The chambers' time is worth so much more than the ships in view alone would make it.
const FOR_SHIPS_OUT_OF_VIEW: f32 = 1.5;

impl Subproblem<'_> {
    /// The loaded lockages of the cheapest plan that `budget` finds, and their cost.
    pub fn cheapest(&self, budget: &mut Budget) -> (Vec<Lockage>, Total) {
        self.cheapest_from([], budget)
    }

    /// The same, given the `last` plan. That may lack some of these ships, have others, or be valid no longer.
    pub fn cheapest_from<'l>(
        &self,
        last: impl IntoIterator<Item = &'l Lockage>,
        budget: &mut Budget,
    ) -> (Vec<Lockage>, Total) {
        let instance = &self.live_instance(None);
        let from_last = |budget: &mut Budget| {
            let kept = self.by_position(last);
            (!kept.is_empty()).then(|| repaired(instance, kept, budget))
        };
        let plan = match instance.may_overtake() && instance.len() > FEW {
            true => with_overtaking(instance, from_last(budget), budget),
            false => {
                by_sweeps(instance, from_last, budget).expect("without a ban, every label can be extended")
            }
        };
        self.named(instance, plan)
    }

    /// As [`cheapest`](Self::cheapest), but the first ship of `chosen` takes another chamber, or another
    /// start if it fits no other.
    pub fn next_best(&self, chosen: &Lockage, budget: &mut Budget) -> Option<(Vec<Lockage>, Total)> {
        let ship = self.ids.iter().position(|id| Some(id) == chosen.ships.first())?;
        let start = (access::usable_by(self.lock, self.ships[ship]).len() == 1).then_some(chosen.start);
        let instance = &self.live_instance(Some(Ban { ship: ship as u32, chamber: chosen.chamber, start }));
        let (lockages, cost) = self.named(instance, by_sweeps(instance, |_| None, budget)?);
        let is_chosen = |lockage: &Lockage| {
            (lockage.chamber, lockage.start) == (chosen.chamber, chosen.start)
                && lockage.ships.contains(&self.ids[ship])
        };
        (!lockages.iter().any(is_chosen)).then_some((lockages, cost))
    }

    fn live_instance(&self, ban: Option<Ban>) -> Instance<'_> {
        let instance = Instance::new(self, ban);
        if instance.may_overtake() && instance.len() > FEW { instance.for_plans() } else { instance }
    }

    fn named(&self, instance: &Instance, plan: Found) -> (Vec<Lockage>, Total) {
        let Found { cost, lockages } = Found::timed(instance, plan.lockages);
        (self.by_id(lockages), (cost + instance.unavoidable).into())
    }
}

/// Only plans that cost no more than the `known` one are wanted. Equal ones stay in, since the sweep breaks their ties.
fn sweep_to_match(instance: &Instance, width: usize, known: Option<&Found>, budget: &mut Budget) -> Swept {
    let ceiling = known.map_or(Cost::ENDLESS, |known| known.cost + Cost::TICK);
    with_label_kind!(sweep(instance, &Sweep { width, ceiling, suffixes: &Suffixes::default() }, budget))
}

fn by_sweeps(
    instance: &Instance,
    from_last: impl FnOnce(&mut Budget) -> Option<Found>,
    budget: &mut Budget,
) -> Option<Found> {
    let Swept { mut best, lower_bound } = sweep_to_match(instance, NARROW, None, budget);
    if let Some(best) = best.as_mut().filter(|best| best.cost > lower_bound) {
        best.keep_cheaper(from_last(budget));
    }
    let width = (AREA / instance.len().max(1).pow(2)).clamp(LEAST_WIDE, WIDE);
    sweep_to_match(instance, width, best.as_ref(), budget).best.or(best)
}

/// Labels are dear here, so each search gets only a share of the budget. They go on from each other's plans.
fn with_overtaking(instance: &Instance, from_last: Option<Found>, budget: &mut Budget) -> Found {
    let whole = budget.left();
    // Fewer ships need less of it.
    let share = |parts: u64, ships_for_all: usize| {
        whole / parts * instance.len().min(ships_for_all) as u64 / ships_for_all as u64
    };
    let mut best = by_quick_rules(instance, budget);
    if let Some(from_last) = from_last.filter(|from_last| from_last.cost <= best.cost) {
        best = from_last;
    }
    if instance.len() <= MANY {
        let mut time_values = PlanProfile::of(instance, &best).time_values;
        time_values.iter_mut().for_each(|value| *value *= FOR_SHIPS_OUT_OF_VIEW);
        let ranked = budget.within(share(10, MANY / 2), |budget| {
            with_label_kind!(ranked_plan(instance, &time_values, budget))
        });
        best.keep_cheaper(ranked);

        let (mut width, end) = (NARROW, budget.spent() + whole / 12);
        while width <= WIDE && budget.spent() < end {
            let swept = sweep_to_match(instance, width, Some(&best), budget);
            best = swept.best.unwrap_or(best);
            if swept.lower_bound >= best.cost {
                return best;
            }
            width *= 4;
        }
    }
    // Each decision has another cost, and so draws other moves.
    budget.within(share(5, MANY), |budget| anneal(instance, &best, best.cost.ticks() as u64, budget))
}
