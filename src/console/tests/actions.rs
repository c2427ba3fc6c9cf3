//! Typed events, with no JSON on the way.

use serde_json::json;

use super::harness::{chamber, console, each, lock, open};
use crate::console::Console;
use crate::console::intake::Action;
use crate::console::rejection::Rejection;
use crate::console::station::Sender;
use crate::model::{Direction, Ship, Span, Time};
use crate::online::{Attempt, Dispatcher, LockState, Options};

/// The rule that refuses `action`, if one does.
fn act(console: &mut Console, action: Action) -> Option<&'static str> {
    match console.station.act(&action, Sender::default()) {
        Ok(_) => None,
        Err(Rejection::Refused(rule, _)) => Some(rule),
        Err(other) => panic!("{action:?}: {other:?}"),
    }
}

fn announce(console: &mut Console, key: &str, ship: Ship) -> usize {
    assert_eq!(act(console, Action::Announce { key: key.into(), ship, here: None }), None);
    console.desk().ship_with_key(key).unwrap().id
}

#[test]
fn the_console_and_a_dispatcher_make_the_same_of_the_same_moves() {
    let (mut aborts, mut overtakes) = (0, 0);
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let lock = lock(&[chamber(20).with_max_ships(2), chamber(30)]).with_overtakes(1);
        let mut dispatcher = Dispatcher::new(lock.clone(), Options::new()).unwrap();
        let mut console = open(lock, None);
        for step in 0..40 {
            let now = Time::new(240 * step);
            console.station.pass_time(now);
            dispatcher.wait_until(now).unwrap();
            let (chamber, later) = (rng.usize(..2), now + Span::new(rng.i64(1..900)));
            let way = [Direction::Up, Direction::Down][rng.usize(..2)];
            let ships: Vec<usize> = rng.choose_multiple(console.desk().ships().map(|known| known.id), 1);
            let (action, moved) = match rng.u8(..10) {
                _ if step < 3 || step % 6 == 0 => {
                    let ship = Ship::new(now).with_direction(way);
                    dispatcher
                        .announce(announce(&mut console, &step.to_string(), ship.clone()), &ship)
                        .unwrap();
                    continue;
                }
                0..5 => (
                    Action::Start(Attempt::new(chamber, &ships, now)),
                    dispatcher.start(chamber, &ships).map(drop),
                ),
                5..7 => (Action::Abort { chamber }, dispatcher.abort(chamber).map(|ids| aborts += ids.len())),
                7 => (Action::End { chamber, time: later }, dispatcher.end(chamber, later)),
                8 => (Action::Level { chamber, ready_for: way }, dispatcher.level(chamber, way)),
                _ => (
                    Action::Close { chamber, from: Some(now), until: Some(later) },
                    dispatcher.close(chamber, now, later),
                ),
            };
            assert_eq!(act(&mut console, action), moved.err().map(|refusal| refusal.rule()), "seed {seed}");

            let counts = |state: &LockState| -> Vec<(usize, usize)> {
                let ships = state.ships().in_order_of_announcement();
                ships.iter().map(|waiting| (waiting.id, waiting.overtaken)).collect()
            };
            let (own, other) = (console.desk().state(), dispatcher.state());
            assert_eq!((own.chambers(), counts(own)), (other.chambers(), counts(other)), "seed {seed}");
            overtakes += counts(own).iter().filter(|(_, times)| *times > 0).count();
        }
    }
    assert!(aborts > 10 && overtakes > 10, "{aborts} {overtakes}");
}

#[test]
fn a_lockage_can_be_aborted_after_the_clock_was_set_back() {
    let mut console = console(&[chamber(20), chamber(20)]);
    let ahead = Time::new(10 * 3600);
    console.station.pass_time(ahead);
    for (chamber, key) in ["A", "B"].into_iter().enumerate() {
        let id = announce(&mut console, key, Ship::new(ahead));
        assert_eq!(act(&mut console, Action::Start(Attempt::new(chamber, &[id], ahead))), None);
    }
    for action in [
        Action::Abort { chamber: 1 },
        Action::SetClockBack { to: Time::new(3600) },
        Action::Abort { chamber: 0 },
    ] {
        assert_eq!(act(&mut console, action), None);
    }
    for member in ["arrival", "ready", "expected_start"] {
        assert_eq!(each(&console, "ships", member), json!(["1970-01-01T01:00:00", "1970-01-01T01:00:00"]));
    }
    assert!(console.adds_up());
}
