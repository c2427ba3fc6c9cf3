//! What operators and other systems ask of the console, turned into facts or refused.

use serde::Serialize;

use super::command::{Command, Previewed, Start};
use super::fact::{Entry, Fact, Passage, SetBack, is_up};
use super::rejection::Rejection;
use super::station::{Console, INDEFINITELY};
use crate::export::{Instant, Number};
use crate::files::events::{Announce, Event, GivenDirection, GivenInstant, Text, not_waiting};
use crate::files::{InputError, WrittenSpan, WrittenTime, quoted};
use crate::model::{Direction, Lockage, Ship, Time};
use crate::online::{Dispatcher, Refusal, queues_from};

/// The most ships in hand.
pub(super) const MAX_SHIPS: usize = 1_000;

type Result<T> = std::result::Result<T, Rejection>;

/// The event is on disk.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Receipt {
    /// Its number in the journal.
    entry: Option<i64>,
    duplicate: bool,
}

/// The lockage is possible.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct Preview {
    start: Instant,
    end: Instant,
    /// What it adds to the objective, over the ships in view.
    extra_cost: Number,
}

impl Console {
    /// Takes one event, and answers only once it is durable.
    pub(super) fn take(&mut self, body: &[u8]) -> Result<Receipt> {
        let event = Event::parse(body)?;
        let id = event.id()?;
        if let entry @ Some(_) = id.as_deref().map(|id| self.journal.entry_of(id)).transpose()?.flatten() {
            return Ok(Receipt { entry, duplicate: true });
        }
        let entry = self.fact_of(&event.kind)?.map(|fact| self.record(&fact, id.as_deref())).transpose()?;
        Ok(Receipt { entry, duplicate: false })
    }

    fn fact_of(&self, command: &Command) -> Result<Option<Fact>> {
        let fact = match command {
            Command::Announce(announce) => self.announced(announce),
            Command::Cancel(cancel) => {
                Ok(Fact::Cancelled { ship: self.desk().ships[self.ship(cancel.key()?)?].clone() })
            }
            Command::Start(start) => {
                self.chosen(start).map(|(dispatcher, lockage)| self.started(&dispatcher, &lockage))
            }
            Command::Confirm { proposal } if Some(&proposal.0) == self.proposal_id().as_ref() => {
                self.confirmation()
            }
            Command::Confirm { .. } => Err(Rejection::by(
                "stale-proposal",
                "that proposal has started already, or has changed",
                "look at the current one",
            )),
            Command::End { chamber, time } => self.ended(chamber, time.as_ref()),
            Command::Close { chamber, until } => self.closed(chamber, until.as_ref()),
            Command::Reopen { chamber } => {
                self.chamber(chamber).map(|_| Fact::Reopened { chamber: chamber.0.clone(), at: self.now.0 })
            }
            Command::Undo { entry } => self.undone(entry.as_ref()),
            Command::SetClockBack {} => match self.machine_behind() {
                Some(machine) => Ok(Fact::ClockSetBack(SetBack { from: self.now.0, to: machine.0 })),
                None => Err(Rejection::by("clock", "the console's clock is not ahead of the machine's", "")),
            },
            Command::Clock { .. } => return Ok(None),
        };
        fact.map(Some)
    }

    /// What a `start` would cost, without starting it.
    pub(super) fn preview(&self, body: &[u8]) -> Result<Preview> {
        let Previewed::Start(start) = Event::parse(body)?.kind;
        let (dispatcher, lockage) = self.chosen(&start)?;
        let [start, end] = [lockage.start, lockage.end].map(|time| Instant::of(time, &self.notation));
        Ok(Preview { start, end, extra_cost: Number::of(dispatcher.extra_cost(&lockage)) })
    }

    fn announced(&self, announce: &Announce) -> Result<Fact> {
        let key = announce.key()?;
        let known = self.desk().position(key).map(|at| &self.desk().ships[at].ship);
        let arrival = self.instant(&announce.arrival, "arrival")?;
        self.announcement(key.to_owned(), &announce.ship(arrival, known, &self.lock, &self.notation)?)
    }

    pub(super) fn announcement(&self, key: String, ship: &Ship) -> Result<Fact> {
        let ships = &self.desk().ships;
        let known = self.desk().position(&key).map(|at| &ships[at]);
        if known.is_none() && ships.len() >= MAX_SHIPS {
            let fault = format!("{MAX_SHIPS} ships are in hand, which is the limit");
            return Err(Rejection::by("too-many-ships", fault, "lock or cancel some first"));
        }
        let entry = Entry {
            ship: Ship { name: ship.name.clone().or_else(|| Some(key.clone())), ..ship.clone() },
            key,
            queued: queues_from(
                ship.arrival,
                known.map(|known| known.queued),
                self.now - self.lock.approach(),
            ),
            overtaken: known.map_or(0, |known| known.overtaken),
        };
        let others = ships.iter().filter(|other| other.key != entry.key);
        self.dispatcher_for(&others.chain([&entry]).cloned().collect::<Vec<_>>(), self.now)?;
        Ok(Fact::Announced { ship: entry })
    }

    pub(super) fn confirmation(&self) -> Result<Fact> {
        let proposal =
            self.plan.first().ok_or_else(|| Rejection::by("stale-proposal", "nothing is proposed", ""))?;
        let (dispatcher, lockage) = self.possible(proposal.chamber, &proposal.ships, proposal.direction)?;
        Ok(self.started(&dispatcher, &lockage))
    }

    fn chosen(&self, start: &Start) -> Result<(Dispatcher, Lockage)> {
        let ships = start.keys.iter().map(|key| self.ship(&key.0)).collect::<Result<Vec<_>>>()?;
        let chamber = self.chamber(&start.chamber)?;
        self.possible(chamber, &ships, start.direction.as_ref().map(GivenDirection::read).transpose()?)
    }

    /// The lockage, and the dispatcher as it stands before that.
    fn possible(
        &self,
        chamber: usize,
        ships: &[usize],
        direction: Option<Direction>,
    ) -> Result<(Dispatcher, Lockage)> {
        let dispatcher = self.dispatcher()?;
        let lockage =
            dispatcher.lockage_at(self.now, chamber, ships, direction).map_err(|it| self.refused(&it))?;
        Ok((dispatcher, lockage))
    }

    fn dispatcher(&self) -> Result<Dispatcher> {
        Ok(self.dispatcher_for(&self.desk().ships, self.now)?)
    }

    fn refused(&self, refusal: &Refusal) -> Rejection {
        let (fault, remedy) = refusal.words(|ship| quoted(self.desk().ships[ship].name()));
        Rejection::by(refusal.rule(), fault, remedy)
    }

    fn started(&self, dispatcher: &Dispatcher, lockage: &Lockage) -> Fact {
        let ships = &self.desk().ships;
        let overtook = dispatcher
            .overtaken_by(lockage)
            .into_iter()
            .map(|(ship, times)| (ships[ship].key.clone(), times));
        let passage = Passage {
            chamber: self.lock.chambers()[lockage.chamber].name.clone(),
            up: is_up(lockage.direction),
            start: lockage.start.0,
            end: lockage.end.0,
            ships: lockage.ships.iter().map(|&ship| ships[ship].clone()).collect(),
        };
        Fact::Started { lockage: passage, overtook: overtook.collect() }
    }

    fn ended(&self, chamber: &Text, time: Option<&GivenInstant>) -> Result<Fact> {
        let at = self.chamber(chamber)?;
        let end = time.map_or(Ok(self.now), |time| self.instant(time, "time"))?;
        self.dispatcher()?.end(at, end).map_err(|it| self.refused(&it))?;
        Ok(Fact::Ended { chamber: chamber.0.clone(), end: end.0 })
    }

    fn closed(&self, chamber: &Text, until: Option<&GivenInstant>) -> Result<Fact> {
        let at = self.chamber(chamber)?;
        let until = until.map(|until| self.instant(until, "until")).transpose()?;
        if until.is_some_and(|until| until <= self.now) {
            return Err(InputError::new("is past", "give a later time, or leave it out")
                .with_key("until")
                .into());
        }
        self.dispatcher()?
            .close(at, self.now, until.unwrap_or(self.now + INDEFINITELY))
            .map_err(|it| self.refused(&it))?;
        Ok(Fact::Closed { chamber: chamber.0.clone(), from: self.now.0, until: until.map(|until| until.0) })
    }

    fn undone(&self, wanted: Option<&Text>) -> Result<Fact> {
        match self.undoable {
            Some((entry, _)) if wanted.is_none_or(|wanted| wanted.0 == entry.to_string()) => {
                Ok(Fact::Undone { entry })
            }
            _ => Err(Rejection::by(
                "nothing-to-undo",
                "only the latest entry can be undone, and that is not it, or there is none",
                "",
            )),
        }
    }

    fn ship(&self, key: &str) -> Result<usize> {
        self.desk().position(key).ok_or_else(|| Rejection::Refused("unknown-ship", not_waiting(key)))
    }

    fn chamber(&self, Text(name): &Text) -> Result<usize> {
        let names: Vec<&str> = self.lock.chambers().iter().map(|chamber| chamber.name.as_str()).collect();
        let unknown = || {
            InputError::new(
                format!("the lock has no chamber {}", quoted(name)),
                format!("use one of {}", names.join(", ")),
            )
        };
        Ok(names.iter().position(|it| it == name).ok_or_else(unknown)?)
    }

    fn instant(&self, given: &GivenInstant, key: &str) -> Result<Time> {
        let is_within_reach = |time: &Time| {
            time.is_within_limit()
                && (!self.notation.is_clock() || self.notation.civil(*time + INDEFINITELY).is_some())
        };
        let too_far = || InputError::new("is too far off", "mend it");
        Ok(given.read(key, |text| {
            Some(self.as_people_write(text.trim())?).filter(is_within_reach).ok_or_else(too_far)
        })?)
    }

    /// Besides a full instant, people may write `now`, a duration from now like `+20m` or `-5m`, or a time
    /// of day.
    fn as_people_write(&self, text: &str) -> std::result::Result<Time, InputError> {
        let ago = text.strip_prefix('-').filter(|_| self.notation.is_clock());
        let signed = text.strip_prefix('+').or(text.strip_prefix("in ")).or(ago);
        let is_bare_duration = !text.contains(':') && text.parse().is_ok_and(WrittenSpan::has_unit);
        match (signed.or(is_bare_duration.then_some(text)), WrittenTime::parse(text, None)) {
            _ if text.eq_ignore_ascii_case("now") => Ok(self.now),
            (_, Ok(WrittenTime::OfDay(time))) if signed.is_none() => {
                self.notation.time_of_day_near(time, self.now)
            }
            (Some(span), _) => match self.notation.parse_span(span) {
                Ok(span) => Ok(if ago.is_some() { self.now - span } else { self.now + span }),
                Err(_) => Err(InputError::new("is not a duration from now", "write one like +20m or -5m")),
            },
            (None, Ok(WrittenTime::Plain(_)) | Err(_)) if self.notation.is_clock() => {
                Err(InputError::new("is not a time", "write one like 14:30, +20m, now or 2026-09-10 14:30"))
            }
            (None, _) => self.notation.parse_time(text),
        }
    }
}
