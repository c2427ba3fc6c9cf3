//! Each heuristic by itself: its plans are valid, and often the best.

use fastrand::Rng;

use super::{anneal, by_quick_rules, ranked_plan, repaired};
use crate::model::Objective;
use crate::search::bounds::profile::PlanProfile;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::labels::kinds::with_label_kind;
use crate::search::recheck::recomputed;
use crate::search::small_cases::{for_each_case, larger_problem};
use crate::search::subproblem::Subproblem;

const NAMES: [&str; 3] = ["quick rules", "ranked beam", "annealing"];

/// What each heuristic makes of `plan`, checked against the model.
fn plans(instance: &Instance, plan: &Found, seed: u64) -> [Found; 3] {
    let budget = || Budget::new(4_000 * instance.len() as u64);
    let time_values = PlanProfile::of(instance, plan).time_values;
    let plans = [
        by_quick_rules(instance, &mut budget()),
        with_label_kind!(ranked_plan(instance, &time_values, &mut budget())).unwrap(),
        anneal(instance, plan, seed, &mut budget()),
    ];
    for (name, found) in NAMES.iter().zip(&plans) {
        let cost = Some((found.cost + instance.unavoidable).into());
        assert_eq!(recomputed(instance, &found.lockages), cost, "{name}, seed {seed}");
    }
    plans
}

#[test]
fn heuristics_mostly_find_the_optimum_of_a_few_ships() {
    let (mut cases, mut optima) = (0, [0; 3]);
    for_each_case(200, |case, _| {
        cases += 1;
        for (count, found) in optima.iter_mut().zip(plans(case.instance, &case.plan, case.seed)) {
            assert!(found.cost >= case.least, "seed {}", case.seed);
            *count += usize::from(found.cost == case.least);
        }
    });
    assert!(optima[1..].iter().all(|&count| count * 10 > cases * 8), "{optima:?} of {cases}");
}

#[test]
fn heuristics_keep_every_rule_among_more_ships() {
    let mut improved = [0; 3];
    for seed in 0..150 {
        let problem = larger_problem(&mut Rng::with_seed(seed));
        let whole = Subproblem::of(
            &problem,
            [Objective::Wait, Objective::Passage][seed as usize % 2],
            problem.order(),
        );
        let instance = &Instance::new(&whole, None);
        let plan = repaired(instance, Vec::new(), &mut Budget::new(u64::MAX));
        for (count, found) in improved.iter_mut().zip(plans(instance, &plan, seed)) {
            *count += usize::from(found.cost < plan.cost);
        }
    }
    assert!(improved.iter().all(|&count| count > 50), "{improved:?}");
}

#[test]
fn a_repair_drops_what_is_no_longer_valid() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let problem = larger_problem(&mut rng);
        let whole = Subproblem::of(&problem, Objective::Wait, problem.order());
        let (instance, budget) = (&Instance::new(&whole, None), &mut Budget::new(u64::MAX));
        let plan = by_quick_rules(instance, budget);
        assert!(repaired(instance, plan.lockages.clone(), budget).cost <= plan.cost, "seed {seed}");

        let mut damaged = plan.lockages;
        rng.shuffle(&mut damaged[..6]);
        damaged.remove(rng.usize(..damaged.len()));
        damaged[0].chamber = rng.usize(..instance.machines.len());
        let found = repaired(instance, damaged, budget);
        assert_eq!(found.lockages.iter().map(|lockage| lockage.ships.len()).sum::<usize>(), instance.len());
        assert_eq!(
            recomputed(instance, &found.lockages),
            Some((found.cost + instance.unavoidable).into()),
            "seed {seed}"
        );
    }
}
