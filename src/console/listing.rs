//! The latest entries of the journal and the notes that stand: what they say, and which can be undone.

use std::collections::VecDeque;
use std::sync::Arc;

use super::fact::{Fact, Passage, Signed, direction};
use crate::files::Notation;
use crate::model::Time;

/// How many entries are listed, and so how far back an undo may reach.
pub(super) const LISTED: usize = 100;

#[derive(Clone, Default)]
pub(super) struct Listing {
    pub entries: VecDeque<Listed>,
    /// Those that nobody has dismissed or undone, however old.
    pub notes: Vec<Listed>,
    /// How many there have ever been.
    pub count: u64,
}

#[derive(Clone)]
pub(super) struct Listed {
    pub entry: i64,
    pub time: Time,
    pub signed: Arc<Signed>,
    pub is_undone: bool,
    pub undone_by: Option<String>,
    /// It announces a ship that was in hand already.
    is_change: bool,
}

impl Listing {
    /// Returns the entry that makes way for it. An undo takes no place: it marks the entry that it takes back.
    pub fn add(
        &mut self,
        entry: i64,
        time: Time,
        signed: &Signed,
        is_undone: bool,
        is_change: bool,
    ) -> Option<Listed> {
        match signed.fact {
            Fact::Opened { .. } => return None,
            Fact::Undone { entry: slip } => {
                let slips = self.entries.iter_mut().filter(|listed| listed.entry == slip);
                slips.for_each(|listed| listed.undone_by.clone_from(&signed.by));
                return None;
            }
            Fact::ClockSetBack(clock) => {
                for listed in self.entries.iter_mut().chain(&mut self.notes) {
                    listed.time = clock.past(listed.time);
                }
            }
            Fact::Dismissed { entry: dismissed, .. } if !is_undone => {
                self.notes.retain(|note| note.entry != dismissed)
            }
            _ => {}
        }
        let listed =
            Listed { entry, time, signed: Arc::new(signed.clone()), is_undone, undone_by: None, is_change };
        if listed.is_note() && !is_undone {
            self.notes.push(listed.clone());
        }
        self.entries.push_back(listed);
        self.count += 1;
        if self.entries.len() > LISTED { self.entries.pop_front() } else { None }
    }

    /// Those that are not undone and could be, the latest first.
    pub fn standing(&self) -> impl Iterator<Item = &Listed> {
        self.entries.iter().rev().filter(|listed| listed.stands())
    }

    /// The latest entry that shares a ship or a chamber with `listed`. Nothing rests on a closure that is yet to begin.
    pub fn dependent(&self, listed: &Listed, now: Time) -> Option<&Listed> {
        let fact = &listed.signed.fact;
        if matches!(*fact, Fact::ClosedAhead { from, .. } if Time(from) > now) {
            return None;
        }
        let shares = |other: &Fact| {
            fact.chamber().is_some_and(|chamber| other.chamber() == Some(chamber))
                || fact.ships().iter().any(|ship| other.ships().iter().any(|own| own.key == ship.key))
        };
        self.standing()
            .take_while(|later| later.entry > listed.entry)
            .find(|later| shares(&later.signed.fact))
    }

    /// The name that the ship of this `key` last had.
    pub fn name_of(&self, key: &str) -> Option<&str> {
        let mut ships = self.entries.iter().rev().flat_map(|listed| listed.signed.fact.ships());
        ships.find(|ship| ship.key == key).map(|ship| ship.name())
    }
}

impl Listed {
    pub fn stands(&self) -> bool {
        !self.is_undone && self.signed.fact.is_undoable()
    }

    pub fn is_note(&self) -> bool {
        matches!(self.signed.fact, Fact::Noted { .. })
    }

    /// What happened.
    pub fn words(&self, notation: &Notation) -> String {
        let at = |instant: i64| notation.show_time_near(Time(instant), self.time);
        let until = |until: Option<i64>| {
            until.map_or("until further notice".into(), |end| format!("until {}", at(end)))
        };
        let way = |up| direction(up).map(|way| format!(" {way}")).unwrap_or_default();
        let load = |lockage: &Passage| {
            if lockage.ships.is_empty() { "empty".into() } else { format!("with {}", lockage.names()) }
        };
        let fact = &self.signed.fact;
        let said = match *fact {
            Fact::Announced { ref ship, .. } => {
                let (name, arrival) = (ship.name(), ship.ship.arrival);
                let is_here = ship.here.unwrap_or(arrival <= self.time);
                let going = ship.ship.direction.map(|way| format!(", going {way}")).unwrap_or_default();
                let (verb, state) = (
                    if self.is_change { "changed" } else { "announced" },
                    if is_here { "here since" } else { "due" },
                );
                format!("{name} {verb}: {state} {}{going}", at(arrival.0))
            }
            Fact::Cancelled { ref ship } => format!("{} cancelled", ship.name()),
            Fact::Started { ref lockage, .. } => {
                let forced = if lockage.forced { ", forced" } else { "" };
                format!("started{} {} at {}{forced}", way(lockage.up), load(lockage), at(lockage.start))
            }
            Fact::Aborted { ref lockage } => format!("aborted its lockage, {}", load(lockage)),
            Fact::Ended { end, .. } => {
                format!("{} at {}", if Time(end) > self.time { "will end" } else { "ended" }, at(end))
            }
            Fact::Levelled { up, .. } => format!("is ready to go{}", way(Some(up))),
            Fact::Closed { until: end, .. } | Fact::ClosedBeside { until: end, .. } => {
                format!("closed {}", until(end))
            }
            Fact::ClosedAhead { from, until: end, .. } => format!("closes from {} {}", at(from), until(end)),
            Fact::Withdrawn { from, .. } => format!("does not close at {} after all", at(from)),
            Fact::ClosureEnded { from, until: end, .. } => {
                format!("ended its closure from {} {}", at(from), until(end))
            }
            Fact::Reopened { .. } => "reopened".into(),
            Fact::Noted { ref text } => text.clone(),
            Fact::Dismissed { ref text, .. } => format!("Note dismissed: {text}"),
            Fact::ClockSetBack(clock) => format!("The clock was set back from {}", at(clock.from.0)),
            Fact::Opened { .. } | Fact::Undone { .. } => String::new(),
        };
        fact.chamber().map_or(said.clone(), |chamber| format!("Chamber {chamber} {said}"))
    }

    /// What undoing it would take back.
    pub fn as_object(&self) -> String {
        let fact = &self.signed.fact;
        let chamber = fact.chamber().unwrap_or_default();
        match fact {
            Fact::Announced { ship, .. } if self.is_change => format!("changing {}", ship.name()),
            Fact::Announced { ship, .. } => format!("announcing {}", ship.name()),
            Fact::Cancelled { ship } => format!("cancelling {}", ship.name()),
            Fact::Started { .. } => format!("the start of chamber {chamber}"),
            Fact::Aborted { .. } => format!("aborting chamber {chamber}"),
            Fact::Ended { .. } => format!("the end time of chamber {chamber}"),
            Fact::Levelled { .. } => format!("the level of chamber {chamber}"),
            Fact::Closed { .. } | Fact::ClosedAhead { .. } | Fact::ClosedBeside { .. } => {
                format!("closing chamber {chamber}")
            }
            Fact::Reopened { .. } | Fact::Withdrawn { .. } | Fact::ClosureEnded { .. } => {
                format!("reopening chamber {chamber}")
            }
            Fact::Noted { .. } => "the note".into(),
            Fact::Dismissed { .. } => "dismissing the note".into(),
            Fact::Opened { .. } | Fact::Undone { .. } | Fact::ClockSetBack(_) => String::new(),
        }
    }
}
