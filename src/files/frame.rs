//! A table in memory, as data frames hold them.

use jiff::tz::TimeZone;

/// Named columns of one length. As traffic, it is read by the same code as a file. Errors count its rows from 0.
///
/// ```
/// use lockmaster::{Column, Frame, ReadOptions, Time, Traffic};
///
/// let frame = Frame::new([("ETA".to_owned(), Column::Whole(vec![0, 10]))]);
/// assert_eq!(Traffic::from_frame("log", frame, [], &ReadOptions::new())?.ships()[1].arrival, Time::new(10));
/// # Ok::<(), lockmaster::InputError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// Each with its heading.
    pub columns: Vec<(String, Column)>,
}

/// The values of one column of a [`Frame`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Column {
    /// Whole numbers.
    Whole(Vec<i64>),
    /// Each is the shortest decimal that gives it. NaN is an empty cell.
    Real(Vec<f64>),
    /// Microseconds since 1970, where the least `i64` is an empty cell. With the name of a zone they count in
    /// UTC, and else on the wall clock.
    Instants(Vec<i64>, Option<String>),
    /// Microseconds.
    Durations(Vec<i64>),
    /// Text, as in a file.
    Text(Vec<Option<String>>),
    /// Few values: for each row an index into them. In results, each value is JSON.
    Coded(Vec<u32>, Vec<String>),
}

impl Frame {
    /// A shorter column has empty cells at its end.
    pub fn new(columns: impl IntoIterator<Item = (String, Column)>) -> Self {
        Self { columns: columns.into_iter().collect() }
    }

    /// That of its first column which has one.
    pub(super) fn zone(&self) -> Option<TimeZone> {
        self.columns.iter().find_map(|(_, column)| match column {
            Column::Instants(_, zone) => super::time::parse_zone(zone.as_ref()?).ok(),
            _ => None,
        })
    }
}

impl Column {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Whole(values) | Self::Instants(values, _) | Self::Durations(values) => values.len(),
            Self::Real(values) => values.len(),
            Self::Text(values) => values.len(),
            Self::Coded(codes, _) => codes.len(),
        }
    }
}
