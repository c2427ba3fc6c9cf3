//! A lower bound on what a label's unserved ships will still cost.

use super::label::Label;
use super::served::Served;
use crate::model::{Span, Time, Total, access};
use crate::search::cost::Cost;
use crate::search::instance::{Instance, Queue};
use crate::search::machine::{Machine, NEVER};

/// How many ships of a queue get a slot of their own; the rest share the last.
pub const DEPTH: usize = 24;

/// A lower bound on the cost of the ships from `first` on, with every chamber free.
#[derive(Clone, Copy)]
struct Suffix {
    first: u32,
    bound: Cost,
}

/// For each ship, the nearest suffix from it on that has been solved. It is filled from the back.
#[derive(Default)]
pub struct Suffixes {
    nearest: Vec<Suffix>,
    filled_from: usize,
}

impl Suffixes {
    const NONE: Suffix = Suffix { first: u32::MAX, bound: Cost::ZERO };

    pub fn unknown(ships: usize) -> Self {
        Self { nearest: vec![Self::NONE; ships], filled_from: ships }
    }

    /// Lets the ships from `first` on share what is known of later ones.
    pub fn reach_back_to(&mut self, first: usize) {
        let known = self.nearest(self.filled_from);
        self.nearest[first..self.filled_from].fill(known);
        self.filled_from = first;
    }

    /// Sets the bound of the longest suffix reached.
    pub fn set_first(&mut self, bound: Cost) {
        self.nearest[self.filled_from] = Suffix { first: self.filled_from as u32, bound };
    }

    #[inline]
    fn nearest(&self, ship: usize) -> Suffix {
        self.nearest.get(ship).copied().unwrap_or(Self::NONE)
    }

    /// Zero where nothing is known.
    #[inline]
    pub fn from(&self, ship: usize) -> Cost {
        self.nearest(ship).bound
    }
}

/// Splits the unserved ships into early and late ones, and adds a bound for each part. That is valid
/// under every rule of the model, because taking ships away never hurts.
///
/// The late ones cost at least their suffix's optimum. The early ones wait at least for a slot, where
/// each queue has all its chambers to itself and fills them at the quickest pace. Slots ignore single closures,
/// the exchange and who may share, which only delay, and count each ship at its queue's least weight. They hold
/// in any order of service, since the k-th start of a queue is no earlier than its k-th slot or its k-th arrival.
#[inline]
pub fn still_to_come<S: Served, const C: usize>(
    instance: &Instance,
    label: &Label<S, C>,
    suffixes: &Suffixes,
    depth: usize,
) -> Cost {
    let near = suffixes.nearest(label.served.frontier() as usize);
    let middle = suffixes.nearest((near.first as usize).saturating_add(1));
    let far = suffixes.nearest((middle.first as usize).saturating_add(1));
    // The cost of waiting before each of those three splits, and past the last.
    let mut waits = [0_i128; 4];
    let part = |ship: u32| {
        usize::from(ship >= near.first) + usize::from(ship >= middle.first) + usize::from(ship >= far.first)
    };
    let (passers, mut steps) = (label.served.passers(), 0);
    let mut counted = label.served.frontier();
    for (queue, &head) in instance.queues.iter().zip(label.served.heads()) {
        let mut slots = [Time(NEVER.0); C];
        for ((slot, ready), &cycle) in slots.iter_mut().zip(&label.ready).zip(&queue.cycles) {
            if cycle < NEVER {
                *slot = ready[queue.way];
            }
        }
        let (mut slot, mut room) = (Time::ZERO, 0);
        let unserved = queue.ships[head as usize..].iter().zip(&queue.ready[head as usize..]);
        for (ahead, (&ship, &ready)) in unserved.enumerate() {
            steps += 1;
            if passers.binary_search_by_key(&ship, |passer| passer.ship).is_ok() {
                continue;
            }
            if room == 0 {
                let machine =
                    (1..C).fold(0, |best, other| if slots[other] < slots[best] { other } else { best });
                slot = slots[machine];
                slots[machine] = instance.when_open(machine, slot + queue.cycles[machine]);
                room = instance.machines[machine].most_ships;
            }
            room -= 1;
            if slot < ready {
                break;
            }
            if ahead >= depth {
                let (tail, last) = long_tail(queue, head as usize + ahead, slot, &label.served);
                waits[part(last)] += tail * i128::from(queue.least_weight);
                counted = counted.max(last + 1);
                break;
            }
            waits[part(ship)] += instance.cost_of_wait(Span(slot.0 - ready.0), queue.least_weight);
            counted = counted.max(ship + 1);
        }
    }

    if !instance.in_order {
        instance.charge(steps / 6);
    }

    let late = [near.bound, middle.bound, far.bound, suffixes.from(counted as usize)];
    let (mut early, mut best) = (Cost::ZERO, Cost::ZERO);
    for (wait, late) in waits.into_iter().zip(late) {
        early += Total(wait).into();
        best = best.max(early + late);
    }
    best
}

/// The unserved ships that are ready by some instant.
#[derive(Default)]
pub struct Backlog {
    pub ships: usize,
    /// They have cost at least this by then.
    pub cost: Cost,
}

pub fn backlog(instance: &Instance, served: &impl Served, time: Time) -> Backlog {
    let mut backlog = Backlog::default();
    for (queue, head) in instance.queues.iter().zip(served.heads().iter().map(|&head| head as usize)) {
        if queue.ready.get(head).is_some_and(|&ready| ready <= time) {
            let (wait, _) = long_tail(queue, head, time, served);
            backlog.ships += queue.ready.partition_point(|&ready| ready <= time) - head;
            backlog.cost += Total(wait).times(queue.least_weight).into();
        }
    }
    backlog
}

/// The ticks that the unserved ships from `position` on wait until `slot`, and the last ship counted.
fn long_tail(queue: &Queue, position: usize, slot: Time, served: &impl Served) -> (i128, u32) {
    let end = queue.ready.partition_point(|&ready| ready <= slot);
    let all =
        i128::from(slot.0) * (end - position) as i128 - (queue.ready_sums[end] - queue.ready_sums[position]);
    let gone = served
        .passers()
        .iter()
        .filter_map(|passer| queue.ships[position..end].binary_search(&passer.ship).ok());
    let gone: Total = gone.map(|offset| slot - queue.ready[position + offset]).sum();
    (all - gone.0, queue.ships[end - 1])
}

/// A bound for all ships at an unused lock that is strong where traffic is beyond its capacity: slots as
/// above, but shared by all queues, and with no time to turn.
pub fn at_capacity(instance: &Instance) -> Cost {
    let ships = || 0..instance.len() as u32;
    let pace = |(at, machine): (usize, &Machine)| {
        let users = || {
            ships().filter(|&ship| access::may_use(instance.problem.lock, machine.index, instance.ship(ship)))
        };
        let quickest = users().map(|ship| instance.time(ship, at)).min()?;
        let smallest = users().map(|ship| instance.ship(ship).size).min()?;
        Some((
            instance.when_open(at, instance.ready(0)),
            quickest,
            machine.chamber.most_ships_of(smallest).min(machine.most_ships),
            at,
        ))
    };
    let mut machines: Vec<_> = instance.machines.iter().enumerate().filter_map(pace).collect();
    let slots = std::iter::from_fn(|| {
        let (slot, quickest, room, at) = machines.iter_mut().min()?;
        Some(std::iter::repeat_n(std::mem::replace(slot, instance.when_open(*at, *slot + *quickest)), *room))
    });
    let waits =
        slots.flatten().zip(ships()).map(|(slot, ship)| (slot - instance.ready(ship)).max(Span::ZERO));
    let weight = instance.queues.iter().map(|queue| queue.least_weight).min().unwrap_or(1);
    Total(waits.map(|wait| instance.cost_of_wait(wait, weight)).sum()).into()
}
