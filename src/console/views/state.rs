//! The console's state, as its page and other systems get it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::cards::{ChamberCard, Started, planned_lockage};
use super::log::LogEntry;
use super::queue::{ShipRow, ship_rows};
use super::timeline::Hours;
use crate::console::forecast::{Forecast, proposal_id};
use crate::console::intake::possible_lockage;
use crate::console::present::Present;
use crate::console::rejection::Rejection;
use crate::export::{Instant, LiveLockage, Number, words};
use crate::model::{Field, Lockage, Time, cost};
use crate::online::Attempt;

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
    lookahead: ShownLookahead,
    /// Whether ships have directions, once that is known.
    directed: Option<bool>,
    /// The names of the lock's classes.
    classes: Vec<&'a str>,
    /// For each class, and "" for none, the measures that an announcement should give.
    needs: BTreeMap<&'a str, Vec<&'static str>>,
    /// Some waits cost more than their length.
    weighted: bool,
    /// Why no moves can be proposed. It is left out while they can.
    #[serde(skip_serializing_if = "Option::is_none")]
    planning_error: Option<String>,
    /// The next move of all.
    proposal: Option<Proposal>,
    /// The next move of each chamber.
    proposals: Vec<Option<Proposal>>,
    chambers: Vec<ChamberCard>,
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
    ships: Vec<ShipRow<'a>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "lowercase")]
enum ShownLookahead {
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

/// What the state says about the console's clock.
pub(in crate::console) struct ClockFace {
    pub machine_time: Option<Time>,
    pub replay_speed: Option<f64>,
}

impl<'a> State<'a> {
    pub(in crate::console) fn of(
        present: Present<'a>,
        forecast: &Forecast,
        revision: i64,
        clock: ClockFace,
    ) -> Self {
        let Present { setup, desk, listing, .. } = present;
        let (lock, chambers) = (&setup.lock, 0..setup.lock.chambers().len());
        let classes: Vec<&str> = lock.classes().iter().map(|class| class.name.as_str()).collect();
        let needs = |class| (class, setup.needs(Some(class)).into_iter().map(Field::key).collect());
        let proposal = |lockage| Proposal::of(lockage, present);
        let without_reason =
            |lockage: &Lockage| planned_lockage(&Lockage { reason: None, ..lockage.clone() }, present);
        Self {
            lock: lock.name(),
            now: setup.instant(present.now()),
            machine_time: clock.machine_time.map(|time| setup.instant(time)),
            revision,
            replay_speed: clock.replay_speed,
            objective: words::objective_key(setup.options.objective),
            lookahead: setup
                .options
                .lookahead
                .map_or(ShownLookahead::All, |span| ShownLookahead::Span(Number::of(span))),
            directed: present.state().directed(),
            needs: classes.iter().copied().chain([""]).map(needs).collect(),
            classes,
            weighted: cost::has_weights(lock) || cost::weighs(lock, desk.ships().map(|known| known.ship)),
            planning_error: forecast.failure(),
            proposal: forecast.proposal().map(proposal),
            proposals: chambers.clone().map(|at| forecast.proposal_for(at).map(proposal)).collect(),
            chambers: chambers.map(|at| ChamberCard::of(at, present)).collect(),
            started: desk.recent().iter().map(|passage| Started::of(passage, setup)).collect(),
            planned: forecast.lockages.iter().take(PLANNED).map(without_reason).collect(),
            timeline: Hours::of(present),
            undo: listing.standing().next().map(|last| Undo { entry: last.entry, text: last.as_object() }),
            entries: listing.entries.iter().map(|listed| LogEntry::of(listed, present)).collect(),
            notes: listing.notes.iter().map(|note| LogEntry::of(note, present)).collect(),
            ships: ship_rows(present, forecast),
        }
    }
}

impl Proposal {
    fn of(lockage: &Lockage, present: Present) -> Self {
        let now = present.now();
        let trial = (lockage.start <= now).then(|| possible_lockage(&Attempt::like(lockage, now), present));
        Self {
            id: proposal_id(lockage, present.desk),
            starts_in: Number::of(lockage.start - now),
            held_by: if let Some(Err(Rejection::Refused(_, why))) = trial {
                Some(why.to_string())
            } else {
                None
            },
            lockage: planned_lockage(lockage, present),
        }
    }
}
