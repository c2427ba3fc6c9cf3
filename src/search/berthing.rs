//! Which loads of an instance have places. Each is asked of the model once, and is then a step in a table.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::subproblem::{Placing, Subproblem};
use crate::model::{Basin, Effort, Fleet, Hull, Placement, decide, places};

/// While so many steps of the allowance are left, one load may take the thorough effort.
const THOROUGH: u64 = 200_000_000;
/// The steps that it takes to enter a new load in the table.
const NEW_ENTRY: u64 = 12;
/// So many looks at the table are one unit of a search's work.
const LOOKUPS_PER_UNIT: usize = 3;

/// The table takes so many loads, and so many more for each ship. Any further load counts as undecided.
const MOST_LOADS: usize = 400_000;
const MOST_LOADS_PER_SHIP: usize = 200;

/// The number of a load that has places. That of the empty one is 0.
pub(super) type Berths = u32;
/// A load for which the table had no room.
const UNLISTED: Berths = Berths::MAX;

pub(super) struct Berthing {
    pub hulls: Vec<Hull>,
    /// For each ship, the first with the same hull.
    kinds: Vec<u32>,
    /// For each chamber, its basin and the first chamber with the same.
    basins: Vec<Option<(Basin, u32)>>,
    placing: Placing,
    known: RefCell<Known>,
}

#[derive(Default)]
struct Known {
    loads: Vec<Fleet>,
    answers: FxHashMap<(u32, Fleet), Placement<Berths>>,
    /// From a basin, a load and one more kind.
    steps: FxHashMap<(u32, Berths, u32), Option<Berths>>,
    work: u64,
    /// The part of that which no budget has heard of.
    unbilled: u64,
    lookups: usize,
    has_refused_undecided: bool,
}

impl Berthing {
    /// None at a lock without places.
    pub fn of(problem: &Subproblem) -> Option<Box<Self>> {
        let lock = Some(problem.lock).filter(|lock| places::has_places(lock))?;
        let hulls: Vec<Hull> = problem.ships.iter().map(|ship| places::hull(lock, ship)).collect();
        let mut firsts = FxHashMap::default();
        let kinds = (0..).zip(&hulls).map(|(at, &hull)| *firsts.entry(hull).or_insert(at)).collect();
        let basin = |at| {
            places::basin(lock, at).map(|own| {
                (own, (0..at).take_while(|&other| places::basin(lock, other) != Some(own)).count() as u32)
            })
        };
        Some(Box::new(Self {
            hulls,
            kinds,
            basins: (0..lock.chambers().len()).map(basin).collect(),
            // An operator cannot wait for the thorough effort.
            placing: Placing {
                allowance: problem.placing.allowance.min(if problem.is_live {
                    THOROUGH - 1
                } else {
                    u64::MAX
                }),
                ..problem.placing
            },
            known: RefCell::new(Known { loads: vec![Fleet::default()], ..Known::default() }),
        }))
    }

    /// The load `berths` of `chamber` with `ship` too, if that has places.
    #[inline(never)]
    pub fn with(&self, chamber: usize, berths: Berths, ship: u32) -> Option<Berths> {
        let Some((basin, first)) = self.basins[chamber] else { return Some(0) };
        let (step, known) = ((first, berths, self.kinds[ship as usize]), &mut *self.known.borrow_mut());
        known.lookups += 1;
        if let Some(&next) = known.steps.get(&step) {
            return next;
        }
        if berths == UNLISTED || known.steps.len() >= MOST_LOADS + MOST_LOADS_PER_SHIP * self.hulls.len() {
            // A ship that may use the chamber has a place there by itself.
            let is_accepted = berths == 0 || self.placing.accepts_undecided;
            known.has_refused_undecided |= !is_accepted;
            return is_accepted.then_some(UNLISTED);
        }
        let load = (first, known.loads[berths as usize].clone().with(self.hulls[ship as usize]));
        known.unbilled += NEW_ENTRY + load.1.0.len() as u64;
        let answer = known.answers.get(&load).copied().unwrap_or_else(|| self.ask(known, basin, &load));
        known.answers.insert(load, answer);
        *known.steps.entry(step).or_insert(if let Placement::Fits(next) = answer { Some(next) } else { None })
    }

    fn ask(&self, known: &mut Known, basin: Basin, (first, fleet): &(u32, Fleet)) -> Placement<Berths> {
        let without = |kind| (*first, fleet.without(kind));
        if fleet.0.len() <= 12
            && (0..fleet.0.len())
                .any(|kind| known.answers.get(&without(kind)) == Some(&Placement::Impossible))
        {
            return Placement::Impossible;
        }
        let effort = match self.placing.allowance.saturating_sub(known.work) {
            0 => Effort::Least,
            1..THOROUGH => Effort::Usual,
            THOROUGH.. => Effort::Thorough,
        };
        let (answer, work) = decide(basin, fleet, effort);
        (known.work, known.unbilled) = (known.work + work, known.unbilled + work);
        let answer = match answer.map(drop) {
            Placement::Undecided if self.placing.accepts_undecided => Placement::Fits(()),
            answer => answer,
        };
        known.has_refused_undecided |= answer == Placement::Undecided;
        answer.map(|()| {
            known.loads.push(fleet.clone());
            known.loads.len() as u32 - 1
        })
    }

    pub fn has_refused_undecided(&self) -> bool {
        self.known.borrow().has_refused_undecided
    }

    /// The work since it was last asked.
    pub fn take_work(&self) -> usize {
        let Known { unbilled, lookups, .. } = &mut *self.known.borrow_mut();
        (std::mem::take(unbilled) / Placing::STEPS_PER_UNIT) as usize
            + std::mem::take(lookups) / LOOKUPS_PER_UNIT
    }

    /// The most of these ships that `chamber` could hold, and how many it usually does.
    pub fn room(&self, chamber: usize) -> Option<(usize, usize)> {
        let (basin, _) = self.basins[chamber]?;
        let mut hulls = self.hulls.clone();
        hulls.retain(|hull| hull.length <= basin.length && hull.beam <= basin.width);
        hulls.sort_by_key(Hull::area);
        let least = hulls.iter().copied().reduce(|least, hull| least.within(&hull));
        let most = basin.holds(hulls.iter().copied()).min(least.map_or(0, |least| basin.holds_like(least)));
        Some((most.max(1), hulls.get(hulls.len() / 2).map_or(1, |&median| basin.holds_like(median))))
    }
}
