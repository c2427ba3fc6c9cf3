//! The closures that an operator gives a chamber on top of the lock's own, and which of them a reopening ends.

use super::refusal::Refusal;
use crate::model::{Chamber, Closure, Lock, Span, Time, Total};

/// A closure with no end is planned as if it lasted this long.
pub(crate) const INDEFINITELY: Span = Span::new(10 * 366 * 86_400);

/// Whether `delay` is so long that it can only come from such a closure.
pub(crate) fn is_indefinite(delay: impl Into<Total>) -> bool {
    delay.into() >= Span(INDEFINITELY.0 / 2).into()
}

/// How a closure was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// By `close` without `from`. A chamber has at most one such closure.
    AtOnce,
    /// By `close` with `from`.
    Scheduled,
    /// It is the lock's own.
    Lock,
}

/// A closure as it was given, although the plan joins those that overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GivenClosure {
    pub from: Time,
    /// None until further notice.
    pub until: Option<Time>,
    pub origin: Origin,
}

impl GivenClosure {
    fn is_over(&self, now: Time) -> bool {
        self.until.is_some_and(|until| until <= now)
    }
}

/// What operators have said of one chamber's closures. Where a method takes the chamber, that has only the
/// lock's own.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Closures {
    pub own: Vec<GivenClosure>,
    /// Those of the lock's closures that had begun by this instant end there.
    pub reopened: Option<Time>,
}

impl Closures {
    /// One that begins at once replaces the last such one, and no other.
    pub fn add(&mut self, closure: GivenClosure, now: Time) {
        let is_replaced =
            |old: &GivenClosure| old.origin == Origin::AtOnce && closure.origin == Origin::AtOnce;
        self.own.retain(|old| !old.is_over(now) && !is_replaced(old));
        self.own.push(closure);
    }

    /// Those that are running or yet to begin, in order.
    pub fn current(&self, chamber: &Chamber, now: Time) -> Vec<GivenClosure> {
        let of_lock = chamber
            .closed
            .iter()
            .filter(|closure| self.reopened.is_none_or(|reopened| closure.from > reopened))
            .map(|closure| GivenClosure {
                from: closure.from,
                until: Some(closure.until),
                origin: Origin::Lock,
            });
        let mut all: Vec<_> = self.own.iter().copied().chain(of_lock).collect();
        all.retain(|closure| !closure.is_over(now));
        all.sort_by_key(|closure| (closure.from, closure.until.unwrap_or(Time::END)));
        all.dedup();
        all
    }

    pub fn running(&self, chamber: &Chamber, now: Time) -> Vec<GivenClosure> {
        self.current(chamber, now).into_iter().filter(|closure| closure.from <= now).collect()
    }

    /// The closure that a reopening with this `from` ends. Of several that begin then, it is the shortest, so
    /// that a mistake opens the chamber no sooner.
    fn beginning_at(&self, chamber: &Chamber, now: Time, from: Time) -> Option<GivenClosure> {
        let can_end = |closure: &GivenClosure| closure.origin != Origin::Lock || closure.from <= now;
        // To end one that has just run out is no mistake.
        let mut closures = self.current(chamber, now).into_iter().chain(self.own.iter().copied());
        closures.find(|closure| closure.from == from && can_end(closure))
    }

    /// The closure that a reopening ends, or none if the chamber is open. A refusal writes times by `show`.
    pub fn ended_by_reopening(
        &self,
        chamber: &Chamber,
        now: Time,
        from: Option<Time>,
        show: impl Fn(Time) -> String,
    ) -> Result<Option<GivenClosure>, Refusal> {
        if let Some(from) = from {
            return self.beginning_at(chamber, now, from).map(Some).ok_or_else(|| {
                let fault = format!("has no closure that begins at {} and can be ended", show(from));
                let remedy = "check the time; one from the lock file can be ended only once it has begun";
                Refusal::of_chamber("closure", chamber, &fault, remedy)
            });
        }
        let running = self.running(chamber, now);
        let at_once = running.iter().find(|closure| closure.origin == Origin::AtOnce);
        if at_once.is_some() || running.len() <= 1 {
            return Ok(at_once.or(running.first()).copied());
        }
        let period = |closure: &GivenClosure| {
            format!(
                "from {} until {}",
                show(closure.from),
                closure.until.map_or("further notice".into(), &show)
            )
        };
        let periods: Vec<String> = running.iter().map(period).collect();
        let fault = format!("has {} closures running: {}", running.len(), periods.join(", and "));
        Err(Refusal::of_chamber("closure", chamber, &fault, "say which one ends by giving its `from`"))
    }

    pub fn end(&mut self, closure: GivenClosure, now: Time) {
        match closure.origin {
            // The lock's own never overlap, so this ends no other.
            Origin::Lock => self.reopened = Some(now),
            Origin::AtOnce | Origin::Scheduled => self.own.retain(|other| *other != closure),
        }
    }

    pub fn has_no_end(&self) -> bool {
        self.own.iter().any(|closure| closure.until.is_none())
    }

    /// One with no end lasts [`INDEFINITELY`] beyond `horizon`.
    pub fn impose(&self, lock: &mut Lock, chamber: usize, horizon: Time) {
        if let Some(reopened) = self.reopened {
            lock.reopen(chamber, reopened);
        }
        for &GivenClosure { from, until, .. } in &self.own {
            lock.close(chamber, Closure::new(from, until.unwrap_or(from.max(horizon) + INDEFINITELY)));
        }
    }
}

/// A lock as it was given, and what operators have said of each chamber's closures since.
#[derive(Clone, Debug)]
pub(crate) struct LockClosures {
    pub lock: Lock,
    pub chambers: Vec<Closures>,
}

impl LockClosures {
    pub fn new(lock: Lock) -> Self {
        Self { chambers: vec![Closures::default(); lock.chambers().len()], lock }
    }

    pub fn reopen(
        &mut self,
        chamber: usize,
        now: Time,
        from: Option<Time>,
        show: impl Fn(Time) -> String,
    ) -> Result<(), Refusal> {
        let closures = &mut self.chambers[chamber];
        if let Some(ended) = closures.ended_by_reopening(&self.lock.chambers()[chamber], now, from, show)? {
            closures.end(ended, now);
        }
        Ok(())
    }

    /// The lock with the closures that are not over by `now`. For `horizon`, see [`Closures::impose`].
    pub fn imposed(&self, now: Time, horizon: Time) -> Lock {
        let mut lock = self.lock.clone();
        for (chamber, closures) in self.chambers.iter().enumerate() {
            closures.impose(&mut lock, chamber, horizon);
        }
        lock.forget_closures_until(now);
        lock
    }
}
