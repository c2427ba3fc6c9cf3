//! Live events in, lockages and proposals out: a dispatcher that knows ships by key.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::files::events::{ANNOUNCE, CANCEL, Event, not_waiting, refusal};
use crate::files::{DateOrder, InputError, Notation, WrittenTime, quoted};
use crate::model::{Lock, Lockage, Ship, Time};
use crate::online::{Dispatcher, Options, PlanError};
use crate::report::{Words, live};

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

    pub fn parse(line: &[u8]) -> Result<Event, InputError> {
        Event::parse(line, &[ANNOUNCE, CANCEL, ("clock", &["time"])])
    }

    /// The instant in `event`, by which a feed learns how times are written.
    pub fn first_instant(event: &Event, order: Option<DateOrder>) -> Result<Option<WrittenTime>, InputError> {
        match event.kind {
            "announce" => event.written_time("arrival", order).map(Some),
            "clock" => event.written_time("time", order).map(Some),
            _ => Ok(None),
        }
    }

    pub fn notation(&self) -> &Notation {
        &self.notation
    }

    pub fn has_stopped(&self) -> bool {
        self.dispatcher.stopped_at().is_some()
    }

    /// The events that answer `event`. A refusal changes nothing.
    pub fn take(&mut self, event: &Event) -> Result<Vec<Value>, InputError> {
        let mut answers = Vec::new();
        match event.kind {
            "announce" => {
                let key = event.key()?;
                let id = self.ids.get(&key).copied().unwrap_or(self.next_id);
                let known = self.ships.get(&id).map(|(_, ship)| ship);
                let ship = event.ship(self.instant(event, "arrival")?, known, &self.notation)?;
                self.dispatcher.announce(id, &ship).map_err(|error| refusal(&error, &key, &self.notation))?;
                self.next_id += 1;
                self.ids.insert(key.clone(), id);
                self.ships.insert(id, (key, ship));
            }
            "cancel" => {
                let key = event.key()?;
                let id = *self.ids.get(&key).ok_or_else(|| not_waiting(&key))?;
                self.dispatcher.cancel(id);
                self.forget(id);
            }
            _ => {
                let time = self.instant(event, "time")?;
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
    fn instant(&self, event: &Event, key: &str) -> Result<Time, InputError> {
        match (event.written_time(key, None), self.now) {
            (Ok(WrittenTime::OfDay(time)), Some(now)) if self.notation.is_dateless() => {
                self.notation.time_of_day_near(time, now)
            }
            _ => event.time(key, &self.notation),
        }
    }

    /// Carries out what is left.
    pub fn finish(&mut self) -> Vec<Value> {
        let mut started = Vec::new();
        self.dispatcher.run_until(Time::END, &mut started);
        self.report(&started)
    }

    fn report(&mut self, started: &[Lockage]) -> Vec<Value> {
        let mut events: Vec<Value> = started.iter().map(|lockage| self.event("lockage", lockage)).collect();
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
            json!({ "event": "stopped", "key": key, "message": message })
        }));
        events
    }

    /// Before the first `clock` there is no current time, and so no next move.
    fn changed_proposal(&mut self) -> Option<Value> {
        let next = self.now.and_then(|_| self.dispatcher.proposal());
        let same = |one: &Lockage, other: &Lockage| {
            (one.chamber, one.start, one.end, &one.ships)
                == (other.chamber, other.start, other.end, &other.ships)
        };
        let event = match (&self.proposed, &next) {
            (Some(old), Some(new)) if same(old, new) => None,
            (_, Some(new)) => Some(self.event("proposal", new)),
            (Some(_), None) => Some(
                json!({ "event": "proposal", "chamber": null, "direction": null, "start": null, "end": null, "keys": [], "names": [] }),
            ),
            (None, None) => None,
        };
        self.proposed = next;
        event
    }

    fn event(&self, kind: &str, lockage: &Lockage) -> Value {
        let ship = |id| (self.ships[&id].1.name.clone().unwrap_or_default(), self.ships[&id].1.arrival);
        let words = Words {
            lock: &self.lock,
            notation: &self.notation,
            objective: self.options.objective,
            ship: &ship,
        };
        live::lockage(json!({ "event": kind }), &words, lockage, &|id| self.ships[&id].0.as_str().into())
    }

    fn forget(&mut self, id: usize) {
        if let Some((key, _)) = self.ships.remove(&id) {
            self.ids.remove(&key);
        }
    }
}
