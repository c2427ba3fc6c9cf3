//! Live events in, lockages and proposals out: a dispatcher that knows ships by key.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::command::{Close, Level, Reopen};
use super::rejection::past_closure;
use crate::export::{LiveLockage, Wording};
use crate::files::events::{Announce, Cancel, GivenInstant, chamber_in, not_waiting, refusal};
use crate::files::{DateOrder, InputError, Notation, WrittenTime, quoted};
use crate::model::{Lock, Lockage, Ship, Span, Time};
use crate::online::{
    Closures, Dispatcher, GivenClosure, INDEFINITELY, LockClosures, Options, Origin, PlanError, Refusal,
    is_indefinite,
};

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
        given.map(|it| it.written(key, order)).transpose()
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
    lock: Lock,
    options: Options,
    notation: Notation,
    /// The ships in hand, with their keys.
    ships: HashMap<usize, (String, Ship)>,
    ids: HashMap<String, usize>,
    next_id: usize,
    now: Option<Time>,
    proposed: Option<Lockage>,
    closures: LockClosures,
    /// The latest instant that any event has named.
    horizon: Time,
    /// The input has ended, and this ship waits for a chamber that is closed until further notice.
    left_behind: Option<usize>,
}

/// Before the first `clock`, a closure or a reopening counts from here.
const EARLIEST: Time = Time(-Span::LIMIT.0);

impl Feed {
    pub fn new(lock: Lock, options: Options, notation: Notation) -> Result<Self, PlanError> {
        let dispatcher = Dispatcher::new(lock.clone(), options)?;
        Ok(Self {
            dispatcher,
            closures: LockClosures::new(lock.clone()),
            horizon: EARLIEST,
            left_behind: None,
            lock,
            options,
            notation,
            ships: HashMap::new(),
            ids: HashMap::new(),
            next_id: 0,
            now: None,
            proposed: None,
        })
    }

    pub fn notation(&self) -> &Notation {
        &self.notation
    }

    pub fn has_stopped(&self) -> bool {
        self.dispatcher.stopped_at().or(self.left_behind).is_some()
    }

    /// The events that answer `event`. A refusal changes nothing.
    pub fn take(&mut self, event: &FeedEvent) -> Result<Vec<FeedAnswer>, InputError> {
        let mut answers = Vec::new();
        match event {
            FeedEvent::Announce(announce) => {
                let key = announce.key()?;
                let id = self.ids.get(key).copied().unwrap_or(self.next_id);
                let known = self.ships.get(&id).map(|(_, ship)| ship);
                let arrival = announce.arrival.as_ref().map(|it| self.instant(it, "arrival")).transpose()?;
                let ship = announce.ship(arrival, known, &self.lock, &self.notation)?;
                let name = ship.name.as_deref().unwrap_or(key);
                self.dispatcher.announce(id, &ship).map_err(|error| refusal(&error, name, &self.notation))?;
                self.look_as_far_as(ship.arrival);
                self.next_id += 1;
                self.ids.insert(key.to_owned(), id);
                self.ships.insert(id, (key.to_owned(), ship));
            }
            FeedEvent::Cancel(cancel) => {
                let key = cancel.key()?;
                let id = *self.ids.get(key).ok_or_else(|| not_waiting(key))?;
                self.dispatcher.cancel(id);
                self.forget(id);
            }
            FeedEvent::Level(Level { chamber, ready_for }) => {
                let (at, way) = (chamber_in(&self.lock, chamber)?, ready_for.read("ready_for")?);
                self.dispatcher.level(at, way).map_err(refused)?;
            }
            FeedEvent::Close(close) => self.close(close)?,
            FeedEvent::Reopen(reopen) => self.reopen(reopen)?,
            FeedEvent::Clock { time } => {
                let time = self.instant(time, "time")?;
                if time.is_within_limit() {
                    self.look_as_far_as(time);
                }
                let started = self.dispatcher.advance(time).map_err(|error| {
                    InputError::new(format!("`time` = {}: {error}", self.notation.show_time(time)), "")
                })?;
                self.now = Some(time);
                answers = self.report(&started);
            }
        }
        answers.extend(self.changed_proposal());
        Ok(answers)
    }

    fn close(&mut self, Close { chamber, from, until }: &Close) -> Result<(), InputError> {
        let (at, now) = (chamber_in(&self.lock, chamber)?, self.now.unwrap_or(EARLIEST));
        let from = from.as_ref().map(|it| self.instant(it, "from")).transpose()?;
        let until = until.as_ref().map(|it| self.instant(it, "until")).transpose()?;
        if until.is_some_and(|until| until <= now) {
            return Err(past_closure());
        }
        let begin = from.unwrap_or(now);
        self.dispatcher.check_closure(at, begin, until.unwrap_or(begin + INDEFINITELY)).map_err(refused)?;
        let origin = if from.is_some() { Origin::Scheduled } else { Origin::AtOnce };
        self.closures.chambers[at].add(GivenClosure { from: begin, until, origin }, now);
        self.horizon = self.horizon.max(until.unwrap_or(begin));
        self.impose_closures();
        Ok(())
    }

    fn reopen(&mut self, Reopen { chamber, from }: &Reopen) -> Result<(), InputError> {
        let at = chamber_in(&self.lock, chamber)?;
        let from = from.as_ref().map(|from| self.instant(from, "from")).transpose()?;
        let show = |time| self.notation.show_time(time);
        self.closures.reopen(at, self.now.unwrap_or(EARLIEST), from, show).map_err(refused)?;
        self.impose_closures();
        Ok(())
    }

    fn has_endless_closure(&self) -> bool {
        self.closures.chambers.iter().any(Closures::has_no_end)
    }

    /// A closure with no end must stay ahead of whatever the events speak of.
    fn look_as_far_as(&mut self, time: Time) {
        if time > self.horizon {
            self.horizon = time;
            if self.has_endless_closure() {
                self.impose_closures();
            }
        }
    }

    fn impose_closures(&mut self) {
        self.dispatcher.take_closures(&self.closures.imposed(self.now.unwrap_or(EARLIEST), self.horizon));
    }

    /// Times of day run on past midnight.
    fn instant(&self, given: &GivenInstant, key: &str) -> Result<Time, InputError> {
        given.read(key, |text| match (WrittenTime::parse(text, None), self.now) {
            (Ok(WrittenTime::OfDay(time)), Some(now)) if self.notation.is_dateless() => {
                self.notation.time_of_day_near(time, now)
            }
            _ => self.notation.parse_time(text),
        })
    }

    /// Carries out what is left.
    pub fn finish(&mut self) -> Vec<FeedAnswer> {
        let mut started = Vec::new();
        let is_endless = self.has_endless_closure();
        self.dispatcher
            .run_until(if is_endless { self.horizon + INDEFINITELY } else { Time::END }, &mut started);
        let mut events = self.report(&started);
        self.left_behind = self.ships.keys().min().copied().filter(|_| is_endless);
        events.extend(self.left_behind.map(|id| {
            let (key, count) = (&self.ships[&id].0, self.ships.len());
            let message = format!(
                "ship {} fits no open chamber, and {count} in all are left; send `reopen`",
                quoted(key)
            );
            FeedAnswer::Stopped { key: key.clone(), message }
        }));
        events
    }

    fn report(&mut self, started: &[Lockage]) -> Vec<FeedAnswer> {
        let mut events: Vec<FeedAnswer> = started
            .iter()
            .map(|lockage| FeedAnswer::Lockage { lockage: Box::new(self.live(lockage)) })
            .collect();
        started.iter().flat_map(|lockage| &lockage.ships).for_each(|&id| self.forget(id));
        if !started.is_empty() {
            self.proposed = None;
        }
        events.extend(self.dispatcher.stopped_at().map(|id| {
            let key = &self.ships[&id].0;
            let message = format!(
                "ship {} finds no free chamber, so the no-wait policy stops; `--policy lookahead` carries on",
                quoted(key)
            );
            FeedAnswer::Stopped { key: key.clone(), message }
        }));
        events
    }

    /// Before the first `clock` there is no current time, and so no next move.
    fn changed_proposal(&mut self) -> Option<FeedAnswer> {
        let next = self.now.and_then(|_| self.dispatcher.proposal());
        let next = next.filter(|it| !(self.has_endless_closure() && is_indefinite(it.start - self.horizon)));
        let same = |one: &Lockage, other: &Lockage| {
            (one.chamber, one.start, one.end, &one.ships, one.places())
                == (other.chamber, other.start, other.end, &other.ships, other.places())
        };
        let event = match (&self.proposed, &next) {
            (Some(old), Some(new)) if same(old, new) => None,
            (_, Some(new)) => Some(NextMove::Some { lockage: Box::new(self.live(new)) }),
            (Some(_), None) => {
                Some(NextMove::None { chamber: (), direction: (), start: (), end: (), keys: [], names: [] })
            }
            (None, None) => None,
        };
        self.proposed = next;
        event.map(|next| FeedAnswer::Proposal { next })
    }

    fn live(&self, lockage: &Lockage) -> LiveLockage {
        let wording =
            Wording::live(&self.lock, self.options.objective, &self.notation, |id| &self.ships[&id].1);
        LiveLockage::of(lockage, &wording, |id| self.ships[&id].0.clone())
    }

    fn forget(&mut self, id: usize) {
        if let Some((key, _)) = self.ships.remove(&id) {
            self.ids.remove(&key);
        }
    }
}

fn refused(refusal: Refusal) -> InputError {
    InputError::new(refusal.to_string(), "")
}
