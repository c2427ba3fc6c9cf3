//! Hindsight where queues do not clear.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use lockmaster::*;

use crate::cases::*;
use crate::hindsight::optimum;
use crate::online::KEEPER;

#[test]
fn up_to_twelve_ships_that_arrive_together_are_solved() {
    let work = |hundredths: i64| ship(0).with_work(Work::from_ticks(hundredths * 10_000));
    let shared = |lockage, most| chamber(lockage).with_max_ships(most).with_extra_per_ship(Span::new(1));
    let ships = [300, 125, 150, 175, 100, 125, 150, 175, 100, 125, 150].map(work);
    let slow_first = Problem::new(Lock::new([shared(20, 8)]).unwrap().with_overtakes(8), ships).unwrap();
    assert_eq!(optimum(&slow_first, Objective::Wait), Total::new(111));
    for seed in seeds(8) {
        let mut rng = Rng::with_seed(seed);
        let chambers: Vec<_> =
            (0..rng.usize(1..=3)).map(|_| shared(rng.i64(15..30), rng.usize(1..=8))).collect();
        let lock = Lock::new(chambers).unwrap().with_overtakes(rng.usize(0..13));
        let is_directed = rng.bool();
        let ships = (0..12).map(|_| match work(rng.i64(100..300)) {
            ship if is_directed => ship.with_direction([Direction::Up, Direction::Down][rng.usize(..2)]),
            ship => ship,
        });
        optimum(&Problem::new(lock, ships).unwrap(), Objective::Wait);
    }
}

#[test]
fn no_effort_gives_a_bound_above_the_known_optimum() {
    for (name, ships) in [("shared-lockages", 150), ("three-chambers", 150)] {
        let problem = sample_traffic(name, 7, ships);
        let least = optimum(&problem, Objective::Wait);
        for effort in [0, 1, 2, 4] {
            let plan = checked(&problem, Options::new().with_effort_percent(effort));
            assert!(
                plan.lower_bound.unwrap() <= least && least <= plan.summary.total_wait,
                "{name} {effort}"
            );
        }
    }
}

#[test]
fn near_its_capacity_and_beyond_it_a_lock_gets_a_close_bound_on_any_number_of_threads() {
    let shared = |lockage| {
        chamber(lockage).with_turnback(Span::new(10)).with_max_ships(4).with_extra_per_ship(Span::new(1))
    };
    let lock = Lock::new([20, 22].map(shared)).unwrap();
    for load in [85, 150] {
        let generator = Generator::new(Span::ZERO).with_up_percent(50).with_load(&lock, load);
        let problem = Problem::new(lock.clone(), generator.ships().unwrap().take(400)).unwrap();
        let [one, three] = [1, 3]
            .map(|threads| checked(&problem, Options::new().with_effort_percent(5).with_threads(threads)));
        assert_eq!(one, three);
        assert!(
            one.lower_bound.unwrap().ticks() * 10 > one.summary.total_wait.ticks() * 9,
            "{load}: {:?}",
            one.lower_bound
        );
    }
}

/// From 30 to 300 ships with all rules mixed, in traffic that is crowded or beyond the lock's capacity.
fn mixed(seed: u64) -> (Problem, Options) {
    let mut rng = Rng::with_seed(seed);
    let (count, gap) = ([30, 30, 45, 60, 100, 300][seed as usize % 6], rng.i64(2..16));
    let problem = random(&mut rng, count, gap);
    let lock = problem.lock().clone().with_overtakes([0, 0, 1, 2, 5, 1000][rng.usize(..6)]);
    let options = Options::new().with_objective(OBJECTIVES[rng.usize(..2)]);
    (Problem::new(lock, problem.ships().to_vec()).unwrap(), options)
}

fn cost(plan: &Plan) -> Total {
    plan.summary.cost(plan.objective)
}

#[test]
fn no_bound_at_any_effort_exceeds_any_plan_and_more_effort_never_costs_more() {
    let (mut bounded, mut gained_by_effort) = (0, 0);
    for seed in seeds(24) {
        let (problem, options) = mixed(seed);
        let plans = [0, 1, 2, 5].map(|effort| checked(&problem, options.with_effort_percent(effort)));
        let keeper = checked(&problem, options.with_policy(KEEPER).with_lookahead(Span::ZERO));
        let online = checked(&problem, options.with_lookahead(Span::new(40)).with_effort_percent(10));
        let costs = plans.each_ref().map(cost);
        assert!(
            costs.is_sorted_by(|less, more| less >= more) && costs[0] <= cost(&keeper),
            "seed {seed}: {costs:?}"
        );
        for plan in &plans {
            assert!(plan.lower_bound.unwrap() <= costs[3].min(cost(&online)), "seed {seed}");
        }
        bounded += usize::from(plans[3].status == Status::Bounded);
        gained_by_effort += usize::from(costs[3] < costs[0]);
    }
    assert!(bounded > 3 && gained_by_effort > 8, "{bounded} {gained_by_effort}");
}

#[test]
fn threads_change_nothing_where_ships_overtake() {
    for seed in (0..40).filter(|&seed| mixed(seed).0.lock().overtakes() > 0).take(4) {
        let (problem, options) = mixed(seed);
        let [one, three] =
            [1, 3].map(|threads| checked(&problem, options.with_effort_percent(4).with_threads(threads)));
        assert_eq!(one, three, "seed {seed}");
    }
}

#[test]
fn a_run_that_is_stopped_does_no_worse_than_the_keeper() {
    for seed in seeds(60) {
        let (problem, options) = mixed(seed);
        let stopped = |options, after: usize| {
            let calls = AtomicUsize::new(0);
            let watch = |_| match calls.fetch_add(1, Ordering::Relaxed) < after {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            };
            let plan = plan_watched(&problem, options, watch).unwrap();
            assert_eq!(verify(&problem, &plan.lockages), Ok(plan.summary), "seed {seed}");
            cost(&plan)
        };
        let keeper =
            |lookahead| cost(&checked(&problem, options.with_policy(KEEPER).with_lookahead(lookahead)));
        assert!(stopped(options, seed as usize % 9) <= keeper(Span::ZERO), "seed {seed}");
        let (lookahead, quick) = (Span::new(30), options.with_effort_percent(5));
        assert_eq!(stopped(quick.with_lookahead(lookahead), 0), keeper(lookahead), "seed {seed}");
        // The keeper can also take over from the middle of another policy's plan.
        stopped(quick.with_lookahead(lookahead), 1);
    }
}
