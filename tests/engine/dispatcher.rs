//! The dispatcher, driven as a live system would.

use fastrand::Rng;
use lockmaster::*;

use crate::cases::*;
use crate::online::POLICIES;

#[test]
fn early_announcements_extra_clocks_and_proposals_change_nothing() {
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let problem = if seed % 30 == 0 { random(&mut rng, 120, 1) } else { random(&mut rng, 15, 7) };
        let lookahead = rng.i64(0..30);
        let options = seeing(lookahead).with_policy(POLICIES[rng.usize(..3)]).with_effort_percent(10);
        let mut order: Vec<usize> = (0..problem.ships().len()).collect();
        order.sort_by_key(|&id| problem.ships()[id].arrival);

        let mut dispatcher = Dispatcher::new(problem.lock().clone(), options).unwrap();
        let (mut lockages, mut now) = (Vec::new(), -100);
        for id in order {
            let in_view = problem.ships()[id].arrival.ticks() / 1_000_000 - lookahead;
            for _ in 0..rng.usize(0..3) {
                now = rng.i64(now..=in_view);
                lockages.extend(dispatcher.advance(Time::new(now)).unwrap());
            }
            dispatcher.announce(id, &problem.ships()[id]).unwrap();
            assert!(dispatcher.proposal().is_none_or(|next| next.start >= Time::new(now)));
        }
        lockages.extend(dispatcher.finish());
        assert_eq!(lockages, checked(&problem, options).lockages, "seed {seed}");
    }
}

#[test]
fn estimates_and_cancellations_give_a_valid_plan_for_what_happened() {
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let problem = random(&mut rng, 14, 6);
        let options =
            seeing(rng.i64(0..30)).with_policy(POLICIES[rng.usize(..3)]).with_reasons(seed % 8 == 0);
        let mut dispatcher = Dispatcher::new(problem.lock().clone(), options).unwrap();
        let mut ships: Vec<Option<Ship>> = problem.ships().iter().cloned().map(Some).collect();
        (0..14).for_each(|id| dispatcher.announce(id, &problem.ships()[id]).unwrap());
        let mut lockages = Vec::new();
        for now in (0..90).step_by(3) {
            lockages.extend(dispatcher.advance(Time::new(now)).unwrap());
            let id = rng.usize(..14);
            let Some(ship) = ships[id].as_mut().filter(|ship| ship.arrival >= Time::new(now)) else {
                continue;
            };
            if rng.u8(..4) == 0 {
                assert!(dispatcher.cancel(id));
                ships[id] = None;
            } else {
                ship.arrival = Time::new(now + rng.i64(0..30));
                dispatcher.announce(id, ship).unwrap();
            }
        }
        lockages.extend(dispatcher.finish());
        let index = |id: usize| ships[..id].iter().flatten().count();
        for lockage in &mut lockages {
            lockage.ships.iter_mut().for_each(|id| *id = index(*id));
            let places = lockage.places().iter().map(|it| Place::new(index(it.ship), it.x, it.y));
            *lockage = lockage.clone().with_places(places);
        }
        assert_eq!(
            verify(&with_ships(&problem, ships.into_iter().flatten()), &lockages).err(),
            None,
            "seed {seed}"
        );
    }
}

#[test]
fn a_late_announcement_queues_from_now() {
    let mut dispatcher = Dispatcher::new(lock(&[10]), seeing(5)).unwrap();
    dispatcher.announce(0, &ship(0)).unwrap();
    dispatcher.announce(1, &ship(2)).unwrap();
    assert_eq!(dispatcher.advance(Time::new(4)).unwrap().len(), 1);
    dispatcher.announce(2, &ship(1)).unwrap();
    dispatcher.announce(1, &ship(2)).unwrap();
    assert_eq!(dispatcher.finish().iter().map(|it| it.ships[0]).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn a_refused_event_changes_nothing() {
    let lock = Lock::new([chamber(10).with_max_size(Size::new(5))]).unwrap();
    let mut dispatcher = Dispatcher::new(lock, seeing(5)).unwrap();
    dispatcher.advance(Time::new(0)).unwrap();
    dispatcher.announce(0, &up(3)).unwrap();
    let before = format!("{dispatcher:?}");
    assert_eq!(dispatcher.advance(Time::new(-1)), Err(PlanError::TimeGoesBack));
    assert_eq!(dispatcher.advance(Time::new(i64::MAX)), Err(PlanError::TimeBeyondLimit));
    assert!(dispatcher.announce(1, &ship(3)).is_err());
    assert!(dispatcher.announce(0, &up(3).with_size(Size::new(6))).is_err());
    assert!(!dispatcher.cancel(1));
    assert_eq!(format!("{dispatcher:?}"), before);
}
