//! A plan, in every format.

mod page;
mod sheets;
mod table;

use std::io::{self, Write};

use super::picture::{self, Timeline};
use super::{Format, Report};
use crate::export::{Json, Subject, Wording, plan_frame, plan_head, plan_json, words};
use crate::files::{Frame, Message, Notation, Setting, message};
use crate::model::{Lockage, Plan, Problem, Status, Stop, Total};
use crate::study::Measures;

pub(crate) const FORMATS: &[Format] =
    &[Format::Table, Format::Json, Format::Csv, Format::Xlsx, Format::Html, Format::Svg];

/// Which chamber each ship takes, and when.
pub struct PlanReport {
    /// The lock and the ships, as they were read.
    pub problem: Problem,
    /// It names the ships and chambers of the problem by their indices.
    pub plan: Plan,
    /// A time limit or the caller hurried the planning.
    pub cut_short: bool,
    pub(crate) notation: Notation,
    /// How it was made, like "policy fcfs, seeing 1h ahead"; for plans that are not hindsight.
    pub(crate) method: String,
    /// For pages and tables.
    pub(crate) assumptions: Vec<String>,
    /// Pictures colour lockages by class, not by direction.
    pub(crate) by_class: bool,
}

impl Report for PlanReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        &self.notation
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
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

    fn is_yes(&self) -> bool {
        !matches!(self.plan.status, Status::Stopped(_))
    }

    fn outline(&self, out: &mut dyn Write) -> io::Result<()> {
        self.head().write(out)
    }

    fn ships(&self) -> Option<Frame> {
        Some(plan_frame(self.subject(), &self.plan))
    }
}

impl PlanReport {
    pub(super) fn subject(&self) -> Subject<'_> {
        Subject { problem: &self.problem, notation: &self.notation }
    }

    fn timeline(&self) -> Timeline<'_> {
        Timeline::of(self.problem.lock(), &self.notation, self.problem.ships(), &self.plan.lockages)
            .by_class(self.by_class)
    }

    fn title(&self) -> &str {
        self.problem.lock().name().unwrap_or("Lock plan")
    }

    fn measures(&self) -> Measures {
        Measures::of(&self.problem, &self.plan.lockages)
    }

    fn is_explained(&self) -> bool {
        self.plan.lockages.first().is_some_and(|lockage| lockage.reason().is_some())
    }

    /// The reason with its certainty, or nothing.
    fn reason(&self, lockage: &Lockage) -> String {
        let wording = || Wording::of(&self.problem, self.plan.objective, &self.notation);
        let spelt = |reason| Some(format!("{} ({})", wording().sentence(lockage)?, words::certainty(reason)));
        lockage.reason().and_then(spelt).unwrap_or_default()
    }

    pub(super) fn json(&self) -> Json<'_> {
        plan_json(self.subject(), &self.plan, self.cut_short)
    }

    /// Its JSON without the two long lists.
    pub(super) fn head(&self) -> Json<'_> {
        Json::of(&plan_head(self.subject(), &self.plan, self.cut_short))
    }

    /// The totals, and what is known about the plan's quality.
    fn verdict(&self, measures: &Measures) -> Vec<String> {
        let cost = super::measures::cost(self.subject(), &self.plan.summary, self.plan.objective);
        let totals = super::measures::headline(&measures.all, &self.notation);
        [totals].into_iter().chain(cost).chain([self.status().to_string()]).collect()
    }

    /// Its status, if whoever does not read the table should be warned of it.
    pub(crate) fn caveat(&self) -> Option<Message> {
        matches!(self.plan.status, Status::Stopped(_) | Status::Bounded).then(|| self.status())
    }

    fn status(&self) -> Message {
        let (plan, notation) = (&self.plan, &self.notation);
        let (cost, what) =
            (plan.summary.cost(plan.objective), words::cost_name(plan.objective, self.problem.is_weighted()));
        let status: String = match plan.status {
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
            Status::Stopped(stop) => return self.stop(stop),
        };
        status.into()
    }

    fn stop(&self, stop: Stop) -> Message {
        let time = self.notation.show_time(self.problem.lock().ready(&self.problem.ships()[stop.ship]));
        let ship = self.subject().mention(stop.ship);
        let remedy = if stop.avoidable {
            "A plan without waiting exists, but it could not be seen in time; see `lockmaster advise`.".into()
        } else {
            message!(
                "No plan avoids waiting; `lockmaster check` shows why, and ",
                Setting::POLICY.set_to("lookahead"),
                " carries on."
            )
        };
        message!(format!("Status: stopped. At {time}, {ship} finds no free chamber. "), remedy)
    }
}
