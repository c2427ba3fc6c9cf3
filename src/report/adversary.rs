//! Traffic on which a lookahead is not enough.

use std::io::{self, Write};

use maud::html;

use super::measures::{Grid, write_grid};
use super::picture::{self, Figure, Timeline, page};
use super::sheet::{self, Cell};
use super::{Format, text, traffic};
use crate::export::Json;
use crate::export::{Fields, ShipFields};
use crate::files::{Notation, printable};
use crate::model::{Field, Plan, Problem, Span, Time, Total};
use crate::study::{Dilemma, Trap};

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv, Format::Html, Format::Svg];
pub(crate) const COLUMNS: Fields = Fields::ARRIVAL.with(Field::Work, true);

/// Two plans to set side by side: of two traffics, or of one.
pub(crate) struct AdversaryReport<'a> {
    pub traffics: Vec<&'a Problem>,
    panels: [(String, &'a Problem, &'a Plan); 2],
    verdict: String,
    lookahead: Span,
    notation: &'a Notation,
}

impl<'a> AdversaryReport<'a> {
    pub fn of_dilemma(
        Dilemma { problems, plans }: &'a Dilemma,
        lookahead: Span,
        notation: &'a Notation,
    ) -> Self {
        let first = |at: usize| &problems[at].lock().chambers()[plans[at].lockages[0].chamber].name;
        let panels = [0, 1].map(|at| {
            (
                format!("Traffic {}: the first ship must take chamber {}", at + 1, first(at)),
                &problems[at],
                &plans[at],
            )
        });
        let verdict = format!(
            "A lookahead of {} is not enough. Both traffics can pass without waiting, and they look the same when the first ship {}. Whichever chamber it takes, one of them then makes a ship wait.",
            notation.show_span(lookahead),
            if problems[0].lock().approach() == Span::ZERO { "arrives" } else { "is ready" }
        );
        Self { traffics: problems.iter().collect(), panels, verdict, lookahead, notation }
    }

    pub fn of_trap(
        Trap { problem, online, hindsight }: &'a Trap,
        lookahead: Span,
        notation: &'a Notation,
    ) -> Self {
        let [seeing, best] = [online, hindsight].map(|plan| plan.summary.total_wait);
        let panels = [
            (format!("With the lookahead: a total wait of {}", notation.show_span(seeing)), problem, online),
            (format!("In hindsight: a total wait of {}", notation.show_span(best)), problem, hindsight),
        ];
        let ratio = if best == Total::ZERO {
            "where the optimum does not wait at all".into()
        } else {
            format!("at least {} times the optimum of {}", seeing.0 / best.0, notation.show_span(best))
        };
        let verdict = format!(
            "With a lookahead of {}, the default policy waits {} on this traffic, {ratio}.",
            notation.show_span(lookahead),
            notation.show_span(seeing)
        );
        Self { traffics: vec![problem], panels, verdict, lookahead, notation }
    }

    pub fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        const TITLE: &str = "Where lookahead is not enough";
        match format {
            Format::Json => {
                let ship = |ship| Json::of(&ShipFields { ship, fields: COLUMNS, notation: self.notation });
                let traffics =
                    self.traffics.iter().map(|problem| Json::list(problem.ships().iter().map(ship)));
                Json::object(vec![
                    ("reason", self.verdict.as_str().into()),
                    ("traffic", Json::List(Box::new(traffics))),
                ])
                .write(out)
            }
            Format::Csv => sheet::csv(out, self.notation, false, |sheet| {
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
                picture::write_svg(out, TITLE, &self.figures(), std::slice::from_ref(&self.verdict))
            }
            Format::Html => page::write(
                out,
                TITLE,
                html! {
                    p.lead { (self.verdict) }
                    (picture::svg(TITLE, &self.figures()))
                    @for (heading, problem, plan) in &self.panels { h2 { (printable(heading)) } (page::table(&self.grid(problem, plan))) }
                },
            ),
            _ => {
                for (heading, problem, plan) in &self.panels {
                    text::headline(out, heading)?;
                    write_grid(out, &self.grid(problem, plan))?;
                }
                text::headline(out, &self.verdict)
            }
        }
    }

    /// The last arrival in view when the first ship is ready.
    fn horizon(&self) -> Time {
        Time::ZERO + self.traffics[0].lock().approach() + self.lookahead
    }

    fn figures(&self) -> Vec<Figure> {
        let horizon = self.horizon();
        let until = self
            .panels
            .iter()
            .flat_map(|(_, _, plan)| &plan.lockages)
            .fold(horizon, |until, lockage| until.max(lockage.end));
        let draw = |(heading, problem, plan): &(String, &Problem, &Plan)| {
            let timeline = Timeline::of(problem.lock(), self.notation, problem.ships(), &plan.lockages);
            [
                Figure::caption(heading, "title"),
                timeline.within(Time::ZERO, until, (horizon, "horizon")).draw(),
            ]
        };
        self.panels.iter().flat_map(draw).collect()
    }

    fn grid(&self, problem: &Problem, plan: &Plan) -> Grid {
        let rows = plan.lockages.iter().flat_map(|lockage| {
            lockage.ships.iter().map(|&index| {
                let ship = &problem.ships()[index];
                vec![
                    (index + 1).to_string(),
                    self.notation.show_span(ship.arrival - Time::ZERO),
                    ship.work.to_string(),
                    problem.lock().chambers()[lockage.chamber].name.clone(),
                    text::cell(
                        Some(problem.lock().wait(ship, lockage.start))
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
