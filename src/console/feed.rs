//! Live events in, lockages and proposals out: a dispatcher that knows ships by key.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::export::{LiveLockage, Wording};
use crate::files::events::{Announce, Cancel, GivenInstant, not_waiting, refusal};
use crate::files::{DateOrder, InputError, Notation, WrittenTime, quoted};
use crate::model::{Lock, Lockage, Ship, Time};
use crate::online::{Dispatcher, Options, PlanError};

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "event", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum FeedEvent {
    Announce(Announce),
    Cancel(Cancel),
    /// Starts every lockage due before this time.
    Clock {
        time: GivenInstant,
    },
}

impl FeedEvent {
    /// The instant in it, by which a feed learns how times are written.
    pub fn instant(&self, order: Option<DateOrder>) -> Result<Option<WrittenTime>, InputError> {
        match self {
            Self::Announce(announce) => announce.arrival.written("arrival", order).map(Some),
            Self::Clock { time } => time.written("time", order).map(Some),
            Self::Cancel(_) => Ok(None),
        }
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
    /// Written when the policy no-wait finds no free chamber.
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
}

impl Feed {
    pub fn new(lock: Lock, options: Options, notation: Notation) -> Result<Self, PlanError> {
        let dispatcher = Dispatcher::new(lock.clone(), options)?;
        Ok(Self {
            dispatcher,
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
        self.dispatcher.stopped_at().is_some()
    }

    /// The events that answer `event`. A refusal changes nothing.
    pub fn take(&mut self, event: &FeedEvent) -> Result<Vec<FeedAnswer>, InputError> {
        let mut answers = Vec::new();
        match event {
            FeedEvent::Announce(announce) => {
                let key = announce.key()?;
                let id = self.ids.get(key).copied().unwrap_or(self.next_id);
                let known = self.ships.get(&id).map(|(_, ship)| ship);
                let ship = announce.ship(
                    self.instant(&announce.arrival, "arrival")?,
                    known,
                    &self.lock,
                    &self.notation,
                )?;
                self.dispatcher.announce(id, &ship).map_err(|error| refusal(&error, key, &self.notation))?;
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
            FeedEvent::Clock { time } => {
                let time = self.instant(time, "time")?;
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
        self.dispatcher.run_until(Time::END, &mut started);
        self.report(&started)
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
        let same = |one: &Lockage, other: &Lockage| {
            (one.chamber, one.start, one.end, &one.ships)
                == (other.chamber, other.start, other.end, &other.ships)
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
