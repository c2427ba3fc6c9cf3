//! The console's core: facts from the journal, and the dispatcher's advice on them.

use super::clock::Clock;
use super::desk::{ChamberLog, Desk};
use super::fact::{Entry, Fact};
use super::journal::{Inspected, Journal, JournalError, Sum};
use crate::files::events::refusal;
use crate::files::{InputError, Notation, quoted};
use crate::model::{Basic, Basis, Closure, Line, Lock, Lockage, Problem, Span, Time, Total};
use crate::no_wait::Pair;
use crate::online::{Dispatcher, Options, PlanError, Standing};

/// A closure with no end is planned as if it lasted this long.
pub(super) const INDEFINITELY: Span = Span::new(10 * 366 * 86_400);

/// Whether `delay` is so long that it can only come from such a closure.
pub(super) fn is_indefinite(delay: impl Into<Total>) -> bool {
    delay.into() >= Span(INDEFINITELY.0 / 2).into()
}

pub(crate) struct Console {
    /// As in the lock file.
    pub(super) lock: Lock,
    pub(super) options: Options,
    pub(super) notation: Notation,
    pub(super) journal: Journal,
    pub(super) clock: Clock,
    pub(super) now: Time,
    pub(super) undoable: Option<(i64, Fact)>,
    /// The intended lockages, which name ships by their position on the desk. The first is the proposal.
    pub(super) plan: Vec<Lockage>,
    /// The keys of the proposal's ships, since their positions change.
    shown_keys: Vec<String>,
}

impl Console {
    pub fn open(
        lock: Lock,
        options: Options,
        notation: Notation,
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
                let why = refusal(&error.into(), &ship.key, &notation);
                misfit(format!("{why}; start with the earlier lock and cancel that ship"))
            })?;
        }

        let has_new_chambers = chambers.len() > desk.chambers.len();
        let journal = inspected.open()?;
        let (undoable, plan, shown_keys) = (journal.undoable()?, Vec::new(), Vec::new());
        let mut console = Self { lock, options, notation, journal, clock, now, undoable, plan, shown_keys };
        if has_new_chambers {
            console.record(&Fact::Opened { chambers }, None)?;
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

    /// Makes `fact` durable, and only then lets it count.
    pub(super) fn record(&mut self, fact: &Fact, client_id: Option<&str>) -> Result<i64, JournalError> {
        let time = if let Fact::ClockSetBack(set_back) = fact { Time(set_back.to) } else { self.now };
        self.journal.append(fact, time, client_id)?;
        self.now = time;
        // The fact is safe by now, so a failed read must not make it look refused.
        let latest = || self.journal.undoable().unwrap_or(None);
        self.undoable = if fact.is_undoable() { Some((self.revision(), fact.clone())) } else { latest() };
        self.replan();
        Ok(self.revision())
    }

    /// The lock with the operator's closures and reopenings.
    pub(super) fn lock_now(&self) -> Lock {
        let mut lock = self.lock.clone();
        for (at, log) in self.logs().enumerate().filter_map(|(at, log)| Some((at, log?))) {
            if let Some(reopened) = log.reopened {
                lock.reopen(at, Time(reopened));
            }
            if let Some((from, until)) = log.closed {
                lock.close(at, Closure::new(Time(from), until.map_or(Time(from) + INDEFINITELY, Time)));
            }
        }
        lock.forget_closures_until(self.now);
        lock
    }

    /// What is on record for each chamber of the lock.
    fn logs(&self) -> impl Iterator<Item = Option<&ChamberLog>> {
        self.lock.chambers().iter().map(|chamber| self.desk().chambers.get(&chamber.name))
    }

    /// A dispatcher that takes up from the facts at `time`, with `ships` in hand.
    pub(super) fn dispatcher_for(&self, ships: &[Entry], time: Time) -> Result<Dispatcher, InputError> {
        let chambers = self.logs().map(|log| log.map(ChamberLog::state).unwrap_or_default()).collect();
        let standings = ships.iter().enumerate().map(|(id, it)| Standing {
            id,
            ship: it.queueing(),
            overtaken: it.overtaken,
        });
        let options =
            Options { lookahead: self.options.lookahead.map(|it| it + (self.now - time)), ..self.options };
        Dispatcher::new(self.lock_now(), options)
            .and_then(|it| it.resume(time, chambers, self.desk().directed, standings))
            .map(|it| it.recalling(self.desk().recent.iter().map(|it| (it.trip(), it.ships.len()))))
            .map_err(|error| {
                let ship = if let PlanError::Ship(error) = &error { error.ship() } else { None };
                refusal(&error, ship.map_or("", |ship| &ships[ship].key), &self.notation)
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
        let forecast = |time| {
            self.dispatcher_for(&self.desk().ships, time)
                .map(|it| it.forecast(shown.as_ref()))
                .unwrap_or_default()
        };

        // Nobody confirms to the second. While the first ship has only just arrived, the no-wait rule
        // still decides for it as if it were on time.
        let first_arrival = self
            .desk()
            .ships
            .iter()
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
        if let Some(Basis::LeastCost { runner_up }) =
            plan.first_mut().and_then(|it| Some(&mut it.reason.as_mut()?.basis))
        {
            runner_up.take_if(|it| is_indefinite(it.start - self.now) || is_indefinite(it.extra_cost));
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

    /// Names the proposal, so that it can be confirmed only once. It outlasts a restart, and not a lockage
    /// of its chamber.
    pub(super) fn proposal_id(&self) -> Option<String> {
        use std::hash::{DefaultHasher, Hash, Hasher};
        let proposal = self.plan.first()?;
        let mut hasher = DefaultHasher::new();
        let lockages =
            self.desk().chambers.get(&self.lock.chambers()[proposal.chamber].name).map(|log| log.lockages);
        (proposal.chamber, lockages, proposal.direction, &self.shown_keys).hash(&mut hasher);
        Some(format!("{:016x}", hasher.finish()))
    }
}
