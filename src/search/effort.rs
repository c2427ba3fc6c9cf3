//! Effort, counted in work so that every run gives the same result, and the caller's way to end it early.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// The default effort of one method never exceeds this.
pub(super) const MOST_WORK: u64 = 2_500_000_000;

/// How far planning has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Ships whose planning is done. A search may take some of them up again.
    pub done: usize,
    /// All ships.
    pub ships: usize,
}

/// Reports progress to the caller, and remembers once it has asked to stop.
pub(crate) struct Watcher<'a> {
    report: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync),
    ships: usize,
    done: AtomicUsize,
    stopped: AtomicBool,
}

impl<'a> Watcher<'a> {
    pub fn new(ships: usize, report: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { report, ships, done: AtomicUsize::new(0), stopped: AtomicBool::new(false) }
    }

    pub fn set_done(&self, ships: usize) {
        self.done.store(ships, Relaxed);
    }

    pub fn add_done(&self, ships: usize) {
        self.done.fetch_add(ships, Relaxed);
    }

    pub fn wants_stop(&self) -> bool {
        let progress = Progress { done: self.done.load(Relaxed), ships: self.ships };
        if !self.stopped.load(Relaxed) && (self.report)(progress).is_break() {
            self.stopped.store(true, Relaxed);
        }
        self.stopped.load(Relaxed)
    }
}

/// An allowance of work. One unit is about one small label made.
pub(crate) struct Budget<'a> {
    spent: u64,
    limit: u64,
    next_report: u64,
    watcher: Option<&'a Watcher<'a>>,
}

impl<'a> Budget<'a> {
    const REPORT_EVERY: u64 = 1 << 16;

    pub fn new(limit: u64) -> Self {
        Self { spent: 0, limit, next_report: u64::MAX, watcher: None }
    }

    pub fn watched(limit: u64, watcher: &'a Watcher<'a>) -> Self {
        let limit = if watcher.wants_stop() { 0 } else { limit };
        Self { spent: 0, limit, next_report: Self::REPORT_EVERY, watcher: Some(watcher) }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.spent += work as u64;
        if self.spent >= self.next_report {
            self.next_report = self.spent + Self::REPORT_EVERY;
            if self.watcher.is_some_and(Watcher::wants_stop) {
                self.limit = 0;
            }
        }
    }

    /// Does `job` with no more than `share` of what is left.
    pub fn within<T>(&mut self, share: u64, job: impl FnOnce(&mut Self) -> T) -> T {
        let mut part =
            Self { spent: 0, limit: share.min(self.left()), next_report: Self::REPORT_EVERY, ..*self };
        let result = job(&mut part);
        self.spend(part.spent as usize);
        result
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }
}
