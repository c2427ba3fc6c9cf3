//! The traffics behind the paper's negative results, built for given numbers.

use super::advice::Workload;
use super::rule::Pair;
use crate::model::{SCALE, Ship, Span, Time, Work};

/// No traffic is built with more ships.
const MAX_SHIPS: usize = 200_000;

/// Why a traffic that exists in real numbers cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    TicksTooCoarse,
    TooLong,
}

/// The two traffics of Lemma 1, for a pair of unequal chambers.
///
/// Both are one chain, in which each ship arrives `margin` before the one ahead could leave the fast
/// chamber, and after the one before that has left the slow one. So the chain alternates, and its first
/// choice settles its last. One ending needs the second-last ship fast, and the other needs it slow.
pub(crate) fn dilemma(
    pair: &Pair,
    lookahead: Span,
    workload: Workload,
    margin: Span,
) -> Result<[Vec<Ship>; 2], Obstacle> {
    let [t1, t2] = pair.lockages;
    let most = match workload {
        Workload::UpTo(most) => most,
        // Two ships large enough reach past any lookahead.
        Workload::Unbounded if t2 >= t1 * 2 => Work::new((lookahead.0 / 2 + 2 * margin.0) / t1.0 + 1),
        Workload::Identical | Workload::Unbounded => Work::ONE,
    };
    let (fast, slow) = (most.times(t1), most.times(t2));
    if slow > Span::LIMIT || lookahead > Span::LIMIT {
        return Err(Obstacle::TooLong);
    }
    if fast <= margin || slow <= fast {
        return Err(Obstacle::TicksTooCoarse);
    }
    // Both endings, measured from the second-last ship of the chain.
    let last_leaves = fast - margin + fast;
    let (one_more, two_more) = (last_leaves.min(slow) - margin, last_leaves.max(slow));

    let mut works = vec![most, most];
    let mut second_last = Span::ZERO;
    while second_last + one_more <= lookahead {
        let room = works[works.len() - 1].times(t1) - margin * 2;
        let fits = |work: &Work| work.times(t2) - work.times(t1) <= room;
        // Rounding up can add a tick, which the second try leaves free.
        let largest = |room: Span| i128::from(room.0) * i128::from(SCALE) / i128::from((t2 - t1).0);
        let tries = [room, room - Span(1)].map(|room| Work(largest(room).clamp(0, most.0.into()) as i64));
        let allowed =
            |work: &Work| work.times(t1) > margin && (*work == most || workload != Workload::Identical);
        let work = tries.into_iter().find(fits).filter(allowed).ok_or(Obstacle::TicksTooCoarse)?;
        if works.len() == MAX_SHIPS {
            return Err(Obstacle::TooLong);
        }
        second_last = second_last + work.times(t1) - margin;
        works.push(work);
    }

    let mut next = Time::ZERO;
    let link = |&work: &Work| {
        let ship = Ship::new(next).with_work(work);
        next = next + work.times(t1) - margin;
        ship
    };
    let chain: Vec<Ship> = works.iter().rev().map(link).collect();
    let ending =
        |after: Span, count| vec![Ship::new(Time::ZERO + second_last + after).with_work(most); count];
    Ok([[chain.clone(), ending(one_more, 1)].concat(), [chain, ending(two_more, 2)].concat()])
}

/// The traffic of Theorem 4, for ships of one `work` and a slow chamber at least twice as slow.
///
/// Pairs of ships come one slow lockage apart. Letting the first of each wait a moment for the slow
/// chamber is best, but only the last ship shows it; by then a quarter of a fast lockage is lost.
pub(crate) fn waiting_trap(
    pair: &Pair,
    lookahead: Span,
    work: Work,
    ratio: u32,
) -> Result<Vec<Ship>, Obstacle> {
    let [fast, slow] = pair.lockages.map(|lockage| work.times(lockage));
    let pairs = lookahead.0 / slow.0.max(1) + 1;
    if pairs > MAX_SHIPS as i64 / 2 {
        return Err(Obstacle::TooLong);
    }
    let quarter = Span(fast.0 / 4);
    let moment = Span(quarter.0 / pairs / i64::from(ratio.max(1)));
    if moment == Span::ZERO {
        return Err(Obstacle::TicksTooCoarse);
    }
    let mut arrivals = vec![Span::ZERO, quarter * 2];
    for round in 1..=pairs {
        arrivals.extend([Span::ZERO, quarter * 3].map(|offset| slow * round + offset - moment));
    }
    arrivals.extend([quarter, quarter * 2].map(|offset| slow * (pairs + 1) + offset - moment));
    Ok(arrivals.into_iter().map(|after| Ship::new(Time::ZERO + after).with_work(work)).collect())
}
