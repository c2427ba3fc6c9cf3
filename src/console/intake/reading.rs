//! Reading a command: names become indices, and typed times become instants.

use super::action::Action;
use super::deciding::{no_such_entry, no_such_note};
use super::warnings::Warnings;
use crate::console::command::{Close, Command, Level, Reopen, Start};
use crate::console::desk::KnownShip;
use crate::console::forecast::{Forecast, proposal_id};
use crate::console::present::Present;
use crate::console::rejection::{Rejection, Result};
use crate::files::events::{Announce, GivenInstant, Text, chamber_in, not_waiting};
use crate::files::{InputError, Typing, quoted};
use crate::model::{Span, Time};
use crate::online::Attempt;

/// A clock time must lie so far before the calendar's last day that what is planned after it can be written.
const CALENDAR_MARGIN: Span = Span::new(10 * 366 * 86_400);

pub(in crate::console) struct Reader<'a> {
    present: Present<'a>,
    forecast: &'a Forecast,
    /// Given while the console's clock stands still ahead of it.
    machine_time: Option<Time>,
    warnings: Warnings,
}

impl<'a> Reader<'a> {
    pub fn new(present: Present<'a>, forecast: &'a Forecast, machine_time: Option<Time>) -> Self {
        Self { present, forecast, machine_time, warnings: Warnings::default() }
    }

    /// What `command` asks for, if anything, and what is doubtful about that.
    pub fn read(mut self, command: &Command) -> Result<(Option<Action>, Warnings)> {
        let action = match command {
            Command::Announce(announce) => self.announce(announce)?,
            Command::Cancel(cancel) => Action::Cancel { ship: self.ship(cancel.key()?)?.id },
            Command::Start(start) => self.start(start)?,
            Command::Confirm { proposal } => self.confirm(&proposal.0)?,
            Command::End { chamber, time } => self.end(chamber, time.as_ref())?,
            Command::Abort { chamber } => Action::Abort { chamber: self.chamber(chamber)? },
            Command::Level(Level { chamber, ready_for }) => {
                Action::Level { chamber: self.chamber(chamber)?, ready_for: ready_for.read("ready_for")? }
            }
            Command::Close(close) => self.close(close)?,
            Command::Reopen(Reopen { chamber, from }) => Action::Reopen {
                chamber: self.chamber(chamber)?,
                from: from.as_ref().map(|from| self.instant(from, "from", self.typing())).transpose()?,
            },
            Command::Note { text } => Action::Note { text: text.0.clone() },
            Command::Dismiss { entry } => {
                Action::Dismiss { entry: entry_number(entry).ok_or_else(|| no_such_note(&entry.0))? }
            }
            Command::Undo { entry: None } => Action::Undo { entry: None },
            Command::Undo { entry: Some(entry) } => {
                Action::Undo { entry: Some(entry_number(entry).ok_or_else(no_such_entry)?) }
            }
            Command::SetClockBack {} => {
                let not_ahead =
                    || Rejection::by("clock", "the console's clock is not ahead of the machine's", "");
                Action::SetClockBack { to: self.machine_time.ok_or_else(not_ahead)? }
            }
            Command::Clock { .. } => return Ok((None, self.warnings)),
        };
        Ok((Some(action), self.warnings))
    }

    /// The ships are in order of arrival, each once.
    pub fn chamber_and_ships(&self, start: &Start) -> Result<(usize, Vec<usize>)> {
        let ids = start.keys.iter().map(|key| Ok(self.ship(&key.0)?.id));
        let mut ids = ids.collect::<Result<Vec<usize>>>()?;
        ids.sort_by_key(|&id| self.present.state().ships().get(id).map(|waiting| waiting.place()));
        ids.dedup();
        Ok((self.chamber(&start.chamber)?, ids))
    }

    fn announce(&mut self, announce: &Announce) -> Result<Action> {
        let present = self.present;
        let key = announce.key()?;
        let known = present.desk.ship_with_key(key);
        let typing = Typing { replaced: known.map(|known| known.ship.arrival), ..self.typing() };
        let given = announce.arrival.as_ref();
        let arrival = self.doubted_instant(given, "arrival", typing)?;
        let ship =
            announce.ship(arrival, known.map(|known| known.ship), &present.setup.lock, present.notation())?;

        if let Some(given) = given.filter(|given| self.typing().is_time_of_day(&given.0)) {
            self.warnings.about_time_of_day(&given.0, ship.arrival, present);
        }
        if known.is_none() {
            self.warnings.about_new_ship(announce, &ship, present);
        }
        // Only a new arrival says where the ship is, and a delay never says that it has come.
        let is_delay_into_past =
            given.is_some_and(|given| Typing::is_delay(&given.0)) && ship.arrival <= present.now();
        let here = known.filter(|_| given.is_none() || is_delay_into_past).map(|known| known.has_reported);
        if is_delay_into_past && here == Some(false) {
            self.warnings.about_staying_overdue(ship.arrival, present);
        }
        Ok(Action::Announce { key: key.to_owned(), ship, here })
    }

    fn start(&mut self, start: &Start) -> Result<Action> {
        let (chamber, ships) = self.chamber_and_ships(start)?;
        self.warnings.about_overdue(&ships, self.present);
        let time = self.doubted_instant(start.time.as_ref(), "time", self.typing())?;
        Ok(Action::Start(Attempt {
            chamber,
            ships,
            start: time.unwrap_or(self.present.now()),
            direction: start.direction.as_ref().map(|direction| direction.read("direction")).transpose()?,
            is_forced: start.force.as_ref().map_or(Ok(false), |force| force.read("force"))?,
        }))
    }

    fn confirm(&mut self, id: &str) -> Result<Action> {
        let chambers = 0..self.present.lock().chambers().len();
        let mut proposals = chambers.filter_map(|chamber| self.forecast.proposal_for(chamber));
        let Some(proposal) = proposals.find(|proposal| proposal_id(proposal, self.present.desk) == id) else {
            let fault = "that proposal has started already, or has changed";
            return Err(Rejection::by("stale-proposal", fault, "look at the current one"));
        };
        self.warnings.about_overdue(&proposal.ships, self.present);
        Ok(Action::Start(Attempt::like(proposal, self.present.now())))
    }

    fn end(&mut self, chamber: &Text, time: Option<&GivenInstant>) -> Result<Action> {
        let chamber = self.chamber(chamber)?;
        let last = self.present.state().chambers()[chamber].last;
        let typing = Typing { replaced: last.map(|last| last.end), ..self.typing() };
        let time = time.map_or(Ok(self.present.now()), |time| self.instant(time, "time", typing))?;
        if let Some(last) = last.filter(|last| last.start <= time) {
            self.warnings.about_end(last, time, self.present);
        }
        Ok(Action::End { chamber, time })
    }

    fn close(&mut self, Close { chamber, from, until }: &Close) -> Result<Action> {
        let chamber = self.chamber(chamber)?;
        let from = self.doubted_instant(from.as_ref(), "from", self.typing())?;
        let typing = Typing { after: from, replaced: from, ..self.typing() };
        let until = self.doubted_instant(until.as_ref(), "until", typing)?;
        self.warnings.about_interruption(chamber, from.unwrap_or(self.present.now()), self.present);
        Ok(Action::Close { chamber, from, until })
    }

    fn chamber(&self, name: &Text) -> Result<usize> {
        Ok(chamber_in(self.present.lock(), name)?)
    }

    fn ship(&self, key: &str) -> Result<KnownShip<'a>> {
        self.present.desk.ship_with_key(key).ok_or_else(|| {
            let why = match self.present.listing.name_of(key) {
                Some(name) => InputError::new(
                    format!("{} is no longer waiting", quoted(name)),
                    "the log says what became of it",
                ),
                None => not_waiting(key),
            };
            Rejection::Refused("unknown-ship", why)
        })
    }

    fn typing(&self) -> Typing<'a> {
        Typing::at(self.present.now(), self.present.notation())
    }

    fn instant(&self, given: &GivenInstant, key: &str, typing: Typing) -> Result<Time> {
        let notation = self.present.notation();
        let is_within_reach = |time: &Time| {
            time.is_within_limit()
                && (!notation.is_clock() || notation.civil(*time + CALENDAR_MARGIN).is_some())
        };
        let too_far = || InputError::new("is too far off", "mend it");
        Ok(given.read(key, |text| Some(typing.read(text)?).filter(is_within_reach).ok_or_else(too_far))?)
    }

    /// As [`instant`](Self::instant), and warns if the operator may have meant another time.
    fn doubted_instant(
        &mut self,
        given: Option<&GivenInstant>,
        key: &str,
        typing: Typing,
    ) -> Result<Option<Time>> {
        let Some(given) = given else { return Ok(None) };
        let time = self.instant(given, key, typing)?;
        self.warnings.add_any(typing.doubt(&given.0, time));
        Ok(Some(time))
    }
}

/// Only a number that is written as the log writes it names an entry.
fn entry_number(Text(text): &Text) -> Option<i64> {
    text.parse().ok().filter(|number: &i64| number.to_string() == *text)
}
