//! Replay with estimates that are off, and improve as each ship nears.

use crate::model::{Plan, Problem, Span};
use crate::online::{Dispatcher, Options, PlanError};
use crate::search::Random;

/// How often a ship's error is halved before its estimate is exact.
const HALVINGS: u32 = 4;

/// How wrong the first estimates are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EtaError {
    /// Errors are uniform between minus and plus this.
    pub spread: Span,
    pub seed: u64,
}

/// Announces each ship one lookahead before its true arrival. Each time the ship has come half of the
/// remaining way, its error halves; from a sixteenth of the lookahead on it is exact. The plan is scored
/// on the true arrivals.
pub(super) fn replay_with_errors(
    problem: &Problem,
    options: Options,
    error: EtaError,
) -> Result<Plan, PlanError> {
    if error.spread < Span::ZERO || options.reach() < Span::ZERO {
        return Err(PlanError::NegativeDuration);
    }
    if error.spread.max(options.reach()) > Span::LIMIT {
        return Err(PlanError::TimeBeyondLimit);
    }
    let mut random = Random(error.seed);
    let mut events = Vec::new();
    // Whole units where those are fine enough, so that waits are not told in millionths.
    let grain = if error.spread >= Span::new(60) { Span::new(1).0 } else { 1 };
    let halved = |ticks: i64, times: u32| Span((ticks >> times) / grain * grain);
    for &id in problem.order() {
        let arrival = problem.ships()[id].arrival;
        let off = random.below(2 * error.spread.0 as u64 + 1) as i64 - error.spread.0;
        let told_at =
            |step: u32| arrival - if step == 0 { options.reach() } else { halved(options.reach().0, step) };
        // A ship that is overdue is seen to be, so no estimate lies before the next correction.
        let rough = (0..HALVINGS)
            .map(|step| (told_at(step), id, (arrival + halved(off, step)).max(told_at(step + 1))));
        events.extend(rough.chain([(told_at(HALVINGS), id, arrival)]));
    }
    events.sort_by_key(|&(time, ..)| time);

    let mut dispatcher = Dispatcher::new(problem.lock().clone(), options)?;
    let mut lockages = Vec::new();
    for (time, id, estimate) in events {
        dispatcher.run_until(time, &mut lockages);
        dispatcher.announce(id, &problem.ships()[id].arriving_at(estimate))?;
    }
    lockages.extend(dispatcher.finish());
    Ok(Plan::online(problem, options.objective, lockages))
}
