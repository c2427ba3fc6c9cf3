//! `lockmaster._native`: calls of the library's commands, without the interpreter's lock.

mod columns;

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use columns::{Given, columns_of, frame_of, provenance_of};
use lockmaster::{Call, CallError};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How often Python hears of progress, and may interrupt.
const POLL: Duration = Duration::from_millis(50);
const STACK: usize = 8 << 20;

fn raised(py: Python, error: CallError) -> PyErr {
    let CallError::Input(error) = error else { return PyRuntimeError::new_err(error.to_string()) };
    let make = py
        .import("lockmaster._errors")
        .and_then(|it| it.call_method1("refusal", (error.to_string(), error.row(), error.column())));
    make.map_or_else(|failure| failure, PyErr::from_value)
}

fn broken() -> PyErr {
    PyRuntimeError::new_err("lockmaster met a fault of its own; please report it with the input")
}

fn detached<T: Send>(py: Python, job: impl FnOnce() -> Result<T, CallError> + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(job)))
        .map_err(|_| broken())?
        .map_err(|error| raised(py, error))
}

fn call(arguments: Vec<OsString>, files: Vec<(String, String)>) -> Call {
    files.into_iter().fold(Call::new(arguments), |call, (name, text)| call.with_file(&name, text))
}

#[derive(Default)]
struct Watch {
    done: AtomicUsize,
    all: AtomicUsize,
    is_given_up: AtomicBool,
}

/// Only the main thread hears of Ctrl-C, so another does the work. Once given up, that hurries to its end unheard.
#[pyfunction]
fn run(
    py: Python,
    arguments: Vec<OsString>,
    files: Vec<(String, String)>,
    frame: Option<(String, Vec<Given>)>,
    progress: Option<Bound<PyAny>>,
) -> PyResult<Reply> {
    let mut call = call(arguments, files);
    if let Some((name, columns)) = frame {
        call = call.with_frame(&name, frame_of(columns)?);
    }
    let (watch, (sender, mut receiver)) = (Arc::<Watch>::default(), mpsc::channel());
    let seen = watch.clone();
    let listen = move |done, all| {
        seen.done.store(done, Relaxed);
        seen.all.store(all, Relaxed);
        if seen.is_given_up.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    std::thread::Builder::new().stack_size(STACK).spawn(move || drop(sender.send(call.run(listen))))?;
    let tell = |done: usize| match (&progress, watch.all.load(Relaxed)) {
        (Some(progress), all @ 1..) => progress.call1((done.min(all), all)).map(drop),
        _ => Ok(()),
    };
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(POLL)) {
            Ok(reply) => return tell(usize::MAX).and(reply.map(Reply).map_err(|error| raised(py, error))),
            Err(mpsc::RecvTimeoutError::Disconnected) => return Err(broken()),
            Err(mpsc::RecvTimeoutError::Timeout) => {
                let heard = py.check_signals().and_then(|()| tell(watch.done.load(Relaxed)));
                heard.inspect_err(|_| watch.is_given_up.store(true, Relaxed))?;
            }
        }
    }
}

/// Runs the command line, and returns its exit code.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> PyResult<u8> {
    detached(py, || Ok(Call::new(arguments).print()))
}

#[pyclass(frozen)]
struct Reply(lockmaster::Reply);

#[pymethods]
impl Reply {
    fn notices(&self) -> Vec<String> {
        self.0.notices().to_vec()
    }

    fn provenance(&self, py: Python) -> PyResult<Py<PyAny>> {
        provenance_of(py, self.0.provenance())
    }

    fn has_clock_times(&self) -> bool {
        self.0.has_clock_times()
    }

    fn write(&self, py: Python, format: &str) -> PyResult<Vec<u8>> {
        detached(py, || self.0.write(format))
    }

    fn outline(&self, py: Python) -> PyResult<Vec<u8>> {
        detached(py, || Ok(self.0.outline()))
    }

    fn ships(&self, py: Python) -> PyResult<Vec<Py<PyAny>>> {
        columns_of(py, detached(py, || Ok(self.0.ships().unwrap_or_default()))?)
    }
}

#[pyclass(frozen)]
struct Conversation(Mutex<Option<lockmaster::Conversation>>);

#[pymethods]
impl Conversation {
    #[new]
    fn new(py: Python, arguments: Vec<OsString>, files: Vec<(String, String)>) -> PyResult<Self> {
        detached(py, || call(arguments, files).converse()).map(|it| Self(Mutex::new(Some(it))))
    }

    /// With no event, it finishes.
    fn send(&self, py: Python, event: Option<&str>) -> PyResult<Vec<String>> {
        let over = || CallError::Unfinished("this dispatcher has finished; make a new one".into());
        detached(py, || {
            let mut open = self.0.lock().map_err(|_| over())?;
            match event {
                Some(event) => Ok(open.as_mut().ok_or_else(over)?.send(event)?),
                None => Ok(open.take().ok_or_else(over)?.finish()),
            }
        })
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Conversation, Reply, columns::numerals, main, run};
}
