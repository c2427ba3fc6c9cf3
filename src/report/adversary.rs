//! Traffic on which a lookahead is not enough.

use std::io::{self, Write};

use maud::html;
use serde_json::json;

use super::measures::{TextTable, write_grid};
use super::picture::{self, Figure, Timeline, page};
use super::sheet::{self, Cell};
use super::{Format, Report, text, traffic};
use crate::export::{Fields, Json, ShipFields};
use crate::files::{Notation, printable};
use crate::model::{Field, Plan, Problem, Span, Time, Total, cost};
use crate::study::{Dilemma, Trap};

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv, Format::Html, Format::Svg];
const COLUMNS: Fields = Fields::ARRIVAL.with(Field::Work, true);

/// Traffic on which a lookahead is not enough, or the reason why there is none.
pub struct AdversaryReport {
    /// Two that need opposite first choices, or one for a ratio, or none if the lookahead is enough.
    pub traffics: Vec<Problem>,
    /// What they show, in words.
    pub reason: String,
    panels: Vec<Panel>,
    lookahead: Span,
    notation: Notation,
}

/// One of two plans that are set side by side: of two traffics, or of one.
struct Panel {
    heading: String,
    /// An index into the traffics.
    traffic: usize,
    plan: Plan,
}

impl AdversaryReport {
    pub(crate) fn of_dilemma(
        Dilemma { problems, plans }: Dilemma,
        lookahead: Span,
        notation: Notation,
    ) -> Self {
        let lock = problems[0].lock();
        let panel = |(traffic, plan): (usize, Plan)| {
            let chamber = &lock.chambers()[plan.lockages[0].chamber].name;
            let heading = format!("Traffic {}: the first ship must take chamber {chamber}", traffic + 1);
            Panel { heading, traffic, plan }
        };
        let panels = plans.into_iter().enumerate().map(panel).collect();
        let reason = format!(
            "A lookahead of {} is not enough. Both traffics can pass without waiting, and they look the same when the first ship {}. Whichever chamber it takes, one of them then makes a ship wait.",
            notation.show_span(lookahead),
            if lock.approach() == Span::ZERO { "arrives" } else { "is ready" }
        );
        Self { traffics: problems.into(), panels, reason, lookahead, notation }
    }

    pub(crate) fn of_trap(
        Trap { problem, online, hindsight }: Trap,
        lookahead: Span,
        notation: Notation,
    ) -> Self {
        let (seeing, best) = (online.summary.total_wait, hindsight.summary.total_wait);
        let panel = |how: &str, plan: Plan| {
            let heading = format!("{how}: a total wait of {}", notation.show_span(plan.summary.total_wait));
            Panel { heading, traffic: 0, plan }
        };
        let panels = vec![panel("With the lookahead", online), panel("In hindsight", hindsight)];
        let ratio = if best == Total::ZERO {
            "where the optimum does not wait at all".into()
        } else {
            format!("at least {} times the optimum of {}", seeing.0 / best.0, notation.show_span(best))
        };
        let reason = format!(
            "With a lookahead of {}, the default policy waits {} on this traffic, {ratio}.",
            notation.show_span(lookahead),
            notation.show_span(seeing)
        );
        Self { traffics: vec![problem], panels, reason, lookahead, notation }
    }

    pub(crate) fn of_none(reason: String, notation: Notation) -> Self {
        Self { traffics: Vec::new(), panels: Vec::new(), reason, lookahead: Span::ZERO, notation }
    }

    /// One of its traffics, as a CSV file that `plan` reads.
    pub(crate) fn write_traffic(&self, out: &mut dyn Write, traffic: &Problem) -> io::Result<()> {
        traffic::write(out, Format::Csv, traffic.ships().iter().cloned(), COLUMNS, false, &self.notation)
    }
}

impl Report for AdversaryReport {
    fn formats(&self) -> &'static [Format] {
        if self.is_yes() { FORMATS } else { &[Format::Table, Format::Json] }
    }

    fn notation(&self) -> &Notation {
        &self.notation
    }

    fn is_yes(&self) -> bool {
        !self.traffics.is_empty()
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        const TITLE: &str = "Where lookahead is not enough";
        match format {
            Format::Json if !self.is_yes() => {
                writeln!(out, "{}", json!({ "reason": self.reason, "traffic": [] }))
            }
            Format::Json => {
                let ship = |ship| Json::of(&ShipFields { ship, fields: COLUMNS, notation: &self.notation });
                let traffics =
                    self.traffics.iter().map(|problem| Json::list(problem.ships().iter().map(ship)));
                Json::object(vec![
                    ("reason", self.reason.as_str().into()),
                    ("traffic", Json::List(Box::new(traffics))),
                ])
                .write(out)
            }
            Format::Csv => sheet::csv(out, &self.notation, false, |sheet| {
                sheet.headings(
                    &["traffic"].into_iter().chain(traffic::headings(COLUMNS)).collect::<Vec<_>>(),
                )?;
                let mut ships = (1..)
                    .zip(&self.traffics)
                    .flat_map(|(number, problem)| problem.ships().iter().map(move |ship| (number, ship)));
                ships.try_for_each(|(number, ship)| {
                    sheet.row(
                        &[Cell::Count(number)]
                            .into_iter()
                            .chain(COLUMNS.iter().map(|field| traffic::cell(field, ship)))
                            .collect::<Vec<_>>(),
                    )
                })
            }),
            Format::Svg => {
                picture::write_svg(out, TITLE, &self.figures(), std::slice::from_ref(&self.reason))
            }
            Format::Html => page::write(
                out,
                TITLE,
                html! {
                    p.lead { (self.reason) }
                    (picture::svg(TITLE, &self.figures()))
                    @for panel in &self.panels { h2 { (printable(&panel.heading)) } (page::table(&self.grid(panel))) }
                },
            ),
            _ => {
                for panel in &self.panels {
                    text::headline(out, &panel.heading)?;
                    write_grid(out, &self.grid(panel))?;
                }
                text::headline(out, &self.reason)
            }
        }
    }
}

impl AdversaryReport {
    /// The last arrival in view when the first ship is ready.
    fn horizon(&self) -> Time {
        Time::ZERO + self.traffics[0].lock().approach() + self.lookahead
    }

    fn figures(&self) -> Vec<Figure> {
        let horizon = self.horizon();
        let until = self
            .panels
            .iter()
            .flat_map(|panel| &panel.plan.lockages)
            .fold(horizon, |until, lockage| until.max(lockage.end));
        let draw = |Panel { heading, traffic, plan }: &Panel| {
            let problem = &self.traffics[*traffic];
            let timeline = Timeline::of(problem.lock(), &self.notation, problem.ships(), &plan.lockages);
            [
                Figure::caption(heading, "title"),
                timeline.within(Time::ZERO, until, (horizon, "horizon")).draw(),
            ]
        };
        self.panels.iter().flat_map(draw).collect()
    }

    fn grid(&self, Panel { traffic, plan, .. }: &Panel) -> TextTable {
        let problem = &self.traffics[*traffic];
        let rows = plan.lockages.iter().flat_map(|lockage| {
            lockage.ships.iter().map(|&index| {
                let ship = &problem.ships()[index];
                vec![
                    (index + 1).to_string(),
                    self.notation.show_span(ship.arrival - Time::ZERO),
                    ship.work.to_string(),
                    problem.lock().chambers()[lockage.chamber].name.clone(),
                    text::cell(
                        Some(cost::wait(problem.lock(), ship, lockage.start))
                            .filter(|&wait| wait > Span::ZERO)
                            .map(|wait| self.notation.show_span(wait)),
                    ),
                    if ship.arrival <= self.horizon() { "yes" } else { "no" }.to_owned(),
                ]
            })
        });
        let seen = if problem.lock().approach() == Span::ZERO { "in view at 0" } else { "in view in time" };
        (vec![">#", "arrival", "work", "chamber", "wait", seen], rows.collect())
    }
}
