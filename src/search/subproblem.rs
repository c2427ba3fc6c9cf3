//! Some ships, and the state in which they find the chambers.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::{ChamberState, Lock, Lockage, Objective, Problem, Ship, Time, overtaking, start};

#[derive(Clone)]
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
    pub placing: Placing,
}

/// How hard a search looks for the ships' places in a chamber.
#[derive(Clone, Copy)]
pub(crate) struct Placing {
    /// The steps that it may take in all. Past them, it tries only the quick methods.
    pub allowance: u64,
    /// Whether a load counts as valid if it is neither placed nor ruled out. A bound needs that, and a plan does not allow it.
    pub accepts_undecided: bool,
}

impl Placing {
    /// So many steps of placing are one unit of a search's work.
    pub(super) const STEPS_PER_UNIT: u64 = 2;

    /// For plans, within a search that may do so much `work`.
    pub fn within(work: u64) -> Self {
        Self { allowance: work.saturating_mul(Self::STEPS_PER_UNIT), accepts_undecided: false }
    }
}

impl<'a> Subproblem<'a> {
    /// The ships `ids`, which are in order of arrival, alone at an unused lock.
    pub fn of(problem: &'a Problem, objective: Objective, ids: &[usize]) -> Self {
        Self {
            lock: problem.lock(),
            objective,
            chambers: start::unused_chambers(problem.lock()),
            last_start: [Time::DAWN; 2],
            ships: ids.iter().map(|&id| &problem.ships()[id]).collect(),
            ids: ids.to_vec(),
            overtaken: Vec::new(),
            horizon: Time::END,
            is_live: false,
            placing: Placing::within(20_000_000),
        }
    }

    /// Some of the ships of one that starts at an unused lock.
    pub(super) fn part(&self, range: Range<usize>) -> Self {
        let horizon = self.ships.get(range.end).map_or(self.horizon, |next| self.lock.ready(next));
        Self { horizon, ..self.only(range) }
    }

    /// Likewise, those at `positions`, which rise.
    pub(super) fn only(&self, positions: impl Iterator<Item = usize>) -> Self {
        let (ships, ids) = positions.map(|position| (self.ships[position], self.ids[position])).unzip();
        Self { chambers: self.chambers.clone(), ships, ids, overtaken: Vec::new(), ..*self }
    }

    /// The same ships, for a search that gives only a bound.
    pub(super) fn for_bounds(&self) -> Self {
        Self { placing: Placing { accepts_undecided: true, ..self.placing }, ..self.clone() }
    }

    /// What `lockages`, which name ships by id, do with the ships of this subproblem. The result names them by position.
    pub(super) fn by_position<'l>(&self, lockages: impl IntoIterator<Item = &'l Lockage>) -> Vec<Lockage> {
        let positions: FxHashMap<usize, usize> = self.ids.iter().copied().zip(0..).collect();
        let renamed = |lockage: &Lockage| {
            let mut ships: Vec<usize> =
                lockage.ships.iter().filter_map(|id| positions.get(id).copied()).collect();
            ships.sort_unstable();
            Lockage::new(lockage.chamber, lockage.direction, lockage.start, lockage.end, ships)
        };
        lockages.into_iter().map(renamed).filter(|lockage| !lockage.ships.is_empty()).collect()
    }

    /// Names the ships of `lockages` by id instead of by position.
    pub(super) fn by_id(&self, mut lockages: Vec<Lockage>) -> Vec<Lockage> {
        for ship in lockages.iter_mut().flat_map(|lockage| &mut lockage.ships) {
            *ship = self.ids[*ship];
        }
        lockages
    }

    /// How many more ships may overtake the one at `position`.
    pub(super) fn allowance(&self, position: usize) -> usize {
        overtaking::overtakes_left(self.lock, self.overtaken.get(position).copied().unwrap_or(0))
    }
}
