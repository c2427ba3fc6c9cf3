//! Every relaxation against brute force, with its limits set so low that each approximation is used.

use fastrand::Rng;

use super::lagrangian::{Limits, Multipliers, PriceGuide, Relaxed, ascend};
use super::relaxation::{ByMerging, ByPrices, Relaxation};
use super::separated::BySeparating;
use crate::model::{Span, Time};
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::labels::beam::beam;
use crate::search::labels::kinds::with_label_kind;
use crate::search::small_cases::{Case, for_each_case};

/// Six ships make a backlog here, and few cells keep the test quick.
const FINE: Limits = Limits { cells: 400, cells_to_keep_durations: 400, backlog: 1, ..Limits::USUAL };

/// Each differs from the first in one approximation.
const LIMITS: [(&str, Limits); 10] = [
    ("fine", FINE),
    ("durations rounded", Limits { cells: 40, cells_to_keep_durations: 0, ..FINE }),
    ("quick ships left out", Limits { cells: 7, cells_to_keep_durations: 0, ..FINE }),
    ("costs rounded", Limits { bits: 24, ..FINE }),
    ("fractional loads", Limits { loads: 0, ..FINE }),
    ("area for places", Limits { placed_ships: 1, ..FINE }),
    ("no runs", Limits { run: 0, ..FINE }),
    ("short runs", Limits { run: 2, ..FINE }),
    ("kinds grouped", Limits { groups: 2, ..FINE }),
    ("no tolls", Limits { backlog: usize::MAX, ..FINE }),
];

#[track_caller]
fn checked_bound(relaxation: &mut dyn Relaxation, name: &str, case: &Case, work: u64) -> Cost {
    let bound = relaxation.bound(case.instance, &case.plan, &mut Budget::new(work)).unwrap();
    assert!(bound <= case.least, "{name}, seed {}: {bound:?} is above {:?}", case.seed, case.least);
    bound
}

#[test]
fn relaxations_never_bound_too_high() {
    let (mut made_a_difference, mut prices_came_close, mut merging_lost) = ([0; LIMITS.len()], 0, 0);
    let mut separating_helped = 0;
    for_each_case(300, |case, rng| {
        let by_prices =
            LIMITS.map(|(name, limits)| checked_bound(&mut ByPrices { limits }, name, case, 40_000));
        for (count, bound) in made_a_difference.iter_mut().zip(by_prices) {
            *count += usize::from(bound != by_prices[0]);
        }
        prices_came_close +=
            usize::from(case.least > Cost::ZERO && by_prices[0].ticks() * 10 > case.least.ticks() * 8);

        for work in [0, 200, 1 << 30] {
            let bound =
                BySeparating.bound(case.instance, &case.plan, &mut Budget::new(work)).unwrap_or(Cost::ZERO);
            assert!(bound <= case.least, "separating, seed {}", case.seed);
            separating_helped += usize::from(bound > Cost::ZERO);
        }

        let time_values: Vec<f32> =
            (0..case.instance.len()).map(|_| [0.001, 1.0, 50.0][rng.usize(..3)]).collect();
        for width in [1, 2, 5, 1000] {
            let mut merging = ByMerging { time_values: &time_values, width, is_exact: false };
            let bound = checked_bound(&mut merging, "merging", case, 1 << 30);
            assert!(bound == case.least || !merging.is_exact, "seed {}", case.seed);
            merging_lost += usize::from(width == 1 && Cost::ZERO < bound && bound < case.least);
        }
    });
    for ((name, _), count) in LIMITS.iter().zip(made_a_difference).skip(1) {
        assert!(count > 0, "the cases never use the approximation {name:?}");
    }
    assert!(separating_helped > 40, "{separating_helped}");
    assert!(prices_came_close > 120 && merging_lost > 40, "{prices_came_close} {merging_lost}");
}

/// Good multipliers for a random horizon and random limits, which are then shaken.
fn any_multipliers<'a>(case: &Case<'a>, rng: &mut Rng) -> (Relaxed<'a>, Multipliers) {
    let (_, limits) = LIMITS[rng.usize(..LIMITS.len())];
    let horizon =
        if rng.bool() { Relaxed::horizon(case.instance, &case.plan) } else { Time::new(rng.i64(0..150)) };
    let mut multipliers = Multipliers::guessed_from(case.instance, &case.plan, limits);
    let mut relaxed = Relaxed::new(case.instance, &multipliers, horizon, limits);
    ascend(&mut relaxed, &mut multipliers, case.plan.cost, &mut Budget::new(10_000));
    let shake = Span::new([0, 1, 20][rng.usize(..3)]).0 as f64;
    let tolls = multipliers.backlogs.iter_mut().flat_map(|backlog| &mut backlog.tolls);
    for multiplier in multipliers.prices.iter_mut().chain(tolls) {
        *multiplier += shake * (rng.f64() - 0.5);
    }
    (relaxed, multipliers)
}

#[test]
fn any_multipliers_never_bound_a_partial_plan_too_high() {
    for_each_case(1500, |case, rng| {
        let (mut relaxed, multipliers) = any_multipliers(case, rng);
        let mut budget = Budget::new(1 << 40);
        let (bound, _) = relaxed.solve(&multipliers, &mut budget).unwrap();
        assert!(bound <= case.least, "seed {}", case.seed);
        // With this ceiling, the beam finds a plan only if no label on the way to an optimum is bounded too high.
        let mut guide = PriceGuide::new(&relaxed, &multipliers);
        let swept = with_label_kind!(beam(case.instance, &mut guide, case.least + Cost::TICK, &mut budget));
        assert_eq!(swept.best.map(|plan| plan.cost), Some(case.least), "seed {}", case.seed);
    });
}
