//! What a comparison shows, in words. Every saving is against the keeper with the same knowledge.

use crate::files::Notation;
use crate::fit::against_record;
use crate::model::{Objective, Span, Status, Total};
use crate::online::Policy;
use crate::report::text::percent;
use crate::study::{Delays, Finding, Run, Saving};

/// A saving below so many percent is little.
const LITTLE: i128 = 5;

fn share(part: Total, whole: Total) -> String {
    let share = part.0 as f64 / whole.0.max(1) as f64;
    if share > 0.0 && share < 0.005 { "under 1%".into() } else { percent(share) }
}

pub(super) struct Words<'a> {
    /// Like `total wait`.
    pub cost: &'a str,
    pub notation: &'a Notation,
}

impl Words<'_> {
    fn show(&self, total: impl Into<Total>) -> String {
        self.notation.show_span(total)
    }

    fn seeing(&self, lookahead: Span) -> String {
        if lookahead == Span::ZERO {
            "no lookahead".into()
        } else {
            format!("a lookahead of {}", self.show(lookahead))
        }
    }

    fn gain(&self, baseline: Total, cost: Total) -> String {
        match baseline - cost {
            Total::ZERO => "no saving".into(),
            gain if gain < Total::ZERO => format!("a loss of {}", self.show(cost - baseline)),
            gain => {
                let little = if gain.0 * 100 < baseline.0 * LITTLE { ", which is little" } else { "" };
                format!("a saving of {} ({}){little}", self.show(gain), share(gain, baseline))
            }
        }
    }

    fn change(&self, before: Total, after: Total) -> String {
        match after - before {
            Total::ZERO => "no change".into(),
            more if more > Total::ZERO => format!("{} more", self.show(more)),
            _ => format!("{} less", self.show(before - after)),
        }
    }

    pub fn savings(&self, finding: &Finding) -> Option<String> {
        let (savings, recommended) = (finding.savings(false), finding.recommended());
        let listed = || savings.iter().filter(|it| it.listed);
        let chosen = listed()
            .find(|it| recommended.is_some_and(|least| it.lookahead >= least && it.lookahead > Span::ZERO));
        let (blind, chosen) = (savings.first()?, chosen.or(listed().min_by_key(|it| it.ours))?);
        let mut text = vec![format!(
            "With {}, the default policy has a {} of {} where the keeper has {}: {}.",
            self.seeing(chosen.lookahead),
            self.cost,
            self.show(chosen.ours),
            self.show(chosen.keeper),
            self.gain(chosen.keeper, chosen.ours)
        )];
        text.extend(chosen.holding.map(|(hold, cost)| {
            format!(
                "Against a keeper who holds a lockage up to {} for a ship in sight, it is {}.",
                self.show(hold),
                self.gain(cost, chosen.ours)
            )
        }));
        if chosen.lookahead > blind.lookahead {
            text.push(format!(
                "With {} it is {}. Seeing {} ahead, and not just the ships at the lock, means {} for the keeper and {} for the default policy.",
                self.seeing(blind.lookahead),
                self.gain(blind.keeper, blind.ours),
                self.show(chosen.lookahead),
                self.change(blind.keeper, chosen.keeper),
                self.change(blind.ours, chosen.ours)
            ));
        }
        let inexact = finding.savings(true).into_iter().find(|it| it.lookahead == chosen.lookahead);
        text.extend(inexact.map(|it| {
            format!(
                "With errors in the estimates for both, the default policy makes {}.",
                self.gain(it.keeper, it.ours)
            )
        }));
        text.extend(
            [
                self.setback("the default policy", &savings, |it| it.ours),
                self.setback("the keeper", &savings, |it| it.keeper),
            ]
            .into_iter()
            .flatten(),
        );
        text.extend(self.standby(finding));
        text.push(self.hindsight(finding.hindsight, blind, recommended));
        Some(text.join(" "))
    }

    fn standby(&self, finding: &Finding) -> Option<String> {
        let with = finding.standby?;
        let without = finding.runs(Policy::Lookahead, false).find(|it| it.lookahead == with.lookahead)?;
        let empty = |run: &Run| Some(run.outcome.as_ref().ok()?.measures.all.empty_lockages);
        let (before, after) = (without.cost()?, with.cost().filter(|&it| Some(it) < without.cost())?);
        Some(format!(
            "With {}, `--standby` takes the default policy from {} to {}, and its empty lockages from {} to {}.",
            self.seeing(with.lookahead?),
            self.show(before),
            self.show(after),
            empty(without)?,
            empty(with)?
        ))
    }

    /// The worst step at which more lookahead costs over 1% more.
    fn setback(&self, who: &str, savings: &[Saving], cost: fn(&Saving) -> Total) -> Option<String> {
        let steps = savings.windows(2).filter(|it| cost(&it[1]).0 * 100 > cost(&it[0]).0 * 101);
        let step = steps.max_by_key(|it| cost(&it[1]) - cost(&it[0]))?;
        let [less, more] =
            [0, 1].map(|at| format!("{} at {}", self.show(cost(&step[at])), self.show(step[at].lookahead)));
        Some(format!("More lookahead can do worse: {who} has {more}, against {less}."))
    }

    fn hindsight(&self, hindsight: &Run, blind: &Saving, recommended: Option<Span>) -> String {
        let cost = hindsight.cost().unwrap_or(Total::ZERO);
        let advice = match recommended {
            _ if cost >= blind.keeper => "That is no better than the keeper with no lookahead.".into(),
            Some(Span::ZERO) => {
                "The default policy gets 90% of its gain on the keeper with no lookahead at all.".into()
            }
            Some(least) => format!(
                "From {} on, every lookahead tried gets 90% of its gain on the keeper with none, so that much is enough.",
                self.show(least)
            ),
            None => {
                "None of the lookaheads tried gets 90% of its gain on the keeper with none, and keeps it."
                    .into()
            }
        };
        let unproven = hindsight.outcome.as_ref().ok().filter(|outcome| outcome.status == Status::Bounded);
        let caveat = unproven.map(|outcome| match outcome.lower_bound {
            Some(bound) => format!(
                " Hindsight is only bounded here: the true optimum may be as low as {}.",
                self.show(bound)
            ),
            None => " Hindsight is only the best plan found here: a better one may exist.".into(),
        });
        format!("Hindsight gives {}. {advice}{}", self.show(cost), caveat.unwrap_or_default())
    }

    /// From the lock `first` to the lock `other`. Their weights may differ, so it goes by the plain totals.
    pub fn difference(
        &self,
        names: [&str; 2],
        findings: [&Finding; 2],
        objective: Objective,
    ) -> Option<String> {
        let total = |run: &Run| Some(run.outcome.as_ref().ok()?.summary.total(objective));
        let change = |policy, pick: fn(Vec<&Run>) -> Option<&Run>| {
            let before = pick(findings[0].runs(policy, false).filter(|it| it.listed).collect())?;
            let after = findings[1].runs(policy, false).find(|it| it.lookahead == before.lookahead)?;
            Some((self.seeing(before.lookahead?), total(before)?, total(after)?))
        };
        let (seeing, before, after) = change(Policy::KEEPER, |runs| runs.first().copied())?;
        let by = self.change(before, after);
        let ours = change(Policy::Lookahead, |runs| runs.last().copied()).map(|(seeing, before, after)| {
            format!(
                " Under the default policy with {seeing}, it goes from {} to {}.",
                self.show(before),
                self.show(after)
            )
        });
        Some(format!(
            "From {} to {}, the total {} goes from {} to {} under the keeper with {seeing}: {by}.{}",
            names[0],
            names[1],
            crate::export::words::objective_key(objective),
            self.show(before),
            self.show(after),
            ours.unwrap_or_default()
        ))
    }

    /// `model` is the keeper's at the lock `name`, which comes nearest.
    pub fn record(&self, name: &str, recorded: Delays, model: Delays) -> String {
        let against = |model, record| against_record(model, record, self.notation);
        let figures = format!(
            "the keeper at {name} has a mean delay of {}, and a 90th percentile of {}",
            against(model.mean, recorded.mean),
            against(model.p90, recorded.p90)
        );
        if model.reproduces(recorded) {
            format!("The model reproduces the log: {figures}.")
        } else {
            format!(
                "The model does not reproduce the log: {figures}. So these runs say nothing of what the real lock could save. `lockmaster fit` looks for a lock file that does."
            )
        }
    }
}
