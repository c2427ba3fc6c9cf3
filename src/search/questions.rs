//! What can be asked about a subproblem at once: the cheapest plan, the next best, and whether anyone must wait.

use super::bound::Suffixes;
use super::cost::Cost;
use super::doubts::Doubts;
use super::effort::Budget;
use super::instance::{Ban, Instance};
use super::kinds::with_label_kind;
use super::label::Found;
use super::subproblem::Subproblem;
use super::sweep::{Sweep, sweep};
use super::timetable::Timetable;
use crate::model::{Lockage, Total};

/// The widths of the sweeps behind one online decision. The first gives the second its ceiling.
const WIDTHS: [usize; 2] = [2, 64];
/// With many ships in view, the width times their number squared stays within this, down to the least width.
const AREA: usize = 44_000;
const LEAST_WIDTH: usize = 20;

/// Whether all ships of a subproblem can pass without waiting.
pub(crate) enum NoWait {
    /// With these loaded lockages.
    Possible(Vec<Lockage>),
    Impossible,
    OutOfEffort,
}

impl Subproblem<'_> {
    /// The loaded lockages of the cheapest plan that `budget` finds, and their cost.
    pub fn cheapest(&self, budget: &mut Budget) -> (Vec<Lockage>, Total) {
        self.cheapest_without(None, budget).expect("without a ban, every label can be extended")
    }

    /// As [`cheapest`](Self::cheapest), but the first ship of `chosen` takes another chamber, or another
    /// start if it fits no other.
    pub fn next_best(&self, chosen: &Lockage, budget: &mut Budget) -> Option<(Vec<Lockage>, Total)> {
        let ship = self.ids.iter().position(|id| Some(id) == chosen.ships.first())?;
        let start = (self.lock.usable_by(self.ships[ship]).len() == 1).then_some(chosen.start);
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
            let width = width.min((AREA / self.ships.len().max(1).pow(2)).max(LEAST_WIDTH));
            // Equal plans stay in, since the last tie-break is among them.
            let ceiling = best.as_ref().map_or(Cost::ENDLESS, |best| best.cost + Cost::TICK);
            let options = Sweep { width, ceiling, suffixes: &Suffixes::default() };
            best = with_label_kind!(sweep(instance, &options, budget)).best.or(best);
        }
        let mut lockages = best?.lockages;
        let cost = self.place(&mut lockages);
        Some((lockages, cost))
    }

    /// Starts `lockages`, which carry ships of this subproblem, as early as their order allows. Returns their cost.
    fn place(&self, lockages: &mut [Lockage]) -> Total {
        let position = self.positions();
        let ship = |id| self.ships[position(id)];
        let mut timetable = Timetable::new(self.lock, self.objective, self.chambers.clone(), self.last_start);
        lockages.iter_mut().fold(Total::ZERO, |cost, lockage| cost + timetable.place(lockage, ship))
    }

    /// The objective must be waiting, and the lock unused.
    pub fn no_wait(&self, budget: &mut Budget) -> NoWait {
        let (refusing, accepting) = (Doubts::default(), Doubts::accepting());
        match self.doubting(&refusing).without_wait(budget) {
            NoWait::Impossible if refusing.arose() => match self.doubting(&accepting).without_wait(budget) {
                NoWait::Impossible => NoWait::Impossible,
                _ => NoWait::OutOfEffort,
            },
            answer => answer,
        }
    }

    fn without_wait(&self, budget: &mut Budget) -> NoWait {
        let instance = &Instance::new(self, None);
        for width in [16, 512, 16_384] {
            let options = Sweep { width, ceiling: Cost::TICK, suffixes: &Suffixes::default() };
            let swept = with_label_kind!(sweep(instance, &options, budget));
            match swept.best {
                Some(found) => return NoWait::Possible(found.lockages),
                None if swept.lower_bound > Cost::ZERO => return NoWait::Impossible,
                None => {}
            }
        }
        NoWait::OutOfEffort
    }
}
