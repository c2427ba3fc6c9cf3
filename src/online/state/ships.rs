//! The ships in hand: announced, and not yet locked.

use std::collections::{BTreeMap, btree_map};
use std::ops::Bound;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::set_back::SetBack;
use crate::model::{Line, Ship, Span, Time, Total};

/// A place in the order of arrival: by time, then by first announcement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    arrival: Time,
    ticket: u64,
}

impl Rank {
    /// Behind every ship that arrives by `time`.
    fn last_at(time: Time) -> Self {
        Self { arrival: time, ticket: u64::MAX }
    }
}

/// What is told of a ship, and what follows from that at this lock. The fields are those of [`Waiting`].
#[derive(Debug)]
pub(crate) struct Announcement {
    pub id: usize,
    pub ship: Ship,
    pub stated: Time,
    pub line: Line,
    pub burden: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Waiting {
    pub id: usize,
    /// It has no name, and its arrival is the time from which it queues.
    pub ship: Ship,
    /// Its arrival as announced. It queues from later if it was announced late.
    pub stated: Time,
    pub line: Line,
    /// The most time that it can add to a plan.
    burden: Span,
    /// Its number in the order of announcement.
    ticket: u64,
    /// By how many ships it has been overtaken.
    pub overtaken: usize,
}

impl Waiting {
    pub fn place(&self) -> Rank {
        Rank { arrival: self.ship.arrival, ticket: self.ticket }
    }

    fn set_back(&mut self, clock: SetBack) {
        self.ship.arrival = clock.place_in_queue(self.stated, self.ship.arrival);
        self.stated = clock.estimate(self.stated);
    }
}

/// So many ships of one lockage go ahead of `ship`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Overtake {
    pub ship: usize,
    pub times: usize,
}

/// What a lockage did to the ships in hand, so that it can be taken back.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Departure {
    pub aboard: SmallVec<[Waiting; 1]>,
    overtook: Vec<CountedOvertake>,
}

#[derive(Clone, Debug, PartialEq)]
struct CountedOvertake {
    overtake: Overtake,
    /// It tells the overtaken ship from a later one with the same id.
    ticket: u64,
}

impl Departure {
    pub fn follow_ticket(&mut self, change: TicketChange) {
        for counted in self.overtook.iter_mut().filter(|counted| counted.ticket == change.old) {
            counted.ticket = change.new;
        }
    }

    pub fn set_back(&mut self, clock: SetBack) {
        self.aboard.iter_mut().for_each(|waiting| waiting.set_back(clock));
    }
}

#[derive(Clone, Copy)]
pub(super) struct TicketChange {
    old: u64,
    new: u64,
}

/// Each line has a queue of its own, so that a backlog of tows costs nothing while boats are served.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShipsInHand {
    queues: Vec<Queue>,
    by_id: FxHashMap<usize, Position>,
    burden: Total,
    next_ticket: u64,
}

#[derive(Clone, Debug, PartialEq)]
struct Queue {
    line: Line,
    ships: BTreeMap<Rank, Waiting>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Position {
    queue: usize,
    place: Rank,
}

/// The first ships of each line.
pub(crate) struct Front<'a> {
    /// In order.
    pub ships: Vec<&'a Waiting>,
    /// The first arrival of a ship that is behind them.
    pub left_out: Option<Time>,
}

/// Goes through the ships in view of one queue.
pub(crate) struct Cursor<'a> {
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
        self.head = self.rest.next().filter(|waiting| waiting.ship.arrival <= self.until);
    }
}

/// Questions.
impl ShipsInHand {
    pub fn get(&self, id: usize) -> Option<&Waiting> {
        let position = self.by_id.get(&id)?;
        self.queues[position.queue].ships.get(&position.place)
    }

    /// Panics unless the ship is in hand.
    pub fn ship(&self, id: usize) -> &Ship {
        &self.get(id).expect("plans are made anew whenever a ship leaves them").ship
    }

    pub fn in_order_of_announcement(&self) -> Vec<&Waiting> {
        let mut ships: Vec<&Waiting> = self.queues.iter().flat_map(|queue| queue.ships.values()).collect();
        ships.sort_by_key(|waiting| waiting.ticket);
        ships
    }

    /// The most time that they can add to a plan.
    pub(super) fn burden(&self) -> Total {
        self.burden
    }

    pub(super) fn last_arrival(&self) -> Time {
        let last_places = self.queues.iter().filter_map(|queue| queue.ships.keys().next_back());
        last_places.map(|place| place.arrival).max().unwrap_or(Time::DAWN)
    }

    /// The first arrival after `time`.
    pub fn next_arrival(&self, time: Time) -> Option<Time> {
        let later = (Bound::Excluded(Rank::last_at(time)), Bound::Unbounded);
        let firsts = self.queues.iter().filter_map(|queue| queue.ships.range(later).next());
        firsts.map(|(place, _)| place.arrival).min()
    }

    /// The lines that have a ship which arrives by `time`.
    pub fn lines_by(&self, time: Time) -> impl Iterator<Item = Line> {
        self.cursors(time).map(|cursor| cursor.line)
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

    /// The ships that arrive after `from` and by `until`, in order.
    pub fn between(&self, from: Time, until: Time) -> Vec<&Waiting> {
        let range = (Bound::Excluded(Rank::last_at(from)), Bound::Included(Rank::last_at(until.max(from))));
        let in_range = self.queues.iter().flat_map(|queue| queue.ships.range(range));
        let mut ships: Vec<&Waiting> = in_range.map(|(_, waiting)| waiting).collect();
        ships.sort_by_key(|waiting| waiting.place());
        ships
    }

    /// The first `most` ships of each line that arrive by `until`.
    pub fn front(&self, until: Time, most: usize) -> Front<'_> {
        let mut front = Front { ships: Vec::new(), left_out: None };
        for queue in &self.queues {
            let mut ships = queue.ships.range(..=Rank::last_at(until)).map(|(_, waiting)| waiting);
            front.ships.extend(ships.by_ref().take(most));
            let left_out = ships.next().map(|waiting| waiting.ship.arrival);
            front.left_out = front.left_out.into_iter().chain(left_out).min();
        }
        front.ships.sort_by_key(|waiting| waiting.place());
        front
    }

    /// Whether `waiting` is among the first `most` of its line.
    pub fn is_in_front(&self, waiting: &Waiting, most: usize) -> bool {
        let queue = &self.queues[self.by_id[&waiting.id].queue];
        queue.ships.range(..waiting.place()).nth(most - 1).is_none()
    }

    /// Whom a lockage of `chamber` with the ships `ids` overtakes.
    pub fn overtaken_by(&self, chamber: usize, ids: &[usize]) -> Vec<Overtake> {
        let mut aboard: SmallVec<[&Waiting; 8]> = ids.iter().filter_map(|&id| self.get(id)).collect();
        aboard.sort_by_key(|waiting| waiting.place());
        let Some(last) = aboard.last() else { return Vec::new() };

        let mut overtakes = Vec::new();
        for queue in &self.queues {
            let passes = |passer: &&&Waiting| queue.line.is_overtaken_by(passer.line, chamber);
            if !aboard.iter().any(|passer| passes(&passer)) {
                continue;
            }
            for (place, waiting) in queue.ships.range(..last.place()) {
                let Err(first_later) = aboard.binary_search_by_key(place, |passer| passer.place()) else {
                    continue;
                };
                let times = aboard[first_later..].iter().filter(passes).count();
                if times > 0 {
                    overtakes.push(Overtake { ship: waiting.id, times });
                }
            }
        }
        overtakes
    }

    /// A copy that has only `ships`.
    pub(super) fn with_only<'a>(&self, ships: impl IntoIterator<Item = &'a Waiting>) -> Self {
        let mut copy = Self { next_ticket: self.next_ticket, ..Self::new() };
        for waiting in ships {
            if !copy.by_id.contains_key(&waiting.id) {
                copy.insert(waiting.clone());
            }
        }
        copy
    }
}

/// Changes, which only the state makes.
impl ShipsInHand {
    pub(super) fn new() -> Self {
        Self { queues: Vec::new(), by_id: FxHashMap::default(), burden: Total::ZERO, next_ticket: 0 }
    }

    pub(super) fn announce(&mut self, Announcement { id, ship, stated, line, burden }: Announcement) {
        let (ticket, overtaken) = match self.remove(id) {
            Some(known) => (known.ticket, known.overtaken),
            None => (self.draw_ticket(), 0),
        };
        self.insert(Waiting { id, ship, stated, line, burden, ticket, overtaken });
    }

    /// Puts a ship behind all that queue from `behind`. That takes a new ticket.
    pub(super) fn send_back(&mut self, id: usize, behind: Time) -> Option<TicketChange> {
        let mut waiting = self.remove(id)?;
        let change = TicketChange { old: waiting.ticket, new: self.draw_ticket() };
        waiting.ship.arrival = waiting.ship.arrival.max(behind);
        waiting.ticket = change.new;
        self.insert(waiting);
        Some(change)
    }

    pub(super) fn remove(&mut self, id: usize) -> Option<Waiting> {
        let position = self.by_id.remove(&id)?;
        let waiting = self.queues[position.queue].ships.remove(&position.place)?;
        self.burden = self.burden - waiting.burden.into();
        Some(waiting)
    }

    /// Takes out the ships of a lockage, and counts them against those that they overtake.
    pub(super) fn depart(&mut self, ids: &[usize], overtakes: &[Overtake]) -> Departure {
        let aboard = ids.iter().filter_map(|&id| self.remove(id)).collect();
        let mut overtook = Vec::new();
        for &overtake in overtakes {
            if let Some(waiting) = self.get_mut(overtake.ship) {
                waiting.overtaken += overtake.times;
                overtook.push(CountedOvertake { overtake, ticket: waiting.ticket });
            }
        }
        Departure { aboard, overtook }
    }

    /// Puts the ships back in their places, as if they had overtaken nobody.
    pub(super) fn take_back(&mut self, Departure { aboard, overtook }: Departure) {
        aboard.into_iter().for_each(|waiting| self.insert(waiting));
        for CountedOvertake { overtake, ticket } in overtook {
            if let Some(waiting) = self.get_mut(overtake.ship).filter(|waiting| waiting.ticket == ticket) {
                waiting.overtaken = waiting.overtaken.saturating_sub(overtake.times);
            }
        }
    }

    pub(super) fn set_back(&mut self, clock: SetBack) {
        let mut ships: Vec<Waiting> = self.in_order_of_announcement().into_iter().cloned().collect();
        ships.iter_mut().for_each(|waiting| waiting.set_back(clock));
        *self = self.with_only(&ships);
    }

    fn draw_ticket(&mut self) -> u64 {
        self.next_ticket += 1;
        self.next_ticket
    }

    fn get_mut(&mut self, id: usize) -> Option<&mut Waiting> {
        let position = self.by_id.get(&id)?;
        self.queues[position.queue].ships.get_mut(&position.place)
    }

    fn insert(&mut self, waiting: Waiting) {
        let position = Position { queue: self.queue_for(waiting.line), place: waiting.place() };
        self.burden += waiting.burden;
        self.by_id.insert(waiting.id, position);
        self.queues[position.queue].ships.insert(position.place, waiting);
    }

    fn queue_for(&mut self, line: Line) -> usize {
        if let Some(own) = self.queues.iter().position(|queue| queue.line == line) {
            return own;
        }
        // Ships may bring ever new priorities, so a queue that is empty serves the next line.
        if let Some(spare) = self.queues.iter().position(|queue| queue.ships.is_empty()) {
            self.queues[spare].line = line;
            return spare;
        }
        self.queues.push(Queue { line, ships: BTreeMap::new() });
        self.queues.len() - 1
    }
}
