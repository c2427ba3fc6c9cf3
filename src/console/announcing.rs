//! Announcing and changing ships, and the doubts that an announcement may raise.

use super::fact::{Entry, Fact};
use super::rejection::{Rejection, Result};
use super::station::Console;
use crate::files::events::Announce;
use crate::files::{Typing, quoted};
use crate::model::{Field, Ship, Span};
use crate::online::queues_from;

/// The most ships in hand.
pub(super) const MAX_SHIPS: usize = 1_000;
/// A time of day that lies further back may have been meant for tomorrow.
const LONG_AGO: Span = Span::new(30 * 60);

impl Console {
    /// The fact, and what is doubtful about it.
    pub(super) fn announced(&self, announce: &Announce) -> Result<(Fact, Vec<String>)> {
        let key = announce.key()?;
        let known = self.desk().position(key).map(|at| &self.desk().ships[at]);
        let typing = Typing { replaced: known.map(|it| it.ship.arrival), ..self.typing() };
        let arrival = announce.arrival.as_ref().map(|it| self.instant(it, "arrival", typing)).transpose()?;
        let ship = announce.ship(arrival, known.map(|it| &it.ship), &self.lock, &self.notation)?;
        // Only a new arrival says anything of where the ship is.
        let here = known.filter(|_| arrival.is_none()).and_then(|it| it.here);
        let warnings = self.doubts(announce, &ship, known);
        Ok((self.announcement(key.to_owned(), &ship, here)?, warnings))
    }

    pub(super) fn announcement(&self, key: String, ship: &Ship, here: Option<bool>) -> Result<Fact> {
        let mut desk = self.desk().clone();
        let known = desk.position(&key).map(|at| &desk.ships[at]);
        if known.is_none() && desk.ships.len() >= MAX_SHIPS {
            let fault = format!("{MAX_SHIPS} ships are in hand, which is the limit");
            return Err(Rejection::by("too-many-ships", fault, "lock or cancel some first"));
        }
        let entry = Entry {
            ship: Ship { name: ship.name.clone().or_else(|| Some(key.clone())), ..ship.clone() },
            key: key.clone(),
            queued: queues_from(
                ship.arrival,
                known.map(|known| known.queued),
                self.now - self.lock.approach(),
            ),
            overtaken: known.map_or(0, |known| known.overtaken),
            here,
            ticket: 0,
        };
        let fact = Fact::Announced { ship: entry };
        desk.apply(&fact, self.now);
        self.check(&desk, Some(&key))?;
        Ok(fact)
    }

    fn doubts(&self, announce: &Announce, ship: &Ship, known: Option<&Entry>) -> Vec<String> {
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
