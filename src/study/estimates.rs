//! Replay with estimates that are off, and improve as each ship nears.

use crate::model::{Plan, Problem, Span};
use crate::online::{Options, PlanError};
use crate::search::Random;
use crate::simulate::{Sighting, replay_sightings};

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
    let sightings = erring_reports(problem, options.reach(), error);
    Ok(Plan::online(problem, options.objective, replay_sightings(problem, options, sightings.into_iter())?))
}

/// In order of time.
fn erring_reports(problem: &Problem, lookahead: Span, error: EtaError) -> Vec<Sighting> {
    // Whole units where those are fine enough, so that waits are not told in millionths.
    let grain = if error.spread >= Span::new(60) { Span::new(1).0 } else { 1 };
    let halved = |span: Span, times: u32| Span((span.0 >> times) / grain * grain);

    let (mut random, mut sightings) = (Random(error.seed), Vec::new());
    for &ship in problem.order() {
        let arrival = problem.ships()[ship].arrival;
        let first_error = Span(random.below(2 * error.spread.0 as u64 + 1) as i64) - error.spread;
        let told_at = |step: u32| arrival - if step == 0 { lookahead } else { halved(lookahead, step) };
        for step in 0..HALVINGS {
            // A ship that is overdue is seen to be, so no estimate lies before the next correction.
            let estimate = (arrival + halved(first_error, step)).max(told_at(step + 1));
            sightings.push(Sighting { time: told_at(step), ship, estimate });
        }
        sightings.push(Sighting { time: told_at(HALVINGS), ship, estimate: arrival });
    }
    sightings.sort_by_key(|sighting| sighting.time);
    sightings
}
