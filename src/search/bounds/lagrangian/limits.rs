//! Where the relaxation turns to an approximation. Any limits give a true bound.

use crate::search::instance::Instance;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Time is cut into at most so many cells.
    pub cells: usize,
    /// Or into up to so many, if no duration need be rounded then.
    pub cells_to_keep_durations: usize,
    /// Costs are rounded until every sum fits in so many bits.
    pub bits: u32,
    /// The search for one best load visits at most so many loads, or more among very many ships. Past that, a fractional load stands in for it.
    pub loads: usize,
    /// Nor is that search begun for a chamber with places that has room for more of the ships at hand.
    pub placed_ships: usize,
    /// Loads are runs of neighbours only where the ships worth taking lie among so many.
    pub run: usize,
    /// In a backlog, the ships of a queue form at most so many groups.
    pub groups: usize,
    /// A queue is a backlog once it is longer by this than the allowance for overtaking.
    pub backlog: usize,
}

impl Limits {
    pub const USUAL: Self = Self {
        cells: 1 << 17,
        cells_to_keep_durations: 1 << 17,
        bits: 61,
        loads: 400,
        placed_ships: 9,
        run: 48,
        groups: 6,
        backlog: 4,
    };

    /// With no more cells than leave `work` enough for some hundred subgradient steps, or for a few where that keeps the durations.
    pub fn within(self, work: u64, instance: &Instance) -> Self {
        // Work and memory both grow with the number of chambers.
        let sixes = instance.machines.len().div_ceil(6) as u64;
        let cells = |most: usize, work_per_cell: u64| {
            ((work / work_per_cell).max(64).min(most as u64) / sixes).max(1) as usize
        };
        Self {
            cells: cells(self.cells, 2000),
            cells_to_keep_durations: cells(self.cells_to_keep_durations, 100),
            ..self
        }
    }
}
