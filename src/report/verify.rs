//! The checker's answer.

use std::io::{self, Write};

use serde_json::json;

use super::sheet::{self, Cell};
use super::text::{self, cell, counted, listed};
use super::{Format, Report, measures};
use crate::export::{Json, Subject, SummaryJson, numbers};
use crate::files::{Notation, PlanFile};
use crate::model::{Objective, Problem, Summary};
use crate::study::Measures;
use crate::verify::{InvalidPlan, Style, Violation};

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv];

/// Whether a plan keeps every rule.
pub struct VerifyReport {
    /// The lock and the ships, as they were read.
    pub problem: Problem,
    /// The plan's totals, or else the rules that it breaks.
    pub verdict: Result<Summary, InvalidPlan>,
    pub(crate) notation: Notation,
    pub(crate) plan: PlanFile,
    pub(crate) objective: Objective,
}

impl Report for VerifyReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        &self.notation
    }

    fn is_yes(&self) -> bool {
        self.verdict.is_ok()
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let Self { problem, notation, plan, verdict, .. } = self;
        let (subject, objective) = (Subject { problem, notation }, self.objective);
        let violations = verdict.as_ref().err().map_or(&[][..], |invalid| &invalid.violations);
        let measures = verdict.as_ref().ok().map(|summary| (Measures::of(problem, &plan.lockages), summary));
        let number = |violation: &Violation| violation.lockage.map(|index| index + 1);
        match (format, measures) {
            (Format::Json, measures) => {
                let each = violations.iter().map(|violation| {
                json!({ "rule": violation.rule(), "message": message(subject, plan, violation), "lockage": number(violation), "ships": numbers(&violation.ships) })
            });
                let summary = Json::of(&measures.map(|(measures, summary)| {
                    SummaryJson::of(&measures, problem.lock(), summary.cost(objective), None)
                }));
                Json::object(vec![
                    ("valid", violations.is_empty().into()),
                    ("violations", Json::list(each)),
                    ("summary", summary),
                ])
                .write(out)
            }
            (Format::Csv, Some((measures, summary))) => sheet::csv(out, notation, false, |sheet| {
                let cost = problem.is_weighted().then_some(Cell::Span(summary.cost(objective)));
                sheet
                    .headings(&measures::KEYS.into_iter().chain(cost.map(|_| "cost")).collect::<Vec<_>>())?;
                sheet.row(&measures::cells(&measures.all).into_iter().chain(cost).collect::<Vec<_>>())
            }),
            (Format::Csv, None) => {
                sheet::csv(out, notation, subject.names().any(sheet::needs_mark), |sheet| {
                    sheet.headings(&["rule", "lockage", "message"])?;
                    violations.iter().try_for_each(|violation| {
                        sheet.row(&[
                            Cell::Text(violation.rule()),
                            Cell::Text(&cell(number(violation))),
                            Cell::Text(&message(subject, plan, violation)),
                        ])
                    })
                })
            }
            (_, Some((measures, summary))) => {
                measures::grids(&measures, problem.lock(), notation)
                    .iter()
                    .try_for_each(|grid| measures::write_grid(out, grid))?;
                text::headline(out, "The plan is valid.")?;
                text::headline(out, &measures::headline(&measures.all, notation))?;
                measures::cost(subject, summary, objective).map_or(Ok(()), |cost| text::headline(out, &cost))
            }
            (_, None) => {
                text::table(out, &["rule", "violation"], || {
                    violations
                        .iter()
                        .map(|violation| vec![violation.rule().to_owned(), message(subject, plan, violation)])
                })?;
                writeln!(out)?;
                text::headline(
                    out,
                    &format!("The plan is not valid: {}.", counted(violations.len(), "violation")),
                )
            }
        }
    }
}

fn message(subject: Subject, plan: &PlanFile, violation: &Violation) -> String {
    let Subject { problem, notation } = subject;
    let ship = |index: usize| match problem.ships().get(index).and_then(|ship| ship.name.as_ref()) {
        Some(name) => format!("ship {} ({name})", index + 1),
        None => subject.mention(index),
    };
    let style = Style {
        ship: &ship,
        list: &listed,
        time: &|time| notation.show_time(time),
        span: &|span| notation.show_span(span),
    };
    let what = violation.words(problem, &plan.lockages, &style);
    let Some(index) = violation.lockage else { return what };
    format!(
        "lockage {} (chamber {} at {}) {what}",
        index + 1,
        plan.chambers[index],
        notation.show_time(plan.lockages[index].start)
    )
}
