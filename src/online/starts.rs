//! Whether a lockage that an operator has chosen keeps the rules.

use super::dispatcher::Dispatcher;
use super::fleet::Waiting;
use super::refusal::Refusal;
use crate::model::{Chamber, Direction, Load, Lockage, Misfit, Ship, Time};

pub(crate) struct Attempt<'a> {
    pub chamber: usize,
    pub ids: &'a [usize],
    pub start: Time,
    /// For an empty lockage of a chamber that has not moved yet.
    pub direction: Option<Direction>,
    /// Only what is impossible refuses it.
    pub is_forced: bool,
}

impl<'a> Attempt<'a> {
    pub fn new(chamber: usize, ids: &'a [usize], start: Time) -> Self {
        Self { chamber, ids, start, direction: None, is_forced: false }
    }

    pub fn like(lockage: &'a Lockage, start: Time) -> Self {
        Self { direction: lockage.direction, ..Self::new(lockage.chamber, &lockage.ships, start) }
    }
}

impl Dispatcher {
    /// As [`lockage_of`](Self::lockage_of), for one that begins now or has begun.
    pub(crate) fn lockage_by_now(&self, attempt: &Attempt) -> Result<Lockage, Refusal> {
        if !self.situation.now.is_within_limit() {
            return Err(Refusal::new("time", "the clock has not been set", "tell the time first"));
        }
        if attempt.start > self.situation.now || !attempt.start.is_within_limit() {
            return Err(Refusal::new(
                "time",
                "a start cannot be told before it happens",
                "give an earlier time",
            ));
        }
        self.lockage_of(attempt)
    }

    pub(super) fn lockage_of(&self, attempt: &Attempt) -> Result<Lockage, Refusal> {
        let &Attempt { chamber: at, start, is_forced, .. } = attempt;
        let (lock, chamber) = (&self.situation.lock, self.chamber(at)?);
        let state = self.situation.chambers[at];
        let (ids, ships) = self.ships_at_the_gate(attempt)?;
        let turning = state.went().map(Direction::opposite).or(attempt.direction);
        let direction = ships.first().map_or(turning, |ship| ship.direction);
        let refuse = |rule, fault, remedy| Err(Refusal::of_chamber(rule, chamber, fault, remedy));
        if ships.is_empty() && (direction.is_none() || self.situation.directed == Some(false)) {
            let fault = "has no side to leave yet, or ships have no directions";
            return refuse("empty-lockage", fault, "choose a ship, or say where its water stands");
        }
        if let Some(misfit) = Misfit::of(lock, at, &ships).filter(|it| !is_forced || it.is_physical()) {
            return Err(Refusal::of_load(misfit, chamber, &ids));
        }
        let end = start + Load::of(lock, at, ships).duration(chamber);
        if state.free > start && state.free <= self.situation.now {
            return refuse(
                "overlap",
                "was still busy then",
                "give a later time, or mend the end of its last lockage",
            );
        }
        if state.free > start {
            return Err(Refusal::busy(chamber));
        }
        if !is_forced {
            stays_open(chamber, start, end)?;
        }
        if state.must_turn(direction) {
            return refuse(
                "alternation",
                "is on the other side",
                "turn it empty first, or say where its water stands",
            );
        }
        if !is_forced && !ids.is_empty() && state.channel_clear(chamber, direction) > start {
            let fault = "has ships that are still clearing the channel";
            return refuse("exchange", fault, "wait until the exchange is over, or force the start");
        }
        if let Some(ship) = self.situation.wronged_by(at, &ids).filter(|_| !is_forced) {
            let fault = "came first, and the lock allows no more overtaking of it";
            return Err(Refusal::of_ship(
                "overtaking",
                ship,
                fault,
                "take it along or first, or force the start",
            ));
        }
        let mut lockage = Lockage::new(at, direction, start, end, ids);
        self.situation.give_places(&mut lockage);
        Ok(lockage)
    }

    /// The attempt's ships in order of arrival, each once.
    fn ships_at_the_gate(&self, attempt: &Attempt) -> Result<(Vec<usize>, Vec<&Ship>), Refusal> {
        let (situation, start) = (&self.situation, attempt.start);
        let unknown = |id| Refusal::of_ship("unknown-ship", id, "is not waiting", "announce it first");
        let in_hand = attempt.ids.iter().map(|&id| situation.fleet.get(id).ok_or_else(|| unknown(id)));
        let mut ships = in_hand.collect::<Result<Vec<_>, _>>()?;
        ships.sort_by_key(|waiting| waiting.place());
        ships.dedup_by_key(|waiting| waiting.id);
        // A start that is told late may carry a ship that was announced late.
        let ready = |it: &Waiting| situation.lock.ready(&it.ship.arriving_at(it.stated));
        match ships.iter().find(|it| start < if attempt.is_forced { it.stated } else { ready(it) }) {
            Some(late) if late.stated <= start => {
                let remedy = "if it reported earlier, change its arrival to that, or else force the start";
                Err(Refusal::of_ship("approach", late.id, "is still on its approach", remedy))
            }
            Some(late) if start < situation.now => Err(Refusal::of_ship(
                "arrival",
                late.id,
                "had not arrived by then",
                "if it had, change its arrival",
            )),
            Some(late) => Err(Refusal::of_ship(
                "arrival",
                late.id,
                "has not arrived",
                "if it is here, change its estimate to now",
            )),
            None => Ok(ships.iter().map(|waiting| (waiting.id, &waiting.ship)).unzip()),
        }
    }
}

fn stays_open(chamber: &Chamber, start: Time, end: Time) -> Result<(), Refusal> {
    let (rule, fault) = if chamber.earliest_open(start, end - start) == start {
        return Ok(());
    } else if chamber.closed.iter().any(|it| it.from < end && start < it.until) {
        ("closure", "is closed, or closes before this lockage would end")
    } else {
        ("opening-hours", "is outside its opening hours, or would be before this lockage ends")
    };
    Err(Refusal::of_chamber(rule, chamber, fault, "wait until it opens, or force the start"))
}
