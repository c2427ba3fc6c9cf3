//! A plan, in every format.

mod page;
mod sheets;
mod table;

use std::io::{self, Write};

use super::Format;
use super::picture::{self, Timeline};
use crate::export::Subject;
use crate::export::{Json, Wording, plan_json, words};
use crate::model::{Lockage, Plan, Status, Total};
use crate::study::Measures;

pub(crate) const FORMATS: &[Format] =
    &[Format::Table, Format::Json, Format::Csv, Format::Xlsx, Format::Html, Format::Svg];

#[derive(Clone, Copy)]
pub(crate) struct PlanReport<'a> {
    pub subject: Subject<'a>,
    pub plan: &'a Plan,
    /// How it was made, like "policy fcfs, seeing 1h ahead"; for plans that are not hindsight.
    pub method: &'a str,
    /// For pages and tables.
    pub assumptions: &'a [String],
    /// A time limit or Ctrl-C hurried the planning.
    pub cut_short: bool,
    /// Pictures colour lockages by class, not by direction.
    pub by_class: bool,
}

impl<'a> PlanReport<'a> {
    pub fn write(self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Json => self.json().write(out),
            Format::Csv => self.csv(out),
            Format::Xlsx => self.workbook(out),
            Format::Html => self.page(out),
            Format::Svg => picture::write_svg(
                out,
                self.title(),
                &[self.timeline().draw()],
                &self.verdict(&self.measures()),
            ),
            Format::Table | Format::Dot => self.table(out),
        }
    }

    pub(super) fn timeline(&self) -> Timeline<'a> {
        Timeline::of(
            self.subject.problem.lock(),
            self.subject.notation,
            self.subject.problem.ships(),
            &self.plan.lockages,
        )
        .by_class(self.by_class)
    }

    fn title(&self) -> &str {
        self.subject.problem.lock().name().unwrap_or("Lock plan")
    }

    fn measures(&self) -> Measures {
        Measures::of(self.subject.problem, &self.plan.lockages)
    }

    fn is_explained(&self) -> bool {
        self.plan.lockages.first().is_some_and(|lockage| lockage.reason().is_some())
    }

    /// The reason with its certainty, or nothing.
    fn reason(&self, lockage: &Lockage) -> String {
        let wording = || Wording::of(self.subject.problem, self.plan.objective, self.subject.notation);
        let spelt = |reason| Some(format!("{} ({})", wording().sentence(lockage)?, words::certainty(reason)));
        lockage.reason().and_then(spelt).unwrap_or_default()
    }

    pub(super) fn json(&self) -> Json<'a> {
        plan_json(self.subject, self.plan, self.cut_short)
    }

    /// The totals, and what is known about the plan's quality.
    fn verdict(&self, measures: &Measures) -> Vec<String> {
        let cost = super::measures::cost(self.subject, &self.plan.summary, self.plan.objective);
        let totals = super::measures::headline(&measures.all, self.subject.notation);
        [totals].into_iter().chain(cost).chain([self.status()]).collect()
    }

    pub fn status(&self) -> String {
        let (plan, notation) = (self.plan, self.subject.notation);
        let (cost, what) = (
            plan.summary.cost(plan.objective),
            words::cost_name(plan.objective, self.subject.problem.is_weighted()),
        );
        match plan.status {
            Status::Optimal if cost == Total::ZERO => "Status: optimal.".into(),
            Status::Optimal => {
                format!("Status: optimal. No valid plan has less {what} than {}.", notation.show_span(cost))
            }
            Status::Online => format!("Status: online ({}).", self.method),
            Status::Bounded if plan.lower_bound.is_none() => {
                "Status: bounded. The plan is valid, but the search could not prove a bound for it.".into()
            }
            Status::Bounded => {
                let bound = plan.lower_bound.unwrap_or(Total::ZERO);
                format!(
                    "Status: bounded. The search was cut short: no plan has less {what} than {}, a gap of {} or {:.2}% of this plan's.",
                    notation.show_span(bound),
                    notation.show_span(cost - bound),
                    100.0 * (cost - bound).0 as f64 / cost.0 as f64
                )
            }
            Status::Stopped(stop) => format!(
                "Status: stopped. At {}, {} finds no free chamber. {}",
                notation
                    .show_time(self.subject.problem.lock().ready(&self.subject.problem.ships()[stop.ship])),
                self.subject.mention(stop.ship),
                if stop.avoidable {
                    "A plan without waiting exists, but it could not be seen in time; see `lockmaster advise`."
                } else {
                    "No plan avoids waiting; `lockmaster check` shows why, and `--policy lookahead` carries on."
                }
            ),
        }
    }
}
