//! What is doubtful about an event that can be taken. The page asks before it sends such an event, and other
//! systems get `warnings`.

use serde::Serialize;

use crate::console::present::{Presence, Present};
use crate::files::events::Announce;
use crate::files::quoted;
use crate::model::{Field, Ship, Span, Time, Trip};

/// A time of day that lies further back may have been meant for tomorrow.
const LONG_AGO: Span = Span::new(30 * 60);
/// An end that moves further on than this may be meant for another lockage.
const LONG_DELAY: Span = Span::new(30 * 60);
/// A lockage that would be so many times shorter than expected was probably ended by a slip.
const FAR_QUICKER: i64 = 10;

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Warnings {
    warnings: Vec<String>,
    /// The closure begins before the lockage under way ends. That counts as finished unless it is aborted.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    interrupts: bool,
}

impl Warnings {
    pub fn into_sentences(self) -> Vec<String> {
        self.warnings
    }

    pub(super) fn add_any(&mut self, warning: Option<String>) {
        self.warnings.extend(warning);
    }

    /// For an arrival that was typed as `text`, with no day.
    pub(super) fn about_time_of_day(&mut self, text: &str, arrival: Time, present: Present) {
        let (now, notation) = (present.now(), present.notation());
        if now - arrival <= LONG_AGO {
            return;
        }
        let midnight = notation.day_of(None, now).map_or(now, |(start, _)| start);
        let (text, next) = (text.trim(), if arrival < midnight { "today" } else { "tomorrow" });
        let ago = notation.to_the_minute().spell_roughly((now - arrival).into());
        self.warnings.push(format!("{text} is read as {ago} ago; for the next one, write \"{next} {text}\""));
    }

    /// For `ship`, which `announce` describes under a new key.
    pub(super) fn about_new_ship(&mut self, announce: &Announce, ship: &Ship, present: Present) {
        let name = ship.name.as_deref().unwrap_or_default();
        let plain_name = name.trim().to_lowercase();
        let name = quoted(name);
        if present.desk.ships().any(|other| other.name().trim().to_lowercase() == plain_name) {
            self.warnings
                .push(format!("a ship called {name} is waiting already; if it is the same, edit that one"));
        }
        if !announce.has(Field::Size) && present.setup.needs(ship.class()).contains(&Field::Size) {
            self.warnings
                .push(format!("{name} has no size, so it counts as 0 and fits any chamber; give it one"));
        }
    }

    /// For an overdue ship that is delayed to an `arrival` which is past too.
    pub(super) fn about_staying_overdue(&mut self, arrival: Time, present: Present) {
        let time = present.time_of_day(arrival);
        self.warnings.push(format!(
            "{time} is past, so the ship stays overdue; to count from now, write the arrival like +10"
        ));
    }

    /// For a start with the ships of these ids.
    pub(super) fn about_overdue(&mut self, ships: &[usize], present: Present) {
        let ships = ships.iter().map(|&id| present.desk.ship(id));
        let overdue = ships.filter(|&ship| present.presence(ship) == Presence::Overdue);
        let names: Vec<String> = overdue.map(|ship| quoted(ship.name())).collect();
        if !names.is_empty() {
            let verb = if names.len() == 1 { "is overdue and has" } else { "are overdue and have" };
            self.warnings.push(format!("{} {verb} not reported here", names.join(", ")));
        }
    }

    /// For a closure of `chamber` that begins at `from`.
    pub(super) fn about_interruption(&mut self, chamber: usize, from: Time, present: Present) {
        let last = present.desk.last_passage(chamber);
        let Some(lockage) = last.filter(|last| Time(last.end) > from.max(present.now())) else { return };
        let load = if lockage.ships.is_empty() { "no ships".into() } else { lockage.names() };
        let end = present.time_of_day(Time(lockage.end));
        self.interrupts = true;
        self.warnings.push(format!(
            "a lockage with {load} is under way until {end}, and counts as finished unless it is aborted"
        ));
    }

    /// For `trip`, which is to end at `end` instead.
    pub(super) fn about_end(&mut self, trip: Trip, end: Time, present: Present) {
        let (duration, expected) = (end - trip.start, trip.end - trip.start);
        let is_unlikely = duration.0 < expected.0 / FAR_QUICKER || end - trip.end > LONG_DELAY;
        if is_unlikely && present.notation().is_clock() {
            let spell = |span: Span| match span {
                Span::ZERO => "no time".into(),
                _ => present.notation().spell_roughly(span.into()),
            };
            self.warnings.push(format!(
                "the lockage that began at {} would take {} instead of {}",
                present.time_of_day(trip.start),
                spell(duration),
                spell(expected)
            ));
        }
    }
}
