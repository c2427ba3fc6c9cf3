//! Columns as Python hands them over and takes them: a kind, the values, and one more thing.

use std::fmt::Write;

use lockmaster::{Column, Frame};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyList, PyString};

/// A heading, a kind, the values and a zone. Numbers come as the bytes of 64-bit values, in the machine's order.
pub type Given<'py> = (String, String, Bound<'py, PyAny>, Option<String>);

fn unpacked<T>(values: &Bound<PyAny>, read: fn([u8; 8]) -> T) -> PyResult<Vec<T>> {
    Ok(values.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter().copied().map(read).collect())
}

pub fn frame_of(columns: Vec<Given>) -> PyResult<Frame> {
    let column = |(heading, kind, values, zone): Given| {
        let column = match kind.as_str() {
            "whole" => Column::Whole(unpacked(&values, i64::from_ne_bytes)?),
            "real" => Column::Real(unpacked(&values, f64::from_ne_bytes)?),
            "instants" => Column::Instants(unpacked(&values, i64::from_ne_bytes)?, zone),
            _ => Column::Text(values.extract()?),
        };
        Ok((heading, column))
    };
    columns.into_iter().map(column).collect::<PyResult<Vec<_>>>().map(Frame::new)
}

fn packed<T, const N: usize>(py: Python, values: Vec<T>, write: fn(T) -> [u8; N]) -> PyResult<Py<PyAny>> {
    let length = values.len() * N;
    let fill = |bytes: &mut [u8]| {
        bytes.as_chunks_mut().0.iter_mut().zip(values).for_each(|(to, it)| *to = write(it));
        Ok(())
    };
    PyByteArray::new_with(py, length, fill)?.into_py_any(py)
}

/// The last part of each is a zone, or the values that its codes stand for.
pub fn columns_of(py: Python, frame: Frame) -> PyResult<Vec<Py<PyAny>>> {
    let column = |(heading, column)| match column {
        Column::Whole(values) => {
            (heading, "whole", packed(py, values, i64::to_ne_bytes)?, py.None()).into_py_any(py)
        }
        Column::Real(values) => {
            (heading, "real", packed(py, values, f64::to_ne_bytes)?, py.None()).into_py_any(py)
        }
        Column::Instants(values, zone) => {
            (heading, "instants", packed(py, values, i64::to_ne_bytes)?, zone).into_py_any(py)
        }
        Column::Durations(values) => {
            (heading, "durations", packed(py, values, i64::to_ne_bytes)?, py.None()).into_py_any(py)
        }
        Column::Text(values) => (heading, "text", values, py.None()).into_py_any(py),
        Column::Coded(codes, values) => {
            (heading, "coded", packed(py, codes, u32::to_ne_bytes)?, values).into_py_any(py)
        }
        _ => Err(PyValueError::new_err("a kind of column that this binding does not know")),
    };
    frame.columns.into_iter().map(column).collect()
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
