//! Which loads of an instance have places. Each is asked of the model once, and is then a step in a table.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::doubts::Doubts;
use super::subproblem::Subproblem;
use crate::model::{Answer, Basin, Effort, Fleet, Hull, decide};

/// The work of placing that one instance may do at the usual effort, live and otherwise.
const WORK: [u64; 2] = [600_000, 40_000_000];
/// So much of that work is one unit of a search's.
const WORK_PER_UNIT: u64 = 2;

/// The number of a load that has places. That of the empty one is 0.
pub(super) type Berths = u32;

pub(super) struct Berthing<'a> {
    pub hulls: Vec<Hull>,
    /// For each ship, the first with the same hull.
    kinds: Vec<u32>,
    /// For each chamber, its basin and the first chamber with the same.
    basins: Vec<Option<(Basin, u32)>>,
    doubts: Option<&'a Doubts>,
    allowance: u64,
    known: RefCell<Known>,
}

#[derive(Default)]
struct Known {
    loads: Vec<Fleet>,
    answers: FxHashMap<(u32, Fleet), Answer<Berths>>,
    /// From a basin, a load and one more kind.
    steps: FxHashMap<(u32, Berths, u32), Option<Berths>>,
    work: u64,
    /// The part of that which no budget has heard of.
    unbilled: u64,
}

impl<'a> Berthing<'a> {
    /// None at a lock without places.
    pub fn of(problem: &Subproblem<'a>) -> Option<Box<Self>> {
        let lock = Some(problem.lock).filter(|lock| lock.has_places())?;
        let hulls: Vec<Hull> = problem.ships.iter().map(|ship| lock.hull(ship)).collect();
        let mut firsts = FxHashMap::default();
        let kinds = (0..).zip(&hulls).map(|(at, &hull)| *firsts.entry(hull).or_insert(at)).collect();
        let basin = |at| {
            lock.basin(at)
                .map(|own| (own, (0..at).take_while(|&other| lock.basin(other) != Some(own)).count() as u32))
        };
        Some(Box::new(Self {
            hulls,
            kinds,
            basins: (0..lock.chambers().len()).map(basin).collect(),
            doubts: problem.doubts,
            allowance: WORK[usize::from(!problem.is_live)],
            known: RefCell::new(Known { loads: vec![Fleet::default()], ..Known::default() }),
        }))
    }

    /// The load `berths` of `chamber` with `ship` too, if that has places.
    #[cold]
    #[inline(never)]
    pub fn with(&self, chamber: usize, berths: Berths, ship: u32) -> Option<Berths> {
        let Some((basin, first)) = self.basins[chamber] else { return Some(0) };
        let (step, known) = ((first, berths, self.kinds[ship as usize]), &mut *self.known.borrow_mut());
        if let Some(&next) = known.steps.get(&step) {
            return next;
        }
        let load = (first, known.loads[berths as usize].clone().with(self.hulls[ship as usize]));
        let answer = known.answers.get(&load).copied().unwrap_or_else(|| self.ask(known, basin, &load));
        known.answers.insert(load, answer);
        *known.steps.entry(step).or_insert(if let Answer::Fits(next) = answer { Some(next) } else { None })
    }

    fn ask(&self, known: &mut Known, basin: Basin, (first, fleet): &(u32, Fleet)) -> Answer<Berths> {
        let effort = if known.work < self.allowance { Effort::Usual } else { Effort::Least };
        let without = |kind| (*first, fleet.without(kind));
        if fleet.0.len() <= 12
            && (0..fleet.0.len()).any(|kind| known.answers.get(&without(kind)) == Some(&Answer::Impossible))
        {
            return Answer::Impossible;
        }
        let (answer, work) = decide(basin, fleet, effort);
        (known.work, known.unbilled) = (known.work + work, known.unbilled + work);
        let mut answer = answer.map(drop);
        if let Some(doubts) = self.doubts.filter(|_| answer == Answer::Undecided) {
            doubts.arise();
            answer = if doubts.accepts() { Answer::Fits(()) } else { answer };
        }
        answer.map(|()| {
            known.loads.push(fleet.clone());
            known.loads.len() as u32 - 1
        })
    }

    /// The work since it was last asked.
    pub fn bill(&self) -> usize {
        (std::mem::take(&mut self.known.borrow_mut().unbilled) / WORK_PER_UNIT) as usize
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
