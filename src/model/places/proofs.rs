//! Cheap proofs that a load does not fit, which look at neither mooring nor side clearance.
//!
//! Ships that have room side by side, or one behind the other, still have it by any [`Scale`]. So the ships' scaled
//! areas cannot exceed the chamber's (Fekete and Schepers, doi:10.1007/s001860400376).

use super::layout::{Basin, Fleet, Hull};

/// So many sizes of a load give a scale of their own.
const MOST_THRESHOLDS: usize = 6;

/// Other sizes for the kinds of a load, and for the room, in one dimension.
pub(super) struct Scale {
    pub room: i64,
    pub sizes: Vec<i64>,
}

/// Each ignores the sizes below some threshold. One kind rounds up those that leave less than that, and the other counts.
pub(super) fn scales(fleet: &Fleet, size: fn(&Hull) -> i64, room: i64) -> Vec<Scale> {
    let scale = |room, map: &dyn Fn(i64) -> i64| Scale {
        room,
        sizes: fleet.0.iter().map(|it| map(size(&it.0))).collect(),
    };
    let is_large = |size: i64| 2 * size > room;
    let mut small: Vec<(i64, i64)> =
        fleet.0.iter().map(|it| (size(&it.0), it.1 as i64)).filter(|it| !is_large(it.0)).collect();
    small.sort_unstable();
    let firsts: Vec<usize> =
        (0..small.len()).filter(|&at| at == 0 || small[at - 1].0 < small[at].0).collect();
    let mut scales = vec![scale(1, &|size| is_large(size).into())];
    for &first in firsts.iter().step_by(firsts.len().div_ceil(MOST_THRESHOLDS).max(1)) {
        let least = small[first].0;
        let count_in = |room: i64| {
            let take = |(taken, room): (i64, i64), &(size, count): &(i64, i64)| {
                let more = if room < size { 0 } else { count.min(room / size) };
                (taken + more, room - more * size)
            };
            small[first..].iter().fold((0, room), take).0
        };
        let most = count_in(room);
        scales.push(scale(room, &|size| {
            if size > room - least { room } else { size * i64::from(size >= least) }
        }));
        scales.push(scale(most, &|size| {
            if is_large(size) { most - count_in(room - size) } else { (size >= least).into() }
        }));
    }
    scales
}

impl Scale {
    /// The area of `counts` ships of each kind, with this scale across and `length` along.
    pub fn area(&self, counts: impl Iterator<Item = usize>, length: impl Fn(usize) -> i64) -> i128 {
        let each = |(kind, count): (usize, usize)| {
            i128::from(self.sizes[kind]) * i128::from(length(kind)) * count as i128
        };
        counts.enumerate().map(each).sum()
    }
}

pub(super) fn rules_out(basin: Basin, fleet: &Fleet) -> bool {
    if fleet.0.iter().any(|(hull, _)| hull.length > basin.length || hull.beam > basin.width)
        || fleet.0.iter().map(|(hull, count)| hull.area() * *count as i128).sum::<i128>() > basin.area()
    {
        return true;
    }
    let along = scales(fleet, |it| it.length, basin.length);
    scales(fleet, |it| it.beam, basin.width).iter().any(|across| {
        along.iter().any(|along| {
            across.area(fleet.0.iter().map(|it| it.1), |kind| along.sizes[kind])
                > i128::from(across.room) * i128::from(along.room)
        })
    })
}

impl Basin {
    pub fn area(&self) -> i128 {
        i128::from(self.length) * i128::from(self.width)
    }

    /// How many of `hulls`, taken in their order, its area holds.
    pub fn holds(&self, hulls: impl IntoIterator<Item = Hull>) -> usize {
        let mut left = self.area();
        let has_room = |hull: &Hull| {
            left -= hull.area();
            left >= 0
        };
        hulls.into_iter().take_while(has_room).count()
    }

    /// How many ships of just this hull it holds.
    pub fn holds_like(&self, hull: Hull) -> usize {
        (self.length / hull.length.max(1)).saturating_mul(self.width / hull.beam.max(1)) as usize
    }
}
