//! The no-wait rule, applied to the ships in view.

use super::situation::Situation;
use super::state::Front;
use crate::model::{Lockage, Reason, Ship, Span};
use crate::no_wait::{NoWaitRule, Pair};

pub(super) struct Ruled {
    pub lockages: Vec<(Lockage, Reason)>,
    /// The ship after them, for which it has no chamber.
    pub stranded: Option<usize>,
    /// More ships are in view.
    pub partial: bool,
}

/// The no-wait rule's choices for the first `count` ships in view.
pub(super) fn follow_rule(situation: &Situation, pair: Pair, count: usize) -> Ruled {
    // The rule seldom looks far, so it is shown more of a long line only when it asks for it.
    let mut shown = 2 * count;
    loop {
        let Front { ships: front, left_out } = situation.state.ships().front(situation.seen(), shown);
        let (ships, ids): (Vec<&Ship>, Vec<usize>) =
            front.iter().map(|waiting| (&waiting.ship, waiting.id)).unzip();
        let seen = left_out.map_or(situation.seen(), |arrival| arrival - Span(1));
        let mut rule = NoWaitRule::resume(pair, |chamber| {
            situation.state.chambers()[chamber].at(situation.state.now()).free
        });
        let planned = ships.len().min(count);
        let lockages: Vec<_> =
            (0..planned).map_while(|at| rule.lockage(&ships[at..], &ids[at..], seen)).collect();
        if left_out.is_none() || lockages.iter().all(|(_, reason)| reason.certain) {
            let stranded = ids[..planned].get(lockages.len()).copied();
            return Ruled { lockages, stranded, partial: planned < ships.len() };
        }
        shown *= 2;
    }
}
