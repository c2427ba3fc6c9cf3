//! The dispatcher: ships and time go in, lockages come out.

use std::borrow::Cow;

use super::agenda::Agenda;
use super::options::{Options, PlanError, Policy};
use super::reasons::reason_for;
use super::situation::Situation;
use super::state::{LockEvent, LockState};
use crate::model::{Basic, Line, Lock, Lockage, Ship, Span, Time};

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
    situation: Situation,
    agenda: Agenda,
    stranded: Option<usize>,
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
        let situation = Situation::new(LockState::new(lock), options);
        if options.policy == Policy::NoWait && situation.pair().is_none() {
            return Err(PlanError::OutsideNoWaitModel);
        }
        Ok(Self { situation, agenda: Agenda::new(), stranded: None })
    }

    /// Tells of a ship. Lockages name it by `id`; for an `id` that is still waiting, it replaces what was told.
    ///
    /// The ship counts once it is within the lookahead. It is ready no sooner than now, and queues accordingly.
    ///
    /// # Errors
    ///
    /// If the lock cannot take the ship, for the reasons of [`Problem::new`](crate::Problem::new).
    pub fn announce(&mut self, id: usize, ship: &Ship) -> Result<(), PlanError> {
        let state = &mut self.situation.state;
        if self.situation.options.policy == Policy::NoWait
            && Basic::of(state.lock(), [Line::of(state.lock(), ship)]).is_none()
        {
            return Err(PlanError::OutsideNoWaitModel);
        }
        let announcement = state.check_announcement(id, ship)?;
        let (old, new) = (state.ships().get(id).map(|known| &known.ship), &announcement.ship);
        if old != Some(new) {
            self.agenda.stale |= old.into_iter().chain([new]).any(|ship| ship.arrival <= self.agenda.seen);
        }
        // The first ship settles that for good, even if it is cancelled.
        if state.settled_directions().is_none() {
            state.apply(LockEvent::DirectionsSettled { directed: ship.direction.is_some() });
        }
        state.apply(LockEvent::Announced(announcement));
        Ok(())
    }

    /// Forgets a ship. Returns whether it was waiting.
    pub fn cancel(&mut self, id: usize) -> bool {
        let Some(waiting) = self.situation.state.ships().get(id) else { return false };
        self.agenda.stale |= waiting.ship.arrival <= self.agenda.seen;
        self.situation.state.apply(LockEvent::Cancelled { ship: id });
        true
    }

    /// Lets time pass, and returns the lockages that start before `time`. Those due at `time` itself stay
    /// open to whatever is announced at that instant.
    ///
    /// # Errors
    ///
    /// If `time` is before the current time, or beyond the limit on instants.
    pub fn advance(&mut self, time: Time) -> Result<Vec<Lockage>, PlanError> {
        self.check_time(time)?;
        Ok(self.run_until(time))
    }

    /// Returns the lockages for all ships still in hand, as if no more were to be announced.
    pub fn finish(mut self) -> Vec<Lockage> {
        self.run_until(Time::END)
    }

    /// The lockage that it intends to start next, unless it learns something first.
    pub fn proposal(&self) -> Option<Lockage> {
        let agenda = self.current_agenda();
        let mut lockage = agenda.first().filter(|_| self.stranded.is_none())?.clone();
        lockage.reason =
            self.situation.options.explain.then(|| Box::new(reason_for(&self.situation, &agenda, &lockage)));
        self.situation.state.give_places(&mut lockage);
        Some(lockage)
    }

    /// The ship at which the policy [`NoWait`](Policy::NoWait) has stopped. Nothing starts after that.
    pub fn stopped_at(&self) -> Option<usize> {
        self.stranded
    }

    pub(crate) fn state(&self) -> &LockState {
        &self.situation.state
    }

    pub(crate) fn options(&self) -> Options {
        self.situation.options
    }

    /// Takes in something that the policy did not expect.
    pub(crate) fn apply(&mut self, event: LockEvent) {
        self.situation.state.apply(event);
        self.agenda.stale = true;
    }

    /// Takes in a start that the policy did not make.
    pub(super) fn record(&mut self, lockage: &Lockage) {
        self.situation.record(lockage);
        self.agenda.stale = true;
    }

    pub(super) fn check_time(&self, time: Time) -> Result<(), PlanError> {
        if !time.is_within_limit() {
            return Err(PlanError::TimeBeyondLimit);
        }
        if time < self.situation.state.now() { Err(PlanError::TimeGoesBack) } else { Ok(()) }
    }

    /// The agenda for what is known now. Looking at it leaves no trace, so that decisions do not depend
    /// on how the events of one instant are split up.
    fn current_agenda(&self) -> Cow<'_, Agenda> {
        let mut agenda = Cow::Borrowed(&self.agenda);
        if !agenda.is_current(&self.situation) {
            agenda.to_mut().refresh(&self.situation);
        }
        agenda
    }

    /// As [`advance`](Self::advance), for a time that may be beyond the limit.
    pub(crate) fn run_until(&mut self, time: Time) -> Vec<Lockage> {
        let mut started = Vec::new();
        while self.state().now() < time {
            match self.next_due() {
                Some(due) if due <= self.state().now() => started.extend(self.start_due()),
                due => self.pass_time(due.map_or(time, |due| due.min(time))),
            }
        }
        started
    }

    /// When it next has to move, or else sees another ship. That is now or past only for a move.
    pub(crate) fn next_due(&mut self) -> Option<Time> {
        if self.stranded.is_some() {
            return None;
        }
        self.agenda.refresh(&self.situation);
        let state = &self.situation.state;
        let stop = || self.agenda.stranded.map(|id| state.lock().ready(state.ships().ship(id)));
        let next_move = self.agenda.first().map(|lockage| lockage.start).or_else(stop);
        if next_move.is_some_and(|due| due <= state.now()) {
            return next_move;
        }
        let next_arrival = state.ships().next_arrival(self.situation.seen());
        let sighting = next_arrival.map(|arrival| arrival - self.situation.options.reach());
        next_move.into_iter().chain(sighting).min()
    }

    /// Lets time pass, up to what is [next due](Self::next_due) at most.
    pub(crate) fn pass_time(&mut self, time: Time) {
        self.situation.state.apply(LockEvent::TimeSet(time));
    }

    /// Makes the move that [is due](Self::next_due). It is none if the policy stops, or has to think again.
    pub(crate) fn start_due(&mut self) -> Option<Lockage> {
        let Some(next) = self.agenda.first() else {
            self.stranded = self.agenda.stranded;
            return None;
        };
        // A plan for the fronts of long lines knows nothing of the ships behind them.
        if self.situation.state.wronged_by(next.chamber, &next.ships).is_some() {
            self.agenda.search(&self.situation, true);
            return None;
        }
        let reason =
            self.situation.options.explain.then(|| Box::new(reason_for(&self.situation, &self.agenda, next)));
        let mut lockage = Lockage { reason, ..self.agenda.pop(&self.situation)? };
        self.situation.state.give_places(&mut lockage);
        self.situation.record(&lockage);
        Some(lockage)
    }

    /// A search with no effort can do worse than the keeper, so the keeper takes over from it.
    pub(crate) fn hurry_if(&mut self, hurry: bool) {
        let options = &mut self.situation.options;
        if hurry && options.policy == Policy::Lookahead {
            (options.policy, self.agenda.stale, self.agenda.by_rule) = (Policy::KEEPER, true, false);
        }
        options.runners_up &= !hurry;
    }
}
