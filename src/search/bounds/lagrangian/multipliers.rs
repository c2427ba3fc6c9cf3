//! The multipliers of the relaxation, and a first guess at them.

use super::chains::Chain;
use super::grid::Grid;
use super::limits::Limits;
use super::order::Backlog;
use crate::model::{ChamberState, Lockage, Span, Time};
use crate::search::found::Found;
use crate::search::instance::Instance;

/// They count in ticks, so they carry over from one grid to another.
#[derive(Clone)]
pub struct Multipliers {
    /// The price of each ship.
    pub prices: Vec<f64>,
    pub chains: Vec<Chain>,
    pub backlogs: Vec<Backlog>,
    /// How many subgradient steps have led to them.
    pub steps: u64,
    /// The length of the cells on which the last ascent hardly raised their bound, if that was so.
    pub settled_on: Option<Span>,
}

impl Multipliers {
    /// Prices each ship at what it adds to `plan`: its own cost, and in a deep queue the delay to the ships behind it.
    pub fn guessed_from(instance: &Instance, plan: &Found, limits: Limits) -> Self {
        let starts = plan.starts(instance);
        let depth_at = depth_at(instance, plan, &starts);
        let mut prices = vec![0.0; instance.len()];
        for (lockage, delay_to_others) in plan.lockages.iter().zip(delays_to_others(instance, plan)) {
            for &ship in &lockage.ships {
                // In a short queue a lockage seldom is full, so one ship less would spare the others little.
                let squared = depth_at(lockage.start) * depth_at(lockage.start);
                let share = squared / (squared + 1.0) / lockage.ships.len() as f64;
                let own = instance.cost_of(&[ship as u32], lockage.start, lockage.end);
                prices[ship] = own.ticks() as f64 + share * delay_to_others;
            }
        }
        let chains = Chain::all_of(instance, &starts, |ship| {
            depth_at(instance.ready(ship as u32)).max(depth_at(starts[ship])) >= 1.0
        });
        chains.iter().for_each(|chain| chain.project(&mut prices));
        Self {
            prices,
            chains,
            backlogs: Backlog::all_of(instance, &starts, limits),
            steps: 0,
            settled_on: None,
        }
    }

    /// Whether further steps are likely to gain little.
    pub fn have_settled_on(&self, grid: &Grid) -> bool {
        self.settled_on == Some(grid.cell)
    }
}

/// How many ships are waiting at an instant, over the number that all chambers together usually take.
fn depth_at(instance: &Instance, plan: &Found, starts: &[Time]) -> impl Fn(Time) -> f64 + use<> {
    let mut starts = starts.to_vec();
    starts.sort_unstable();
    let ready: Vec<Time> = (0..instance.len() as u32).map(|ship| instance.ready(ship)).collect();
    let room = (instance.machines.len() * instance.len()) as f64 / plan.lockages.len() as f64;
    move |time| {
        (ready.partition_point(|&ready| ready <= time) - starts.partition_point(|&start| start <= time))
            as f64
            / room
    }
}

/// For each lockage, what its time in the chamber costs the ships that follow it there without a break.
fn delays_to_others(instance: &Instance, plan: &Found) -> Vec<f64> {
    let mut delays = vec![0.0; plan.lockages.len()];
    // For each chamber: its next lockage, and the weight of the ships that a delay to that one would hold up.
    let mut next: Vec<Option<(&Lockage, f64)>> = vec![None; instance.machines.len()];
    for (lockage, delay) in plan.lockages.iter().zip(&mut delays).rev() {
        let chamber = &instance.problem.lock.chambers()[lockage.chamber];
        let (mut held_up, mut occupied) = (0.0, Span::ZERO);
        if let Some((following, weight)) = next[lockage.chamber] {
            let at_gate = ChamberState::UNUSED.after(lockage).at_gate(chamber, following.direction);
            if instance.ready(following.ships[0] as u32) < at_gate {
                (held_up, occupied) = (weight, at_gate.min(lockage.end + chamber.turnback) - lockage.start);
            }
        }
        *delay = held_up * occupied.0 as f64;
        let own_weight: f64 = lockage.ships.iter().map(|&ship| instance.weight(ship as u32) as f64).sum();
        next[lockage.chamber] = Some((lockage, held_up + own_weight));
    }
    delays
}
