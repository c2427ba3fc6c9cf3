//! The rules of real locks: time at the lock, classes of ship, and weights.

use fastrand::Rng;
use lockmaster::*;

use crate::brute_force;
use crate::cases::*;
use crate::draw::{Draw, RULES};
use crate::hindsight::optimum;
use crate::online::POLICIES;

#[test]
fn random_cases_reach_each_rule() {
    for rule in RULES {
        let draws = (0..1000).map(|seed| Draw::new(&mut Rng::with_seed(seed), 5, 5));
        let changes = |draw: &Draw| {
            let [with, without] =
                [None, Some(rule)].map(|it| brute_force::least(&draw.problem(it), Objective::Wait));
            with != without
        };
        assert_eq!(
            draws.filter(|it| it.rules.contains(&rule)).filter(changes).take(10).count(),
            10,
            "{rule:?}"
        );
    }
}

#[test]
fn a_run_in_one_direction_can_beat_alternating() {
    let tows = chamber(10).with_turnback(Span::new(1)).with_exchange(Span::new(100)).with_max_ships(2);
    assert_eq!(optimum(&problem([tows], [up(0), down(20), down(20)]), Objective::Wait), Total::new(130));
}

#[test]
fn shortcuts_see_pins() {
    let problem = problem([chamber(10), chamber(30)], [0, 5].map(|at| ship(at).with_chamber("2")));
    assert_eq!(optimum(&problem, Objective::Wait), Total::new(25));
    assert!(matches!(check(&problem), Verdict::Conflict(it) if it.ships == [0, 1]));
    for policy in POLICIES {
        assert_eq!(checked(&problem, seeing(60).with_policy(policy)).summary.total_wait, Total::new(25));
    }
    assert!(plan(&problem, seeing(60).with_policy(Policy::NoWait)).is_err());
}

#[test]
fn an_approach_counts_as_lookahead() {
    let lock = |approach| lock(&[20, 45]).with_approach(Span::new(approach)).unwrap();
    let advised = [0, 15, 50].map(|approach| advise(&lock(approach), Workload::Identical).guarantee);
    assert_eq!(advised, [40, 25, 0].map(|it| Guarantee::Lookahead(Span::new(it))));
    let problem = Problem::new(lock(15), [0, 10, 35, 47].map(ship)).unwrap();
    for policy in [Policy::NoWait, Policy::Lookahead] {
        let plan = checked(&problem, seeing(25).with_policy(policy));
        assert_eq!((plan.summary.total_wait, plan.lockages[0].start), (Total::ZERO, Time::new(15)));
    }
}

#[test]
fn a_long_wait_is_not_left_to_grow() {
    // Each ship that goes down would gain by going before the one that goes up.
    let tows = Lock::new([chamber(10).with_turnback(Span::new(1)).with_exchange(Span::new(30))]).unwrap();
    let ships = || (0..8).map(|at| down(at * 11)).chain([up(1)]);
    let longest =
        |lock: Lock| checked(&Problem::new(lock, ships()).unwrap(), Options::new()).summary.longest_wait;
    assert_eq!(longest(tows.clone()), Span::new(116));
    assert!(longest(tows.with_long_wait(Span::new(80), 1000).unwrap()) <= Span::new(80));
}

#[test]
fn the_largest_costs_are_exact_and_larger_ones_are_refused() {
    let heavy = |lockage, count| {
        let lock = lock(&[lockage, lockage * 2]).with_long_wait(Span::ZERO, 1000).unwrap();
        Problem::new(lock, (0..count).map(|at| up(at).with_weight(1_000_000)))
    };
    let light = problem([chamber(10_000_000_000), chamber(20_000_000_000)], (0..6).map(up));
    let least = optimum(&light, Objective::Wait).ticks() * 1_000_000_000;
    assert_eq!(optimum(&heavy(10_000_000_000, 6).unwrap(), Objective::Wait).ticks(), least);
    let refusal = heavy(10_000_000_000, 40).unwrap_err();
    assert!(matches!(refusal, ProblemError::CostOverflow { .. }) && refusal.to_string().contains("limit"));
}

#[test]
fn each_rule_is_named_as_a_cause_of_waiting() {
    let causes = |chambers: Vec<Chamber>, ships: Vec<Ship>| {
        let classes = [
            Class::new("ferry").with_priority(1).with_weight(9),
            Class::new("tanker").with_apart_from(["tanker"]),
        ];
        let problem =
            Problem::new(Lock::new(chambers).unwrap().with_classes(classes).unwrap(), ships).unwrap();
        wait_causes(&problem, &checked(&problem, Options::new()).lockages).concat()
    };
    let by_day = OpeningHours::every(Span::new(24), [(Span::new(6), Span::new(22))]).unwrap();
    assert_eq!(causes(vec![chamber(2).with_opening_hours(by_day)], vec![ship(21)]), [WaitCause::Closed]);
    assert_eq!(
        causes(vec![chamber(2).with_exchange(Span::new(5))], vec![up(0), down(4)]),
        [WaitCause::Exchange]
    );
    assert!(causes(vec![chamber(2); 2], vec![ship(0).with_chamber("1"); 2]).contains(&WaitCause::NotAllowed));
    assert!(
        causes(vec![chamber(2).with_max_ships(2)], vec![ship(0).with_class("tanker"); 2])
            .contains(&WaitCause::Apart)
    );
    assert!(
        causes(vec![chamber(9)], vec![ship(0), ship(1).with_class("ferry")]).contains(&WaitCause::Priority)
    );
}
