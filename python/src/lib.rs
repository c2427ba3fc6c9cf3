//! `lockmaster._native`: the library's requests, run without the interpreter's lock.

mod columns;
mod errors;
mod inputs;
mod keywords;
mod requests;
mod worker;

use std::ffi::OsString;
use std::sync::Mutex;

use columns::{columns_of, provenance_of};
use errors::{detached, spell};
use keywords::Keywords;
use lockmaster::Call;
use lockmaster::service::{self, Failure};
use pyo3::prelude::*;

/// Runs the command line, and returns its exit code.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> PyResult<u8> {
    detached(py, || Ok(Call::new(arguments).print()))
}

#[pyfunction]
fn run(
    py: Python,
    command: &str,
    mut keywords: Keywords,
    progress: Option<Bound<PyAny>>,
) -> PyResult<Response> {
    let task = requests::task(command, &mut keywords)?;
    keywords.refuse_others()?;
    worker::run(py, task, progress).map(Response)
}

#[pyclass(frozen)]
struct Response(Box<service::Response>);

#[pymethods]
impl Response {
    fn notices(&self) -> Vec<String> {
        self.0.notices().iter().map(|notice| notice.spelled(spell)).collect()
    }

    fn provenance(&self, py: Python) -> PyResult<Py<PyAny>> {
        provenance_of(py, self.0.provenance())
    }

    fn has_clock_times(&self) -> bool {
        self.0.has_clock_times()
    }

    fn write(&self, py: Python, format: &str) -> PyResult<Vec<u8>> {
        detached(py, || self.0.to_bytes(self.0.format_named(format)?))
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
    fn new(py: Python, mut keywords: Keywords) -> PyResult<Self> {
        let request = requests::dispatch(&mut keywords)?;
        keywords.refuse_others()?;
        let conversation = detached(py, || lockmaster::Conversation::open(request, &()))?;
        Ok(Self(Mutex::new(Some(conversation))))
    }

    /// With no event, it finishes.
    fn send(&self, py: Python, event: Option<&str>) -> PyResult<Vec<String>> {
        let over = || Failure::Unfinished("this dispatcher has finished; make a new one".into());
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
    use super::{Conversation, Response, columns::numerals, main, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
