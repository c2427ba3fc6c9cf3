//! Announcing and changing ships, and the doubts that an announcement may raise.

use super::doubts::Doubts;
use super::fact::{Entry, Fact};
use super::rejection::{Rejection, Result};
use super::station::{Console, Presence};
use crate::files::events::Announce;
use crate::files::{Typing, quoted};
use crate::model::{Field, Ship, Span};
use crate::online::queues_from;

/// The most ships in hand.
pub(super) const MAX_SHIPS: usize = 1_000;
/// A time of day that lies further back may have been meant for tomorrow.
const LONG_AGO: Span = Span::new(30 * 60);

impl Console {
    pub(super) fn announced(&self, announce: &Announce, doubts: &mut Doubts) -> Result<Fact> {
        let key = announce.key()?;
        let known = self.desk().position(key).map(|at| &self.desk().ships[at]);
        let typing = Typing { replaced: known.map(|it| it.ship.arrival), ..self.typing() };
        let given = announce.arrival.as_ref();
        let arrival = given.map(|given| self.doubted(given, "arrival", typing, doubts)).transpose()?;
        let ship = announce.ship(arrival, known.map(|it| &it.ship), &self.lock, &self.notation)?;
        doubts.warnings.extend(self.doubts_about_ship(announce, &ship, known));

        // Only a new arrival says where the ship is, and a delay never says that it has come.
        let is_past = ship.arrival <= self.now;
        let is_delay = given.is_some_and(|given| Typing::is_delay(&given.0));
        let here = match known {
            Some(known) if given.is_none() || (is_delay && is_past) => known.here,
            _ => None,
        };
        if is_delay && is_past && here == Some(false) {
            let time = self.notation.to_the_minute().show_time_near(ship.arrival, self.now);
            doubts.warnings.push(format!(
                "{time} is past, so the ship stays overdue; to count from now, write the arrival like +10"
            ));
        }
        self.announcement(key.to_owned(), &ship, here)
    }

    pub(super) fn announcement(&self, key: String, ship: &Ship, here: Option<bool>) -> Result<Fact> {
        let mut desk = self.desk().clone();
        let known = desk.position(&key).map(|at| &desk.ships[at]);
        if known.is_none() && desk.ships.len() >= MAX_SHIPS {
            let fault = format!("{MAX_SHIPS} ships are in hand, which is the limit");
            return Err(Rejection::by("too-many-ships", fault, "lock or cancel some first"));
        }
        // An overdue ship that has fallen back must not regain its place by a change of its name or size.
        let queued = match known {
            Some(known) if known.ship.arrival == ship.arrival => known.queued,
            _ => queues_from(ship.arrival, known.map(|known| known.queued), self.now - self.lock.approach()),
        };
        let entry = Entry {
            ship: Ship { name: ship.name.clone().or_else(|| Some(key.clone())), ..ship.clone() },
            key: key.clone(),
            queued,
            overtaken: known.map_or(0, |known| known.overtaken),
            here,
            ticket: 0,
        };
        let was_due = known.is_some_and(|known| self.presence(known) != Presence::Expected);
        let reports_here = here.is_none() && ship.arrival <= self.now;
        let ahead_of = if was_due && reports_here { self.overdue_before(&entry) } else { Vec::new() };
        let fact = Fact::Announced { ship: entry, ahead_of };
        desk.apply(&fact, self.now);
        self.check(&desk, Some(&key))?;
        Ok(fact)
    }

    /// The keys of the overdue ships that would otherwise queue ahead of `reported`, in order.
    fn overdue_before(&self, reported: &Entry) -> Vec<String> {
        let is_ahead = |other: &&Entry| other.key != reported.key && other.queued <= reported.queued;
        let mut overdue: Vec<&Entry> = self.desk().ships.iter().filter(is_ahead).collect();
        overdue.retain(|other| self.presence(other) == Presence::Overdue);
        overdue.sort_by_key(|other| other.queued);
        overdue.into_iter().map(|other| other.key.clone()).collect()
    }

    fn doubts_about_ship(&self, announce: &Announce, ship: &Ship, known: Option<&Entry>) -> Vec<String> {
        let (name, mut doubts) = (ship.name.as_deref().unwrap_or_default(), Vec::new());
        let ago = self.now - ship.arrival;
        if let Some(given) =
            announce.arrival.as_ref().filter(|it| ago > LONG_AGO && self.typing().is_time_of_day(&it.0))
        {
            let (today, _) = self.notation.day_of(None, self.now).unwrap_or((self.now, self.now));
            let (text, next) = (given.0.trim(), if ship.arrival < today { "today" } else { "tomorrow" });
            let ago = self.notation.to_the_minute().spell_roughly(ago.into());
            doubts.push(format!("{text} is read as {ago} ago; for the next one, write \"{next} {text}\""));
        }
        if known.is_some() {
            return doubts;
        }
        let is_namesake = |other: &Entry| other.name().trim().to_lowercase() == name.trim().to_lowercase();
        if self.desk().ships.iter().any(is_namesake) {
            doubts.push(format!(
                "a ship called {} is waiting already; if it is the same, edit that one",
                quoted(name)
            ));
        }
        if !announce.has(Field::Size) && self.needs(ship.class()).contains(&Field::Size) {
            doubts.push(format!(
                "{} has no size, so it counts as 0 and fits any chamber; give it one",
                quoted(name)
            ));
        }
        doubts
    }

    /// The measures that matter at this lock, and that `class` does not give.
    pub(super) fn needs(&self, class: Option<&str>) -> Vec<Field> {
        let class = class.and_then(|name| self.lock.class_named(name)).map(|at| &self.lock.classes()[at]);
        let by_size = self.lock.chambers().iter().any(|it| it.max_size.is_some() || !it.from_size.is_empty());
        let needs = [
            (Field::Size, by_size && class.is_none_or(|it| it.size.is_none())),
            (Field::Length, self.lock.has_places() && class.is_none_or(|it| it.length.is_none())),
            (Field::Beam, self.lock.has_places() && class.is_none_or(|it| it.beam.is_none())),
        ];
        needs.into_iter().filter_map(|(field, is_needed)| is_needed.then_some(field)).collect()
    }
}
