//! What a comparison shows, in words.

use super::text::percent;
use crate::export::words::objective_key;
use crate::files::Notation;
use crate::model::{Objective, Status, Total};
use crate::online::Policy;
use crate::study::{Finding, Run};

pub(super) fn sentences(finding: &Finding, objective: Objective, notation: &Notation) -> String {
    let show = |total: Total| notation.show_span(total);
    let cost = |run: &Run| run.cost().unwrap_or(Total::ZERO);
    let lookahead = |run: &Run| run.lookahead.map_or("all".into(), |it| notation.show_span(it));
    let share = |part: Total, whole: Total| percent(part.0 as f64 / whole.0.max(1) as f64);
    let &Finding { baseline, hindsight, enough, inexact, simple } = finding;
    let (possible, what) = (finding.saving(hindsight), objective_key(objective));

    let mut text = vec![format!(
        "With no lookahead, first come, first served gives a total {what} of {}.",
        show(cost(baseline))
    )];
    if possible <= Total::ZERO {
        text.push("Hindsight found nothing better, so lookahead buys nothing here.".into());
    } else {
        text.push(format!(
            "Hindsight gives {}, so the possible saving is {} ({}).",
            show(cost(hindsight)),
            show(possible),
            share(possible, cost(baseline))
        ));
        let (got, rest) = (share(finding.saving(enough), possible), cost(enough) - cost(hindsight));
        text.push(if finding.is_enough(enough) {
            format!(
                "A lookahead of {} is the least tried that gets 90% of it: it gets {got}.",
                lookahead(enough)
            )
        } else {
            format!("No lookahead tried gets 90% of it; the best, {}, gets {got}.", lookahead(enough))
        });
        text.push(if rest > Total::ZERO {
            format!("Seeing further would save up to {} more.", show(rest))
        } else {
            "Seeing further saved no more.".into()
        });
        let rule = if matches!(simple.policy, Policy::Hold(hold) if hold.0 > 0) { "hold" } else { "fcfs" };
        text.push(format!(
            "The simple policy {rule}, seeing as far, gets {}.",
            share(finding.saving(simple), possible)
        ));
        text.extend(inexact.filter(|_| finding.saving(enough) > Total::ZERO).map(|run| {
            format!(
                "With errors in the estimates, {} of that lookahead's saving is left.",
                share(finding.saving(run), finding.saving(enough))
            )
        }));
    }
    if let Ok(outcome) = &hindsight.outcome
        && outcome.status == Status::Bounded
    {
        let bound = show(outcome.lower_bound.unwrap_or(Total::ZERO));
        text.push(format!("Hindsight is only bounded here: the true optimum may be as low as {bound}, and the possible saving that much larger."));
    }
    text.join(" ")
}
