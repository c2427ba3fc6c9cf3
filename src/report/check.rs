//! The answer to "must anybody wait?".

use std::io::{self, Write};

use maud::html;
use serde_json::{Value, json};

use super::conflict::explanation;
use super::measures::TextTable;
use super::picture::{self, Figure, collision, page};
use super::plan::PlanReport;
use super::sheet::{self, Cell};
use super::text::{self, cell, counted};
use super::{Format, Report, traffic};
use crate::export::{Fields, Json, Subject, numbers};
use crate::files::{Frame, Notation, printable};
use crate::model::{Field, Plan, Problem};
use crate::no_wait::{Conflict, conflict_graph};

pub(crate) const FORMATS: &[Format] =
    &[Format::Table, Format::Json, Format::Csv, Format::Html, Format::Svg, Format::Dot];

/// A picture shows no more conflicts than this.
const MOST_DRAWN: usize = 20;

/// Whether every ship can pass without waiting.
pub struct CheckReport(Checked);

#[expect(clippy::large_enum_variant, reason = "there is one to a request")]
enum Checked {
    NoWait(PlanReport),
    /// There is at least one conflict. With `are_all`, no other is disjoint from them.
    Conflicts {
        problem: Problem,
        notation: Notation,
        conflicts: Vec<Conflict>,
        are_all: bool,
    },
}

impl CheckReport {
    pub(crate) fn of_plan(problem: Problem, notation: Notation, plan: Plan) -> Self {
        let (method, assumptions) = (String::new(), Vec::new());
        Self(Checked::NoWait(PlanReport {
            problem,
            notation,
            plan,
            method,
            assumptions,
            cut_short: false,
            by_class: false,
        }))
    }

    pub(crate) fn of_first_conflict(problem: Problem, notation: Notation, first: Conflict) -> Self {
        Self(Checked::Conflicts { problem, notation, conflicts: vec![first], are_all: false })
    }

    pub(crate) fn of_all_conflicts(problem: Problem, notation: Notation, conflicts: Vec<Conflict>) -> Self {
        Self(Checked::Conflicts { problem, notation, conflicts, are_all: true })
    }

    /// The lock and the ships, as they were read.
    pub fn problem(&self) -> &Problem {
        self.subject().problem
    }

    /// A plan in which nobody waits, if there is one.
    pub fn plan(&self) -> Option<&Plan> {
        self.no_wait().map(|report| &report.plan)
    }

    /// The ships that are the reason why there is no such plan.
    pub fn conflicts(&self) -> &[Conflict] {
        match &self.0 {
            Checked::NoWait(_) => &[],
            Checked::Conflicts { conflicts, .. } => conflicts,
        }
    }

    fn no_wait(&self) -> Option<&PlanReport> {
        match &self.0 {
            Checked::NoWait(report) => Some(report),
            Checked::Conflicts { .. } => None,
        }
    }

    fn subject(&self) -> Subject<'_> {
        match &self.0 {
            Checked::NoWait(report) => report.subject(),
            Checked::Conflicts { problem, notation, .. } => Subject { problem, notation },
        }
    }
}

impl Report for CheckReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        self.subject().notation
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match (&self.0, format) {
            (_, Format::Dot) => dot(out, self.subject(), self.conflicts()),
            (Checked::Conflicts { conflicts, are_all, .. }, _) => {
                write_no(out, format, self.subject(), conflicts, *are_all)
            }
            (Checked::NoWait(report), Format::Json) => json_of_yes(report.json()).write(out),
            (Checked::NoWait(report), Format::Table) => {
                report.write(out, format)?;
                text::headline(out, "Yes: every ship can pass without waiting.")
            }
            (Checked::NoWait(report), _) => report.write(out, format),
        }
    }

    fn is_yes(&self) -> bool {
        self.no_wait().is_some()
    }

    fn outline(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.no_wait() {
            Some(report) => json_of_yes(report.head()).write(out),
            None => self.write(out, Format::Json),
        }
    }

    fn ships(&self) -> Option<Frame> {
        self.no_wait()?.ships()
    }
}

fn json_of_yes(plan: Json) -> Json {
    Json::object(vec![("no_wait", true.into()), ("plan", plan)])
}

/// The JSON of a check that ran out of effort.
pub(crate) fn write_undecided(out: &mut dyn Write) -> io::Result<()> {
    Json::object(vec![("no_wait", Value::Null.into())]).write(out)
}

fn write_no(
    out: &mut dyn Write,
    format: Format,
    subject: Subject,
    conflicts: &[Conflict],
    all: bool,
) -> io::Result<()> {
    let verdict = if all {
        format!(
            "No: {} with no ship in common. Without their ships, all others pass without waiting.",
            counted(conflicts.len(), "conflict")
        )
    } else {
        "No: somebody must wait. Without any one of these ships, the rest of them need not.".to_owned()
    };
    let heading = |at: usize| {
        let conflict = &conflicts[at];
        let pattern = conflict.pattern.map(|pattern| format!(" ({pattern})")).unwrap_or_default();
        format!(
            "Conflict{} of {}{pattern}",
            if all { format!(" {}", at + 1) } else { String::new() },
            counted(conflict.ships.len(), "ship")
        )
    };
    let drawn = || conflicts.iter().enumerate().take(MOST_DRAWN);
    match format {
        Format::Json => {
            let each = |conflict: &Conflict| json!({ "ships": numbers(&conflict.ships), "pattern": conflict.pattern.map(|pattern| pattern.to_string()), "explanation": explanation(subject, conflict) });
            let mut members = vec![("no_wait", false.into()), ("conflict", each(&conflicts[0]).into())];
            members.extend(all.then(|| ("conflicts", Json::list(conflicts.iter().map(each)))));
            Json::object(members).write(out)
        }
        Format::Csv => sheet::csv(out, subject.notation, subject.names().any(sheet::needs_mark), |sheet| {
            let columns = Fields::used_by(subject.problem.ships());
            sheet.headings(
                &["conflict", "pattern", "number", "name"]
                    .into_iter()
                    .chain(traffic::headings(columns))
                    .collect::<Vec<_>>(),
            )?;
            for (at, conflict, &ship) in conflicts
                .iter()
                .enumerate()
                .flat_map(|(at, conflict)| conflict.ships.iter().map(move |ship| (at, conflict, ship)))
            {
                let (pattern, name) = (cell(conflict.pattern), subject.name(ship));
                let own =
                    [Cell::Count(at + 1), Cell::Text(&pattern), Cell::Count(ship + 1), Cell::Text(&name)];
                sheet.row(
                    &own.into_iter()
                        .chain(
                            columns.iter().map(|field| traffic::cell(field, &subject.problem.ships()[ship])),
                        )
                        .collect::<Vec<_>>(),
                )?;
            }
            Ok(())
        }),
        Format::Svg => {
            let figures = drawn().flat_map(|(at, conflict)| {
                [
                    Figure::caption(&format!("{}. {}", heading(at), explanation(subject, conflict)), "note"),
                    collision(subject, &conflict.ships),
                ]
            });
            let left_out =
                (conflicts.len() > MOST_DRAWN).then(|| format!("Only the first {MOST_DRAWN} are drawn."));
            picture::write_svg(out, &verdict, &figures.collect::<Vec<_>>(), left_out.as_slice())
        }
        Format::Html => page::write(
            out,
            "Can every ship pass without waiting?",
            html! {
                p.lead { (verdict) }
                @for (at, conflict) in conflicts.iter().enumerate() {
                    h2 { (heading(at)) }
                    p { (printable(&explanation(subject, conflict))) }
                    @if at < MOST_DRAWN {
                        (picture::svg(&heading(at), [&collision(subject, &conflict.ships)]))
                        (page::table(&ships(subject, conflict)))
                    }
                }
            },
        ),
        _ => {
            for (at, conflict) in conflicts.iter().enumerate() {
                let (headings, rows) = ships(subject, conflict);
                text::headline(out, &heading(at))?;
                text::table(out, &headings, || rows.iter().cloned())?;
                text::paragraph(out, &explanation(subject, conflict))?;
                writeln!(out)?;
            }
            text::headline(out, &verdict)
        }
    }
}

fn ships(subject: Subject, conflict: &Conflict) -> TextTable {
    let ships: Vec<_> = conflict.ships.iter().map(|&ship| subject.problem.ships()[ship].clone()).collect();
    let columns = Fields::used_by(&ships);
    let rows = conflict.ships.iter().zip(&ships).map(|(index, ship)| {
        let (work, size) = (
            cell(columns.has(Field::Work).then_some(ship.work)),
            cell(columns.has(Field::Size).then_some(ship.size)),
        );
        vec![
            (index + 1).to_string(),
            cell(ship.name.as_ref()),
            subject.class(*index).to_owned(),
            subject.notation.show_time(ship.arrival),
            cell(ship.direction),
            work,
            size,
            cell(ship.chamber()),
        ]
    });
    (vec![">#", "ship", "class", "arrival", "way", ">work", ">size", "pin"], rows.collect())
}

/// Solid edges are the paper's 1-edges, and dashed ones its other 2-edges. A conflict's ships are boxed.
fn dot(out: &mut dyn Write, subject: Subject, conflicts: &[Conflict]) -> io::Result<()> {
    let boxed: std::collections::BTreeSet<usize> =
        conflicts.iter().flat_map(|conflict| conflict.ships.iter().copied()).collect();
    writeln!(out, "graph conflicts {{\n  rankdir=LR;")?;
    for &ship in subject.problem.order() {
        let name =
            printable(&subject.name(ship)).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let arrival = subject.notation.show_time(subject.problem.ships()[ship].arrival);
        writeln!(
            out,
            "  {} [label=\"{name}\\n{arrival}\"{}];",
            ship + 1,
            if boxed.contains(&ship) { ", shape=box, penwidth=2" } else { "" }
        )?;
    }
    for edge in conflict_graph(subject.problem).into_iter().flatten() {
        writeln!(
            out,
            "  {} -- {}{};",
            edge.earlier + 1,
            edge.later + 1,
            if edge.in_fast_too { "" } else { " [style=dashed]" }
        )?;
    }
    writeln!(out, "}}")
}
