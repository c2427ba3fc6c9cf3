//! Which lookaheads are worth comparing.

use crate::model::{Problem, Span, Work};
use crate::no_wait::{Guarantee, Workload, advise_from_ready};

/// The lookahead that guarantees no needless wait for ships like these, if there is one.
pub(crate) fn advised(problem: &Problem) -> Option<Span> {
    let works = || problem.ships().iter().map(|ship| ship.work);
    let most = works().max().unwrap_or(Work::ONE);
    // Ships that all have one work are identical ships at a lock that is slower by that factor.
    let (workload, factor) = if works().all(|work| work == most) {
        (Workload::Identical, most)
    } else {
        (Workload::UpTo(most), Work::ONE)
    };
    match advise_from_ready(problem.lock(), workload).guarantee {
        Guarantee::Lookahead(lookahead) if problem.basic().is_some() => {
            Some((factor.times(lookahead) - problem.lock().approach()).max(Span::ZERO))
        }
        _ => None,
    }
}

/// From none to four of the slowest lockages, with each lock's advised lookahead.
pub(super) fn sensible_lookaheads(problems: &[Problem]) -> Vec<Span> {
    let slowest = problems.iter().map(|problem| problem.lock().slowest_lockage()).max().unwrap_or(Span::ZERO);
    let steps = [0, 1, 2, 4, 6, 8, 12, 16].map(|quarters| round_share(slowest, quarters, 4));
    let mut lookaheads: Vec<Span> = steps.into_iter().chain(problems.iter().filter_map(advised)).collect();
    lookaheads.sort();
    lookaheads.dedup();
    lookaheads
}

/// About `parts` in `whole` of `span`. Of ten or more whole minutes in seconds, it is whole minutes too.
pub(super) fn round_share(span: Span, parts: i64, whole: i64) -> Span {
    let share = i128::from(span.0) * i128::from(parts) / i128::from(whole);
    let (share, minute) = (i64::try_from(share).unwrap_or(Span::LIMIT.0), Span::new(60).0);
    let grain = if span.0 % minute == 0 && span.0 >= 10 * minute { minute } else { 1 };
    Span((share + grain / 2) / grain * grain)
}
