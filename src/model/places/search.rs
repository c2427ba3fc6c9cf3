//! Whether a load fits: proofs of no, quick placements for yes, and a complete search for the rest.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Basin, Fleet, Laid, Layout, Spot};
use super::proofs::{Scale, rules_out, scales};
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
const MOST_DEAD_ENDS: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer<T> {
    Fits(T),
    Impossible,
    Undecided,
}

impl<T> Answer<T> {
    pub fn map<U>(self, map: impl FnOnce(T) -> U) -> Answer<U> {
        match self {
            Self::Fits(found) => Answer::Fits(map(found)),
            Self::Impossible => Answer::Impossible,
            Self::Undecided => Answer::Undecided,
        }
    }
}

/// Each finds all that the one before it does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Effort {
    Least,
    Usual,
    Thorough,
}

type Decision = (Answer<Rc<[Spot]>>, u64);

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

fn lay_out(layout: &mut Layout, effort: Effort) -> Answer<()> {
    let count = layout.fleet.count();
    if greedily(layout, 0) {
        return Answer::Fits(());
    }
    if rules_out(layout.basin, layout.fleet) {
        return Answer::Impossible;
    }
    let limit = match (effort, count <= FEW) {
        (Effort::Least, _) => 0,
        (Effort::Usual, true) => 2_000_000,
        (Effort::Usual, false) => 200_000,
        (Effort::Thorough, true) => 100_000_000,
        (Effort::Thorough, false) => 20_000_000,
    };
    // The two methods take turns, with ever more work, since either may be the one that ends at once.
    let (mut attempt, mut share, mut search) = (1, FIRST_SHARE, Search::new(layout));
    loop {
        let end = layout.work + share / 4;
        loop {
            if greedily(layout, attempt) {
                return Answer::Fits(());
            }
            attempt += 1;
            if count < 8 || layout.work >= end {
                break;
            }
        }
        if layout.work >= limit {
            return Answer::Undecided;
        }
        if share == 2 * FIRST_SHARE && count <= FEW {
            search.scales.insert(0, tightest(layout));
            if !search.has_room(layout, 0) || is_ruled_out_without_smallest(layout, effort) {
                return Answer::Impossible;
            }
        }
        search.limit = layout.work + if count <= FEW { 2 * share } else { share / 4 };
        match if count <= MANY { search.extend(layout, (0, 0)).0 } else { Answer::Undecided } {
            Answer::Undecided => share *= 2,
            answer => return answer,
        }
    }
}

/// Small ships multiply the search, and are seldom why a load does not fit.
fn is_ruled_out_without_smallest(layout: &mut Layout, effort: Effort) -> bool {
    let smallest = (0..layout.left.len()).min_by_key(|&kind| layout.hull(kind).area());
    let (answer, work) = decide(layout.basin, &layout.fleet.without(smallest.unwrap_or(0)), effort);
    layout.work += work;
    matches!(answer, Answer::Impossible)
}

/// Always takes the ship that can lie furthest ahead, and of those the longest. Attempts differ in whether both
/// walls come before any guest, and in how they blur the lengths. It leaves `layout` empty if it fails.
fn greedily(layout: &mut Layout, attempt: u64) -> bool {
    let mut order: Vec<usize> = (0..layout.left.len()).collect();
    if attempt > 1 {
        let blurred = |kind: usize| {
            let (hull, noise) = (layout.hull(kind), noise(attempt << 16 | kind as u64));
            let size = [hull.length.into(), hull.area(), hull.length.into(), hull.beam.into()]
                [attempt as usize / 2 % 4];
            -size * i128::from(noise + (128 << (attempt / 8 % 4)))
        };
        order.sort_by_cached_key(|&kind| blurred(kind));
    }
    let (mut offers, mut front) = (Vec::new(), 0);
    while !order.is_empty() {
        let mut best: Option<Laid> = None;
        for &kind in &order {
            offers.clear();
            layout.offer(kind, &mut offers);
            let rank = |it: &&Laid| {
                (it.x, if attempt.is_multiple_of(2) { it.reach } else { it.wall as i64 }, it.wall)
            };
            let own = offers.iter().filter(|it| !layout.sticks_out(it)).min_by_key(rank);
            best = own.filter(|own| best.is_none_or(|best| own.x < best.x)).copied().or(best);
            if best.is_some_and(|best| best.x <= front) {
                break;
            }
        }
        let Some(best) = best else {
            (0..layout.laid.len()).for_each(|_| layout.pop());
            return false;
        };
        layout.push(best);
        order.retain(|&kind| layout.left[kind] > 0);
        front = best.x;
    }
    true
}

/// From 0 to 255, and the same on every machine.
fn noise(seed: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = seed.wrapping_mul(GOLDEN);
    (mixed ^ mixed >> 32).wrapping_mul(GOLDEN) >> 56
}

/// Tries every order of the ships from the gate back, and every way to moor each.
struct Search {
    /// The few by which the load is tightest.
    scales: Vec<Scale>,
    dead_ends: FxHashSet<Vec<i64>>,
    limit: u64,
}

impl Search {
    fn new(layout: &Layout) -> Self {
        let mut scales = scales(layout.fleet, |it| it.beam, layout.basin.width);
        let length = |it: &Scale| {
            it.area(layout.left.iter().copied(), |kind| layout.hull(kind).length) / i128::from(it.room)
        };
        scales.sort_by_cached_key(|it| -length(it));
        scales.truncate(4);
        Self { scales, dead_ends: FxHashSet::default(), limit: 0 }
    }

    /// `last` is the `x` that the last ship got, and its wall. These never fall: ships that are not in each other's
    /// way could come in either order, and this picks one.
    ///
    /// Also returns the first ship that it had to move back. Unless that was laid before this call, the
    /// answer depends only on what lies behind `last`.
    fn extend(&mut self, layout: &mut Layout, last: (i64, usize)) -> (Answer<()>, usize) {
        let (count, outside) = (layout.laid.len(), layout.left.iter().sum::<usize>());
        if outside == 0 {
            return (Answer::Fits(()), usize::MAX);
        }
        if layout.work >= self.limit {
            return (Answer::Undecided, 0);
        }
        if !self.has_room(layout, last.0) {
            return (Answer::Impossible, usize::MAX);
        }
        let rest = (outside > 2 && count > 2).then(|| behind(layout, last));
        if rest.as_ref().is_some_and(|rest| self.dead_ends.contains(rest)) {
            return (Answer::Impossible, usize::MAX);
        }
        let (mut offers, mut moved) = (Vec::new(), usize::MAX);
        for kind in 0..layout.left.len() {
            if layout.left[kind] > 0 {
                layout.offer(kind, &mut offers);
            }
        }
        // The mirror image of a placement is one too.
        offers.retain(|it| (it.x, it.wall) >= last && (count > 0 || it.wall == 0));
        offers.sort_by_key(|it| (it.x, it.wall));
        for ship in offers {
            let before = layout.sticks_out(&ship).then(|| layout.laid.clone());
            layout.push(ship);
            let (has_settled, first) = if before.is_some() { layout.settle() } else { (true, usize::MAX) };
            let (answer, deeper) = if has_settled {
                self.extend(layout, (ship.x, ship.wall))
            } else {
                (Answer::Impossible, first)
            };
            if answer == Answer::Fits(()) {
                return (answer, 0);
            }
            layout.pop();
            before.into_iter().for_each(|before| layout.laid = before);
            if answer == Answer::Undecided {
                return (answer, 0);
            }
            moved = moved.min(first).min(deeper);
        }
        if moved >= count && self.dead_ends.len() < MOST_DEAD_ENDS {
            self.dead_ends.extend(rest);
        }
        (Answer::Impossible, moved)
    }

    /// All ships that are still outside must lie behind `front`.
    fn has_room(&self, layout: &mut Layout, front: i64) -> bool {
        layout.work += 2;
        let (room, longest) = (layout.basin.length - front, layout.left.iter().position(|&count| count > 0));
        longest.is_none_or(|kind| layout.hull(kind).length <= room)
            && self.scales.iter().all(|scale| {
                let inside = layout.laid.iter().filter(|it| it.end > front);
                let taken =
                    |it: &Laid| i128::from(scale.sizes[it.kind]) * i128::from(it.end - it.x.max(front));
                scale.area(layout.left.iter().copied(), |kind| layout.hull(kind).length)
                    + inside.map(taken).sum::<i128>()
                    <= i128::from(scale.room) * i128::from(room)
            })
    }
}

/// All of `layout` that bears on the ships still to come, as long as none of it moves.
fn behind(layout: &Layout, last: (i64, usize)) -> Vec<i64> {
    let mut rest = Vec::with_capacity(layout.left.len() + 24);
    rest.extend(layout.left.iter().map(|&count| count as i64).chain([last.0, last.1 as i64]));
    for wall in 0..2 {
        let open = layout.open(wall).fold(0_u64, |set, at| set | 1 << at);
        for (at, it) in layout.laid.iter().enumerate().filter(|(_, it)| it.wall == wall) {
            let is_open = open >> at & 1 == 1;
            if is_open || it.end >= last.0 {
                rest.extend([
                    it.kind as i64,
                    it.end,
                    it.reach,
                    if is_open { it.host.map_or(0, |_| it.used) } else { -2 },
                ]);
            }
        }
        rest.push(-1);
    }
    rest
}
