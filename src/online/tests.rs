//! The parts of the dispatcher by themselves. `tests/engine` holds the whole against the checker.

use super::options::Options;
use super::situation::Situation;
use super::state::{LockEvent, LockState};
use crate::model::{Chamber, Direction, Lock, Lockage, Ship, Size, Span, Time, Total};

/// A main chamber and one for sizes up to 5. Ships are an arrival, a size and a direction.
fn situation(overtakes: usize, ships: &[(i64, i64, Direction)]) -> Situation {
    let chamber = Chamber::new(Span::new(10)).with_max_ships(3);
    let lock = Lock::new([chamber.clone(), chamber.with_max_size(Size::new(5))]).unwrap();
    let mut state = LockState::new(lock.with_overtakes(overtakes));
    for (id, &(arrival, size, direction)) in ships.iter().enumerate() {
        let ship = Ship::new(Time::new(arrival)).with_size(Size::new(size)).with_direction(direction);
        state.apply(LockEvent::Announced(state.check_announcement(id, &ship).unwrap()));
    }
    Situation::new(state, Options::new())
}

fn lockage(chamber: usize, start: i64, ships: &[usize]) -> Lockage {
    Lockage::new(chamber, Some(Direction::Up), Time::new(start), Time::new(start + 10), ships.to_vec())
}

#[test]
fn only_ships_of_the_same_way_that_may_use_the_chamber_are_overtaken() {
    use Direction::{Down, Up};
    let mut situation = situation(1, &[(0, 9, Up), (1, 1, Down), (2, 1, Up), (3, 1, Up), (4, 1, Up)]);
    assert_eq!(situation.state.wronged_by(1, &[2, 3]), None);
    assert_eq!(situation.state.wronged_by(0, &[2, 3]), Some(0));
    situation.record(&lockage(1, 5, &[3]));
    assert_eq!([0, 1, 2].map(|id| situation.state.ships().get(id).unwrap().overtaken), [0, 0, 1]);
    assert_eq!(situation.state.wronged_by(1, &[4]), Some(2));
}

#[test]
fn the_front_of_each_line_is_in_view_however_long_another_is() {
    let tows = (0..5).map(|arrival| (arrival, 9, Direction::Up));
    let situation = situation(0, &tows.chain([(7, 1, Direction::Up)]).collect::<Vec<_>>());
    let front = situation.state.ships().front(Time::END, 2);
    assert_eq!(
        (front.ships.iter().map(|waiting| waiting.id).collect::<Vec<_>>(), front.left_out),
        (vec![0, 1, 5], Some(Time::new(2)))
    );
}

#[test]
fn a_move_is_weighed_with_all_that_follows_it() {
    let mut situation = situation(0, &[(0, 1, Direction::Up), (1, 9, Direction::Up)]);
    assert_eq!(situation.least_cost(), Total::ZERO);
    let other = situation.clone().runner_up(&lockage(1, 0, &[0])).unwrap();
    assert_eq!((other.chamber, other.start, other.extra_cost), (0, Time::new(1), Total::new(1)));
    assert_eq!(situation.best_after(&lockage(0, 0, &[0])).1, Total::new(19));
}

#[test]
fn no_estimate_moves_a_ship_ahead_of_when_it_was_known_to_be_there() {
    let mut state = situation(0, &[]).state;
    state.apply(LockEvent::TimeSet(Time::new(10)));
    let queues =
        |estimate, before: Option<i64>| state.queues_from(Time::new(estimate), before.map(Time::new));
    assert_eq!(
        [queues(2, None), queues(2, Some(5)), queues(2, Some(20)), queues(30, Some(5))],
        [10, 5, 10, 30].map(Time::new)
    );
}
