//! A plan as one sequence of lockages for each machine, which can be changed and costed quickly.

use std::ops::Range;

use smallvec::SmallVec;

use crate::model::{ChamberState, Direction, Load, Lockage, Time, Trip};
use crate::search::boarded::Boarded;
use crate::search::cost::Cost;
use crate::search::found::Found;
use crate::search::instance::Instance;

pub type Ships = SmallVec<[u32; 6]>;
/// The index of a batch.
pub type BatchId = u32;

/// The ships of one loaded lockage.
#[derive(Clone)]
pub struct Batch {
    /// In order of arrival.
    pub ships: Ships,
    pub machine: usize,
    pub way: usize,
    boarded: Boarded,
    /// It is held until then, so that a lockage of another machine can go first.
    not_before: Time,
    /// Decides the order among batches that start together.
    tie: usize,
    pub timing: Timing,
}

#[derive(Clone, Copy)]
pub struct Timing {
    pub start: Time,
    end: Time,
    cost: Cost,
}

impl Timing {
    const UNSET: Self = Self { start: Time::DAWN, end: Time::DAWN, cost: Cost::ZERO };
}

impl Batch {
    /// Plans list their lockages in this order.
    #[inline]
    pub fn rank(&self) -> (Time, usize, u32) {
        (self.timing.start, self.tie, self.ships[0])
    }
}

/// Replaces some neighbours in one machine's lane.
#[derive(Clone)]
pub struct Splice {
    pub machine: usize,
    pub range: Range<usize>,
    pub batches: SmallVec<[BatchId; 8]>,
}

/// A change to one lane or two.
pub type Change = SmallVec<[Splice; 2]>;

#[derive(Clone)]
pub struct Lanes<'a> {
    pub instance: &'a Instance<'a>,
    pub batches: Vec<Batch>,
    unused: Vec<BatchId>,
    /// The batches that were made for the change at hand.
    made: Vec<BatchId>,
    pub lanes: Vec<Vec<BatchId>>,
    pub batch_of: Vec<BatchId>,
    pub cost: Cost,
    /// The batches that the change at hand moves in time, and their other timing.
    pub retimed: Vec<(BatchId, Timing)>,
    pub work: usize,
}

impl<'a> Lanes<'a> {
    pub fn of(instance: &'a Instance<'a>, plan: &Found) -> Self {
        let mut lanes = Self {
            instance,
            batches: Vec::with_capacity(plan.lockages.len() + 16),
            unused: Vec::new(),
            made: Vec::new(),
            lanes: vec![Vec::new(); instance.machines.len()],
            batch_of: vec![0; instance.len()],
            cost: Cost::ZERO,
            retimed: Vec::new(),
            work: 0,
        };
        for together in plan.lockages.chunk_by(|one, other| one.start == other.start) {
            for (tie, lockage) in together.iter().enumerate() {
                lanes.append(lockage, tie);
            }
        }
        lanes
    }

    fn append(&mut self, lockage: &Lockage, tie: usize) {
        let (machine, id) = (self.instance.machine_of(lockage.chamber), self.batches.len() as BatchId);
        let ships: Ships = lockage.ships.iter().map(|&ship| ship as u32).collect();
        let boarded = Boarded::unchecked(self.instance, machine, &ships);
        let way = Direction::index(lockage.direction);
        let mut batch =
            Batch { ships, machine, way, boarded, not_before: Time::DAWN, tie, timing: Timing::UNSET };
        let state = self.state_before(machine, self.lanes[machine].len());
        if self.timing_of(&batch, &state).start < lockage.start {
            batch.not_before = lockage.start;
        }
        batch.timing = self.timing_of(&batch, &state);
        self.cost += batch.timing.cost;
        batch.ships.iter().for_each(|&ship| self.batch_of[ship as usize] = id);
        self.lanes[machine].push(id);
        self.batches.push(batch);
    }

    pub fn plan(&self) -> Found {
        let mut batches: Vec<&Batch> = self.lanes.iter().flatten().map(|&id| self.batch(id)).collect();
        batches.sort_by_key(|batch| batch.rank());
        let lockage = |batch: &Batch| {
            let (chamber, ships) = (self.instance.machines[batch.machine].index, batch.ships.iter());
            let Timing { start, end, .. } = batch.timing;
            Lockage::new(
                chamber,
                self.instance.direction(batch.way),
                start,
                end,
                ships.map(|&ship| ship as usize).collect(),
            )
        };
        Found::timed(self.instance, batches.into_iter().map(lockage).collect())
    }

    #[inline]
    pub fn batch(&self, id: BatchId) -> &Batch {
        &self.batches[id as usize]
    }

    /// The first place in the lane of `machine` whose batch starts at `time` or later.
    #[inline]
    pub fn place_at(&self, machine: usize, time: Time) -> usize {
        self.lanes[machine].partition_point(|&id| self.batch(id).timing.start < time)
    }

    /// A new batch for the change at hand. None if `ships`, which go one way, may not share a lockage of `machine`.
    pub fn make(&mut self, machine: usize, mut ships: Ships) -> Option<BatchId> {
        ships.sort_unstable();
        self.work += 1 + ships.len();
        let boarded = Boarded::of(self.instance, machine, ships.iter().copied())?;
        let way = self.instance.way_of(ships[0]);
        let batch =
            Batch { ships, machine, way, boarded, not_before: Time::DAWN, tie: 0, timing: Timing::UNSET };
        let id = self.unused.pop().unwrap_or(self.batches.len() as BatchId);
        match self.batches.get_mut(id as usize) {
            Some(old) => *old = batch,
            None => self.batches.push(batch),
        }
        self.made.push(id);
        Some(id)
    }

    #[inline]
    fn state_before(&self, machine: usize, place: usize) -> ChamberState {
        match place.checked_sub(1).map(|last| self.batch(self.lanes[machine][last])) {
            Some(last) => self.state_after(last, last.timing),
            None => self.instance.problem.chambers[self.instance.machines[machine].index],
        }
    }

    #[inline]
    fn state_after(&self, batch: &Batch, Timing { start, end, .. }: Timing) -> ChamberState {
        ChamberState::UNUSED
            .after_trip(Trip { direction: self.instance.direction(batch.way), start, end }, true)
    }

    #[inline(always)]
    fn timing_of(&self, batch: &Batch, state: &ChamberState) -> Timing {
        let (instance, chamber) = (self.instance, self.instance.machines[batch.machine].chamber);
        let at_gate = state.at_gate(chamber, instance.direction(batch.way));
        let earliest = at_gate.max(batch.not_before).max(instance.problem.last_start[batch.way]);
        let (start, end) = Load::earliest(&batch.boarded.load, chamber, earliest);
        let linear = batch.boarded.cost.due(instance.problem.objective, start, end);
        Timing { start, end, cost: Cost::from(linear) + instance.surcharge(&batch.ships, start) }
    }

    /// What `change` adds to the cost. None if that is more than `most`.
    pub fn extra_cost(&mut self, change: &Change, most: Cost) -> Option<Cost> {
        self.retimed.clear();
        let mut extra = Cost::ZERO;
        for (index, Splice { machine, range, batches }) in change.iter().enumerate() {
            let lane = &self.lanes[*machine];
            let mut state = self.state_before(*machine, range.start);
            extra = extra - lane[range.clone()].iter().map(|&id| self.batch(id).timing.cost).sum();
            for &id in batches {
                let timing = self.timing_of(self.batch(id), &state);
                state = self.state_after(self.batch(id), timing);
                extra += timing.cost;
                self.retimed.push((id, timing));
            }
            for &id in &lane[range.end..] {
                let (old, timing) = (self.batch(id).timing, self.timing_of(self.batch(id), &state));
                extra += timing.cost - old.cost;
                // Once one batch is delayed, none after it starts sooner, so the cost can only rise.
                let is_hopeless = index + 1 == change.len() && timing.start > old.start && extra > most;
                if timing.start == old.start || is_hopeless {
                    break;
                }
                state = self.state_after(self.batch(id), timing);
                self.retimed.push((id, timing));
            }
        }
        self.work += 2 + self.retimed.len();
        (extra <= most).then_some(extra)
    }

    /// Gives the batches the timing of `change`, which was costed last, and keeps their old one in its place.
    /// The lanes still list the old batches. Either [`commit`](Self::commit) or [`take_back`](Self::take_back) follows.
    pub fn try_out(&mut self, change: &Change) {
        self.swap_timings();
        for &id in change.iter().flat_map(|splice| &splice.batches) {
            self.batches[id as usize].ships.iter().for_each(|&ship| self.batch_of[ship as usize] = id);
        }
    }

    pub fn take_back(&mut self, change: &Change) {
        self.swap_timings();
        for &id in change.iter().flat_map(|splice| &self.lanes[splice.machine][splice.range.clone()]) {
            self.batches[id as usize].ships.iter().for_each(|&ship| self.batch_of[ship as usize] = id);
        }
    }

    fn swap_timings(&mut self) {
        for (id, timing) in &mut self.retimed {
            std::mem::swap(&mut self.batches[*id as usize].timing, timing);
        }
    }

    pub fn commit(&mut self, change: &Change, extra_cost: Cost) {
        for Splice { machine, range, batches } in change {
            let replaced = self.lanes[*machine].splice(range.clone(), batches.iter().copied());
            let is_gone = |&id: &BatchId| self.batch_of[self.batches[id as usize].ships[0] as usize] != id;
            self.unused.extend(replaced.filter(is_gone));
        }
        self.made.clear();
        self.cost += extra_cost;
    }

    /// Frees the batches that were made for a change which is not kept.
    #[inline]
    pub fn forget_change(&mut self) {
        self.unused.append(&mut self.made);
    }

    /// Whether the batch was made for the change at hand.
    pub fn is_new(&self, id: BatchId) -> bool {
        self.made.contains(&id)
    }
}
