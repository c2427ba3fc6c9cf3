//! The whole log, as all threads of a search in hindsight share it.

use std::ops::Range;

use super::cost::Cost;
use super::effort::Watcher;
use super::subproblem::{Placing, Subproblem};
use super::timetable::Timetable;
use crate::model::{Lockage, Objective, Problem, Time};

#[derive(Clone, Copy)]
pub(super) struct Log<'a> {
    pub problem: &'a Problem,
    pub objective: Objective,
    pub watcher: &'a Watcher<'a>,
}

impl<'a> Log<'a> {
    /// The ships at `positions` in order of arrival, for a search that may do so much `work`.
    pub fn subproblem(&self, positions: &Range<usize>, work: u64) -> Subproblem<'a> {
        let (problem, order) = (self.problem, self.problem.order());
        Subproblem {
            horizon: order
                .get(positions.end)
                .map_or(Time::END, |&next| problem.lock().ready(&problem.ships()[next])),
            placing: Placing::within(work / 2),
            ..Subproblem::of(problem, self.objective, &order[positions.clone()])
        }
    }

    pub fn empty_timetable(&self) -> Timetable<'a> {
        Timetable::unused(self.problem.lock(), self.objective)
    }

    /// Times `lockages` after those that `timetable` has had, and returns their cost.
    pub fn place(&self, lockages: &mut [Lockage], timetable: &mut Timetable) -> Cost {
        let ship = |id: usize| &self.problem.ships()[id];
        lockages.iter_mut().map(|lockage| Cost::from(timetable.place(lockage, ship))).sum()
    }
}
