//! Stretches that the exact search leaves unproven: a better plan, and a bound from relaxations.
//!
//! Bounds on disjoint ships add up. So a stretch is cut into parts where its plan has a lull, and each part
//! gets the relaxations that suit it, and a thread of its own.

use std::ops::Range;

use super::cost::Cost;
use super::effort::Budget;
use super::instance::Instance;
use super::kinds::with_label_kind;
use super::label::Found;
use super::merged::{merged_bound, ranked_plan};
use super::priced::priced_bound;
use super::stretch;
use super::subproblem::Subproblem;
use super::timetable::Timetable;
use crate::model::{Lockage, Span, Time, Total};

/// A part has about so many ships, unless a queue stands for longer.
const PART: usize = 700;
/// Fewer ships are not worth a cut.
const LEAST_PART: usize = 60;
/// A queue is deep once it would fill every chamber so many times.
const DEEP: usize = 3;
/// No set of served ships keeps more labels, which bounds the memory.
const WIDTH: usize = 1 << 14;
/// A delay is followed through so many lockages.
const FOLLOWED: usize = 400;

pub(super) struct Part {
    pub ships: Range<usize>,
    /// No plan for these ships alone costs less.
    pub bound: Cost,
    /// What more effort could add to that.
    pub gap: f32,
}

/// What the best plan so far says about a stretch. Ships go by their position in it.
pub(super) struct Survey {
    /// When each ship starts, and what it costs.
    ships: Vec<(Time, Cost)>,
    /// How many earlier ships each one finds waiting, and how long the chambers are still busy with earlier ones.
    found: Vec<(usize, Span)>,
    /// What it costs to make every chamber a tick late, once so many ships are served.
    values: Vec<f32>,
    /// How many ships all chambers together take.
    room: usize,
    pub in_order: bool,
    /// How long the shortest takes.
    lockage: Span,
}

impl Survey {
    pub fn of(problem: &Subproblem, plan: &[Lockage]) -> Self {
        let (lock, position) = (problem.lock, problem.positions());
        let mut plan = plan.to_vec();
        plan.iter_mut().flat_map(|it| &mut it.ships).for_each(|id| *id = position(*id));
        plan.sort_by_key(|it| it.start);
        let mut lockage_of = vec![&plan[0]; problem.ships.len()];
        plan.iter().for_each(|it| it.ships.iter().for_each(|&ship| lockage_of[ship] = it));
        let cost = |(ship, it): (_, &&Lockage)| {
            (it.start, problem.objective.cost(lock, [ship], it.start, it.end).into())
        };
        let mut free = vec![Time::DAWN; lock.chambers().len()];
        let found = |(at, queue): (usize, usize)| {
            let ready = lock.ready(problem.ships[at]);
            let busy = free.iter().fold(Span::ZERO, |sum, &free| sum + (free - ready).max(Span::ZERO));
            free[lockage_of[at].chamber] = free[lockage_of[at].chamber].max(lockage_of[at].end);
            (queue, busy)
        };
        let lockage = plan.iter().map(|it| it.end - it.start).min().unwrap_or(Span::ZERO);
        Self {
            ships: problem.ships.iter().copied().zip(&lockage_of).map(cost).collect(),
            found: stretch::queues(problem, &plan).into_iter().enumerate().map(found).collect(),
            values: values(problem, &plan, Span((lockage.0 / 4).max(1))),
            lockage,
            in_order: Instance::new(problem, None).in_order,
            room: plan.iter().map(|it| it.ships.len()).max().unwrap_or(1) * lock.chambers().len(),
        }
    }

    /// At `least` so many if it is long enough, cut where it is calmest. Where ships may overtake, only prices
    /// bound a deep backlog, so each is a part of its own.
    pub fn parts(&self, least: usize) -> Vec<Part> {
        let ships = self.ships.len();
        let is_lull = |&at: &usize| at == 0 || self.found[at].0 == 0;
        // A cut forgets who waits and which chambers are busy, at about what their time is worth there.
        let loss = |at: usize| {
            let (queue, busy) = self.found[at];
            if at == 0 {
                0
            } else {
                (self.values[at] * (busy + self.lockage * (1 + queue as i64)).0 as f32) as u64
            }
        };
        let calmest = |range: Range<usize>| range.min_by_key(|&at| loss(at));
        let mut cuts = vec![0];
        while let Some(deep) =
            (cuts[cuts.len() - 1]..ships).find(|&at| !self.in_order && self.found[at].0 > DEEP * self.room)
        {
            let (from, until) =
                ((0..=deep).rev().find(is_lull).unwrap_or(0), (deep..ships).find(is_lull).unwrap_or(ships));
            cuts.extend(
                calmest(from.saturating_sub(LEAST_PART)..from + 1)
                    .filter(|&at| at >= cuts[cuts.len() - 1] + LEAST_PART / 4),
            );
            cuts.push(
                calmest(until..ships.min(until + LEAST_PART / 2))
                    .filter(|at| at + LEAST_PART / 4 < ships)
                    .unwrap_or(ships),
            );
        }
        cuts.push(ships);
        cuts.dedup();
        let split = |pair: &[usize]| {
            let (from, length) = (pair[0], pair[1] - pair[0]);
            let count = if length < 2 * LEAST_PART { 1 } else { length.div_ceil(PART).max(least) };
            let around = move |at: usize| {
                from + length * (4 * at - 1) / (4 * count)..from + length * (4 * at + 1) / (4 * count)
            };
            [from].into_iter().chain(
                (1..count)
                    .filter_map(move |at| calmest(around(at)))
                    .filter(|&at| self.found[at].0 <= self.room / 4),
            )
        };
        let starts: Vec<usize> = cuts.windows(2).flat_map(split).chain([ships]).collect();
        starts.windows(2).map(|pair| Part { ships: pair[0]..pair[1], bound: Cost::ZERO, gap: 0.0 }).collect()
    }

    pub fn has_backlog(&self, ships: Range<usize>) -> bool {
        self.found[ships].iter().any(|it| it.0 > DEEP * self.room)
    }

    fn cost_of(&self, part: Range<usize>) -> Cost {
        self.ships[part].iter().map(|it| it.1).sum()
    }

    /// A plan for the whole stretch, from the search that ranks its labels.
    pub fn plan(&self, problem: &Subproblem, budget: &mut Budget) -> Option<Found> {
        let instance = &Instance::new(problem, None).minding_closures();
        let found = with_label_kind!(ranked_plan(instance, &self.values, WIDTH, budget))?;
        Some(Found { cost: found.cost + instance.unavoidable, ..found })
    }

    /// Bounds `part` by prices, if it has a backlog.
    pub fn price(&self, stretch: &Subproblem, part: &mut Part, budget: &mut Budget) {
        let (problem, ships) = (&stretch.part(part.ships.clone()), part.ships.clone());
        if self.has_backlog(ships.clone()) {
            let instance = &Instance::new(problem, None);
            let until = self.ships[ships.clone()].iter().map(|it| it.0).max().unwrap_or(Time::DAWN);
            let priced = priced_bound(instance, self.cost_of(ships) - instance.unavoidable, until, budget);
            part.bound = priced.map_or(Cost::ZERO, |it| it + instance.unavoidable);
        }
    }

    /// Raises the bound of `part` by merging.
    pub fn merge(&self, stretch: &Subproblem, part: &mut Part, budget: &mut Budget) {
        let (problem, known) = (&stretch.part(part.ships.clone()), self.cost_of(part.ships.clone()));
        // With an allowance for overtaking there are too many sets of served ships, and suffixes bound better.
        if !self.in_order && problem.lock.overtakes_left(0) > 0 {
            return;
        }
        let mut instance = Instance::new(problem, None).minding_closures();
        instance.most_loads = 1 << 14;
        let merged =
            with_label_kind!(merged_bound(&instance, &self.values[part.ships.clone()], WIDTH, budget));
        let (bound, is_exact) =
            merged.map_or((Cost::ZERO, false), |(bound, is_exact)| (bound + instance.unavoidable, is_exact));
        // More effort does not make up for a gap that is several times that of the prices.
        let is_hopeless = (known - bound).roughly() > 2.5 * (known - part.bound).roughly();
        part.bound = part.bound.max(bound);
        part.gap = if is_exact || is_hopeless { 0.0 } else { (known - part.bound).roughly().max(0.0) };
    }
}

/// Measured by making the chambers late at some points of `plan`, and timing what follows anew.
fn values(problem: &Subproblem, plan: &[Lockage], delay: Span) -> Vec<f32> {
    let place = |timetable: &mut Timetable, it: &Lockage| {
        timetable.place(&mut it.clone(), |ship| problem.ships[ship])
    };
    let mut timetable = Timetable::unused(problem.lock, problem.objective);
    let (costs, states): (Vec<Total>, Vec<_>) =
        plan.iter().map(|it| (place(&mut timetable, it), timetable.clone())).unzip();
    let weight = problem.ships.iter().map(|it| problem.lock.terms(it).weight as f32).sum::<f32>()
        / problem.ships.len() as f32;
    let value = |at: usize| {
        let (mut late, mut added) = (states[at].delayed(delay), Total::ZERO);
        for next in (at + 1..plan.len()).take(FOLLOWED) {
            added = added + place(&mut late, &plan[next]) - costs[next];
            if late.is_as_early_as(&states[next]) {
                break;
            }
        }
        added.0 as f32 / delay.0 as f32
    };
    const STEP: usize = 4;
    let measured: Vec<f32> = (0..plan.len()).step_by(STEP).map(value).collect();
    // Other plans have their lulls elsewhere, so each value is the mean of those around it.
    let smooth = |at: usize| {
        let around = &measured[at.saturating_sub(3)..measured.len().min(at + 4)];
        weight + around.iter().sum::<f32>() / around.len() as f32
    };
    plan.iter()
        .enumerate()
        .flat_map(|(at, it)| std::iter::repeat_n(smooth(at / STEP), it.ships.len()))
        .collect()
}
