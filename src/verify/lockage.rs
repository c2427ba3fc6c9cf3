//! The rules that one lockage must keep by itself.

use super::{Fault, classes, places};
use crate::model::{Chamber, Lock, Lockage, Problem, SCALE, Ship, Size, Span};

pub(super) fn check(
    problem: &Problem,
    chamber: &Chamber,
    lockage: &Lockage,
    report: &mut impl FnMut(Fault, Vec<usize>),
) {
    let known = || lockage.ships.iter().filter_map(|&index| Some((index, problem.ships().get(index)?)));
    let all = || lockage.ships.clone();

    for (index, ship) in known() {
        if lockage.start < ship.arrival {
            report(Fault::BeforeArrival, vec![index]);
        } else if lockage.start - ship.arrival < problem.lock().approach() {
            report(Fault::BeforeReady, vec![index]);
        }
        if let Some(fault) = classes::wrong_chamber(problem.lock(), ship, lockage.chamber) {
            report(fault, vec![index]);
        }
        if ship.direction != lockage.direction {
            report(Fault::WrongDirection, vec![index]);
        }
    }
    if lockage.ships.is_empty() {
        if !problem.has_directions() {
            report(Fault::NeedlessEmpty, all());
        } else if lockage.direction.is_none() {
            report(Fault::WrongDirection, all());
        }
    }
    if lockage.ships.len() > chamber.max_ships {
        report(Fault::TooManyShips, all());
    }
    let size = Size(known().fold(0, |sum, (_, ship)| ship.size.0.saturating_add(sum)));
    if chamber.max_size.is_some_and(|max_size| size > max_size) {
        report(Fault::TooLarge { size }, all());
    }

    if chamber.width.is_some() {
        places::check(problem, chamber, lockage, report);
    }
    if lockage.ships.len() > 1 {
        classes::check_company(problem.lock(), &known().collect::<Vec<_>>(), report);
    }

    let required = match known().map(|(_, ship)| time_alone(chamber, ship)).max() {
        Some(slowest) => slowest + chamber.extra_per_ship * (lockage.ships.len() as i64 - 1),
        None => chamber.turnback,
    };
    if known().count() == lockage.ships.len() && lockage.end - lockage.start != required {
        report(Fault::WrongDuration { required }, all());
    }
    let ahead = &chamber.closed[chamber.closed.partition_point(|closure| closure.until <= lockage.start)..];
    for &closure in ahead.iter().take_while(|closure| closure.from < lockage.end) {
        report(Fault::Closed { closure }, all());
    }
    let next = chamber.opening_hours.as_ref().and_then(|hours| hours.closures_after(lockage.start).next());
    if let Some(closure) = next.filter(|closure| closure.from < lockage.end) {
        report(Fault::OutsideHours { closure }, all());
    } else if outlasts_openings(chamber, required) {
        report(Fault::LongerThanOpenings, all());
    }
}

fn outlasts_openings(chamber: &Chamber, duration: Span) -> bool {
    chamber.opening_hours.as_ref().and_then(|hours| hours.longest()).is_some_and(|longest| duration > longest)
}

/// Whether `ship` could use the chamber `at` if it were alone.
pub(super) fn could_use(lock: &Lock, at: usize, ship: &Ship) -> bool {
    let chamber = &lock.chambers()[at];
    chamber.max_size.is_none_or(|max_size| ship.size <= max_size)
        && chamber.length.is_none_or(|length| ship.length() <= Some(length))
        && chamber.width.is_none_or(|width| ship.beam() <= Some(width))
        && classes::wrong_chamber(lock, ship, at).is_none()
        && !(chamber.opening_hours.is_some() && outlasts_openings(chamber, time_alone(chamber, ship)))
}

fn time_alone(chamber: &Chamber, ship: &Ship) -> Span {
    let step = chamber.from_size.iter().filter(|(size, _)| *size <= ship.size).max();
    let lockage = step.map_or(chamber.lockage, |&(_, lockage)| lockage);
    let scale = i128::from(SCALE);
    let ticks = (i128::from(ship.work.0) * i128::from(lockage.0) + scale - 1) / scale;
    Span(i64::try_from(ticks).unwrap_or(i64::MAX))
}
