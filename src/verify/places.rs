//! The rules on where ships lie.

use super::Fault;
use crate::model::{Chamber, Class, Lockage, Problem, Size};

/// A ship in its place.
struct Berth<'a> {
    ship: usize,
    bow: i128,
    stern: i128,
    left: i128,
    right: i128,
    class: Option<&'a Class>,
}

fn exact(size: Option<Size>) -> i128 {
    size.map_or(0, |size| size.0.into())
}

pub(super) fn check(
    problem: &Problem,
    chamber: &Chamber,
    lockage: &Lockage,
    report: &mut impl FnMut(Fault, Vec<usize>),
) {
    let (mut aboard, mut placed) =
        (lockage.ships.clone(), Vec::from_iter(lockage.places().iter().map(|it| it.ship)));
    aboard.sort_unstable();
    placed.sort_unstable();
    if aboard != placed {
        return report(
            if placed.is_empty() { Fault::NoPlaces } else { Fault::WrongPlaces },
            lockage.ships.clone(),
        );
    }
    let mut earlier: Vec<Berth> = Vec::new();
    for place in lockage.places() {
        let Some(ship) = problem.ships().get(place.ship) else { continue };
        let (bow, left) = (exact(Some(place.x)), exact(Some(place.y)));
        let (stern, right) = (bow + exact(ship.length()), left + exact(ship.beam()));
        let own = Berth { ship: place.ship, bow, stern, left, right, class: problem.lock().class_of(ship) };
        if bow < 0 || left < 0 || stern > exact(chamber.length) || right > exact(chamber.width) {
            report(Fault::OutsideChamber, vec![own.ship]);
        }
        for other in
            earlier.iter().filter(|other| is_too_close(&own, other, exact(Some(problem.lock().clearance()))))
        {
            report(Fault::TooClose, vec![other.ship, own.ship]);
        }
        let is_host =
            |it: &Berth| (it.right == left || it.left == right) && it.bow <= bow && stern <= it.stern;
        if left != 0 && right != exact(chamber.width) && !earlier.iter().any(is_host) {
            report(Fault::NotMoored, vec![own.ship]);
        }
        earlier.push(own);
    }
}

fn is_too_close(one: &Berth, other: &Berth, clearance: i128) -> bool {
    let is_abreast = one.stern + clearance > other.bow && other.stern + clearance > one.bow;
    let [own, theirs] = [one, other].map(|it| exact(it.class.map(|class| class.side_clearance)));
    let apart =
        if one.class.map(|it| &it.name) == other.class.map(|it| &it.name) { 0 } else { own.max(theirs) };
    is_abreast && one.right + apart > other.left && other.right + apart > one.left
}
