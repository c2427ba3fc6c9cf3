//! First come, first served: each ship is booked where it starts soonest without overtaking.

use super::schedule::{Schedule, Slot};
use super::situation::Situation;
use super::state::Waiting;
use crate::model::{Basis, ChamberState, Direction, Load, Lockage, Reason, Span, Time, places};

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
    /// For each direction, the latest lockage with a ship that a lockage here would overtake if it
    /// were listed first.
    behind: [Slot; 2],
}

/// A way to carry a ship. The derived order is the order of preference.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Opportunity {
    start: Time,
    is_new: bool,
    duration: Span,
    chamber: usize,
}

impl Bookings {
    pub fn new(situation: &Situation) -> Self {
        let behind = situation.state.last_start().map(|start| (start, 0));
        Self {
            chambers: situation
                .state
                .chambers()
                .iter()
                .map(|&state| Booked { state, last: None, behind })
                .collect(),
            made: 0,
        }
    }

    pub fn book(&mut self, situation: &Situation, schedule: &mut Schedule, waiting: &Waiting, hold: Span) {
        let (ship, chambers) = (&waiting.ship, situation.state.lock().chambers());
        let opportunities = waiting.line.chambers.iter().flat_map(|at| {
            [Some(self.start_anew(situation, waiting, at)), self.join(situation, schedule, waiting, at)]
        });
        let Some(Opportunity { start, is_new, duration, chamber }) = opportunities.flatten().min() else {
            return;
        };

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
            let due = if start == situation.state.now() {
                booked.state.free.max(situation.state.lock().ready(ship))
            } else {
                start
            };
            (lockage, self.made, due + hold)
        });
        if start > lockage.start {
            lockage.reason = Some(Box::new(Reason::new(false, Basis::Held { ship: waiting.id })));
        }
        lockage.ships.push(waiting.id);
        (lockage.start, lockage.end) = (start, start + duration);
        (booked.state, booked.last) = (booked.state.after(&lockage), Some(((start, number), held_until)));

        let lines = || {
            lockage.ships.iter().filter_map(|&id| situation.state.ships().get(id)).map(|waiting| waiting.line)
        };
        for (at, booked) in self.chambers.iter_mut().enumerate() {
            if lines().any(|line| line.is_overtaken_by(line, at)) {
                let behind = &mut booked.behind[Direction::index(ship.direction)];
                *behind = (start, number).max(*behind);
            }
        }
        schedule.insert((start, number), lockage);
    }

    fn start_anew(&self, situation: &Situation, Waiting { ship, .. }: &Waiting, at: usize) -> Opportunity {
        let (chamber, booked) = (&situation.state.lock().chambers()[at], &self.chambers[at]);
        let at_gate = booked.state.at(situation.state.now()).at_gate(chamber, ship.direction);
        let (turn_comes, _) = booked.behind[Direction::index(ship.direction)];
        let (start, end) =
            Load::of(situation.state.lock(), at, [ship]).earliest(chamber, at_gate.max(turn_comes));
        Opportunity { start, is_new: true, duration: end - start, chamber: at }
    }

    fn join(
        &self,
        situation: &Situation,
        schedule: &Schedule,
        Waiting { ship, .. }: &Waiting,
        at: usize,
    ) -> Option<Opportunity> {
        let (chamber, way) = (&situation.state.lock().chambers()[at], Direction::index(ship.direction));
        let (slot, held_until) = self.chambers[at].last?;
        let lockage = schedule.get(&slot).filter(|last| last.ships.len() < chamber.most_ships())?;
        let together = lockage.ships.iter().map(|&id| situation.state.ships().ship(id)).chain([ship]);
        let load =
            Some(Load::of(situation.state.lock(), at, together.clone())).filter(|load| load.fits(chamber))?;
        let (start, end) = load.earliest(chamber, lockage.start);
        // A lockage is held only for a ship, not for a closure, and must not fall behind one booked after it.
        let may_be_held = || {
            start == load.ready()
                && start <= held_until
                && self.chambers.iter().all(|booked| booked.behind[way] <= slot)
        };
        let in_turn = self.chambers[at].behind[way] <= slot;
        (in_turn
            && (start == lockage.start || may_be_held())
            && places::has_places_for(situation.state.lock(), at, together))
        .then_some(Opportunity { start, is_new: false, duration: end - start, chamber: at })
    }
}
