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

/// How the ships of a result relate to the traffic that was given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Provenance {
    /// Each ship's row in a [`Frame`], from 0. None for a file, and for a frame in which every row is a ship.
    pub rows: Option<Vec<u32>>,
    /// The column of a [`Frame`], from 0, whose zone is that of the arrivals.
    pub zoned_column: Option<usize>,
    /// The name of the zone in which times were read, or their offset.
    pub zone: Option<String>,
}

impl Frame {
    /// A shorter column has empty cells at its end.
    pub fn new(columns: impl IntoIterator<Item = (String, Column)>) -> Self {
        Self { columns: columns.into_iter().collect() }
    }

    /// Whether these are the ships of a result, perhaps with further columns.
    pub(super) fn is_result(&self) -> bool {
        let has = |heading: &str| self.columns.iter().any(|(own, _)| own == heading);
        ["number", "arrival", "start", "end"].into_iter().all(has) && (has("waited_for") || has("accepted"))
    }
}

impl Column {
    /// An empty cell among instants or durations.
    pub(crate) const EMPTY: i64 = i64::MIN;

    /// The zone of its instants, if they have one that is known.
    pub(super) fn zone(&self) -> Option<TimeZone> {
        match self {
            Self::Instants(_, Some(name)) => super::time::parse_zone(name).ok(),
            _ => None,
        }
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Whole(values) | Self::Instants(values, _) | Self::Durations(values) => values.len(),
            Self::Real(values) => values.len(),
            Self::Text(values) => values.len(),
            Self::Coded(codes, _) => codes.len(),
        }
    }
}
