//! A label is a partial plan, reduced to what its future depends on.

use super::served::{NextLoad, Served};
use crate::model::{ChamberState, Lockage, Span, Time, Total, Trip};
use crate::search::boarded::Boarded;
use crate::search::cost::Cost;
use crate::search::instance::Instance;

const NO_CUTOFF: Time = Time(i64::MAX);

/// When each chamber could next be ready at each gate.
pub type Ready<const C: usize> = [[Time; 2]; C];

/// Whether every instant of `one` is at or before that of `other`. Then `one` can do all that `other`
/// can, as early: sharing and overtaking do not depend on time, and a closure never rewards being late.
#[inline]
pub fn no_later<const C: usize>(one: &Ready<C>, other: &Ready<C>) -> bool {
    // Sign bits, since these vectorise where a 64-bit comparison does not.
    let lanes = std::iter::zip(one.as_flattened(), other.as_flattened());
    lanes.fold(0, |signs, (one, other)| signs | other.0.wrapping_sub(one.0)) >= 0
}

#[derive(Clone)]
pub struct Label<S, const C: usize> {
    pub cost: Cost,
    pub ready: Ready<C>,
    pub served: S,
    /// How many ships are served.
    pub count: u32,
}

/// One lockage that extends a label.
#[derive(Clone, Copy)]
pub struct Move<'a> {
    /// Its number among the label's moves, which is all that a trace needs to keep.
    pub choice: u32,
    pub machine: usize,
    pub way: usize,
    pub start: Time,
    pub end: Time,
    pub ships: &'a [u32],
    pub cost: Cost,
}

impl<S: Served, const C: usize> Label<S, C> {
    /// The work of making one label.
    pub const WORK: usize = C.div_ceil(4) + S::EXTRA_WORK;

    /// The work of making this one, which grows with the ships that it must remember.
    #[inline]
    pub fn work(&self) -> usize {
        Self::WORK + self.served.passers().len() / 4
    }

    /// The empty plan, with the chambers as the subproblem finds them.
    pub fn root(instance: &Instance) -> Self {
        let mut label = Self::unsorted_root(instance);
        label.sort_twins(instance, |_| ());
        label
    }

    pub fn unsorted_root(instance: &Instance) -> Self {
        let mut label = Self::without_first(instance, 0);
        for (ready, machine) in label.ready.iter_mut().zip(&instance.machines) {
            let state = instance.problem.chambers[machine.index];
            *ready = [0, 1].map(|way| {
                let at_gate = state.at_gate(machine.chamber, instance.direction(way));
                ready[way].max(at_gate).max(instance.problem.last_start[way])
            });
        }
        label
    }

    /// The empty plan for the ships from `ship` on, with every chamber free.
    pub fn without_first(instance: &Instance, ship: u32) -> Self {
        let served = S::all_before(instance, ship);
        let mut label = Self { cost: Cost::ZERO, ready: [[Time::DAWN; 2]; C], served, count: ship };
        label.raise(instance, Time::DAWN);
        label
    }

    pub fn is_complete(&self, instance: &Instance) -> bool {
        self.count as usize == instance.len()
    }

    /// Calls `visit` with every move worth trying. Returns false if there were too many to try them all.
    #[inline]
    pub fn moves(&self, instance: &Instance, visit: impl FnMut(Move)) -> bool {
        self.moves_before(instance, self.cutoff(instance), visit)
    }

    /// The same for the moves that start before `cutoff`, which is no later than [`Self::cutoff`]. They are numbered
    /// among themselves.
    #[inline]
    pub fn moves_before(&self, instance: &Instance, cutoff: Time, mut visit: impl FnMut(Move)) -> bool {
        let (mut choice, mut complete) = (0, true);
        for (machine, at) in instance.machines.iter().enumerate().take(C) {
            if at.twin_of_previous && self.ready[machine] == self.ready[machine - 1] {
                continue;
            }
            for way in 0..instance.ways {
                let ready = self.ready[machine][way];
                if ready >= cutoff {
                    continue;
                }
                let consider = |NextLoad { load, ships, fuller }: NextLoad| {
                    let (start, end) = load.earliest(instance, machine, ready);
                    let objective = instance.problem.objective;
                    // The next ship in line comes along if that changes neither start nor end: it waits no
                    // longer, and its absence never hurts a later lockage. Its passage, though, might be
                    // shorter in a quicker chamber.
                    let rides_free = |fuller: Boarded| {
                        fuller.load.ready() <= start
                            && fuller.earliest(instance, machine, ready) == (start, end)
                    };
                    let is_skipped = || match instance.ban {
                        None => objective.ends_at_start() && fuller.is_some_and(rides_free),
                        Some(ban) => ban.forbids(at.index, start, ships),
                    };
                    if start < cutoff && !is_skipped() {
                        let cost = Cost::from(load.cost.due(objective, start, end))
                            + instance.surcharge(ships, start);
                        visit(Move { choice, machine, way, start, end, ships, cost });
                        choice += 1;
                    }
                };
                complete &= self.served.offer_loads(instance, machine, way, cutoff, consider);
            }
        }
        complete
    }

    /// The number of the move that puts `ships` in `machine`, if it is among those worth trying.
    pub fn choice_of(&self, instance: &Instance, machine: usize, ships: &[u32]) -> Option<u32> {
        let mut choice = None;
        self.moves(instance, |next| {
            if next.machine == machine && next.ships == ships {
                choice = Some(next.choice);
            }
        });
        choice
    }

    /// No optimal plan starts its next lockage this late: by then some chamber could have carried the
    /// first ship in its line, which overtakes nobody, and be ready again on both sides. That includes the
    /// exchange, so the ship is in nobody's way.
    #[inline]
    pub fn cutoff(&self, instance: &Instance) -> Time {
        // The rule puts another move in the place of the one skipped, and a ban might forbid that.
        if instance.ban.is_some() {
            return NO_CUTOFF;
        }
        let mut cutoff = NO_CUTOFF;
        for machine in 0..instance.machines.len().min(C) {
            for way in 0..instance.ways {
                let first = self.served.first(instance, machine, way);
                if let Some(alone) = first.and_then(|ship| Boarded::nobody().with(instance, machine, ship)) {
                    let (start, end) = alone.earliest(instance, machine, self.ready[machine][way]);
                    let [up, down] = ready_after(instance, machine, way, start, end);
                    cutoff = cutoff.min(up.max(down));
                }
            }
        }
        cutoff
    }

    #[inline]
    pub fn after(&self, instance: &Instance, next: &Move) -> Self {
        let mut label = self.unsorted_after(instance, next);
        label.sort_twins(instance, |_| ());
        label
    }

    #[inline]
    pub fn unsorted_after(&self, instance: &Instance, next: &Move) -> Self {
        let &Move { machine, way, start, end, ships, cost, .. } = next;
        let mut label = Self {
            cost: self.cost + cost,
            ready: self.ready,
            served: self.served.after(instance, machine, way, ships),
            count: self.count + ships.len() as u32,
        };
        label.ready[machine] = ready_after(instance, machine, way, start, end);
        label.raise(instance, start);
        label
    }

    /// Without its longest-waiting ship, which pays for its wait so far. What follows then costs no more.
    pub fn without_oldest(&self, instance: &Instance) -> Option<Self> {
        let lanes = || {
            (0..instance.machines.len()).flat_map(|machine| (0..instance.ways).map(move |way| (machine, way)))
        };
        let first = |(machine, way)| {
            Some((self.served.first(instance, machine, way)?, self.ready[machine][way], machine, way))
        };
        let (ship, soonest, machine, way) = lanes().filter_map(first).min()?;
        let wait = (soonest - instance.ready(ship)).max(Span::ZERO);
        let cost = self.cost + Total(instance.cost_of_wait(wait, instance.weight(ship))).into();
        let served = self.served.after(instance, machine, way, &[ship]);
        let mut label = Self { cost, ready: self.ready, served, count: self.count + 1 };
        label.raise(instance, Time::DAWN);
        Some(label)
    }

    /// Lockages are added in order of start, and none starts before its first ship is there or its chamber
    /// opens. Forgetting how much earlier a chamber was ready is what makes labels collapse.
    #[inline]
    fn raise(&mut self, instance: &Instance, start: Time) {
        let needed = |served: &S, machine, way| {
            let first = served.first(instance, machine, way);
            first.map_or(instance.problem.horizon, |ship| instance.ready(ship)).max(start)
        };
        let mut floor = [needed(&self.served, 0, 0), needed(&self.served, 0, 1)];
        for (machine, ready) in self.ready.iter_mut().enumerate().take(instance.machines.len()) {
            if !instance.in_order && machine > 0 {
                floor = [needed(&self.served, machine, 0), needed(&self.served, machine, 1)];
            }
            *ready = [ready[0].max(floor[0]), ready[1].max(floor[1])];
        }
        if instance.has_hours {
            for (machine, ready) in self.ready.iter_mut().enumerate().take(instance.machines.len()) {
                *ready = ready.map(|time| instance.when_open(machine, time));
            }
        }
    }

    /// Puts twin chambers in a fixed order, so that labels which differ only in their names are equal.
    /// `swapped` hears of each chamber that changes places with the one before it.
    #[inline]
    pub fn sort_twins(&mut self, instance: &Instance, mut swapped: impl FnMut(usize)) {
        if !instance.has_twins {
            return;
        }
        for mut at in 1..instance.machines.len() {
            while instance.machines[at].twin_of_previous && self.ready[at] < self.ready[at - 1] {
                self.ready.swap(at, at - 1);
                swapped(at);
                at -= 1;
            }
        }
    }
}

impl Move<'_> {
    pub fn lockage(&self, instance: &Instance, chamber: usize) -> Lockage {
        let ships = self.ships.iter().map(|&ship| ship as usize).collect();
        Lockage::new(chamber, instance.direction(self.way), self.start, self.end, ships)
    }
}

/// When `machine` can be at each gate after a loaded lockage.
#[inline(always)]
fn ready_after(instance: &Instance, machine: usize, way: usize, start: Time, end: Time) -> [Time; 2] {
    let state =
        ChamberState::UNUSED.after_trip(Trip { direction: instance.direction(way), start, end }, true);
    let at_gate = |way| state.at_gate(instance.machines[machine].chamber, instance.direction(way));
    [at_gate(0), at_gate(1)]
}
