//! The rules of the lock that show in a lockage, for its reason.

use super::situation::Situation;
use super::state::Waiting;
use crate::model::{Constraint, Lockage, Span, load};

impl Situation {
    /// For `lockage`, which is the next to start.
    pub fn constraints(&self, lockage: &Lockage) -> Vec<Constraint> {
        let (lock, at, start) = (self.state.lock(), lockage.chamber, lockage.start);
        let chamber = &lock.chambers()[at];
        let aboard: Vec<&Waiting> =
            lockage.ships.iter().filter_map(|&id| self.state.ships().get(id)).collect();
        if aboard.is_empty() {
            return Vec::new();
        }

        let mut found = Vec::new();
        if aboard.iter().all(|waiting| lock.ready(&waiting.ship) < start) {
            let hours = chamber.opening_hours.as_ref();
            let night = hours.and_then(|hours| hours.closures_after(start - Span(1)).next());
            if night.is_some_and(|night| night.until == start) {
                found.push(Constraint::Opening);
            }
            let channel_clear = self.state.chambers()[at].channel_clear(chamber, lockage.direction);
            if chamber.exchange > Span::ZERO && channel_clear == start {
                found.push(Constraint::Exchange);
            }
        }
        if lock.chambers().len() > 1
            && let Some(bound) = aboard.iter().find(|waiting| lock.terms(&waiting.ship).chambers.len() == 1)
        {
            found.push(Constraint::OnlyChamber { ship: bound.id });
        }
        if let Some(other) = self.first_left_behind(at, &aboard) {
            let passes = |waiting: &&&Waiting| {
                waiting.place() > other.place() && other.line.gives_way_to(waiting.line, at)
            };
            if let Some(passer) = aboard.iter().find(passes) {
                found.push(Constraint::Priority { ship: passer.id, other: other.id });
            }
            let could_join = lock.ready(&other.ship) <= start && aboard.len() < chamber.most_ships();
            if could_join
                && let Some(shunned) =
                    aboard.iter().find(|waiting| !load::may_share(lock, &waiting.ship, &other.ship))
            {
                found.push(Constraint::Apart { ship: shunned.id, other: other.id });
            }
        }
        found
    }

    /// The first other ship in view that goes the way of those `aboard`, and may use their chamber.
    fn first_left_behind(&self, chamber: usize, aboard: &[&Waiting]) -> Option<&Waiting> {
        let direction = aboard.first()?.line.direction;
        let front = self.state.ships().front(self.seen(), aboard.len() + 1);
        front.ships.into_iter().find(|other| {
            let is_aboard = aboard.binary_search_by_key(&other.place(), |waiting| waiting.place()).is_ok();
            other.line.direction == direction && other.line.chambers.contains(chamber) && !is_aboard
        })
    }
}
