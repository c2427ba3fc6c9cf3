//! The most ships, when none may wait.

use std::collections::BTreeMap;

use fastrand::Rng;
use lockmaster::*;

use crate::brute_force::every_traffic;
use crate::cases::*;

/// Selects, and insists that the accepted ships pass the checker with no wait.
#[track_caller]
fn selected(problem: &Problem, options: Options) -> Selection {
    let selection = select(problem, options).unwrap();
    let kept = with_ships(problem, selection.lockages.iter().map(|it| problem.ships()[it.ships[0]].clone()));
    let renumbered = |(at, it): (usize, &Lockage)| Lockage::new(it.chamber, None, it.start, it.end, vec![at]);
    let lockages: Vec<Lockage> = selection.lockages.iter().enumerate().map(renumbered).collect();
    assert_eq!(verify(&kept, &lockages).unwrap().total_wait, Total::ZERO);
    assert_eq!(
        selection.weight,
        kept.ships().iter().map(|it| u64::from(it.weight().unwrap_or(1))).sum::<u64>()
    );
    assert_eq!(
        (selection.accepted.len(), selection.rejected.len()),
        (lockages.len(), problem.ships().len() - lockages.len())
    );
    selection
}

/// Each ship in turn takes any free chamber, or none. Ships are an arrival, a work and a weight, in order.
fn heaviest(times: &[i64], free: &mut [i64], ships: &[(i64, i64, u32)]) -> u64 {
    let Some((&(arrival, work, weight), rest)) = ships.split_first() else { return 0 };
    let mut best = heaviest(times, free, rest);
    for at in 0..times.len() {
        if free[at] <= arrival {
            let before = std::mem::replace(&mut free[at], arrival + work * times[at]);
            best = best.max(u64::from(weight) + heaviest(times, free, rest));
            free[at] = before;
        }
    }
    best
}

fn drawn(rng: &mut Rng, count: usize, period: i64) -> Vec<(i64, i64, u32)> {
    let (most_work, most_weight) = (rng.i64(1..4), [1, 3, 50][rng.usize(..3)]);
    let mut ships: Vec<_> =
        (0..count).map(|_| (rng.i64(0..period), rng.i64(1..=most_work), rng.u32(1..=most_weight))).collect();
    ships.sort_by_key(|it| it.0);
    ships
}

fn weighted(times: &[i64], ships: &[(i64, i64, u32)]) -> Problem {
    let ship = |&(arrival, work, weight): &(i64, i64, u32)| {
        ship(arrival).with_work(Work::new(work)).with_weight(weight)
    };
    Problem::new(lock(times), ships.iter().map(ship)).unwrap()
}

#[test]
fn hindsight_equals_brute_force_and_a_bound_is_true() {
    let mut bounded = 0;
    for seed in seeds(3000) {
        let mut rng = Rng::with_seed(seed);
        let spread = [0, 2, 12][rng.usize(..3)];
        let times: Vec<i64> = (0..rng.usize(1..=4)).map(|_| 4 + rng.i64(0..=spread)).collect();
        let (count, period) = (rng.usize(0..=10), rng.i64(1..30));
        let ships = drawn(&mut rng, count, period);
        let (problem, most) = (weighted(&times, &ships), heaviest(&times, &mut vec![0; times.len()], &ships));
        let best = selected(&problem, Options::new());
        assert_eq!(
            (best.status, best.weight, best.upper_bound),
            (Status::Optimal, most, Some(most)),
            "seed {seed}"
        );
        assert!(best.in_the_way(&problem).iter().all(|ships| ships.len() == times.len()), "seed {seed}");
        let hurried = selected(&problem, Options::new().with_effort_percent(0));
        assert!(
            hurried.upper_bound >= Some(most)
                && (hurried.status == Status::Bounded || hurried.weight == most),
            "seed {seed}"
        );
        bounded += usize::from(hurried.status == Status::Bounded);
        assert!(selected(&problem, seeing(1000)).weight == most, "seed {seed}");
    }
    assert!(bounded > 50, "{bounded}");
}

#[test]
fn ships_that_outlast_many_others_are_weighed_rightly() {
    for seed in 0..40 {
        let (mut rng, times) = (Rng::with_seed(seed), [2, 3]);
        let draw = |arrival| match rng.u8(..3) {
            0 => (arrival, rng.i64(15..45), rng.u32(1..150)),
            _ => (arrival, rng.i64(1..4), rng.u32(1..9)),
        };
        let ships: Vec<_> = (0..160).map(draw).collect();
        // Every pair of free times, with no pruning.
        let mut states = BTreeMap::from([([0, 0], 0)]);
        for &(arrival, work, weight) in &ships {
            for (free, total) in std::mem::take(&mut states) {
                for at in
                    [None, Some(0), Some(1)].into_iter().filter(|it| it.is_none_or(|at| free[at] <= arrival))
                {
                    let mut free = free.map(|it| it.max(arrival));
                    at.into_iter().for_each(|at| free[at] += work * times[at]);
                    let best = states.entry(free).or_default();
                    *best = (total + at.map_or(0, |_| u64::from(weight))).max(*best);
                }
            }
        }
        let best = selected(&weighted(&times, &ships), Options::new());
        assert_eq!(
            (best.status, Some(best.weight)),
            (Status::Optimal, states.into_values().max()),
            "seed {seed}"
        );
    }
}

/// A chamber that is a tick slower changes nothing for whole arrivals, except the method.
#[test]
fn labels_and_flow_agree_on_long_traffic() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let (chambers, count) = (rng.i64(2..=5), if seed == 0 { 40_000 } else { 150 });
        let problem = weighted(&[1], &drawn(&mut rng, count, 2 * count as i64));
        let at = |tick: i64| {
            let lock =
                Lock::new((0..chambers).map(|at| Chamber::new(Span::from_ticks(8_999_900 + at * tick))))
                    .unwrap();
            selected(&Problem::new(lock, problem.ships().to_vec()).unwrap(), Options::new())
        };
        let (flow, labels) = (at(0), at(1));
        assert!(labels.weight <= flow.weight && labels.upper_bound >= Some(flow.weight), "seed {seed}");
        assert!(labels.status == Status::Optimal || chambers > 4, "seed {seed}");
    }
}

#[test]
fn with_no_lookahead_it_keeps_three_quarters_of_identical_ships() {
    let mut is_tight = false;
    for times in [[2, 3], [2, 4], [3, 4], [2, 5], [3, 7]] {
        every_traffic(6, 3, &[1], |ships| {
            let problem = basic(&times, ships);
            let [online, best] =
                [seeing(0), Options::new()].map(|options| selected(&problem, options).weight);
            assert!(4 * online >= 3 * best, "{times:?} {ships:?}");
            is_tight |= 4 * online == 3 * best;
        });
    }
    assert!(is_tight);
}

#[test]
fn with_the_advised_lookahead_it_turns_none_away_if_all_can_pass() {
    let mut passable = 0;
    for seed in seeds(6000) {
        let mut rng = Rng::with_seed(seed);
        let (fast, most_work) = (rng.i64(2..9), rng.i64(1..3));
        let times = [fast + rng.i64(0..14), fast];
        let ships: Vec<_> = (0..9)
            .map(|_| (rng.i64(0..12 * fast * most_work), rng.i64(1..=most_work), rng.u32(1..4)))
            .collect();
        let lock = lock(&times).with_approach(Span::new(rng.i64(-6..4).max(0))).unwrap();
        let problem = Problem::new(lock, weighted(&times, &ships).ships().to_vec()).unwrap();
        let workload =
            if most_work == 1 { Workload::Identical } else { Workload::UpTo(Work::new(most_work)) };
        if let (Guarantee::Lookahead(enough), Verdict::NoWait(_)) =
            (advise(problem.lock(), workload).guarantee, check(&problem))
        {
            assert!(
                selected(&problem, Options::new().with_lookahead(enough)).rejected.is_empty(),
                "seed {seed}"
            );
            passable += 1;
        }
    }
    assert!(passable > 500, "{passable}");
}

#[test]
fn it_never_sees_past_its_lookahead() {
    for seed in seeds(1000) {
        let mut rng = Rng::with_seed(seed);
        let times: Vec<i64> = (0..rng.usize(1..=3)).map(|_| rng.i64(3..12)).collect();
        let (ships, lookahead, now) = (drawn(&mut rng, 16, 50), rng.i64(0..15), rng.i64(0..40));
        let seen = &ships[..ships.partition_point(|it| it.0 <= now + lookahead)];
        let [all, part] = [&ships[..], seen].map(|ships| {
            let mut lockages = selected(&weighted(&times, ships), seeing(lookahead)).lockages;
            lockages.retain(|it| it.start <= Time::new(now));
            lockages
        });
        assert_eq!(all, part, "seed {seed}");
    }
}

#[test]
fn any_other_lock_is_refused_by_its_key() {
    let refusal =
        |chamber: Chamber, ship: Ship| select(&problem([chamber], [ship]), Options::new()).unwrap_err();
    assert_eq!(refusal(chamber(5).with_max_ships(2), ship(0)), PlanError::OutsideBasicModel("max_ships"));
    assert_eq!(refusal(chamber(5), up(0)), PlanError::OutsideBasicModel("direction"));
    assert_eq!(refusal(chamber(5), ship(0).with_priority(1)), PlanError::OutsideBasicModel("priority"));
}
