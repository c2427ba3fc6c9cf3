//! A console that is running: its station, its clock, and what it answers to those who send it events.

use serde::Serialize;

use super::clock::Clock;
use super::command::{Command, Start};
use super::intake::{Action, Price, Reader, Warnings, fact_of};
use super::journal::{Inspected, JournalError};
use super::playback::Playback;
use super::rejection::Result;
use super::setup::Setup;
use super::station::{Sender, Station};
use super::views::{ClockFace, Record, Room, State};
use crate::files::events::Event;
use crate::model::Time;

pub(crate) struct Console {
    pub(super) station: Station,
    clock: Clock,
}

/// The event is on disk.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Receipt {
    /// Its number in the journal.
    entry: Option<i64>,
    duplicate: bool,
    /// What is doubtful about it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(untagged)]
pub(crate) enum Preview {
    /// The start would be taken.
    Start {
        #[serde(flatten)]
        price: Box<Price>,
        warnings: Vec<String>,
    },
    /// The event would be taken.
    Other(Warnings),
}

impl Console {
    pub fn open(setup: Setup, inspected: Inspected, clock: Clock) -> std::result::Result<Self, JournalError> {
        let start = clock.start(setup.options.lookahead);
        let is_replay = clock.playback().is_some_and(Playback::has_ships);
        Ok(Self { station: Station::open(setup, inspected, start, is_replay)?, clock })
    }

    /// What whoever starts it should know.
    pub fn notices(&self) -> impl Iterator<Item = String> {
        let about_clock = self.clock.warning(self.station.now(), self.station.present().notation());
        about_clock.into_iter().chain(self.station.forecast().failure())
    }

    /// Brings it up to the present.
    pub(super) fn tick(&mut self) -> std::result::Result<(), JournalError> {
        self.clock.tick(&mut self.station)
    }

    /// The machine's time, if the console's stands still ahead of it.
    pub(super) fn machine_behind(&self) -> Option<Time> {
        self.clock.machine_behind(self.station.now())
    }

    /// Takes one event as it was written, and answers only once it is durable.
    pub(super) fn take(&mut self, event: &Event<Command>) -> Result<Receipt> {
        let sender = Sender { event_id: event.id()?, by: event.by()? };
        if let Some(id) = &sender.event_id
            && let Some(entry) = self.station.journal.entry_of(id)?
        {
            return Ok(Receipt { entry: Some(entry), duplicate: true, warnings: Vec::new() });
        }
        let (action, warnings) = self.reader().read(&event.kind)?;
        let entry = action.map(|action| self.station.act(&action, sender)).transpose()?;
        Ok(Receipt { entry, duplicate: false, warnings: warnings.into_sentences() })
    }

    /// What would come of an event, without recording it.
    pub(super) fn preview(&self, command: &Command) -> Result<Preview> {
        let present = self.station.present();
        let (action, warnings) = self.reader().read(command)?;
        if let (Command::Start(_), Some(Action::Start(attempt))) = (command, &action) {
            let price = Box::new(Price::of(attempt, present)?);
            return Ok(Preview::Start { price, warnings: warnings.into_sentences() });
        }
        if let Some(action) = action {
            fact_of(&action, present, &self.station.journal)?;
        }
        Ok(Preview::Other(warnings))
    }

    /// For the ships of `start`, whether or not that is possible now.
    pub(super) fn room(&self, start: &Start) -> Result<Room> {
        let (chamber, ships) = self.reader().chamber_and_ships(start)?;
        Ok(Room::of(chamber, &ships, self.station.present()))
    }

    pub(super) fn state(&self) -> State<'_> {
        let clock = ClockFace {
            machine_time: self.machine_behind(),
            replay_speed: self.clock.playback().map(|playback| playback.speed),
        };
        State::of(self.station.present(), self.station.forecast(), self.station.revision(), clock)
    }

    pub(super) fn record(&self) -> Record<'_> {
        Record { present: self.station.present(), journal: &self.station.journal }
    }

    fn reader(&self) -> Reader<'_> {
        Reader::new(self.station.present(), self.station.forecast(), self.machine_behind())
    }
}
