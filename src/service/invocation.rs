//! A request under way, and whom it runs for.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::files::{Location, Message, Notation, Notice, Provenance};
use crate::report::Format;

/// Whom a request runs for. Every method has a default, and `()` is the caller that keeps them all.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use lockmaster::service::{Caller, Input, LockInput, PlanRequest, Request};
///
/// struct Impatient;
///
/// impl Caller for Impatient {
///     fn progress(&self, _done: usize, _all: usize) -> ControlFlow<()> {
///         ControlFlow::Break(())
///     }
/// }
///
/// let mut request = PlanRequest::new(Input::bytes("log", "0\n5\n10\n"), LockInput::chambers("20,45"));
/// request.lookahead = "30".parse()?;
/// assert!(request.run_for(&Impatient)?.report().cut_short);
/// # Ok::<(), lockmaster::service::Failure>(())
/// ```
pub trait Caller: Sync {
    /// The format in which the response is going to be written, if that is known. A plan for a page then gets
    /// its reasons, and a picture that cannot be drawn is refused before the work begins.
    fn format(&self) -> Option<Format> {
        None
    }

    /// Hears of a notice as it arises, also if the request then fails.
    fn notice(&self, _notice: &Notice) {}

    /// Hears how much of a search is done, and of how much, from any thread. Once it breaks, the search
    /// finishes with the best that it has found.
    fn progress(&self, _done: usize, _all: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Is asked throughout long work, from any thread. Once it is true, the work is dropped, and the request ends
    /// in a [`Failure`](super::Failure). In a program built with `panic = "abort"`, the work runs to its end first.
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Caller for () {}

/// It gathers what the response has beside the report. No other crate can name it, so none can add a kind of request.
pub struct Invocation<'a> {
    caller: &'a dyn Caller,
    pub(super) notices: RefCell<Vec<Notice>>,
    pub(super) provenance: RefCell<Provenance>,
}

impl<'a> Invocation<'a> {
    pub(crate) fn new(caller: &'a dyn Caller) -> Self {
        Self { caller, notices: RefCell::default(), provenance: RefCell::default() }
    }

    pub(super) fn is_for(&self, format: Format) -> bool {
        self.caller.format() == Some(format)
    }

    pub(super) fn note(&self, notice: Notice) {
        self.caller.notice(&notice);
        self.notices.borrow_mut().push(notice);
    }

    pub(crate) fn note_all(&self, notices: impl IntoIterator<Item = Notice>) {
        notices.into_iter().for_each(|notice| self.note(notice));
    }

    pub(super) fn note_doubt(&self, doubt: impl Into<Message>) {
        self.note(Notice::doubt(Location::default(), doubt, ""));
    }

    pub(super) fn note_left_out(&self, what: impl Into<Message>) {
        self.note(Notice::left_out(Location::default(), what, ""));
    }

    /// Only the response has this notice. A caller that shows the result has no need of it.
    pub(super) fn note_for_response(&self, doubt: Message) {
        self.notices.borrow_mut().push(Notice::doubt(Location::default(), doubt, ""));
    }

    /// The one notice about input finer than a tick. Call it once all input is read.
    pub(crate) fn note_rounding(&self, notation: &Notation) {
        if notation.has_rounded() {
            self.note_doubt("some input was finer than six decimals, and is rounded to them");
        }
    }

    /// Does not return if the caller has cancelled.
    pub(super) fn leave_if_cancelled(&self) {
        leave_if_cancelled(self.caller);
    }

    /// A watcher for work that cannot be hurried, only cancelled.
    pub(super) fn cancellation<P>(&self) -> impl Fn(P) -> ControlFlow<()> + Sync + use<'a, P> {
        let caller = self.caller;
        move |_| {
            leave_if_cancelled(caller);
            ControlFlow::Continue(())
        }
    }

    /// Does `work`, unless the caller cancels it.
    pub(super) fn unless_cancelled<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        match catch_unwind(AssertUnwindSafe(work)) {
            Ok(result) => (!self.caller.is_cancelled()).then_some(result),
            Err(payload) if payload.is::<Cancelled>() => None,
            Err(payload) => resume_unwind(payload),
        }
    }

    /// For a search that begins now.
    pub(super) fn watch(&self, time_limit: Option<Duration>) -> Watch<'a> {
        Watch { caller: self.caller, started: Instant::now(), time_limit, has_broken: AtomicBool::new(false) }
    }
}

struct Cancelled;

/// A hurried search still completes its plan, which can take minutes. Unwinding ends it at once, and prints nothing.
fn leave_if_cancelled(caller: &dyn Caller) {
    if cfg!(panic = "unwind") && caller.is_cancelled() {
        resume_unwind(Box::new(Cancelled));
    }
}

/// Passes on the progress of a search, and hurries it at the caller's wish or at the time limit.
pub(super) struct Watch<'a> {
    caller: &'a dyn Caller,
    started: Instant,
    time_limit: Option<Duration>,
    has_broken: AtomicBool,
}

impl Watch<'_> {
    pub fn report(&self, done: usize, all: usize) -> ControlFlow<()> {
        leave_if_cancelled(self.caller);
        let is_late = || self.time_limit.is_some_and(|limit| self.started.elapsed() >= limit);
        if self.caller.progress(done, all).is_break() || is_late() {
            self.has_broken.store(true, Relaxed);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    pub fn has_cut_short(self) -> bool {
        self.has_broken.into_inner()
    }
}
