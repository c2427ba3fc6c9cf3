//! Whether a load fits: proofs of no, quick placements for yes, and a complete search for the rest.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::complete::{CompleteSearch, Ending};
use super::greedy::greedily;
use super::layout::{Basin, Fleet, Layout, Spot};
use super::placement::Placement;
use super::proofs::rules_out;
use super::slices::tightest;

/// Up to so many ships, the complete search is likely to end, and gets the greater effort.
const FEW: usize = 12;
/// Past so many it is not begun.
const MANY: usize = 64;
/// The work of the first turn.
const FIRST_SHARE: u64 = 1_000;
/// An answer that took more work is remembered, up to so many of them.
const WORTH_KEEPING: u64 = 400;
const MOST_KEPT: usize = 1 << 14;

/// Each finds all that the one before it does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Effort {
    Least,
    Usual,
    Thorough,
}

type Decision = (Placement<Rc<[Spot]>>, u64);

thread_local! {
    static KEPT: RefCell<FxHashMap<(Basin, Fleet, Effort), Decision>> = RefCell::default();
}

/// The answer, and the work that it takes. Neither depends on what was asked before.
pub(crate) fn decide(basin: Basin, fleet: &Fleet, effort: Effort) -> Decision {
    let question = (basin, fleet.clone(), effort);
    if let Some(known) = KEPT.with_borrow(|kept| kept.get(&question).cloned()) {
        return known;
    }
    let mut layout = Layout::new(basin, fleet);
    let decision = (lay_out(&mut layout, effort).map(|()| layout.spots().into()), layout.work);
    if layout.work > WORTH_KEEPING && fleet.count() <= MANY {
        KEPT.with_borrow_mut(|kept| {
            if kept.len() >= MOST_KEPT {
                kept.clear();
            }
            kept.insert(question, decision.clone());
        });
    }
    decision
}

fn lay_out(layout: &mut Layout, effort: Effort) -> Placement<()> {
    let count = layout.fleet.count();
    if greedily(layout, 0) {
        return Placement::Fits(());
    }
    if rules_out(layout.basin, layout.fleet) {
        return Placement::Impossible;
    }
    let limit = match (effort, count <= FEW) {
        (Effort::Least, _) => 0,
        (Effort::Usual, true) => 2_000_000,
        (Effort::Usual, false) => 200_000,
        (Effort::Thorough, true) => 100_000_000,
        (Effort::Thorough, false) => 20_000_000,
    };
    // The two methods take turns, with ever more work, since either may be the one that ends at once.
    let (mut attempt, mut share, mut search) = (1, FIRST_SHARE, CompleteSearch::new(layout));
    loop {
        let end = layout.work + share / 4;
        loop {
            if greedily(layout, attempt) {
                return Placement::Fits(());
            }
            attempt += 1;
            if count < 8 || layout.work >= end {
                break;
            }
        }
        if layout.work >= limit {
            return Placement::Undecided;
        }
        if share == 2 * FIRST_SHARE && count <= FEW {
            search.scales.insert(0, tightest(layout));
            if !search.has_room(layout, 0) || is_ruled_out_without_smallest(layout, effort) {
                return Placement::Impossible;
            }
        }
        if count <= MANY {
            match search.run(layout, if count <= FEW { 2 * share } else { share / 4 }) {
                Ending::Placed => return Placement::Fits(()),
                Ending::DeadEnd { .. } => return Placement::Impossible,
                Ending::OutOfWork => {}
            }
        }
        share *= 2;
    }
}

/// Small ships multiply the search, and are seldom why a load does not fit.
fn is_ruled_out_without_smallest(layout: &mut Layout, effort: Effort) -> bool {
    let smallest = (0..layout.left.len()).min_by_key(|&kind| layout.hull(kind).area());
    let (answer, work) = decide(layout.basin, &layout.fleet.without(smallest.unwrap_or(0)), effort);
    layout.work += work;
    matches!(answer, Placement::Impossible)
}
