//! Whether an operator's word on a chamber can be true. Starts have a file of their own.

use super::admission::ends_in_range;
use super::closures::{GivenClosure, Origin};
use super::lock_state::LockState;
use crate::model::{Chamber, Time, Trip};
use crate::online::refusal::Refusal;

impl LockState {
    pub fn check_chamber(&self, chamber: usize) -> Result<&Chamber, Refusal> {
        let unknown =
            || Refusal::new("unknown-chamber", format!("the lock has no chamber {chamber}"), "count from 0");
        self.lock().chambers().get(chamber).ok_or_else(unknown)
    }

    /// Whether the water of `chamber` can be said to stand on one side.
    pub fn check_level(&self, chamber: usize) -> Result<(), Refusal> {
        let limits = self.check_chamber(chamber)?;
        if self.directed() == Some(false) {
            return Err(Refusal::no_sides(limits));
        }
        if self.chambers()[chamber].free > self.now() {
            return Err(Refusal::busy(limits));
        }
        Ok(())
    }

    /// The lockage under way in `chamber`, cut off now.
    pub fn check_abort(&self, chamber: usize) -> Result<Trip, Refusal> {
        let limits = self.check_chamber(chamber)?;
        let Some(under_way) = self.chambers()[chamber].last.filter(|last| last.end > self.now()) else {
            let remedy = "if one still is, give it a later end first";
            return Err(Refusal::of_chamber("no-lockage", limits, "has no lockage under way", remedy));
        };
        if let Some(anew) = self.aboard(chamber).into_iter().find(|&id| self.ships().get(id).is_some()) {
            return Err(Refusal::announced_anew(anew));
        }
        Ok(Trip { end: self.now(), ..under_way })
    }

    /// Whether the last lockage of `chamber` can end at `end`.
    pub fn check_end(&self, chamber: usize, end: Time) -> Result<(), Refusal> {
        let limits = self.check_chamber(chamber)?;
        if self.chambers()[chamber].ending_at(end).is_none() {
            let fault = "has no lockage that started before that time";
            return Err(Refusal::of_chamber("duration", limits, fault, "check the time"));
        }
        self.check_reach("duration", end)
    }

    /// The closure of `chamber` that begins at `from` or else now, and lasts `until` or else has no end.
    pub fn check_closure(
        &self,
        chamber: usize,
        from: Option<Time>,
        until: Option<Time>,
    ) -> Result<GivenClosure, Refusal> {
        self.check_chamber(chamber)?;
        let closure = match from {
            Some(from) => GivenClosure { from, until, origin: Origin::Scheduled },
            None => GivenClosure { from: self.now_or_earliest(), until, origin: Origin::AtOnce },
        };
        if until.is_some_and(|until| until <= closure.from) {
            return Err(Refusal::new("closure", "the closure ends before it starts", "give a later `until`"));
        }
        self.check_reach("closure", closure.from)?;
        self.check_reach("closure", closure.planned().until)?;
        Ok(closure)
    }

    /// The closure that a reopening of `chamber` ends, or none if it is open. A refusal writes times by `show`.
    pub fn check_reopening(
        &self,
        chamber: usize,
        from: Option<Time>,
        show: impl Fn(Time) -> String,
    ) -> Result<Option<GivenClosure>, Refusal> {
        self.check_chamber(chamber)?;
        let as_given = &self.lock_as_given().chambers()[chamber];
        self.closures(chamber).ended_by_reopening(as_given, self.now_or_earliest(), from, show)
    }

    /// The ships in hand must still get through after `time`.
    fn check_reach(&self, rule: &'static str, time: Time) -> Result<(), Refusal> {
        let all_clear = time.max(self.lock().open_for_good());
        if time.is_within_limit() && ends_in_range(all_clear, self.ships().burden()) {
            return Ok(());
        }
        Err(Refusal::new(rule, "the time is beyond the limit", "use a larger unit"))
    }
}
