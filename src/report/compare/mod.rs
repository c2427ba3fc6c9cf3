//! A comparison of policies, lookaheads and locks.

mod data;
mod finding;

use std::io::{self, Write};

pub use data::LockSaving;
use finding::Words;
use maud::{Markup, html};

use super::locks::{FailedLock, Locks};
use super::measures::{self, TextTable};
use super::picture::{self, Chart, Figure, Line, page, round_ticks};
use super::text::{self, cell, percent};
use super::{Format, Report};
use crate::export::words::{objective_key, policy_key};
use crate::files::Notation;
use crate::model::{Objective, Problem, Span, Status};
use crate::online::Policy;
use crate::study::{Delays, EtaError, Finding, Outcome, Run, advised};

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv, Format::Html, Format::Svg];

/// What more lookahead, or another lock, buys.
pub struct CompareReport {
    /// A time limit or the caller ended the comparison, so runs are missing.
    pub cut_short: bool,
    pub(crate) locks: Locks,
    pub(crate) runs: Vec<Run>,
    /// What the log says, if it has start times.
    pub(crate) recorded: Option<Delays>,
    pub(crate) objective: Objective,
    pub(crate) error: Option<EtaError>,
}

/// A keeper who does not hold has no holding time.
fn hold_of(run: &Run) -> Option<Span> {
    run.policy.hold().filter(|_| run.policy != Policy::KEEPER)
}

impl Report for CompareReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        &self.locks.notation
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let findings = self.findings();
        match format {
            Format::Json => self.json().write(out),
            Format::Csv => self.csv(out),
            Format::Svg => picture::write_svg(out, self.title(), &[self.chart()], &findings),
            Format::Html => page::write(out, self.title(), self.page(&findings)),
            _ => {
                // Nobody should read the figures before the warning, or miss it once they have scrolled by.
                if self.disagrees() {
                    text::headline(out, &findings[0])?;
                    writeln!(out)?;
                }
                text::assumptions(out, &self.assumptions())?;
                measures::write_grid(out, &self.grid(false))?;
                self.recorded
                    .iter()
                    .try_for_each(|&recorded| measures::write_grid(out, &self.record_grid(recorded)))?;
                findings.iter().try_for_each(|finding| text::headline(out, finding))
            }
        }
    }
}

impl CompareReport {
    /// The locks that could take the traffic, in the order of the request. Each of the others has a notice.
    pub fn lock_names(&self) -> &[String] {
        &self.locks.names
    }

    /// The runs that were asked for. The `problem` of each is an index into [`lock_names`](Self::lock_names).
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| run.listed)
    }

    fn title(&self) -> &'static str {
        if self.locks.are_several() {
            "What another lock changes"
        } else {
            "What lookahead and better scheduling are worth"
        }
    }

    fn done(&self) -> impl Iterator<Item = (&Run, &Outcome)> {
        self.runs().filter_map(|run| Some((run, run.outcome.as_ref().ok()?)))
    }

    /// With the runs of one lock and lookahead together.
    fn in_order(&self) -> Vec<(&Run, &Outcome)> {
        let mut runs: Vec<_> = self.done().collect();
        let rank = |run: &Run| (run.policy == Policy::Lookahead, matches!(run.policy, Policy::Keeper(_)));
        runs.sort_by_key(|(run, _)| {
            (run.problem, run.lookahead.is_none(), run.lookahead, run.inexact, rank(run))
        });
        runs
    }

    fn failures(&self) -> impl Iterator<Item = FailedLock> {
        let of_run = |run: &Run| {
            let why = format!("{}: {}", self.label(run), run.outcome.as_ref().err()?);
            Some(FailedLock { name: self.locks.names[run.problem].clone(), why: why.into() })
        };
        self.locks.failed.iter().cloned().chain(self.runs.iter().filter_map(of_run))
    }

    fn by_lock(&self) -> impl Iterator<Item = (&str, Finding<'_>)> {
        self.locks
            .names
            .iter()
            .enumerate()
            .filter_map(|(lock, name)| Some((&**name, Finding::of(&self.runs, lock)?)))
    }

    fn words(&self) -> Words<'_> {
        let cost = match (self.locks.problems.iter().any(Problem::is_weighted), self.objective) {
            (false, Objective::Wait) => "total wait",
            (false, Objective::Passage) => "total passage",
            (true, Objective::Wait) => "weighted wait",
            (true, Objective::Passage) => "weighted passage",
        };
        Words { cost, notation: &self.locks.notation }
    }

    /// Only one of several locks can be the real one: the first that reproduces the record, or else the nearest.
    fn nearest_to(&self, recorded: Delays) -> Option<(&str, Delays)> {
        let models = self.by_lock().filter_map(|(name, finding)| Some((name, finding.beside(recorded)?.1)));
        models.min_by_key(|(_, model)| {
            (!model.reproduces(recorded)).then(|| model.mean.0.abs_diff(recorded.mean.0))
        })
    }

    fn disagrees(&self) -> bool {
        self.recorded.is_some_and(|recorded| {
            self.nearest_to(recorded).is_some_and(|(_, model)| !model.reproduces(recorded))
        })
    }

    fn record_sentence(&self) -> Option<String> {
        let (name, model) = self.nearest_to(self.recorded?)?;
        Some(self.words().record(name, self.recorded?, model))
    }

    fn differences(&self) -> Vec<String> {
        let found: Vec<_> = self.by_lock().collect();
        let from_first = |(name, finding): &(&str, Finding)| {
            self.words().difference([found[0].0, name], [&found[0].1, finding], self.objective)
        };
        found.iter().skip(1).filter_map(from_first).collect()
    }

    /// What the runs show, in sentences with the most important first. None states a saving if the model does not
    /// reproduce the log.
    pub fn findings(&self) -> Vec<String> {
        let savings = self.by_lock().filter(|_| !self.disagrees()).filter_map(|(name, finding)| {
            let sentences = self.words().savings(&finding)?;
            Some(if self.locks.are_several() { format!("{name}: {sentences}") } else { sentences })
        });
        let mut findings: Vec<String> = self.differences().into_iter().chain(savings).collect();
        let place = if self.disagrees() { 0 } else { findings.len() };
        findings.splice(place..place, self.record_sentence());
        findings.extend(self.failures().map(|lock| lock.sentence().to_string()));
        findings.extend(self.cut_short.then(|| "The comparison was cut short, so runs are missing.".into()));
        findings
    }

    /// The name of the line that `run` belongs to.
    fn label(&self, run: &Run) -> String {
        let is_bounded = run.outcome.as_ref().is_ok_and(|outcome| outcome.status == Status::Bounded);
        let name = match run.policy {
            _ if run.is_hindsight() => {
                if is_bounded {
                    "hindsight (bounded)"
                } else {
                    "hindsight"
                }
            }
            _ if run.standby => "lookahead, standing by",
            Policy::Keeper(hold) if hold > Span::ZERO => "keeper holding",
            policy => policy_key(policy),
        };
        format!("{name}{}", if run.inexact { ", inexact" } else { "" })
    }

    /// One row for each run, or for each of its directions.
    fn grid(&self, by_direction: bool) -> TextTable {
        let Locks { names, problems, notation, .. } = &self.locks;
        let show = |span| notation.show_span(span);
        let rows = self.in_order().into_iter().flat_map(|(run, Outcome { measures, cost, .. })| {
            let problem = &problems[run.problem];
            let advised =
                if run.lookahead.is_some() && run.lookahead == advised(problem) { " (advised)" } else { "" };
            let label = self.label(run);
            let (name, inexact) = label.split_at(label.find(',').unwrap_or(label.len()));
            let settings = vec![
                cell(self.locks.are_several().then_some(&names[run.problem])),
                run.lookahead.map_or("all".into(), show) + advised,
                hold_of(run).map_or(label.clone(), |hold| format!("{name} {}{inexact}", show(hold))),
            ];
            let used = problem.lock().chambers().iter().zip(&measures.chambers);
            let used: Vec<_> = used
                .map(|(chamber, usage)| format!("{}: {}", chamber.name, percent(usage.busy_share)))
                .collect();
            let whole = vec![(String::new(), notation.show_span(*cost), &measures.all, used.join(", "))];
            let parts = measures
                .by_direction
                .iter()
                .map(|(way, service)| (way.to_string(), String::new(), service, String::new()))
                .collect();
            if by_direction { parts } else { whole }.into_iter().map(move |(way, total, service, used)| {
                [settings.clone(), vec![way, total], measures::shown(service, notation), vec![used]].concat()
            })
        });
        let totals = [">total wait", ">total passage", ">weighted wait", ">weighted passage"];
        let total = totals.into_iter().find(|heading| heading[1..] == *self.words().cost).unwrap_or(">cost");
        (
            [&["lock", "lookahead", "policy", "way", total][..], &measures::HEADINGS, &["in use"]].concat(),
            rows.collect(),
        )
    }

    fn record_grid(&self, recorded: Delays) -> TextTable {
        let show = |span| self.locks.notation.show_roughly(span);
        let row = |label: String, delays: Delays| {
            vec![label, delays.ships.to_string(), show(delays.mean), show(delays.p90)]
        };
        let models = self.by_lock().filter_map(|(name, finding)| {
            let (lookahead, model) = finding.beside(recorded)?;
            Some(row(format!("keeper at {name}, lookahead {}", show(lookahead)), model))
        });
        (
            vec!["", ">ships", ">mean delay", ">90% delay"],
            [row("the record".into(), recorded)].into_iter().chain(models).collect(),
        )
    }

    /// The keeper, the default policy and hindsight. The table has the other policies.
    fn chart(&self) -> Figure {
        let (mut lines, several) = (Vec::<Line>::new(), self.locks.are_several());
        for (run, outcome) in self.in_order() {
            let (colour, style) = match run.policy {
                _ if run.is_hindsight() => (4, 4),
                _ if run.standby => (3, 2),
                Policy::Lookahead => (0, 3 * usize::from(run.inexact)),
                Policy::KEEPER => (1, if run.inexact { 5 } else { 1 }),
                Policy::Keeper(_) if !run.inexact && !several => (2, 2),
                _ => continue,
            };
            let label = if several {
                format!("{}: {}", self.label(run), self.locks.names[run.problem])
            } else {
                self.label(run)
            };
            let mean =
                Span((outcome.cost.0 / outcome.measures.all.ships.max(1) as i128).min(Span::LIMIT.0.into())
                    as i64);
            let point = (run.lookahead.map(|lookahead| lookahead.0), mean);
            match lines.iter_mut().find(|line| line.label == label) {
                Some(line) => line.points.push(point),
                None => lines.push(Line {
                    label,
                    style,
                    colour: if several { run.problem } else { colour },
                    points: vec![point],
                    band: Vec::new(),
                }),
            }
        }
        let weighted = if self.locks.problems.iter().any(Problem::is_weighted) { "weighted " } else { "" };
        let furthest = self.done().filter_map(|(run, _)| run.lookahead).max().unwrap_or(Span::ZERO);
        let ticks = round_ticks(0, furthest.0, 9, &self.locks.notation);
        let measure = format!("mean {weighted}{} of a ship", objective_key(self.objective));
        Chart { lines, titles: [&measure, "lookahead"], ticks, ceiling: Span::LIMIT }
            .draw(&self.locks.notation)
    }

    fn page(&self, findings: &[String]) -> Markup {
        let directed = self.locks.problems.iter().any(Problem::has_directions);
        html! {
            (page::leads(findings))
            @if let Some(recorded) = self.recorded { (page::table(&self.record_grid(recorded))) }
            (picture::svg("Waiting against lookahead; the table below has the figures", [&self.chart()]))
            h2 { "All runs" }
            (page::table(&self.grid(false)))
            @if directed { details { summary { "By direction" } (page::table(&self.grid(true))) } }
            (page::assumptions(&self.assumptions()))
        }
    }

    fn assumptions(&self) -> Vec<String> {
        let mut list = self.locks.assumptions();
        list.push(self.error.map_or("Every ship within the lookahead is known, with its exact arrival.".into(), |error| {
            format!("In the runs marked inexact, a ship's first estimate is off by up to {} either way (seed {}), and the error halves each time the ship has come half the remaining way. Waits count from the true arrivals. All other runs know them exactly.", self.locks.notation.show_span(error.spread), error.seed)
        }));
        list.push("Ships arrive as in the log under every lock and policy. The keeper is a sensible operator with no optimiser, the default policy lookahead plans for all ships in view, and hindsight knows the whole log. Savings are between runs of this model.".into());
        list.extend(self.recorded.is_none().then(|| {
            "The traffic has no start times, so nothing shows that the model is true of the real lock.".into()
        }));
        list
    }
}
