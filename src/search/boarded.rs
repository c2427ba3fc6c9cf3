//! A valid load with its cost, built up from the instance's tables.

use super::berthing::Berths;
use super::instance::{CompiledShip, Instance};
use crate::model::{LinearCost, Load, Time};

#[derive(Clone, Copy)]
pub(super) struct Boarded {
    pub load: Load,
    pub cost: LinearCost,
    berths: Berths,
}

impl Boarded {
    #[inline]
    pub fn nobody() -> Self {
        Self { load: Load::EMPTY, cost: LinearCost::default(), berths: 0 }
    }

    /// With `ship` too, if it may join them.
    #[inline(always)]
    pub fn with(&self, instance: &Instance, machine: usize, ship: u32) -> Option<Self> {
        let at = &instance.machines[machine];
        let CompiledShip { needs, cost } = &instance.ships[ship as usize];
        let load = self.load.with(at.index, needs, instance.time(ship, machine));
        if !load.fits(at.chamber) {
            return None;
        }
        let berths = match &instance.berthing {
            None => 0,
            Some(berthing) => berthing.with(at.index, self.berths, ship)?,
        };
        Some(Self { load, cost: self.cost + *cost, berths })
    }

    /// These ships, if they may share a lockage of `machine`.
    pub fn of(instance: &Instance, machine: usize, ships: impl IntoIterator<Item = u32>) -> Option<Self> {
        ships.into_iter().try_fold(Self::nobody(), |load, ship| load.with(instance, machine, ship))
    }

    /// Ships that are known to be a valid load of `machine`. No ship can be added to it.
    pub fn unchecked(instance: &Instance, machine: usize, ships: &[u32]) -> Self {
        ships.iter().fold(Self::nobody(), |Self { load, cost, berths }, &ship| {
            let compiled = &instance.ships[ship as usize];
            let load =
                load.with(instance.machines[machine].index, &compiled.needs, instance.time(ship, machine));
            Self { load, cost: cost + compiled.cost, berths }
        })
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
