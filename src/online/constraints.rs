//! The rules of the lock that show in a lockage, for its reason.

use super::fleet::Waiting;
use super::situation::Situation;
use crate::model::{Constraint, Lockage, Span};

impl Situation {
    /// For `lockage`, which is the next to start.
    pub fn constraints(&self, lockage: &Lockage) -> Vec<Constraint> {
        let (lock, at, start) = (&self.lock, lockage.chamber, lockage.start);
        let chamber = &lock.chambers()[at];
        let aboard: Vec<&Waiting> = lockage.ships.iter().filter_map(|&id| self.fleet.get(id)).collect();
        let Some(first) = aboard.first() else { return Vec::new() };
        let is_late = aboard.iter().all(|it| lock.ready(&it.ship) < start);
        let reopens =
            chamber.opening_hours.as_ref().and_then(|hours| hours.closures_after(start - Span(1)).next());
        let channel_clear = self.chambers[at].channel_clear(chamber, lockage.direction);

        let (mut left, _) = self.fleet.front(self.seen(), aboard.len() + 1);
        let is_aboard = |it: &Waiting| aboard.binary_search_by_key(&it.place(), |it| it.place()).is_ok();
        left.retain(|it| {
            it.line.direction == first.line.direction && it.line.chambers.contains(at) && !is_aboard(it)
        });
        let gives_way = left.first().and_then(|other| {
            let passer = aboard
                .iter()
                .find(|it| it.place() > other.place() && other.line.gives_way_to(it.line, at))?;
            Some(Constraint::Priority { ship: passer.id, other: other.id })
        });
        let could_join =
            |it: &&&Waiting| lock.ready(&it.ship) <= start && aboard.len() < chamber.most_ships();
        let apart = left.first().filter(could_join).and_then(|other| {
            let shunned = aboard.iter().find(|it| !lock.may_share(&it.ship, &other.ship))?;
            Some(Constraint::Apart { ship: shunned.id, other: other.id })
        });
        let is_bound = |it: &&&Waiting| lock.chambers().len() > 1 && lock.terms(&it.ship).chambers.len() == 1;
        let found = [
            (is_late && reopens.is_some_and(|closure| closure.until == start)).then_some(Constraint::Opening),
            (is_late && chamber.exchange > Span::ZERO && channel_clear == start)
                .then_some(Constraint::Exchange),
            aboard.iter().find(is_bound).map(|it| Constraint::OnlyChamber { ship: it.id }),
            gives_way,
            apart,
        ];
        found.into_iter().flatten().collect()
    }
}
