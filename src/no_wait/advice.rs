//! How much lookahead guarantees that nobody waits needlessly.

use super::rule::Pair;
use crate::model::{Basic, Lock, SCALE, Span, Work};

/// What is known about the work of the ships to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Workload {
    /// All have work 1.
    Identical,
    /// None has more than this.
    UpTo(Work),
    /// There is no limit.
    Unbounded,
}

/// Whether some lookahead finds a no-wait plan whenever there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Guarantee {
    /// This one does, and no shorter one, up to a few ticks.
    Lookahead(Span),
    /// None does.
    Impossible,
    /// No theorem covers the lock, or the lookahead is beyond what a [`Span`] holds.
    Unknown,
}

/// The case that a lock falls under. T1 is the fast lockage time and T2 the slow one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LockCase {
    /// One chamber, or equal ones: any free chamber will do.
    EqualChambers,
    /// T2 ≥ 2·T1 with identical ships (Theorem 2).
    IdenticalShips,
    /// T2 > 2·T1 with bounded work (Theorem 3, sharpened).
    BoundedWork,
    /// T1 < T2 < 2·T1 (Lemma 4).
    SimilarChambers,
    /// T2 = 2·T1 with ships that differ (Lemma 7).
    ExactlyDouble,
    /// T2 ≥ 2·T1 with unbounded work (Lemma 7).
    UnboundedWork,
    /// Three or more chambers that differ.
    MoreChambers,
    /// Shared lockages, sizes, closures, opening hours, or classes with a priority or chambers of their own.
    BeyondBasicModel,
}

/// The answer of [`advise`]. It holds for ships without directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// The least lookahead that is enough, if any is.
    pub guarantee: Guarantee,
    /// The lookahead that the paper asks for, where it names one.
    pub published: Option<Span>,
    /// The case of the theory that gives this answer.
    pub case: LockCase,
}

/// How far must one see, so that no ship waits when that can be avoided at all? The lock's approach counts
/// as lookahead already had.
///
/// ```
/// use lockmaster::{Chamber, Guarantee, Lock, Span, Workload, advise};
///
/// let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
/// assert_eq!(advise(&lock, Workload::Identical).guarantee, Guarantee::Lookahead(Span::new(40)));
/// assert_eq!(advise(&lock, Workload::Unbounded).guarantee, Guarantee::Impossible);
/// # Ok::<(), lockmaster::ProblemError>(())
/// ```
pub fn advise(lock: &Lock, workload: Workload) -> Advice {
    let advice = advise_from_ready(lock, workload);
    let less = |lookahead: Span| (lookahead - lock.approach()).max(Span::ZERO);
    let guarantee = match advice.guarantee {
        Guarantee::Lookahead(lookahead) => Guarantee::Lookahead(less(lookahead)),
        other => other,
    };
    Advice { guarantee, published: advice.published.map(less), ..advice }
}

/// As [`advise`], for a lookahead that counts to when ships are ready.
pub(crate) fn advise_from_ready(lock: &Lock, workload: Workload) -> Advice {
    let plain = |guarantee, case| Advice { guarantee, published: None, case };
    let Some(basic) = Basic::for_ordinary_ships(lock) else {
        return plain(Guarantee::Unknown, LockCase::BeyondBasicModel);
    };
    if basic.has_one_speed() {
        return plain(Guarantee::Lookahead(Span::ZERO), LockCase::EqualChambers);
    }
    let Some(Pair { lockages: [fast, slow], .. }) = Pair::of(basic) else {
        return plain(Guarantee::Unknown, LockCase::MoreChambers);
    };
    match workload {
        _ if slow < fast * 2 => plain(Guarantee::Impossible, LockCase::SimilarChambers),
        Workload::Identical => Advice {
            guarantee: Guarantee::Lookahead(fast * 2),
            published: Some(fast * 2),
            case: LockCase::IdenticalShips,
        },
        Workload::Unbounded => plain(Guarantee::Impossible, LockCase::UnboundedWork),
        Workload::UpTo(_) if slow == fast * 2 => plain(Guarantee::Impossible, LockCase::ExactlyDouble),
        Workload::UpTo(most) => {
            let [t1, t2] = [fast, slow].map(|time| time.0 as u128);
            let bound = |numerator| scaled_quotient(most.0.max(0) as u128, numerator, t2 - 2 * t1);
            Advice {
                guarantee: bound(t1 * (2 * t2 - 3 * t1)).map_or(Guarantee::Unknown, Guarantee::Lookahead),
                published: bound((t2 - t1) * (t2 - t1)),
                case: LockCase::BoundedWork,
            }
        }
    }
}

/// `work × numerator / denominator`, rounded up to a tick; none if no input could be that long.
fn scaled_quotient(work: u128, numerator: u128, denominator: u128) -> Option<Span> {
    let (whole, rest) = (numerator / denominator, numerator % denominator);
    let millionths = work.checked_mul(whole)?.checked_add((work * rest).div_ceil(denominator))?;
    i64::try_from(millionths.div_ceil(SCALE as u128)).ok().map(Span).filter(|&span| span <= Span::LIMIT)
}
