//! The console's core: facts from the journal, and the dispatcher's advice on them.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::clock::Clock;
use super::desk::{ChamberLog, Desk};
use super::fact::{Entry, Fact, Passage, Signed};
use super::journal::{Inspected, Journal, JournalError, Sum};
use super::listing::Listing;
use crate::files::events::refusal;
use crate::files::{InputError, Notation, quoted};
use crate::model::{Basic, Basis, Line, Lock, Lockage, Problem, Span, Time};
use crate::no_wait::Pair;
use crate::online::{Dispatcher, Options, PlanError, Standing, is_indefinite};

/// What a console is started with.
pub(crate) struct Setup {
    pub lock: Lock,
    pub options: Options,
    pub notation: Notation,
    pub overdue_after: Option<Span>,
}

pub(crate) struct Console {
    /// As in the lock file.
    pub(super) lock: Lock,
    pub(super) options: Options,
    pub(super) notation: Notation,
    overdue_after: Option<Span>,
    pub(super) journal: Journal,
    pub(super) clock: Clock,
    pub(super) now: Time,
    /// The intended lockages, which name ships by their position on the desk. The first is the proposal.
    pub(super) plan: Vec<Lockage>,
    /// The keys of the proposal's ships, since their positions change.
    shown_keys: Vec<String>,
}

/// What is known of a ship's whereabouts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Expected,
    Here,
    Overdue,
}

impl Presence {
    pub fn key(self) -> &'static str {
        ["expected", "here", "overdue"][self as usize]
    }
}

impl Console {
    pub fn open(
        Setup { lock, options, notation, overdue_after }: Setup,
        inspected: Inspected,
        clock: Clock,
    ) -> Result<Self, JournalError> {
        let Sum { desk, recorded, .. } = inspected.sum();
        let now = clock.start(options).max(*recorded);
        let misfit = |why: String| {
            let name = inspected.name();
            JournalError::Unusable(format!(
                "{name} does not fit this lock: {why}, or choose a new folder with `--data`"
            ))
        };
        let chambers: Vec<String> = lock.chambers().iter().map(|chamber| chamber.name.clone()).collect();
        if let Some(missing) = desk.chambers.keys().find(|name| !chambers.contains(name)) {
            let missing = quoted(missing);
            return Err(misfit(format!(
                "it has a chamber {missing}; keep that in the lock and close it in the console"
            )));
        }
        for ship in &desk.ships {
            Problem::new(lock.clone(), [ship.queueing()]).map_err(|error| {
                let why = refusal(&error.into(), ship.name(), &notation);
                misfit(format!("{why}; start with the earlier lock and cancel that ship"))
            })?;
        }

        let has_new_chambers = chambers.len() > desk.chambers.len();
        let journal = inspected.open()?;
        let (plan, shown_keys) = (Vec::new(), Vec::new());
        let mut console =
            Self { lock, options, notation, overdue_after, journal, clock, now, plan, shown_keys };
        if has_new_chambers {
            console.record(&Fact::Opened { chambers }.into(), None)?;
        }
        console.replan();
        Ok(console)
    }

    pub(super) fn desk(&self) -> &Desk {
        &self.journal.sum().desk
    }

    /// The number of the journal's last entry.
    pub(super) fn revision(&self) -> i64 {
        self.journal.sum().revision
    }

    pub(super) fn listing(&self) -> &Listing {
        &self.journal.sum().listing
    }

    /// Makes a fact durable, and only then lets it count.
    pub(super) fn record(&mut self, signed: &Signed, client_id: Option<&str>) -> Result<i64, JournalError> {
        let time = if let Fact::ClockSetBack(set_back) = signed.fact { Time(set_back.to) } else { self.now };
        self.journal.append(signed, time, client_id)?;
        self.now = time;
        self.replan();
        Ok(self.revision())
    }

    /// In a replay, every ship comes when the log says.
    pub(super) fn presence(&self, entry: &Entry) -> Presence {
        match entry.ship.arrival <= self.now {
            false => Presence::Expected,
            true if entry.here == Some(true) || self.clock.is_playing() => Presence::Here,
            true => Presence::Overdue,
        }
    }

    /// It has been overdue for so long that the plan goes on without it.
    pub(super) fn has_dropped_out(&self, entry: &Entry) -> bool {
        self.presence(entry) == Presence::Overdue
            && self.overdue_after.is_some_and(|after| self.now - entry.ship.arrival >= after)
    }

    /// The lock with the operator's closures and reopenings.
    pub(super) fn lock_now(&self) -> Lock {
        self.lock_by(self.desk())
    }

    fn lock_by(&self, desk: &Desk) -> Lock {
        let mut lock = self.lock.clone();
        for (at, log) in self.logs(desk).enumerate().filter_map(|(at, log)| Some((at, log?))) {
            log.closures.impose(&mut lock, at, self.now);
        }
        lock.forget_closures_until(self.now);
        lock
    }

    /// What is on record for each chamber of the lock.
    pub(super) fn logs<'a>(&'a self, desk: &'a Desk) -> impl Iterator<Item = Option<&'a ChamberLog>> {
        self.lock.chambers().iter().map(|chamber| desk.chambers.get(&chamber.name))
    }

    /// A dispatcher for the ships that are in the plan, and `also` for these.
    pub(super) fn dispatcher(&self, also: &[usize]) -> Result<Dispatcher, InputError> {
        self.dispatcher_at(self.now, also)
    }

    fn dispatcher_at(&self, time: Time, also: &[usize]) -> Result<Dispatcher, InputError> {
        let ships = self.desk().ships.iter().enumerate();
        self.resumed(
            self.desk(),
            time,
            ships.filter(|(id, it)| !self.has_dropped_out(it) || also.contains(id)),
        )
    }

    /// Whether the lock can take all ships of `desk`. Where two disagree, the one with the key `suspect` is blamed.
    pub(super) fn check(&self, desk: &Desk, suspect: Option<&str>) -> Result<(), InputError> {
        let mut ships: Vec<_> = desk.ships.iter().enumerate().collect();
        ships.sort_by_key(|(_, it)| Some(it.key.as_str()) == suspect);
        self.resumed(desk, self.now, ships.into_iter()).map(drop)
    }

    /// A dispatcher that takes up from `desk` at `time`, with `ships` in hand.
    fn resumed<'a>(
        &self,
        desk: &Desk,
        time: Time,
        ships: impl Iterator<Item = (usize, &'a Entry)>,
    ) -> Result<Dispatcher, InputError> {
        let chambers = self.logs(desk).map(|log| log.map(ChamberLog::state).unwrap_or_default()).collect();
        let standings = ships.map(|(id, it)| Standing {
            id,
            ship: it.ship.arriving_at(it.ship.arrival),
            queued: it.queued,
            overtaken: it.overtaken,
        });
        let options =
            Options { lookahead: self.options.lookahead.map(|it| it + (self.now - time)), ..self.options };
        Dispatcher::new(self.lock_by(desk), options)
            .and_then(|it| it.resume(time, chambers, desk.directed, standings))
            .map(|it| it.recalling(desk.recent.iter().map(|it| (it.trip(), it.ships.len()))))
            .map_err(|error| {
                let ship = if let PlanError::Ship(error) = &error { error.ship() } else { None };
                refusal(&error, ship.map_or("", |ship| desk.ships[ship].name()), &self.notation)
            })
    }

    pub(super) fn replan(&mut self) {
        let still_here: Option<Vec<usize>> =
            self.shown_keys.iter().map(|key| self.desk().position(key)).collect();
        let shown = self.plan.first().zip(still_here).map(|(shown, ships)| Lockage {
            ships,
            reason: None,
            ..shown.clone()
        });
        let forecast =
            |time| self.dispatcher_at(time, &[]).map(|it| it.forecast(shown.as_ref())).unwrap_or_default();

        // Nobody confirms to the second. While the first ship has only just arrived, the no-wait rule
        // still decides for it as if it were on time.
        let first_arrival = self
            .desk()
            .ships
            .iter()
            .filter(|ship| !self.has_dropped_out(ship))
            .map(|ship| ship.queued + self.lock.approach())
            .min()
            .filter(|&arrival| arrival < self.now);
        let lock = self.lock_now();
        let pair =
            Basic::of(&lock, self.desk().ships.iter().map(|it| Line::of(&lock, &it.ship))).and_then(Pair::of);
        let on_time =
            first_arrival.zip(pair).filter(|&(arrival, pair)| (self.now - arrival) * 4 <= pair.lockages[0]);
        let by_rule = |plan: &Vec<Lockage>| {
            plan.first()
                .and_then(Lockage::reason)
                .is_some_and(|it| !matches!(it.basis, Basis::LeastCost { .. }))
        };
        let mut plan = on_time
            .map(|(arrival, _)| forecast(arrival))
            .filter(by_rule)
            .unwrap_or_else(|| forecast(self.now));

        plan.retain(|lockage| !is_indefinite(lockage.start - self.now));
        // A move that waits for a chamber closed until further notice is no alternative.
        for reason in plan.iter_mut().filter_map(|it| it.reason.as_mut()) {
            if let Basis::LeastCost { runner_up } = &mut reason.basis {
                runner_up.take_if(|it| is_indefinite(it.start - self.now) || is_indefinite(it.extra_cost));
            }
        }
        for lockage in plan.iter_mut().filter(|lockage| lockage.start < self.now) {
            (lockage.start, lockage.end) = (self.now, self.now + (lockage.end - lockage.start));
        }
        self.shown_keys = plan
            .iter()
            .take(1)
            .flat_map(|it| &it.ships)
            .map(|&ship| self.desk().ships[ship].key.clone())
            .collect();
        self.plan = plan;
    }

    /// The lockages of `passages` and then of the plan, and the ships that they name. Those in hand come first.
    pub(super) fn with_plan<'a>(
        &'a self,
        passages: impl Iterator<Item = &'a Passage>,
    ) -> (Vec<&'a Entry>, Vec<Lockage>) {
        let (mut ships, mut lockages) = (self.desk().ships.iter().collect::<Vec<_>>(), Vec::new());
        for passage in passages {
            lockages.push(passage.lockage(&self.lock, ships.len()));
            ships.extend(&passage.ships);
        }
        lockages.extend(self.plan.iter().cloned());
        (ships, lockages)
    }

    /// For each chamber, its next move.
    pub(super) fn proposals(&self) -> impl Iterator<Item = Option<&Lockage>> {
        (0..self.lock.chambers().len()).map(|at| self.plan.iter().find(|it| it.chamber == at))
    }

    /// Names a proposal, so that it can be confirmed only once. It outlasts a restart, and not a lockage
    /// of its chamber.
    pub(super) fn id_of(&self, proposal: &Lockage) -> String {
        let (desk, mut hasher) = (self.desk(), DefaultHasher::new());
        let lockages =
            desk.chambers.get(&self.lock.chambers()[proposal.chamber].name).map(|log| log.lockages);
        let keys: Vec<&String> = proposal.ships.iter().map(|&ship| &desk.ships[ship].key).collect();
        (proposal.chamber, lockages, proposal.direction, keys).hash(&mut hasher);
        format!("{:016x}", hasher.finish())
    }
}
