//! What the forward searches share: their labels in layers, by the number of ships served.

use std::ops::{Index, IndexMut};

use crate::search::effort::Budget;
use crate::search::instance::Instance;

/// The layers in hand. They form a ring, since no move goes further ahead than a full load.
pub struct Layers<L> {
    /// Its length is a power of two.
    ring: Vec<L>,
}

impl<L> Layers<L> {
    pub fn new(instance: &Instance, empty_layer: impl FnMut() -> L) -> Self {
        let largest_load = instance.machines.iter().map(|machine| machine.most_ships).max().unwrap_or(1);
        let in_hand = (largest_load.min(instance.len()) + 1).next_power_of_two();
        Self { ring: std::iter::repeat_with(empty_layer).take(in_hand).collect() }
    }

    pub fn in_hand(&mut self) -> &mut [L] {
        &mut self.ring
    }
}

impl<L> Index<usize> for Layers<L> {
    type Output = L;

    #[inline]
    fn index(&self, ships_served: usize) -> &L {
        &self.ring[ships_served & (self.ring.len() - 1)]
    }
}

impl<L> IndexMut<usize> for Layers<L> {
    #[inline]
    fn index_mut(&mut self, ships_served: usize) -> &mut L {
        let last = self.ring.len() - 1;
        &mut self.ring[ships_served & last]
    }
}

/// Sets the width of a beam so that its budget lasts to the end.
pub struct Pace {
    spent_before: u64,
    /// What one label is taken to cost before any is extended.
    first_guess: u64,
    /// How many labels were extended since.
    pub extended: u64,
}

impl Pace {
    /// The first guess counts as much as so many labels.
    const GUESSED_LABELS: u64 = 5;

    pub fn new(first_guess: u64, budget: &Budget) -> Self {
        Self { spent_before: budget.spent(), first_guess, extended: 0 }
    }

    pub fn affordable_width(&self, layers_left: usize, budget: &Budget) -> usize {
        let spent = budget.spent() - self.spent_before + self.first_guess * Self::GUESSED_LABELS;
        let work_per_label = spent / (self.extended + Self::GUESSED_LABELS) + 1;
        (budget.left() / layers_left.max(1) as u64 / work_per_label).max(1) as usize
    }
}
