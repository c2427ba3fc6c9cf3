//! Where to cut traffic: at long gaps, since the ships on either side then seldom meet.

use crate::model::Time;

/// Positions in order of arrival, rising from 0. After a cut at `at`, the next is at the longest gap from
/// `spacing(at)` to twice as many ships further on.
pub(super) fn at_long_gaps(
    ships: usize,
    arrival: impl Fn(usize) -> Time,
    spacing: impl Fn(usize) -> usize,
) -> Vec<usize> {
    let next = |&at: &usize| {
        let (from, until) = (at + spacing(at), at + 2 * spacing(at));
        (from..until).filter(|_| until <= ships).max_by_key(|&next| arrival(next) - arrival(next - 1))
    };
    std::iter::successors((ships > 0).then_some(0), next).collect()
}
