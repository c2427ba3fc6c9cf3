//! The reason for a lockage that is about to start.

use super::agenda::{Agenda, follow_rule};
use super::options::{Options, Policy};
use super::situation::Situation;
use crate::model::{Basis, Lockage, Plan, Problem, Reason, RunnerUp, Status, Total};

/// In hindsight, a runner-up is weighed on the next so many ships of each line.
const HINDSIGHT_WINDOW: usize = 12;

/// Why `lockage`, which is first on `agenda`, was chosen.
pub(super) fn reason_for(situation: &Situation, agenda: &Agenda, lockage: &Lockage) -> Reason {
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
    let basic = situation.lock.is_basic() && lockage.direction.is_none();
    if basic && situation.fleet.ship(first).arrival == lockage.start {
        let free = situation.chambers.iter().filter(|state| state.free <= lockage.start).count();
        if free == 1 {
            return Reason { certain: true, basis: Basis::OnlyFreeChamber };
        }
        if situation.lock.has_one_speed() {
            return Reason { certain: true, basis: Basis::EqualChambers };
        }
    }
    let basis = match situation.options.policy {
        Policy::Fcfs | Policy::Hold(_) => Basis::FirstCome,
        Policy::Lookahead | Policy::NoWait => {
            let narrow = situation.options.runners_up.then(|| situation.narrowed(situation.window()));
            Basis::LeastCost { runner_up: narrow.and_then(|narrow| runner_up(narrow, lockage)) }
        }
    };
    Reason { certain: false, basis }
}

/// The reason for the empty lockage `turn`, given the lockages from it on.
fn turn_reason<'a>(mut later: impl Iterator<Item = &'a Lockage>, turn: &Lockage, certain: bool) -> Reason {
    let ship = later.find_map(|it| it.ships.first().filter(|_| it.chamber == turn.chamber));
    Reason { certain, basis: ship.map_or(Basis::LeastCost { runner_up: None }, |&ship| Basis::Turn { ship }) }
}

/// The best plan for all ships of `narrow` without the move `chosen`, against the best with it.
fn runner_up(mut narrow: Situation, chosen: &Lockage) -> Option<RunnerUp> {
    if chosen.ships.iter().any(|&id| narrow.fleet.get(id).is_none()) {
        return None;
    }
    let (other, other_cost) = narrow.whole_view().next_best(chosen, &mut narrow.budget())?;
    let instead = other.iter().find(|lockage| lockage.ships.contains(&chosen.ships[0]))?;
    let (_, cost) = best_after(&mut narrow, std::slice::from_ref(chosen));
    Some(RunnerUp { chamber: instead.chamber, start: instead.start, extra_cost: other_cost - cost })
}

/// Carries out `forced`. Returns the best loaded lockages for the other ships, and the cost of it all.
pub(super) fn best_after(narrow: &mut Situation, forced: &[Lockage]) -> (Vec<Lockage>, Total) {
    let mut cost = Total::ZERO;
    for lockage in forced {
        cost = cost + narrow.cost_of(lockage);
        narrow.record(lockage);
    }
    let (rest, rest_cost) = narrow.whole_view().cheapest(&mut narrow.budget());
    (rest, cost + rest_cost)
}

/// Gives reasons to a plan made with every ship in view, which leaves nothing to guess if it is proven. Once `hurry`
/// holds, runners-up are left out.
pub(super) fn explain_hindsight(
    problem: &Problem,
    options: Options,
    plan: &mut Plan,
    hurry: impl Fn(usize) -> bool,
) {
    let (certain, lockages) = (plan.status == Status::Optimal, &mut plan.lockages);
    let mut situation = Situation::new(problem.lock().clone(), options);
    for &id in problem.order() {
        situation.announce(id, &problem.ships()[id]).expect("a problem's ships are checked");
    }
    let mut done = 0;
    for at in 0..lockages.len() {
        let lockage = &lockages[at];
        let reason = if lockage.ships.is_empty() {
            turn_reason(lockages[at..].iter(), lockage, certain)
        } else {
            let narrow = (options.runners_up && !hurry(done))
                .then(|| situation.narrowed(HINDSIGHT_WINDOW.max(2 * lockage.ships.len())));
            let runner_up = narrow.and_then(|narrow| runner_up(narrow, lockage));
            situation.record(lockage);
            done += lockage.ships.len();
            Reason { certain, basis: Basis::LeastCost { runner_up } }
        };
        lockages[at].reason = Some(Box::new(reason));
    }
}
