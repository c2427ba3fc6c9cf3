//! Hindsight where queues do not clear.

use fastrand::Rng;
use lockmaster::*;

use crate::cases::*;
use crate::hindsight::optimum;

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
            assert!(plan.lower_bound <= Some(least) && least <= plan.summary.total_wait, "{name} {effort}");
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
