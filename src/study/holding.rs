//! When holding a lockage can change anything, and for how long it is worth trying.

use super::lookaheads::round_share;
use crate::model::{Load, Lock, Problem, Span, access};

/// Why no lockage is ever held.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NoHolding {
    /// No chamber takes a second ship.
    NoRoom,
    /// Every ship is ready by the time that it is seen.
    NoSight,
}

impl NoHolding {
    pub fn at(lock: &Lock, lookahead: Option<Span>) -> Option<Self> {
        if lock.chambers().iter().all(|chamber| chamber.most_ships() == 1) {
            return Some(Self::NoRoom);
        }
        (lookahead == Some(Span::ZERO) && lock.approach() == Span::ZERO).then_some(Self::NoSight)
    }
}

/// The longest hold worth trying: twice the longest that a chamber takes to carry a ship and be back for the next.
/// A ship that is further off than one such round trip is served as soon without a hold. The second is for
/// holds that gather several ships.
pub(super) fn longest_hold(problem: &Problem) -> Span {
    let lock = problem.lock();
    let mut longest = Span::ZERO;
    for ship in problem.ships() {
        for at in access::usable_by(lock, ship).iter() {
            let chamber = &lock.chambers()[at];
            let lockage = Load::of(lock, at, [ship]).duration(chamber);
            longest = longest.max(lockage + chamber.turnback.max(lockage) + chamber.exchange);
        }
    }
    longest.min(Span(Span::LIMIT.0 / 2)) * 2
}

/// The holding times to try: twentieths of the slowest lockage, and from half of it on steps of a fifth up to
/// `longest`. Zero is among them, so that `hold` is never shown worse than not holding.
pub(super) fn holding_times(problem: &Problem, lookahead: Span, longest: Span) -> Vec<Span> {
    match NoHolding::at(problem.lock(), Some(lookahead)) {
        Some(NoHolding::NoRoom) => return Vec::new(),
        Some(NoHolding::NoSight) => return vec![Span::ZERO],
        None => {}
    }
    let slowest = problem.lock().slowest_lockage();
    let longer = std::iter::successors(Some(10), |&twentieths: &i64| twentieths.checked_add(twentieths / 5));
    let mut times = Vec::new();
    for twentieths in [0, 1, 2, 3, 4, 5, 6, 8].into_iter().chain(longer) {
        let hold = round_share(slowest, twentieths, 20);
        times.push(hold.min(longest));
        if hold >= longest {
            break;
        }
    }
    times.dedup();
    times
}
