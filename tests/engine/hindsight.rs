//! The exact search.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use lockmaster::*;

use crate::brute_force;
use crate::cases::*;

#[track_caller]
pub fn optimum(problem: &Problem, objective: Objective) -> Total {
    let plan = checked(problem, Options::new().with_objective(objective));
    assert_eq!(
        (plan.status, plan.lower_bound),
        (Status::Optimal, Some(plan.summary.cost(objective))),
        "{problem:?}"
    );
    plan.summary.cost(objective)
}

#[test]
fn small_cases_reach_their_known_optima() {
    assert_eq!(small().count(), 120);
    for (line, (problem, optima)) in small().enumerate() {
        assert_eq!(OBJECTIVES.map(|objective| optimum(&problem, objective)), optima, "line {}", line + 1);
        assert_eq!(
            OBJECTIVES.map(|objective| brute_force::least(&problem, objective)),
            optima,
            "line {}",
            line + 1
        );
    }
}

#[test]
fn equals_brute_force_with_all_rules_mixed() {
    for seed in seeds(3000) {
        let mut rng = Rng::with_seed(seed);
        let (count, gap) = (if seed % 16 == 0 { 7 } else { rng.usize(0..=6) }, rng.i64(0..12));
        let problem = random(&mut rng, count, gap);
        for objective in OBJECTIVES {
            let least = brute_force::least(&problem, objective);
            assert_eq!(optimum(&problem, objective), least, "seed {seed}");
            // The forward sweep alone, which is what the dispatcher runs.
            let online = checked(&problem, seeing(100_000).with_objective(objective)).summary.cost(objective);
            assert!(online == least || (count > 4 && online > least), "seed {seed}");
        }
    }
}

#[test]
fn two_plain_chambers_get_the_same_optimum_from_both_searches() {
    for seed in seeds(300).take(20_000) {
        let mut rng = Rng::with_seed(seed);
        let (times, gap, most_work) = ([rng.i64(1..9), rng.i64(1..20)], rng.i64(3..20), rng.i64(1..=3));
        let ships: Vec<_> = (0..40).map(|_| (rng.i64(0..40 * gap), rng.i64(1..=most_work))).collect();
        let plain = basic(&times, &ships);
        // A limit on size that every ship meets takes the lock out of the basic model.
        let general = problem(times.map(|it| chamber(it).with_max_size(Size::ZERO)), plain.ships().to_vec());
        let objective = OBJECTIVES[seed as usize % 2];
        assert_eq!(optimum(&plain, objective), optimum(&general, objective), "seed {seed}");
    }
}

#[test]
fn many_chambers_equal_brute_force() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let few = random(&mut rng, 5, 1);
        let copies = few.lock().chambers().iter().cycle().take(rng.usize(4..11));
        let lock = with_chambers(few.lock(), copies.map(|it| it.clone().with_name("")));
        let problem = Problem::new(lock, few.ships().to_vec()).unwrap();
        assert_eq!(
            optimum(&problem, Objective::Wait),
            brute_force::least(&problem, Objective::Wait),
            "seed {seed}"
        );
    }
}

#[test]
fn a_search_cut_short_brackets_the_optimum() {
    let mut bounded = 0;
    for seed in 0..60 {
        let problem = random(&mut Rng::with_seed(seed), 100, 20);
        let objective = OBJECTIVES[seed as usize % 2];
        let plans = [0, 1, 2].map(|effort| {
            checked(&problem, Options::new().with_objective(objective).with_effort_percent(effort))
        });
        let online = checked(&problem, seeing(150).with_objective(objective));
        let best = plans.iter().chain([&online]).map(|plan| plan.summary.cost(objective)).min();
        let draft = plans[0].summary.cost(objective);
        for plan in plans {
            assert!(plan.summary.cost(objective) <= draft, "seed {seed}");
            assert!(plan.lower_bound.unwrap() <= best.unwrap(), "seed {seed}");
            assert_eq!(
                plan.status == Status::Optimal,
                plan.lower_bound == Some(plan.summary.cost(objective))
            );
            bounded += usize::from(plan.status == Status::Bounded);
        }
    }
    assert!(bounded > 20);
}

#[test]
fn a_watcher_can_stop_it() {
    let problem = sample_traffic("three-chambers", 1, 1000);
    let calls = AtomicUsize::new(0);
    let stop = |_| {
        if calls.fetch_add(1, Ordering::Relaxed) < 14 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let plan = plan_watched(&problem, Options::new(), stop).unwrap();
    assert_eq!((plan.status, verify(&problem, &plan.lockages)), (Status::Bounded, Ok(plan.summary)));
    assert!(plan.lower_bound.unwrap() <= optimum(&problem, Objective::Wait));
}

#[test]
fn threads_change_nothing() {
    let problem = sample_traffic("shared-lockages", 2, 1500);
    for effort in [1, 100] {
        let [one, three] = [1, 3].map(|threads| {
            checked(&problem, Options::new().with_threads(threads).with_effort_percent(effort))
        });
        assert_eq!(one, three);
    }
}

#[test]
fn mirroring_or_shifting_changes_no_total() {
    for name in ["two-way", "shared-lockages"] {
        let problem = sample_traffic(name, 3, 200);
        let changed = |change: fn(&mut Ship)| {
            let mut ships = problem.ships().to_vec();
            ships.iter_mut().for_each(change);
            with_ships(&problem, ships)
        };
        let mirrored = changed(|ship| ship.direction = ship.direction.map(Direction::opposite));
        let shifted = changed(|ship| ship.arrival = ship.arrival - Span::from_ticks(77_777_777_777));
        for options in [Options::new(), seeing(3600), seeing(0), seeing(3600).with_policy(Policy::Fcfs)] {
            let [plain, mirrored, shifted] =
                [&problem, &mirrored, &shifted].map(|it| checked(it, options).summary.total_wait);
            assert_eq!((plain, plain), (mirrored, shifted), "{name} {options:?}");
        }
    }
}

#[test]
fn fewer_ships_fewer_closures_or_more_overtaking_never_hurt() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let problem = random(&mut rng, 9, 8);
        let (lock, ships) = (problem.lock(), problem.ships());
        let mut fewer = ships.to_vec();
        fewer.remove(rng.usize(..9));
        let mut chambers = lock.chambers().to_vec();
        chambers[0].closed.pop();
        let easier = [
            with_ships(&problem, fewer),
            Problem::new(with_chambers(lock, chambers), ships.to_vec()).unwrap(),
            Problem::new(lock.clone().with_overtakes(lock.overtakes() + 1), ships.to_vec()).unwrap(),
        ];
        let objective = OBJECTIVES[seed as usize % 2];
        let least = optimum(&problem, objective);
        assert!(easier.iter().all(|easier| optimum(easier, objective) <= least), "seed {seed}");
    }
}

#[test]
fn a_thousand_ships_at_once_get_a_valid_plan() {
    for seed in 0..8 {
        let problem = random_plain(&mut Rng::with_seed(seed), 1000, 0);
        for options in [Options::new(), seeing(30), seeing(30).with_policy(Policy::Fcfs)] {
            assert_eq!(checked(&problem, options.with_effort_percent(2)).summary.ships, 1000);
        }
    }
}

#[test]
fn an_overloaded_lock_gets_a_useful_bound() {
    let ships = (0..600).map(|at| [up, down][at as usize % 3 % 2](at * 100 + i64::from(at > 3) * 3000));
    let problem = Problem::new(sample_lock("two-way").0, ships).unwrap();
    let plan = checked(&problem, Options::new().with_effort_percent(1));
    assert!(
        plan.lower_bound.unwrap().ticks() * 10 > plan.summary.total_wait.ticks() * 7,
        "{:?}",
        plan.summary
    );
}

#[test]
fn one_lockage_may_take_thousands_of_ships() {
    let chambers = [chamber(10).with_max_ships(1_000_000), chamber(10).with_max_size(Size::ZERO)];
    let problem = problem(chambers, (0..20_000).map(|at| ship(0).with_size(Size::new(at % 2))));
    let plan = checked(&problem, seeing(0).with_effort_percent(0));
    assert_eq!(plan.summary.total_wait, Total::ZERO);
}

#[test]
fn ties_go_to_the_quicker_chamber() {
    for new in [ship, up] {
        let problem = problem([chamber(45), chamber(20)], [0, 0, 0, 500, 1000, 1500].map(new));
        let plan = checked(&problem, Options::new());
        assert!(plan.lockages.iter().filter(|it| it.start > Time::new(400)).all(|it| it.chamber == 1));
    }
}
