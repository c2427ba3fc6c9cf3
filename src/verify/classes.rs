//! The rules that come with a ship's class, or with its own values.

use std::collections::BTreeMap;

use super::Fault;
use crate::model::{Class, Lock, Ship};

/// A class or a pin only names something, so the lock is asked what that is. What follows is stated here.
pub(super) fn wrong_chamber(lock: &Lock, ship: &Ship, chamber: usize) -> Option<Fault> {
    let is_this = |name: &str| lock.chamber_named(name) == Some(chamber);
    let allowed = lock.class_of(ship).and_then(|class| class.chambers.as_ref());
    if ship.chamber().is_some_and(|pin| !is_this(pin)) {
        Some(Fault::NotItsPin)
    } else {
        allowed.is_some_and(|names| !names.iter().any(|name| is_this(name))).then_some(Fault::NotForItsClass)
    }
}

pub(super) fn priority(lock: &Lock, ship: &Ship) -> i32 {
    ship.priority().or_else(|| Some(lock.class_of(ship)?.priority)).unwrap_or(0)
}

/// `aboard` are the ships of one lockage, with their indices.
pub(super) fn check_company(
    lock: &Lock,
    aboard: &[(usize, &Ship)],
    report: &mut impl FnMut(Fault, Vec<usize>),
) {
    let lists = |class: &Class, other: usize| {
        class.apart_from.iter().any(|name| lock.class_named(name) == Some(other))
    };
    // The first ship of each class stands for the rest.
    let mut firsts: BTreeMap<usize, usize> = BTreeMap::new();
    for &(index, ship) in aboard {
        if ship.alone().or_else(|| Some(lock.class_of(ship)?.alone)) == Some(true) && aboard.len() > 1 {
            report(Fault::NotAlone, vec![index]);
        }
        let Some(own) = ship.class().and_then(|name| lock.class_named(name)) else { continue };
        let is_apart =
            |other: usize| lists(&lock.classes()[own], other) || lists(&lock.classes()[other], own);
        if let Some((_, &other)) = firsts.iter().find(|(class, _)| is_apart(**class)) {
            report(Fault::NotApart, vec![index, other]);
        }
        firsts.entry(own).or_insert(index);
    }
}
