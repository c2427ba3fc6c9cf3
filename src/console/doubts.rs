//! What is doubtful about an event that can be taken. The page asks before it sends such an event, and other
//! systems get `warnings`.

use serde::Serialize;

use super::fact::Passage;
use super::rejection::Result;
use super::station::{Console, Presence};
use crate::files::events::{GivenInstant, Text};
use crate::files::{Typing, quoted};
use crate::model::{Span, Time};

/// An end that moves further on than this may be meant for another lockage.
const LONG_DELAY: Span = Span::new(30 * 60);
/// A lockage that would be so many times shorter than expected was probably ended by a slip.
const FAR_QUICKER: i64 = 10;

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Doubts {
    pub(super) warnings: Vec<String>,
    /// The closure begins before the lockage under way ends. That counts as finished unless it is aborted.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    interrupts: bool,
}

impl Console {
    /// As [`instant`](Self::instant), and notes if the operator may have meant another time.
    pub(super) fn doubted(
        &self,
        given: &GivenInstant,
        key: &str,
        typing: Typing,
        doubts: &mut Doubts,
    ) -> Result<Time> {
        let time = self.instant(given, key, typing)?;
        doubts.warnings.extend(typing.doubt(&given.0, time));
        Ok(time)
    }

    /// For a start with the ships at these positions on the desk.
    pub(super) fn doubt_overdue(&self, ships: &[usize], doubts: &mut Doubts) {
        let ships = ships.iter().map(|&at| &self.desk().ships[at]);
        let overdue = ships.filter(|ship| self.presence(ship) == Presence::Overdue);
        let names: Vec<String> = overdue.map(|ship| quoted(ship.name())).collect();
        if !names.is_empty() {
            let verb = if names.len() == 1 { "is overdue and has" } else { "are overdue and have" };
            doubts.warnings.push(format!("{} {verb} not reported here", names.join(", ")));
        }
    }

    /// For a closure of `chamber` that begins at `from`, and is not over.
    pub(super) fn doubt_interruption(&self, chamber: &Text, from: Time, doubts: &mut Doubts) {
        let Some(lockage) = self.last_of(chamber).filter(|last| Time(last.end) > from.max(self.now)) else {
            return;
        };
        let load = if lockage.ships.is_empty() { "no ships".into() } else { lockage.names() };
        let end = self.notation.to_the_minute().show_time_near(Time(lockage.end), self.now);
        doubts.interrupts = true;
        doubts.warnings.push(format!(
            "a lockage with {load} is under way until {end}, and counts as finished unless it is aborted"
        ));
    }

    /// For `lockage`, which is to end at `end` instead.
    pub(super) fn doubt_end(&self, lockage: &Passage, end: Time, doubts: &mut Doubts) {
        let trip = lockage.trip();
        let (duration, expected) = (end - trip.start, trip.end - trip.start);
        let is_far_off = duration.0 < expected.0 / FAR_QUICKER || end - trip.end > LONG_DELAY;
        if is_far_off && self.notation.is_clock() {
            let spell = |span: Span| match span {
                Span::ZERO => "no time".into(),
                _ => self.notation.spell_roughly(span.into()),
            };
            let start = self.notation.to_the_minute().show_time_near(trip.start, self.now);
            doubts.warnings.push(format!(
                "the lockage that began at {start} would take {} instead of {}",
                spell(duration),
                spell(expected)
            ));
        }
    }
}
