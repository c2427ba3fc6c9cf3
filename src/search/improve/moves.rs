//! The neighbourhood of the local search: random small changes to the lanes.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::lanes::{BatchId, Change, Lanes, Ships, Splice};
use crate::model::Span;
use crate::search::random::Random;

/// A place in a machine's lane. It may be the one behind the last batch.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    machine: usize,
    index: usize,
}

impl Place {
    fn splice(self, length: usize, batches: impl IntoIterator<Item = BatchId>) -> Splice {
        Splice {
            machine: self.machine,
            range: self.index..self.index + length,
            batches: batches.into_iter().collect(),
        }
    }
}

/// A change that moves `ship`, or its whole batch. None if the one drawn is not valid, or changes nothing.
pub fn draw(lanes: &mut Lanes, ship: u32, random: &mut Random) -> Option<Change> {
    let batch = lanes.batch(lanes.batch_of[ship as usize]);
    let from = Place { machine: batch.machine, index: lanes.place_at(batch.machine, batch.timing.start) };
    let to = destination(lanes, ship, random)?;
    let splices = match random.below(8) {
        0..3 => relocate_ship(lanes, ship, from, to, random)?,
        3..5 => swap_ships(lanes, ship, from, to, random)?,
        _ => cross_exchange(lanes, from, to, random)?,
    };
    joined(lanes, splices)
}

/// Mostly a place near the ship's start, and now and then one anywhere in its wait or as long after it.
fn destination(lanes: &Lanes, ship: u32, random: &mut Random) -> Option<Place> {
    let instance = lanes.instance;
    let machine = random.below(instance.machines.len() as u64) as usize;
    if !instance.may_use(ship, machine) {
        return None;
    }
    let (ready, start) = (instance.ready(ship), lanes.batch(lanes.batch_of[ship as usize]).timing.start);
    let time = match random.below(4) {
        0 => ready + Span(random.below(2 * (start - ready).0 as u64 + 1) as i64),
        _ => start,
    };
    let spread = [1, 1, 2, 4][random.below(4) as usize];
    let index = (lanes.place_at(machine, time) + random.below(2 * spread + 1) as usize)
        .checked_sub(spread as usize)?;
    (index <= lanes.lanes[machine].len()).then_some(Place { machine, index })
}

fn ships_at(lanes: &Lanes, place: Place) -> Option<Ships> {
    lanes.lanes[place.machine].get(place.index).map(|&id| Ships::from_slice(&lanes.batch(id).ships))
}

/// The ship joins the batch at `to`, or gets a lockage of its own before that.
fn relocate_ship(
    lanes: &mut Lanes,
    ship: u32,
    from: Place,
    to: Place,
    random: &mut Random,
) -> Option<[Splice; 2]> {
    let instance = lanes.instance;
    let can_join = |ships: &Ships| {
        to != from
            && ships.len() < instance.machines[to.machine].most_ships
            && instance.way_of(ships[0]) == instance.way_of(ship)
    };
    let joined = ships_at(lanes, to).filter(can_join).filter(|_| random.below(8) > 0);
    let replaced = usize::from(joined.is_some());
    let mut with_ship = joined.unwrap_or_default();
    with_ship.push(ship);
    let arriving = lanes.make(to.machine, with_ship)?;

    let mut left = ships_at(lanes, from)?;
    left.retain(|other| *other != ship);
    let staying = if left.is_empty() { None } else { Some(lanes.make(from.machine, left)?) };
    Some([from.splice(1, staying), to.splice(replaced, [arriving])])
}

/// The ship changes places with one of the batch at `to`.
fn swap_ships(
    lanes: &mut Lanes,
    ship: u32,
    from: Place,
    to: Place,
    random: &mut Random,
) -> Option<[Splice; 2]> {
    let (mut own, mut others) = (ships_at(lanes, from)?, ships_at(lanes, to).filter(|_| to != from)?);
    let (own_seat, other_seat) = (own.binary_search(&ship).ok()?, random.below(others.len() as u64) as usize);
    let are_alone = own.len() == 1 && others.len() == 1;
    if !are_alone && lanes.instance.way_of(ship) != lanes.instance.way_of(others[0]) {
        return None;
    }
    std::mem::swap(&mut own[own_seat], &mut others[other_seat]);
    Some([from.splice(1, [lanes.make(from.machine, own)?]), to.splice(1, [lanes.make(to.machine, others)?])])
}

/// A few batches from `from` on change places with a few from `to` on, or with none.
fn cross_exchange(lanes: &mut Lanes, from: Place, to: Place, random: &mut Random) -> Option<[Splice; 2]> {
    let length = [1, 1, 1, 1, 2, 2, 3, 5][random.below(8) as usize];
    let other_length = (length + random.below(3) as usize).saturating_sub(1);
    let block =
        |place: Place, length: usize| place.index..lanes.lanes[place.machine].len().min(place.index + length);
    let (own, others) = (block(from, length), block(to, other_length));
    if from.machine == to.machine && own.start < others.end && others.start < own.end {
        return None;
    }
    let mut moved = |block: Range<usize>, old: usize, new: usize| -> Option<SmallVec<[BatchId; 8]>> {
        block.map(|index| lanes.make(new, ships_at(lanes, Place { machine: old, index })?)).collect()
    };
    let leaving = moved(own.clone(), from.machine, to.machine)?;
    let coming = moved(others.clone(), to.machine, from.machine)?;
    Some([from.splice(own.len(), coming), to.splice(others.len(), leaving)])
}

/// Makes one splice of two in the same lane. None if they overlap.
fn joined(lanes: &Lanes, [one, other]: [Splice; 2]) -> Option<Change> {
    if one.machine != other.machine {
        return Some(smallvec![one, other]);
    }
    let (mut first, last) = if one.range.end <= other.range.start { (one, other) } else { (other, one) };
    first.batches.extend_from_slice(lanes.lanes[first.machine].get(first.range.end..last.range.start)?);
    first.batches.extend_from_slice(&last.batches);
    first.range.end = last.range.end;
    Some(smallvec![first])
}
