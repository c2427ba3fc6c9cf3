//! The closures that an operator gives a chamber, on top of those in the lock file.

use crate::model::{Closure, Lock, Span, Time, Total};

/// A closure with no end is planned as if it lasted this long.
pub(super) const INDEFINITELY: Span = Span::new(10 * 366 * 86_400);

/// Whether `delay` is so long that it can only come from such a closure.
pub(super) fn is_indefinite(delay: impl Into<Total>) -> bool {
    delay.into() >= Span(INDEFINITELY.0 / 2).into()
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Closures {
    /// From when, and until when if that is known.
    pub own: Vec<(Time, Option<Time>)>,
    /// The last reopening, which also ends a closure of the lock file.
    pub reopened: Option<Time>,
}

impl Closures {
    /// In place of any that is in force.
    pub fn close(&mut self, now: Time, until: Option<Time>) {
        self.own.retain(|&(from, _)| from > now);
        self.own.push((now, until));
    }

    pub fn add(&mut self, now: Time, from: Time, until: Option<Time>) {
        self.own.retain(|(_, until)| until.is_none_or(|until| until > now));
        self.own.push((from, until));
    }

    pub fn reopen(&mut self, now: Time) {
        self.own.retain(|&(from, _)| from > now);
        self.reopened = Some(now);
    }

    pub fn withdraw(&mut self, from: Time) {
        self.own.retain(|it| it.0 != from);
    }

    pub fn begins_at(&self, from: Time) -> bool {
        self.own.iter().any(|it| it.0 == from)
    }

    pub fn has_no_end(&self) -> bool {
        self.own.iter().any(|(_, until)| until.is_none())
    }

    /// One with no end lasts [`INDEFINITELY`] beyond `horizon`.
    pub fn impose(&self, lock: &mut Lock, chamber: usize, horizon: Time) {
        if let Some(reopened) = self.reopened {
            lock.reopen(chamber, reopened);
        }
        for &(from, until) in &self.own {
            lock.close(chamber, Closure::new(from, until.unwrap_or(from.max(horizon) + INDEFINITELY)));
        }
    }
}
