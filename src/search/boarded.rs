//! A valid load with its bill, built up from the instance's tables.

use super::berthing::Berths;
use super::instance::Instance;
use crate::model::{Bill, Load, Time};

#[derive(Clone, Copy)]
pub(super) struct Boarded {
    pub load: Load,
    pub bill: Bill,
    berths: Berths,
}

impl Boarded {
    #[inline]
    pub fn nobody() -> Self {
        Self { load: Load::EMPTY, bill: Bill::default(), berths: 0 }
    }

    /// With `ship` too, if it may join them.
    #[inline(always)]
    pub fn with(&self, instance: &Instance, machine: usize, ship: u32) -> Option<Self> {
        let at = &instance.machines[machine];
        let (boarder, bill) = &instance.boarders[ship as usize];
        let load = self.load.with(at.index, boarder, instance.time(ship, machine));
        if !load.fits(at.chamber) {
            return None;
        }
        let berths = match &instance.berthing {
            None => 0,
            Some(berthing) => berthing.with(at.index, self.berths, ship)?,
        };
        Some(Self { load, bill: self.bill + *bill, berths })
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
