//! A label is a partial plan, reduced to what its future depends on.

use super::Cost;
use super::instance::Instance;
use super::load::Load;
use super::served::{Offer, Served};
use crate::model::{Lockage, Objective, Time};

/// When each chamber could next be ready at each gate.
pub(super) type Ready<const C: usize> = [[i64; 2]; C];

/// Whether every instant of `one` is at or before that of `other`. Then `one` can do all that `other`
/// can, as early: sizes and overtaking do not depend on time, and a closure never rewards being late.
#[inline]
pub(super) fn no_later<const C: usize>(one: &Ready<C>, other: &Ready<C>) -> bool {
    // Sign bits, since these vectorise where a 64-bit comparison does not.
    let lanes = std::iter::zip(one.as_flattened(), other.as_flattened());
    lanes.fold(0, |signs, (one, other)| signs | other.wrapping_sub(*one)) >= 0
}

#[derive(Clone)]
pub(super) struct Label<S, const C: usize> {
    pub cost: Cost,
    pub ready: Ready<C>,
    pub served: S,
    /// How many ships are served.
    pub count: u32,
}

/// Loaded lockages in order of start, and what they cost.
pub(super) struct Found {
    pub cost: Cost,
    pub lockages: Vec<Lockage>,
}

/// One lockage that extends a label.
pub(super) struct Move<'a> {
    /// Its number among the label's moves, which is all that a trace needs to keep.
    pub choice: u32,
    chamber: usize,
    way: usize,
    start: Time,
    end: Time,
    ships: &'a [u32],
    cost: Cost,
}

impl<S: Served, const C: usize> Label<S, C> {
    /// The work of making one label.
    pub const WORK: usize = C.div_ceil(4);

    /// The empty plan, with the chambers as the view finds them.
    pub fn root(instance: &Instance) -> Self {
        let mut label = Self::unsorted_root(instance);
        label.sort_twins(instance, |_| ());
        label
    }

    fn unsorted_root(instance: &Instance) -> Self {
        let mut label = Self::without_first(instance, 0);
        for (ready, berth) in label.ready.iter_mut().zip(&instance.chambers) {
            let state = instance.view.chambers[berth.index];
            *ready = [0, 1].map(|way| {
                let at_gate = state.ready(berth.chamber, instance.direction(way));
                ready[way].max(at_gate.max(instance.view.last_start[way]).0)
            });
        }
        label
    }

    /// The empty plan for the ships from `ship` on, with every chamber free.
    pub fn without_first(instance: &Instance, ship: u32) -> Self {
        let served = S::all_before(instance, ship);
        let mut label = Self { cost: 0, ready: [[Time::DAWN.0; 2]; C], served, count: ship };
        label.raise(instance, Time::DAWN);
        label
    }

    pub fn is_complete(&self, instance: &Instance) -> bool {
        self.count as usize == instance.len()
    }

    /// Calls `visit` with every move worth trying. Returns false if there were too many to try them all.
    #[inline]
    pub fn moves(&self, instance: &Instance, mut visit: impl FnMut(Move)) -> bool {
        let objective = instance.view.objective;
        // Both shortcuts below put another move in the place of the one skipped, and a ban might forbid it.
        let shortcuts = instance.ban.is_none();
        let cutoff = if shortcuts { self.cutoff(instance) } else { i64::MAX };
        let (mut choice, mut complete) = (0, true);
        for (chamber, berth) in instance.chambers.iter().enumerate().take(C) {
            if berth.twin_of_previous && self.ready[chamber] == self.ready[chamber - 1] {
                continue;
            }
            for way in 0..instance.ways {
                let ready = self.ready[chamber][way];
                if ready >= cutoff {
                    continue;
                }
                complete &= self.served.offer_loads(
                    instance,
                    chamber,
                    way,
                    cutoff,
                    |Offer { load, ships, fuller }| {
                        let (start, end) = load.times(instance, chamber, ready);
                        // The next ship in line comes along if that changes neither start nor end: it waits
                        // no longer, and its absence never hurts a later lockage. Its passage, though, might
                        // be shorter in a quicker chamber.
                        let rides_free = |fuller: Load| {
                            fuller.last_arrival <= start
                                && fuller.times(instance, chamber, ready) == (start, end)
                        };
                        let skipped = match instance.ban {
                            None => {
                                start.0 >= cutoff
                                    || (objective == Objective::Wait && fuller.is_some_and(rides_free))
                            }
                            Some(ban) => {
                                ban.chamber == berth.index
                                    && ban.start.is_none_or(|banned| banned == start)
                                    && ships.contains(&ban.ship)
                            }
                        };
                        if !skipped {
                            let until = objective.charged_until(start, end);
                            let cost = Cost::from(until.0) * Cost::from(load.count as i64) - load.baseline;
                            visit(Move { choice, chamber, way, start, end, ships, cost });
                            choice += 1;
                        }
                    },
                );
            }
        }
        complete
    }

    /// No optimal plan starts its next lockage this late: by then some chamber could have carried the
    /// first ship in its line, which overtakes nobody, and be ready again on both sides.
    #[inline]
    fn cutoff(&self, instance: &Instance) -> i64 {
        let mut cutoff = i64::MAX;
        for (chamber, berth) in instance.chambers.iter().enumerate().take(C) {
            for way in 0..instance.ways {
                let first = self.served.first(instance, chamber, way);
                if let Some(load) = first.and_then(|ship| Load::EMPTY.with(instance, chamber, ship)) {
                    let (_, end) = load.times(instance, chamber, self.ready[chamber][way]);
                    cutoff = cutoff.min(if instance.ways == 2 { berth.chamber.turned(end) } else { end }.0);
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
    fn unsorted_after(&self, instance: &Instance, next: &Move) -> Self {
        let &Move { chamber, way, start, end, ships, cost, .. } = next;
        let served = self.served.after(instance, chamber, way, ships);
        let mut label = Self {
            cost: self.cost + cost,
            ready: self.ready,
            served,
            count: self.count + ships.len() as u32,
        };
        label.ready[chamber] = [end.0; 2];
        if instance.ways == 2 {
            label.ready[chamber][way] = instance.chambers[chamber].chamber.turned(end).0;
        }
        label.raise(instance, start);
        label
    }

    /// Lockages are added in order of start, and none starts before its first ship is there. Forgetting
    /// how much earlier a chamber was ready is what makes labels collapse.
    #[inline]
    fn raise(&mut self, instance: &Instance, start: Time) {
        let needed = |served: &S, chamber| {
            [0, 1].map(|way| {
                let first = served.first(instance, chamber, way);
                first
                    .map_or(instance.view.horizon, |ship| instance.view.ships[ship as usize].arrival)
                    .max(start)
                    .0
            })
        };
        let mut floor = needed(&self.served, 0);
        for (chamber, ready) in self.ready.iter_mut().enumerate().take(instance.chambers.len()) {
            if !instance.in_order && chamber > 0 {
                floor = needed(&self.served, chamber);
            }
            *ready = [ready[0].max(floor[0]), ready[1].max(floor[1])];
        }
    }

    /// Puts twin chambers in a fixed order, so that labels which differ only in their names are equal.
    /// `swapped` hears of each chamber that changes places with the one before it.
    #[inline]
    fn sort_twins(&mut self, instance: &Instance, mut swapped: impl FnMut(usize)) {
        if !instance.has_twins {
            return;
        }
        for mut at in 1..instance.chambers.len() {
            while instance.chambers[at].twin_of_previous && self.ready[at] < self.ready[at - 1] {
                self.ready.swap(at, at - 1);
                swapped(at);
                at -= 1;
            }
        }
    }

    /// The plan that results when `choose` picks each move from the root on.
    pub fn replay(instance: &Instance, mut choose: impl FnMut(&Self) -> Option<u32>) -> Option<Found> {
        let mut names: Vec<usize> = instance.chambers.iter().map(|berth| berth.index).collect();
        let mut label = Self::unsorted_root(instance);
        let mut lockages = Vec::new();
        while !label.is_complete(instance) {
            label.sort_twins(instance, |at| names.swap(at, at - 1));
            let (choice, mut next) = (choose(&label)?, None);
            label.moves(instance, |it| {
                if it.choice == choice {
                    let ships = it.ships.iter().map(|&ship| instance.view.ids[ship as usize]).collect();
                    lockages.push(Lockage::new(
                        names[it.chamber],
                        instance.direction(it.way),
                        it.start,
                        it.end,
                        ships,
                    ));
                    next = Some(label.unsorted_after(instance, &it));
                }
            });
            label = next?;
        }
        Some(Found { cost: label.cost, lockages })
    }
}
