//! Quick placements, which can only say yes.

use super::layout::{Laid, Layout};

/// Always takes the ship that can lie furthest ahead, and of those the longest. Attempts differ in whether both
/// walls come before any guest, and in how they blur the lengths. It leaves `layout` empty if it fails.
pub(super) fn greedily(layout: &mut Layout, attempt: u64) -> bool {
    let mut order = kinds_in_order(layout, attempt);
    let walls_come_first = attempt.is_multiple_of(2);
    let rank =
        |ship: &&Laid| (ship.x, if walls_come_first { ship.reach } else { ship.wall as i64 }, ship.wall);
    let (mut offers, mut front) = (Vec::new(), 0);
    while !order.is_empty() {
        let mut best: Option<Laid> = None;
        for &kind in &order {
            offers.clear();
            layout.offer(kind, &mut offers);
            let own = offers.iter().filter(|ship| !layout.sticks_out(ship)).min_by_key(rank);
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

/// The longest first. Later attempts go by length, area or beam in turn, each blurred more or less.
fn kinds_in_order(layout: &Layout, attempt: u64) -> Vec<usize> {
    let mut order: Vec<usize> = (0..layout.left.len()).collect();
    if attempt > 1 {
        let sharpness = 128 << (attempt / 8 % 4);
        order.sort_by_cached_key(|&kind| {
            let hull = layout.hull(kind);
            let measures = [hull.length.into(), hull.area(), hull.length.into(), hull.beam.into()];
            -measures[attempt as usize / 2 % 4] * i128::from(sharpness + noise(attempt << 16 | kind as u64))
        });
    }
    order
}

/// From 0 to 255, and the same on every machine.
fn noise(seed: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = seed.wrapping_mul(GOLDEN);
    (mixed ^ mixed >> 32).wrapping_mul(GOLDEN) >> 56
}
