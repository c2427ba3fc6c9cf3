//! The ships in hand: announced, and not yet locked.

use std::collections::BTreeMap;
use std::ops::Bound;

use rustc_hash::FxHashMap;

use crate::model::{Direction, Lock, Ship, Span, Time};

/// A place in the order of arrival: by time, then by first announcement.
pub(super) type Place = (Time, u64);

#[derive(Clone, Debug)]
pub(super) struct Waiting {
    pub id: usize,
    pub ship: Ship,
    /// Its number in the order of announcement.
    pub ticket: u64,
    /// By how many ships it has been overtaken.
    pub overtaken: usize,
    /// The most time that it can add to a plan.
    pub burden: Span,
}

impl Waiting {
    pub fn place(&self) -> Place {
        (self.ship.arrival, self.ticket)
    }
}

/// One line for each direction and set of chambers that fit, so that a backlog of tows costs nothing
/// while boats are served.
#[derive(Clone, Debug)]
pub(super) struct Fleet {
    lines: Vec<Line>,
    places: FxHashMap<usize, (usize, Place)>,
    /// The sum of the ships' burdens.
    pub burden: Span,
}

#[derive(Clone, Debug)]
struct Line {
    direction: Option<Direction>,
    /// A bit for each chamber that fits.
    chambers: u64,
    ships: BTreeMap<Place, Waiting>,
}

impl Fleet {
    pub fn new() -> Self {
        Self { lines: Vec::new(), places: FxHashMap::default(), burden: Span::ZERO }
    }

    pub fn last_arrival(&self) -> Time {
        self.lines
            .iter()
            .filter_map(|line| Some(line.ships.last_key_value()?.0.0))
            .max()
            .unwrap_or(Time::DAWN)
    }

    pub fn get(&self, id: usize) -> Option<&Waiting> {
        self.places.get(&id).and_then(|(line, place)| self.lines[*line].ships.get(place))
    }

    /// Panics unless the ship is in hand.
    pub fn ship(&self, id: usize) -> &Ship {
        &self.get(id).expect("plans are made anew whenever a ship leaves them").ship
    }

    pub fn insert(&mut self, lock: &Lock, waiting: Waiting) {
        let Ship { direction, size, .. } = waiting.ship;
        let chambers =
            lock.chambers().iter().rev().fold(0, |bits, chamber| bits << 1 | u64::from(chamber.fits(size)));
        let line =
            self.lines.iter().position(|line| (line.direction, line.chambers) == (direction, chambers));
        let line = line.unwrap_or_else(|| {
            self.lines.push(Line { direction, chambers, ships: BTreeMap::new() });
            self.lines.len() - 1
        });
        self.burden = self.burden + waiting.burden;
        self.places.insert(waiting.id, (line, waiting.place()));
        self.lines[line].ships.insert(waiting.place(), waiting);
    }

    pub fn remove(&mut self, id: usize) -> Option<Waiting> {
        let (line, place) = self.places.remove(&id)?;
        self.lines[line].ships.remove(&place).inspect(|waiting| self.burden = self.burden - waiting.burden)
    }

    /// The first arrival after `time`.
    pub fn next_arrival(&self, time: Time) -> Option<Time> {
        let after = (Bound::Excluded((time, u64::MAX)), Bound::Unbounded);
        self.lines.iter().filter_map(|line| Some(line.ships.range(after).next()?.0.0)).min()
    }

    /// The ships that arrive after `from` and by `until`, in order.
    pub fn between(&self, from: Time, until: Time) -> Vec<&Waiting> {
        let range = (Bound::Excluded((from, u64::MAX)), Bound::Included((until.max(from), u64::MAX)));
        in_order(
            self.lines.iter().flat_map(|line| line.ships.range(range)).map(|(_, waiting)| waiting).collect(),
        )
    }

    /// The first `most` ships of each line that arrive by `until`, in order, and the first arrival left out.
    pub fn front(&self, until: Time, most: usize) -> (Vec<&Waiting>, Option<Time>) {
        let (mut front, mut left_out) = (Vec::new(), None::<Time>);
        for line in &self.lines {
            let mut ships = line.ships.range(..=(until, u64::MAX)).map(|(_, waiting)| waiting);
            front.extend(ships.by_ref().take(most));
            left_out = left_out.into_iter().chain(ships.next().map(|waiting| waiting.ship.arrival)).min();
        }
        (in_order(front), left_out)
    }

    /// Whether `waiting` is among the first `most` of its line.
    pub fn is_in_front(&self, waiting: &Waiting, most: usize) -> bool {
        self.lines[self.places[&waiting.id].0].ships.range(..waiting.place()).nth(most - 1).is_none()
    }

    /// The ships that a lockage of `chamber` with the ships `ids` overtakes, and how many times each.
    pub fn overtaken_by(&self, chamber: usize, ids: &[usize]) -> Vec<(&Waiting, usize)> {
        let aboard = in_order(ids.iter().filter_map(|&id| self.get(id)).collect());
        let Some(last) = aboard.last() else { return Vec::new() };
        let lines = self
            .lines
            .iter()
            .filter(|line| line.direction == last.ship.direction && line.chambers >> chamber & 1 == 1);
        let earlier = lines.flat_map(|line| line.ships.range(..last.place()));
        earlier
            .filter_map(|(place, waiting)| {
                let before = aboard.binary_search_by_key(place, |it| it.place()).err()?;
                Some((waiting, aboard.len() - before))
            })
            .collect()
    }

    /// Takes out the ships of a lockage, and counts them against those that they overtake.
    pub fn depart(&mut self, chamber: usize, ids: &[usize]) {
        let passed: Vec<_> =
            self.overtaken_by(chamber, ids).iter().map(|(it, times)| (it.id, *times)).collect();
        for (id, times) in passed {
            let (line, place) = self.places[&id];
            self.lines[line].ships.entry(place).and_modify(|waiting| waiting.overtaken += times);
        }
        for &id in ids {
            self.remove(id);
        }
    }
}

fn in_order(mut ships: Vec<&Waiting>) -> Vec<&Waiting> {
    ships.sort_by_key(|waiting| waiting.place());
    ships
}
