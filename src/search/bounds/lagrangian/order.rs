//! The limit on overtaking, by Lagrangian decomposition.
//!
//! At any instant, the ships of a queue that have started are its first few, and at most `overtakes` others. At
//! some checkpoints, a ship that has started pays a toll, which depends on its group and may be negative. The most
//! that any such set of ships could pay is then handed back. No valid plan loses by that, but a chamber that takes
//! all quick ships first does.

use std::ops::Range;

use super::grid::{Grid, HEADROOM};
use super::limits::Limits;
use crate::model::{Time, overtaking};
use crate::search::instance::Instance;

const MOST_CHECKPOINTS: usize = 64;

/// Neighbours in one queue, which stays long while they pass.
#[derive(Clone)]
pub struct Backlog {
    pub queue: usize,
    /// Its ships, as positions in the queue.
    pub positions: Range<usize>,
    /// The group of each, and how many there are. Ships of a group are about as easy to serve.
    pub group_of: Vec<u8>,
    pub groups: usize,
    pub checkpoints: Vec<Time>,
    /// For each checkpoint and then each group, in ticks.
    pub tolls: Vec<f64>,
}

impl Backlog {
    /// Those of a plan in which the ships have these `starts`.
    pub fn all_of(instance: &Instance, starts: &[Time], limits: Limits) -> Vec<Self> {
        let overtakes = overtaking::overtakes_left(instance.problem.lock, 0);
        let mut backlogs = Vec::new();
        for (index, queue) in instance.queues.iter().enumerate() {
            let mut in_order: Vec<Time> = queue.ships.iter().map(|&ship| starts[ship as usize]).collect();
            in_order.sort_unstable();
            let finds_waiting = |position: usize| {
                position.saturating_sub(in_order.partition_point(|&start| start < queue.ready[position]))
            };
            let mut first = 0;
            while first < queue.ships.len() {
                let end = (first + 1..queue.ships.len()).find(|&next| finds_waiting(next) == 0);
                let positions = first..end.unwrap_or(queue.ships.len());
                first = positions.end;
                let longest = positions.clone().map(finds_waiting).max().unwrap_or(0);
                if longest >= overtakes.saturating_add(limits.backlog) {
                    backlogs.extend(Self::new(
                        instance,
                        index,
                        positions.clone(),
                        &in_order[positions],
                        limits,
                    ));
                }
            }
        }
        backlogs
    }

    /// None if its ships are all alike, since their order then changes nothing.
    fn new(
        instance: &Instance,
        queue: usize,
        positions: Range<usize>,
        starts: &[Time],
        limits: Limits,
    ) -> Option<Self> {
        let group_of = groups(instance, &instance.queues[queue].ships[positions.clone()], limits.groups);
        let groups = usize::from(*group_of.iter().max()?) + 1;
        let every = starts.len().div_ceil(MOST_CHECKPOINTS).max(2);
        let mut checkpoints: Vec<Time> = starts.iter().copied().skip(1).step_by(every).collect();
        checkpoints.dedup();
        let tolls = vec![0.0; checkpoints.len() * groups];
        (!checkpoints.is_empty() && groups > 1).then_some(Self {
            queue,
            positions,
            group_of,
            groups,
            checkpoints,
            tolls,
        })
    }

    pub fn ships<'a>(&self, instance: &'a Instance) -> &'a [u32] {
        &instance.queues[self.queue].ships[self.positions.clone()]
    }
}

/// Ships of one kind stay together. Where there are too many kinds, the groups get about as many ships each.
fn groups(instance: &Instance, ships: &[u32], most: usize) -> Vec<u8> {
    let machine =
        (0..instance.machines.len()).find(|&machine| instance.may_use(ships[0], machine)).unwrap_or(0);
    let mut order: Vec<usize> = (0..ships.len()).collect();
    order.sort_by_key(|&at| {
        let (ship, weight) = (ships[at], instance.weight(ships[at]));
        (instance.time(ship, machine).0 / weight, instance.bulk(ship), instance.kind(ship))
    });
    let kinds: Vec<&[usize]> =
        order.chunk_by(|&one, &other| instance.kind(ships[one]) == instance.kind(ships[other])).collect();
    let mut group_of = vec![0; ships.len()];
    let (mut group, mut grouped) = (0, 0);
    for kind in &kinds {
        for &at in *kind {
            group_of[at] = group as u8;
        }
        grouped += kind.len();
        if kinds.len() <= most || grouped * most >= (group + 1) * ships.len() {
            group += 1;
        }
    }
    group_of
}

/// A backlog's tolls on a grid, in its units.
pub struct Tolls {
    groups: usize,
    /// The cell of the first checkpoint. A ship has started by a checkpoint if its cell is before that one's.
    first_cell: usize,
    /// For each cell from there to that of the last checkpoint, how many checkpoints lie in it or before it.
    passed: Vec<u16>,
    /// For each checkpoint and then each group: the sum of the tolls from there on, and the least such sum.
    from: Vec<i64>,
    least_from: Vec<i64>,
    /// For each checkpoint, what is handed back from there on.
    refund_from: Vec<i64>,
    /// For each checkpoint and then each group, how many ships the set that pays most has.
    pub best_sets: Vec<i32>,
}

impl Tolls {
    /// Only ships for which `takes_part` holds pay tolls.
    pub fn of(instance: &Instance, backlog: &Backlog, grid: &Grid, takes_part: &[bool]) -> Self {
        let (groups, count, ships) = (backlog.groups, backlog.checkpoints.len(), backlog.ships(instance));
        let cells: Vec<usize> = backlog.checkpoints.iter().map(|&time| grid.cell_of(time)).collect();
        let highest =
            grid.cost_of_wait(instance, ships[0], grid.cells) * i128::from(HEADROOM - 1) / count as i128;
        let tolls: Vec<i64> =
            backlog.tolls.iter().map(|&toll| grid.units((toll as i128).clamp(-highest, highest))).collect();
        let group_of = |(&ship, &group): (&u32, &u8)| takes_part[ship as usize].then_some(group);
        let members: Vec<Option<u8>> = ships.iter().zip(&backlog.group_of).map(group_of).collect();
        let overtakes = overtaking::overtakes_left(instance.problem.lock, 0);

        let (mut from, mut least_from) = (vec![0; (count + 1) * groups], vec![0; (count + 1) * groups]);
        let (mut refund_from, mut best_sets) = (vec![0; count + 1], vec![0; count * groups]);
        for checkpoint in (0..count).rev() {
            let row = checkpoint * groups..(checkpoint + 1) * groups;
            for at in row.clone() {
                from[at] = from[at + groups] + tolls[at];
                least_from[at] = least_from[at + groups].min(from[at]);
            }
            let ready = ships.partition_point(|&ship| grid.cell_of(instance.ready(ship)) < cells[checkpoint]);
            let refund = most_paid(&members[..ready], &tolls[row.clone()], overtakes, &mut best_sets[row]);
            refund_from[checkpoint] = refund_from[checkpoint + 1] + refund;
        }
        let mut passed = Vec::new();
        for (checkpoint, pair) in (1..).zip(cells.windows(2)) {
            passed.resize(passed.len() + pair[1] - pair[0], checkpoint);
        }
        passed.push(count as u16);
        Self { groups, first_cell: cells[0], passed, from, least_from, refund_from, best_sets }
    }

    /// The first checkpoint by which a ship that starts in `cell` has started.
    #[inline]
    pub fn next_checkpoint(&self, cell: usize) -> usize {
        let since_first = cell.checked_sub(self.first_cell);
        since_first.map_or(0, |cells| self.passed[cells.min(self.passed.len() - 1)].into())
    }

    /// What a ship pays from `checkpoint` on.
    #[inline]
    pub fn due(&self, checkpoint: usize, group: u8) -> i64 {
        self.from[checkpoint * self.groups + usize::from(group)]
    }

    /// The least that it pays from there on, or from any later one.
    #[inline]
    pub fn least_due(&self, checkpoint: usize, group: u8) -> i64 {
        self.least_from[checkpoint * self.groups + usize::from(group)]
    }

    pub fn refund(&self, checkpoint: usize) -> i64 {
        self.refund_from[checkpoint]
    }
}

/// The most that the first few of `ships` and up to `overtakes` later ones pay. `counts` gets their number by group.
fn most_paid(ships: &[Option<u8>], tolls: &[i64], overtakes: usize, counts: &mut [i32]) -> i64 {
    let mut paying: Vec<usize> = (0..tolls.len()).filter(|&group| tolls[group] > 0).collect();
    paying.sort_by_key(|&group| -tolls[group]);
    let mut behind = vec![0; tolls.len()];
    for &group in ships.iter().flatten() {
        behind[usize::from(group)] += 1;
    }
    let passers = |behind: &[usize], each: &mut dyn FnMut(usize, usize)| {
        let mut left = overtakes;
        for &group in &paying {
            each(group, behind[group].min(left));
            left -= behind[group].min(left);
        }
    };

    let (mut paid_in_front, mut most, mut best_front) = (0, i64::MIN, 0);
    for front in 0..=ships.len() {
        let mut paid = paid_in_front;
        passers(&behind, &mut |group, count| paid += tolls[group] * count as i64);
        if paid >= most {
            (most, best_front) = (paid, front);
        }
        if let Some(&Some(group)) = ships.get(front) {
            paid_in_front += tolls[usize::from(group)];
            behind[usize::from(group)] -= 1;
        }
    }

    for (position, group) in ships.iter().enumerate() {
        match group.map(usize::from) {
            Some(group) if position < best_front => counts[group] += 1,
            Some(group) => behind[group] += 1,
            None => {}
        }
    }
    passers(&behind, &mut |group, count| counts[group] += count as i32);
    most
}
