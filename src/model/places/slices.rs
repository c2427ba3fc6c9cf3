//! The scale across by which a load is longest.
//!
//! Cut the chamber into slices across, and let them be shuffled. The least length is then a linear program over the
//! sets of ships that fit abreast, whose dual gives each kind a size (Gilmore and Gomory, doi:10.1287/opre.9.6.849).

use super::layout::{Hull, Layout};
use super::proofs::Scale;

/// Sizes are whole parts in so many of the width.
const PARTS: f64 = 4096.0;
const TINY: f64 = 1e-7;

/// Floats only find the sizes. The room is exact for them, so the scale holds whatever they are.
pub(super) fn tightest(layout: &mut Layout) -> Scale {
    let kinds = layout.fleet.0.len();
    // The basis' inverse, each row followed by the length of its slice. It starts with each ship abreast of none.
    let row = |(at, (hull, count)): (usize, &(Hull, usize))| {
        (0..kinds).map(|it| f64::from(it == at)).chain([hull.length as f64 * *count as f64]).collect()
    };
    let mut rows: Vec<Vec<f64>> = layout.fleet.0.iter().enumerate().map(row).collect();
    let mut pivots = 0;
    loop {
        let size =
            |kind: usize| (rows.iter().map(|row| row[kind]).sum::<f64>().clamp(0.0, 1.0) * PARTS) as i64;
        let sizes: Vec<i64> = (0..kinds).map(size).collect();
        let mut best = (0, vec![0; kinds]);
        fullest(layout, &sizes, 0, (layout.basin.width, 0), &mut vec![0; kinds], &mut best);
        let (room, slice) = best;
        let column: Vec<f64> = rows
            .iter()
            .map(|row| row.iter().zip(&slice).map(|(it, &count)| it * count as f64).sum())
            .collect();
        let ratio = |&at: &usize| rows[at][kinds] / column[at];
        let leaving = (0..kinds).filter(|&at| column[at] > TINY).min_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        let Some(leaving) = leaving.filter(|_| room > PARTS as i64 && pivots < 6 * kinds) else {
            return Scale { room: room.max(1), sizes };
        };
        let pivot: Vec<f64> = rows[leaving].iter().map(|it| it / column[leaving]).collect();
        for (row, factor) in rows.iter_mut().zip(column) {
            row.iter_mut().zip(&pivot).for_each(|(it, pivot)| *it -= factor * pivot);
        }
        (rows[leaving], pivots) = (pivot, pivots + 1);
    }
}

/// Keeps in `best` the greatest sum of `sizes` that fits abreast, and how many of each kind give it. `slice` has
/// come to `sum` and leaves `width`, and goes on with the kinds from `first`.
fn fullest(
    layout: &mut Layout,
    sizes: &[i64],
    first: usize,
    (width, sum): (i64, i64),
    slice: &mut [usize],
    best: &mut (i64, Vec<usize>),
) {
    layout.work += 1;
    if sum > best.0 {
        best.0 = sum;
        best.1.copy_from_slice(slice);
    }
    for (kind, (hull, count)) in layout.fleet.0.iter().enumerate().skip(first) {
        if sizes[kind] > 0 && hull.beam <= width && slice[kind] < *count {
            slice[kind] += 1;
            fullest(layout, sizes, kind, (width - hull.beam, sum + sizes[kind]), slice, best);
            slice[kind] -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::layout::{Basin, Fleet};
    use super::super::proofs::rules_out;
    use super::*;

    #[test]
    fn no_ships_abreast_exceed_the_room_and_it_proves_more_than_the_cheap_scales() {
        let (mut rng, mut news) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..400 {
            let hull = |_| Hull { length: 10 * rng.i64(4..9), beam: rng.i64(5..13), side: 0, class: None };
            let fleet = Fleet::of((0..9).map(hull));
            let area: i128 = fleet.0.iter().map(|(hull, count)| hull.area() * *count as i128).sum();
            let basin = Basin { length: area as i64 / 23, width: 24 };
            let scale = tightest(&mut Layout::new(basin, &fleet));
            let kinds: Vec<usize> = (0..fleet.0.len()).flat_map(|kind| vec![kind; fleet.0[kind].1]).collect();
            for set in 0..1 << 9 {
                let abreast = || (0..9).filter(|at| set >> at & 1 == 1).map(|at| kinds[at]);
                let beams: i64 = abreast().map(|kind| fleet.0[kind].0.beam).sum();
                assert!(beams > 24 || abreast().map(|kind| scale.sizes[kind]).sum::<i64>() <= scale.room);
            }
            let needed = scale.area(fleet.0.iter().map(|it| it.1), |kind| fleet.0[kind].0.length);
            news += usize::from(needed > (scale.room * basin.length).into() && !rules_out(basin, &fleet));
        }
        assert!(news > 10, "{news}");
    }
}
