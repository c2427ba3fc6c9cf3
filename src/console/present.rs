//! The console at one instant, for all who only read it: the facts, and what they mean now.

use super::desk::{Desk, KnownShip};
use super::listing::Listing;
use super::rejection::Rejection;
use super::setup::Setup;
use crate::files::{InputError, Notation, quoted};
use crate::model::{Lock, Time};
use crate::online::{History, LockState, Refusal, Situation};

#[derive(Clone, Copy)]
pub(super) struct Present<'a> {
    pub setup: &'a Setup,
    pub desk: &'a Desk,
    pub listing: &'a Listing,
    /// In a replay, every ship comes when the log says.
    pub is_replay: bool,
}

/// What is known of a ship's whereabouts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Expected,
    Here,
    Overdue,
}

impl Presence {
    pub fn key(self) -> &'static str {
        match self {
            Self::Expected => "expected",
            Self::Here => "here",
            Self::Overdue => "overdue",
        }
    }
}

impl<'a> Present<'a> {
    pub fn state(&self) -> &'a LockState {
        self.desk.state()
    }

    pub fn now(&self) -> Time {
        self.state().now()
    }

    /// With the operators' closures and reopenings.
    pub fn lock(&self) -> &'a Lock {
        self.state().lock()
    }

    pub fn notation(&self) -> &'a Notation {
        &self.setup.notation
    }

    /// To the minute, and without the date if that is today's.
    pub fn time_of_day(&self, time: Time) -> String {
        self.notation().to_the_minute().show_time_near(time, self.now())
    }

    pub fn presence(&self, known: KnownShip) -> Presence {
        if known.ship.arrival > self.now() {
            Presence::Expected
        } else if known.has_reported || self.is_replay {
            Presence::Here
        } else {
            Presence::Overdue
        }
    }

    /// It has been overdue for so long that the plan goes on without it.
    pub fn has_dropped_out(&self, known: KnownShip) -> bool {
        self.presence(known) == Presence::Overdue
            && self.setup.overdue_after.is_some_and(|after| self.now() - known.ship.arrival >= after)
    }

    /// A copy of the state without the ships that have dropped out, unless they are among `also`.
    pub fn state_in_plan(&self, also: &[usize]) -> Result<LockState, InputError> {
        let mut ships = self.state().ships().in_order_of_announcement();
        ships.retain(|waiting| !self.has_dropped_out(self.desk.known(waiting)) || also.contains(&waiting.id));
        let state = self.state().with_only(ships);
        state.check_ships(None).map_err(|error| self.desk.in_words(error, self.notation()))?;
        Ok(state)
    }

    /// That copy as the policy sees it.
    pub fn situation(&self, also: &[usize]) -> Result<Situation, InputError> {
        let mut history = History::default();
        self.desk.recent().iter().for_each(|passage| history.add(passage.trip(), passage.ships.len()));
        Ok(Situation { state: self.state_in_plan(also)?, options: self.setup.options, history })
    }

    /// The refusal, with the names of its ships.
    pub fn rejection(&self, refusal: &Refusal) -> Rejection {
        let (fault, remedy) = refusal.words(|id| quoted(self.desk.ship(id).name()));
        Rejection::by(refusal.rule(), fault, remedy)
    }
}
