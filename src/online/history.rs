//! The traffic so far, by which standing by judges what is to come.

use std::collections::VecDeque;

use crate::model::{Direction, Time};

/// So many ships are remembered.
const REMEMBERED: usize = 100;

/// When the last ships were locked, and which way they went.
#[derive(Clone, Debug, Default)]
pub(crate) struct History(VecDeque<(Time, Direction)>);

/// The mean time between ships, and the share that go up.
#[derive(Clone, Copy)]
pub(super) struct Traffic {
    pub gap: f64,
    pub up: f64,
}

impl History {
    pub fn add(&mut self, start: Time, direction: Option<Direction>, ships: usize) {
        self.0.extend(direction.into_iter().flat_map(|it| std::iter::repeat_n((start, it), ships)));
        self.0.drain(..self.0.len().saturating_sub(REMEMBERED));
    }

    /// One direction counts as busier only as far as chance does not explain it.
    pub(super) fn traffic(&self, now: Time) -> Option<Traffic> {
        let (ships, up) =
            (self.0.len() as f64, self.0.iter().filter(|it| it.1 == Direction::Up).count() as f64);
        let excess = ((2.0 * up - ships).abs() - 1.5 * ships.sqrt()).max(0.0).copysign(2.0 * up - ships);
        Some(Traffic {
            gap: ((now - self.0.front()?.0).0 as f64 / ships).max(1.0),
            up: 0.5 + excess / ships / 2.0,
        })
    }
}
