//! The ships of one lockage, summed up as they board.

use super::Cost;
use super::instance::Instance;
use crate::model::{Size, Span, Time};

#[derive(Clone, Copy)]
pub(super) struct Load {
    pub count: usize,
    pub last_arrival: Time,
    /// The sum of its ships' baselines, from which their cost is measured.
    pub baseline: Cost,
    slowest: Span,
    size: Size,
}

impl Load {
    pub const EMPTY: Self =
        Self { count: 0, last_arrival: Time::DAWN, baseline: 0, slowest: Span::ZERO, size: Size::ZERO };

    /// This load with `ship`, which arrives no earlier than those on board, if there is room.
    #[inline]
    pub fn with(&self, instance: &Instance, chamber: usize, ship: u32) -> Option<Self> {
        let limits = instance.chambers[chamber].chamber;
        let boarding = instance.view.ships[ship as usize];
        let size = Size(self.size.0.saturating_add(boarding.size.0));
        (self.count < limits.max_ships && limits.fits(size)).then(|| Self {
            count: self.count + 1,
            last_arrival: boarding.arrival,
            baseline: self.baseline + Cost::from(instance.baselines[ship as usize]),
            slowest: self.slowest.max(instance.time(ship, chamber)),
            size,
        })
    }

    /// The earliest start and its end, in a chamber that is ready at `ready`.
    #[inline]
    pub fn times(&self, instance: &Instance, chamber: usize, ready: i64) -> (Time, Time) {
        let chamber = instance.chambers[chamber].chamber;
        let duration = chamber.shared_time(self.slowest, self.count);
        let start = chamber.earliest_open(self.last_arrival.max(Time(ready)), duration);
        (start, start + duration)
    }
}
