//! Some ships, and the state in which they find the chambers.

use std::ops::Range;

use super::doubts::Doubts;
use crate::model::{ChamberState, Lock, Objective, Problem, Ship, Time};

pub(crate) struct Subproblem<'a> {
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
    /// Nothing is known of the ships beyond the horizon.
    pub is_live: bool,
    /// With none, a load that is in doubt is passed over unheard.
    pub doubts: Option<&'a Doubts>,
}

impl<'a> Subproblem<'a> {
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
            is_live: false,
            doubts: None,
        }
    }

    /// Some of the ships of one that starts at an unused lock.
    pub(super) fn part(&self, range: Range<usize>) -> Self {
        let horizon = self.ships.get(range.end).map_or(self.horizon, |next| self.lock.ready(next));
        let (ships, ids) = (self.ships[range.clone()].to_vec(), self.ids[range].to_vec());
        Self { chambers: self.chambers.clone(), ships, ids, overtaken: Vec::new(), horizon, ..*self }
    }

    pub(super) fn doubting(&self, doubts: &'a Doubts) -> Self {
        Self { doubts: Some(doubts), ..self.part(0..self.ships.len()) }
    }

    /// From a ship's id to its position.
    pub(super) fn positions(&self) -> impl Fn(usize) -> usize + use<> {
        let mut by_id: Vec<(usize, usize)> = self.ids.iter().copied().zip(0..).collect();
        by_id.sort_unstable();
        move |id| by_id[by_id.partition_point(|&(other, _)| other < id)].1
    }

    /// How many more ships may overtake the one at `position`.
    pub(super) fn allowance(&self, position: usize) -> usize {
        self.lock.overtakes_left(self.overtaken.get(position).copied().unwrap_or(0))
    }
}
