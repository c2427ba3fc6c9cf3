//! The reason for a lockage that is about to start.

use super::agenda::Agenda;
use super::options::Policy;
use super::ruled::follow_rule;
use super::situation::Situation;
use crate::model::{Basis, Lockage, Reason};

/// Why `lockage`, which is first on `agenda`, was chosen.
pub(super) fn reason_for(situation: &Situation, agenda: &Agenda, lockage: &Lockage) -> Reason {
    Reason { constraints: situation.constraints(lockage), ..what_decided(situation, agenda, lockage) }
}

fn what_decided(situation: &Situation, agenda: &Agenda, lockage: &Lockage) -> Reason {
    if let Some(reason) = lockage.reason() {
        return reason.clone();
    }
    if let Some(pair) = situation.pair().filter(|_| agenda.by_rule)
        && let Some((_, reason)) = follow_rule(situation, pair, 1).lockages.pop()
    {
        return reason;
    }
    let Some(&first) = lockage.ships.first() else {
        return turn_reason(agenda.schedule.values(), lockage, false);
    };
    if let Some(basic) = situation.basic()
        && situation.state.lock().ready(situation.state.ships().ship(first)) == lockage.start
    {
        let free = situation.state.chambers().iter().filter(|state| state.free <= lockage.start).count();
        if free == 1 {
            return Reason::new(true, Basis::OnlyFreeChamber);
        }
        if basic.has_one_speed() {
            return Reason::new(true, Basis::EqualChambers);
        }
    }
    let basis = match situation.options.policy {
        Policy::Fcfs | Policy::Hold(_) => Basis::FirstCome,
        Policy::Keeper(_) => Basis::Soonest,
        Policy::Lookahead | Policy::NoWait => {
            let narrow = situation.options.runners_up.then(|| situation.narrowed(situation.window()));
            Basis::LeastCost { runner_up: narrow.and_then(|narrow| narrow.runner_up(lockage)) }
        }
    };
    Reason::new(false, basis)
}

/// The reason for the empty lockage `turn`, given the lockages from it on.
pub(crate) fn turn_reason<'a>(
    mut later: impl Iterator<Item = &'a Lockage>,
    turn: &Lockage,
    certain: bool,
) -> Reason {
    let ship = later.find_map(|next| next.ships.first().filter(|_| next.chamber == turn.chamber));
    Reason::new(certain, ship.map_or(Basis::LeastCost { runner_up: None }, |&ship| Basis::Turn { ship }))
}
