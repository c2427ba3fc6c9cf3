//! The keeper: what a sensible operator does with no optimiser. Nothing is booked ahead, so each move follows
//! from the facts alone.
//!
//! The keeper pairs the ship and the chamber that can start soonest, and takes along who is ready. The keeper
//! then thinks on about the ships behind, because another chamber may have to move for them even sooner.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::situation::Situation;
use super::state::{Cursor, Rank, Waiting};
use crate::model::{Basis, ChamberState, Direction, Load, Lock, Lockage, Reason, Span, Time, places};

/// The next lockage, unless another ship comes into view first. It is delayed by up to `hold` for a ship in view.
pub(super) fn next_move(situation: &Situation, hold: Span) -> Option<Lockage> {
    let mut now = situation.state.now();
    loop {
        let next = Round::new(situation, hold, now).first_move()?;
        match next_change_of_order(situation, now) {
            Some(change) if change <= next.start => now = change,
            _ => return Some(next),
        }
    }
}

/// Where priorities differ, each ship that becomes ready may go to the front.
fn next_change_of_order(situation: &Situation, now: Time) -> Option<Time> {
    let (ships, approach) = (situation.state.ships(), situation.state.lock().approach());
    if !ships.has_priorities() {
        return None;
    }
    let arrival = ships.next_arrival(now - approach).filter(|&arrival| arrival <= situation.seen())?;
    Some(arrival + approach)
}

/// The keeper's thoughts at one instant: who goes first and where, who would go next, and so on.
struct Round<'a> {
    lock: &'a Lock,
    hold: Span,
    now: Time,
    has_directions: bool,
    /// As the lockages that were thought of so far leave them.
    chambers: Vec<ChamberState>,
    queues: Vec<Queue<'a>>,
}

/// The ships of one line that have no lockage yet.
struct Queue<'a> {
    ships: Cursor<'a>,
    /// The start of the last lockage that took one of them.
    last_served: Time,
}

/// The first ship of a queue.
#[derive(Clone, Copy)]
struct Head<'a> {
    queue: usize,
    waiting: &'a Waiting,
}

/// A ship, and a chamber that could take it by itself.
#[derive(Clone, Copy)]
struct Pairing<'a> {
    head: Head<'a>,
    chamber: usize,
    start: Time,
    duration: Span,
    /// When it can start, or else when it could have, had it not been held. The hold counts from here.
    due: Time,
}

impl Pairing<'_> {
    /// The least is best: the soonest, then the ship that came first, then the quickest chamber.
    fn preference(&self) -> (Time, Rank, Span, usize) {
        (self.due, self.head.waiting.place(), self.duration, self.chamber)
    }
}

impl<'a> Round<'a> {
    fn new(situation: &'a Situation, hold: Span, now: Time) -> Self {
        let state = &situation.state;
        let in_view = state.ships().cursors(situation.seen());
        Self {
            lock: state.lock(),
            hold,
            now,
            has_directions: state.directed() == Some(true),
            chambers: state.chambers().to_vec(),
            queues: in_view.map(|ships| Queue { ships, last_served: Time::DAWN }).collect(),
        }
    }

    /// The earliest of the chambers' next moves.
    fn first_move(&mut self) -> Option<Lockage> {
        let mut earliest: Option<Lockage> = None;
        let mut has_move: SmallVec<[bool; 16]> = SmallVec::from_elem(false, self.chambers.len());
        for _ in 0..self.lockages_to_think_of() {
            let Some(pairing) = self.best_pairing() else { break };
            let before = self.chambers[pairing.chamber].at(self.now);
            let loaded = self.board(pairing);
            self.chambers[pairing.chamber] = before.after(&loaded);

            if !has_move[pairing.chamber] {
                has_move[pairing.chamber] = true;
                let next = self.move_towards(loaded, before);
                if earliest.as_ref().is_none_or(|earliest| next.start < earliest.start) {
                    earliest = Some(next);
                }
            }
            let is_due = earliest.as_ref().is_some_and(|earliest| earliest.start <= self.now);
            if is_due || !has_move.contains(&false) {
                break;
            }
        }
        earliest
    }

    /// Ships behind the first may have a spare chamber turn for them, or start while the first is held. With
    /// no turns and no holding, the first lockage settles it.
    fn lockages_to_think_of(&self) -> usize {
        if self.has_directions || self.hold > Span::ZERO { 2 * self.chambers.len() } else { 1 }
    }

    /// `loaded` itself, or else the turn that its chamber must make first, as soon as it can.
    fn move_towards(&self, loaded: Lockage, chamber: ChamberState) -> Lockage {
        if !chamber.must_turn(loaded.direction) {
            return loaded;
        }
        let (start, end) = Load::EMPTY.earliest(&self.lock.chambers()[loaded.chamber], chamber.free);
        let direction = loaded.direction.map(Direction::opposite);
        let turn = Lockage::new(loaded.chamber, direction, start, end, Vec::new());
        Lockage { reason: Some(because(Basis::Turn { ship: loaded.ships[0] })), ..turn }
    }

    fn heads(&self) -> impl Iterator<Item = Head<'a>> {
        let queues = self.queues.iter().enumerate();
        queues.filter_map(|(at, queue)| Some(Head { queue: at, waiting: queue.ships.head()? }))
    }

    /// The least goes first. Ships that are ready at `time` go by priority and then arrival, and the others
    /// follow by arrival.
    fn precedence(&self, waiting: &Waiting, time: Time) -> (Reverse<Option<i32>>, Rank) {
        let is_ready = self.lock.ready(&waiting.ship) <= time;
        (Reverse(is_ready.then_some(waiting.line.priority)), waiting.place())
    }

    fn best_pairing(&self) -> Option<Pairing<'a>> {
        let mut best: Option<Pairing> = None;
        for head in self.heads().filter(|head| !self.gives_way(head.waiting)) {
            for chamber in head.waiting.line.chambers.iter() {
                if let Some(pairing) = self.pairing(head, chamber)
                    && best.is_none_or(|best| pairing.preference() < best.preference())
                {
                    best = Some(pairing);
                }
            }
        }
        best
    }

    /// Whether a ship that goes the same way, and may use the same chambers, has precedence over `waiting`.
    fn gives_way(&self, waiting: &Waiting) -> bool {
        let line = waiting.line;
        self.heads().map(|head| head.waiting).any(|other| {
            (other.line.direction, other.line.chambers) == (line.direction, line.chambers)
                && self.precedence(other, self.now) < self.precedence(waiting, self.now)
        })
    }

    /// None if the ship would overtake in the chamber `at`.
    fn pairing(&self, head: Head<'a>, at: usize) -> Option<Pairing<'a>> {
        let its_turn = self.turn_of(head.waiting, at)?;
        let (ship, chamber, state) = (&head.waiting.ship, &self.lock.chambers()[at], self.chambers[at]);
        let load = Load::of(self.lock, at, [ship]);
        let at_gate = state.at(self.now).at_gate(chamber, ship.direction);
        let (start, end) = load.earliest(chamber, at_gate.max(its_turn));

        let mut due = start;
        if self.hold > Span::ZERO && start == self.now {
            // It may have been held until now, and must not earn a second hold.
            (due, _) = load.earliest(chamber, state.at_gate(chamber, ship.direction));
        }
        Some(Pairing { head, chamber: at, start, duration: end - start, due })
    }

    /// From when `waiting` overtakes nobody in the chamber `at`. None while a ship ahead of it has no lockage.
    fn turn_of(&self, waiting: &Waiting, at: usize) -> Option<Time> {
        let mut its_turn = self.now;
        for queue in self.queues.iter().filter(|queue| queue.ships.line.is_overtaken_by(waiting.line, at)) {
            if queue.ships.head().is_some_and(|head| head.place() < waiting.place()) {
                return None;
            }
            its_turn = its_turn.max(queue.last_served);
        }
        Some(its_turn)
    }

    /// Takes the ships along in order, up to the first that may use the chamber but cannot join.
    fn board(&mut self, pairing: Pairing<'a>) -> Lockage {
        let (at, direction) = (pairing.chamber, pairing.head.waiting.ship.direction);
        let mut boarding = Boarding::of(self.lock, pairing, self.hold);
        let mut next = Some(pairing.head);
        while let Some(head) = next
            && boarding.take(head)
        {
            self.queues[head.queue].ships.advance();
            let may_come = |head: &Head| {
                head.waiting.line.direction == direction && head.waiting.line.chambers.contains(at)
            };
            next = self
                .heads()
                .filter(may_come)
                .min_by_key(|head| self.precedence(head.waiting, boarding.start));
        }
        for head in &boarding.aboard {
            self.queues[head.queue].last_served = boarding.start;
        }
        boarding.lockage(direction)
    }
}

/// A lockage that is being filled.
struct Boarding<'a> {
    lock: &'a Lock,
    chamber: usize,
    start: Time,
    /// It is held for no ship beyond this.
    latest_start: Time,
    /// The last ship that it is held for.
    held_for: Option<usize>,
    load: Load,
    aboard: SmallVec<[Head<'a>; 4]>,
}

impl<'a> Boarding<'a> {
    fn of(lock: &'a Lock, pairing: Pairing, hold: Span) -> Self {
        Self {
            lock,
            chamber: pairing.chamber,
            start: pairing.start,
            latest_start: pairing.due + hold,
            held_for: None,
            load: Load::EMPTY,
            aboard: SmallVec::new(),
        }
    }

    /// Adds the ship if it is ready in time and fits, and the chamber stays open for the longer lockage.
    fn take(&mut self, head: Head<'a>) -> bool {
        let (ship, chamber) = (&head.waiting.ship, &self.lock.chambers()[self.chamber]);
        let load = self.load.and(self.lock, self.chamber, ship);
        let start = self.start.max(load.ready());
        let is_held = start > self.start;
        let together = self.aboard.iter().map(|head| &head.waiting.ship).chain([ship]);
        let can_join = (!is_held || start <= self.latest_start)
            && load.fits(chamber)
            && chamber.earliest_open(start, load.duration(chamber)) == start
            && places::has_places_for(self.lock, self.chamber, together);
        if can_join {
            if is_held {
                self.held_for = Some(head.waiting.id);
            }
            (self.load, self.start) = (load, start);
            self.aboard.push(head);
        }
        can_join
    }

    fn lockage(&mut self, direction: Option<Direction>) -> Lockage {
        self.aboard.sort_by_key(|head| head.waiting.place());
        let ships = self.aboard.iter().map(|head| head.waiting.id).collect();
        let end = self.start + self.load.duration(&self.lock.chambers()[self.chamber]);
        let reason = self.held_for.map(|ship| because(Basis::Held { ship }));
        Lockage { reason, ..Lockage::new(self.chamber, direction, self.start, end, ships) }
    }
}

fn because(basis: Basis) -> Box<Reason> {
    Box::new(Reason::new(false, basis))
}
