//! What the lockages of one kind of chamber carry, and how long they take.

use super::layout::Kind;
use super::log::Seen;
use super::reading::Reading;
use crate::model::Span;

/// A value of `max_size`.
pub(super) const NO_LIMIT: i64 = i64::MAX;

/// Each is named after its key in the lock file. None is a key that the log gives no reason to set.
pub(super) struct LoadReadings {
    pub lockage: Reading,
    pub from_size: Option<Reading>,
    pub max_ships: Reading,
    pub extra_per_ship: Option<Reading>,
    pub max_size: Option<Reading>,
}

impl LoadReadings {
    /// `usual_lockage` stands in where no lockage shows the time.
    pub fn of(kind: &Kind, usual_lockage: Span) -> Self {
        let [lockage, from_size] = [false, true].map(|of_large| time_alone(kind, of_large, usual_lockage));
        let extra_per_ship = extra_per_ship(kind, &lockage, &from_size);
        Self {
            lockage,
            from_size: kind.step.map(|_| from_size),
            max_ships: max_ships(kind),
            extra_per_ship: (!extra_per_ship.samples.is_empty()).then_some(extra_per_ship),
            max_size: max_size(kind),
        }
    }
}

fn has_large_ship(kind: &Kind, lockage: &Seen) -> bool {
    kind.step.is_some_and(|step| lockage.largest >= step)
}

/// Unless it is known what a further ship adds, only the emptiest lockages count.
fn time_alone(kind: &Kind, of_large_ships: bool, otherwise: Span) -> Reading {
    let fewest = kind.lockages.iter().map(|lockage| lockage.ships).min();
    let telling = (kind.lockages.iter())
        .filter(|lockage| kind.extra.is_some() || Some(lockage.ships) == fewest)
        .filter(|lockage| has_large_ship(kind, lockage) == of_large_ships);
    Reading::of_mean(telling.map(|lockage| lockage.base(kind.extra.unwrap_or(0))).collect(), otherwise.0)
}

fn extra_per_ship(kind: &Kind, small_alone: &Reading, large_alone: &Reading) -> Reading {
    let mut samples = Vec::new();
    for lockage in kind.lockages.iter().filter(|lockage| lockage.ships > 1) {
        let alone = if has_large_ship(kind, lockage) { large_alone } else { small_alone };
        let added = lockage.end - lockage.start - lockage.work.times(Span(alone.centre));
        samples.push(added.0.max(0) / (lockage.ships - 1));
    }
    Reading::of(samples, 0)
}

/// The fullest lockage gives it, unless fewer than one lockage in ten was shared.
fn max_ships(kind: &Kind) -> Reading {
    let counts = Reading::of(kind.lockages.iter().map(|lockage| lockage.ships).collect(), 1);
    let most = counts.samples.last().copied().unwrap_or(1);
    let shared = counts.samples.iter().filter(|&&ships| ships > 1).count();
    let [_, upper_quartile] = counts.quartiles();
    let centre = if 10 * shared >= counts.samples.len() { most } else { 1 };
    Reading { centre, rivals: vec![1, most, upper_quartile], ..counts }
}

/// The largest load is the limit of a small chamber, and a rival to having no limit in any other.
fn max_size(kind: &Kind) -> Option<Reading> {
    let sizes = Reading::of(kind.lockages.iter().map(|lockage| lockage.size.0).collect(), 0);
    let largest = sizes.samples.last().copied().unwrap_or(0);
    if kind.is_small {
        Some(Reading { centre: largest, ..sizes })
    } else {
        (largest > 0).then(|| Reading { centre: NO_LIMIT, rivals: vec![largest], ..sizes })
    }
}
