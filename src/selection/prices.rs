//! An upper bound: let each machine take any job, even one that another takes, but at a price. Any prices give
//! a true bound, and subgradient steps find good ones.

use super::jobs::Jobs;
use crate::search::Watcher;

/// Prices are whole parts in so many of a weight.
const PARTS: i64 = 1 << 10;
/// Even a hurried search takes so many steps.
pub(super) const LEAST_ROUNDS: u64 = 8;

pub(super) struct Prices {
    /// From each job on: the sum of the prices, and for each speed the most that one machine gains.
    sums: Vec<i64>,
    gains: Vec<Vec<i64>>,
}

impl Prices {
    pub fn of(jobs: &Jobs, rounds: u64, watcher: &Watcher) -> Self {
        let mut prices: Vec<i64> = jobs.weights.iter().map(|weight| weight * PARTS / 2).collect();
        let mut own =
            Self { sums: vec![0; jobs.len() + 1], gains: vec![vec![0; jobs.len() + 1]; jobs.next.len()] };
        let (mut best, mut takers) = ((i64::MAX, Vec::new()), vec![0; jobs.len()]);
        for round in 0..rounds as i64 {
            if round >= LEAST_ROUNDS as i64 && watcher.wants_stop() {
                break;
            }
            own.set(jobs, &prices);
            let bound = own.in_parts(jobs, 0, &jobs.free);
            if bound < best.0 {
                best = (bound, prices.clone());
            }
            takers.fill(0);
            for (&speed, &free) in jobs.speeds.iter().zip(&jobs.free) {
                let (gains, mut job) = (&own.gains[speed], free as usize);
                while job < jobs.len() {
                    let takes = gains[job] > gains[job + 1];
                    takers[job] += i64::from(takes);
                    job = if takes { jobs.next[speed][job] as usize } else { job + 1 };
                }
            }
            // Steps fall from an eighth of a weight to next to nothing.
            let (left, all) = (rounds as i64 - round, rounds as i64);
            let step = PARTS / 8 * left.pow(3) / all.pow(3) + 1;
            for ((price, takers), weight) in prices.iter_mut().zip(&takers).zip(&jobs.weights) {
                *price = (*price + step * weight * (takers - 1).min(2)).clamp(0, weight * PARTS);
            }
        }
        own.set(jobs, &best.1);
        own
    }

    fn set(&mut self, jobs: &Jobs, prices: &[i64]) {
        for job in (0..jobs.len()).rev() {
            self.sums[job] = self.sums[job + 1] + prices[job];
            for (gains, next) in self.gains.iter_mut().zip(&jobs.next) {
                gains[job] =
                    gains[job + 1].max(jobs.weights[job] * PARTS - prices[job] + gains[next[job] as usize]);
            }
        }
    }

    #[inline]
    fn in_parts(&self, jobs: &Jobs, job: usize, free: &[u32]) -> i64 {
        self.sums[job]
            + jobs
                .speeds
                .iter()
                .zip(free)
                .map(|(&speed, &free)| self.gains[speed][free as usize])
                .sum::<i64>()
    }

    /// The most that a plan can come to which has `weight` before `job`, and machines that are `free` from then or later.
    /// Also a finer measure of that, to rank plans by.
    #[inline]
    pub fn bound(&self, jobs: &Jobs, job: usize, weight: i64, free: &[u32]) -> (i64, i64) {
        let parts = weight * PARTS + self.in_parts(jobs, job, free);
        (parts / PARTS, parts)
    }
}
