//! The dispatcher: ships and time go in, lockages come out.

use std::borrow::Cow;

use super::agenda::Agenda;
use super::closures::LockClosures;
use super::fleet::Departed;
use super::options::{Options, PlanError, Policy};
use super::reasons::reason_for;
use super::situation::Situation;
use crate::model::{Basic, ChamberState, Line, Lock, Lockage, Ship, Span, Time};

/// Decides lockages as ships come into view. It has no clock and does no I/O, and its memory follows the
/// ships in hand. It carries out its own proposals as time [advances](Self::advance), or else is
/// [told](Self::wait_until) what an operator did.
///
/// ```
/// use lockmaster::{Chamber, Dispatcher, Lock, Options, Ship, Span, Time};
///
/// let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
/// let mut dispatcher = Dispatcher::new(lock, Options::new().with_lookahead(Span::new(40)))?;
/// dispatcher.advance(Time::new(0))?;
/// dispatcher.announce(7, &Ship::new(Time::new(10)))?;
/// assert_eq!(dispatcher.proposal().unwrap().chamber, 0);
///
/// dispatcher.announce(8, &Ship::new(Time::new(15)))?;
/// let started = dispatcher.advance(Time::new(12))?;
/// assert_eq!((started[0].chamber, &started[0].ships), (1, &vec![7]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dispatcher {
    pub(super) situation: Situation,
    pub(super) agenda: Agenda,
    stranded: Option<usize>,
    /// For each chamber, how it stood before its last lockage, and whom that took.
    pub(super) before_last: Vec<(ChamberState, Departed)>,
    /// The closures one by one, from the first that an operator gives or ends.
    pub(super) closures: Option<Box<LockClosures>>,
}

impl Dispatcher {
    /// A dispatcher with all chambers free, no ships, and no current time yet.
    ///
    /// # Errors
    ///
    /// If a duration of `options` is negative, or the policy does not cover the lock.
    pub fn new(lock: Lock, options: Options) -> Result<Self, PlanError> {
        if options.reach() < Span::ZERO || options.policy.hold().is_some_and(|hold| hold < Span::ZERO) {
            return Err(PlanError::NegativeDuration);
        }
        let situation = Situation::new(lock, options);
        if options.policy == Policy::NoWait && situation.pair().is_none() {
            return Err(PlanError::OutsideNoWaitModel);
        }
        let before_last = vec![Default::default(); situation.chambers.len()];
        Ok(Self { situation, agenda: Agenda::new(), stranded: None, before_last, closures: None })
    }

    /// Tells of a ship. Lockages name it by `id`; for an `id` that is still waiting, it replaces what was told.
    ///
    /// The ship counts once it is within the lookahead. It is ready no sooner than now, and queues accordingly.
    ///
    /// # Errors
    ///
    /// If the lock cannot take the ship, for the reasons of [`Problem::new`](crate::Problem::new).
    pub fn announce(&mut self, id: usize, ship: &Ship) -> Result<(), PlanError> {
        let lock = &self.situation.lock;
        if self.situation.options.policy == Policy::NoWait
            && Basic::of(lock, [Line::of(lock, ship)]).is_none()
        {
            return Err(PlanError::OutsideNoWaitModel);
        }
        let old = self.situation.announce(id, ship)?;
        let new = self.situation.fleet.ship(id);
        if old.as_ref() != Some(new) {
            self.agenda.stale |= old.iter().chain([new]).any(|ship| ship.arrival <= self.agenda.seen);
        }
        Ok(())
    }

    /// Forgets a ship. Returns whether it was waiting.
    pub fn cancel(&mut self, id: usize) -> bool {
        let old = self.situation.fleet.remove(id);
        self.agenda.stale |= old.as_ref().is_some_and(|old| old.ship.arrival <= self.agenda.seen);
        old.is_some()
    }

    /// Lets time pass, and returns the lockages that start before `time`. Those due at `time` itself stay
    /// open to whatever is announced at that instant.
    ///
    /// # Errors
    ///
    /// If `time` is before the current time, or beyond the limit on instants.
    pub fn advance(&mut self, time: Time) -> Result<Vec<Lockage>, PlanError> {
        self.check_time(time)?;
        let mut started = Vec::new();
        self.run_until(time, &mut started);
        Ok(started)
    }

    /// Returns the lockages for all ships still in hand, as if no more were to be announced.
    pub fn finish(mut self) -> Vec<Lockage> {
        let mut started = Vec::new();
        self.run_until(Time::END, &mut started);
        started
    }

    /// The lockage that it intends to start next, unless it learns something first.
    pub fn proposal(&self) -> Option<Lockage> {
        let agenda = self.current_agenda();
        let mut lockage = agenda.schedule.values().next().filter(|_| self.stranded.is_none())?.clone();
        lockage.reason =
            self.situation.options.explain.then(|| Box::new(reason_for(&self.situation, &agenda, &lockage)));
        self.situation.give_places(&mut lockage);
        Some(lockage)
    }

    /// The ship at which the policy [`NoWait`](Policy::NoWait) has stopped. Nothing starts after that.
    pub fn stopped_at(&self) -> Option<usize> {
        self.stranded
    }

    pub(super) fn check_time(&self, time: Time) -> Result<(), PlanError> {
        if !time.is_within_limit() {
            return Err(PlanError::TimeBeyondLimit);
        }
        if time < self.situation.now { Err(PlanError::TimeGoesBack) } else { Ok(()) }
    }

    /// The agenda for what is known now. Looking at it leaves no trace, so that decisions do not depend
    /// on how the events of one instant are split up.
    pub(super) fn current_agenda(&self) -> Cow<'_, Agenda> {
        let mut agenda = Cow::Borrowed(&self.agenda);
        if !agenda.is_current(&self.situation) {
            agenda.to_mut().refresh(&self.situation);
        }
        agenda
    }

    pub(crate) fn run_until(&mut self, time: Time, started: &mut Vec<Lockage>) {
        while self.situation.now < time && self.stranded.is_none() {
            self.agenda.refresh(&self.situation);
            let next_start = self.agenda.schedule.keys().next().map(|&(start, _)| start);
            let stranded = self.agenda.stranded.filter(|_| next_start.is_none());
            let due =
                next_start.or(stranded.map(|id| self.situation.lock.ready(self.situation.fleet.ship(id))));
            if due.is_some_and(|due| due <= self.situation.now) {
                self.stranded = stranded;
                started.extend(self.start_next());
            } else {
                let reach = self.situation.options.reach();
                let next_sighting =
                    self.situation.fleet.next_arrival(self.situation.seen()).map(|arrival| arrival - reach);
                self.situation.now = due.into_iter().chain(next_sighting).fold(time, Time::min);
            }
        }
        self.situation.now = self.situation.now.max(time);
    }

    /// A search with no effort can do worse than the keeper, so the keeper takes over from it.
    pub(crate) fn hurry_if(&mut self, hurry: bool) {
        let options = &mut self.situation.options;
        if hurry && options.policy == Policy::Lookahead {
            (options.policy, self.agenda.stale, self.agenda.by_rule) = (Policy::KEEPER, true, false);
        }
        options.runners_up &= !hurry;
    }

    /// An instant by which the present agenda is carried out, while there are ships to plan for.
    pub(crate) fn next_step(&mut self) -> Option<Time> {
        self.agenda.refresh(&self.situation);
        let last = self.agenda.schedule.values().next_back().map(|lockage| lockage.end);
        let sighting = || self.situation.fleet.next_arrival(self.situation.seen());
        last.or_else(sighting).filter(|_| self.stopped_at().is_none())
    }

    fn start_next(&mut self) -> Option<Lockage> {
        let next = self.agenda.schedule.values().next()?;
        // A plan for the fronts of long lines knows nothing of the ships behind them.
        if self.situation.wronged_by(next.chamber, &next.ships).is_some() {
            self.agenda.search(&self.situation, true);
            return None;
        }
        let reason =
            self.situation.options.explain.then(|| Box::new(reason_for(&self.situation, &self.agenda, next)));
        let mut lockage = Lockage { reason, ..self.agenda.pop(&self.situation)? };
        self.situation.give_places(&mut lockage);
        self.before_last[lockage.chamber] = self.situation.depart(&lockage);
        Some(lockage)
    }
}
