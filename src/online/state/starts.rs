//! Whether a lockage that an operator has chosen keeps the rules.

use super::event::LockEvent;
use super::lock_state::LockState;
use super::ships::Waiting;
use crate::model::{Chamber, Direction, Load, Lockage, Misfit, Ship, Time, Trip, overtaking, places};
use crate::online::refusal::Refusal;

#[derive(Debug)]
pub(crate) struct Attempt {
    pub chamber: usize,
    pub ships: Vec<usize>,
    pub start: Time,
    /// For an empty lockage of a chamber that has not moved yet.
    pub direction: Option<Direction>,
    /// Only what is impossible refuses it.
    pub is_forced: bool,
}

impl Attempt {
    pub fn new(chamber: usize, ships: &[usize], start: Time) -> Self {
        Self { chamber, ships: ships.to_vec(), start, direction: None, is_forced: false }
    }

    pub fn like(lockage: &Lockage, start: Time) -> Self {
        Self { direction: lockage.direction, ..Self::new(lockage.chamber, &lockage.ships, start) }
    }
}

impl LockState {
    /// The event by which `lockage` starts now.
    #[inline]
    pub fn start_of<'a>(&self, lockage: &'a Lockage) -> LockEvent<'a> {
        LockEvent::Started {
            chamber: lockage.chamber,
            trip: Trip::of(lockage),
            ships: &lockage.ships,
            overtook: self.ships().overtaken_by(lockage.chamber, &lockage.ships),
        }
    }

    /// A ship that a lockage of `chamber` with the ships `ids` would overtake too often.
    pub fn wronged_by(&self, chamber: usize, ids: &[usize]) -> Option<usize> {
        self.ships().overtaken_by(chamber, ids).into_iter().find_map(|overtake| {
            let waiting = self.ships().get(overtake.ship)?;
            (overtake.times > overtaking::overtakes_left(self.lock(), waiting.overtaken))
                .then_some(waiting.id)
        })
    }

    /// Its ships are in hand.
    pub fn give_places(&self, lockage: &mut Lockage) {
        places::give_places(self.lock(), lockage, |id| self.ships().ship(id));
    }

    /// The lockage that begins now or has begun, if it keeps the rules.
    pub fn check_start(&self, attempt: &Attempt) -> Result<Lockage, Refusal> {
        if !self.now().is_within_limit() {
            return Err(Refusal::new("time", "the clock has not been set", "tell the time first"));
        }
        if attempt.start > self.now() || !attempt.start.is_within_limit() {
            let fault = "a start cannot be told before it happens";
            return Err(Refusal::new("time", fault, "give an earlier time"));
        }
        self.check_lockage(attempt)
    }

    /// As [`check_start`](Self::check_start), but the lockage may lie ahead.
    pub fn check_lockage(&self, attempt: &Attempt) -> Result<Lockage, Refusal> {
        let mut lockage = self.check_load(attempt)?;
        self.check_chamber_is_ready(&lockage, attempt.is_forced)?;
        if !attempt.is_forced
            && let Some(ship) = self.wronged_by(lockage.chamber, &lockage.ships)
        {
            let fault = "came first, and the lock allows no more overtaking of it";
            let remedy = "take it along or first, or force the start";
            return Err(Refusal::of_ship("overtaking", ship, fault, remedy));
        }
        self.give_places(&mut lockage);
        Ok(lockage)
    }

    /// The lockage, if its ships are there and may go together.
    fn check_load(&self, attempt: &Attempt) -> Result<Lockage, Refusal> {
        let (lock, at) = (self.lock(), attempt.chamber);
        let chamber = self.check_chamber(at)?;
        let aboard = self.ships_at_the_gate(attempt)?;
        let ids: Vec<usize> = aboard.iter().map(|waiting| waiting.id).collect();
        let ships: Vec<&Ship> = aboard.iter().map(|waiting| &waiting.ship).collect();

        let turning = self.chambers()[at].went().map(Direction::opposite).or(attempt.direction);
        let direction = ships.first().map_or(turning, |ship| ship.direction);
        if ships.is_empty() && (direction.is_none() || self.directed() == Some(false)) {
            let fault = "has no side to leave yet, or ships have no directions";
            let remedy = "choose a ship, or say where its water stands";
            return Err(Refusal::of_chamber("empty-lockage", chamber, fault, remedy));
        }
        if let Some(misfit) = Misfit::of(lock, at, &ships)
            && (!attempt.is_forced || misfit.is_physical())
        {
            return Err(Refusal::of_load(misfit, chamber, &ids));
        }
        let end = attempt.start + Load::of(lock, at, ships).duration(chamber);
        Ok(Lockage::new(at, direction, attempt.start, end, ids))
    }

    /// Whether the chamber is free, open, on the right side, and clear of the last ships.
    fn check_chamber_is_ready(&self, lockage: &Lockage, is_forced: bool) -> Result<(), Refusal> {
        let (chamber, state) = (&self.lock().chambers()[lockage.chamber], self.chambers()[lockage.chamber]);
        let refuse = |rule, fault, remedy| Err(Refusal::of_chamber(rule, chamber, fault, remedy));
        if state.free > lockage.start {
            if state.free > self.now() {
                return Err(Refusal::busy(chamber));
            }
            let remedy = "give a later time, or mend the end of its last lockage";
            return refuse("overlap", "was still busy then", remedy);
        }
        if !is_forced {
            stays_open(chamber, lockage.start, lockage.end)?;
        }
        if state.must_turn(lockage.direction) {
            let remedy = "turn it empty first, or say where its water stands";
            return refuse("alternation", "is on the other side", remedy);
        }
        let is_channel_busy = state.channel_clear(chamber, lockage.direction) > lockage.start;
        if !is_forced && !lockage.ships.is_empty() && is_channel_busy {
            let fault = "has ships that are still clearing the channel";
            return refuse("exchange", fault, "wait until the exchange is over, or force the start");
        }
        Ok(())
    }

    /// The attempt's ships in order of arrival, each once.
    fn ships_at_the_gate(&self, attempt: &Attempt) -> Result<Vec<&Waiting>, Refusal> {
        let unknown = |id| Refusal::of_ship("unknown-ship", id, "is not waiting", "announce it first");
        let in_hand = attempt.ships.iter().map(|&id| self.ships().get(id).ok_or_else(|| unknown(id)));
        let mut ships = in_hand.collect::<Result<Vec<_>, _>>()?;
        ships.sort_by_key(|waiting| waiting.place());
        ships.dedup_by_key(|waiting| waiting.id);

        // A start that is told late may carry a ship that was announced late, so the stated arrival counts.
        let at_gate = |waiting: &Waiting| match attempt.is_forced {
            true => waiting.stated,
            false => self.lock().ready(&waiting.ship.arriving_at(waiting.stated)),
        };
        let Some(late) = ships.iter().find(|waiting| attempt.start < at_gate(waiting)) else {
            return Ok(ships);
        };
        let refuse = |rule, fault, remedy| Err(Refusal::of_ship(rule, late.id, fault, remedy));
        if late.stated <= attempt.start {
            let remedy = "if it reported earlier, change its arrival to that, or else force the start";
            refuse("approach", "is still on its approach", remedy)
        } else if attempt.start < self.now() {
            refuse("arrival", "had not arrived by then", "if it had, change its arrival")
        } else {
            refuse("arrival", "has not arrived", "if it is here, change its estimate to now")
        }
    }
}

fn stays_open(chamber: &Chamber, start: Time, end: Time) -> Result<(), Refusal> {
    let (rule, fault) = if chamber.earliest_open(start, end - start) == start {
        return Ok(());
    } else if chamber.closed.iter().any(|closure| closure.from < end && start < closure.until) {
        ("closure", "is closed, or closes before this lockage would end")
    } else {
        ("opening-hours", "is outside its opening hours, or would be before this lockage ends")
    };
    Err(Refusal::of_chamber(rule, chamber, fault, "wait until it opens, or force the start"))
}
