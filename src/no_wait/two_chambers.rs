//! Conflicts at the paper's lock, in linear time.
//!
//! A ship sits in one chamber or the other, and of the other one only a single instant matters. So two
//! numbers sum up all earlier ships, and two all later ones.

use super::rule::{FAST, Pair, SLOW};
use crate::model::{Ship, Time};

const NEVER: Time = Time(i64::MAX);

/// The earlier ships: when both chambers come free, for each chamber that the last of them may be in.
#[derive(Clone, Copy)]
struct Past([[Time; 2]; 2]);

/// The later ships: when both chambers are needed, for each chamber that the first of them may take.
#[derive(Clone, Copy)]
struct Future([Option<[Time; 2]>; 2]);

impl Past {
    const EMPTY: Self = Self([[Time::DAWN; 2]; 2]);

    fn then(self, pair: &Pair, ship: &Ship) -> Self {
        Self([FAST, SLOW].map(|speed| {
            let other = |free: [Time; 2]| if free[speed] <= ship.arrival { free[1 - speed] } else { NEVER };
            let mut free = [other(self.0[0]).min(other(self.0[1])); 2];
            if free[speed] < NEVER {
                free[speed] = pair.leaves(speed, ship);
            }
            free
        }))
    }

    fn is_stuck(self) -> bool {
        self.0 == [[NEVER; 2]; 2]
    }

    fn allows(self, future: Future) -> bool {
        let in_time = |free: &[Time; 2], needed: &[Time; 2]| free[0] <= needed[0] && free[1] <= needed[1];
        future.0.iter().flatten().any(|needed| self.0.iter().any(|free| in_time(free, needed)))
    }
}

impl Future {
    const EMPTY: Self = Self([Some([Time(NEVER.0 - 1); 2]); 2]);

    fn preceded_by(self, pair: &Pair, ship: &Ship) -> Self {
        Self([FAST, SLOW].map(|speed| {
            let in_time = self.0.iter().flatten().filter(|needed| pair.leaves(speed, ship) <= needed[speed]);
            let mut needed = [in_time.map(|needed| needed[1 - speed]).max()?; 2];
            needed[speed] = ship.arrival;
            Some(needed)
        }))
    }
}

/// The conflict among the ships `ids` that is complete soonest, as positions in `ids`.
pub(super) fn first_conflict(pair: &Pair, ships: &[Ship], ids: &[usize]) -> Option<Vec<usize>> {
    let ship = |position: usize| &ships[ids[position]];
    let mut past = Past::EMPTY;
    let last = (0..ids.len()).find(|&position| {
        past = past.then(pair, ship(position));
        past.is_stuck()
    })?;

    // Back to the latest ship from which there is no way through; `futures` ends with what follows it.
    let mut futures = vec![Future::EMPTY];
    let first = (0..=last).rfind(|&position| {
        let future = futures[futures.len() - 1].preceded_by(pair, ship(position));
        let stuck = future.0 == [None; 2];
        futures.extend((!stuck).then_some(future));
        stuck
    })?;

    // A ship stays only if the ships kept so far and all later ones could pass without it.
    let (mut past, mut needed) = (Past::EMPTY, Vec::new());
    for (position, future) in (first..=last).zip(futures.into_iter().rev()) {
        if past.allows(future) {
            past = past.then(pair, ship(position));
            needed.push(position);
        }
    }
    Some(needed)
}
