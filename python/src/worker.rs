//! Long work on a thread of its own, since Python hears of Ctrl-C only on the main thread.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use lockmaster::service::{Caller, Failure, Request, Response};
use pyo3::prelude::*;

use crate::errors::{broken, raised};

/// How often Python hears of progress, and may interrupt.
const POLL: Duration = Duration::from_millis(50);
const STACK: usize = 8 << 20;

/// Runs a request of any command.
pub type Task = Box<dyn FnOnce(&dyn Caller) -> Result<Box<Response>, Failure> + Send>;

pub fn task_of(request: impl Request + Send + 'static) -> Task {
    Box::new(|caller| Ok(Box::new(request.run_for(caller)?)))
}

/// What the two threads tell each other.
#[derive(Default)]
struct Link {
    done: AtomicUsize,
    all: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl Caller for Link {
    fn progress(&self, done: usize, all: usize) -> ControlFlow<()> {
        self.done.store(done, Relaxed);
        self.all.store(all, Relaxed);
        ControlFlow::Continue(())
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}

/// An exception from a signal or from `progress` is raised at once, and cancels the work.
pub fn run(py: Python, task: Task, progress: Option<Bound<PyAny>>) -> PyResult<Box<Response>> {
    let link = Arc::<Link>::default();
    let (sender, mut receiver) = mpsc::channel();
    let caller = link.clone();
    let worker = std::thread::Builder::new().name("lockmaster".into()).stack_size(STACK);
    worker.spawn(move || drop(sender.send(task(&*caller))))?;

    let tell = |done: usize| match (&progress, link.all.load(Relaxed)) {
        (Some(progress), all @ 1..) => progress.call1((done.min(all), all)).map(drop),
        _ => Ok(()),
    };
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(POLL)) {
            Ok(response) => return tell(usize::MAX).and(response.map_err(raised)),
            Err(mpsc::RecvTimeoutError::Disconnected) => return Err(broken()),
            Err(mpsc::RecvTimeoutError::Timeout) => {
                let heard = py.check_signals().and_then(|()| tell(link.done.load(Relaxed)));
                heard.inspect_err(|_| link.is_cancelled.store(true, Relaxed))?;
            }
        }
    }
}
