//! Reasons for a plan that was made in hindsight.

use crate::model::{Basis, Plan, Problem, Reason, Status};
use crate::online::{LockEvent, LockState, Options, Situation, turn_reason};

/// A runner-up is weighed on the next so many ships of each line.
const WINDOW: usize = 12;

/// Gives reasons to a plan made with every ship in view, which leaves nothing to guess if it is proven. Once `hurry`
/// holds, runners-up are left out.
pub(super) fn explain_hindsight(
    problem: &Problem,
    options: Options,
    plan: &mut Plan,
    hurry: impl Fn(usize) -> bool,
) {
    let (certain, lockages) = (plan.status == Status::Optimal, &mut plan.lockages);
    let mut state = LockState::new(problem.lock().clone());
    for &id in problem.order() {
        let announcement = state.check_announcement(id, &problem.ships()[id]);
        state.apply(LockEvent::Announced(announcement.expect("a problem's ships are checked")));
    }
    let mut situation = Situation::new(state, options);
    let mut done = 0;
    for at in 0..lockages.len() {
        let lockage = &lockages[at];
        let reason = if lockage.ships.is_empty() {
            turn_reason(lockages[at..].iter(), lockage, certain)
        } else {
            let narrow = (options.runners_up && !hurry(done))
                .then(|| situation.narrowed(WINDOW.max(2 * lockage.ships.len())));
            let runner_up = narrow.and_then(|narrow| narrow.runner_up(lockage));
            let constraints = situation.constraints(lockage);
            situation.record(lockage);
            done += lockage.ships.len();
            Reason { constraints, ..Reason::new(certain, Basis::LeastCost { runner_up }) }
        };
        lockages[at].reason = Some(Box::new(reason));
    }
}
