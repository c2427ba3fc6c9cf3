//! Each relaxation by itself, against brute force.

#[path = "../../tests/engine/brute_force.rs"]
#[expect(dead_code, reason = "the tests of the library need more of it")]
mod brute_force;
#[path = "../../tests/engine/draw.rs"]
mod draw;

use fastrand::Rng;

use super::effort::Budget;
use super::instance::Instance;
use super::kinds::with_label_kind;
use super::merged::{merged_bound, ranked_plan};
use super::priced::priced_bound;
use super::subproblem::Subproblem;
use crate::model::{Boarder, Load, Objective, Problem, Span, Time, Total};

/// Calls `check` with crowded problems, and their least cost beyond what no plan can spare. Returns how often it said yes.
fn count(usual: u64, check: impl Fn(&Instance, Total, &mut Rng) -> bool) -> usize {
    let holds = |&seed: &u64| {
        let mut rng = Rng::with_seed(seed);
        let (count, gap) = (rng.usize(2..=6), rng.i64(0..5));
        let mut problem = draw::random(&mut rng, count, gap);
        if rng.bool() {
            // Arrivals that fall on no grid.
            let shifted =
                problem.ships().iter().map(|it| it.arriving_at(it.arrival + Span(rng.i64(0..1_000_000))));
            problem = Problem::new(problem.lock().clone(), shifted).unwrap();
        }
        let objective = [Objective::Wait, Objective::Passage][rng.usize(..2)];
        let whole = Subproblem::of(&problem, objective, problem.order());
        let instance = Instance::new(&whole, None).minding_closures();
        check(&instance, brute_force::least(&problem, objective) - instance.unavoidable.into(), &mut rng)
    };
    (0..std::env::var("LOCKMASTER_CASES").map_or(usual, |count| count.parse().unwrap())).filter(holds).count()
}

#[test]
fn merging_never_bounds_too_high_however_much_it_merges() {
    let lost_something = count(1500, |instance, least, rng| {
        let values: Vec<f32> = (0..instance.len()).map(|_| [0.001, 1.0, 50.0][rng.usize(..3)]).collect();
        let bounds = [1, 2, 5, 1000].map(|width| {
            let (bound, is_exact) =
                with_label_kind!(merged_bound(instance, &values, width, &mut Budget::new(1 << 30))).unwrap();
            assert!(
                Total::from(bound) == least || (Total::from(bound) < least && !is_exact),
                "{}",
                rng.get_seed()
            );
            Total::from(bound)
        });
        let plan = with_label_kind!(ranked_plan(instance, &values, 2, &mut Budget::new(1 << 30))).unwrap();
        assert!(Total::from(plan.cost) >= least);
        Total::ZERO < bounds[0] && bounds[0] < least
    });
    assert!(lost_something > 200, "{lost_something}");
}

#[test]
fn prices_never_bound_too_high_and_often_come_close() {
    let came_close = count(300, |instance, least, rng| {
        // It may be told any cost and any horizon.
        let (known, until) = (least.times(rng.i32(1..3)).into(), Time::new(rng.i64(30..200)));
        let bound =
            priced_bound(instance, known, until, &mut Budget::new(200_000)).map_or(Total::ZERO, Total::from);
        assert!(bound <= least, "{bound} {least} {}", rng.get_seed());
        least > Total::ZERO && bound.0 * 2 > least.0
    });
    assert!(came_close > 50, "{came_close}");
}

/// Prices merge sorts of ship only in more traffic than brute force can solve.
#[test]
fn a_merged_sort_fits_wherever_one_of_its_ships_does() {
    let mut fitted = 0;
    for seed in 0..2000 {
        let problem = draw::random(&mut Rng::with_seed(seed), 3, 2);
        let (lock, ships) = (problem.lock(), problem.ships());
        let [own, other] = [0, 1].map(|at| Boarder::of(lock, &ships[at]));
        for (at, chamber) in lock.chambers().iter().enumerate() {
            let fits = |it| Load::of(lock, at, &ships[2..]).with(at, &it, Span::ZERO).fits(chamber);
            if ships[0].direction == ships[1].direction && fits(own) {
                assert!(fits(own.easier(&other)) && fits(other.easier(&own)), "seed {seed}");
                fitted += 1;
            }
        }
    }
    assert!(fitted > 200, "{fitted}");
}
