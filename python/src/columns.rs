//! Columns as Python hands them over and takes them. Numbers travel as their bytes, in the machine's order.

use std::fmt::Write;

use lockmaster::{Column, Frame, Provenance};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyList, PyString};

/// An empty cell among instants or durations.
const EMPTY: i64 = i64::MIN;

/// A `Column` of `_columns.py`, which describes its members.
#[derive(FromPyObject)]
pub struct Given<'py> {
    heading: String,
    kind: String,
    values: Bound<'py, PyAny>,
    unit: String,
    zone: Option<String>,
    labels: Vec<String>,
}

impl Given<'_> {
    fn column(&self) -> PyResult<Column> {
        Ok(match self.kind.as_str() {
            "whole" => Column::Whole(unpacked(&self.values, i64::from_ne_bytes)?),
            "real" => Column::Real(unpacked(&self.values, f64::from_ne_bytes)?),
            "instants" => Column::Instants(self.microseconds()?, self.zone.clone()),
            "durations" => Column::Durations(self.microseconds()?),
            "coded" => Column::Coded(unpacked(&self.values, u32::from_ne_bytes)?, self.labels.clone()),
            _ => Column::Text(self.values.extract()?),
        })
    }

    /// Finer times are rounded. Those too far to count in microseconds stay too far, and so are refused.
    fn microseconds(&self) -> PyResult<Vec<i64>> {
        let mut values = unpacked(&self.values, i64::from_ne_bytes)?;
        let convert: fn(i64) -> i64 = match self.unit.as_str() {
            "s" => |seconds| seconds.saturating_mul(1_000_000).max(EMPTY + 1),
            "ms" => |milliseconds| milliseconds.saturating_mul(1_000).max(EMPTY + 1),
            "ns" => |nanoseconds| nanoseconds.saturating_add(500).div_euclid(1_000),
            _ => return Ok(values),
        };
        values.iter_mut().filter(|value| **value != EMPTY).for_each(|value| *value = convert(*value));
        Ok(values)
    }
}

fn unpacked<T, const N: usize>(values: &Bound<PyAny>, read: impl Fn([u8; N]) -> T) -> PyResult<Vec<T>> {
    Ok(values.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter().copied().map(read).collect())
}

pub fn frame_of(columns: Vec<Given>) -> PyResult<Frame> {
    let named = |given: Given| given.column().map(|column| (given.heading, column));
    columns.into_iter().map(named).collect::<PyResult<Vec<_>>>().map(Frame::new)
}

fn packed<T, const N: usize>(
    py: Python,
    values: Vec<T>,
    write: impl Fn(T) -> [u8; N],
) -> PyResult<Py<PyAny>> {
    let length = values.len() * N;
    let fill = |bytes: &mut [u8]| {
        bytes.as_chunks_mut().0.iter_mut().zip(values).for_each(|(chunk, value)| *chunk = write(value));
        Ok(())
    };
    PyByteArray::new_with(py, length, fill)?.into_py_any(py)
}

/// For each column, the members of its `Column` in `_columns.py`.
pub fn columns_of(py: Python, frame: Frame) -> PyResult<Vec<Py<PyAny>>> {
    let members_of = |(heading, column)| {
        let members = PyDict::new(py);
        let (kind, values) = match column {
            Column::Whole(values) => ("whole", packed(py, values, i64::to_ne_bytes)?),
            Column::Real(values) => ("real", packed(py, values, f64::to_ne_bytes)?),
            Column::Durations(values) => ("durations", packed(py, values, i64::to_ne_bytes)?),
            Column::Text(values) => ("text", values.into_py_any(py)?),
            Column::Instants(values, zone) => {
                members.set_item("zone", zone)?;
                ("instants", packed(py, values, i64::to_ne_bytes)?)
            }
            Column::Coded(codes, labels) => {
                members.set_item("labels", labels)?;
                ("coded", packed(py, codes, u32::to_ne_bytes)?)
            }
            _ => return Err(PyValueError::new_err("a kind of column that this binding does not know")),
        };
        members.set_item("heading", heading)?;
        members.set_item("kind", kind)?;
        members.set_item("values", values)?;
        members.into_py_any(py)
    };
    frame.columns.into_iter().map(members_of).collect()
}

/// The members of a `Provenance` in `_answers.py`.
pub fn provenance_of(py: Python, provenance: &Provenance) -> PyResult<Py<PyAny>> {
    let members = PyDict::new(py);
    members.set_item("rows", &provenance.rows)?;
    members.set_item("zoned_column", provenance.zoned_column)?;
    members.set_item("zone", &provenance.zone)?;
    members.into_py_any(py)
}

/// Whole numbers as text, faster than Python makes it.
#[pyfunction]
pub fn numerals<'py>(values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
    let mut text = String::new();
    let numeral = |number: i64| {
        text.clear();
        let _ = write!(text, "{number}");
        PyString::new(values.py(), &text)
    };
    PyList::new(values.py(), unpacked(values, i64::from_ne_bytes)?.into_iter().map(numeral))
}
