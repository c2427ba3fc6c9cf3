//! A comparison for programs.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{ComparisonReport, hold_of};
use crate::export::words::{objective_key, policy_key};
use crate::export::{Json, SummaryJson, share_in_ticks, status_key};
use crate::files::Notation;
use crate::model::{Problem, Span};
use crate::report::fit::delays_json;
use crate::report::measures;
use crate::report::sheet::{self, Cell};
use crate::study::Saving;

fn number(span: Option<Span>) -> Option<Value> {
    span.map(Notation::json_number)
}

impl ComparisonReport<'_> {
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
        let findings = self.by_lock().filter_map(move |(name, it)| {
            let text = if self.disagrees() { self.record_sentence()? } else { self.words().savings(&it)? };
            Some(json!({ "lock": name, "enough_lookahead": number(it.enough()), "recommended_lookahead": number(it.recommended()), "text": text }))
        });
        let failed = self.failures().map(|(lock, message)| json!({ "lock": lock, "message": message }));
        Json::object(vec![
            ("objective", objective_key(self.objective).into()),
            ("cut_short", self.cut_short.into()),
            ("runs", Json::list(runs)),
            ("findings", Json::list(findings)),
            ("failed", Json::list(failed)),
            ("headline", self.findings().into_iter().next().into()),
            ("record", self.record().into()),
            ("savings", Json::list(self.savings().into_iter())),
            ("assumptions", Json::list(self.assumptions().into_iter())),
        ])
    }

    fn record(&self) -> Option<Value> {
        let recorded = self.recorded?;
        let models = self.by_lock().filter_map(|(name, it)| {
            let (lookahead, model) = it.beside(recorded)?;
            Some(json!({ "lock": name, "lookahead": number(Some(lookahead)), "model": delays_json(model), "agrees": model.reproduces(recorded) }))
        });
        let models: Vec<Value> = models.collect();
        Some(
            json!({ "recorded": delays_json(recorded), "agrees": models.iter().any(|it| it["agrees"] == true), "models": models }),
        )
    }

    fn savings(&self) -> Vec<Value> {
        let one = |name: &str, inexact, it: Saving| {
            let share = (it.keeper - it.ours).0 as f64 / it.keeper.0.max(1) as f64;
            json!({
                "lock": name,
                "lookahead": number(Some(it.lookahead)),
                "eta_error": number(self.eta_error(inexact)),
                "keeper_cost": Notation::json_number(it.keeper),
                "cost": Notation::json_number(it.ours),
                "saving": Notation::json_number(it.keeper - it.ours),
                "share": Notation::json_number(Span(share_in_ticks(share.max(-1e6)))),
            })
        };
        let mut savings = Vec::new();
        for (name, finding) in self.by_lock() {
            for inexact in [false, true] {
                savings.extend(
                    finding
                        .savings(inexact)
                        .into_iter()
                        .filter(|it| it.listed)
                        .map(|it| one(name, inexact, it)),
                );
            }
        }
        savings
    }

    pub(super) fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let (names, cost) =
            (&self.locks.names, self.locks.problems.iter().any(Problem::is_weighted).then_some("cost"));
        let standby = self.done().any(|it| it.0.standby).then_some("standby");
        sheet::csv(out, self.locks.notation, names.iter().any(|name| !name.is_ascii()), |sheet| {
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
