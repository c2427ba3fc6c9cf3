//! Some ships and the state of the chambers, and the questions that can be put to the search about them.

use super::bound::Suffixes;
use super::effort::Budget;
use super::instance::{Ban, Instance};
use super::label::Found;
use super::sweep::{Sweep, sweep};
use super::timetable::Timetable;
use super::{Cost, with_label_kind};
use crate::model::{ChamberState, Lock, Lockage, Objective, Problem, Ship, Time, Total};

/// The widths of the sweeps behind one online decision. The first gives the second its ceiling.
const WIDTHS: [usize; 2] = [2, 64];

pub(crate) struct View<'a> {
    pub lock: &'a Lock,
    pub objective: Objective,
    pub chambers: Vec<ChamberState>,
    /// For each direction, the start of its latest lockage, which no other may precede.
    pub last_start: [Time; 2],
    /// In order of arrival.
    pub ships: Vec<&'a Ship>,
    /// What lockages call each ship.
    pub ids: Vec<usize>,
    /// How often each ship has been overtaken already; empty if none has.
    pub overtaken: Vec<usize>,
    /// No other ship arrives before this, so a chamber gains nothing by being ready sooner.
    pub horizon: Time,
}

/// Whether all ships of a view can pass without waiting.
pub(crate) enum NoWait {
    /// With these loaded lockages.
    Possible(Vec<Lockage>),
    Impossible,
    OutOfEffort,
}

impl<'a> View<'a> {
    /// The ships `ids`, which are in order of arrival, alone at an unused lock.
    pub fn of(problem: &'a Problem, objective: Objective, ids: &[usize]) -> Self {
        Self {
            lock: problem.lock(),
            objective,
            chambers: problem.lock().unused(),
            last_start: [Time::DAWN; 2],
            ships: ids.iter().map(|&id| &problem.ships()[id]).collect(),
            ids: ids.to_vec(),
            overtaken: Vec::new(),
            horizon: Time::END,
        }
    }

    /// How many more ships may overtake the one at `position`.
    pub(super) fn allowance(&self, position: usize) -> usize {
        self.lock.overtakes().saturating_sub(self.overtaken.get(position).copied().unwrap_or(0))
    }

    /// The loaded lockages of the cheapest plan that `budget` finds, and their cost.
    pub fn cheapest(&self, budget: &mut Budget) -> (Vec<Lockage>, Total) {
        self.cheapest_without(None, budget).expect("without a ban, every label can be extended")
    }

    /// As [`cheapest`](Self::cheapest), but the first ship of `chosen` takes another chamber, or another
    /// start if it fits no other.
    pub fn next_best(&self, chosen: &Lockage, budget: &mut Budget) -> Option<(Vec<Lockage>, Total)> {
        let ship = self.ids.iter().position(|id| Some(id) == chosen.ships.first())?;
        let fitting = self.lock.chambers().iter().filter(|chamber| chamber.fits(self.ships[ship].size));
        let start = (fitting.count() == 1).then_some(chosen.start);
        let ban = Ban { ship: ship as u32, chamber: chosen.chamber, start };
        let same = |it: &Lockage| {
            (it.chamber, it.start) == (chosen.chamber, chosen.start) && it.ships.contains(&self.ids[ship])
        };
        self.cheapest_without(Some(ban), budget).filter(|(lockages, _)| !lockages.iter().any(same))
    }

    fn cheapest_without(&self, ban: Option<Ban>, budget: &mut Budget) -> Option<(Vec<Lockage>, Total)> {
        let instance = &Instance::new(self, ban);
        let mut best: Option<Found> = None;
        for width in WIDTHS {
            // Equal plans stay in, since the last tie-break is among them.
            let ceiling = best.as_ref().map_or(Cost::MAX, |best| best.cost + 1);
            let options = Sweep { width, ceiling, suffixes: &Suffixes::default() };
            best = with_label_kind!(sweep(instance, &options, budget)).best.or(best);
        }
        let mut lockages = best?.lockages;
        let cost = self.place(&mut lockages);
        Some((lockages, cost))
    }

    /// Starts `lockages`, which carry ships of this view, as early as their order allows. Returns their cost.
    fn place(&self, lockages: &mut [Lockage]) -> Total {
        let mut by_id: Vec<(usize, &Ship)> =
            self.ids.iter().copied().zip(self.ships.iter().copied()).collect();
        by_id.sort_unstable_by_key(|&(id, _)| id);
        let ship = |id| by_id[by_id.partition_point(|&(other, _)| other < id)].1;
        let mut timetable = Timetable::new(self.lock, self.objective, self.chambers.clone(), self.last_start);
        lockages.iter_mut().fold(Total::ZERO, |cost, lockage| cost + timetable.place(lockage, ship))
    }

    /// The objective must be waiting.
    pub fn no_wait(&self, budget: &mut Budget) -> NoWait {
        let instance = &Instance::new(self, None);
        for width in [16, 512, 16_384] {
            let options = Sweep { width, ceiling: 1, suffixes: &Suffixes::default() };
            let swept = with_label_kind!(sweep(instance, &options, budget));
            match swept.best {
                Some(found) => return NoWait::Possible(found.lockages),
                None if swept.lower_bound > 0 => return NoWait::Impossible,
                None => {}
            }
        }
        NoWait::OutOfEffort
    }
}
