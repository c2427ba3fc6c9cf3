//! What operators and other systems ask of the console, turned into facts or refused.

use serde::Serialize;

use super::command::{Command, Level};
use super::doubts::Doubts;
use super::fact::{Fact, Passage, SetBack, Signed};
use super::rejection::{Rejection, Result};
use super::starting::Price;
use super::station::Console;
use crate::files::events::{Event, GivenInstant, Text, chamber_in, not_waiting};
use crate::files::{InputError, Typing, quoted};
use crate::model::{Direction, Time};
use crate::online::{INDEFINITELY, Refusal};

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
    Other(Doubts),
}

impl Console {
    /// Takes one event, and answers only once it is durable.
    pub(super) fn take(&mut self, body: &[u8]) -> Result<Receipt> {
        let event = Event::parse(body)?;
        let (id, by, mut doubts) = (event.id()?, event.by()?, Doubts::default());
        if let entry @ Some(_) = id.as_deref().map(|id| self.journal.entry_of(id)).transpose()?.flatten() {
            return Ok(Receipt { entry, duplicate: true, warnings: Vec::new() });
        }
        let fact = self.fact_of(&event.kind, &mut doubts)?;
        let entry = fact.map(|fact| self.record(&Signed { by, fact }, id.as_deref())).transpose()?;
        Ok(Receipt { entry, duplicate: false, warnings: doubts.warnings })
    }

    fn fact_of(&self, command: &Command, doubts: &mut Doubts) -> Result<Option<Fact>> {
        let fact = match command {
            Command::Announce(announce) => self.announced(announce, doubts),
            Command::Cancel(cancel) => {
                Ok(Fact::Cancelled { ship: self.desk().ships[self.ship(cancel.key()?)?].clone() })
            }
            Command::Start(start) => self.started(start, doubts),
            Command::Confirm { proposal } => self.confirmed(&proposal.0, doubts),
            Command::End { chamber, time } => self.ended(chamber, time.as_ref(), doubts),
            Command::Abort { chamber } => self.aborted(chamber),
            Command::Level(level) => self.levelled(level),
            Command::Close(close) => self.closed(close, doubts),
            Command::Reopen(reopen) => self.reopened(reopen),
            Command::Note { text } if text.0.trim().is_empty() => {
                Err(InputError::new("is empty", "write the note").with_key("text").into())
            }
            Command::Note { text } => Ok(Fact::Noted { text: text.0.clone() }),
            Command::Dismiss { entry } => self.dismissed(entry),
            Command::Undo { entry } => self.undone(entry.as_ref()),
            Command::SetClockBack {} => match self.machine_behind() {
                Some(machine) => Ok(Fact::ClockSetBack(SetBack { from: self.now.0, to: machine.0 })),
                None => Err(Rejection::by("clock", "the console's clock is not ahead of the machine's", "")),
            },
            Command::Clock { .. } => return Ok(None),
        };
        fact.map(Some)
    }

    /// What would come of an event, without recording it.
    pub(super) fn preview(&self, body: &[u8]) -> Result<Preview> {
        let mut doubts = Doubts::default();
        match Event::parse(body)?.kind {
            Command::Start(start) => {
                let price = Box::new(self.price(&start, &mut doubts)?);
                Ok(Preview::Start { price, warnings: doubts.warnings })
            }
            other => {
                self.fact_of(&other, &mut doubts)?;
                Ok(Preview::Other(doubts))
            }
        }
    }

    fn ended(&self, chamber: &Text, time: Option<&GivenInstant>, doubts: &mut Doubts) -> Result<Fact> {
        let (at, last) = (chamber_in(&self.lock, chamber)?, self.last_of(chamber));
        let typing = Typing { replaced: last.map(|last| Time(last.end)), ..self.typing() };
        let end = time.map_or(Ok(self.now), |time| self.instant(time, "time", typing))?;
        self.dispatcher(&[])?.end(at, end).map_err(|it| self.refused(&it))?;
        if let Some(last) = last {
            self.doubt_end(last, end, doubts);
        }
        Ok(Fact::Ended { chamber: chamber.0.clone(), end: end.0 })
    }

    fn aborted(&self, chamber: &Text) -> Result<Fact> {
        let at = chamber_in(&self.lock, chamber)?;
        let trip = self.dispatcher(&[])?.trip_aborted(at).map_err(|it| self.refused(&it))?;
        let last = self.last_of(chamber).expect("a lockage is under way");
        if let Some(anew) = last.ships.iter().find_map(|ship| self.desk().position(&ship.key)) {
            return Err(self.refused(&Refusal::announced_anew(anew)));
        }
        let (fact, mut desk) =
            (Fact::Aborted { lockage: Passage { end: trip.end.0, ..last.clone() } }, self.desk().clone());
        desk.apply(&fact, self.now);
        self.check(&desk, None)?;
        Ok(fact)
    }

    pub(super) fn last_of(&self, chamber: &Text) -> Option<&Passage> {
        self.desk().chambers.get(&chamber.0)?.last.as_ref()
    }

    fn levelled(&self, Level { chamber, ready_for }: &Level) -> Result<Fact> {
        let (at, way) = (chamber_in(&self.lock, chamber)?, ready_for.read("ready_for")?);
        self.dispatcher(&[])?.level(at, way).map_err(|it| self.refused(&it))?;
        Ok(Fact::Levelled { chamber: chamber.0.clone(), up: way == Direction::Up })
    }

    fn dismissed(&self, wanted: &Text) -> Result<Fact> {
        let note =
            self.listing().notes.iter().find(|note| note.entry.to_string() == wanted.0).ok_or_else(|| {
                let fault = format!("entry {} is not a note that still stands", quoted(&wanted.0));
                Rejection::by("no-such-note", fault, "it may be dismissed already")
            })?;
        Ok(Fact::Dismissed { entry: note.entry, text: note.words(&self.notation) })
    }

    fn undone(&self, wanted: Option<&Text>) -> Result<Fact> {
        let refuse = |fault: String, remedy| Rejection::by("nothing-to-undo", fault, remedy);
        let is_wanted = |entry: i64| wanted.is_none_or(|wanted| wanted.0 == entry.to_string());
        let listed = self.listing().standing().find(|it| is_wanted(it.entry)).ok_or_else(|| {
            refuse("there is no such entry to undo".into(), "it may be undone already, or no longer listed")
        })?;
        if let Some(later) = self.listing().dependent(listed, self.now) {
            let words = later.words(&self.notation.to_the_minute());
            return Err(refuse(
                format!("entry {} depends on it ({words})", later.entry),
                "undo that one first",
            ));
        }
        let suspect = listed.signed.fact.ships().first().map(|ship| ship.key.as_str());
        self.check(&self.journal.without(listed.entry)?.desk, suspect)
            .map_err(|why| Rejection::Refused("nothing-to-undo", why))?;
        Ok(Fact::Undone { entry: listed.entry })
    }

    pub(super) fn refused(&self, refusal: &Refusal) -> Rejection {
        let (fault, remedy) = refusal.words(|ship| quoted(self.desk().ships[ship].name()));
        Rejection::by(refusal.rule(), fault, remedy)
    }

    /// The position on the desk of the ship with this `key`.
    pub(super) fn ship(&self, key: &str) -> Result<usize> {
        let gone = |name| {
            InputError::new(
                format!("{} is no longer waiting", quoted(name)),
                "the log says what became of it",
            )
        };
        let unknown = || self.listing().name_of(key).map_or_else(|| not_waiting(key), gone);
        self.desk().position(key).ok_or_else(|| Rejection::Refused("unknown-ship", unknown()))
    }

    pub(super) fn typing(&self) -> Typing<'_> {
        Typing::at(self.now, &self.notation)
    }

    pub(super) fn instant(&self, given: &GivenInstant, key: &str, typing: Typing) -> Result<Time> {
        let is_within_reach = |time: &Time| {
            time.is_within_limit()
                && (!self.notation.is_clock() || self.notation.civil(*time + INDEFINITELY).is_some())
        };
        let too_far = || InputError::new("is too far off", "mend it");
        Ok(given.read(key, |text| Some(typing.read(text)?).filter(is_within_reach).ok_or_else(too_far))?)
    }
}
