//! The traffic so far, by which standing by judges what is to come.

use std::collections::VecDeque;

use crate::model::{Direction, Time, Trip};

/// So many ships are remembered.
const REMEMBERED: usize = 100;

/// The last ships that were locked, in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct History(VecDeque<LockedShip>);

#[derive(Clone, Copy, Debug)]
struct LockedShip {
    start: Time,
    direction: Direction,
}

/// The mean time between ships, and the share that go up.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    pub gap: f64,
    pub up: f64,
}

impl History {
    /// Takes in a lockage with so many `ships`.
    pub fn add(&mut self, trip: Trip, ships: usize) {
        let Some(direction) = trip.direction else { return };
        self.0.extend(std::iter::repeat_n(LockedShip { start: trip.start, direction }, ships));
        self.0.drain(..self.0.len().saturating_sub(REMEMBERED));
    }

    /// One direction counts as busier only as far as chance does not explain it.
    pub(super) fn flow(&self, now: Time) -> Option<Flow> {
        let ships = self.0.len() as f64;
        let up = self.0.iter().filter(|ship| ship.direction == Direction::Up).count() as f64;
        let surplus = 2.0 * up - ships;
        let excess = (surplus.abs() - 1.5 * ships.sqrt()).max(0.0).copysign(surplus);
        let period = now - self.0.front()?.start;
        Some(Flow { gap: (period.0 as f64 / ships).max(1.0), up: 0.5 + excess / ships / 2.0 })
    }
}
