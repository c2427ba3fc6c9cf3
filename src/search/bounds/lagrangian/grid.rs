//! Time in cells, and costs in units that fit 64 bits.

use super::limits::Limits;
use crate::model::{Span, Time};
use crate::search::cost::Cost;
use crate::search::granularity::{greatest_common_divisor, of_durations, of_instants};
use crate::search::instance::Instance;

/// No multiplier, and no sum of those for one ship, is more than so many times the highest cost of a ship.
pub const HEADROOM: i64 = 64;

/// A lockage counts as starting at the beginning of its cell, and as lasting a whole number of cells, rounded down.
#[derive(Clone, Copy)]
pub struct Grid {
    from: Time,
    pub cell: Span,
    pub cells: usize,
    /// A unit of cost is 2 to this power, in ticks.
    shift: u32,
}

impl Grid {
    /// It reaches from the first ship to about `horizon`. Its cells are the longest that round nothing, if the limit allows.
    pub fn new(instance: &Instance, horizon: Time, limits: Limits) -> Self {
        let from = instance.ready(0);
        let length = (horizon - from).0.max(1);
        let shortest = (length - 1) / limits.cells as i64 + 1;
        let durations = of_durations(instance).0;
        let exact = greatest_common_divisor(durations, of_instants(instance).0);
        let cell = if exact >= shortest {
            exact
        } else {
            // A rounded duration costs the bound more than a rounded arrival does, since queues add it up.
            let parts = (durations / shortest).min(1 << 12);
            let whole = (parts / 2 + 1..=parts).rev().find(|parts| durations % parts == 0);
            let is_affordable = length / durations < limits.cells_to_keep_durations as i64;
            whole.map_or(if is_affordable && parts == 0 { durations } else { shortest }, |parts| {
                durations / parts
            })
        };
        let mut grid = Self { from, cell: Span(cell), cells: ((length - 1) / cell + 1) as usize, shift: 0 };

        let highest_cost = (0..instance.len() as u32)
            .map(|ship| instance.cost_of_wait(grid.start_of(grid.cells) - from, instance.weight(ship)))
            .max();
        let seats =
            instance.machines.iter().map(|machine| machine.most_ships.min(instance.len())).sum::<usize>();
        let terms = (grid.cells * seats + 2 * instance.len()) as i128 * i128::from(2 * HEADROOM);
        let bits = |number: i128| i128::BITS - number.leading_zeros();
        grid.shift = (bits(highest_cost.unwrap_or(0)) + bits(terms)).saturating_sub(limits.bits);
        grid
    }

    #[inline]
    pub fn start_of(&self, cell: usize) -> Time {
        self.from + self.cell * cell as i64
    }

    /// An instant beyond the last cell gives the number of cells.
    #[inline]
    pub fn cell_of(&self, time: Time) -> usize {
        self.cells_in((time - self.from).max(Span::ZERO))
    }

    /// Rounded down, and no more than there are.
    #[inline]
    pub fn cells_in(&self, span: Span) -> usize {
        ((span.0 as u64 / self.cell.0 as u64) as usize).min(self.cells)
    }

    /// Rounded down.
    #[inline]
    pub fn units(&self, ticks: i128) -> i64 {
        (ticks >> self.shift).min(i128::from(i64::MAX / 2)) as i64
    }

    #[inline]
    pub fn cost(&self, units: i64) -> Cost {
        Cost::from_ticks(i128::from(units) << self.shift)
    }

    /// The least that `ship` pays for its wait if it starts in `cell`, in ticks.
    #[inline]
    pub fn cost_of_wait(&self, instance: &Instance, ship: u32, cell: usize) -> i128 {
        let wait = (self.start_of(cell) - instance.ready(ship)).max(Span::ZERO);
        instance.cost_of_wait(wait, instance.weight(ship))
    }
}
