//! The operator's moves: telling the dispatcher what really happened.

use super::closures::{GivenClosure, LockClosures, Origin};
use super::dispatcher::Dispatcher;
use super::options::{PlanError, Policy};
use super::refusal::Refusal;
use super::starts::Attempt;
use crate::model::{Chamber, Closure, Direction, Lock, Lockage, Time, Trip};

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
        self.situation.now = time;
        self.situation.lock.forget_closures_until(time);
        self.agenda.stale = true;
        Ok(())
    }

    /// Starts a lockage of `chamber` with the ships `ids` now, whether or not it is the proposed one.
    /// With no ships, the chamber turns.
    ///
    /// # Errors
    ///
    /// If that lockage would break a rule.
    pub fn start(&mut self, chamber: usize, ids: &[usize]) -> Result<Lockage, Refusal> {
        self.start_at(chamber, ids, self.situation.now)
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
        let lockage = self.lockage_by_now(attempt)?;
        self.before_last[lockage.chamber] = self.situation.depart(&lockage);
        self.agenda.stale = true;
        Ok(lockage)
    }

    /// Tells where the water of `chamber` stands: its next lockage goes the way `ready_for`.
    ///
    /// # Errors
    ///
    /// If the chamber is busy, or ships have no directions.
    pub fn level(&mut self, chamber: usize, ready_for: Direction) -> Result<(), Refusal> {
        let (limits, situation) = (self.chamber(chamber)?, &self.situation);
        if situation.directed == Some(false) || situation.options.policy == Policy::NoWait {
            return Err(Refusal::of_chamber(
                "direction",
                limits,
                "has no sides, since ships have no directions",
                "",
            ));
        }
        if situation.chambers[chamber].free > situation.now {
            return Err(Refusal::busy(limits));
        }
        self.situation.chambers[chamber] = situation.chambers[chamber].ready_for(Some(ready_for));
        self.agenda.stale = true;
        Ok(())
    }

    /// Gives up the lockage that is under way in `chamber`, which is then free on the side from which it
    /// started. Returns the ids of its ships, which are back in their places.
    ///
    /// # Errors
    ///
    /// If none is under way, or one of those ids was announced anew.
    pub fn abort(&mut self, chamber: usize) -> Result<Vec<usize>, Refusal> {
        let trip = self.trip_aborted(chamber)?;
        let ids: Vec<usize> = self.before_last[chamber].1.aboard.iter().map(|it| it.id).collect();
        if let Some(&id) = ids.iter().find(|&&id| self.situation.fleet.get(id).is_some()) {
            return Err(Refusal::announced_anew(id));
        }
        let (before, departed) = std::mem::take(&mut self.before_last[chamber]);
        self.situation.chambers[chamber] = before.after_aborted(trip);
        self.situation.fleet.take_back(departed);
        self.agenda.stale = true;
        Ok(ids)
    }

    /// The lockage under way in `chamber`, cut off now.
    pub(crate) fn trip_aborted(&self, chamber: usize) -> Result<Trip, Refusal> {
        let (limits, now) = (self.chamber(chamber)?, self.situation.now);
        let under_way = self.situation.chambers[chamber].last.filter(|last| last.end > now);
        under_way.map(|trip| Trip { end: now, ..trip }).ok_or_else(|| {
            let remedy = "if one still is, give it a later end first";
            Refusal::of_chamber("no-lockage", limits, "has no lockage under way", remedy)
        })
    }

    /// Tells when the last lockage of `chamber` really ended, or will end.
    ///
    /// # Errors
    ///
    /// If the chamber has no lockage that started by `time`.
    pub fn end(&mut self, chamber: usize, time: Time) -> Result<(), Refusal> {
        let limits = self.chamber(chamber)?;
        let too_early = || {
            Refusal::of_chamber(
                "duration",
                limits,
                "has no lockage that started before that time",
                "check the time",
            )
        };
        let state = self.situation.chambers[chamber].ending_at(time).ok_or_else(too_early)?;
        self.check_reach("duration", time)?;
        self.situation.chambers[chamber] = state;
        self.agenda.stale = true;
        Ok(())
    }

    /// Closes `chamber` from `from`, and opens it again at `until`. A lockage that is under way goes on.
    ///
    /// # Errors
    ///
    /// If `until` is not after `from`, or the policy is [`NoWait`](Policy::NoWait), which knows no closures.
    pub fn close(&mut self, chamber: usize, from: Time, until: Time) -> Result<(), Refusal> {
        self.check_closure(chamber, from, until)?;
        let (closure, now) =
            (GivenClosure { from, until: Some(until), origin: Origin::Scheduled }, self.situation.now);
        self.closures().chambers[chamber].add(closure, now);
        self.situation.lock.close(chamber, Closure::new(from, until));
        self.agenda.stale = true;
        Ok(())
    }

    /// Whether [`close`](Self::close) would take this closure.
    pub(crate) fn check_closure(&self, chamber: usize, from: Time, until: Time) -> Result<(), Refusal> {
        self.chamber(chamber)?;
        if self.situation.options.policy == Policy::NoWait {
            return Err(Refusal::new(
                "closure",
                "the no-wait policy knows no closures",
                "use the policy `lookahead`",
            ));
        }
        if until <= from {
            return Err(Refusal::new("closure", "the closure ends before it starts", "give a later `until`"));
        }
        [from, until].into_iter().try_for_each(|time| self.check_reach("closure", time))
    }

    /// Ends the closure of `chamber` that is running now, if there is one. It may be the lock's own.
    ///
    /// # Errors
    ///
    /// If the lock has no such chamber, or several closures are running. The refusal then names them, and
    /// [`reopen_from`](Self::reopen_from) ends one.
    pub fn reopen(&mut self, chamber: usize) -> Result<(), Refusal> {
        self.end_closure(chamber, None)
    }

    /// Ends or withdraws the closure of `chamber` that begins at `from`, and no other. Of several that begin
    /// then, it ends the shortest.
    ///
    /// # Errors
    ///
    /// If no closure begins then, or it is the lock's own and has not begun.
    pub fn reopen_from(&mut self, chamber: usize, from: Time) -> Result<(), Refusal> {
        self.end_closure(chamber, Some(from))
    }

    fn end_closure(&mut self, chamber: usize, from: Option<Time>) -> Result<(), Refusal> {
        self.chamber(chamber)?;
        let now = self.situation.now;
        self.closures().reopen(chamber, now, from, |time| time.to_string())?;
        self.situation.lock = self.closures().imposed(now, now);
        self.agenda.stale = true;
        Ok(())
    }

    fn closures(&mut self) -> &mut LockClosures {
        self.closures.get_or_insert_with(|| Box::new(LockClosures::new(self.situation.lock.clone())))
    }

    /// `lock` differs from its own only in the closures.
    pub(crate) fn take_closures(&mut self, lock: &Lock) {
        self.situation.lock.clone_from(lock);
        self.agenda.stale = true;
    }

    pub(super) fn chamber(&self, chamber: usize) -> Result<&Chamber, Refusal> {
        let unknown =
            || Refusal::new("unknown-chamber", format!("the lock has no chamber {chamber}"), "count from 0");
        self.situation.lock.chambers().get(chamber).ok_or_else(unknown)
    }

    /// The ships in hand must still get through, after `time`, before exact arithmetic ends.
    fn check_reach(&self, rule: &'static str, time: Time) -> Result<(), Refusal> {
        if time.is_within_limit()
            && self.situation.fleet.burden
                <= Time::END - time.max(self.situation.lock.open_for_good()).max(Time::ZERO)
        {
            return Ok(());
        }
        Err(Refusal::new(rule, "the time is beyond the limit", "use a larger unit"))
    }
}
