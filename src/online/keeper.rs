//! The keeper: what a sensible operator does with no optimiser. Nothing is booked ahead, so each move follows
//! from the facts alone.

use std::cmp::Reverse;

use super::fleet::{Cursor, Rank, Waiting};
use super::situation::Situation;
use crate::model::{Basis, ChamberState, Direction, Load, Lockage, Reason, Span, Time};

/// The next lockage, unless another ship comes into view first.
pub(super) fn next_move(situation: &Situation, hold: Span) -> Option<Lockage> {
    let mut now = situation.now;
    loop {
        let next = Round::new(situation, hold, now).first_move()?;
        // A ship that becomes ready may go to the front of its line.
        let approach = situation.lock.approach();
        let arrival = situation.fleet.next_arrival(now - approach).filter(|&it| it <= situation.seen());
        match arrival.map(|it| it + approach) {
            Some(ready) if ready <= next.start && situation.fleet.has_priorities() => now = ready,
            _ => return Some(next),
        }
    }
}

/// Its lockages for the ships in view, up to about `most` of them.
pub(super) fn intentions(situation: &Situation, hold: Span, most: usize) -> Vec<Lockage> {
    let mut situation = situation.narrowed(most);
    let next = || {
        let lockage = next_move(&situation, hold)?;
        situation.record(&lockage);
        situation.now = lockage.start;
        Some(lockage)
    };
    std::iter::from_fn(next).collect()
}

/// The keeper's thoughts at one instant: who goes first and where, who would go next, and so on.
struct Round<'a> {
    situation: &'a Situation,
    hold: Span,
    now: Time,
    chambers: Vec<ChamberState>,
    /// Each queue's ships that have no lockage yet, and the start of the last that took one from it.
    queues: Vec<(Cursor<'a>, Time)>,
}

/// A ship and a chamber. The derived order is the order of preference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    /// When it can start, or else when it could have, had it not been held.
    due: Time,
    place: Rank,
    duration: Span,
    chamber: usize,
    start: Time,
    queue: usize,
}

impl<'a> Round<'a> {
    fn new(situation: &'a Situation, hold: Span, now: Time) -> Self {
        let queues = situation.fleet.cursors(situation.seen()).map(|it| (it, Time::DAWN)).collect();
        Self { situation, hold, now, chambers: situation.chambers.clone(), queues }
    }

    /// Ships behind the first may have a spare chamber turn for them, or start while the first is held.
    fn first_move(mut self) -> Option<Lockage> {
        let chambers = self.situation.lock.chambers();
        let is_settled_by_first = self.hold == Span::ZERO && self.situation.directed != Some(true);
        let (mut first, mut spoken_for) = (None::<Lockage>, 0_u64);
        for _ in 0..if is_settled_by_first { 1 } else { 2 * chambers.len() } {
            let Some(pair) = self.soonest_pair() else { break };
            let (state, loaded) = (self.chambers[pair.chamber].at(self.now), self.board(pair)?);
            self.chambers[pair.chamber] = state.after(&loaded);
            if spoken_for >> pair.chamber & 1 == 0 {
                spoken_for |= 1 << pair.chamber;
                let next = if state.must_turn(loaded.direction) {
                    let (start, end) = Load::EMPTY.earliest(&chambers[pair.chamber], state.free);
                    let turn = Lockage::new(
                        pair.chamber,
                        loaded.direction.map(Direction::opposite),
                        start,
                        end,
                        Vec::new(),
                    );
                    because(Basis::Turn { ship: loaded.ships[0] }, turn)
                } else {
                    loaded
                };
                first = first.filter(|it| it.start <= next.start).or(Some(next));
            }
            if spoken_for.count_ones() as usize == chambers.len() || first.as_ref()?.start <= self.now {
                break;
            }
        }
        first
    }

    fn heads(&self) -> impl Iterator<Item = (usize, &'a Waiting)> + Clone {
        self.queues.iter().enumerate().filter_map(|(at, (cursor, _))| Some((at, cursor.head()?)))
    }

    /// Ready ships stand first, by priority and then arrival. The others follow by arrival.
    fn rank(&self, waiting: &Waiting, time: Time) -> (Reverse<Option<i32>>, Rank) {
        let is_ready = self.situation.lock.ready(&waiting.ship) <= time;
        (Reverse(is_ready.then_some(waiting.line.priority)), waiting.place())
    }

    fn soonest_pair(&self) -> Option<Pair> {
        let is_first = |&(_, ship): &(usize, &Waiting)| {
            let line = |it: &Waiting| (it.line.direction, it.line.chambers);
            self.heads()
                .all(|(_, it)| line(it) != line(ship) || self.rank(ship, self.now) <= self.rank(it, self.now))
        };
        let pairs = |(queue, ship): (usize, &'a Waiting)| {
            ship.line.chambers.iter().filter_map(move |chamber| self.pair(queue, ship, chamber))
        };
        self.heads().filter(is_first).flat_map(pairs).min()
    }

    /// None if it would overtake there.
    fn pair(&self, queue: usize, waiting: &Waiting, at: usize) -> Option<Pair> {
        let mut its_turn = self.now;
        for (cursor, left) in self.queues.iter().filter(|it| it.0.line.is_overtaken_by(waiting.line, at)) {
            if cursor.head().is_some_and(|it| it.place() < waiting.place()) {
                return None;
            }
            its_turn = its_turn.max(*left);
        }
        let (lock, direction) = (&self.situation.lock, waiting.ship.direction);
        let (chamber, state, load) =
            (&lock.chambers()[at], self.chambers[at], Load::of(lock, at, [&waiting.ship]));
        let (start, end) =
            load.earliest(chamber, state.at(self.now).at_gate(chamber, direction).max(its_turn));
        let was_held = self.hold > Span::ZERO && start == self.now;
        let due = if was_held { load.earliest(chamber, state.at_gate(chamber, direction)).0 } else { start };
        Some(Pair { due, place: waiting.place(), duration: end - start, chamber: at, start, queue })
    }

    /// Takes the ships along in order, up to the first that may use the chamber but cannot join.
    fn board(&mut self, pair: Pair) -> Option<Lockage> {
        let (lock, at) = (&self.situation.lock, pair.chamber);
        let (chamber, mut next) =
            (&lock.chambers()[at], Some(pair.queue).zip(self.queues[pair.queue].0.head()));
        let direction = next?.1.ship.direction;
        let (mut lockage, mut load) =
            (Lockage::new(at, direction, pair.start, pair.start, Vec::new()), Load::EMPTY);
        while let Some((queue, waiting)) = next {
            load = load.and(lock, at, &waiting.ship);
            let start = lockage.start.max(load.ready());
            let may_wait = start == lockage.start || start <= pair.due + self.hold;
            let together =
                lockage.ships.iter().map(|&id| self.situation.fleet.ship(id)).chain([&waiting.ship]);
            if !may_wait
                || !load.fits(chamber)
                || load.earliest(chamber, start).0 != start
                || !lock.has_places_for(at, together)
            {
                break;
            }
            if start > lockage.start {
                lockage = because(Basis::Held { ship: waiting.id }, lockage);
            }
            lockage.ships.push(waiting.id);
            (lockage.start, lockage.end) = (start, start + load.duration(chamber));
            self.queues[queue].0.advance();
            self.queues[queue].1 = Time::END;
            let may_use =
                |(_, it): &(usize, &Waiting)| it.line.direction == direction && it.line.chambers.contains(at);
            next = self.heads().filter(may_use).min_by_key(|(_, it)| self.rank(it, start));
        }
        self.queues.iter_mut().filter(|it| it.1 == Time::END).for_each(|it| it.1 = lockage.start);
        lockage.ships.sort_by_key(|&id| self.situation.fleet.get(id).map(Waiting::place));
        Some(lockage)
    }
}

fn because(basis: Basis, lockage: Lockage) -> Lockage {
    Lockage { reason: Some(Box::new(Reason::new(false, basis))), ..lockage }
}
