//! The relaxed problem, and its solution for given multipliers.

use super::grid::Grid;
use super::limits::Limits;
use super::multipliers::Multipliers;
use super::offers::{Gains, Membership, Offers, ShipOnGrid};
use super::order::Tolls;
use super::paths::{ChamberSubproblem, Context};
use super::singles;
use crate::model::{Load, Span, Time};
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;

pub struct Relaxed<'a> {
    /// It must accept loads whose places are undecided.
    pub(super) instance: &'a Instance<'a>,
    pub grid: Grid,
    limits: Limits,
    /// A ship that some chamber passes within one cell is left out. Taking ships away never hurts.
    pub(super) takes_part: Vec<bool>,
    /// Those that take part, for each way.
    ships: [Vec<ShipOnGrid>; 2],
    memberships: Vec<Option<Membership>>,
    /// What each ship costs if it starts after the last cell, in ticks. No price may be higher, since no chamber earns anything there.
    pub(super) price_caps: Vec<f64>,
    pub(super) chambers: Vec<ChamberSubproblem>,
    /// For each machine, its place among `chambers`.
    pub(super) chamber_of_machine: Vec<usize>,

    // The rest is of the last solution.
    pub(super) prices: Vec<i64>,
    pub(super) tolls: Vec<Tolls>,
    pub(super) offers: [Offers; 2],
}

/// By how much the relaxed solution breaks the relaxed constraints.
pub struct Subgradient {
    /// For each ship, one less the times that it was taken.
    pub prices: Vec<i32>,
    /// For each toll of each backlog, how many more ships pay it than in the set that pays most.
    pub tolls: Vec<Vec<i32>>,
}

impl<'a> Relaxed<'a> {
    /// An instant after which no good plan is likely to start a lockage, given one such `plan`.
    pub fn horizon(instance: &Instance, plan: &Found) -> Time {
        let last_ready = instance.ready(instance.len() as u32 - 1);
        let end = plan.lockages.iter().map(|lockage| lockage.end).fold(last_ready, Time::max);
        let longest =
            plan.lockages.iter().map(|lockage| lockage.end - lockage.start).fold(Span::ZERO, Span::max);
        end + longest * 2 + Span((end - last_ready).0 / 8)
    }

    /// Any `horizon` gives a true bound.
    pub fn new(instance: &'a Instance<'a>, multipliers: &Multipliers, horizon: Time, limits: Limits) -> Self {
        let (grid, count) = (Grid::new(instance, horizon, limits), instance.len() as u32);
        let machines_of =
            |ship: u32| (0..instance.machines.len()).filter(move |&machine| instance.may_use(ship, machine));
        let takes_part: Vec<bool> = (0..count)
            .map(|ship| machines_of(ship).all(|machine| instance.time(ship, machine) >= grid.cell))
            .collect();

        let keeps_order = instance.in_order && !takes_part.contains(&false);
        let limits = Limits { run: if keeps_order { limits.run } else { 0 }, ..limits };

        let mut memberships = vec![None; instance.len()];
        for (index, backlog) in multipliers.backlogs.iter().enumerate() {
            for (&ship, &group) in backlog.ships(instance).iter().zip(&backlog.group_of) {
                memberships[ship as usize] = Some(Membership { backlog: index, group });
            }
        }
        let mut ships = [Vec::new(), Vec::new()];
        for ship in (0..count).filter(|&ship| takes_part[ship as usize]) {
            ships[instance.way_of(ship)].push(ShipOnGrid {
                ship,
                kind: instance.kind(ship) as u32,
                ready_cell: grid.cell_of(instance.ready(ship)),
                seats: machines_of(ship).map(|machine| seats(instance, machine, ship)).max().unwrap_or(1),
                membership: memberships[ship as usize],
            });
        }

        let (mut chambers, mut chamber_of_machine) = (Vec::<ChamberSubproblem>::new(), Vec::new());
        for (index, machine) in instance.machines.iter().enumerate() {
            match chambers.last_mut().filter(|_| machine.twin_of_previous) {
                Some(twin) => twin.twins += 1,
                None => {
                    chambers.push(ChamberSubproblem::new(instance, &grid, index, &takes_part, limits.run))
                }
            }
            chamber_of_machine.push(chambers.len() - 1);
        }
        let price_cap = |ship: u32| {
            if takes_part[ship as usize] { grid.cost_of_wait(instance, ship, grid.cells) } else { 0 }
        };
        Self {
            instance,
            grid,
            limits,
            price_caps: (0..count).map(|ship| price_cap(ship) as f64).collect(),
            takes_part,
            ships,
            memberships,
            chambers,
            chamber_of_machine,
            prices: vec![0; instance.len()],
            tolls: Vec::new(),
            offers: Default::default(),
        }
    }

    pub(super) fn context(&self) -> Context<'_> {
        Context { instance: self.instance, grid: &self.grid, limits: &self.limits }
    }

    /// The bound for `multipliers`, and how to change them. None if that would take too much memory.
    pub fn solve(&mut self, multipliers: &Multipliers, budget: &mut Budget) -> Option<(Cost, Subgradient)> {
        let (instance, grid) = (self.instance, self.grid);
        for (ship, &price) in multipliers.prices.iter().enumerate() {
            let cap = grid.cost_of_wait(instance, ship as u32, grid.cells);
            self.prices[ship] =
                if self.takes_part[ship] { grid.units((price as i128).clamp(-cap, cap)) } else { 0 };
        }
        self.tolls = multipliers
            .backlogs
            .iter()
            .map(|backlog| Tolls::of(instance, backlog, &grid, &self.takes_part))
            .collect();
        let mut work = 4 * instance.len();
        work += multipliers
            .backlogs
            .iter()
            .map(|backlog| backlog.tolls.len() * backlog.group_of.len() / 8)
            .sum::<usize>();

        let gains = Gains { instance, grid: &grid, prices: &self.prices, tolls: &self.tolls };
        for (offers, ships) in self.offers.iter_mut().zip(&self.ships) {
            let is_whole = offers.fill(&gains, ships, self.limits.run);
            work += offers.len() + offers.steps + grid.cells / 2;
            if !is_whole {
                budget.spend(work / STEPS_PER_UNIT);
                return None;
            }
        }
        let context = Context { instance, grid: &grid, limits: &self.limits };
        for chamber in &mut self.chambers {
            work += 3 * chamber.solve(context, &self.offers) + grid.cells;
        }
        budget.spend(work / STEPS_PER_UNIT + instance.take_work());

        let (earnings, subgradient) = self.follow_paths(multipliers);
        let refunds: i64 = self.tolls.iter().map(|tolls| tolls.refund(0)).sum();
        Some((grid.cost(self.prices.iter().sum::<i64>() - refunds - earnings), subgradient))
    }

    /// What all chambers earn, and whom they take.
    fn follow_paths(&self, multipliers: &Multipliers) -> (i64, Subgradient) {
        let mut prices: Vec<i32> = self.takes_part.iter().map(|&takes_part| takes_part.into()).collect();
        let mut tolls: Vec<Vec<i32>> =
            self.tolls.iter().map(|tolls| vec![0; tolls.best_sets.len()]).collect();
        let mut earnings = 0;
        for chamber in &self.chambers {
            let take = |ship: u32, cell: usize| {
                prices[ship as usize] -= chamber.twins as i32;
                if let Some(Membership { backlog, group }) = self.memberships[ship as usize] {
                    let row =
                        self.tolls[backlog].next_checkpoint(cell) * multipliers.backlogs[backlog].groups;
                    if let Some(started) = tolls[backlog].get_mut(row + usize::from(group)) {
                        *started += chamber.twins as i32;
                    }
                }
            };
            earnings += chamber.follow(self.context(), &self.offers, take) * chamber.twins as i64;
        }
        for ((started, backlog), solved) in tolls.iter_mut().zip(&multipliers.backlogs).zip(&self.tolls) {
            for at in backlog.groups..started.len() {
                started[at] += started[at - backlog.groups];
            }
            for (started, best) in started.iter_mut().zip(&solved.best_sets) {
                *started -= best;
            }
        }
        (earnings, Subgradient { prices, tolls })
    }
}

/// So many small steps here are one unit of work.
pub(super) const STEPS_PER_UNIT: usize = 6;

/// No load of `machine` has more ships like `ship`.
fn seats(instance: &Instance, machine: usize, ship: u32) -> usize {
    const FEW: usize = 32;
    let (at, needs) = (&instance.machines[machine], &instance.ships[ship as usize].needs);
    if at.most_ships == 1 {
        return singles::SEATS;
    }
    let mut load = Load::EMPTY;
    while load.count() < at.most_ships.min(FEW) {
        load = load.with(at.index, needs, instance.time(ship, machine));
        if !load.fits(at.chamber) {
            return load.count() - 1;
        }
    }
    at.most_ships
}
