//! The most that one chamber can earn by itself: a longest path through cells and gates, by dynamic programming.

use super::best_load::{Choice, Knapsack, LoadOnGrid};
use super::grid::Grid;
use super::limits::Limits;
use super::offers::{Offers, OnOffer};
use super::runs::Runs;
use super::singles::{BestTwo, Continuation};
use crate::model::Span;
use crate::search::instance::Instance;

/// What a chamber can earn from one cell on, for each way.
#[derive(Clone, Copy, Default)]
struct Row {
    /// If its next lockage goes that way.
    at_gate: [i64; 2],
    /// If a lockage that went that way ends there.
    after_lockage: [i64; 2],
}

/// Rows for the cells from some first one up to `last`. They are worked out backwards, and so stored backwards.
#[derive(Default)]
pub struct Earnings {
    last: usize,
    rows: Vec<Row>,
    /// The same rows for each way, if the chamber takes ships singly.
    singly: Vec<[BestTwo; 2]>,
}

impl Earnings {
    /// A later cell earns no more than the last, so that one stands in for it.
    #[inline]
    fn row(&self, cell: usize) -> &Row {
        &self.rows[self.last.saturating_sub(cell)]
    }

    #[inline]
    fn best_two(&self, cell: usize, way: usize) -> &BestTwo {
        &self.singly[self.last.saturating_sub(cell)][way]
    }

    pub fn first_cell(&self) -> usize {
        self.last + 1 - self.rows.len()
    }

    #[inline]
    pub fn at_gate(&self, cell: usize, way: usize) -> i64 {
        self.row(cell).at_gate[way]
    }

    /// Those of the cells from `first` to `last` alone.
    pub fn excerpt(&self, first: usize, last: usize) -> Self {
        let last = last.min(self.last);
        let rows = self.last - last..=self.last - first;
        Self {
            last,
            singly: self.singly.get(rows.clone()).unwrap_or_default().to_vec(),
            rows: self.rows[rows].to_vec(),
        }
    }
}

/// The subproblem of one machine, which its twins share.
pub struct ChamberSubproblem {
    machine: usize,
    pub twins: usize,
    /// No lockage is quicker, and that takes at least one cell.
    quickest: Span,
    /// The cells from the end of a lockage to the next: if that goes the same way, and if it goes the other.
    pauses: [usize; 2],
    /// No lockage and its pause take more cells.
    pub longest_cycle: usize,
    /// For each cell, the most cells that a lockage which starts in it can take. Empty if the chamber never closes.
    open_for: Vec<u32>,
    alone: Vec<Option<LoadOnGrid>>,
    runs: Runs,
    /// It takes one ship at a time, in any order.
    takes_singly: bool,
    pub earnings: Earnings,
}

/// What all subproblems share.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub instance: &'a Instance<'a>,
    pub grid: &'a Grid,
    pub limits: &'a Limits,
}

impl ChamberSubproblem {
    /// `takes_part` says which ships are offered at all, and `longest_run` how many of them a run may have.
    pub fn new(
        instance: &Instance,
        grid: &Grid,
        machine: usize,
        takes_part: &[bool],
        longest_run: usize,
    ) -> Self {
        let chamber = instance.machines[machine].chamber;
        let users = (0..instance.len() as u32)
            .filter(|&ship| takes_part[ship as usize] && instance.may_use(ship, machine));
        let times = users.map(|ship| instance.time(ship, machine));
        let (quickest, slowest) =
            (times.clone().min().unwrap_or(grid.cell), times.max().unwrap_or(grid.cell));
        let longest = chamber.shared_time(slowest, instance.machines[machine].most_ships.min(instance.len()));
        let pause =
            |way: usize| grid.cells_in(chamber.least_pause(instance.direction(0), instance.direction(way)));
        let pauses = [pause(0), pause(1)];

        let open_for = |cell: usize| {
            let can_start = |cells: usize| {
                chamber.earliest_open(grid.start_of(cell), grid.cell * cells as i64) < grid.start_of(cell + 1)
            };
            let (mut possible, mut impossible) = (0, grid.cells_in(longest));
            if can_start(impossible) {
                return u32::MAX;
            }
            while impossible - possible > 1 {
                let middle = possible.midpoint(impossible);
                *(if can_start(middle) { &mut possible } else { &mut impossible }) = middle;
            }
            possible as u32
        };
        let alone = |ship: u32| {
            instance
                .may_use(ship, machine)
                .then(|| LoadOnGrid::new(instance, grid, &[ship], instance.time(ship, machine)))
        };
        Self {
            alone: (0..instance.len() as u32).map(alone).collect(),
            takes_singly: instance.machines[machine].most_ships == 1 && longest_run == 0,
            runs: Runs::of(instance, grid, machine, longest_run),
            machine,
            twins: 1,
            quickest,
            pauses,
            longest_cycle: grid.cells_in(longest) + pauses[0].max(pauses[1]),
            open_for: if chamber.ever_closes() {
                (0..grid.cells).map(open_for).collect()
            } else {
                Vec::new()
            },
            earnings: Earnings::default(),
        }
    }

    /// Works out its earnings from every cell on. Returns how many loads it visited.
    pub fn solve(&mut self, context: Context, offers: &[Offers; 2]) -> usize {
        let mut earnings = std::mem::take(&mut self.earnings);
        earnings.last = context.grid.cells;
        earnings.rows.clear();
        earnings.rows.push(Row::default());
        earnings.singly.clear();
        earnings.singly.extend(self.takes_singly.then(<[BestTwo; 2]>::default));
        let mut visited = 0;
        for cell in (0..context.grid.cells).rev() {
            visited += self.step_back(context, &mut earnings, [offers[0].at(cell), offers[1].at(cell)]);
        }
        self.earnings = earnings;
        visited
    }

    /// Adds the cell before the first to `earnings`, given its `offers` for each way. Returns how many loads it visited.
    #[inline]
    pub fn step_back(&self, context: Context, earnings: &mut Earnings, offers: [OnOffer; 2]) -> usize {
        let (cell, ways) = (earnings.first_cell() - 1, context.instance.ways);
        if self.takes_singly {
            return self.step_back_singly(context, earnings, offers);
        }
        let (mut row, mut visited) = (*earnings.row(cell + 1), 0);
        for way in (0..ways).filter(|&way| !offers[way].offers().is_empty()) {
            let mut best = Choice { earnings: row.at_gate[way], ships: None, duration: 0 };
            visited += 1 + self.choose(context, earnings, cell, way, offers[way], &mut best);
            row.at_gate[way] = best.earnings;
        }
        earnings.rows.push(row);
        for way in 0..ways {
            let (cell, next_way) = self.after_lockage(earnings, cell, way, ways);
            row.after_lockage[way] = earnings.at_gate(cell, next_way);
        }
        let newest = earnings.rows.len() - 1;
        earnings.rows[newest] = row;
        visited
    }

    #[inline]
    fn step_back_singly(&self, context: Context, earnings: &mut Earnings, offers: [OnOffer; 2]) -> usize {
        let (cell, ways) = (earnings.first_cell() - 1, context.instance.ways);
        let (mut row, mut visited) = (earnings.singly[earnings.singly.len() - 1], 0);
        let (open_for, soonest_end) = (self.open_for(cell), cell + context.grid.cells_in(self.quickest));
        let most_after = earnings.at_gate(soonest_end, 0).max(earnings.at_gate(soonest_end, ways - 1));
        for (way, best_two) in row.iter_mut().enumerate().take(ways) {
            for offer in offers[way].offers() {
                if offer.gain + most_after <= best_two.second.earnings {
                    break;
                }
                visited += 1;
                if let Some(alone) =
                    self.alone[offer.ship as usize].filter(|alone| alone.duration <= open_for)
                {
                    let after =
                        self.after_ship(earnings, offer.ship, cell + alone.duration, way, ways).earnings;
                    let first = Some((offer.ship, cell as u32));
                    best_two.consider(Continuation { earnings: offer.gain - alone.cost + after, first });
                }
            }
        }
        earnings.rows.push(Row { at_gate: row.map(|best_two| best_two.best.earnings), ..Row::default() });
        earnings.singly.push(row);
        1 + visited / 5
    }

    /// How it best goes on, after `ship` has gone `way` and its lockage has ended in `end`.
    #[inline]
    fn after_ship<'e>(
        &self,
        earnings: &'e Earnings,
        ship: u32,
        end: usize,
        way: usize,
        ways: usize,
    ) -> &'e Continuation {
        let same = earnings.best_two(end + self.pauses[0], way).after(ship);
        if ways == 1 {
            return same;
        }
        let other = &earnings.best_two(end + self.pauses[1], 1 - way).best;
        if same.earnings > other.earnings { same } else { other }
    }

    #[inline]
    fn open_for(&self, cell: usize) -> usize {
        self.open_for.get(cell).map_or(usize::MAX, |&cells| cells as usize)
    }

    #[inline]
    fn choose(
        &self,
        Context { instance, grid, limits }: Context,
        earnings: &Earnings,
        cell: usize,
        way: usize,
        offers: OnOffer,
        best: &mut Choice,
    ) -> usize {
        let open_for = self.open_for(cell);
        let earnings_after = |duration: usize| earnings.row(cell + duration).after_lockage[way];
        match offers {
            OnOffer::RunOf(offers) => self.runs.improve(offers, open_for, earnings_after, best) / 8,
            OnOffer::AnyOf(offers) => {
                let Self { machine, quickest, ref alone, .. } = *self;
                Knapsack {
                    instance,
                    grid,
                    machine,
                    offers,
                    alone,
                    quickest,
                    open_for,
                    earnings_after,
                    limits,
                }
                .improve(best)
            }
        }
    }

    /// The cell and the way in which it best goes on, after a lockage that went `way` has ended in `end`.
    #[inline]
    fn after_lockage(&self, earnings: &Earnings, end: usize, way: usize, ways: usize) -> (usize, usize) {
        let (same, other) = ((end + self.pauses[0], way), (end + self.pauses[1], ways - 1 - way));
        if earnings.at_gate(same.0, same.1) > earnings.at_gate(other.0, other.1) { same } else { other }
    }

    /// Follows its best path, and tells `take` of each ship on it and its cell. Returns the path's earnings.
    pub fn follow(&self, context: Context, offers: &[Offers; 2], mut take: impl FnMut(u32, usize)) -> i64 {
        let earnings = &self.earnings;
        let (mut cell, mut way) = (0, usize::from(earnings.at_gate(0, 1) > earnings.at_gate(0, 0)));
        let total = earnings.at_gate(cell, way);
        if self.takes_singly {
            let mut next = &earnings.best_two(cell, way).best;
            while let Some((ship, cell)) = next.first {
                take(ship, cell as usize);
                let end = cell as usize + self.alone[ship as usize].map_or(1, |alone| alone.duration);
                next = self.after_ship(
                    earnings,
                    ship,
                    end,
                    context.instance.way_of(ship),
                    context.instance.ways,
                );
            }
            return total;
        }
        while cell < context.grid.cells {
            let by_waiting = earnings.at_gate(cell + 1, way);
            if earnings.at_gate(cell, way) == by_waiting {
                cell += 1;
                continue;
            }
            let mut best = Choice { earnings: by_waiting, ships: Some(Default::default()), duration: 0 };
            self.choose(context, earnings, cell, way, offers[way].at(cell), &mut best);
            best.ships.iter().flatten().for_each(|&ship| take(ship, cell));
            (cell, way) =
                self.after_lockage(earnings, cell + best.duration.max(1), way, context.instance.ways);
        }
        total
    }
}
