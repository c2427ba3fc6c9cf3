//! `check`, its conflicts and the conflict graph.

use std::collections::HashSet;

use fastrand::Rng;
use lockmaster::*;

use crate::brute_force::{self, every_traffic, passes};
use crate::cases::*;
use crate::no_wait::crowded;

/// The answer is right, and a conflict collides but could spare none of its ships.
#[track_caller]
fn check_against(problem: &Problem, feasible: impl Fn(&Problem) -> bool) -> Option<Conflict> {
    let only = |keep: &dyn Fn(usize) -> bool| {
        with_ships(
            problem,
            (0..problem.ships().len()).filter(|&id| keep(id)).map(|id| problem.ships()[id].clone()),
        )
    };
    let all = conflicts(problem).unwrap();
    let named: HashSet<usize> = all.iter().flat_map(|conflict| conflict.ships.clone()).collect();
    assert_eq!(named.len(), all.iter().map(|conflict| conflict.ships.len()).sum::<usize>());
    assert!(feasible(&only(&|id| !named.contains(&id))), "{problem:?}");
    for Conflict { ships, .. } in &all {
        assert!(!feasible(&only(&|id| ships.contains(&id))), "{problem:?}");
        assert!(
            ships.iter().all(|&spared| feasible(&only(&|id| id != spared && ships.contains(&id)))),
            "{problem:?}"
        );
    }
    match check(problem) {
        Verdict::NoWait(plan) => {
            assert_eq!((verify(problem, &plan.lockages).unwrap().total_wait, all.len()), (Total::ZERO, 0));
            None
        }
        Verdict::Conflict(conflict) => Some(conflict).inspect(|conflict| assert!(all.contains(conflict))),
        other => panic!("{other:?}"),
    }
}

fn passes_basic(problem: &Problem) -> bool {
    passes(problem.lock().chambers(), problem.ships(), &[])
}

#[test]
fn conflicts_are_minimal_at_two_chambers() {
    for seed in seeds(4000) {
        let mut rng = Rng::with_seed(seed);
        let lockages = [[3, 7], [4, 5], [3, 6], [3, 3]][rng.usize(..4)];
        let most_work = rng.i64(1..=4);
        check_against(&basic(&lockages, &crowded(&mut rng, lockages, most_work, 14)), passes_basic);
    }
}

#[test]
fn conflicts_are_minimal_at_any_lock() {
    let no_wait = |problem: &Problem| brute_force::least(problem, Objective::Wait) == Total::ZERO;
    let found =
        seeds(600).filter_map(|seed| check_against(&random(&mut Rng::with_seed(seed), 6, 14), no_wait));
    assert!(
        found.map(|conflict| conflict.ships.len()).collect::<HashSet<_>>().is_superset(&[1, 2, 3, 4].into())
    );
}

#[test]
fn every_conflict_of_identical_ships_is_a_pattern_of_theorem_1() {
    let mut seen = HashSet::new();
    for [fast, slow] in [[2, 3], [2, 4], [2, 5], [3, 5]] {
        every_traffic(6, 4, &[1], |ships| {
            let Some(conflict) = check_against(&basic(&[fast, slow], ships), passes_basic) else { return };
            let t: Vec<i64> = conflict.ships.iter().map(|&ship| ships[ship].0).collect();
            let holds = match conflict.pattern.unwrap() {
                Pattern::Triangle => t.len() == 3 && t[2] - t[0] < fast,
                Pattern::DoubleTriangle => {
                    t.windows(2).all(|it| it[1] - it[0] < fast) && t[2] - t[0] < slow && t[3] - t[1] < slow
                }
                _ => {
                    let mut path = t.clone();
                    path.swap(0, 1);
                    path.swap(t.len() - 2, t.len() - 1);
                    t.len().is_multiple_of(2)
                        && path
                            .windows(2)
                            .zip([fast, slow].iter().cycle())
                            .all(|(it, &limit)| (it[1] - it[0]).abs() < limit)
                }
            };
            assert!(holds, "{t:?} at {fast}, {slow}");
            seen.insert((conflict.pattern.unwrap().to_string(), t.len()));
        });
    }
    assert_eq!(seen.len(), 4, "{seen:?}");
}

#[test]
fn the_graph_has_an_edge_for_each_overlap() {
    let problem = basic(&[5, 2], &[(4, 1), (0, 2), (1, 1), (10, 1)]);
    let edges: Vec<_> =
        conflict_graph(&problem).unwrap().map(|edge| (edge.earlier, edge.later, edge.in_fast_too)).collect();
    assert_eq!(edges, [(1, 2, true), (1, 0, false), (2, 0, false)]);
    assert!(conflict_graph(&basic(&[1, 2, 3], &[])).is_none());
}

#[test]
fn lemma_5_is_off_by_one_link() {
    // In tenths: work up to 1 at lockage times of 1 and 3, for which the lemma allows a span below 1.
    let problem = basic(&[1, 3], &[(0, 4), (3, 10), (12, 10)]);
    let edges: Vec<_> =
        conflict_graph(&problem).unwrap().map(|it| (it.earlier, it.later, it.in_fast_too)).collect();
    assert_eq!(edges, [(0, 1, true), (1, 2, true)]);
}
