//! Live events in, lockages and proposals out: a dispatcher that knows ships by key.

use serde::{Deserialize, Serialize};

use super::command::{Close, Level, Reopen};
use super::register::Register;
use super::rejection::past_closure;
use crate::export::{LiveLockage, Wording};
use crate::files::events::{Announce, Cancel, GivenInstant, chamber_in, not_waiting, refusal};
use crate::files::{DateOrder, InputError, Notation, WrittenTime, quoted};
use crate::model::{Lock, Lockage, Time};
use crate::online::{Dispatcher, LockEvent, NEVER, Options, PlanError, Refusal};

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "event", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum FeedEvent {
    Announce(Announce),
    Cancel(Cancel),
    Level(Level),
    Close(Close),
    Reopen(Reopen),
    /// Starts every lockage due before this time.
    Clock {
        time: GivenInstant,
    },
}

impl FeedEvent {
    /// The instant in it, by which a feed learns how times are written.
    pub fn instant(&self, order: Option<DateOrder>) -> Result<Option<WrittenTime>, InputError> {
        let (key, given) = match self {
            Self::Announce(announce) => ("arrival", announce.arrival.as_ref()),
            Self::Clock { time } => ("time", Some(time)),
            Self::Close(Close { from: None, until, .. }) => ("until", until.as_ref()),
            Self::Close(Close { from, .. }) | Self::Reopen(Reopen { from, .. }) => ("from", from.as_ref()),
            Self::Cancel(_) | Self::Level(_) => return Ok(None),
        };
        given.map(|given| given.written(key, order)).transpose()
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "event", rename_all = "snake_case")]
pub(crate) enum FeedAnswer {
    /// Written when a lockage starts.
    Lockage {
        #[serde(flatten)]
        lockage: Box<LiveLockage>,
    },
    /// Written when the next intended move changes. With a null chamber, there is none.
    Proposal {
        #[serde(flatten)]
        next: NextMove,
    },
    /// Written for a refused line, which changes nothing.
    Error { line: u64, message: String },
    /// Written when the policy no-wait finds no free chamber, or the input ends with a ship that no open chamber takes.
    Stopped { key: String, message: String },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub(crate) enum NextMove {
    Some {
        #[serde(flatten)]
        lockage: Box<LiveLockage>,
    },
    None {
        chamber: (),
        direction: (),
        start: (),
        end: (),
        keys: [String; 0],
        names: [String; 0],
    },
}

pub(crate) struct Feed {
    dispatcher: Dispatcher,
    notation: Notation,
    register: Register,
    next_id: usize,
    /// The next move, as it was last told.
    proposed: Option<Lockage>,
    /// The latest instant that an event has named.
    latest_named: Time,
    /// The input has ended with ships that wait for a chamber which is closed until further notice.
    has_left_ships: bool,
}

impl Feed {
    pub fn new(lock: Lock, options: Options, notation: Notation) -> Result<Self, PlanError> {
        Ok(Self {
            dispatcher: Dispatcher::new(lock, options)?,
            notation,
            register: Register::default(),
            next_id: 0,
            proposed: None,
            latest_named: Time::DAWN,
            has_left_ships: false,
        })
    }

    pub fn notation(&self) -> &Notation {
        &self.notation
    }

    pub fn has_stopped(&self) -> bool {
        self.dispatcher.stopped_at().is_some() || self.has_left_ships
    }

    /// The events that answer `event`. A refusal changes nothing.
    pub fn take(&mut self, event: &FeedEvent) -> Result<Vec<FeedAnswer>, InputError> {
        let mut answers = Vec::new();
        match event {
            FeedEvent::Announce(announce) => self.announce(announce)?,
            FeedEvent::Cancel(cancel) => {
                let key = cancel.key()?;
                let id = self.register.id_of(key).ok_or_else(|| not_waiting(key))?;
                self.dispatcher.cancel(id);
                self.register.remove(id);
            }
            FeedEvent::Level(Level { chamber, ready_for }) => {
                let (chamber, way) = (chamber_in(self.lock(), chamber)?, ready_for.read("ready_for")?);
                self.dispatcher.level(chamber, way).map_err(refused)?;
            }
            FeedEvent::Close(close) => self.close(close)?,
            FeedEvent::Reopen(Reopen { chamber, from }) => {
                let chamber = chamber_in(self.lock(), chamber)?;
                let from = self.any_instant(from.as_ref(), "from")?;
                let show = |time| self.notation.show_time(time);
                self.dispatcher.end_closure(chamber, from, show).map_err(refused)?;
            }
            FeedEvent::Clock { time } => {
                let time = self.instant(time, "time")?;
                if time.is_within_limit() {
                    self.note_named(time);
                }
                let started = self.dispatcher.advance(time).map_err(|error| {
                    InputError::new(format!("`time` = {}: {error}", self.notation.show_time(time)), "")
                })?;
                answers = self.report(&started);
            }
        }
        answers.extend(self.changed_proposal());
        Ok(answers)
    }

    /// Carries out what is left.
    pub fn finish(&mut self) -> Vec<FeedAnswer> {
        let has_endless_closure = self.dispatcher.state().has_endless_closure();
        let started = self.dispatcher.run_until(if has_endless_closure { NEVER } else { Time::END });
        let mut answers = self.report(&started);
        if has_endless_closure && let Some(first) = self.register.ids().next() {
            let (key, count) = (self.register.key(first), self.register.len());
            let message = format!(
                "ship {} fits no open chamber, and {count} in all are left; send `reopen`",
                quoted(key)
            );
            answers.push(FeedAnswer::Stopped { key: key.to_owned(), message });
            self.has_left_ships = true;
        }
        answers
    }

    fn lock(&self) -> &Lock {
        self.dispatcher.state().lock_as_given()
    }

    /// None before the first `clock`.
    fn now(&self) -> Option<Time> {
        Some(self.dispatcher.state().now()).filter(|now| now.is_within_limit())
    }

    fn announce(&mut self, announce: &Announce) -> Result<(), InputError> {
        let key = announce.key()?;
        let known = self.register.id_of(key);
        let arrival = self.any_instant(announce.arrival.as_ref(), "arrival")?;
        let ship =
            announce.ship(arrival, known.map(|id| self.register.ship(id)), self.lock(), &self.notation)?;
        let (id, name) = (known.unwrap_or(self.next_id), ship.name.as_deref().unwrap_or(key));
        self.dispatcher.announce(id, &ship).map_err(|error| refusal(&error, name, &self.notation))?;
        self.note_named(ship.arrival);
        self.next_id += 1;
        self.register.insert(id, key, ship);
        Ok(())
    }

    fn close(&mut self, Close { chamber, from, until }: &Close) -> Result<(), InputError> {
        let chamber = chamber_in(self.lock(), chamber)?;
        let from = self.any_instant(from.as_ref(), "from")?;
        let until = self.any_instant(until.as_ref(), "until")?;
        if until.is_some_and(|until| until <= self.dispatcher.state().now_or_earliest()) {
            return Err(past_closure());
        }
        self.dispatcher.add_closure(chamber, from, until).map_err(refused)?;
        self.dispatcher.apply(LockEvent::PastClosuresForgotten);
        self.latest_named = until.or(from).map_or(self.latest_named, |named| named.max(self.latest_named));
        Ok(())
    }

    /// While a closure has no end, the policy plans afresh whenever an event names a later instant than all
    /// before it. Holds and ties come out differently otherwise, and a feed must keep giving the same lockages.
    fn note_named(&mut self, time: Time) {
        if time > self.latest_named {
            self.latest_named = time;
            if self.dispatcher.state().has_endless_closure() {
                self.dispatcher.apply(LockEvent::PastClosuresForgotten);
            }
        }
    }

    fn any_instant(&self, given: Option<&GivenInstant>, key: &str) -> Result<Option<Time>, InputError> {
        given.map(|given| self.instant(given, key)).transpose()
    }

    /// Times of day run on past midnight.
    fn instant(&self, given: &GivenInstant, key: &str) -> Result<Time, InputError> {
        given.read(key, |text| match (WrittenTime::parse(text, None), self.now()) {
            (Ok(WrittenTime::OfDay(time)), Some(now)) if self.notation.is_dateless() => {
                self.notation.time_of_day_near(time, now)
            }
            _ => self.notation.parse_time(text),
        })
    }

    fn report(&mut self, started: &[Lockage]) -> Vec<FeedAnswer> {
        let mut answers: Vec<FeedAnswer> =
            started.iter().map(|lockage| FeedAnswer::Lockage { lockage: self.shown(lockage) }).collect();
        started.iter().flat_map(|lockage| &lockage.ships).for_each(|&id| self.register.remove(id));
        if !started.is_empty() {
            self.proposed = None;
        }
        if let Some(id) = self.dispatcher.stopped_at() {
            let key = self.register.key(id);
            let message = format!(
                "ship {} finds no free chamber, so the no-wait policy stops; `--policy lookahead` carries on",
                quoted(key)
            );
            answers.push(FeedAnswer::Stopped { key: key.to_owned(), message });
        }
        answers
    }

    /// Before the first `clock` there is no current time, and so no next move.
    fn changed_proposal(&mut self) -> Option<FeedAnswer> {
        let next = self.now().and_then(|_| self.dispatcher.proposal());
        let next = next.filter(|next| !self.dispatcher.state().never_comes(next.start));
        let same = |one: &Lockage, other: &Lockage| {
            (one.chamber, one.start, one.end, &one.ships, one.places())
                == (other.chamber, other.start, other.end, &other.ships, other.places())
        };
        let change = match (&self.proposed, &next) {
            (Some(old), Some(new)) if same(old, new) => None,
            (_, Some(new)) => Some(NextMove::Some { lockage: self.shown(new) }),
            (Some(_), None) => {
                Some(NextMove::None { chamber: (), direction: (), start: (), end: (), keys: [], names: [] })
            }
            (None, None) => None,
        };
        self.proposed = next;
        change.map(|next| FeedAnswer::Proposal { next })
    }

    fn shown(&self, lockage: &Lockage) -> Box<LiveLockage> {
        let objective = self.dispatcher.options().objective;
        let wording = Wording::live(self.lock(), objective, &self.notation, |id| self.register.ship(id));
        Box::new(LiveLockage::of(lockage, &wording, |id| self.register.key(id).to_owned()))
    }
}

fn refused(refusal: Refusal) -> InputError {
    InputError::new(refusal.to_string(), "")
}
