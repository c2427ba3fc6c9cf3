//! A plan for the ships of one instance.

use super::cost::Cost;
use super::instance::Instance;
use super::timetable::Timetable;
use crate::model::{Lockage, Time};

/// Loaded lockages in an order that keeps the overtaking rule. They name ships by position.
#[derive(Clone)]
pub(super) struct Found {
    /// Beyond what no plan can spare the ships.
    pub cost: Cost,
    pub lockages: Vec<Lockage>,
}

impl Found {
    /// Starts each of `lockages` as early as those before it allow, and lists them in order of start.
    pub fn timed(instance: &Instance, mut lockages: Vec<Lockage>) -> Self {
        let mut timetable = Timetable::of(instance.problem);
        let mut cost = Cost::ZERO - instance.unavoidable;
        for lockage in &mut lockages {
            cost += timetable.place(lockage, |ship| instance.problem.ships[ship]).into();
        }
        lockages.sort_by_key(|lockage| lockage.start);
        Self { cost, lockages }
    }

    /// Becomes `other` if that costs less.
    pub fn keep_cheaper(&mut self, other: impl Into<Option<Self>>) {
        if let Some(other) = other.into().filter(|other| other.cost < self.cost) {
            *self = other;
        }
    }

    /// When each ship starts.
    pub fn starts(&self, instance: &Instance) -> Vec<Time> {
        let mut starts = vec![Time::DAWN; instance.len()];
        for lockage in &self.lockages {
            lockage.ships.iter().for_each(|&ship| starts[ship] = lockage.start);
        }
        starts
    }

    /// How many earlier ships each one finds still waiting.
    pub fn queues(&self, instance: &Instance) -> Vec<usize> {
        let mut starts = self.starts(instance);
        starts.sort_unstable();
        let started_before =
            |ship: usize| starts.partition_point(|&start| start <= instance.ready(ship as u32));
        (0..instance.len()).map(|ship| ship.saturating_sub(started_before(ship))).collect()
    }
}

/// A plan, and a bound that no plan beats.
pub(super) struct Bracket {
    pub plan: Found,
    pub lower_bound: Cost,
}

impl Bracket {
    pub fn is_closed(&self) -> bool {
        self.lower_bound >= self.plan.cost
    }

    /// Takes the better plan and the better bound.
    pub fn absorb(&mut self, plan: Option<Found>, lower_bound: Cost) {
        self.plan.keep_cheaper(plan);
        self.lower_bound = self.lower_bound.max(lower_bound);
    }
}
