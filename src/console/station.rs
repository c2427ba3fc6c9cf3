//! The console's core: the facts in the journal, and the advice on them. It is told the time.

use super::desk::Desk;
use super::fact::{Fact, Signed};
use super::forecast::Forecast;
use super::intake::{Action, fact_of};
use super::journal::{Inspected, Journal, JournalError};
use super::present::Present;
use super::rejection::Rejection;
use super::setup::Setup;
use crate::files::events::refusal;
use crate::files::quoted;
use crate::model::{Problem, Time};

pub(super) struct Station {
    setup: Setup,
    pub journal: Journal,
    forecast: Forecast,
    is_replay: bool,
}

/// Where an action comes from.
#[derive(Default)]
pub(super) struct Sender {
    /// Who reported it.
    pub by: Option<String>,
    /// What the sender names the event by, so that it counts once.
    pub event_id: Option<String>,
}

impl Station {
    /// It begins at `start`, or at the journal's last entry if that is later.
    pub fn open(
        setup: Setup,
        inspected: Inspected,
        start: Time,
        is_replay: bool,
    ) -> Result<Self, JournalError> {
        let sum = inspected.sum();
        if let Some(why) = misfit(&sum.desk, &setup) {
            let name = inspected.name();
            return Err(JournalError::Unusable(format!(
                "{name} does not fit this lock: {why}, or choose a new folder with `--data`"
            )));
        }
        let chambers: Vec<String> =
            setup.lock.chambers().iter().map(|chamber| chamber.name.clone()).collect();
        let has_new_chambers = chambers.len() > sum.desk.chamber_names().count();
        let now = start.max(sum.recorded);

        let mut station =
            Self { setup, journal: inspected.open()?, forecast: Forecast::default(), is_replay };
        if has_new_chambers {
            station.journal.append(&Fact::Opened { chambers }.into(), now, None)?;
        }
        station.set_time(now);
        Ok(station)
    }

    pub fn present(&self) -> Present<'_> {
        let sum = self.journal.sum();
        Present { setup: &self.setup, desk: &sum.desk, listing: &sum.listing, is_replay: self.is_replay }
    }

    pub fn forecast(&self) -> &Forecast {
        &self.forecast
    }

    pub fn now(&self) -> Time {
        self.present().now()
    }

    /// The number of the journal's last entry.
    pub fn revision(&self) -> i64 {
        self.journal.sum().revision
    }

    /// Takes `action` or refuses it. Returns the number of its entry, once that is on disk.
    pub fn act(&mut self, action: &Action, sender: Sender) -> Result<i64, Rejection> {
        let fact = fact_of(action, self.present(), &self.journal)?;
        let time = if let Fact::ClockSetBack(clock) = fact { clock.to } else { self.now() };
        self.journal.append(&Signed { by: sender.by, fact }, time, sender.event_id.as_deref())?;
        self.set_time(time);
        Ok(self.revision())
    }

    /// Time passes, but does not go back.
    pub fn pass_time(&mut self, time: Time) {
        if time > self.now() {
            self.set_time(time);
        }
    }

    /// Moves to `time`, and plans anew.
    pub fn set_time(&mut self, time: Time) {
        self.journal.set_time(time);
        self.forecast = Forecast::new(self.present(), &self.forecast);
    }
}

/// Why the lock of `setup` cannot take over from `desk`, and the remedy.
fn misfit(desk: &Desk, setup: &Setup) -> Option<String> {
    let is_in_lock = |name: &str| setup.lock.chambers().iter().any(|chamber| chamber.name == name);
    if let Some(missing) = desk.chamber_names().find(|name| !is_in_lock(name)) {
        let missing = quoted(missing);
        return Some(format!(
            "it has a chamber {missing}; keep that in the lock and close it in the console"
        ));
    }
    desk.ships().find_map(|known| {
        let error = Problem::new(setup.lock.clone(), [known.ship.arriving_at(known.queued)]).err()?;
        let why = refusal(&error.into(), known.name(), &setup.notation);
        Some(format!("{why}; start with the earlier lock and cancel that ship"))
    })
}
