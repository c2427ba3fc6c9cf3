//! The parts of the search by themselves. `tests/engine` holds the whole against brute force.

use super::boarded::Boarded;
use super::cost::Cost;
use super::cuts::at_long_gaps;
use super::instance::Instance;
use super::labels::label::Label;
use super::labels::passing::ServedWithOvertaking;
use super::labels::served::{Served, ServedInOrder};
use super::labels::slots::{Suffixes, at_capacity, still_to_come};
use super::recheck::recomputed;
use super::subproblem::{Placing, Subproblem};
use super::ties::prefer_quicker_chambers;
use crate::model::{Chamber, Lock, Lockage, Objective, Problem, Ship, Size, Span, Time, Total};

fn chamber(lockage: i64) -> Chamber {
    Chamber::new(Span::new(lockage))
}

/// Ships are an arrival and a size.
fn problem(lock: Lock, ships: &[(i64, i64)]) -> Problem {
    let ship = |&(arrival, size): &(i64, i64)| Ship::new(Time::new(arrival)).with_size(Size::new(size));
    Problem::new(lock, ships.iter().map(ship)).unwrap()
}

fn lockage(chamber: usize, start: i64, end: i64, ships: &[usize]) -> Lockage {
    Lockage::new(chamber, None, Time::new(start), Time::new(end), ships.to_vec())
}

fn with_instance<T>(problem: &Problem, job: impl FnOnce(&Instance) -> T) -> T {
    job(&Instance::new(&Subproblem::of(problem, Objective::Wait, problem.order()), None))
}

fn loads_offered(instance: &Instance, served: &impl Served, machine: usize) -> Vec<Vec<u32>> {
    let mut loads = Vec::new();
    assert!(served.offer_loads(instance, machine, 0, Time::END, |offer| loads.push(offer.ships.to_vec())));
    loads.sort();
    loads
}

#[test]
fn a_ship_is_passed_only_as_often_as_the_lock_allows() {
    let lock =
        Lock::new([chamber(10).with_max_ships(2).with_max_size(Size::new(9))]).unwrap().with_overtakes(1);
    with_instance(&problem(lock, &[(0, 8), (0, 2), (0, 3)]), |instance| {
        let nobody = ServedWithOvertaking::all_before(instance, 0);
        assert_eq!(loads_offered(instance, &nobody, 0), [[0], [1], [2]]);
        assert_eq!(loads_offered(instance, &nobody.after(instance, 0, 0, &[1]), 0), [[0]]);
    });
}

#[test]
fn a_ship_blocks_only_the_chambers_that_it_may_use() {
    let lock = Lock::new([chamber(10), chamber(10).with_max_size(Size::new(5))]).unwrap();
    with_instance(&problem(lock, &[(0, 8), (0, 2)]), |instance| {
        let nobody = ServedWithOvertaking::all_before(instance, 0);
        assert_eq!([0, 1].map(|machine| loads_offered(instance, &nobody, machine)), [[[0]], [[1]]]);
        assert_eq!(nobody.after(instance, 1, 0, &[1]).passers().len(), 0);
    });
}

#[test]
fn bounds_count_the_slots_of_a_queue() {
    with_instance(&problem(Lock::new([chamber(10).with_max_ships(2)]).unwrap(), &[(0, 0); 5]), |instance| {
        let root = Label::<ServedInOrder, 2>::root(instance);
        let bound = |depth| still_to_come(instance, &root, &Suffixes::default(), depth);
        let waits = [40, 30, 40].map(|wait| Cost::from(Total::new(wait)));
        assert_eq!([bound(usize::MAX), bound(2), at_capacity(instance)], waits);
    });
}

#[test]
fn the_recheck_refuses_what_the_model_forbids() {
    with_instance(&problem(Lock::new([chamber(10)]).unwrap(), &[(0, 0), (4, 0)]), |instance| {
        let cost = |lockages: &[Lockage]| recomputed(instance, lockages);
        assert_eq!(cost(&[lockage(0, 0, 10, &[0]), lockage(0, 10, 20, &[1])]), Some(Total::new(6)));
        assert_eq!(cost(&[lockage(0, 0, 10, &[0]), lockage(0, 10, 20, &[0])]), None);
        assert_eq!(cost(&[lockage(0, 0, 10, &[0]), lockage(0, 9, 19, &[1])]), None);
        assert_eq!(cost(&[lockage(0, 4, 14, &[0, 1])]), None);
        assert_eq!(cost(&[lockage(0, 4, 14, &[1]), lockage(0, 14, 24, &[0])]), None);
    });
}

#[test]
fn a_tie_goes_to_the_quicker_chamber_unless_that_delays_a_ship() {
    let problem = problem(Lock::new([chamber(30), chamber(10)]).unwrap(), &[(0, 0), (5, 0), (50, 0)]);
    let mut plan = [lockage(0, 0, 30, &[0]), lockage(1, 5, 15, &[1]), lockage(0, 50, 80, &[2])];
    prefer_quicker_chambers(&problem, &mut plan);
    assert_eq!(plan, [lockage(0, 0, 30, &[0]), lockage(1, 5, 15, &[1]), lockage(1, 50, 60, &[2])]);
}

#[test]
fn traffic_is_cut_at_its_longest_gaps() {
    let arrivals = [0, 1, 2, 50, 51, 90, 91, 92];
    assert_eq!(at_long_gaps(arrivals.len(), |at| Time::new(arrivals[at]), |_| 2), [0, 3, 5]);
}

#[test]
fn packed_costs_put_the_least_and_newest_on_top() {
    let key = |cost, index| Cost::from(Total::new(cost)).packed_with(index);
    assert!(key(1, 0) > key(2, 9) && key(1, 1) > key(1, 0));
    assert_eq!(Cost::unpack(key(7, 3)), (Total::new(7).into(), 3));
}

#[test]
fn a_pinned_ship_breaks_only_the_likeness_that_spans_it() {
    let lock = Lock::new([chamber(10), chamber(11)]).unwrap().with_overtakes(3);
    let ship = |pin: &str| Ship::new(Time::ZERO).with_chamber(pin);
    let problem = Problem::new(lock, ["", "", "1", "", ""].map(ship)).unwrap();
    with_instance(&problem, |instance| {
        assert_eq!(
            [0, 1, 2, 3, 4].map(|ship| instance.alike_before(ship)),
            [None, Some(0), None, None, Some(3)]
        );
        assert_eq!([0, 1, 2, 3, 4].map(|ship| instance.kind(ship)), [0, 0, 1, 0, 0]);
    });
}

/// Skipping a load for a fuller one is sound only if the fuller one is offered too.
#[test]
fn no_load_gives_way_to_one_whose_places_may_be_undecided() {
    let lock = Lock::new([chamber(10).with_length_and_width(Size::new(100), Size::new(10))])
        .unwrap()
        .with_overtakes(1);
    let ships =
        [30, 31].map(|length| Ship::new(Time::ZERO).with_length(Size::new(length)).with_beam(Size::new(10)));
    let problem = Problem::new(lock, ships).unwrap();
    let strict = Subproblem::of(&problem, Objective::Wait, problem.order());
    let [for_plans, for_bounds] = [strict.clone(), strict.for_bounds()].map(|problem| {
        let (instance, mut with_fuller) = (&Instance::new(&problem, None), 0);
        let nobody = ServedWithOvertaking::all_before(instance, 0);
        nobody
            .offer_loads(instance, 0, 0, Time::END, |next| with_fuller += usize::from(next.fuller.is_some()));
        with_fuller
    });
    assert_eq!((for_plans, for_bounds), (2, 0));
}

#[test]
fn more_effort_decides_more_loads() {
    let mut decided_by_effort = 0;
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let basin = chamber(10).with_length_and_width(Size::new(100), Size::new(24));
        let ship = |_| {
            Ship::new(Time::ZERO).with_length(Size::new(rng.i64(20..50))).with_beam(Size::new(rng.i64(5..12)))
        };
        let problem = Problem::new(Lock::new([basin]).unwrap(), (0..7).map(ship)).unwrap();
        let [with_none, with_much] = [0, 10_000_000].map(|work| {
            let whole = Subproblem {
                placing: Placing::within(work),
                ..Subproblem::of(&problem, Objective::Wait, problem.order())
            };
            let instance = Instance::new(&whole, None);
            Boarded::of(&instance, 0, 0..7);
            instance.has_doubts()
        });
        assert!(!with_much, "seed {seed}");
        decided_by_effort += usize::from(with_none);
    }
    assert!(decided_by_effort > 0);
}
