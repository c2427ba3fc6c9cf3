//! Bounds for unproven stretches in which nobody overtakes, part by part.
//!
//! Bounds on separate ships add up. So a stretch is cut into parts where its plan has a lull, and each part gets
//! the relaxations that suit it, and a thread of its own.

use std::ops::Range;

use super::lagrangian::Limits;
use super::profile::PlanProfile;
use super::relaxation::{ByMerging, ByPrices, Relaxation};
use crate::model::Lockage;
use crate::search::breadth::Breadth;
use crate::search::cost::Cost;
use crate::search::effort::{Budget, MOST_WORK, Watcher};
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::parallel::in_parallel;
use crate::search::subproblem::Subproblem;

/// The default effort is so much a ship for a few ships, then constant, and then so much a ship again.
const WORK_PER_SHIP_OF_FEW: u64 = 700_000;
const USUAL_WORK: u64 = 200_000_000;
const WORK_PER_SHIP_OF_MANY: u64 = 50_000;
/// More merging does not make up for a gap that is so many times that of the prices.
const HOPELESS: f32 = 2.5;
/// A part is given up only if its gap is below this share of its cost. In a backlog, a poor first pass says little.
const CLOSE: f32 = 0.005;
/// At no more chambers, merging gains so much from effort that a poor first pass says little.
pub const FEW_CHAMBERS: usize = 3;
/// No set of served ships keeps more labels, which bounds the memory.
const WIDTH: usize = 1 << 14;

/// A stretch that is not proven.
pub struct Unproven<'a> {
    /// It accepts loads whose places are undecided.
    pub problem: Subproblem<'a>,
    /// Its best plan, which names ships by id, and how far that is from its bound so far.
    pub lockages: &'a [Lockage],
    pub gap: Cost,
}

struct Part {
    stretch: usize,
    /// Positions in the stretch.
    ships: Range<usize>,
    /// No plan for these ships alone costs less.
    bound: Cost,
    /// How far that is from the best plan, and whether more merging may close the gap.
    gap: f32,
    is_promising: bool,
    /// The gap is a small share of the cost.
    is_close: bool,
}

/// A bound for each of `stretches`, with `effort` percent of the default.
pub fn bounds_by_parts(stretches: &[Unproven], effort: u32, threads: usize, watcher: &Watcher) -> Vec<Cost> {
    let ships: u64 = stretches.iter().map(|stretch| stretch.problem.ships.len() as u64).sum();
    let work =
        (ships * WORK_PER_SHIP_OF_FEW).min(USUAL_WORK).max(ships * WORK_PER_SHIP_OF_MANY).min(MOST_WORK);
    let work = work / 100 * u64::from(effort);

    let (mut profiles, mut parts) = (Vec::new(), Vec::new());
    for (stretch, Unproven { problem, lockages, .. }) in stretches.iter().enumerate() {
        let instance = &Instance::new(problem, None);
        let profile = PlanProfile::of(instance, &Found::timed(instance, problem.by_position(*lockages)));
        let part = |ships| Part {
            stretch,
            ships,
            bound: Cost::ZERO,
            gap: f32::INFINITY,
            is_promising: true,
            is_close: false,
        };
        parts.extend(profile.parts(if stretches.len() == 1 { 2 } else { 1 }).into_iter().map(part));
        profiles.push(profile);
    }

    // A first pass shows where more effort pays.
    in_parallel(parts.iter_mut().collect(), threads, |part: &mut Part| {
        let (stretch, profile) = (&stretches[part.stretch], &profiles[part.stretch]);
        let own_work = work / ships * part.ships.len() as u64;
        if profile.has_backlog(part.ships.clone()) {
            let mut prices = ByPrices { limits: Limits::USUAL };
            part.relax(stretch, &mut prices, &mut Budget::watched(own_work / 6, watcher));
        }
        part.merge(stretch, profile, &mut Budget::watched(own_work / 16, watcher));
    });
    for (index, stretch) in stretches.iter().enumerate() {
        let is_own = |part: &Part| part.stretch == index;
        let gap: f32 = parts.iter().filter(|part| is_own(part)).map(|part| part.gap).sum();
        if stretch.problem.lock.chambers().len() > FEW_CHAMBERS && gap > HOPELESS * stretch.gap.roughly() {
            parts.iter_mut().filter(|part| is_own(part)).for_each(|part| part.is_promising = false);
        }
    }

    in_parallel(with_shares(&mut parts), threads, |(part, share)| {
        let mut budget = Budget::watched((work as f32 * share) as u64, watcher);
        part.merge(&stretches[part.stretch], &profiles[part.stretch], &mut budget);
        watcher.add_done(part.ships.len());
    });

    let mut bounds = vec![Cost::ZERO; stretches.len()];
    parts.iter().for_each(|part| bounds[part.stretch] += part.bound);
    bounds
}

/// The promising parts, each with its share of the work, the largest first.
///
/// They are dealt into two halves that get the same work, so that two threads are through about together.
fn with_shares(parts: &mut [Part]) -> Vec<(&mut Part, f32)> {
    let mut promising: Vec<&mut Part> = parts.iter_mut().filter(|part| part.is_promising).collect();
    promising.sort_by(|one, other| other.need().total_cmp(&one.need()));
    let (mut need_of_half, mut halves) = ([0.0_f32; 2], Vec::new());
    for part in &promising {
        let half = usize::from(need_of_half[1] < need_of_half[0]);
        need_of_half[half] += part.need();
        halves.push(half);
    }
    let mut shared: Vec<(&mut Part, f32)> = Vec::new();
    for (part, half) in promising.into_iter().zip(halves) {
        let share = part.need() / need_of_half[half] / 2.0;
        shared.push((part, share));
    }
    shared.sort_by(|(_, one), (_, other)| other.total_cmp(one));
    shared
}

impl Part {
    /// A gap falls ever more slowly with the work for each ship, so the widest does not get it all.
    fn need(&self) -> f32 {
        (self.gap * self.ships.len() as f32).sqrt()
    }

    /// Raises its bound by `relaxation`. Returns the gap which that leaves by itself.
    fn relax(&mut self, stretch: &Unproven, relaxation: &mut dyn Relaxation, budget: &mut Budget) -> f32 {
        let problem = stretch.problem.part(self.ships.clone());
        let breadth = Breadth { skipping_loads: 1 << 14, ..Breadth::USUAL };
        let instance = &Instance::new(&problem, None).minding_closures().with_breadth(breadth);
        let known = Found::timed(instance, problem.by_position(stretch.lockages));
        let bound = relaxation.bound(instance, &known, budget).unwrap_or(Cost::ZERO).max(Cost::ZERO);
        let gap = (known.cost - bound).roughly();
        (self.bound, self.gap) = (self.bound.max(bound + instance.unavoidable), self.gap.min(gap));
        self.is_close = self.gap < CLOSE * known.cost.roughly();
        gap
    }

    fn merge(&mut self, stretch: &Unproven, profile: &PlanProfile, budget: &mut Budget) {
        let mut merging = ByMerging {
            time_values: &profile.time_values[self.ships.clone()],
            width: WIDTH,
            is_exact: false,
        };
        let gap = self.relax(stretch, &mut merging, budget);
        self.is_promising = !merging.is_exact && gap > 0.0 && (gap <= HOPELESS * self.gap || !self.is_close);
    }
}
