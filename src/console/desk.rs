//! What the facts add up to: the state of the lock, and what only people need to know about it.
//!
//! Each fact becomes events of the state. Nothing is checked here, since a fact has happened.

use std::collections::{BTreeMap, BTreeSet};

use super::fact::{Entry, Fact, Passage};
use super::register::Register;
use crate::files::events::refusal;
use crate::files::{InputError, Notation};
use crate::model::{Direction, Lock, ProblemError, Ship, Time};
use crate::online::{Ending, GivenClosure, LockEvent, LockState, Origin, Overtake, SetBack, Waiting};

/// How many started lockages it remembers for the screens.
const RECENT: usize = 30;

/// A ship's id is the number of the journal's entry that first announced it. So no undo changes it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Desk {
    state: LockState,
    register: Register,
    /// The ships in hand that have reported at the lock.
    reported: BTreeSet<usize>,
    /// By name, for each chamber that a fact has named. The lock may lack one, and then the journal is refused.
    logs: BTreeMap<String, ChamberLog>,
    recent: Vec<Passage>,
}

/// A chamber's latest lockages, with the names of their ships.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct ChamberLog {
    /// None after an abort.
    pub last: Option<Passage>,
    /// The last before that which carried ships.
    earlier_loaded: Option<Passage>,
    /// How many lockages it has started.
    pub lockages: u64,
}

impl ChamberLog {
    /// The lockages that bear on its next one, in order.
    pub fn passages(&self) -> impl Iterator<Item = &Passage> {
        self.earlier_loaded.iter().chain(&self.last)
    }
}

/// A ship in hand, with all that the desk knows of it.
#[derive(Clone, Copy)]
pub(super) struct KnownShip<'a> {
    pub id: usize,
    pub key: &'a str,
    /// With its name, and its arrival as announced.
    pub ship: &'a Ship,
    /// From when it queues.
    pub queued: Time,
    pub overtaken: usize,
    pub has_reported: bool,
}

impl<'a> KnownShip<'a> {
    pub fn name(&self) -> &'a str {
        self.ship.name.as_deref().unwrap_or(self.key)
    }

    /// As a fact stores it.
    pub fn entry(&self) -> Entry {
        Entry {
            key: self.key.to_owned(),
            ship: self.ship.clone(),
            queued: self.queued,
            overtaken: self.overtaken,
            here: Some(self.has_reported),
        }
    }
}

/// Questions.
impl Desk {
    pub fn state(&self) -> &LockState {
        &self.state
    }

    pub fn ship_count(&self) -> usize {
        self.register.len()
    }

    /// In order of announcement.
    pub fn ships(&self) -> impl Iterator<Item = KnownShip<'_>> {
        self.state.ships().in_order_of_announcement().into_iter().map(|waiting| self.known(waiting))
    }

    /// Panics unless the ship is in hand.
    pub fn ship(&self, id: usize) -> KnownShip<'_> {
        self.known(self.state.ships().get(id).expect("plans and actions name ships in hand"))
    }

    pub fn ship_with_key(&self, key: &str) -> Option<KnownShip<'_>> {
        self.register.id_of(key).map(|id| self.ship(id))
    }

    pub fn known(&self, &Waiting { id, ref ship, overtaken, .. }: &Waiting) -> KnownShip<'_> {
        KnownShip {
            id,
            key: self.register.key(id),
            ship: self.register.ship(id),
            queued: ship.arrival,
            overtaken,
            has_reported: self.reported.contains(&id),
        }
    }

    /// The chambers that the facts have named.
    pub fn chamber_names(&self) -> impl Iterator<Item = &str> {
        self.logs.keys().map(String::as_str)
    }

    pub fn log(&self, chamber: usize) -> Option<&ChamberLog> {
        self.logs.get(&self.state.lock().chambers()[chamber].name)
    }

    pub fn last_passage(&self, chamber: usize) -> Option<&Passage> {
        self.log(chamber)?.last.as_ref()
    }

    /// The latest lockages of all chambers, in order.
    pub fn recent(&self) -> &[Passage] {
        &self.recent
    }

    /// Whether the lock can take all ships in hand. Where two disagree, the one with the key `suspect` is blamed.
    pub fn check(&self, suspect: Option<&str>, notation: &Notation) -> Result<(), InputError> {
        let suspect = suspect.and_then(|key| self.register.id_of(key));
        self.state.check_ships(suspect).map_err(|error| self.in_words(error, notation))
    }

    /// `error` is about a ship in hand.
    pub fn in_words(&self, error: ProblemError, notation: &Notation) -> InputError {
        let name = error.ship().map_or("", |id| self.ship(id).name());
        refusal(&error.into(), name, notation)
    }
}

/// Changes.
impl Desk {
    pub fn new(lock: Lock) -> Self {
        Self {
            state: LockState::new(lock),
            register: Register::default(),
            reported: BTreeSet::new(),
            logs: BTreeMap::new(),
            recent: Vec::new(),
        }
    }

    /// The passing of time is no fact, and is not stored.
    pub fn set_time(&mut self, time: Time) {
        self.state.apply(LockEvent::TimeSet(time));
        self.state.apply(LockEvent::PastClosuresForgotten);
    }

    /// `fact` is the journal's entry of the number `entry`, and was recorded at `time`.
    pub fn apply(&mut self, entry: i64, fact: &Fact, time: Time) {
        self.state.apply(LockEvent::TimeSet(time));
        match fact {
            Fact::Opened { chambers } => chambers.iter().for_each(|name| _ = self.log_mut(name)),
            Fact::Announced { ship, ahead_of } => self.announce(entry as usize, ship, ahead_of),
            Fact::Cancelled { ship } => {
                if let Some(id) = self.register.id_of(&ship.key) {
                    self.state.apply(LockEvent::Cancelled { ship: id });
                    self.forget(id);
                }
            }
            Fact::ClockSetBack(clock) => self.set_back(*clock),
            // The journal keeps the notes, and leaves a slip out when it adds the facts up again.
            Fact::Noted { .. } | Fact::Dismissed { .. } | Fact::Undone { .. } => {}
            Fact::Started { lockage: Passage { chamber: name, .. }, .. }
            | Fact::Aborted { lockage: Passage { chamber: name, .. } }
            | Fact::Ended { chamber: name, .. }
            | Fact::Levelled { chamber: name, .. }
            | Fact::Closed { chamber: name, .. }
            | Fact::ClosedBeside { chamber: name, .. }
            | Fact::ClosedAhead { chamber: name, .. }
            | Fact::ClosureEnded { chamber: name, .. }
            | Fact::Withdrawn { chamber: name, .. }
            | Fact::Reopened { chamber: name, .. } => {
                self.log_mut(name);
                if let Some(chamber) = self.state.lock().chambers().iter().position(|own| own.name == *name) {
                    self.apply_to_chamber(chamber, fact);
                }
            }
        }
    }

    fn apply_to_chamber(&mut self, chamber: usize, fact: &Fact) {
        let closure = |from, until: Option<i64>, origin| GivenClosure {
            from: Time(from),
            until: until.map(Time),
            origin,
        };
        let closed =
            |from, until, origin| LockEvent::Closed { chamber, closure: closure(from, until, origin) };
        let reopened = |ending| LockEvent::Reopened { chamber, ending };
        match *fact {
            Fact::Started { ref lockage, ref overtook } => self.start(chamber, lockage, overtook),
            Fact::Aborted { ref lockage } => self.abort(chamber, lockage),
            Fact::Ended { chamber: ref name, end } => {
                self.state.apply(LockEvent::Ended { chamber, end: Time(end) });
                let recent = self.recent.iter_mut().rfind(|passage| passage.chamber == *name);
                let logged = self.logs.get_mut(name).and_then(|log| log.last.as_mut());
                recent.into_iter().chain(logged).for_each(|passage| passage.end = end);
            }
            Fact::Levelled { up, .. } => {
                let ready_for = if up { Direction::Up } else { Direction::Down };
                self.state.apply(LockEvent::Levelled { chamber, ready_for });
            }
            Fact::Closed { from, until, .. } => {
                self.state.apply(reopened(Ending::GivenBy(Time(from))));
                self.state.apply(closed(from, until, Origin::AtOnce));
            }
            Fact::ClosedBeside { from, until, .. } => self.state.apply(closed(from, until, Origin::AtOnce)),
            Fact::ClosedAhead { from, until, .. } => self.state.apply(closed(from, until, Origin::Scheduled)),
            Fact::ClosureEnded { from, until, origin, .. } => {
                self.state.apply(reopened(Ending::One(closure(from, until, origin))))
            }
            Fact::Withdrawn { from, .. } => self.state.apply(reopened(Ending::GivenFrom(Time(from)))),
            Fact::Reopened { at, .. } => self.state.apply(reopened(Ending::AllBy(Time(at)))),
            _ => unreachable!("no other fact is about a chamber"),
        }
    }

    /// The entry's count of overtakes is not taken over, since a start that overtook it may have been undone.
    fn announce(&mut self, new_id: usize, entry: &Entry, ahead_of: &[String]) {
        let id = self.register.id_of(&entry.key).unwrap_or(new_id);
        let announcement = self.state.recorded_announcement(id, &entry.ship, entry.queued);
        self.state.apply(LockEvent::Announced(announcement));
        self.register.insert(id, &entry.key, entry.ship.clone());
        if entry.here.unwrap_or(entry.ship.arrival <= self.state.now()) {
            self.reported.insert(id);
        } else {
            self.reported.remove(&id);
        }
        for overdue in ahead_of.iter().filter_map(|key| self.register.id_of(key)) {
            self.state.apply(LockEvent::FellBack { ship: overdue, behind: entry.queued });
        }
    }

    fn start(&mut self, chamber: usize, lockage: &Passage, overtook: &[(String, usize)]) {
        let ships: Vec<usize> =
            lockage.ships.iter().filter_map(|ship| self.register.id_of(&ship.key)).collect();
        let overtook = overtook
            .iter()
            .filter_map(|(key, times)| Some(Overtake { ship: self.register.id_of(key)?, times: *times }))
            .collect();
        // The ships are logged as they stand now, which a clock that was set back and an undo may have changed.
        let mut passage = lockage.clone();
        for aboard in &mut passage.ships {
            if let Some(known) = self.ship_with_key(&aboard.key) {
                *aboard = known.entry();
            }
        }
        self.state.apply(LockEvent::DirectionsSettled { directed: passage.up.is_some() });
        self.state.apply(LockEvent::Started { chamber, trip: passage.trip(), ships: &ships, overtook });
        ships.into_iter().for_each(|id| self.forget(id));

        let log = self.log_mut(&passage.chamber);
        if let Some(before) = log.last.replace(passage.clone()).filter(|before| !before.ships.is_empty()) {
            log.earlier_loaded = Some(before);
        }
        log.lockages += 1;
        self.recent.push(passage);
        self.recent.drain(..self.recent.len().saturating_sub(RECENT));
    }

    fn abort(&mut self, chamber: usize, lockage: &Passage) {
        let ids = self.state.aboard(chamber);
        self.state.apply(LockEvent::Aborted { chamber, trip: lockage.trip() });
        let entries = self.log_mut(&lockage.chamber).last.take().into_iter().flat_map(|last| last.ships);
        for (id, Entry { key, ship, .. }) in ids.into_iter().zip(entries) {
            self.register.insert(id, &key, ship);
            self.reported.insert(id);
        }
        if let Some(at) = self.recent.iter().rposition(|passage| passage.chamber == lockage.chamber) {
            self.recent.remove(at);
        }
    }

    fn set_back(&mut self, clock: SetBack) {
        self.state.apply(LockEvent::ClockSetBack(clock));
        self.register.ships_mut().for_each(|ship| ship.arrival = clock.estimate(ship.arrival));
        let logged =
            self.logs.values_mut().flat_map(|log| log.last.iter_mut().chain(&mut log.earlier_loaded));
        logged.chain(&mut self.recent).for_each(|passage| passage.set_back(clock));
    }

    fn forget(&mut self, id: usize) {
        self.register.remove(id);
        self.reported.remove(&id);
    }

    fn log_mut(&mut self, name: &str) -> &mut ChamberLog {
        self.logs.entry(name.to_owned()).or_default()
    }
}
