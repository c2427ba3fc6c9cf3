//! The operator's moves: telling the dispatcher what really happened.

use super::dispatcher::Dispatcher;
use super::options::{PlanError, Policy};
use super::refusal::Refusal;
use crate::model::{Chamber, Closure, Direction, Load, Lockage, Misfit, Ship, Time};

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
        let lockage = self.lockage_at(self.situation.now, chamber, ids, None)?;
        self.situation.record(&lockage);
        self.agenda.stale = true;
        Ok(lockage)
    }

    /// Tells when the last lockage of `chamber` really ended, or will end.
    ///
    /// # Errors
    ///
    /// If the chamber has no lockage that started by `time`.
    pub fn end(&mut self, chamber: usize, time: Time) -> Result<(), Refusal> {
        let limits = self.chamber(chamber)?;
        let too_early =
            || Refusal::of_chamber("duration", limits, "has no lockage that started before that time", "");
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
        [from, until].into_iter().try_for_each(|time| self.check_reach("closure", time))?;
        self.situation.lock.close(chamber, Closure::new(from, until));
        self.agenda.stale = true;
        Ok(())
    }

    /// Ends the closure of `chamber` that is in force now, if there is one.
    ///
    /// # Errors
    ///
    /// If the lock has no such chamber.
    pub fn reopen(&mut self, chamber: usize) -> Result<(), Refusal> {
        self.chamber(chamber)?;
        self.situation.lock.reopen(chamber, self.situation.now);
        self.situation.lock.forget_closures_until(self.situation.now);
        self.agenda.stale = true;
        Ok(())
    }

    fn chamber(&self, chamber: usize) -> Result<&Chamber, Refusal> {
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

    /// The lockage of `at` with the ships `ids` that would begin at `start`. `direction` is for an empty one
    /// in a chamber that has not moved yet.
    pub(crate) fn lockage_at(
        &self,
        start: Time,
        at: usize,
        ids: &[usize],
        direction: Option<Direction>,
    ) -> Result<Lockage, Refusal> {
        let (situation, chamber) = (&self.situation, self.chamber(at)?);
        let state = situation.chambers[at];
        let (ids, ships) = self.ships_ready_by(start, ids)?;
        let direction =
            ships.first().map_or(state.went().map(Direction::opposite).or(direction), |ship| ship.direction);
        let refuse = |rule, fault, remedy| Err(Refusal::of_chamber(rule, chamber, fault, remedy));
        if ships.is_empty() && direction.is_none() {
            return refuse(
                "empty-lockage",
                "has no side to leave yet, or ships have no directions",
                "choose a ship",
            );
        }
        if let Some(misfit) = Misfit::of(&situation.lock, at, &ships) {
            return Err(Refusal::of_load(misfit, chamber, &ids));
        }
        let (earliest, end) = Load::of(&situation.lock, at, ships).earliest(chamber, start);
        if state.free > start {
            return refuse("overlap", "is still busy", "if its lockage is over, record that first");
        }
        if earliest > start {
            let would_end = start + (end - earliest);
            return if chamber.closed.iter().any(|it| it.from < would_end && start < it.until) {
                refuse("closure", "is closed, or closes before this lockage would end", "")
            } else {
                refuse(
                    "opening-hours",
                    "is outside its opening hours, or would be before this lockage ends",
                    "",
                )
            };
        }
        if state.must_turn(direction) {
            return refuse("alternation", "is on the other side", "turn it empty first");
        }
        if !ids.is_empty() && state.channel_clear(chamber, direction) > start {
            return refuse(
                "exchange",
                "has ships that are still clearing the channel",
                "wait until the exchange is over",
            );
        }
        if let Some(ship) = situation.wronged_by(at, &ids) {
            let fault = "came first, and the lock allows no more overtaking of it";
            return Err(Refusal::of_ship("overtaking", ship, fault, "take it along or first"));
        }
        Ok(Lockage::new(at, direction, start, end, ids))
    }

    /// The ships `ids` in order of arrival, each once.
    fn ships_ready_by(&self, time: Time, ids: &[usize]) -> Result<(Vec<usize>, Vec<&Ship>), Refusal> {
        let (lock, fleet) = (&self.situation.lock, &self.situation.fleet);
        let in_hand = |&id: &usize| {
            fleet
                .get(id)
                .ok_or_else(|| Refusal::of_ship("unknown-ship", id, "is not waiting", "announce it first"))
        };
        let mut ships = ids.iter().map(in_hand).collect::<Result<Vec<_>, _>>()?;
        ships.sort_by_key(|waiting| waiting.place());
        ships.dedup_by_key(|waiting| waiting.id);
        match ships.iter().find(|waiting| lock.ready(&waiting.ship) > time) {
            Some(late) if late.ship.arrival <= time => Err(Refusal::of_ship(
                "approach",
                late.id,
                "is still on its approach",
                "if it reported earlier, change its arrival to that",
            )),
            Some(late) => Err(Refusal::of_ship(
                "arrival",
                late.id,
                "has not arrived",
                "if it is here, change its estimate to now",
            )),
            None => Ok(ships.iter().map(|waiting| (waiting.id, &waiting.ship)).unzip()),
        }
    }
}
