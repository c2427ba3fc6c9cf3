//! Traffic, locks and plans as Python hands them over.

use std::path::PathBuf;

use lockmaster::service::{Input, LockInput};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use toml_edit::{Array, DocumentMut, InlineTable, Value};

use crate::columns::frame_of;

/// An `Input` of `_requests.py`, which describes its members.
#[derive(FromPyObject)]
pub struct GivenInput<'py> {
    kind: String,
    name: String,
    content: Bound<'py, PyAny>,
}

impl GivenInput<'_> {
    pub fn input(self) -> PyResult<Input> {
        let Self { kind, name, content } = self;
        match kind.as_str() {
            "path" => Ok(Input::file(content.extract::<PathBuf>()?)),
            "text" => Ok(Input::bytes(&name, content.extract::<String>()?)),
            "keys" => Ok(Input::bytes(&name, toml_document(content.cast()?)?)),
            "columns" => Ok(Input::frame(&name, frame_of(content.extract()?)?)),
            _ => Err(PyValueError::new_err(format!("{name} cannot be given as {kind}"))),
        }
    }

    pub fn lock(self) -> PyResult<LockInput> {
        match self.kind.as_str() {
            "lockages" => Ok(LockInput::chambers(self.content.extract::<Vec<String>>()?.join(","))),
            _ => self.input().map(LockInput::Toml),
        }
    }
}

/// Each key of the top level has a line, which is the `row` of its errors.
fn toml_document(keys: &Bound<PyDict>) -> PyResult<String> {
    Ok(DocumentMut::from(toml_table(keys)?.into_table()).to_string())
}

/// A key whose value is None is left out.
fn toml_table(keys: &Bound<PyDict>) -> PyResult<InlineTable> {
    let given = keys.iter().filter(|(_, value)| !value.is_none());
    given.map(|(key, value)| Ok((key.str()?.extract::<String>()?, toml_value(&value)?))).collect()
}

/// A number goes by its digits, so that no decimal passes through a float.
fn toml_value(value: &Bound<PyAny>) -> PyResult<Value> {
    if let Ok(keys) = value.cast::<PyDict>() {
        return toml_table(keys).map(Value::from);
    }
    if let Ok(items) = value.cast::<PyList>() {
        return items.iter().map(|item| toml_value(&item)).collect::<PyResult<Array>>().map(Value::from);
    }
    let py = value.py();
    let text: String = py.import("lockmaster._values")?.call_method1("text", (value,))?.extract()?;
    let is_number = value.is_instance(&py.import("numbers")?.getattr("Number")?)?;
    Ok(text.parse().ok().filter(|_| is_number).unwrap_or_else(|| text.into()))
}
