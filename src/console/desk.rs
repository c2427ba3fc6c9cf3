//! The state that the facts add up to.

use std::collections::BTreeMap;

use super::fact::{Entry, Fact, Passage, SetBack};
use crate::model::ChamberState;

/// How many started lockages it remembers for the screens.
const RECENT: usize = 30;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Desk {
    /// The ships in hand, in order of first announcement.
    pub ships: Vec<Entry>,
    pub chambers: BTreeMap<String, ChamberLog>,
    pub recent: Vec<Passage>,
    /// Whether ships have directions, once one has been locked.
    pub directed: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct ChamberLog {
    pub last: Option<Passage>,
    /// The last before that which carried ships.
    earlier_loaded: Option<Passage>,
    /// How many lockages it has started.
    pub lockages: u64,
    /// The operator's closure: from when, and until when if that is known.
    pub closed: Option<(i64, Option<i64>)>,
    /// When the operator last reopened it, which also ends a closure of the lock file.
    pub reopened: Option<i64>,
}

impl ChamberLog {
    pub fn state(&self) -> ChamberState {
        let after = |state: ChamberState, it: &Passage| state.after_trip(it.trip(), !it.ships.is_empty());
        self.earlier_loaded.iter().chain(&self.last).fold(ChamberState::UNUSED, after)
    }
}

impl Desk {
    pub fn position(&self, key: &str) -> Option<usize> {
        self.ships.iter().position(|ship| ship.key == key)
    }

    fn chamber(&mut self, name: &str) -> &mut ChamberLog {
        self.chambers.entry(name.to_owned()).or_default()
    }

    pub fn apply(&mut self, fact: &Fact) {
        match fact {
            Fact::Opened { chambers } => chambers.iter().for_each(|name| _ = self.chamber(name)),
            Fact::Announced { ship } => match self.position(&ship.key) {
                Some(at) => self.ships[at] = ship.clone(),
                None => self.ships.push(ship.clone()),
            },
            Fact::Cancelled { ship } => self.ships.retain(|other| other.key != ship.key),
            Fact::Started { lockage, overtook } => {
                self.ships.retain(|ship| lockage.ships.iter().all(|gone| gone.key != ship.key));
                for (key, times) in overtook {
                    self.ships
                        .iter_mut()
                        .filter(|ship| ship.key == *key)
                        .for_each(|ship| ship.overtaken += times);
                }
                self.directed = Some(lockage.up.is_some());
                let chamber = self.chamber(&lockage.chamber);
                let loaded = chamber.last.replace(lockage.clone()).filter(|before| !before.ships.is_empty());
                chamber.earlier_loaded = loaded.or(chamber.earlier_loaded.take());
                chamber.lockages += 1;
                self.recent.push(lockage.clone());
                self.recent.drain(..self.recent.len().saturating_sub(RECENT));
            }
            Fact::Ended { chamber, end } => {
                self.chamber(chamber).last.iter_mut().for_each(|last| last.end = *end);
                self.recent
                    .iter_mut()
                    .rfind(|it| it.chamber == *chamber)
                    .into_iter()
                    .for_each(|last| last.end = *end);
            }
            Fact::Closed { chamber, from, until } => self.chamber(chamber).closed = Some((*from, *until)),
            Fact::Reopened { chamber, at } => {
                let chamber = self.chamber(chamber);
                (chamber.closed, chamber.reopened) = (None, Some(*at));
            }
            // The journal leaves the slip out when it adds the facts up again.
            Fact::Undone { .. } => {}
            Fact::ClockSetBack(set_back) => self.set_back(*set_back),
        }
    }

    fn set_back(&mut self, clock: SetBack) {
        self.ships.iter_mut().for_each(|ship| clock.ship(ship));
        self.recent.iter_mut().for_each(|lockage| clock.lockage(lockage));
        for chamber in self.chambers.values_mut() {
            chamber
                .last
                .iter_mut()
                .chain(&mut chamber.earlier_loaded)
                .for_each(|lockage| clock.lockage(lockage));
            chamber.closed =
                chamber.closed.map(|(from, until)| (clock.past(from), until.map(|it| clock.estimate(it))));
            chamber.reopened = chamber.reopened.map(|at| clock.past(at));
        }
    }
}
