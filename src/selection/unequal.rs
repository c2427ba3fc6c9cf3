//! Unequal chambers in hindsight: all labels while they are few, and else ever wider beams under a bound.

use super::jobs::{Jobs, Taken};
use super::labels::{Pass, pass};
use super::prices::{LEAST_ROUNDS, Prices};
use crate::search::{Budget, Watcher};

/// The bound's slack grows with the traffic, so it pays sooner on up to so many jobs.
const SHORT: usize = 400;
/// The default effort is so many comparisons of labels for each job, within limits for the whole.
const WORK_PER_JOB: u64 = 20_000;
const WORK: [u64; 2] = [1_000_000_000, 10_000_000_000];

/// The best jobs found, and an upper bound on the weight of any.
pub(super) fn solve(jobs: &Jobs, effort: u32, watcher: &Watcher) -> (Taken, i64) {
    let work = (WORK_PER_JOB * jobs.len() as u64).clamp(WORK[0], WORK[1]) / 100 * u64::from(effort);
    let (few, rounds) = if jobs.len() <= SHORT { (64, 150) } else { (1_000, 600) };
    let exact =
        pass(jobs, &Pass { width: few, gives_up: true, prices: None }, &mut Budget::watched(work, watcher));
    if let Some(best) = exact.and_then(|it| it.best) {
        return best;
    }
    let budget = &mut Budget::watched(work, watcher);
    let affordable = budget.left() / 16 / (jobs.len() * jobs.speeds.len()) as u64;
    let prices = Prices::of(jobs, affordable.clamp(LEAST_ROUNDS, rounds), watcher);
    let (mut best, mut width) = ((Vec::new(), -1), 8);
    let mut bound = prices.bound(jobs, 0, 0, &jobs.free).0.min(jobs.weights.iter().sum());
    while best.1 < bound {
        let before = budget.spent();
        let Some(passed) =
            pass(jobs, &Pass { width, gives_up: false, prices: Some((&prices, best.1)) }, budget)
        else {
            break;
        };
        best = passed.best.filter(|it| it.1 > best.1).unwrap_or(best);
        bound = bound.min(passed.dropped.max(best.1));
        // The work grows with the square of the width, and a pass that runs out halfway is wasted.
        match (budget.left() / (budget.spent() - before).max(1)).isqrt().min(8) as usize {
            growth @ 2.. => width *= growth,
            _ => break,
        }
    }
    (best.0, bound)
}
