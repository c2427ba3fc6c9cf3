//! The ships in hand: announced, and not yet locked.

use std::collections::{BTreeMap, btree_map};
use std::ops::Bound;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::model::{Line, Ship, Span, Time};

/// A place in the order of arrival: by time, then by first announcement.
pub(super) type Rank = (Time, u64);

#[derive(Clone, Debug)]
pub(super) struct Waiting {
    pub id: usize,
    pub ship: Ship,
    pub line: Line,
    /// Its arrival as announced. The ship's own is later if it was announced late.
    pub stated: Time,
    /// Its number in the order of announcement.
    pub ticket: u64,
    /// By how many ships it has been overtaken.
    pub overtaken: usize,
    /// The most time that it can add to a plan.
    pub burden: Span,
}

impl Waiting {
    pub fn place(&self) -> Rank {
        (self.ship.arrival, self.ticket)
    }
}

/// What a lockage took from the fleet.
#[derive(Clone, Debug, Default)]
pub(super) struct Departed {
    pub aboard: SmallVec<[Waiting; 1]>,
    /// The id and ticket of each ship that it overtook, and how many times.
    passed: Vec<(usize, u64, usize)>,
}

/// Each line has a queue of its own, so that a backlog of tows costs nothing
/// while boats are served.
#[derive(Clone, Debug)]
pub(super) struct Fleet {
    queues: Vec<Queue>,
    places: FxHashMap<usize, (usize, Rank)>,
    /// The sum of the ships' burdens.
    pub burden: Span,
}

#[derive(Clone, Debug)]
struct Queue {
    line: Line,
    ships: BTreeMap<Rank, Waiting>,
}

/// Goes through the ships in view of one queue.
pub(super) struct Cursor<'a> {
    pub line: Line,
    head: Option<&'a Waiting>,
    rest: btree_map::Values<'a, Rank, Waiting>,
    until: Time,
}

impl<'a> Cursor<'a> {
    pub fn head(&self) -> Option<&'a Waiting> {
        self.head
    }

    pub fn advance(&mut self) {
        self.head = self.rest.next().filter(|it| it.ship.arrival <= self.until);
    }
}

impl Fleet {
    pub fn new() -> Self {
        Self { queues: Vec::new(), places: FxHashMap::default(), burden: Span::ZERO }
    }

    pub fn last_arrival(&self) -> Time {
        self.queues
            .iter()
            .filter_map(|queue| Some(queue.ships.last_key_value()?.0.0))
            .max()
            .unwrap_or(Time::DAWN)
    }

    pub fn get(&self, id: usize) -> Option<&Waiting> {
        self.places.get(&id).and_then(|(queue, place)| self.queues[*queue].ships.get(place))
    }

    /// Panics unless the ship is in hand.
    pub fn ship(&self, id: usize) -> &Ship {
        &self.get(id).expect("plans are made anew whenever a ship leaves them").ship
    }

    pub fn insert(&mut self, waiting: Waiting) {
        let queue = self.queues.iter().position(|queue| queue.line == waiting.line).unwrap_or_else(|| {
            // Ships may bring ever new priorities, so a queue that is empty serves the next line.
            let spare =
                self.queues.iter().position(|queue| queue.ships.is_empty()).unwrap_or(self.queues.len());
            self.queues.splice(
                spare..self.queues.len().min(spare + 1),
                [Queue { line: waiting.line, ships: BTreeMap::new() }],
            );
            spare
        });
        self.burden = self.burden + waiting.burden;
        self.places.insert(waiting.id, (queue, waiting.place()));
        self.queues[queue].ships.insert(waiting.place(), waiting);
    }

    /// The lines that have a ship which arrives by `time`.
    pub fn lines_by(&self, time: Time) -> impl Iterator<Item = Line> {
        let has_ship =
            move |queue: &&Queue| queue.ships.first_key_value().is_some_and(|(place, _)| place.0 <= time);
        self.queues.iter().filter(has_ship).map(|queue| queue.line)
    }

    /// One for each queue with a ship that arrives by `until`.
    pub fn cursors(&self, until: Time) -> impl Iterator<Item = Cursor<'_>> {
        self.queues.iter().filter_map(move |queue| {
            let mut cursor = Cursor { line: queue.line, head: None, rest: queue.ships.values(), until };
            cursor.advance();
            cursor.head.is_some().then_some(cursor)
        })
    }

    /// Whether its ships may differ in priority.
    pub fn has_priorities(&self) -> bool {
        self.queues.iter().any(|queue| queue.line.priority != self.queues[0].line.priority)
    }

    pub fn remove(&mut self, id: usize) -> Option<Waiting> {
        let (queue, place) = self.places.remove(&id)?;
        self.queues[queue].ships.remove(&place).inspect(|waiting| self.burden = self.burden - waiting.burden)
    }

    /// The first arrival after `time`.
    pub fn next_arrival(&self, time: Time) -> Option<Time> {
        let after = (Bound::Excluded((time, u64::MAX)), Bound::Unbounded);
        self.queues.iter().filter_map(|queue| Some(queue.ships.range(after).next()?.0.0)).min()
    }

    /// The ships that arrive after `from` and by `until`, in order.
    pub fn between(&self, from: Time, until: Time) -> Vec<&Waiting> {
        let range = (Bound::Excluded((from, u64::MAX)), Bound::Included((until.max(from), u64::MAX)));
        in_order(
            self.queues
                .iter()
                .flat_map(|queue| queue.ships.range(range))
                .map(|(_, waiting)| waiting)
                .collect(),
        )
    }

    /// The first `most` ships of each line that arrive by `until`, in order, and the first arrival left out.
    pub fn front(&self, until: Time, most: usize) -> (Vec<&Waiting>, Option<Time>) {
        let (mut front, mut left_out) = (Vec::new(), None::<Time>);
        for queue in &self.queues {
            let mut ships = queue.ships.range(..=(until, u64::MAX)).map(|(_, waiting)| waiting);
            front.extend(ships.by_ref().take(most));
            left_out = left_out.into_iter().chain(ships.next().map(|waiting| waiting.ship.arrival)).min();
        }
        (in_order(front), left_out)
    }

    /// Whether `waiting` is among the first `most` of its line.
    pub fn is_in_front(&self, waiting: &Waiting, most: usize) -> bool {
        self.queues[self.places[&waiting.id].0].ships.range(..waiting.place()).nth(most - 1).is_none()
    }

    /// The ships that a lockage of `chamber` with the ships `ids` overtakes, and how many times each.
    pub fn overtaken_by(&self, chamber: usize, ids: &[usize]) -> Vec<(&Waiting, usize)> {
        let aboard = in_order(ids.iter().filter_map(|&id| self.get(id)).collect());
        let Some(last) = aboard.last() else { return Vec::new() };
        let is_at_stake =
            |queue: &&Queue| aboard.iter().any(|it| queue.line.is_overtaken_by(it.line, chamber));
        let earlier =
            self.queues.iter().filter(is_at_stake).flat_map(|queue| queue.ships.range(..last.place()));
        let passed = earlier.filter_map(|(place, waiting)| {
            let later = &aboard[aboard.binary_search_by_key(place, |it| it.place()).err()?..];
            Some((waiting, later.iter().filter(|it| waiting.line.is_overtaken_by(it.line, chamber)).count()))
        });
        passed.filter(|&(_, times)| times > 0).collect()
    }

    /// Takes out the ships of a lockage, and counts them against those that they overtake.
    pub fn depart(&mut self, chamber: usize, ids: &[usize]) -> Departed {
        let passed = self.overtaken_by(chamber, ids);
        let passed: Vec<_> = passed.iter().map(|(it, times)| (it.id, it.ticket, *times)).collect();
        for &(id, ticket, times) in &passed {
            self.recount(id, ticket, |count| count + times);
        }
        Departed { aboard: ids.iter().filter_map(|&id| self.remove(id)).collect(), passed }
    }

    /// Puts the ships back in their places, as if they had overtaken nobody.
    pub fn take_back(&mut self, Departed { aboard, passed }: Departed) {
        aboard.into_iter().for_each(|waiting| self.insert(waiting));
        for (id, ticket, times) in passed {
            self.recount(id, ticket, |count| count.saturating_sub(times));
        }
    }

    fn recount(&mut self, id: usize, ticket: u64, change: impl FnOnce(usize) -> usize) {
        if let Some(&(queue, place)) = self.places.get(&id).filter(|(_, place)| place.1 == ticket) {
            self.queues[queue].ships.entry(place).and_modify(|it| it.overtaken = change(it.overtaken));
        }
    }
}

fn in_order(mut ships: Vec<&Waiting>) -> Vec<&Waiting> {
    ships.sort_by_key(|waiting| waiting.place());
    ships
}
