//! Logs replayed with a lookahead.

use fastrand::Rng;
use lockmaster::*;

use crate::cases::*;

pub const KEEPER: Policy = Policy::Keeper(Span::ZERO);
pub const POLICIES: [Policy; 5] =
    [Policy::Lookahead, Policy::Fcfs, Policy::Hold(Span::new(6)), KEEPER, Policy::Keeper(Span::new(6))];

/// Each loaded lockage as (chamber, start, ships).
pub fn moves(problem: &Problem, options: Options) -> Vec<(usize, i64, Vec<usize>)> {
    let loaded = checked(problem, options).lockages.into_iter().filter(|it| !it.ships.is_empty());
    loaded.map(|it| (it.chamber, it.start.ticks() / 1_000_000, it.ships)).collect()
}

#[test]
fn nothing_beyond_the_lookahead_changes_a_lockage() {
    for seed in seeds(160) {
        let mut rng = Rng::with_seed(seed);
        let (count, gap) = if seed % 20 == 0 { (150, 2) } else { (20, 8) };
        let problem = if count > 20 { random_plain } else { random }(&mut rng, count, gap);
        let (lookahead, cut) = (rng.i64(0..40), Time::new(rng.i64(0..count as i64 * gap)));
        let horizon = cut + Span::new(lookahead);
        // Ships keep their numbers; those beyond the horizon change, or vanish from the end of the file.
        let mut ships = problem.ships().to_vec();
        ships.sort_by_key(|ship| ship.arrival);
        let problem = with_ships(&problem, ships.clone());
        let seen = ships.partition_point(|ship| ship.arrival <= horizon);
        ships.truncate(rng.usize(seen..=count));
        for ship in &mut ships[seen..] {
            ship.arrival = horizon + Span::from_ticks(rng.i64(1..20_000_000));
            let longer = ship.clone().with_work(Work::new(rng.i64(1..9)));
            if Problem::new(problem.lock().clone(), [longer.clone()]).is_ok() {
                *ship = longer;
            }
            ship.direction = ship.direction.map(|way| if rng.bool() { way } else { way.opposite() });
        }
        let changed = with_ships(&problem, ships);
        for policy in POLICIES {
            let options = seeing(lookahead)
                .with_policy(policy)
                .with_objective(OBJECTIVES[rng.usize(..2)])
                .with_standby(seed % 2 == 0)
                .with_effort_percent(10);
            let [one, other] = [&problem, &changed].map(|problem| {
                checked(problem, options)
                    .lockages
                    .into_iter()
                    .take_while(|it| it.start <= cut)
                    .collect::<Vec<_>>()
            });
            assert_eq!(one, other, "seed {seed}, {policy:?}");
        }
    }
}

#[test]
fn comes_close_to_hindsight() {
    let mut ratios = Vec::new();
    for name in ["one-way", "two-way", "shared-lockages", "three-chambers"] {
        let problem = sample_traffic(name, 11, 200);
        let wait = |options| checked(&problem, options).summary.total_wait.ticks() as f64;
        let (online, hindsight) = (wait(seeing(3600)), wait(Options::new()));
        assert!(hindsight <= online && online < wait(seeing(3600).with_policy(Policy::Fcfs)));
        ratios.push(online / hindsight);
    }
    assert!(ratios.iter().sum::<f64>() / 4.0 < 1.06, "{ratios:?}");
}

#[test]
fn fcfs_takes_the_soonest_start_then_joins_then_the_quicker_chamber() {
    let fcfs = seeing(0).with_policy(Policy::Fcfs);
    let problem = problem([chamber(30), chamber(10).with_max_ships(2)], [0, 0, 0, 5, 6, 7].map(ship));
    assert_eq!(
        moves(&problem, fcfs),
        [(1, 0, vec![0, 1]), (0, 0, vec![2]), (1, 10, vec![3, 4]), (1, 20, vec![5])]
    );
}

#[test]
fn fcfs_turns_for_a_ship_that_it_sees_and_never_holds() {
    let lock = [chamber(10).with_turnback(Span::new(4)).with_max_ships(3)];
    let problem = problem(lock, [up(0), up(1), up(50)]);
    let starts = |lookahead| {
        moves(&problem, seeing(lookahead).with_policy(Policy::Fcfs)).iter().map(|it| it.1).collect::<Vec<_>>()
    };
    assert_eq!([starts(0), starts(3), starts(60)], [[0, 14, 54], [0, 14, 51], [0, 14, 50]]);
}

#[test]
fn hold_waits_for_a_ship_in_sight_but_only_so_long() {
    let problem = problem([chamber(20).with_max_ships(4)], [0, 3, 5, 6].map(ship));
    let hold = |lookahead| moves(&problem, seeing(lookahead).with_policy(Policy::Hold(Span::new(5))));
    assert_eq!(hold(10), [(0, 5, vec![0, 1, 2]), (0, 25, vec![3])]);
    assert_eq!(hold(2), [(0, 0, vec![0]), (0, 20, vec![1, 2, 3])]);
}

#[test]
fn a_waiting_tow_does_not_hold_up_boats() {
    let main = chamber(10).with_closure(Time::new(0), Time::new(1000));
    let tows = (0..100).map(|at| ship(at).with_size(Size::new(15)));
    let problem =
        problem([main, chamber(5).with_max_size(Size::new(3))], tows.chain((0..150).map(|at| ship(at * 6))));
    for options in [Options::new(), seeing(20), seeing(20).with_policy(Policy::Fcfs)] {
        let boats = moves(&problem, options.with_effort_percent(5)).into_iter().filter(|it| it.0 == 1);
        assert!(boats.map(|it| it.1).eq((0..150).map(|at| at * 6)), "{options:?}");
    }
}

#[test]
fn overtaking_is_counted_across_new_plans() {
    // Each short ship would gain by passing the long one, and comes into view after the last has left.
    let long = ship(1).with_work(Work::new(50));
    let ships = [ship(0), long].into_iter().chain((1..8).map(|at| ship(at * 2)));
    let problem = Problem::new(lock(&[2]).with_overtakes(2), ships).unwrap();
    let order: Vec<usize> = moves(&problem, seeing(0)).iter().map(|it| it.2[0]).collect();
    assert_eq!(order[..5], [0, 2, 3, 1, 4]);
}
