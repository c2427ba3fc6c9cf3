//! First plans, from quick rules.

use smallvec::SmallVec;

use crate::model::{Lockage, Time};
use crate::search::boarded::Boarded;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::labels::kinds::with_label_kind;
use crate::search::labels::slots::Suffixes;
use crate::search::labels::sweep::{Sweep, sweep};
use crate::search::tally::Tally;
use crate::search::timetable::Timetable;

/// The dispatch rule looks at so many waiting ships of each queue, and tries so many of them for one lockage.
const MOST_SEEN: usize = 1024;
const MOST_TRIED: usize = 64;

/// The better of two plans for ships that may overtake: one in which none is left behind, and one by Smith's rule.
pub fn by_quick_rules(instance: &Instance, budget: &mut Budget) -> Found {
    let mut best = repaired(instance, Vec::new(), budget);
    let in_order = &Instance::new(instance.problem, None).without_skips();
    let options = Sweep { width: 2, ceiling: best.cost, suffixes: &Suffixes::default() };
    best.keep_cheaper(with_label_kind!(sweep(in_order, &options, budget)).best);
    best
}

/// A plan that begins with those of `kept` that are still valid. The other ships follow by Smith's rule: the machine
/// that can start soonest takes the ready ships with the least time for their weight, as far as they may overtake.
pub fn repaired(instance: &Instance, kept: Vec<Lockage>, budget: &mut Budget) -> Found {
    let (mut timetable, mut tally) = (Timetable::of(instance.problem), Tally::new(instance));
    let mut lockages = Vec::new();
    for mut lockage in kept {
        let (machine, ships): (usize, SmallVec<[u32; 16]>) =
            (instance.machine_of(lockage.chamber), lockage.ships.iter().map(|&ship| ship as u32).collect());
        if Boarded::of(instance, machine, ships.iter().copied()).is_some() && tally.allows(machine, &ships) {
            tally.serve(machine, &ships);
            lockage.direction = instance.ship(ships[0]).direction;
            timetable.place(&mut lockage, |ship| instance.problem.ships[ship]);
            lockages.push(lockage);
        }
    }
    while let Some(turn) = next_turn(instance, &timetable, &tally) {
        let (ships, work) = most_urgent_load(instance, &tally, turn);
        budget.spend(work + instance.take_work());
        tally.serve(turn.machine, &ships);
        let (chamber, ships) =
            (instance.machines[turn.machine].index, ships.iter().map(|&ship| ship as usize));
        let mut lockage =
            Lockage::new(chamber, instance.direction(turn.way), turn.start, turn.start, ships.collect());
        timetable.place(&mut lockage, |ship| instance.problem.ships[ship]);
        lockages.push(lockage);
    }
    Found::timed(instance, lockages)
}

/// A machine and a way, and when it could start with the first ship in its line.
#[derive(Clone, Copy)]
struct Turn {
    start: Time,
    first: u32,
    machine: usize,
    way: usize,
}

fn next_turn(instance: &Instance, timetable: &Timetable, tally: &Tally) -> Option<Turn> {
    let turn = |(machine, way): (usize, usize)| {
        let first =
            instance.queues_for(machine, way).filter_map(|queue| tally.unserved(queue).next()).min()?;
        let at_gate = timetable.at_gate(instance.machines[machine].index, instance.direction(way));
        let (start, _) = Boarded::unchecked(instance, machine, &[first]).earliest(instance, machine, at_gate);
        Some(Turn { start, first, machine, way })
    };
    let lanes =
        (0..instance.machines.len()).flat_map(|machine| (0..instance.ways).map(move |way| (machine, way)));
    lanes
        .filter_map(turn)
        .min_by_key(|turn| (turn.start, turn.first, instance.time(turn.first, turn.machine)))
}

/// Its ships in order of arrival, and the work of choosing them.
fn most_urgent_load(instance: &Instance, tally: &Tally, turn: Turn) -> (SmallVec<[u32; 16]>, usize) {
    let ready_in =
        |queue| tally.unserved(queue).take(MOST_SEEN).take_while(|&ship| instance.ready(ship) <= turn.start);
    let mut ready: Vec<u32> = instance.queues_for(turn.machine, turn.way).flat_map(ready_in).collect();
    let work = 4 + ready.len() / 2;
    let urgency = |&ship: &u32| (instance.time(ship, turn.machine).0 / instance.weight(ship), ship);
    let mut by_arrival = ready.clone();
    by_arrival.sort_unstable();
    if ready.len() > MOST_TRIED {
        ready.select_nth_unstable_by_key(MOST_TRIED, urgency);
        ready.truncate(MOST_TRIED);
    }
    ready.sort_unstable_by_key(urgency);

    // The first ship in the line overtakes nobody, so some ship always boards.
    let (mut ships, mut load) = (SmallVec::<[u32; 16]>::new(), Boarded::nobody());
    for ship in ready.into_iter().chain(by_arrival.into_iter().take(MOST_TRIED)) {
        let Err(seat) = ships.binary_search(&ship) else { continue };
        ships.insert(seat, ship);
        match tally.allows(turn.machine, &ships).then(|| load.with(instance, turn.machine, ship)).flatten() {
            Some(fuller) => load = fuller,
            None => drop(ships.remove(seat)),
        }
        if load.count() == instance.machines[turn.machine].most_ships {
            break;
        }
    }
    (ships, work)
}
