//! What a log says really happened, and whether a model agrees with it.

use super::measures::ninetieth;
use crate::model::{Lockage, Ship, Span, Time, Total};

/// One ship's lockage, as a log gives it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recorded {
    pub start: Time,
    pub end: Option<Time>,
    /// An index into [`Record::chambers`].
    pub chamber: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// None for a ship that is planned but not measured.
    pub ships: Vec<Option<Recorded>>,
    pub chambers: Vec<String>,
}

/// The time from arrival to the start of the lockage, which is what a log records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delays {
    /// How many ships were measured.
    pub ships: usize,
    /// Their mean delay.
    pub mean: Span,
    /// The delay that nine in ten do not exceed.
    pub p90: Span,
}

impl Delays {
    /// A model reproduces a record if it is within so many percent of it.
    pub(crate) const MEAN_WITHIN: i64 = 20;
    pub(crate) const P90_WITHIN: i64 = 30;

    pub(crate) fn of(delays: impl IntoIterator<Item = Span>) -> Self {
        let mut delays: Vec<Span> = delays.into_iter().collect();
        let (total, count) = (delays.iter().copied().sum::<Total>(), delays.len().max(1) as i128);
        Self {
            ships: delays.len(),
            mean: Span(((total.0 + count / 2) / count) as i64),
            p90: ninetieth(&mut delays),
        }
    }

    pub(crate) fn has_mean_within(self, percent: i64, record: Self) -> bool {
        is_within(percent, self.mean, record.mean)
    }

    pub(crate) fn has_p90_of(self, record: Self) -> bool {
        is_within(Self::P90_WITHIN, self.p90, record.p90)
    }

    pub(crate) fn reproduces(self, record: Self) -> bool {
        self.has_mean_within(Self::MEAN_WITHIN, record) && self.has_p90_of(record)
    }
}

fn is_within(percent: i64, model: Span, record: Span) -> bool {
    i128::from((model - record).0).abs() * 100 <= i128::from(record.0) * i128::from(percent)
}

impl Record {
    /// For each of `ships` that is measured: its index, and its delay in the record and under `lockages`.
    pub fn beside(&self, ships: &[Ship], lockages: &[Lockage]) -> Vec<(usize, [Span; 2])> {
        let carried = lockages.iter().flat_map(|it| it.ships.iter().map(|&ship| (ship, it.start)));
        let delays = |(ship, start): (usize, Time)| {
            Some((ship, [self.ships[ship]?.start, start].map(|start| start - ships[ship].arrival)))
        };
        carried.filter_map(delays).collect()
    }

    pub fn delays(&self, ships: &[Ship]) -> Delays {
        Delays::of(
            self.ships.iter().zip(ships).filter_map(|(it, ship)| Some(it.as_ref()?.start - ship.arrival)),
        )
    }
}
