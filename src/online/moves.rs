//! The operator's moves: telling the dispatcher what really happened.

use super::dispatcher::Dispatcher;
use super::options::{PlanError, Policy};
use super::refusal::Refusal;
use super::state::{Attempt, Ending, LockEvent};
use crate::model::{Direction, Lockage, Time};

impl Dispatcher {
    /// Lets time pass and starts nothing, where [`advance`](Self::advance) would carry out the proposals.
    /// It is for a lock at which an operator decides, and reports each move.
    ///
    /// ```
    /// use lockmaster::{Chamber, Dispatcher, Lock, Options, Ship, Span, Time};
    ///
    /// let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
    /// let mut dispatcher = Dispatcher::new(lock, Options::new())?;
    /// dispatcher.announce(7, &Ship::new(Time::new(0)))?;
    /// dispatcher.announce(8, &Ship::new(Time::new(30)))?;
    ///
    /// dispatcher.wait_until(Time::new(3))?;
    /// assert_eq!(dispatcher.start(0, &[8]).unwrap_err().rule(), "arrival");
    /// assert_eq!(dispatcher.start(0, &[7])?.end, Time::new(23));
    ///
    /// dispatcher.end(0, Time::new(40))?;
    /// dispatcher.close(1, Time::new(25), Time::new(500))?;
    /// assert_eq!(dispatcher.proposal().unwrap().start, Time::new(40));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `time` is before the current time, or beyond the limit on instants.
    pub fn wait_until(&mut self, time: Time) -> Result<(), PlanError> {
        self.check_time(time)?;
        self.apply(LockEvent::TimeSet(time));
        self.apply(LockEvent::PastClosuresForgotten);
        Ok(())
    }

    /// Starts a lockage of `chamber` with the ships `ids` now, whether or not it is the proposed one.
    /// With no ships, the chamber turns.
    ///
    /// # Errors
    ///
    /// If that lockage would break a rule.
    pub fn start(&mut self, chamber: usize, ids: &[usize]) -> Result<Lockage, Refusal> {
        self.start_at(chamber, ids, self.state().now())
    }

    /// As [`start`](Self::start), for a lockage that began at `time` and is told late.
    ///
    /// # Errors
    ///
    /// If that lockage would break a rule, or `time` is yet to come.
    pub fn start_at(&mut self, chamber: usize, ids: &[usize], time: Time) -> Result<Lockage, Refusal> {
        self.carry_out(&Attempt::new(chamber, ids, time))
    }

    /// As [`start_at`](Self::start_at), against the rules on overtaking, classes, pins, approach, exchange,
    /// opening hours and closures.
    ///
    /// # Errors
    ///
    /// If it cannot have happened: the chamber was busy, on the other side or too small, or the ships go
    /// different ways or had not arrived.
    pub fn force_start(&mut self, chamber: usize, ids: &[usize], time: Time) -> Result<Lockage, Refusal> {
        self.carry_out(&Attempt { is_forced: true, ..Attempt::new(chamber, ids, time) })
    }

    fn carry_out(&mut self, attempt: &Attempt) -> Result<Lockage, Refusal> {
        let lockage = self.state().check_start(attempt)?;
        self.record(&lockage);
        Ok(lockage)
    }

    /// Tells where the water of `chamber` stands: its next lockage goes the way `ready_for`.
    ///
    /// # Errors
    ///
    /// If the chamber is busy, or ships have no directions.
    pub fn level(&mut self, chamber: usize, ready_for: Direction) -> Result<(), Refusal> {
        if self.options().policy == Policy::NoWait {
            return Err(Refusal::no_sides(self.state().check_chamber(chamber)?));
        }
        self.state().check_level(chamber)?;
        self.apply(LockEvent::Levelled { chamber, ready_for });
        Ok(())
    }

    /// Gives up the lockage that is under way in `chamber`, which is then free on the side from which it
    /// started. Returns the ids of its ships, which are back in their places.
    ///
    /// # Errors
    ///
    /// If none is under way, or one of those ids was announced anew.
    pub fn abort(&mut self, chamber: usize) -> Result<Vec<usize>, Refusal> {
        let trip = self.state().check_abort(chamber)?;
        let ids = self.state().aboard(chamber);
        self.apply(LockEvent::Aborted { chamber, trip });
        Ok(ids)
    }

    /// Tells when the last lockage of `chamber` really ended, or will end.
    ///
    /// # Errors
    ///
    /// If the chamber has no lockage that started by `time`.
    pub fn end(&mut self, chamber: usize, time: Time) -> Result<(), Refusal> {
        self.state().check_end(chamber, time)?;
        self.apply(LockEvent::Ended { chamber, end: time });
        Ok(())
    }

    /// Closes `chamber` from `from`, and opens it again at `until`. A lockage that is under way goes on.
    ///
    /// # Errors
    ///
    /// If `until` is not after `from`, or the policy is [`NoWait`](Policy::NoWait), which knows no closures.
    pub fn close(&mut self, chamber: usize, from: Time, until: Time) -> Result<(), Refusal> {
        self.add_closure(chamber, Some(from), Some(until))
    }

    /// As [`close`](Self::close). Without `from` the closure begins now, and without `until` it has no end.
    pub(crate) fn add_closure(
        &mut self,
        chamber: usize,
        from: Option<Time>,
        until: Option<Time>,
    ) -> Result<(), Refusal> {
        if self.options().policy == Policy::NoWait {
            self.state().check_chamber(chamber)?;
            let fault = "the no-wait policy knows no closures";
            return Err(Refusal::new("closure", fault, "use the policy `lookahead`"));
        }
        let closure = self.state().check_closure(chamber, from, until)?;
        self.apply(LockEvent::Closed { chamber, closure });
        Ok(())
    }

    /// Ends the closure of `chamber` that is running now, if there is one. It may be the lock's own.
    ///
    /// # Errors
    ///
    /// If the lock has no such chamber, or several closures are running. The refusal then names them, and
    /// [`reopen_from`](Self::reopen_from) ends one.
    pub fn reopen(&mut self, chamber: usize) -> Result<(), Refusal> {
        self.end_closure(chamber, None, |time| time.to_string())
    }

    /// Ends or withdraws the closure of `chamber` that begins at `from`, and no other. Of several that begin
    /// then, it ends the shortest.
    ///
    /// # Errors
    ///
    /// If no closure begins then, or it is the lock's own and has not begun.
    pub fn reopen_from(&mut self, chamber: usize, from: Time) -> Result<(), Refusal> {
        self.end_closure(chamber, Some(from), |time| time.to_string())
    }

    /// A refusal writes times by `show`.
    pub(crate) fn end_closure(
        &mut self,
        chamber: usize,
        from: Option<Time>,
        show: impl Fn(Time) -> String,
    ) -> Result<(), Refusal> {
        let event = match self.state().check_reopening(chamber, from, show)? {
            Some(closure) => LockEvent::Reopened { chamber, ending: Ending::One(closure) },
            None => LockEvent::PastClosuresForgotten,
        };
        self.apply(event);
        Ok(())
    }
}
