//! The console's state, as its page and other systems get it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::cards::{ChamberNow, Started};
use super::clock::Clock;
use super::log::LogEntry;
use super::queue::Waiting;
use super::rejection::Rejection;
use super::station::Console;
use super::timeline::Hours;
use crate::export::{Instant, LiveLockage, Number, words};
use crate::model::{Field, Lockage};

/// How many intended lockages are shown.
const PLANNED: usize = 100;

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "state"))]
pub(crate) struct State<'a> {
    lock: Option<&'a str>,
    now: Instant,
    /// Given while `now` stands still ahead of it.
    machine_time: Option<Instant>,
    /// The journal's last entry.
    revision: i64,
    replay_speed: Option<f64>,
    #[cfg_attr(test, schemars(extend("enum" = ["wait", "passage"])))]
    objective: &'static str,
    lookahead: Lookahead,
    /// Whether ships have directions, once that is known.
    directed: Option<bool>,
    /// The names of the lock's classes.
    classes: Vec<&'a str>,
    /// For each class, and "" for none, the measures that an announcement should give.
    needs: BTreeMap<&'a str, Vec<&'static str>>,
    /// Some waits cost more than their length.
    weighted: bool,
    /// The next move of all.
    proposal: Option<Proposal>,
    /// The next move of each chamber.
    proposals: Vec<Option<Proposal>>,
    chambers: Vec<ChamberNow>,
    /// The latest 30.
    started: Vec<Started>,
    /// The next 100.
    planned: Vec<LiveLockage>,
    timeline: Hours,
    undo: Option<Undo>,
    /// The latest 100, in order.
    entries: Vec<LogEntry>,
    /// The notes that nobody has dismissed, in order.
    notes: Vec<LogEntry>,
    /// Those not yet locked, in order of arrival.
    ships: Vec<Waiting<'a>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "lowercase")]
enum Lookahead {
    All,
    #[serde(untagged)]
    #[cfg_attr(test, schemars(untagged))]
    Span(Number),
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "proposal"))]
struct Proposal {
    /// What `confirm` names it by.
    id: String,
    starts_in: Number,
    /// Why it cannot start although it is due.
    #[serde(skip_serializing_if = "Option::is_none")]
    held_by: Option<String>,
    #[serde(flatten)]
    lockage: LiveLockage,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct Undo {
    entry: i64,
    /// What it would take back.
    text: String,
}

impl Console {
    pub(super) fn state(&self) -> State<'_> {
        let (ships, lock) = (&self.desk().ships, self.lock_now());
        let classes: Vec<&str> = self.lock.classes().iter().map(|class| class.name.as_str()).collect();
        let needs = |class| (class, self.needs(Some(class)).into_iter().map(Field::key).collect());
        let planned = self.plan.iter().take(PLANNED).map(|it| Lockage { reason: None, ..it.clone() });
        State {
            lock: self.lock.name(),
            now: self.shown(self.now),
            machine_time: self.machine_behind().map(|time| self.shown(time)),
            revision: self.revision(),
            replay_speed: if let Clock::Replay(replay) = &self.clock { Some(replay.speed) } else { None },
            objective: words::objective_key(self.options.objective),
            lookahead: self
                .options
                .lookahead
                .map_or(Lookahead::All, |span| Lookahead::Span(Number::of(span))),
            directed: self.desk().directed.or(ships.first().map(|it| it.ship.direction.is_some())),
            needs: classes.iter().copied().chain([""]).map(needs).collect(),
            classes,
            weighted: self.lock.has_weights() || self.lock.weighs(ships.iter().map(|it| &it.ship)),
            proposal: self.plan.first().map(|it| self.proposal(it)),
            proposals: self.proposals().map(|it| it.map(|it| self.proposal(it))).collect(),
            chambers: lock
                .chambers()
                .iter()
                .enumerate()
                .map(|(at, chamber)| self.chamber_now(at, chamber))
                .collect(),
            started: self.desk().recent.iter().map(|it| self.passage(it)).collect(),
            planned: planned.map(|it| self.live(&it, ships)).collect(),
            timeline: self.hours(&lock),
            undo: self.listing().standing().next().map(|it| Undo { entry: it.entry, text: it.as_object() }),
            entries: self.listing().entries.iter().map(|it| self.log_entry(it)).collect(),
            notes: self.listing().notes.iter().map(|note| self.log_entry(note)).collect(),
            ships: self.queue(&lock),
        }
    }

    fn proposal(&self, lockage: &Lockage) -> Proposal {
        let held_by = match (lockage.start <= self.now).then(|| self.confirmation(lockage)) {
            Some(Err(Rejection::Refused(_, why))) => Some(why.to_string()),
            _ => None,
        };
        Proposal {
            id: self.id_of(lockage),
            starts_in: Number::of(lockage.start - self.now),
            held_by,
            lockage: self.live(lockage, &self.desk().ships),
        }
    }
}
