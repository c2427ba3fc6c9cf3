//! The longest step of which an instance's times are whole multiples.

use super::instance::Instance;
use crate::model::Span;

pub(super) fn greatest_common_divisor(mut one: i64, mut other: i64) -> i64 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one.abs()
}

fn step_of(spans: impl Iterator<Item = Span>) -> Span {
    Span(spans.fold(0, |step, span| greatest_common_divisor(span.0, step)))
}

/// That of all lockages and of the pauses between them. It is above zero.
pub(super) fn of_durations(instance: &Instance) -> Span {
    let of_machine = |machine: usize| {
        let chamber = instance.machines[machine].chamber;
        let pauses = [chamber.turnback, chamber.exchange].into_iter().filter(|_| instance.ways == 2);
        let users = (0..instance.len() as u32).filter(move |&ship| instance.may_use(ship, machine));
        users.map(move |ship| instance.time(ship, machine)).chain(pauses).chain([chamber.extra_per_ship])
    };
    step_of((0..instance.machines.len()).flat_map(of_machine)).max(Span(1))
}

/// That of the instants at which ships are ready and closures end, as seen from the first ship. It may be zero.
pub(super) fn of_instants(instance: &Instance) -> Span {
    let first = instance.ready(0);
    let ready = (0..instance.len() as u32).map(|ship| instance.ready(ship));
    let reopened =
        instance.machines.iter().flat_map(|machine| &machine.chamber.closed).map(|closure| closure.until);
    step_of(ready.chain(reopened).filter(|&time| time > first).map(|time| time - first))
}

/// The cost of every plan at an unused lock is a multiple of this, as long as no lockage starts later than it could.
/// So a bound may be rounded up to one.
pub(super) fn of_costs(instance: &Instance) -> Span {
    let lock = instance.problem.lock;
    if lock.has_opening_hours() || instance.problem.is_live {
        return Span(1);
    }
    let long_wait = lock.long_wait().map(|long| long.after);
    step_of([of_durations(instance), of_instants(instance)].into_iter().chain(long_wait))
}
