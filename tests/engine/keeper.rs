//! The keeper, which is the baseline of every saving.

use fastrand::Rng;
use lockmaster::*;

use crate::cases::*;
use crate::online::{KEEPER, moves};

fn keeping(lookahead: i64) -> Options {
    seeing(lookahead).with_policy(KEEPER)
}

/// The starts that the keeper gives ships at one chamber, worked out instant by instant.
fn by_the_clock(problem: &Problem, lookahead: i64) -> Vec<i64> {
    let whole = |ticks: i64| ticks / 1_000_000;
    let (lock, ships) = (problem.lock(), problem.ships());
    let it = &lock.chambers()[0];
    let [lockage, turnback, exchange, extra, approach] =
        [it.lockage, it.turnback, it.exchange, it.extra_per_ship, lock.approach()]
            .map(|it| whole(it.ticks()));
    let ready = |id: usize| whole(ships[id].arrival.ticks()) + approach;
    let mut starts = vec![-1; ships.len()];
    let (mut free, mut went, mut loaded) = (i64::MIN, None, (None, i64::MIN / 2));
    for now in -100..5000 {
        let line = |way| {
            let in_view = |&id: &usize| starts[id] < 0 && ready(id) - approach <= now + lookahead;
            let mut line: Vec<usize> =
                (0..ships.len()).filter(|&id| ships[id].direction == way).filter(in_view).collect();
            line.sort_by_key(|&id| {
                (if ready(id) <= now { -ships[id].priority().unwrap() } else { 9 }, ready(id), id)
            });
            line
        };
        let start = |line: &Vec<usize>| {
            let (id, way) = (*line.first()?, ships[line[0]].direction);
            let clear = if loaded.0 == way { now } else { loaded.1 + exchange };
            Some((ready(id).max(clear).max(now + if went == way { turnback } else { 0 }), ready(id), id))
        };
        let lines = [Direction::Up, Direction::Down].map(|way| line(Some(way)));
        let Some(line) = lines.iter().filter(|it| !it.is_empty() && free <= now).min_by_key(|it| start(it))
        else {
            continue;
        };
        let way = ships[line[0]].direction;
        if went == way {
            (free, went) = (now + turnback, way.map(Direction::opposite));
        } else if start(line).unwrap().0 == now {
            let aboard = line.iter().take(it.max_ships).filter(|&&id| ready(id) <= now);
            free = now + lockage + extra * (aboard.map(|&id| starts[id] = now).count() as i64 - 1);
            (went, loaded) = (way, (way, free));
        }
    }
    starts
}

#[test]
fn at_one_chamber_it_does_what_its_rules_say_at_every_instant() {
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let only = chamber(12).with_turnback(Span::new(rng.i64(1..12))).with_max_ships(rng.usize(1..4));
        let only = only
            .with_exchange(Span::new(rng.i64(-15..25).max(0)))
            .with_extra_per_ship(Span::new(rng.i64(0..3)));
        let lock = Lock::new([only]).unwrap().with_approach(Span::new(rng.i64(-9..20).max(0))).unwrap();
        let (lookahead, ranks) = (rng.i64(-20..40).max(0), rng.i32(1..4));
        let ships =
            (0..20).map(|_| [up, down][rng.usize(..2)](rng.i64(0..350)).with_priority(rng.i32(0..ranks)));
        let problem = Problem::new(lock, ships).unwrap();
        let mut starts = vec![0; 20];
        for (_, start, aboard) in moves(&problem, keeping(lookahead)) {
            aboard.into_iter().for_each(|ship| starts[ship] = start);
        }
        assert_eq!(starts, by_the_clock(&problem, lookahead), "seed {seed}");
    }
}

#[test]
fn ties_go_to_the_quicker_lockage_and_then_the_first_chamber() {
    let problem = problem([30, 10, 10].map(chamber), [0, 0, 0].map(ship));
    assert_eq!(moves(&problem, keeping(0)), [(1, 0, vec![0]), (2, 0, vec![1]), (0, 0, vec![2])]);
}

#[test]
fn boarding_stops_at_the_first_ship_that_cannot_join() {
    let sized = |size| ship(0).with_size(Size::new(size));
    let small = chamber(10).with_max_ships(9).with_max_size(Size::new(4));
    let problem =
        problem([small, chamber(50).with_closure(Time::ZERO, Time::new(5))], [1, 9, 2, 2, 1].map(sized));
    assert_eq!(moves(&problem, keeping(0)), [(0, 0, vec![0, 2]), (1, 5, vec![1]), (0, 10, vec![3, 4])]);
}

#[test]
fn spare_chambers_turn_for_the_ships_next_in_line() {
    let problem = problem([10, 10].map(chamber), [0, 0, 50, 50].map(up));
    let lockages = checked(&problem, keeping(0)).lockages;
    assert!(lockages.iter().map(|it| it.start).eq([0, 0, 50, 50, 60, 60].map(Time::new)));
}

#[test]
fn it_holds_for_a_ship_in_sight_but_only_so_long_in_all() {
    let problem = problem([chamber(20).with_max_ships(9)], [0, 2, 4, 6].map(ship));
    let hold = |lookahead| moves(&problem, seeing(lookahead).with_policy(Policy::Keeper(Span::new(5))));
    assert_eq!([hold(2), hold(9)], [(); 2].map(|()| [(0, 4, vec![0, 1, 2]), (0, 24, vec![3])]));
    assert_eq!(hold(1), [(0, 0, vec![0]), (0, 20, vec![1, 2, 3])]);
}

#[test]
fn the_default_policy_does_not_lose_to_it() {
    for name in ["one-way", "two-way", "shared-lockages", "three-chambers"] {
        let problem = sample_traffic(name, 5, 1500);
        for lookahead in [0, 600, 1800] {
            let [ours, keeper] =
                [seeing(lookahead), keeping(lookahead)].map(|it| checked(&problem, it).summary.total_wait);
            assert!(ours.ticks() * 100 <= keeper.ticks() * 105, "{name} {lookahead}: {ours} {keeper}");
        }
    }
}
