//! A comparison for programs.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{CompareReport, hold_of};
use crate::export::words::{objective_key, policy_key};
use crate::export::{Json, SummaryJson, share_in_ticks, status_key};
use crate::files::Notation;
use crate::model::{Problem, Span, Total};
use crate::report::fit::delays_json;
use crate::report::measures;
use crate::report::sheet::{self, Cell};
use crate::study::Finding;

/// The costs of the keeper and of the default policy at one lock, when both know the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LockSaving {
    /// An index into [`CompareReport::lock_names`].
    pub lock: usize,
    /// How far ahead both see.
    pub lookahead: Span,
    /// How far off first estimates are, unless they are exact.
    pub eta_error: Option<Span>,
    /// The keeper's total of the objective.
    pub keeper_cost: Total,
    /// The default policy's.
    pub cost: Total,
}

fn number(span: Option<Span>) -> Option<Value> {
    span.map(Notation::json_number)
}

impl CompareReport {
    fn eta_error(&self, inexact: bool) -> Option<Span> {
        self.error.filter(|_| inexact).map(|error| error.spread)
    }

    pub(super) fn json(&self) -> Json<'_> {
        let runs = self.done().map(move |(run, outcome)| {
            let lock = self.locks.problems[run.problem].lock();
            json!({
                "lock": self.locks.names[run.problem],
                "policy": policy_key(run.policy),
                "lookahead": number(run.lookahead).unwrap_or_else(|| "all".into()),
                "hold": number(hold_of(run)),
                "eta_error": number(self.eta_error(run.inexact)),
                "standby": run.standby,
                "status": status_key(outcome.status),
                "summary": SummaryJson::of(&outcome.measures, lock, outcome.cost, outcome.lower_bound),
            })
        });
        let findings = self.by_lock().filter_map(move |(name, finding)| {
            let text = if self.disagrees() { self.record_sentence()? } else { self.words().savings(&finding)? };
            Some(json!({ "lock": name, "enough_lookahead": number(finding.enough()), "recommended_lookahead": number(finding.recommended()), "text": text }))
        });
        let failed = self.failures().map(|lock| lock.json());
        Json::object(vec![
            ("objective", objective_key(self.objective).into()),
            ("cut_short", self.cut_short.into()),
            ("runs", Json::list(runs)),
            ("findings", Json::list(findings)),
            ("failed", Json::list(failed)),
            ("headline", self.findings().into_iter().next().into()),
            ("record", self.record().into()),
            ("savings", Json::list(self.savings().into_iter().map(|saving| self.saving_json(saving)))),
            ("assumptions", Json::list(self.assumptions().into_iter())),
        ])
    }

    fn record(&self) -> Option<Value> {
        let recorded = self.recorded?;
        let models = self.by_lock().filter_map(|(name, finding)| {
            let (lookahead, model) = finding.beside(recorded)?;
            Some(json!({ "lock": name, "lookahead": number(Some(lookahead)), "model": delays_json(model), "agrees": model.reproduces(recorded) }))
        });
        let models: Vec<Value> = models.collect();
        Some(
            json!({ "recorded": delays_json(recorded), "agrees": models.iter().any(|model| model["agrees"] == true), "models": models }),
        )
    }

    /// For each lock and lookahead, what the default policy saves over the keeper.
    pub fn savings(&self) -> Vec<LockSaving> {
        let mut savings = Vec::new();
        for lock in 0..self.locks.names.len() {
            let Some(finding) = Finding::of(&self.runs, lock) else { continue };
            for inexact in [false, true] {
                let listed = finding.savings(inexact).into_iter().filter(|saving| saving.listed);
                savings.extend(listed.map(|saving| LockSaving {
                    lock,
                    lookahead: saving.lookahead,
                    eta_error: self.eta_error(inexact),
                    keeper_cost: saving.keeper,
                    cost: saving.ours,
                }));
            }
        }
        savings
    }

    fn saving_json(&self, saving: LockSaving) -> Value {
        let saved = saving.keeper_cost - saving.cost;
        let share = saved.0 as f64 / saving.keeper_cost.0.max(1) as f64;
        json!({
            "lock": self.locks.names[saving.lock],
            "lookahead": number(Some(saving.lookahead)),
            "eta_error": number(saving.eta_error),
            "keeper_cost": Notation::json_number(saving.keeper_cost),
            "cost": Notation::json_number(saving.cost),
            "saving": Notation::json_number(saved),
            "share": Notation::json_number(Span(share_in_ticks(share.max(-1e6)))),
        })
    }

    pub(super) fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let (names, cost) =
            (&self.locks.names, self.locks.problems.iter().any(Problem::is_weighted).then_some("cost"));
        let standby = self.done().any(|(run, _)| run.standby).then_some("standby");
        sheet::csv(out, &self.locks.notation, names.iter().any(|name| !name.is_ascii()), |sheet| {
            let settings = ["lock", "policy", "lookahead", "hold", "eta_error", "status"];
            sheet
                .headings(&[&settings[..], &measures::KEYS, cost.as_slice(), standby.as_slice()].concat())?;
            self.done().try_for_each(|(run, outcome)| {
                let span = |span: Option<Span>, otherwise| span.map_or(Cell::Text(otherwise), Cell::from);
                let settings = [
                    Cell::Text(&names[run.problem]),
                    Cell::Text(policy_key(run.policy)),
                    span(run.lookahead, "all"),
                    span(hold_of(run), ""),
                    span(self.eta_error(run.inexact), ""),
                    Cell::Text(status_key(outcome.status)),
                ];
                let cost = cost.map(|_| Cell::Span(outcome.cost));
                let standby = standby.map(|_| Cell::Text(if run.standby { "true" } else { "false" }));
                sheet.row(
                    &[
                        &settings[..],
                        &measures::cells(&outcome.measures.all),
                        cost.as_slice(),
                        standby.as_slice(),
                    ]
                    .concat(),
                )
            })
        })
    }
}
