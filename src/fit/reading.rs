//! What many measurements of one value come to.

use std::cmp::Reverse;

/// In ticks, or a count.
#[derive(Clone, Debug, Default)]
pub(super) struct Reading {
    /// The likeliest value.
    pub centre: i64,
    /// Other values that the log suggests as well.
    pub rivals: Vec<i64>,
    /// In order.
    pub samples: Vec<i64>,
}

impl Reading {
    /// Centred on the median, or on `otherwise` if there are no samples.
    pub fn of(mut samples: Vec<i64>, otherwise: i64) -> Self {
        samples.sort_unstable();
        Self {
            centre: samples.get(samples.len() / 2).copied().unwrap_or(otherwise),
            rivals: Vec::new(),
            samples,
        }
    }

    /// Centred on the mean, since that is what fills a lock. A few wild rows count no more than five medians.
    pub fn of_mean(samples: Vec<i64>, otherwise: i64) -> Self {
        let reading = Self::of(samples, otherwise);
        if reading.samples.is_empty() || reading.is_sharp_at(reading.centre, 60) {
            return reading;
        }
        let sum: i128 =
            reading.samples.iter().map(|&it| i128::from(it).min(5 * i128::from(reading.centre))).sum();
        Self { centre: (sum / reading.samples.len() as i128) as i64, ..reading }
    }

    /// The first of `rivals` that many samples hit exactly takes the centre.
    pub fn against(mut self, rivals: impl IntoIterator<Item = i64>) -> Self {
        self.rivals.push(self.centre);
        self.rivals.extend(rivals);
        self.centre =
            self.rivals[1..].iter().copied().find(|&it| self.is_sharp_at(it, 25)).unwrap_or(self.centre);
        self
    }

    /// The first rival that it was set [`against`](Self::against).
    pub fn commonest(&self) -> Option<i64> {
        self.rivals.get(1).copied()
    }

    pub fn hits(&self, value: i64) -> usize {
        self.samples.partition_point(|&it| it <= value) - self.samples.partition_point(|&it| it < value)
    }

    pub fn is_sharp_at(&self, value: i64, percent: usize) -> bool {
        self.hits(value) >= 3 && self.hits(value) * 100 >= self.samples.len() * percent
    }

    /// The ends of the middle half.
    pub fn quartiles(&self) -> [i64; 2] {
        [1, 3].map(|quarters| {
            self.samples.get(self.samples.len() * quarters / 4).copied().unwrap_or(self.centre)
        })
    }
}

/// Each value with how often it occurs, the commonest first.
pub(super) fn tally(values: impl IntoIterator<Item = i64>) -> Vec<(i64, usize)> {
    let mut values: Vec<i64> = values.into_iter().collect();
    values.sort_unstable();
    let mut counts: Vec<_> = values.chunk_by(i64::eq).map(|run| (run[0], run.len())).collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
}

/// Up to three values that recur.
pub(super) fn commonest(values: impl IntoIterator<Item = i64>) -> impl Iterator<Item = i64> {
    tally(values).into_iter().take(3).filter(|&(_, count)| count > 1).map(|(value, _)| value)
}
