//! The same labels at two chambers in the basic model, where they shrink to three numbers. One pass with
//! no bounds then settles millions of ships, unless queues grow so long that labels pile up.

use super::cost::Cost;
use super::effort::Budget;
use crate::model::{Lockage, Objective, Problem, Time, load, overtaking};

/// With more labels than this, bounds pay, and the general search has them.
const MAX_LABELS: usize = 512;

#[derive(Clone, Copy)]
struct Label {
    cost: Cost,
    ready: [Time; 2],
    /// The index in the trace of its parent's step, doubled, plus the chamber that its last ship took.
    step: usize,
}

impl Label {
    #[inline]
    fn beats(&self, other: &Self) -> bool {
        (self.cost <= other.cost) & (self.ready[0] <= other.ready[0]) & (self.ready[1] <= other.ready[1])
    }
}

/// An optimal plan's lockages. None for any other kind of lock, or if `budget` does not suffice.
pub(super) fn solve(problem: &Problem, objective: Objective, budget: &mut Budget) -> Option<Vec<Lockage>> {
    let (lock, ships, order) = (problem.lock(), problem.ships(), problem.order());
    let chambers = <&[_; 2]>::try_from(problem.basic()?.chambers()).ok()?;
    // Ships that are alike gain nothing by overtaking.
    if overtaking::overtakes_left(lock, 0) > 0
        && !ships.iter().all(|ship| load::are_alike(lock, &ships[0], ship))
    {
        return None;
    }

    // Of two equal labels the first is kept.
    let quicker_first = if chambers[1].lockage < chambers[0].lockage { [1, 0] } else { [0, 1] };
    let mut taken: Vec<bool> = Vec::with_capacity(order.len());
    let mut labels = vec![Label { cost: Cost::ZERO, ready: [Time::DAWN; 2], step: 0 }];
    let (mut next, mut trace) = (Vec::<Label>::new(), Vec::new());
    for (position, ship) in order.iter().map(|&id| &ships[id]).enumerate() {
        let horizon = order.get(position + 1).map_or(Time::END, |&id| lock.ready(&ships[id]));
        let times = chambers.each_ref().map(|chamber| chamber.time_for(ship));
        for label in &labels {
            let starts = label.ready.map(|ready| ready.max(lock.ready(ship)));
            // No ship waits for one chamber while the other could carry it and be free again.
            for chamber in
                quicker_first.into_iter().filter(|&own| starts[own] < starts[1 - own] + times[1 - own])
            {
                let (start, end) = (starts[chamber], starts[chamber] + times[chamber]);
                let mut ready = label.ready.map(|ready| ready.max(start).max(horizon));
                ready[chamber] = end.max(horizon);
                let cost = label.cost + objective.cost(lock, [ship], start, end).into();
                let made = Label { cost, ready, step: 2 * trace.len() + chamber };
                if !next.iter().any(|other| other.beats(&made)) {
                    next.retain(|other| !made.beats(other));
                    next.push(made);
                }
            }
            trace.push(label.step);
        }
        budget.spend(labels.len() * (1 + next.len() / 16));
        if next.len() > MAX_LABELS || budget.left() == 0 {
            return None;
        }
        // Where one label is left, as after the last ship, all choices so far are settled.
        if let [only] = next[..] {
            let steps = std::iter::successors(Some(only.step), |step| Some(trace[step / 2]));
            let settled = taken.len();
            taken.extend(steps.take(position + 1 - settled).map(|step| step % 2 == 1));
            taken[settled..].reverse();
            trace.clear();
        }
        std::mem::swap(&mut labels, &mut next);
        next.clear();
    }

    let (mut free, mut start) = ([Time::DAWN; 2], Time::DAWN);
    let lockage = |(&id, chamber): (&usize, usize)| {
        start = start.max(free[chamber]).max(lock.ready(&ships[id]));
        free[chamber] = start + chambers[chamber].time_for(&ships[id]);
        Lockage::new(chamber, None, start, free[chamber], vec![id])
    };
    Some(order.iter().zip(taken.into_iter().map(usize::from)).map(lockage).collect())
}
