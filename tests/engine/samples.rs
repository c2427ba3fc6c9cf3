//! The locks of `tests/cases` in the library's terms, with generated traffic.

use lockmaster::{Chamber, Generator, Lock, Problem, Span};

/// The lock `name` of `tests/cases`, and its mean gap between ships.
pub fn sample_lock(name: &str) -> (Lock, i64) {
    let full = |lockage, turnback, ships| {
        Chamber::new(Span::new(lockage)).with_turnback(Span::new(turnback)).with_max_ships(ships)
    };
    let (chambers, gap) = match name {
        "one-way" => (vec![full(600, 600, 1), full(1500, 1500, 1)], 612),
        "two-way" => (vec![full(900, 600, 1), full(1800, 900, 1)], 1440),
        "shared-lockages" => (vec![full(1200, 700, 3), full(1800, 900, 5)], 576),
        _ => (vec![full(1500, 800, 5), full(1600, 800, 5), full(1800, 900, 5)], 288),
    };
    (Lock::new(chambers).unwrap(), gap)
}

pub fn sample_traffic(name: &str, seed: u64, count: usize) -> Problem {
    let (lock, gap) = sample_lock(name);
    let generator = Generator::new(Span::new(gap)).with_seed(seed);
    let generator = if name == "one-way" { generator } else { generator.with_up_percent(50) };
    Problem::new(lock, generator.ships().unwrap().take(count)).unwrap()
}
