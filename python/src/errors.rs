//! Failures as Python's exceptions, and settings as its keywords.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lockmaster::service::Failure;
use lockmaster::{Setting, SettingValue};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

pyo3::import_exception!(lockmaster._errors, InputError);

/// As a call would have it, like `time_unit='m'`.
pub fn spell(setting: &Setting) -> String {
    let keyword = match setting.name {
        // A list of lockage times is one of the forms of that argument.
        "chambers" => "the lock",
        "class" => "class_",
        name => name,
    };
    match &setting.value {
        SettingValue::AtFault => keyword.into(),
        SettingValue::On => format!("{keyword}=True"),
        SettingValue::Text(value) => format!("{keyword}={}", literal(value)),
        SettingValue::Columns(columns) => {
            let item = |(field, column): &(&str, String)| {
                format!("'{field}': {}", literal(column.trim_matches('"')))
            };
            format!("{keyword}={{{}}}", columns.iter().map(item).collect::<Vec<_>>().join(", "))
        }
        _ => format!("{keyword}="),
    }
}

fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "\\'"))
}

pub fn raised(failure: Failure) -> PyErr {
    match failure {
        Failure::Input(error) => {
            InputError::new_err((error.spelled(spell), error.row(), error.column().map(str::to_owned)))
        }
        failure => PyRuntimeError::new_err(failure.to_string()),
    }
}

pub fn broken() -> PyErr {
    PyRuntimeError::new_err("lockmaster met a fault of its own; please report it with the input")
}

/// Does `work` without the interpreter's lock.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> Result<T, Failure> + Send) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(|_| broken())?.map_err(raised)
}
