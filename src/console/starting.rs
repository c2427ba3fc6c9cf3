//! Starting a lockage at the console, and trying one first.

use serde::Serialize;

use super::command::{Measured, Start};
use super::doubts::Doubts;
use super::fact::{Fact, Passage, is_up};
use super::rejection::{Rejection, Result};
use super::station::Console;
use crate::export::{Instant, LivePlace, Number};
use crate::files::events::{Event, chamber_in};
use crate::model::{Answer, Effort, Load, Lockage};
use crate::online::{Attempt, Dispatcher};

/// The lockage is possible.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Price {
    start: Instant,
    end: Instant,
    /// What it adds to the objective, over the ships in view.
    extra_cost: Number,
}

/// What a load leaves of its chamber. It is null where there is no limit, and below 0 where one is passed.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Room {
    ships_left: Option<i64>,
    size_left: Option<Number>,
    /// In a chamber with a length and a width, where the ships would lie. Null if no places are found.
    places: Option<Vec<LivePlace>>,
}

/// A lockage that is possible, and the dispatcher as it stands before that.
struct Choice {
    dispatcher: Dispatcher,
    lockage: Lockage,
    is_forced: bool,
}

impl Console {
    pub(super) fn started(&self, start: &Start, doubts: &mut Doubts) -> Result<Fact> {
        self.chosen(start, doubts).map(|choice| self.fact_of_choice(&choice))
    }

    pub(super) fn confirmed(&self, id: &str, doubts: &mut Doubts) -> Result<Fact> {
        let stale = || {
            Rejection::by(
                "stale-proposal",
                "that proposal has started already, or has changed",
                "look at the current one",
            )
        };
        let proposal = self.proposals().flatten().find(|it| self.id_of(it) == id).ok_or_else(stale)?;
        self.doubt_overdue(&proposal.ships, doubts);
        self.confirmation(proposal)
    }

    pub(super) fn confirmation(&self, proposal: &Lockage) -> Result<Fact> {
        self.possible(&Attempt::like(proposal, self.now)).map(|choice| self.fact_of_choice(&choice))
    }

    pub(super) fn price(&self, start: &Start, doubts: &mut Doubts) -> Result<Price> {
        let Choice { dispatcher, lockage, .. } = self.chosen(start, doubts)?;
        let [start, end] = [lockage.start, lockage.end].map(|time| Instant::of(time, &self.notation));
        Ok(Price { start, end, extra_cost: Number::of(dispatcher.extra_cost(&lockage)) })
    }

    /// For the ships of a `start`, whether or not it is possible now.
    pub(super) fn room(&self, body: &[u8]) -> Result<Room> {
        let Measured::Start(start) = Event::parse(body)?.kind;
        let (chamber, ids) = self.chamber_and_ships(&start)?;
        let load = Load::of(&self.lock, chamber, ids.iter().map(|&id| &self.desk().ships[id].ship));
        let (ships_left, size_left) = load.room_left(&self.lock.chambers()[chamber]);
        let ships = &self.desk().ships;
        let places =
            match self.lock.places(chamber, ids.iter().map(|&id| (id, &ships[id].ship)), Effort::Usual) {
                Answer::Fits(places) => Some(LivePlace::all(&places, |id| ships[id].key.clone())),
                Answer::Impossible | Answer::Undecided => None,
            };
        Ok(Room { ships_left, size_left: size_left.map(Number::of), places })
    }

    fn chamber_and_ships(&self, start: &Start) -> Result<(usize, Vec<usize>)> {
        let mut ids = start.keys.iter().map(|key| self.ship(&key.0)).collect::<Result<Vec<_>>>()?;
        ids.sort_unstable_by_key(|&id| (self.desk().ships[id].queued, id));
        ids.dedup();
        Ok((chamber_in(&self.lock, &start.chamber)?, ids))
    }

    fn chosen(&self, start: &Start, doubts: &mut Doubts) -> Result<Choice> {
        let (chamber, ids) = self.chamber_and_ships(start)?;
        self.doubt_overdue(&ids, doubts);
        let told = start.time.as_ref().map(|time| self.doubted(time, "time", self.typing(), doubts));
        self.possible(&Attempt {
            chamber,
            ids: &ids,
            start: told.unwrap_or(Ok(self.now))?,
            direction: start.direction.as_ref().map(|it| it.read("direction")).transpose()?,
            is_forced: start.force.as_ref().map_or(Ok(false), |it| it.read("force"))?,
        })
    }

    fn possible(&self, attempt: &Attempt) -> Result<Choice> {
        let dispatcher = self.dispatcher(attempt.ids)?;
        let lockage = dispatcher.lockage_by_now(attempt).map_err(|it| self.refused(&it))?;
        Ok(Choice { dispatcher, lockage, is_forced: attempt.is_forced })
    }

    fn fact_of_choice(&self, Choice { dispatcher, lockage, is_forced }: &Choice) -> Fact {
        let ships = &self.desk().ships;
        let overtook = dispatcher
            .overtaken_by(lockage)
            .into_iter()
            .map(|(ship, times)| (ships[ship].key.clone(), times));
        let position = |ship| lockage.ships.iter().take_while(|&&other| other != ship).count();
        let passage = Passage {
            chamber: self.lock.chambers()[lockage.chamber].name.clone(),
            up: is_up(lockage.direction),
            start: lockage.start.0,
            end: lockage.end.0,
            ships: lockage.ships.iter().map(|&ship| ships[ship].clone()).collect(),
            forced: *is_forced,
            places: lockage.places().iter().map(|it| (position(it.ship), it.x.0, it.y.0)).collect(),
        };
        Fact::Started { lockage: passage, overtook: overtook.collect() }
    }
}
