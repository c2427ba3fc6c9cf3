//! The rule, the promise of the default policy, and what "certain" means.

use std::collections::HashSet;

use fastrand::Rng;
use lockmaster::*;

use crate::brute_force::{every_traffic, passes};
use crate::cases::*;

fn advised(lock: &Lock, most_work: i64) -> Span {
    let workload = if most_work == 1 { Workload::Identical } else { Workload::UpTo(Work::new(most_work)) };
    let Guarantee::Lookahead(lookahead) = advise(lock, workload).guarantee else { panic!("no guarantee") };
    lookahead
}

/// At the advised lookahead both policies avoid all waiting exactly when brute force can, with every
/// choice certain. Returns the reasons.
#[track_caller]
fn keeps_the_promise(problem: &Problem, most_work: i64) -> Vec<Basis> {
    let options = Options::new().with_lookahead(advised(problem.lock(), most_work)).with_reasons(true);
    let by_rule = plan(problem, options.with_policy(Policy::NoWait)).unwrap();
    if !passes(problem.lock().chambers(), problem.ships(), &[]) {
        assert!(matches!(by_rule.status, Status::Stopped(stop) if !stop.avoidable), "{problem:?}");
        return Vec::new();
    }
    let by_default = checked(problem, options);
    assert_eq!((by_default.summary.total_wait, &by_rule), (Total::ZERO, &by_default), "{problem:?}");
    let reasons = by_rule.lockages.iter().map(|lockage| lockage.reason().unwrap());
    reasons
        .inspect(|reason| assert!(reason.certain, "{problem:?}"))
        .map(|reason| reason.basis.clone())
        .collect()
}

/// Arrivals that crowd around the instants at which recent ships would leave either chamber.
pub fn crowded(rng: &mut Rng, [fast, slow]: [i64; 2], most_work: i64, count: usize) -> Vec<(i64, i64)> {
    let mut ships = vec![(0, rng.i64(1..=most_work))];
    while ships.len() < count {
        let (arrival, work) = ships[ships.len() - 1 - rng.usize(..ships.len().min(3))];
        let next = arrival + work * if rng.u8(..3) == 0 { slow } else { fast } + rng.i64(-2..=1);
        if next >= ships[ships.len() - 1].0 {
            ships.push((next, rng.i64(1..=most_work)));
        }
    }
    ships
}

#[test]
fn the_rule_agrees_with_brute_force_on_whole_grids() {
    for (lockages, works, most, gap) in
        [([2, 4], &[1][..], 7, 4), ([7, 3], &[1], 6, 7), ([1, 3], &[1, 2, 4], 4, 7), ([2, 5], &[1, 3], 5, 6)]
    {
        let most_work = works[works.len() - 1];
        every_traffic(most, gap, works, |ships| drop(keeps_the_promise(&basic(&lockages, ships), most_work)));
    }
}

#[test]
fn crowded_traffic_reaches_every_line_of_the_rule() {
    let mut reached = HashSet::new();
    for seed in seeds(20_000) {
        let mut rng = Rng::with_seed(seed);
        let lockages = [[3, 7], [2, 6], [4, 9], [2, 11]][rng.usize(..4)];
        let (most_work, count) = (rng.i64(1..=9), rng.usize(3..9));
        for basis in
            keeps_the_promise(&basic(&lockages, &crowded(&mut rng, lockages, most_work, count)), most_work)
        {
            if let Basis::Rule { line, links, .. } = basis {
                reached.insert((std::mem::discriminant(&line), links > 0));
            }
        }
    }
    // Five lines that decide at once, and four of them after the last line has handed the choice on.
    assert_eq!(reached.len(), 9);
}

#[test]
fn the_counterexamples_to_algorithm_2_pass() {
    let against_pseudo_code = basic(&[1, 3], &[(0, 1), (0, 2), (3, 1), (3, 1)]);
    assert_eq!(keeps_the_promise(&against_pseudo_code, 2).len(), 4);
    let against_prose = basic(&[1, 3], &[(0, 4), (0, 1), (3, 11), (12, 1), (13, 1)]);
    assert_eq!(keeps_the_promise(&against_prose, 11).len(), 5);
    // Both printed versions make the other first choice, and no plan follows from it.
    assert!(!passes(against_pseudo_code.lock().chambers(), against_pseudo_code.ships(), &[0]));
    assert!(!passes(against_prose.lock().chambers(), against_prose.ships(), &[1]));
}

#[test]
fn equal_chambers_need_no_lookahead() {
    every_traffic(5, 3, &[1, 3], |ships| {
        let problem = basic(&[2, 2, 2], ships);
        if passes(problem.lock().chambers(), problem.ships(), &[]) {
            let plan = checked(&problem, seeing(0).with_reasons(true));
            assert_eq!(plan.summary.total_wait, Total::ZERO);
            assert!(plan.lockages.iter().all(|lockage| lockage.reason().unwrap().certain));
        }
    });
}

#[test]
fn no_continuation_refutes_a_certain_choice() {
    let mut guesses_refuted = 0;
    for (lockages, works, most, gap) in
        [(&[2, 3][..], &[1][..], 6, 3), (&[2, 5], &[1, 2], 4, 6), (&[3, 4, 7], &[1], 6, 2)]
    {
        every_traffic(most, gap, works, |ships| {
            // Every traffic is a continuation of what any of its choices saw.
            let problem = basic(lockages, ships);
            let open = |forced: &[usize]| passes(problem.lock().chambers(), problem.ships(), forced);
            for lookahead in (0..6).filter(|_| open(&[])) {
                let plan = plan(&problem, seeing(lookahead).with_reasons(true)).unwrap();
                let chambers: Vec<usize> = plan.lockages.iter().map(|lockage| lockage.chamber).collect();
                if let Some(fatal) = (0..ships.len()).find(|&at| !open(&chambers[..=at])) {
                    assert!(!plan.lockages[fatal].reason().unwrap().certain, "{ships:?} seeing {lookahead}");
                    guesses_refuted += 1;
                }
            }
        });
    }
    assert!(guesses_refuted > 100);
}

#[test]
fn a_stop_keeps_the_plan_so_far_and_says_whether_it_was_avoidable() {
    let stop = |ships: &[(i64, i64)], lookahead| {
        let plan = plan(&basic(&[2, 5], ships), seeing(lookahead).with_policy(Policy::NoWait)).unwrap();
        let Status::Stopped(stop) = plan.status else { return None };
        Some((plan.lockages.len(), stop.ship, stop.avoidable))
    };
    let unseen = [(0, 1), (1, 1), (5, 1), (5, 1)];
    assert_eq!((stop(&unseen, 0), stop(&unseen, 4)), (Some((3, 3, true)), None));
    assert_eq!(stop(&[(0, 1), (0, 1), (1, 1), (50, 1)], 4), Some((2, 2, false)));
}

#[test]
fn the_no_wait_policy_keeps_to_its_model() {
    for problem in [
        basic(&[1, 2, 3], &[]),
        problem([chamber(1), chamber(2)], [up(0)]),
        problem([chamber(1), chamber(2).with_max_ships(2)], []),
    ] {
        assert_eq!(
            plan(&problem, Options::new().with_policy(Policy::NoWait)),
            Err(PlanError::OutsideNoWaitModel)
        );
    }
}

#[test]
fn the_promise_holds_behind_a_long_line_of_ships_in_view() {
    // Ships 3 apart form one chain at these chambers, and only its far end settles the first choice.
    for length in [150, 151] {
        let chain = (0..length).map(|at| (3 * at, 1));
        let ships: Vec<_> = chain.chain([(3 * length + 1, 1), (3 * length + 1, 1)]).collect();
        assert_eq!(checked(&basic(&[4, 5], &ships), seeing(1000)).summary.total_wait, Total::ZERO);
    }
}

#[test]
fn advice_follows_the_table() {
    let from = |text: &str| Guarantee::Lookahead(text.parse().unwrap());
    let none = Guarantee::Impossible;
    let row = |lockages: &[i64]| {
        [Workload::Identical, Workload::UpTo(Work::new(2)), Workload::Unbounded]
            .map(|it| advise(&lock(lockages), it).guarantee)
    };
    assert_eq!([row(&[5]), row(&[5, 5, 5])], [[from("0"); 3]; 2]);
    assert_eq!(row(&[5, 9]), [none; 3]);
    assert_eq!(row(&[10, 5]), [from("10"), none, none]);
    assert_eq!(row(&[1, 10]), [from("2"), from("4.25"), none]);
    assert_eq!(row(&[1, 2, 3]), [Guarantee::Unknown; 3]);
    assert_eq!(advise(&lock(&[1, 10]), Workload::UpTo(Work::ONE)).published, "10.125".parse().ok());
    assert_eq!(
        advise(&sample_lock("shared-lockages").0, Workload::Identical).case,
        LockCase::BeyondBasicModel
    );
}
