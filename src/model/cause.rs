//! Why each ship of a plan waited.

use std::collections::BTreeMap;

use super::access::Bar;
use super::{Chamber, ChamberState, Direction, Lock, Lockage, Problem, Ship, Span, Time};
use super::{access, load};

/// Something that kept a ship waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum WaitCause {
    /// A chamber that it fits was closed, or would have closed before the lockage was over.
    Closed,
    /// Its chamber was carrying other ships.
    Busy,
    /// Its chamber had to come back empty from the other side.
    OtherSide,
    /// A chamber stood free, but was too small for it.
    TooSmall,
    /// Its lockage was held for a ship that arrived later.
    Company,
    /// Ships of its own direction went first.
    Queue,
    /// Ships that left its chamber the other way had to clear the channel.
    Exchange,
    /// A chamber stood free, but its class, its pin or that chamber's hours ruled it out.
    NotAllowed,
    /// A lockage with room left, carrying a ship that it may not share with.
    Apart,
    /// A later ship of a higher priority went first.
    Priority,
}

impl std::fmt::Display for WaitCause {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Closed => "chamber closed",
            Self::Busy => "chamber busy",
            Self::OtherSide => "chamber on the other side",
            Self::TooSmall => "free chamber too small",
            Self::Company => "held for company",
            Self::Queue => "its turn in the queue",
            Self::Exchange => "channel not clear",
            Self::NotAllowed => "free chamber not allowed",
            Self::Apart => "may not share",
            Self::Priority => "gave way",
        })
    }
}

/// A cause, with what there is to say about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Hindrance {
    pub cause: WaitCause,
    /// When it was over.
    pub until: Option<Time>,
    /// The other ship.
    pub ship: Option<usize>,
}

/// For each ship of `problem`, what kept it waiting under the valid plan `lockages`.
///
/// A ship that did not wait has no cause, and neither has one that a plan delays for no reason.
///
/// # Panics
///
/// If a lockage names a ship or chamber that `problem` does not have.
pub fn wait_causes(problem: &Problem, lockages: &[Lockage]) -> Vec<Vec<WaitCause>> {
    let causes = |found: Vec<Hindrance>| found.into_iter().map(|it| it.cause).collect();
    hindrances(problem, lockages).into_iter().map(causes).collect()
}

/// As [`wait_causes`], with the details.
pub(crate) fn hindrances(problem: &Problem, lockages: &[Lockage]) -> Vec<Vec<Hindrance>> {
    hindrances_from(Time::DAWN, problem.lock(), problem.ships(), lockages)
}

/// What keeps each ship waiting from `now` on.
pub(crate) fn hindrances_from(
    now: Time,
    lock: &Lock,
    ships: &[Ship],
    lockages: &[Lockage],
) -> Vec<Vec<Hindrance>> {
    let mut found = vec![Vec::new(); ships.len()];
    each_wait(now, lock, ships, lockages, |ship, _, own| found[ship] = own);
    found
}

/// Tells of each ship that waits, with its lockage and what keeps it.
pub(crate) fn each_wait(
    now: Time,
    lock: &Lock,
    ships: &[Ship],
    lockages: &[Lockage],
    mut tell: impl FnMut(usize, &Lockage, Vec<Hindrance>),
) {
    let chambers = lock.chambers().iter().map(|_| ChamberPast::default()).collect();
    let mut past = Past { lock, ships, now, chambers, last_start: [Time::DAWN; 2] };
    for lockage in lockages {
        let ready = |&ship: &usize| past.ready(ship);
        let was_held = lockage.ships.iter().map(ready).max() == Some(lockage.start);
        for &ship in lockage.ships.iter().filter(|ship| ready(ship) < lockage.start) {
            tell(ship, lockage, past.hindrances(ship, lockage, was_held));
        }
        past.add(lockage);
    }
}

/// The lockages before the one in hand.
struct Past<'a> {
    lock: &'a Lock,
    ships: &'a [Ship],
    now: Time,
    chambers: Vec<ChamberPast<'a>>,
    /// For each direction, the start of its latest loaded lockage.
    last_start: [Time; 2],
}

#[derive(Default)]
struct ChamberPast<'a> {
    state: ChamberState,
    lockages: Vec<&'a Lockage>,
    /// For each direction, its latest loaded lockage.
    last_loaded: [Option<&'a Lockage>; 2],
    /// For each direction and priority, the latest ship and its start.
    latest: [BTreeMap<i32, (usize, Time)>; 2],
}

impl<'a> Past<'a> {
    fn ready(&self, ship: usize) -> Time {
        self.lock.ready(&self.ships[ship]).max(self.now)
    }

    fn add(&mut self, lockage: &'a Lockage) {
        let (chamber, way) = (&mut self.chambers[lockage.chamber], Direction::index(lockage.direction));
        chamber.lockages.push(lockage);
        chamber.state = chamber.state.after(lockage);
        for &ship in &lockage.ships {
            let priority = self.lock.terms(&self.ships[ship]).priority;
            chamber.latest[way].insert(priority, (ship, lockage.start));
            (chamber.last_loaded[way], self.last_start[way]) = (Some(lockage), lockage.start);
        }
    }

    fn hindrances(&self, index: usize, lockage: &Lockage, was_held: bool) -> Vec<Hindrance> {
        let (lock, ship, ready) = (self.lock, &self.ships[index], self.ready(index));
        let (own, state) = (&lock.chambers()[lockage.chamber], self.chambers[lockage.chamber].state);
        let last_empty = state.last.filter(|_| state.last != state.last_loaded);
        let barred_from_free = |by_size: bool| {
            let is_barred =
                |at| access::bar(lock, at, ship).is_some_and(|bar| (bar == Bar::TooLarge) == by_size);
            (0..self.chambers.len()).any(|at| is_barred(at) && self.stood_free(at, ready))
        };
        let plain = |cause, holds: bool| holds.then_some(Hindrance { cause, until: None, ship: None });
        let until =
            |cause, until: Option<Time>| until.is_some().then_some(Hindrance { cause, until, ship: None });
        let by =
            |cause, ship: Option<usize>| ship.is_some().then_some(Hindrance { cause, until: None, ship });
        let clear = state.channel_clear(own, lockage.direction);
        let found = [
            until(WaitCause::Closed, self.closed_until(index, lockage)),
            plain(WaitCause::Busy, state.last_loaded.is_some_and(|it| it.end > ready)),
            plain(WaitCause::OtherSide, last_empty.is_some_and(|it| it.end > ready)),
            plain(WaitCause::TooSmall, barred_from_free(true)),
            plain(WaitCause::Company, was_held),
            plain(WaitCause::Queue, self.last_start[Direction::index(lockage.direction)] > ready),
            until(WaitCause::Exchange, Some(clear).filter(|_| own.exchange > Span::ZERO && clear > ready)),
            plain(WaitCause::NotAllowed, barred_from_free(false)),
            by(WaitCause::Apart, self.kept_apart_from(index)),
            by(WaitCause::Priority, self.gave_way_to(index)),
        ];
        found.into_iter().flatten().collect()
    }

    fn stood_free(&self, at: usize, time: Time) -> bool {
        let (chamber, lockages) = (&self.lock.chambers()[at], &self.chambers[at].lockages);
        let current = lockages.get(lockages.partition_point(|done| done.end <= time));
        chamber.earliest_open(time, chamber.lockage) == time && current.is_none_or(|next| next.start > time)
    }

    /// When its own chamber last opened while it waited, or else another that it could have had.
    fn closed_until(&self, index: usize, lockage: &Lockage) -> Option<Time> {
        let (lock, ship, ready) = (self.lock, &self.ships[index], self.ready(index));
        let opens = |chamber: &Chamber| chamber.earliest_open(ready, chamber.time_for(ship));
        let others = || {
            access::usable_by(lock, ship)
                .iter()
                .map(|at| opens(&lock.chambers()[at]))
                .filter(|&it| it > ready)
                .min()
        };
        lock.chambers()[lockage.chamber].last_opened(ready, lockage.start).or_else(others)
    }

    fn kept_apart_from(&self, index: usize) -> Option<usize> {
        let (lock, ships) = (self.lock, self.ships);
        access::usable_by(lock, &ships[index]).iter().find_map(|at| {
            let left = self.chambers[at].last_loaded[Direction::index(ships[index].direction)]?;
            let had_room =
                left.start >= self.ready(index) && left.ships.len() < lock.chambers()[at].most_ships();
            let candidates = if had_room { &left.ships[..] } else { &[] };
            candidates.iter().copied().find(|&other| !load::may_share(lock, &ships[index], &ships[other]))
        })
    }

    fn gave_way_to(&self, index: usize) -> Option<usize> {
        let (lock, ships) = (self.lock, self.ships);
        let (way, priority) = (Direction::index(ships[index].direction), lock.terms(&ships[index]).priority);
        let higher = access::usable_by(lock, &ships[index])
            .iter()
            .flat_map(|at| self.chambers[at].latest[way].range(priority + 1..));
        let later = higher
            .map(|(_, &it)| it)
            .filter(|&(other, _)| (ships[other].arrival, other) > (ships[index].arrival, index));
        later.max_by_key(|&(_, start)| start).map(|(other, _)| other)
    }
}
