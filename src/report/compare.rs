//! A comparison of policies, lookaheads and locks.

use std::io::{self, Write};

use maud::{Markup, html};
use serde_json::{Value, json};

use super::measures::{self, Grid};
use super::picture::{self, Figure, Line, curve, page};
use super::sheet::{self, Cell};
use super::text::{self, cell, counted, listed, percent};
use super::{Format, finding};
use crate::export::Json;
use crate::export::SummaryJson;
use crate::export::status_key;
use crate::export::words;
use crate::files::{Notation, printable};
use crate::model::{Chamber, Objective, Problem, Span, Status};
use crate::online::Policy;
use crate::study::{EtaError, Finding, Outcome, Run, advised};

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv, Format::Html, Format::Svg];
const TITLE: &str = "What lookahead is worth";

pub(crate) struct ComparisonReport<'a> {
    /// The traffic's file.
    pub traffic: &'a str,
    /// Each lock's name, beside its problem.
    pub locks: &'a [String],
    pub problems: &'a [Problem],
    pub runs: &'a [Run],
    /// The locks that could not be run, each with the reason.
    pub failed: &'a [(String, String)],
    /// Runs are missing, since a time limit or Ctrl-C ended the comparison.
    pub cut_short: bool,
    pub objective: Objective,
    pub error: Option<EtaError>,
    pub notation: &'a Notation,
}

pub(crate) fn policy_key(policy: Policy) -> &'static str {
    match policy {
        Policy::Lookahead => "lookahead",
        Policy::NoWait => "no-wait",
        Policy::Fcfs => "fcfs",
        Policy::Hold(_) => "hold",
        Policy::Keeper(_) => "keeper",
    }
}

fn hold_of(run: &Run) -> Option<Span> {
    if let Policy::Hold(hold) = run.policy { Some(hold) } else { None }
}

impl ComparisonReport<'_> {
    pub fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Json => self.json().write(out),
            Format::Csv => self.csv(out),
            Format::Svg => picture::write_svg(out, TITLE, &[self.curve()], &self.findings()),
            Format::Html => page::write(out, TITLE, self.page()),
            _ => {
                measures::write_grid(out, &self.grid(false))?;
                self.findings().iter().try_for_each(|finding| text::headline(out, finding))
            }
        }
    }

    fn done(&self) -> impl Iterator<Item = (&Run, &Outcome)> {
        self.runs.iter().filter(|run| run.listed).filter_map(|run| Some((run, run.outcome.as_ref().ok()?)))
    }

    fn failures(&self) -> impl Iterator<Item = (String, String)> {
        let of_run = |run: &Run| {
            Some((
                self.locks[run.problem].clone(),
                format!("{}: {}", self.label(run), run.outcome.as_ref().err()?),
            ))
        };
        self.failed.iter().cloned().chain(self.runs.iter().filter_map(of_run))
    }

    fn findings(&self) -> Vec<String> {
        let found = self.locks.iter().enumerate().filter_map(|(lock, name)| {
            let sentences = finding::sentences(&Finding::of(self.runs, lock)?, self.objective, self.notation);
            Some(if self.locks.len() > 1 { format!("{name}: {sentences}") } else { sentences })
        });
        let failed = self.failures().map(|(lock, why)| format!("{lock} could not be run: {why}"));
        found
            .chain(failed)
            .chain(self.cut_short.then(|| "The comparison was cut short, so runs are missing.".into()))
            .collect()
    }

    /// The name of the line that `run` belongs to.
    fn label(&self, run: &Run) -> &'static str {
        match run {
            _ if run.is_hindsight() && run.outcome.as_ref().is_ok_and(|it| it.status == Status::Bounded) => {
                "hindsight (bounded)"
            }
            _ if run.is_hindsight() => "hindsight",
            Run { inexact: true, .. } => "lookahead, inexact",
            _ => policy_key(run.policy),
        }
    }

    fn eta_error(&self, run: &Run) -> Option<Span> {
        self.error.filter(|_| run.inexact).map(|error| error.spread)
    }

    /// One row for each run, or for each of its directions.
    fn grid(&self, by_direction: bool) -> Grid {
        let show = |span| self.notation.show_span(span);
        let rows = self.done().flat_map(|(run, Outcome { measures, cost, .. })| {
            let advised = if run.lookahead.is_some() && run.lookahead == advised(&self.problems[run.problem])
            {
                " (advised)"
            } else {
                ""
            };
            let settings = vec![
                cell((self.locks.len() > 1).then_some(&self.locks[run.problem])),
                run.lookahead.map_or("all".into(), show) + advised,
                hold_of(run).map_or(self.label(run).to_owned(), |hold| format!("hold {}", show(hold))),
            ];
            let used =
                measures.chambers.iter().map(|it| percent(it.busy_share)).collect::<Vec<_>>().join(" ");
            let whole = vec![(String::new(), self.notation.show_span(*cost), &measures.all, used)];
            let parts = measures
                .by_direction
                .iter()
                .map(|(way, it)| (way.to_string(), String::new(), it, String::new()))
                .collect();
            if by_direction { parts } else { whole }.into_iter().map(move |(way, total, service, used)| {
                [settings.clone(), vec![way, total], measures::shown(service, self.notation), vec![used]]
                    .concat()
            })
        });
        let total = if self.objective == Objective::Wait { ">total wait" } else { ">total passage" };
        (
            [&["lock", "lookahead", "policy", "way", total][..], &measures::HEADINGS, &["in use"]].concat(),
            rows.collect(),
        )
    }

    fn curve(&self) -> Figure {
        let mut lines: Vec<Line> = Vec::new();
        for (run, outcome) in self.done() {
            let style = match run.policy {
                _ if run.is_hindsight() => 4,
                Policy::Fcfs => 1,
                Policy::Hold(_) => 2,
                _ => 3 * usize::from(run.inexact),
            };
            let several = self.locks.len() > 1;
            let label = if several {
                format!("{}: {}", self.label(run), self.locks[run.problem])
            } else {
                self.label(run).to_owned()
            };
            let point =
                (run.lookahead, Span((outcome.cost.0 / outcome.measures.all.ships.max(1) as i128) as i64));
            match lines.iter_mut().find(|line| line.label == label) {
                Some(line) => line.points.push(point),
                None => lines.push(Line {
                    label,
                    style,
                    colour: if several { run.problem } else { style },
                    points: vec![point],
                }),
            }
        }
        curve(&lines, &format!("mean {} of a ship", words::objective_key(self.objective)), self.notation)
    }

    fn page(&self) -> Markup {
        let directed = self.problems.iter().any(Problem::has_directions);
        html! {
            @for finding in self.findings() { p.lead { (printable(&finding)) } }
            (picture::svg("Waiting against lookahead; the table below has the figures", [&self.curve()]))
            h2 { "All runs" }
            (page::table(&self.grid(false)))
            @if directed { details { summary { "By direction" } (page::table(&self.grid(true))) } }
            h2 { "Assumptions" }
            ul { @for assumption in self.assumptions() { li { (printable(&assumption)) } } }
        }
    }

    fn assumptions(&self) -> Vec<String> {
        let show = |span| self.notation.show_span(span);
        let chamber = |it: &Chamber, directed: bool| {
            let facts = [
                Some(format!("lockage {}", show(it.lockage))),
                directed.then(|| format!("turnback {}", show(it.turnback))),
                Some(format!("{} at a time", counted(it.max_ships, "ship"))),
                (it.extra_per_ship > Span::ZERO)
                    .then(|| format!("{} for each further ship", show(it.extra_per_ship))),
                it.max_size.map(|size| format!("up to size {size}")),
                (!it.closed.is_empty()).then(|| counted(it.closed.len(), "closure")),
            ];
            let steps =
                it.from_size.iter().map(|&(size, lockage)| format!("{} from size {size}", show(lockage)));
            format!(
                "chamber {} ({})",
                it.name,
                facts.into_iter().flatten().chain(steps).collect::<Vec<_>>().join(", ")
            )
        };
        let ships = counted(self.problems.first().map_or(0, |problem| problem.ships().len()), "ship");
        let mut list = vec![format!(
            "The traffic is {ships} from {}. Its arrivals stay as they are under every lock and policy.",
            self.traffic
        )];
        list.extend(self.locks.iter().zip(self.problems).map(|(name, problem)| {
            let chambers =
                listed(problem.lock().chambers().iter().map(|it| chamber(it, problem.has_directions())));
            format!(
                "{name} has {chambers}. A ship may be overtaken by {}.",
                counted(problem.lock().overtakes(), "other")
            )
        }));
        list.push(self.error.map_or("Every ship within the lookahead is known, with its exact arrival.".into(), |error| {
            format!("In the runs marked inexact, a ship's first estimate is off by up to {} either way (seed {}), and the error halves each time the ship has come half the remaining way. Waits count from the true arrivals. All other runs know them exactly.", show(error.spread), error.seed)
        }));
        list.extend([
            "fcfs books each ship where it starts soonest, and never holds a lockage. hold, shown where lockages are shared, also delays one for a ship in sight, by the best of the holding times tried. lookahead plans for all ships in view. hindsight knows the whole log.".to_owned(),
            "Savings are between runs of this model. It leaves out the approach and other delays that a log's recorded waits include, so its figures cannot be set against those.".to_owned(),
        ]);
        list
    }

    fn json(&self) -> Json<'_> {
        let number = |span: Option<Span>| span.map(Notation::json_number);
        let runs = self.done().map(move |(run, outcome)| {
            json!({
                "lock": self.locks[run.problem],
                "policy": policy_key(run.policy),
                "lookahead": number(run.lookahead).unwrap_or_else(|| "all".into()),
                "hold": number(hold_of(run)),
                "eta_error": number(self.eta_error(run)),
                "status": status_key(outcome.status),
                "summary": SummaryJson::of(&outcome.measures, self.problems[run.problem].lock(), outcome.cost, outcome.lower_bound),
            })
        });
        let findings = self.locks.iter().enumerate().filter_map(move |(lock, name)| {
            let it = Finding::of(self.runs, lock)?;
            let enough: Option<Value> = number(it.enough.lookahead).filter(|_| it.is_enough(it.enough));
            Some(json!({ "lock": name, "enough_lookahead": enough, "text": finding::sentences(&it, self.objective, self.notation) }))
        });
        Json::object(vec![
            ("objective", words::objective_key(self.objective).into()),
            ("cut_short", self.cut_short.into()),
            ("runs", Json::list(runs)),
            ("findings", Json::list(findings)),
            (
                "failed",
                Json::list(
                    self.failures().map(|(lock, message)| json!({ "lock": lock, "message": message })),
                ),
            ),
        ])
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        sheet::csv(out, self.notation, self.locks.iter().any(|name| !name.is_ascii()), |sheet| {
            sheet.headings(
                &[&["lock", "policy", "lookahead", "hold", "eta_error", "status"][..], &measures::KEYS]
                    .concat(),
            )?;
            self.done().try_for_each(|(run, outcome)| {
                let span = |span: Option<Span>, otherwise| span.map_or(Cell::Text(otherwise), Cell::from);
                let settings = [
                    Cell::Text(&self.locks[run.problem]),
                    Cell::Text(policy_key(run.policy)),
                    span(run.lookahead, "all"),
                    span(hold_of(run), ""),
                    span(self.eta_error(run), ""),
                    Cell::Text(status_key(outcome.status)),
                ];
                sheet.row(&[&settings[..], &measures::cells(&outcome.measures.all)].concat())
            })
        })
    }
}
