//! The state that the facts add up to.

use std::collections::BTreeMap;

use super::fact::{Entry, Fact, Passage, SetBack, direction};
use crate::model::{ChamberState, Direction, Time};
use crate::online::{Closures, GivenClosure, Origin};

/// How many started lockages it remembers for the screens.
const RECENT: usize = 30;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Desk {
    /// The ships in hand, in the order of their tickets.
    pub ships: Vec<Entry>,
    pub chambers: BTreeMap<String, ChamberLog>,
    pub recent: Vec<Passage>,
    /// Whether ships have directions, once one has been locked.
    pub directed: Option<bool>,
    tickets: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct ChamberLog {
    pub last: Option<Passage>,
    /// The tickets of the ships that it overtook, and how many times each.
    overtook: Vec<(u64, usize)>,
    /// The last before that which carried ships.
    earlier_loaded: Option<Passage>,
    /// A lockage since then that was given up.
    aborted: Option<Passage>,
    /// The operator's word since then on where its water stands.
    ready_for: Option<Direction>,
    /// How many lockages it has started.
    pub lockages: u64,
    pub closures: Closures,
}

impl ChamberLog {
    /// The lockages that bear on its next one, in order.
    pub fn passages(&self) -> impl Iterator<Item = &Passage> {
        self.earlier_loaded.iter().chain(&self.last)
    }

    pub fn state(&self) -> ChamberState {
        let after = |state: ChamberState, it: &Passage| state.after_trip(it.trip(), !it.ships.is_empty());
        let state = self.passages().fold(ChamberState::UNUSED, after);
        let state = self.aborted.as_ref().map_or(state, |it| state.after_aborted(it.trip()));
        self.ready_for.map_or(state, |way| state.ready_for(Some(way)))
    }
}

impl Desk {
    pub fn position(&self, key: &str) -> Option<usize> {
        self.ships.iter().position(|ship| ship.key == key)
    }

    fn chamber(&mut self, name: &str) -> &mut ChamberLog {
        self.chambers.entry(name.to_owned()).or_default()
    }

    /// `fact` was recorded at `now`.
    pub fn apply(&mut self, fact: &Fact, now: Time) {
        match *fact {
            Fact::Opened { ref chambers } => chambers.iter().for_each(|name| _ = self.chamber(name)),
            Fact::Announced { ref ship, ref ahead_of } => {
                self.announce(ship, now);
                ahead_of.iter().for_each(|key| self.send_back(key, ship.queued));
            }
            Fact::Cancelled { ref ship } => self.ships.retain(|other| other.key != ship.key),
            Fact::Started { ref lockage, ref overtook } => self.start(lockage.clone(), overtook),
            Fact::Aborted { ref lockage } => self.abort(lockage),
            Fact::Ended { ref chamber, end } => {
                let recent = self.recent.iter_mut().rfind(|it| it.chamber == *chamber);
                recent.into_iter().for_each(|last| last.end = end);
                self.chamber(chamber).last.iter_mut().for_each(|last| last.end = end);
            }
            Fact::Levelled { ref chamber, up } => self.chamber(chamber).ready_for = direction(Some(up)),
            Fact::Closed { ref chamber, from, until } => {
                let closures = &mut self.chamber(chamber).closures;
                closures.own.retain(|closure| closure.from > Time(from));
                closures.add(given(from, until, Origin::AtOnce), now);
            }
            Fact::ClosedBeside { ref chamber, from, until } => {
                self.chamber(chamber).closures.add(given(from, until, Origin::AtOnce), now)
            }
            Fact::ClosedAhead { ref chamber, from, until } => {
                self.chamber(chamber).closures.add(given(from, until, Origin::Scheduled), now)
            }
            Fact::ClosureEnded { ref chamber, from, until, origin } => {
                self.chamber(chamber).closures.end(given(from, until, origin), now)
            }
            Fact::Withdrawn { ref chamber, from } => {
                self.chamber(chamber).closures.own.retain(|closure| closure.from != Time(from))
            }
            Fact::Reopened { ref chamber, at } => {
                let closures = &mut self.chamber(chamber).closures;
                closures.own.retain(|closure| closure.from > Time(at));
                closures.reopened = Some(Time(at));
            }
            // The journal keeps the notes, and leaves a slip out when it adds the facts up again.
            Fact::Noted { .. } | Fact::Dismissed { .. } | Fact::Undone { .. } => {}
            Fact::ClockSetBack(set_back) => self.set_back(set_back),
        }
    }

    fn announce(&mut self, ship: &Entry, now: Time) {
        let ship = Entry { here: ship.here.or(Some(ship.ship.arrival <= now)), ..ship.clone() };
        self.tickets += 1;
        match self.ships.iter_mut().find(|known| known.key == ship.key) {
            // A start that overtook it may have been undone since.
            Some(known) => *known = Entry { overtaken: known.overtaken, ticket: known.ticket, ..ship },
            None => self.ships.push(Entry { ticket: self.tickets, ..ship }),
        }
    }

    /// Puts the ship of this `key` behind all that queue from `queued`. Among those, the ticket decides.
    fn send_back(&mut self, key: &str, queued: Time) {
        let Some(at) = self.position(key) else { return };
        let ship = self.ships.remove(at);
        self.tickets += 1;
        for (ticket, _) in self.chambers.values_mut().flat_map(|chamber| &mut chamber.overtook) {
            if *ticket == ship.ticket {
                *ticket = self.tickets;
            }
        }
        self.ships.push(Entry { queued: ship.queued.max(queued), ticket: self.tickets, ..ship });
    }

    fn start(&mut self, mut lockage: Passage, overtook: &[(String, usize)]) {
        for aboard in &mut lockage.ships {
            if let Some(at) = self.position(&aboard.key) {
                *aboard = self.ships.remove(at);
            }
        }
        let count = |(key, times): &(String, usize)| {
            let ship = self.ships.iter_mut().find(|ship| ship.key == *key)?;
            ship.overtaken += times;
            Some((ship.ticket, *times))
        };
        let overtook = overtook.iter().filter_map(count).collect();
        self.directed = Some(lockage.up.is_some());
        let chamber = self.chamber(&lockage.chamber);
        let loaded = chamber.last.replace(lockage.clone()).filter(|before| !before.ships.is_empty());
        chamber.earlier_loaded = loaded.or(chamber.earlier_loaded.take());
        (chamber.overtook, chamber.aborted, chamber.ready_for) = (overtook, None, None);
        chamber.lockages += 1;
        self.recent.push(lockage);
        self.recent.drain(..self.recent.len().saturating_sub(RECENT));
    }

    fn abort(&mut self, lockage: &Passage) {
        let chamber = self.chamber(&lockage.chamber);
        let (last, overtook) = (chamber.last.take(), std::mem::take(&mut chamber.overtook));
        (chamber.aborted, chamber.ready_for) = (Some(Passage { ships: Vec::new(), ..lockage.clone() }), None);
        for (ticket, times) in overtook {
            let passed = self.ships.iter_mut().filter(|ship| ship.ticket == ticket);
            passed.for_each(|ship| ship.overtaken = ship.overtaken.saturating_sub(times));
        }
        self.ships
            .extend(last.into_iter().flat_map(|it| it.ships).map(|it| Entry { here: Some(true), ..it }));
        self.ships.sort_by_key(|ship| ship.ticket);
        if let Some(at) = self.recent.iter().rposition(|it| it.chamber == lockage.chamber) {
            self.recent.remove(at);
        }
    }

    fn set_back(&mut self, clock: SetBack) {
        self.ships.iter_mut().for_each(|ship| clock.ship(ship));
        self.recent.iter_mut().for_each(|lockage| clock.lockage(lockage));
        for ChamberLog { last, earlier_loaded, aborted, closures, .. } in self.chambers.values_mut() {
            [last, earlier_loaded, aborted].into_iter().flatten().for_each(|lockage| clock.lockage(lockage));
            for GivenClosure { from, until, .. } in &mut closures.own {
                from.0 = if from.0 <= clock.from { clock.past(from.0) } else { clock.estimate(from.0) };
                *until = until.map(|it| Time(clock.estimate(it.0)));
            }
            closures.reopened = closures.reopened.map(|at| Time(clock.past(at.0)));
        }
    }
}

fn given(from: i64, until: Option<i64>, origin: Origin) -> GivenClosure {
    GivenClosure { from: Time(from), until: until.map(Time), origin }
}
