//! First come, first served: each ship is booked where it starts soonest without overtaking.

use super::agenda::Schedule;
use super::fleet::Waiting;
use super::situation::Situation;
use crate::model::{Basis, ChamberState, Direction, Lockage, Reason, Span, Time};

/// A lockage's key in the schedule, which is also its place in the list.
type Slot = (Time, usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Bookings {
    chambers: Vec<Booked>,
    made: usize,
}

#[derive(Clone, Debug)]
struct Booked {
    /// After its last booked lockage.
    state: ChamberState,
    /// That lockage, and the latest start to which it may be held.
    last: Option<(Slot, Time)>,
    /// For each direction, the latest lockage with a ship that fits this chamber. No lockage here may be
    /// listed before it.
    behind: [Slot; 2],
}

/// A way to carry a ship. The derived order is the order of preference.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    start: Time,
    is_new: bool,
    duration: Span,
    chamber: usize,
}

impl Bookings {
    pub fn new(situation: &Situation) -> Self {
        let behind = situation.last_start.map(|start| (start, 0));
        Self {
            chambers: situation.chambers.iter().map(|&state| Booked { state, last: None, behind }).collect(),
            made: 0,
        }
    }

    pub fn book(&mut self, situation: &Situation, schedule: &mut Schedule, waiting: &Waiting, hold: Span) {
        let (ship, chambers) = (&waiting.ship, situation.lock.chambers());
        let fitting = || (0..chambers.len()).filter(|&chamber| chambers[chamber].fits(ship.size));
        let offers = fitting().flat_map(|at| {
            [Some(self.start_anew(situation, waiting, at)), self.join(situation, schedule, waiting, at)]
        });
        let Some(Offer { start, is_new, duration, chamber }) = offers.flatten().min() else { return };

        let booked = &mut self.chambers[chamber];
        let joined = booked
            .last
            .filter(|_| !is_new)
            .and_then(|(slot, until)| Some((schedule.remove(&slot)?, slot.1, until)));
        let (mut lockage, number, held_until) = joined.unwrap_or_else(|| {
            let lockage = Lockage::new(chamber, ship.direction, start, start + duration, Vec::new());
            self.made += 2;
            if let Some(turn) = booked.state.turn_before(&chambers[chamber], &lockage) {
                schedule.insert((turn.start, self.made - 1), turn);
            }
            // A lockage that is booked again while it is being held must not earn a second hold.
            let due = if start == situation.now { booked.state.free.max(ship.arrival) } else { start };
            (lockage, self.made, due + hold)
        });
        if start > lockage.start {
            lockage.reason =
                Some(Box::new(Reason { certain: false, basis: Basis::Held { ship: waiting.id } }));
        }
        lockage.ships.push(waiting.id);
        (lockage.start, lockage.end) = (start, start + duration);
        (booked.state, booked.last) = (ChamberState::after(&lockage), Some(((start, number), held_until)));

        let smallest =
            lockage.ships.iter().map(|&id| situation.fleet.ship(id).size).fold(ship.size, Ord::min);
        for (_, booked) in
            chambers.iter().zip(&mut self.chambers).filter(|(chamber, _)| chamber.fits(smallest))
        {
            let behind = &mut booked.behind[Direction::index(ship.direction)];
            *behind = (start, number).max(*behind);
        }
        schedule.insert((start, number), lockage);
    }

    fn start_anew(&self, situation: &Situation, Waiting { ship, .. }: &Waiting, at: usize) -> Offer {
        let (chamber, booked) = (&situation.lock.chambers()[at], &self.chambers[at]);
        let ready = booked.state.at(situation.now).ready(chamber, ship.direction);
        let (turn_comes, _) = booked.behind[Direction::index(ship.direction)];
        let duration = chamber.time_for(ship);
        let start = chamber.earliest_open(ready.max(ship.arrival).max(turn_comes), duration);
        Offer { start, is_new: true, duration, chamber: at }
    }

    fn join(
        &self,
        situation: &Situation,
        schedule: &Schedule,
        Waiting { ship, .. }: &Waiting,
        at: usize,
    ) -> Option<Offer> {
        let (chamber, way) = (&situation.lock.chambers()[at], Direction::index(ship.direction));
        let (slot, held_until) = self.chambers[at].last?;
        let lockage = schedule
            .get(&slot)
            .filter(|it| it.direction == ship.direction && it.ships.len() < chamber.max_ships)?;
        let together = || lockage.ships.iter().map(|&id| situation.fleet.ship(id)).chain([ship]);
        let (start, duration) = (lockage.start.max(ship.arrival), chamber.duration(together()));
        // A lockage that is held must not fall behind one that was booked after it.
        let may_start = start == lockage.start
            || (start <= held_until && self.chambers.iter().all(|it| it.behind[way] <= slot));
        let in_turn = self.chambers[at].behind[way] <= slot;
        (may_start
            && in_turn
            && chamber.has_room(together())
            && chamber.earliest_open(start, duration) == start)
            .then_some(Offer { start, is_new: false, duration, chamber: at })
    }
}
