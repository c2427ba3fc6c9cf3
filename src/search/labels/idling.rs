//! Quick bounds from the start of the next lockage alone: no unserved ship starts before it.

use super::label::Move;
use super::served::Served;
use super::slots::{DEPTH, Suffixes};
use crate::model::{LinearCost, Span, Time};
use crate::search::cost::Cost;
use crate::search::instance::Instance;

/// What the move `next` and all that follows cost at least.
#[inline]
pub fn at_least_after(instance: &Instance, served: &impl Served, next: &Move, suffixes: &Suffixes) -> Cost {
    let mut first_late = served.frontier().max(next.ships[next.ships.len() - 1] + 1);
    let mut waits = 0;
    for (index, (queue, &head)) in instance.queues.iter().zip(served.heads()).enumerate() {
        // Ships that keep their order board from the front, so those left behind need no search.
        let aboard = if instance.in_order && index == next.way { next.ships.len() } else { 0 };
        let first = head as usize + aboard;
        for (&ship, &ready) in queue.ships[first..].iter().zip(&queue.ready[first..]).take(DEPTH) {
            if ready >= next.start {
                break;
            }
            let is_gone = || next.ships.contains(&ship) || has_passed(served, ship);
            if instance.in_order || !is_gone() {
                waits += instance.cost_of_wait(Span(next.start.0 - ready.0), queue.least_weight);
                first_late = first_late.max(ship + 1);
            }
        }
    }
    next.cost + Cost::from_ticks(waits) + suffixes.from(first_late as usize)
}

/// If no lockage starts before `until`, the unserved ships cost at least `cost`.
pub struct Idling {
    pub until: Time,
    pub cost: Cost,
}

/// The first arrival before `cutoff` such that idling until then costs `too_much` or more.
#[inline]
pub fn idling_too_long(
    instance: &Instance,
    served: &impl Served,
    suffixes: &Suffixes,
    too_much: Cost,
    cutoff: Time,
) -> Option<Idling> {
    let frontier = served.frontier();
    let wait_of = |ship: u32| LinearCost::of_wait(instance.ready(ship), instance.weight(ship));
    let mut waiting = LinearCost::default();
    for (queue, &head) in instance.queues.iter().zip(served.heads()) {
        for &ship in queue.ships[head as usize..].iter().take(DEPTH).take_while(|&&ship| ship < frontier) {
            if !has_passed(served, ship) {
                waiting = waiting + wait_of(ship);
            }
        }
    }
    // Ships are ready in the order of their numbers, and none from the frontier on is served.
    for ship in (frontier..instance.len() as u32).take(DEPTH) {
        let until = instance.ready(ship);
        if until >= cutoff {
            break;
        }
        let cost = Cost::from(waiting.until(until)) + suffixes.from(ship as usize);
        if cost >= too_much {
            return Some(Idling { until, cost });
        }
        waiting = waiting + wait_of(ship);
    }
    None
}

#[inline]
fn has_passed(served: &impl Served, ship: u32) -> bool {
    served.passers().iter().any(|passer| passer.ship == ship)
}
