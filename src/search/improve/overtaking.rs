//! Whether a change to the lanes keeps the limit on overtaking.

use super::lanes::{Batch, Change, Lanes};
use crate::model::{Span, Time};
use crate::search::instance::Instance;

pub struct OvertakingCheck {
    has_free_order: bool,
    /// Whom a ship overtakes depends on its chamber.
    depends_on_chambers: bool,
    /// No ship waits longer.
    longest_wait: Span,
}

impl OvertakingCheck {
    pub fn new(lanes: &Lanes) -> Self {
        let instance = lanes.instance;
        let waits = lanes.lanes.iter().flatten().map(|&id| longest_wait(instance, lanes.batch(id)));
        Self {
            has_free_order: instance.has_free_order(),
            depends_on_chambers: instance.machines.iter().any(|machine| machine.reach > 0),
            longest_wait: waits.fold(Span::ZERO, Span::max),
        }
    }

    /// `change` is being tried out.
    pub fn allows(&mut self, lanes: &mut Lanes, change: &Change) -> bool {
        if self.has_free_order {
            return true;
        }
        let (mut work, instance) = (0, lanes.instance);
        let is_allowed = self.is_allowed(lanes, change, &mut work);
        lanes.work += work / 3;
        if is_allowed {
            let waits = lanes.retimed.iter().map(|&(id, _)| longest_wait(instance, lanes.batch(id)));
            self.longest_wait = waits.fold(self.longest_wait, Span::max);
        }
        is_allowed
    }

    fn is_allowed(&self, lanes: &Lanes, change: &Change, work: &mut usize) -> bool {
        let mut is_in_turn = |batch: &Batch| batch.ships.iter().all(|&ship| is_in_turn(lanes, ship, work));
        // In a single lane, the batches that follow the change keep their order.
        if lanes.lanes.len() == 1 {
            return change[0].batches.iter().all(|&id| is_in_turn(lanes.batch(id)));
        }
        if !lanes.retimed.iter().all(|&(id, _)| is_in_turn(lanes.batch(id))) {
            return false;
        }

        // Any other ship is overtaken more often only if a batch has moved past it, or to another chamber.
        let (mut from, mut until) = (Time::END, Time::DAWN);
        for &(id, old) in &lanes.retimed {
            let batch = lanes.batch(id);
            from = from.min(batch.timing.start);
            until = until.max(if lanes.is_new(id) { batch.timing.start } else { old.start });
            if self.depends_on_chambers && lanes.is_new(id) {
                until =
                    until.max(lanes.instance.ready(batch.ships[batch.ships.len() - 1]) + self.longest_wait);
            }
        }
        for splice in change {
            let replaced = &lanes.lanes[splice.machine][splice.range.clone()];
            until = replaced.iter().fold(until, |until, &id| until.max(lanes.batch(id).timing.start));
        }
        (0..lanes.lanes.len()).all(|machine| {
            // The lanes still list the old batches, so a changed one is in order of start only outside its change.
            let lane = &lanes.lanes[machine];
            let changed =
                change.iter().find(|splice| splice.machine == machine).map(|splice| splice.range.clone());
            let changed = changed.unwrap_or(0..0);
            [&lane[..changed.start], &lane[changed.end..]].into_iter().all(|part| {
                let first = part.partition_point(|&id| lanes.batch(id).timing.start < from);
                let batches = part[first..].iter().map(|&id| lanes.batch(id));
                batches.take_while(|batch| batch.timing.start <= until).all(&mut is_in_turn)
            })
        })
    }
}

fn longest_wait(instance: &Instance, batch: &Batch) -> Span {
    batch.timing.start - instance.ready(batch.ships[0])
}

/// Whether `ship` is overtaken no more often than it may be.
fn is_in_turn(lanes: &Lanes, ship: u32, work: &mut usize) -> bool {
    let (instance, rank) = (lanes.instance, lanes.batch(lanes.batch_of[ship as usize]).rank());
    let (queue, way, mut allowance) =
        (instance.queue_of(ship), instance.way_of(ship), instance.problem.allowance(ship as usize));
    *work += 2;
    for later in (ship + 1..instance.len() as u32).take_while(|&later| instance.ready(later) <= rank.0) {
        *work += 1;
        let batch = lanes.batch(lanes.batch_of[later as usize]);
        if batch.way == way
            && batch.rank() < rank
            && instance.is_overtaken(queue, later, instance.machines[batch.machine].reach)
        {
            let Some(left) = allowance.checked_sub(1) else { return false };
            allowance = left;
        }
    }
    true
}
