//! The facts of a lock at one instant, and what each event does to them.

use std::sync::Arc;

use super::closures::{Closures, GivenClosure, NEVER, Origin};
use super::event::LockEvent;
use super::set_back::SetBack;
use super::ships::{Departure, Overtake, ShipsInHand, Waiting};
use crate::model::{ChamberState, Direction, Lock, Span, Time, Trip, start};

/// A copy shares the lock, and its ships have no names to copy. So a policy can work on a copy of its own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LockState {
    lock_as_given: Arc<Lock>,
    /// For each chamber.
    closures: Vec<Closures>,
    /// It follows from the two above.
    lock: Arc<Lock>,
    now: Time,
    chambers: Vec<ChamberState>,
    /// For each chamber.
    last_moves: Vec<LastMove>,
    last_start: [Time; 2],
    ships: ShipsInHand,
    settled_directions: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum LastMove {
    #[default]
    Unknown,
    /// With all that it takes to abort the lockage.
    Started {
        before: ChamberState,
        departure: Departure,
    },
    Aborted(Trip),
}

impl LockState {
    /// All chambers are free, and there are no ships and no time yet.
    pub fn new(lock: Lock) -> Self {
        let count = lock.chambers().len();
        let lock = Arc::new(lock);
        Self {
            closures: vec![Closures::default(); count],
            now: Time::DAWN,
            chambers: start::unused_chambers(&lock),
            last_moves: vec![LastMove::Unknown; count],
            last_start: [Time::DAWN; 2],
            ships: ShipsInHand::new(),
            settled_directions: None,
            lock_as_given: lock.clone(),
            lock,
        }
    }

    /// With the operators' closures and reopenings.
    #[inline]
    pub fn lock(&self) -> &Lock {
        &self.lock
    }

    pub fn lock_as_given(&self) -> &Lock {
        &self.lock_as_given
    }

    #[inline]
    pub fn now(&self) -> Time {
        self.now
    }

    /// Before the time is set, a closure or a reopening counts from the first instant that can be named.
    pub fn now_or_earliest(&self) -> Time {
        self.now().max(Time::ZERO - Span::LIMIT)
    }

    #[inline]
    pub fn chambers(&self) -> &[ChamberState] {
        &self.chambers
    }

    /// The chambers, given that nothing starts in the past.
    pub fn chambers_now(&self) -> Vec<ChamberState> {
        self.chambers.iter().map(|chamber| chamber.at(self.now)).collect()
    }

    /// For each direction, the start of its latest loaded lockage.
    pub fn last_start(&self) -> [Time; 2] {
        self.last_start
    }

    #[inline]
    pub fn ships(&self) -> &ShipsInHand {
        &self.ships
    }

    /// Whether ships have directions, once no cancellation can change that any more.
    #[inline]
    pub fn settled_directions(&self) -> Option<bool> {
        self.settled_directions
    }

    /// Whether ships have directions. Until that is settled, it goes by the ships in hand.
    #[inline]
    pub fn directed(&self) -> Option<bool> {
        let of_ships = || self.ships.lines_by(Time::END).next().map(|line| line.direction.is_some());
        self.settled_directions.or_else(of_ships)
    }

    pub fn closures(&self, chamber: usize) -> &Closures {
        &self.closures[chamber]
    }

    /// Whether a chamber is closed until further notice, or will be.
    pub fn has_endless_closure(&self) -> bool {
        self.closures.iter().flat_map(Closures::given).any(|closure| closure.until.is_none())
    }

    /// Whether a move that is planned for `time` waits for a closure that has no end.
    pub fn never_comes(&self, time: Time) -> bool {
        time >= NEVER && self.has_endless_closure()
    }

    /// The ids of the ships that the last lockage of `chamber` took.
    pub fn aboard(&self, chamber: usize) -> Vec<usize> {
        match &self.last_moves[chamber] {
            LastMove::Started { departure, .. } => departure.aboard.iter().map(|ship| ship.id).collect(),
            LastMove::Unknown | LastMove::Aborted(_) => Vec::new(),
        }
    }

    /// A copy to plan on, which has only these of the ships in hand. Its lockages cannot be aborted.
    pub fn with_only<'a>(&self, ships: impl IntoIterator<Item = &'a Waiting>) -> Self {
        let mut copy = Self {
            lock_as_given: self.lock_as_given.clone(),
            closures: self.closures.clone(),
            lock: self.lock.clone(),
            chambers: self.chambers.clone(),
            last_moves: vec![LastMove::Unknown; self.chambers.len()],
            ships: self.ships.with_only(ships),
            ..*self
        };
        copy.settled_directions = copy.directed();
        copy
    }

    /// A copy to plan on as if it were still `earlier`, where no start since then holds a ship back.
    pub fn as_of(&self, earlier: Time) -> Self {
        Self { now: earlier, last_start: [Time::DAWN; 2], ..self.clone() }
    }

    #[inline]
    pub fn apply(&mut self, event: LockEvent) {
        match event {
            LockEvent::TimeSet(time) => self.now = time,
            LockEvent::ClockSetBack(clock) => self.set_back(clock),
            LockEvent::DirectionsSettled { directed } => self.settled_directions = Some(directed),
            LockEvent::Announced(announcement) => self.ships.announce(announcement),
            LockEvent::FellBack { ship, behind } => self.send_back(ship, behind),
            LockEvent::Cancelled { ship } => drop(self.ships.remove(ship)),
            LockEvent::Started { chamber, trip, ships, overtook } => {
                self.start(chamber, trip, ships, &overtook)
            }
            LockEvent::Ended { chamber, end } => {
                let state = &mut self.chambers[chamber];
                *state = state.ending_at(end).unwrap_or(*state);
            }
            LockEvent::Aborted { chamber, trip } => self.abort(chamber, trip),
            LockEvent::Levelled { chamber, ready_for } => {
                self.chambers[chamber] = self.chambers[chamber].ready_for(Some(ready_for));
            }
            LockEvent::Closed { chamber, closure } => self.close(chamber, closure),
            LockEvent::Reopened { chamber, ending } => {
                let now = self.now_or_earliest();
                self.closures[chamber].end(ending, now);
                self.impose_closures();
            }
            LockEvent::PastClosuresForgotten => self.impose_closures(),
        }
    }

    fn send_back(&mut self, ship: usize, behind: Time) {
        let Some(change) = self.ships.send_back(ship, behind) else { return };
        for last_move in &mut self.last_moves {
            if let LastMove::Started { departure, .. } = last_move {
                departure.follow_ticket(change);
            }
        }
    }

    fn start(&mut self, chamber: usize, trip: Trip, ships: &[usize], overtook: &[Overtake]) {
        let (before, is_loaded) = (self.chambers[chamber], !ships.is_empty());
        self.chambers[chamber] = before.after_trip(trip, is_loaded);
        if is_loaded {
            self.last_start[Direction::index(trip.direction)] = trip.start;
        }
        self.last_moves[chamber] =
            LastMove::Started { before, departure: self.ships.depart(ships, overtook) };
    }

    fn abort(&mut self, chamber: usize, trip: Trip) {
        let last_move = std::mem::replace(&mut self.last_moves[chamber], LastMove::Aborted(trip));
        if let LastMove::Started { before, departure } = last_move {
            self.chambers[chamber] = before;
            self.ships.take_back(departure);
        }
        self.chambers[chamber] = self.chambers[chamber].after_aborted(trip);
    }

    fn close(&mut self, chamber: usize, closure: GivenClosure) {
        self.closures[chamber].add(closure, self.now);
        // Only one that begins at once can replace another.
        if closure.origin == Origin::AtOnce {
            self.impose_closures();
        } else {
            Arc::make_mut(&mut self.lock).close(chamber, closure.planned());
        }
    }

    /// Makes `lock` anew, with the closures that are not over.
    fn impose_closures(&mut self) {
        let mut lock = Lock::clone(&self.lock_as_given);
        for (chamber, closures) in self.closures.iter().enumerate() {
            closures.impose(&mut lock, chamber);
        }
        lock.forget_closures_until(self.now);
        self.lock = Arc::new(lock);
    }

    fn set_back(&mut self, clock: SetBack) {
        self.now = clock.to;
        self.ships.set_back(clock);
        self.last_start = self.last_start.map(|start| clock.past(start));
        for (chamber, last_move) in self.chambers.iter_mut().zip(&mut self.last_moves) {
            set_chamber_back(chamber, clock);
            match last_move {
                LastMove::Unknown => {}
                LastMove::Started { before, departure } => {
                    set_chamber_back(before, clock);
                    departure.set_back(clock);
                }
                LastMove::Aborted(trip) => {
                    *trip = clock.trip(*trip);
                    chamber.free = trip.end;
                }
            }
        }
        self.closures.iter_mut().for_each(|closures| closures.set_back(clock));
        self.impose_closures();
    }
}

fn set_chamber_back(chamber: &mut ChamberState, clock: SetBack) {
    chamber.last = chamber.last.map(|trip| clock.trip(trip));
    chamber.last_loaded = chamber.last_loaded.map(|trip| clock.trip(trip));
    chamber.free = chamber.last.map_or(chamber.free, |trip| trip.end);
}
