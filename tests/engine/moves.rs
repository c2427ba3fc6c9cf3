//! An operator who does not follow the proposals.

use fastrand::Rng;
use lockmaster::*;

use crate::cases::{chamber, lock, random, seeds, ship, with_chambers};

/// Every start is judged by `verify` too, and the dispatcher then finishes a valid plan around closures.
#[test]
fn a_move_is_taken_exactly_if_it_is_valid() {
    let (mut taken, mut rules) = (0, std::collections::BTreeSet::new());
    for seed in seeds(1500) {
        let mut rng = Rng::with_seed(seed);
        let problem = random(&mut rng, 7, 3);
        let policy = crate::online::POLICIES[rng.usize(..5)];
        let mut dispatcher =
            Dispatcher::new(problem.lock().clone(), Options::new().with_policy(policy)).unwrap();
        problem.ships().iter().enumerate().for_each(|(id, ship)| dispatcher.announce(id, ship).unwrap());
        let (mut chambers, mut done) = (problem.lock().chambers().to_vec(), Vec::new());
        let mut now = problem.ships().iter().map(|ship| ship.arrival).min().unwrap_or(Time::ZERO);
        let (closed, from) = (rng.usize(..chambers.len()), now + Span::new(rng.i64(0..30)));
        dispatcher.close(closed, from, from + Span::new(9)).unwrap();
        chambers[closed].closed.push(Closure::new(from, from + Span::new(9)));
        let lock = with_chambers(problem.lock(), chambers);
        let problem = Problem::new(lock, problem.ships().to_vec()).unwrap();

        for _ in 0..12 {
            now = now + Span::new(rng.i64(0..5));
            dispatcher.wait_until(now).unwrap();
            let chamber = rng.usize(..problem.lock().chambers().len());
            let ids: Vec<usize> = (0..problem.ships().len()).filter(|_| rng.u8(..4) == 0).collect();
            match dispatcher.start(chamber, &ids) {
                Ok(lockage) => {
                    done.push(lockage);
                    taken += 1;
                }
                Err(refusal) if ids.is_empty() || refusal.rule() == "unknown-ship" => {}
                Err(refusal) => {
                    assert!(
                        breaks(&problem, &done, chamber, now, ids).contains(&refusal.rule()),
                        "seed {seed}: {refusal}"
                    );
                    rules.insert(refusal.rule());
                }
            }
        }
        done.extend(dispatcher.finish());
        assert_eq!(verify(&problem, &done).err(), None, "seed {seed}");
    }
    assert!(taken > 500 && rules.len() >= 16, "{taken} {rules:?}");
}

/// The rules that are broken if this lockage follows `done`, and all other ships come after it.
fn breaks(
    problem: &Problem,
    done: &[Lockage],
    chamber: usize,
    start: Time,
    ids: Vec<usize>,
) -> Vec<&'static str> {
    let direction = problem.ships()[ids[0]].direction;
    let mut plan = [done, &[Lockage::new(chamber, direction, start, start, ids)]].concat();
    let violations = |plan: &[Lockage]| verify(problem, plan).unwrap_err().violations;
    for violation in violations(&plan) {
        match violation.fault {
            Fault::WrongDuration { required, .. } => plan[done.len()].end = start + required,
            Fault::NotCarried => plan.push(Lockage::new(usize::MAX, None, start, start, violation.ships)),
            _ => {}
        }
    }
    let concerns_it = |it: &&Violation| it.lockage == Some(done.len()) || it.fault == Fault::Overtaken;
    violations(&plan).iter().filter(concerns_it).map(Violation::rule).collect()
}

#[test]
fn the_plan_follows_real_ends_and_closures() {
    let mut dispatcher = Dispatcher::new(Lock::new([chamber(20)]).unwrap(), Options::new()).unwrap();
    (0..2).for_each(|id| dispatcher.announce(id, &ship(0)).unwrap());
    let next = |dispatcher: &Dispatcher| dispatcher.proposal().unwrap().start;
    dispatcher.wait_until(Time::new(5)).unwrap();
    assert_eq!(
        (next(&dispatcher), dispatcher.end(0, Time::new(9)).unwrap_err().rule()),
        (Time::new(5), "duration")
    );
    assert_eq!(dispatcher.start(0, &[1]).unwrap_err().ship(), Some(0));
    dispatcher.start(0, &[0]).unwrap();
    dispatcher.end(0, Time::new(12)).unwrap();
    assert_eq!(next(&dispatcher), Time::new(12));
    dispatcher.close(0, Time::new(10), Time::new(90)).unwrap();
    dispatcher.wait_until(Time::new(30)).unwrap();
    assert_eq!(next(&dispatcher), Time::new(90));
    dispatcher.reopen(0).unwrap();
    assert_eq!(dispatcher.advance(Time::new(31)).unwrap()[0].start, Time::new(30));
}

#[test]
fn a_reopening_ends_one_closure() {
    let lock = Lock::new([chamber(20).with_closure(Time::new(0), Time::new(500))]).unwrap();
    let mut dispatcher = Dispatcher::new(lock, Options::new()).unwrap();
    dispatcher.announce(0, &ship(0)).unwrap();
    dispatcher.close(0, Time::new(45), Time::new(150)).unwrap();
    dispatcher.wait_until(Time::new(60)).unwrap();
    let next = |dispatcher: &Dispatcher| dispatcher.proposal().unwrap().start;

    let refusal = dispatcher.reopen(0).unwrap_err();
    assert!(refusal.to_string().contains("from 0 until 500, and from 45 until 150"), "{refusal}");
    assert_eq!(dispatcher.reopen_from(0, Time::new(1)).unwrap_err().rule(), "closure");
    assert_eq!(next(&dispatcher), Time::new(500));

    let mut other_way = dispatcher.clone();
    other_way.reopen_from(0, Time::new(45)).unwrap();
    dispatcher.reopen_from(0, Time::new(0)).unwrap();
    assert_eq!([next(&other_way), next(&dispatcher)], [500, 150].map(Time::new));
    for mut dispatcher in [other_way, dispatcher] {
        dispatcher.reopen(0).unwrap();
        assert_eq!(next(&dispatcher), Time::new(60));
    }
}

#[test]
fn a_move_that_makes_no_sense_is_refused() {
    let mut dispatcher = Dispatcher::new(lock(&[20, 45]), Options::new()).unwrap();
    let [early, late, endless] = [0, 9, i64::MAX].map(Time::new);
    assert!(dispatcher.start(0, &[]).unwrap_err().to_string().contains("clock has not been set"));
    dispatcher.wait_until(early).unwrap();
    let refusals = [
        dispatcher.reopen(2),
        dispatcher.end(2, late),
        dispatcher.close(0, late, early),
        dispatcher.close(0, early, endless),
        dispatcher.start(0, &[3]).map(drop),
    ];
    assert_eq!(
        refusals.map(|it| it.unwrap_err().rule()),
        ["unknown-chamber", "unknown-chamber", "closure", "closure", "unknown-ship"]
    );
    let mut by_rule = Dispatcher::new(lock(&[20, 45]), Options::new().with_policy(Policy::NoWait)).unwrap();
    assert!(by_rule.close(0, early, late).unwrap_err().to_string().contains("no-wait"));
}

#[test]
fn what_really_happened_can_be_told() {
    let lock = Lock::new([Chamber::new(Span::new(20))]).unwrap();
    let mut dispatcher = Dispatcher::new(lock, Options::new()).unwrap();
    for id in 0..3 {
        dispatcher.announce(id, &Ship::new(Time::new(id as i64)).with_direction(Direction::Up)).unwrap();
    }
    dispatcher.wait_until(Time::new(10)).unwrap();
    dispatcher.level(0, Direction::Down).unwrap();
    assert_eq!(dispatcher.force_start(0, &[2], Time::new(4)).unwrap_err().rule(), "alternation");
    dispatcher.level(0, Direction::Up).unwrap();
    assert_eq!(dispatcher.start_at(0, &[2], Time::new(4)).unwrap_err().rule(), "overtaking");
    assert_eq!(dispatcher.force_start(0, &[2], Time::new(1)).unwrap_err().rule(), "arrival");
    assert_eq!(dispatcher.force_start(0, &[2], Time::new(4)).unwrap().end, Time::new(24));

    assert_eq!(dispatcher.abort(0).unwrap(), [2]);
    assert_eq!(dispatcher.abort(0).unwrap_err().rule(), "no-lockage");
    let rest: Vec<_> = dispatcher.finish().into_iter().filter(|it| !it.ships.is_empty()).collect();
    assert_eq!(rest[0].start, Time::new(10));
    assert_eq!(rest.iter().flat_map(|it| &it.ships).collect::<Vec<_>>(), [&0, &1, &2]);
}
