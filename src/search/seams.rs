//! A seam is where two stretches meet. If the plan of the first delays that of the second, the two are joined.

use super::effort::Budget;
use super::log::Log;
use super::parallel::in_parallel;
use super::stretch::{self, Method, Stretch, WORK_PER_SHIP};

/// Only the last stretch of a log may have fewer ships.
pub(super) const SHORTEST_STRETCH: usize = 64;
/// Seams are probed with so many ships on each side. The short probe is cheap, and the long one is seldom wrong.
const PROBES: [usize; 2] = [16, SHORTEST_STRETCH];
/// Fewer unproven ships are soon solved again, and a stretch that stays apart keeps a proof of its own.
const LEAST_AT_STAKE: usize = 256;

/// Times the stretches' plans one after another. One that is delayed is joined to the stretch before it, if each of
/// the two `is_ready` for that.
pub(super) fn join_delayed(log: Log, stretches: &mut Vec<Stretch>, is_ready: impl Fn(&Stretch) -> bool) {
    let mut timetable = log.empty_timetable();
    for mut next in std::mem::take(stretches) {
        let cost = log.place(&mut next.solution.lockages, &mut timetable);
        match stretches.last_mut() {
            Some(last) if cost > next.solution.cost && is_ready(last) && is_ready(&next) => {
                next.solution.cost = cost;
                last.append(next);
            }
            _ => stretches.push(next),
        }
    }
}

/// Joins the stretches whose best plans are likely to collide. Solving them apart first would be wasted work.
pub(super) fn join_by_probes(log: Log, stretches: &mut Vec<Stretch>, threads: &dyn Fn(usize) -> usize) {
    for ships_on_each_side in PROBES {
        // Whether each stretch is likely to be delayed by the one before it.
        let mut is_delayed = vec![false; stretches.len()];
        let mut seams = Vec::new();
        for (pair, is_delayed) in stretches.windows(2).zip(is_delayed.iter_mut().skip(1)) {
            let unproven = pair.iter().filter(|stretch| !stretch.solution.is_proven());
            let ships_at_stake: usize = unproven.map(|stretch| stretch.ships.len()).sum();
            let has_room = pair.iter().all(|stretch| stretch.ships.len() >= ships_on_each_side);
            if has_room && ships_at_stake >= LEAST_AT_STAKE {
                seams.push((pair[1].ships.start, is_delayed));
            }
        }
        let threads = threads(seams.len());
        in_parallel(seams, threads, |(seam, is_delayed)| *is_delayed = probe(log, seam, ships_on_each_side));

        for (next, is_delayed) in std::mem::take(stretches).into_iter().zip(is_delayed) {
            match stretches.last_mut() {
                Some(last) if is_delayed => last.append(next),
                _ => stretches.push(next),
            }
        }
    }
}

/// Whether the best plan for so many `ships` before the position `seam` delays that for as many from there on.
fn probe(log: Log, seam: usize, ships: usize) -> bool {
    let (mut timetable, work) = (log.empty_timetable(), WORK_PER_SHIP / 4 * ships as u64);
    [seam - ships..seam, seam..seam + ships].iter().any(|side| {
        let (problem, mut budget) = (log.subproblem(side, work), Budget::watched(work, log.watcher));
        let draft = stretch::draft(&problem, &mut budget);
        let mut best = stretch::attempt(&problem, Method::Exact, &draft, &mut None, &mut budget);
        log.place(&mut best.lockages, &mut timetable) > best.cost
    })
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::model::{Chamber, Lock, Objective, Problem, Ship, Span, Time};
    use crate::search::cost::Cost;
    use crate::search::effort::Watcher;

    #[test]
    fn the_last_stretch_may_be_shorter_than_a_probe() {
        let watcher = &Watcher::new(0, &|_| ControlFlow::Continue(()));
        for last in [1, 15, 16, 63, 64] {
            let arrivals = (0..300 + last as i64).map(|ship| Ship::new(Time::new(20 * ship)));
            let problem = Problem::new(Lock::new([Chamber::new(Span::new(10))]).unwrap(), arrivals).unwrap();
            let mut stretches = vec![Stretch::new(0..300), Stretch::new(300..300 + last)];
            stretches.iter_mut().for_each(|stretch| stretch.solution.cost = Cost::TICK);
            join_by_probes(
                Log { problem: &problem, objective: Objective::Wait, watcher },
                &mut stretches,
                &|_| 1,
            );
            assert_eq!(stretches.len(), 2);
        }
    }

    #[test]
    fn a_probe_tells_a_seam_in_a_queue_from_one_in_a_lull() {
        let arrivals = [0, 1, 2, 3, 100, 101, 102, 103].map(|minute| Ship::new(Time::new(minute)));
        let problem = Problem::new(Lock::new([Chamber::new(Span::new(10))]).unwrap(), arrivals).unwrap();
        let watcher = &Watcher::new(8, &|_| ControlFlow::Continue(()));
        let log = Log { problem: &problem, objective: Objective::Wait, watcher };
        assert_eq!([2, 4, 6].map(|seam| probe(log, seam, 2)), [true, false, true]);
    }
}
