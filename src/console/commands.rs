//! What operators and other systems ask of the console, turned into facts or refused.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::fact::{Entry, Fact, Passage, SetBack, is_up};
use super::journal::JournalError;
use super::station::Console;
use crate::files::events::{ANNOUNCE, CANCEL, Event, Kinds, not_waiting};
use crate::files::{InputError, Notation, WrittenSpan, WrittenTime, quoted};
use crate::model::{Direction, Lockage, Ship, Time};
use crate::online::{Dispatcher, Refusal, queues_from};

/// The most ships in hand.
pub(super) const MAX_SHIPS: usize = 1_000;

const START: (&str, &[&str]) = ("start", &["chamber", "keys", "direction"]);
const KINDS: &Kinds = &[
    ANNOUNCE,
    CANCEL,
    START,
    ("confirm", &["proposal"]),
    ("end", &["chamber", "time"]),
    ("close", &["chamber", "until"]),
    ("reopen", &["chamber"]),
    ("undo", &["entry"]),
    ("set_clock_back", &[]),
    ("clock", &["time"]),
];

#[derive(Debug)]
pub(super) enum Rejection {
    /// The event could never be taken.
    Malformed(InputError),
    /// It breaks this rule as things stand.
    Refused(&'static str, InputError),
    Journal(JournalError),
}

/// `rule` refuses the event.
fn refused(rule: &'static str, fault: impl Into<Cow<'static, str>>, remedy: &'static str) -> Rejection {
    Rejection::Refused(rule, InputError::new(fault, remedy))
}

impl From<InputError> for Rejection {
    fn from(error: InputError) -> Self {
        Self::Malformed(error)
    }
}

impl From<JournalError> for Rejection {
    fn from(error: JournalError) -> Self {
        Self::Journal(error)
    }
}

type Result<T> = std::result::Result<T, Rejection>;

impl Console {
    /// Takes one event, and answers only once it is durable.
    pub(super) fn take(&mut self, body: &[u8]) -> Result<Value> {
        let event = Event::parse(body, KINDS)?;
        let id = event.text("id")?;
        if let Some(entry) = id.as_deref().map(|id| self.journal.entry_of(id)).transpose()?.flatten() {
            return Ok(json!({ "entry": entry, "duplicate": true }));
        }
        let fact = match event.kind {
            "announce" => {
                let key = event.key()?;
                let known = self.desk().position(&key).map(|at| self.desk().ships[at].ship(0));
                self.announcement(
                    key,
                    &event.ship(self.instant(&event, "arrival")?, known.as_ref(), &self.notation)?,
                )?
            }
            "cancel" => Fact::Cancelled { ship: self.desk().ships[self.ship(&event.key()?)?].clone() },
            "start" => {
                let (dispatcher, lockage) = self.chosen(&event)?;
                self.start(&dispatcher, &lockage)
            }
            "confirm" if Some(event.required("proposal")?) == self.proposal_id() => self.confirmation()?,
            "confirm" => {
                return Err(refused(
                    "stale-proposal",
                    "that proposal has started already, or has changed",
                    "look at the current one",
                ));
            }
            "end" => self.end(&event)?,
            "close" => self.closure(&event)?,
            "reopen" => Fact::Reopened { chamber: self.chamber(&event)?.1, at: self.now.0 },
            "undo" => match (&self.undoable, event.text("entry")?) {
                (&Some((entry, _)), wanted)
                    if wanted.as_ref().is_none_or(|wanted| *wanted == entry.to_string()) =>
                {
                    Fact::Undone { entry }
                }
                _ => {
                    return Err(refused(
                        "nothing-to-undo",
                        "only the latest entry can be undone, and that is not it, or there is none",
                        "",
                    ));
                }
            },
            "set_clock_back" => match self.machine_behind() {
                Some(machine) => Fact::ClockSetBack(SetBack { from: self.now.0, to: machine.0 }),
                None => {
                    return Err(refused("clock", "the console's clock is not ahead of the machine's", ""));
                }
            },
            // A feed that also drives `dispatch` may send its clock, but the console keeps its own.
            _ => return Ok(json!({ "entry": null, "duplicate": false })),
        };
        Ok(json!({ "entry": self.record(&fact, id.as_deref())?, "duplicate": false }))
    }

    /// What a `start` would cost, without starting it.
    pub(super) fn preview(&self, body: &[u8]) -> Result<Value> {
        let (dispatcher, lockage) = self.chosen(&Event::parse(body, &[START])?)?;
        Ok(json!({
            "start": self.notation.json_time(lockage.start),
            "end": self.notation.json_time(lockage.end),
            "extra_cost": Notation::json_number(dispatcher.extra_cost(&lockage)),
        }))
    }

    pub(super) fn announcement(&self, key: String, ship: &Ship) -> Result<Fact> {
        let known = self.desk().position(&key).map(|at| &self.desk().ships[at]);
        if known.is_none() && self.desk().ships.len() >= MAX_SHIPS {
            return Err(refused(
                "too-many-ships",
                format!("{MAX_SHIPS} ships are in hand, which is the limit"),
                "lock or cancel some first",
            ));
        }
        let entry = Entry {
            name: ship.name.clone().unwrap_or_else(|| key.clone()),
            key,
            arrival: ship.arrival.0,
            queued: queues_from(ship.arrival, known.map(|known| Time(known.queued)), self.now).0,
            up: is_up(ship.direction),
            work: ship.work.0,
            size: ship.size.0,
            overtaken: known.map_or(0, |known| known.overtaken),
        };
        let others = self.desk().ships.iter().filter(|other| other.key != entry.key);
        self.dispatcher_for(&others.chain([&entry]).cloned().collect::<Vec<_>>(), self.now)?;
        Ok(Fact::Announced { ship: entry })
    }

    pub(super) fn confirmation(&self) -> Result<Fact> {
        let proposal =
            self.plan.first().ok_or_else(|| refused("stale-proposal", "nothing is proposed", ""))?;
        let (dispatcher, lockage) = self.possible(proposal.chamber, &proposal.ships, proposal.direction)?;
        Ok(self.start(&dispatcher, &lockage))
    }

    fn chosen(&self, event: &Event) -> Result<(Dispatcher, Lockage)> {
        let mut ships = event.list("keys")?.iter().map(|key| self.ship(key)).collect::<Result<Vec<_>>>()?;
        ships.sort_by_key(|&ship| (self.desk().ships[ship].queued, ship));
        ships.dedup();
        self.possible(self.chamber(event)?.0, &ships, event.direction()?)
    }

    fn possible(
        &self,
        chamber: usize,
        ships: &[usize],
        direction: Option<Direction>,
    ) -> Result<(Dispatcher, Lockage)> {
        let dispatcher = self.dispatcher_for(&self.desk().ships, self.now)?;
        let lockage = dispatcher.lockage_now(chamber, ships, direction).map_err(|refusal| {
            let (chamber, name) =
                (&self.lock.chambers()[chamber], |ship: usize| quoted(&self.desk().ships[ship].name));
            let this = format!("chamber {}", chamber.name);
            let (rule, message) = match refusal {
                Refusal::NotArrived(ship) => (
                    "arrival",
                    format!("{} has not arrived; if it is here, change its estimate to now", name(ship)),
                ),
                Refusal::MixedDirections => {
                    ("direction", "the ships of one lockage must all go the same way".into())
                }
                Refusal::TooManyShips => {
                    ("max-ships", format!("{this} takes at most {} at a time", chamber.max_ships))
                }
                Refusal::TooLarge => ("max-size", format!("{this} is too small for this load")),
                Refusal::Overtakes(ship) => (
                    "overtaking",
                    format!(
                        "{} came first, and the lock allows no more overtaking of it; take it along or first",
                        name(ship)
                    ),
                ),
                Refusal::Busy => {
                    ("overlap", format!("{this} is still busy; if its lockage is over, record that first"))
                }
                Refusal::OtherSide => {
                    ("alternation", format!("{this} is on the other side; turn it empty first"))
                }
                Refusal::Closed => {
                    ("closure", format!("{this} is closed, or closes before this lockage would end"))
                }
                Refusal::NeedlessEmpty => (
                    "empty-lockage",
                    format!("{this} has no side to leave yet, or ships have no directions; choose a ship"),
                ),
            };
            refused(rule, message, "")
        })?;
        Ok((dispatcher, lockage))
    }

    fn start(&self, dispatcher: &Dispatcher, lockage: &Lockage) -> Fact {
        let overtook = dispatcher
            .overtaken_by(lockage)
            .into_iter()
            .map(|(ship, times)| (self.desk().ships[ship].key.clone(), times))
            .collect();
        let lockage = Passage {
            chamber: self.lock.chambers()[lockage.chamber].name.clone(),
            up: is_up(lockage.direction),
            start: lockage.start.0,
            end: lockage.end.0,
            ships: lockage.ships.iter().map(|&ship| self.desk().ships[ship].clone()).collect(),
        };
        Fact::Started { lockage, overtook }
    }

    fn end(&self, event: &Event) -> Result<Fact> {
        let (_, chamber) = self.chamber(event)?;
        let end = if event.text("time")?.is_some() { self.instant(event, "time")? } else { self.now };
        match self.desk().chambers.get(&chamber).and_then(|log| log.last.as_ref()) {
            Some(last) if last.start <= end.0 => Ok(Fact::Ended { chamber, end: end.0 }),
            _ => Err(refused(
                "duration",
                format!("chamber {chamber} has no lockage that started before that time"),
                "",
            )),
        }
    }

    fn closure(&self, event: &Event) -> Result<Fact> {
        let (_, chamber) = self.chamber(event)?;
        let until = event.text("until")?.map(|_| self.instant(event, "until")).transpose()?;
        if until.is_some_and(|until| until <= self.now) {
            return Err(InputError::new("is past", "give a later time, or leave it out")
                .with_key("until")
                .into());
        }
        Ok(Fact::Closed { chamber, from: self.now.0, until: until.map(|until| until.0) })
    }

    fn ship(&self, key: &str) -> Result<usize> {
        self.desk().position(key).ok_or_else(|| Rejection::Refused("unknown-ship", not_waiting(key)))
    }

    fn chamber(&self, event: &Event) -> Result<(usize, String)> {
        let name = event.required("chamber")?;
        let names: Vec<&str> = self.lock.chambers().iter().map(|chamber| chamber.name.as_str()).collect();
        let index = names.iter().position(|it| *it == name).ok_or_else(|| {
            InputError::new(
                format!("the lock has no chamber {}", quoted(&name)),
                format!("use one of {}", names.join(", ")),
            )
        })?;
        Ok((index, name))
    }

    /// Besides a full instant, people may write `now`, a duration from now like `+20m` or `-5m`, or a time
    /// of day.
    fn instant(&self, event: &Event, key: &str) -> Result<Time> {
        let text = event.required(key)?;
        let refuse = |why: InputError| why.with_key(key).with_value(&text);
        let ago = text.trim().strip_prefix('-').filter(|_| self.notation.is_clock());
        let from_now = text.trim().strip_prefix('+').or(text.trim().strip_prefix("in ")).or(ago);
        let span = from_now.map(str::parse::<WrittenSpan>).or_else(|| {
            text.parse::<WrittenSpan>().ok().filter(|it| it.has_unit() && !text.contains(':')).map(Ok)
        });
        let time = match (span, WrittenTime::parse(&text, None)) {
            _ if text.trim().eq_ignore_ascii_case("now") => self.now,
            (_, Ok(WrittenTime::OfDay(time))) if from_now.is_none() => {
                self.notation.time_of_day_near(time, self.now).map_err(refuse)?
            }
            (Some(span), _) => {
                let span = span.and_then(|span| self.notation.span(span));
                let span = span.map_err(|_| {
                    refuse(InputError::new("is not a duration from now", "write one like +20m or -5m"))
                })?;
                if ago.is_some() { self.now - span } else { self.now + span }
            }
            (None, Ok(WrittenTime::Plain(_)) | Err(_)) if self.notation.is_clock() => {
                return Err(refuse(InputError::new(
                    "is not a time",
                    "write one like 14:30, +20m, now or 2026-09-10 14:30",
                ))
                .into());
            }
            (None, _) => event.time(key, &self.notation)?,
        };
        if !time.is_within_limit()
            || (self.notation.is_clock()
                && self.notation.civil(time + super::station::INDEFINITELY).is_none())
        {
            return Err(refuse(InputError::new("is too far off", "mend it")).into());
        }
        Ok(time)
    }
}
