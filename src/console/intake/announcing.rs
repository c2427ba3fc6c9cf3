//! Where in the queue an announcement puts a ship.

use crate::console::desk::KnownShip;
use crate::console::fact::{Entry, Fact};
use crate::console::present::{Presence, Present};
use crate::console::rejection::{Rejection, Result};
use crate::model::Ship;

/// The most ships in hand.
pub(in crate::console) const MAX_SHIPS: usize = 1_000;

pub(super) fn announced(key: &str, ship: &Ship, here: Option<bool>, present: Present) -> Result<Fact> {
    let known = present.desk.ship_with_key(key);
    if known.is_none() && present.desk.ship_count() >= MAX_SHIPS {
        let fault = format!("{MAX_SHIPS} ships are in hand, which is the limit");
        return Err(Rejection::by("too-many-ships", fault, "lock or cancel some first"));
    }
    // An overdue ship that has fallen back must not regain its place by a change of its name or size.
    let queued = match known {
        Some(known) if known.ship.arrival == ship.arrival => known.queued,
        _ => present.state().queues_from(ship.arrival, known.map(|known| known.queued)),
    };
    let entry = Entry {
        key: key.to_owned(),
        ship: Ship { name: Some(ship.name.as_deref().unwrap_or(key).to_owned()), ..ship.clone() },
        queued,
        overtaken: known.map_or(0, |known| known.overtaken),
        here,
    };
    let was_due = known.is_some_and(|known| present.presence(known) != Presence::Expected);
    let reports_here = here.is_none() && ship.arrival <= present.now();
    let ahead_of = if was_due && reports_here { overdue_before(&entry, present) } else { Vec::new() };
    Ok(Fact::Announced { ship: entry, ahead_of })
}

/// The keys of the overdue ships that would otherwise queue ahead of `reported`, in order.
fn overdue_before(reported: &Entry, present: Present) -> Vec<String> {
    let is_ahead = |other: &KnownShip| other.key != reported.key && other.queued <= reported.queued;
    let mut overdue: Vec<KnownShip> = present.desk.ships().filter(is_ahead).collect();
    overdue.retain(|&other| present.presence(other) == Presence::Overdue);
    overdue.sort_by_key(|other| other.queued);
    overdue.into_iter().map(|other| other.key.to_owned()).collect()
}
