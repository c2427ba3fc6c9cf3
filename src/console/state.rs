//! The console's state, as its page and other systems get it.

use serde::Serialize;

use super::clock::Clock;
use super::fact::{Entry, Fact, Passage};
use super::station::{Console, is_indefinite};
use crate::export::{Fields, Instant, LiveLockage, Number, ShipFields, Wording, words};
use crate::model::{Chamber, Direction, Lockage, Ship, Span, Time};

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
    /// Some waits cost more than their length.
    weighted: bool,
    proposal: Option<Proposal>,
    chambers: Vec<ChamberNow>,
    /// The latest 30.
    started: Vec<LiveLockage>,
    undo: Option<Undo>,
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
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct Proposal {
    /// What `confirm` names it by.
    id: String,
    starts_in: Number,
    #[serde(flatten)]
    lockage: LiveLockage,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct ChamberNow {
    name: String,
    #[cfg_attr(test, schemars(extend("enum" = ["upper", "lower", null])))]
    side: Option<&'static str>,
    has_moved: bool,
    under_way: Option<LiveLockage>,
    time_left: Option<Number>,
    closed: bool,
    closed_until: Option<Instant>,
    /// Only its opening hours close it, which `reopen` does not change.
    outside_hours: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct Undo {
    entry: i64,
    /// What it would take back.
    text: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct Waiting<'a> {
    key: &'a str,
    #[serde(flatten)]
    fields: ShipFields<'a>,
    arrived: bool,
    /// When its approach is over.
    ready: Instant,
    chamber: Option<&'a str>,
    expected_start: Option<Instant>,
    expected_wait: Option<Number>,
}

impl Console {
    pub(super) fn state(&self) -> State<'_> {
        let ships = &self.desk().ships;
        let proposal = self.plan.first().zip(self.proposal_id()).map(|(lockage, id)| Proposal {
            id,
            starts_in: Number::of(lockage.start - self.now),
            lockage: self.live(lockage, ships),
        });
        let mut lockage_of = vec![None; ships.len()];
        self.plan.iter().for_each(|it| it.ships.iter().for_each(|&ship| lockage_of[ship] = Some(it)));
        let mut queue: Vec<(&Entry, Option<&Lockage>)> = ships.iter().zip(lockage_of).collect();
        queue.sort_by_key(|(ship, _)| ship.queued);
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
            classes: self.lock.classes().iter().map(|class| class.name.as_str()).collect(),
            weighted: self.lock.has_weights() || self.lock.weighs(ships.iter().map(|it| &it.ship)),
            proposal,
            chambers: self.lock_now().chambers().iter().map(|chamber| self.chamber_now(chamber)).collect(),
            started: self.desk().recent.iter().map(|it| self.passage(it)).collect(),
            undo: self.undoable.as_ref().map(|(entry, fact)| Undo { entry: *entry, text: describe(fact) }),
            ships: queue.into_iter().map(|(ship, lockage)| self.waiting(ship, lockage)).collect(),
        }
    }

    fn shown(&self, time: Time) -> Instant {
        Instant::of(time, &self.notation)
    }

    /// `lockage` names ships by their position in `ships`.
    fn live(&self, lockage: &Lockage, ships: &[Entry]) -> LiveLockage {
        let ship = |at: usize| -> &Ship { &ships[at].ship };
        let wording = Wording::live(&self.lock, self.options.objective, &self.notation, ship);
        LiveLockage::of(lockage, &wording, |at| ships[at].key.clone())
    }

    fn passage(&self, passage: &Passage) -> LiveLockage {
        self.live(&passage.lockage(&self.lock, 0), &passage.ships)
    }

    fn waiting<'a>(
        &'a self,
        Entry { key, ship, queued, .. }: &'a Entry,
        lockage: Option<&Lockage>,
    ) -> Waiting<'a> {
        Waiting {
            key,
            fields: ShipFields { ship, fields: Fields::ALL, notation: &self.notation },
            arrived: *queued <= self.now,
            ready: self.shown(*queued + self.lock.approach()),
            chamber: lockage.map(|it| self.lock.chambers()[it.chamber].name.as_str()),
            expected_start: lockage.map(|it| self.shown(it.start)),
            expected_wait: lockage.map(|it| Number::of(self.lock.wait(ship, it.start))),
        }
    }

    fn chamber_now(&self, chamber: &Chamber) -> ChamberNow {
        let last = self.desk().chambers.get(&chamber.name).and_then(|log| log.last.as_ref());
        let running = last.filter(|last| last.trip().end > self.now);
        let opens = Some(chamber.earliest_open(self.now, Span(1))).filter(|&time| time > self.now);
        let side = |went| if went == Direction::Up { "upper" } else { "lower" };
        ChamberNow {
            name: chamber.name.clone(),
            side: last.and_then(|last| last.trip().direction).map(side),
            has_moved: last.is_some(),
            under_way: running.map(|it| self.passage(it)),
            time_left: running.map(|it| Number::of(it.trip().end - self.now)),
            closed: opens.is_some(),
            closed_until: opens.filter(|&time| !is_indefinite(time - self.now)).map(|time| self.shown(time)),
            outside_hours: opens.is_some()
                && chamber.closed.first().is_none_or(|closure| closure.from > self.now),
        }
    }
}

/// What undoing `fact` would take back.
fn describe(fact: &Fact) -> String {
    match fact {
        Fact::Announced { ship } => format!("announcing {}", ship.name()),
        Fact::Cancelled { ship } => format!("cancelling {}", ship.name()),
        Fact::Started { lockage, .. } => format!("the start of chamber {}", lockage.chamber),
        Fact::Ended { chamber, .. } => format!("the end time of chamber {chamber}"),
        Fact::Closed { chamber, .. } => format!("closing chamber {chamber}"),
        Fact::Reopened { chamber, .. } => format!("reopening chamber {chamber}"),
        Fact::Opened { .. } | Fact::Undone { .. } | Fact::ClockSetBack(_) => String::new(),
    }
}
