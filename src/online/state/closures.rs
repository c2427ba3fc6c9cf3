//! The closures that an operator gives a chamber on top of the lock's own, and which of them a reopening ends.

use super::set_back::SetBack;
use crate::model::{Chamber, Closure, Lock, Span, Time};
use crate::online::refusal::Refusal;

/// No event can name a later instant. To a policy, a closure with no end lasts until then, so what it plans
/// from then on does not happen.
pub(crate) const NEVER: Time = Time(Span::LIMIT.0);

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
    /// As policies see it.
    pub(super) fn planned(&self) -> Closure {
        Closure::new(self.from, self.until.unwrap_or(NEVER))
    }

    fn is_over(&self, now: Time) -> bool {
        self.until.is_some_and(|until| until <= now)
    }
}

/// Which closures of a chamber are over, or are off. Older journals hold the kinds that end several.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ending {
    One(GivenClosure),
    /// Those of the operators that begin at this instant.
    GivenFrom(Time),
    /// Those of the operators that have begun by this instant.
    GivenBy(Time),
    /// All that have begun by this instant, the lock's own included.
    AllBy(Time),
}

/// What operators have said of one chamber's closures. Where a method takes the chamber, that has only the
/// lock's own.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Closures {
    given: Vec<GivenClosure>,
    /// Those of the lock's closures that had begun by this instant end there.
    reopened: Option<Time>,
}

impl Closures {
    /// Those of the operators.
    pub fn given(&self) -> &[GivenClosure] {
        &self.given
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
        let mut all: Vec<_> = self.given.iter().copied().chain(of_lock).collect();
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
        let mut closures = self.current(chamber, now).into_iter().chain(self.given.iter().copied());
        closures.find(|closure| closure.from == from && can_end(closure))
    }

    /// The closure that a reopening ends, or none if the chamber is open. A refusal writes times by `show`.
    pub(super) fn ended_by_reopening(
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

    /// One that begins at once replaces the last such one, and no other.
    pub(super) fn add(&mut self, closure: GivenClosure, now: Time) {
        let is_replaced =
            |old: &GivenClosure| old.origin == Origin::AtOnce && closure.origin == Origin::AtOnce;
        self.given.retain(|old| !old.is_over(now) && !is_replaced(old));
        self.given.push(closure);
    }

    pub(super) fn end(&mut self, ending: Ending, now: Time) {
        match ending {
            // The lock's own never overlap, so this ends no other.
            Ending::One(GivenClosure { origin: Origin::Lock, .. }) => self.reopened = Some(now),
            Ending::One(ended) => self.given.retain(|closure| *closure != ended),
            Ending::GivenFrom(time) => self.given.retain(|closure| closure.from != time),
            Ending::GivenBy(time) => self.given.retain(|closure| closure.from > time),
            Ending::AllBy(time) => {
                self.end(Ending::GivenBy(time), now);
                self.reopened = Some(time);
            }
        }
    }

    pub(super) fn set_back(&mut self, clock: SetBack) {
        for GivenClosure { from, until, .. } in &mut self.given {
            *from = if *from <= clock.from { clock.past(*from) } else { clock.estimate(*from) };
            *until = until.map(|until| clock.estimate(until));
        }
        self.reopened = self.reopened.map(|reopened| clock.past(reopened));
    }

    /// Writes them into `lock`, which has only its own.
    pub(super) fn impose(&self, lock: &mut Lock, chamber: usize) {
        if let Some(reopened) = self.reopened {
            lock.reopen(chamber, reopened);
        }
        self.given.iter().for_each(|closure| lock.close(chamber, closure.planned()));
    }
}
