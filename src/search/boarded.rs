//! A valid load with its bill, built up from the instance's tables.

use super::instance::Instance;
use crate::model::{Bill, Load, Time};

#[derive(Clone, Copy)]
pub(super) struct Boarded {
    pub load: Load,
    pub bill: Bill,
}

impl Boarded {
    #[inline]
    pub fn nobody() -> Self {
        Self { load: Load::EMPTY, bill: Bill::default() }
    }

    /// With `ship` too, if it may join them.
    #[inline(always)]
    pub fn with(&self, instance: &Instance, machine: usize, ship: u32) -> Option<Self> {
        let (lock, at) = (instance.problem.lock, &instance.machines[machine]);
        let load = self.load.with(lock, at.index, instance.ship(ship), instance.time(ship, machine));
        load.misfit(at.chamber)
            .is_none()
            .then(|| Self { load, bill: self.bill + instance.bills[ship as usize] })
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.load.count()
    }

    /// The earliest start and its end, in a machine that is at the gate from `ready` on.
    #[inline]
    pub fn earliest(&self, instance: &Instance, machine: usize, ready: Time) -> (Time, Time) {
        self.load.earliest(instance.machines[machine].chamber, ready)
    }
}
