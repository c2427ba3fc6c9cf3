//! Generated traffic has the shape that was asked for.

use lockmaster::*;

use crate::cases::*;

#[test]
fn rate_shares_and_rhythm_come_out_as_asked() {
    let generator = Generator::new(Span::new(100))
        .with_up_percent(30)
        .with_rhythm(Span::new(10_000), 80)
        .with_works([(Work::ONE, 3), (Work::new(2), 1)]);
    let ships: Vec<Ship> = generator.ships().unwrap().take(50_000).collect();
    let percent = |holds: fn(&Ship) -> bool| (ships.iter().filter(|ship| holds(ship)).count() + 250) / 500;
    assert_eq!((ships[49_999].arrival.ticks() as f64 / 1e11).round(), 50.0);
    assert_eq!(percent(|ship| ship.direction == Some(Direction::Up)), 30);
    assert_eq!(percent(|ship| ship.work == Work::ONE), 75);
    assert_eq!(percent(|ship| (2500..7500).contains(&(ship.arrival.ticks() / 1_000_000 % 10_000))), 70);
}

#[test]
fn load_is_a_share_of_what_full_lockages_pass() {
    let lock = Lock::new([chamber(10).with_max_ships(3), chamber(5)]).unwrap();
    assert_eq!(Generator::new(Span::ZERO).with_load(&lock, 50), Generator::new(Span::new(4)));
    assert!(Generator::new(Span::ZERO).with_load(&lock, 0).ships().is_err());
}
