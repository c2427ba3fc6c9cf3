//! What operators and other systems ask of the console, turned into facts or refused.

use serde::Serialize;

use super::closures::INDEFINITELY;
use super::command::{Close, Command, Level, Previewed, Reopen};
use super::fact::{Fact, Passage, SetBack, Signed};
use super::rejection::{Rejection, Result, no_such_closure, past_closure};
use super::starting::Price;
use super::station::Console;
use crate::files::events::{Event, GivenInstant, Text, chamber_in, not_waiting};
use crate::files::{InputError, Typing, quoted};
use crate::model::{Direction, Time};
use crate::online::Refusal;

/// The event is on disk.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Receipt {
    /// Its number in the journal.
    entry: Option<i64>,
    duplicate: bool,
    /// What is doubtful about an announcement.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(untagged)]
pub(crate) enum Preview {
    Start(Price),
    /// The announcement would be taken.
    Announce {
        warnings: Vec<String>,
    },
}

impl Console {
    /// Takes one event, and answers only once it is durable.
    pub(super) fn take(&mut self, body: &[u8]) -> Result<Receipt> {
        let event = Event::parse(body)?;
        let (id, by, mut warnings) = (event.id()?, event.by()?, Vec::new());
        if let entry @ Some(_) = id.as_deref().map(|id| self.journal.entry_of(id)).transpose()?.flatten() {
            return Ok(Receipt { entry, duplicate: true, warnings });
        }
        let fact = self.fact_of(&event.kind, &mut warnings)?;
        let entry = fact.map(|fact| self.record(&Signed { by, fact }, id.as_deref())).transpose()?;
        Ok(Receipt { entry, duplicate: false, warnings })
    }

    fn fact_of(&self, command: &Command, warnings: &mut Vec<String>) -> Result<Option<Fact>> {
        let fact = match command {
            Command::Announce(announce) => self.announced(announce).map(|(fact, doubts)| {
                *warnings = doubts;
                fact
            }),
            Command::Cancel(cancel) => {
                Ok(Fact::Cancelled { ship: self.desk().ships[self.ship(cancel.key()?)?].clone() })
            }
            Command::Start(start) => self.started(start),
            Command::Confirm { proposal } => self.confirmed(&proposal.0),
            Command::End { chamber, time } => self.ended(chamber, time.as_ref()),
            Command::Abort { chamber } => self.aborted(chamber),
            Command::Level(level) => self.levelled(level),
            Command::Close(close) => self.closed(close),
            Command::Reopen(reopen) => self.reopened(reopen),
            Command::Note { text } if text.0.trim().is_empty() => {
                Err(InputError::new("is empty", "write the note").with_key("text").into())
            }
            Command::Note { text } => Ok(Fact::Noted { text: text.0.clone() }),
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
        match Event::parse(body)?.kind {
            Previewed::Start(start) => self.price(&start).map(Preview::Start),
            Previewed::Announce(announce) => Ok(Preview::Announce { warnings: self.announced(&announce)?.1 }),
        }
    }

    fn ended(&self, chamber: &Text, time: Option<&GivenInstant>) -> Result<Fact> {
        let at = chamber_in(&self.lock, chamber)?;
        let typing = Typing { replaced: self.last_of(chamber).map(|last| Time(last.end)), ..self.typing() };
        let end = time.map_or(Ok(self.now), |time| self.instant(time, "time", typing))?;
        self.dispatcher(&[])?.end(at, end).map_err(|it| self.refused(&it))?;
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

    fn last_of(&self, chamber: &Text) -> Option<&Passage> {
        self.desk().chambers.get(&chamber.0)?.last.as_ref()
    }

    fn levelled(&self, Level { chamber, ready_for }: &Level) -> Result<Fact> {
        let (at, way) = (chamber_in(&self.lock, chamber)?, ready_for.read("ready_for")?);
        self.dispatcher(&[])?.level(at, way).map_err(|it| self.refused(&it))?;
        Ok(Fact::Levelled { chamber: chamber.0.clone(), up: way == Direction::Up })
    }

    fn closed(&self, Close { chamber, from, until }: &Close) -> Result<Fact> {
        let at = chamber_in(&self.lock, chamber)?;
        let from = from.as_ref().map(|it| self.instant(it, "from", self.typing())).transpose()?;
        let typing = Typing { after: from, replaced: from, ..self.typing() };
        let until = until.as_ref().map(|it| self.instant(it, "until", typing)).transpose()?;
        if until.is_some_and(|until| until <= self.now) {
            return Err(past_closure().into());
        }
        let begin = from.unwrap_or(self.now);
        self.dispatcher(&[])?
            .close(at, begin, until.unwrap_or(begin + INDEFINITELY))
            .map_err(|it| self.refused(&it))?;
        let (chamber, until) = (chamber.0.clone(), until.map(|it| it.0));
        Ok(match from {
            Some(Time(from)) => Fact::ClosedAhead { chamber, from, until },
            None => Fact::Closed { chamber, from: self.now.0, until },
        })
    }

    fn reopened(&self, Reopen { chamber, from }: &Reopen) -> Result<Fact> {
        chamber_in(&self.lock, chamber)?;
        let chamber = chamber.0.clone();
        match from.as_ref().map(|it| self.instant(it, "from", self.typing())).transpose()? {
            None => Ok(Fact::Reopened { chamber, at: self.now.0 }),
            Some(from)
                if self.desk().chambers.get(&chamber).is_some_and(|log| log.closures.begins_at(from)) =>
            {
                Ok(Fact::Withdrawn { chamber, from: from.0 })
            }
            Some(_) => Err(Rejection::Refused("closure", no_such_closure(&chamber))),
        }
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
