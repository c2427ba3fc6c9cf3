//! Whether a model reproduces a log, in words.

use crate::files::Notation;
use crate::model::Span;
use crate::study::Delays;

/// Each half of a log, predicted from the other, must be within so many percent on the mean.
const HALF_WITHIN: i64 = 35;

/// The delays of some ships in the record, and under a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agreement {
    /// What the log says.
    pub recorded: Delays,
    /// What the keeper does with the same ships.
    pub model: Delays,
}

impl Agreement {
    pub(crate) fn of(pairs: impl Iterator<Item = [Span; 2]> + Clone) -> Self {
        let [recorded, model] = [0, 1].map(|side| Delays::of(pairs.clone().map(|it| it[side])));
        Self { recorded, model }
    }
}

/// Like `12m where the record has 1h34m (87% less)`.
pub(crate) fn against_record(model: Span, record: Span, notation: &Notation) -> String {
    let percent = 100.0 * model.0.abs_diff(record.0) as f64 / record.0 as f64;
    let by = if model == record || record == Span::ZERO {
        String::new()
    } else {
        format!(" ({percent:.0}% {})", if model < record { "less" } else { "more" })
    };
    format!("{} where the record has {}{by}", notation.show_roughly(model), notation.show_roughly(record))
}

/// Why the model does not fit, a sentence for each test that it fails.
pub(super) fn misses(whole: Agreement, held_out: [Agreement; 2], notation: &Notation) -> Vec<String> {
    let Agreement { recorded, model } = whole;
    let against = |model, record| against_record(model, record, notation);
    let mut misses = Vec::new();
    if !model.has_mean_within(Delays::MEAN_WITHIN, recorded) {
        misses.push(format!(
            "Its mean delay is {}; a fit allows {}%.",
            against(model.mean, recorded.mean),
            Delays::MEAN_WITHIN
        ));
    }
    if !model.has_p90_of(recorded) {
        misses.push(format!(
            "Its 90th percentile is {}; a fit allows {}%.",
            against(model.p90, recorded.p90),
            Delays::P90_WITHIN
        ));
    }
    let halves = [("first", "second"), ("second", "first")].into_iter().zip(held_out);
    for ((half, other), it) in halves.filter(|(_, it)| !it.model.has_mean_within(HALF_WITHIN, it.recorded)) {
        let mean = against(it.model.mean, it.recorded.mean);
        misses.push(if it.model.ships == 0 {
            format!("Fitted to the {other} half, it cannot carry every ship of the {half}.")
        } else {
            format!("Fitted to the {other} half, it gives the {half} a mean delay of {mean}; a fit allows {HALF_WITHIN}%.")
        });
    }
    let [first, second] = held_out.map(|it| it.recorded.mean);
    if !misses.is_empty() && first.max(second) > first.min(second) * 2 {
        let [first, second] = [first, second].map(|it| notation.show_roughly(it));
        misses.push(format!("The halves of the log itself differ, with mean delays of {first} and {second}. If the lock was closed or changed, give its closures in `--lock`, or fit each part alone."));
    }
    misses
}

pub(super) fn verdict(whole: Agreement, misses: &[String], notation: &Notation) -> String {
    let mean = against_record(whole.model.mean, whole.recorded.mean, notation);
    match misses {
        [] => {
            format!("The model fits: its mean delay is {mean}, and each half of the log predicts the other.")
        }
        misses => format!("The model does not fit. {}", misses.join(" ")),
    }
}
