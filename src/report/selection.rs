//! Which ships pass and which are turned away, in every format.

use std::io::{self, Write};

use maud::html;
use serde_json::{Value, json};

use super::picture::{self, Timeline, page};
use super::sheet::{self, Cell};
use super::text::{self, cell, counted, listed};
use super::{Format, Report, traffic};
use crate::export::{Fields, Json, Subject, numbers, selection_frame, status_key};
use crate::files::{Frame, Notation};
use crate::model::{Lockage, Problem, Status};
use crate::selection::Selection;

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv, Format::Html, Format::Svg];
const HEADINGS: [&str; 7] = [">#", "ship", "arrival", ">weight", "chamber", "end", "reason"];
/// A page lists no more ships than this.
const MOST_LISTED: usize = 500;

/// Which ships pass, when none may wait.
pub struct SelectReport {
    /// The lock and the ships, as they were read.
    pub problem: Problem,
    /// It names the ships and chambers of the problem by their indices.
    pub selection: Selection,
    /// A time limit or the caller hurried the search.
    pub cut_short: bool,
    pub(crate) notation: Notation,
    pub(crate) explain: bool,
}

impl Report for SelectReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        &self.notation
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let Self { problem, notation, selection, .. } = self;
        let title = problem.lock().name().unwrap_or("Selection");
        let timeline = || {
            Timeline::of(problem.lock(), notation, problem.ships(), &selection.lockages)
                .turning_away(&selection.rejected)
                .draw()
        };
        match format {
            Format::Json => self.json().write(out),
            Format::Csv => self.csv(out),
            Format::Svg => picture::write_svg(out, title, &[timeline()], &self.verdict()),
            Format::Html => {
                let grid = (HEADINGS.to_vec(), self.rows(true).take(MOST_LISTED).collect());
                let body = html! {
                    (page::leads(&self.verdict())) (picture::svg(title, [&timeline()])) (page::table(&grid))
                    @if problem.ships().len() > MOST_LISTED { p { "These are the first " (MOST_LISTED) " ships; CSV has all." } }
                };
                page::write(out, title, body)
            }
            _ => {
                text::table(out, &HEADINGS, || self.rows(self.explain))?;
                writeln!(out)?;
                self.verdict().iter().try_for_each(|line| text::headline(out, line))
            }
        }
    }

    fn ships(&self) -> Option<Frame> {
        Some(selection_frame(self.subject(), &self.fates()))
    }
}

impl SelectReport {
    fn subject(&self) -> Subject<'_> {
        Subject { problem: &self.problem, notation: &self.notation }
    }

    fn verdict(&self) -> [String; 2] {
        let Selection { weight, accepted, rejected, .. } = &self.selection;
        let all = counted(accepted.len() + rejected.len(), "ship");
        [format!("Accepted {} of {all}, with a weight of {weight}.", accepted.len()), self.status()]
    }

    pub(crate) fn status(&self) -> String {
        match (self.selection.status, self.selection.upper_bound) {
            (Status::Optimal, _) => "Status: optimal. No selection has more weight.".into(),
            (_, Some(bound)) => {
                format!(
                    "Status: bounded. The search was cut short: no selection has more weight than {bound}."
                )
            }
            _ => "Status: online.".into(),
        }
    }

    /// For each ship, its lockage.
    fn fates(&self) -> Vec<Option<&Lockage>> {
        let mut fates = vec![None; self.problem.ships().len()];
        self.selection.lockages.iter().for_each(|lockage| fates[lockage.ships[0]] = Some(lockage));
        fates
    }

    fn why(&self, ship: usize, obstacles: &[&Lockage]) -> String {
        let Self { problem, notation, .. } = self;
        let ready = problem.lock().ready(&problem.ships()[ship]);
        let words = |lockage: &&Lockage| {
            let (name, chamber) =
                (self.subject().mention(lockage.ships[0]), self.subject().chamber(lockage.chamber));
            match lockage.start <= ready {
                true => {
                    format!(
                        "{name} holds chamber {chamber} until {}",
                        notation.show_time_near(lockage.end, ready)
                    )
                }
                false => {
                    format!(
                        "{name} needs chamber {chamber} at {}",
                        notation.show_time_near(lockage.start, ready)
                    )
                }
            }
        };
        let is_idle = obstacles.len() < problem.lock().chambers().len();
        listed(
            obstacles
                .iter()
                .map(words)
                .chain(is_idle.then(|| "a chamber was kept for ships that did not take it".into())),
        )
    }

    fn rows(&self, explain: bool) -> impl Iterator<Item = Vec<String>> {
        let Self { problem, notation, .. } = self;
        let (fates, obstacles) = (self.fates(), self.selection.obstacles(problem));
        problem.order().iter().map(move |&index| {
            let (ship, fate) = (&problem.ships()[index], fates[index]);
            vec![
                (index + 1).to_string(),
                cell(ship.name.as_ref()),
                notation.show_time(ship.arrival),
                cell(problem.is_weighted().then(|| problem.lock().terms(ship).weight)),
                fate.map_or("turned away", |lockage| self.subject().chamber(lockage.chamber)).to_owned(),
                cell(fate.map(|lockage| notation.show_time_near(lockage.end, ship.arrival))),
                cell((explain && fate.is_none()).then(|| self.why(index, &obstacles(index)))),
            ]
        })
    }

    fn json(&self) -> Json<'_> {
        let Self { problem, notation, selection, .. } = self;
        let lockage = move |lockage: &Lockage| {
            let [start, end] = [lockage.start, lockage.end].map(|time| notation.json_time(time));
            json!({ "chamber": self.subject().chamber(lockage.chamber), "direction": Value::Null, "start": start, "end": end, "ships": numbers(&lockage.ships) })
        };
        let obstacles = selection.obstacles(problem);
        let reason = move |&ship: &usize| {
            let lockages = obstacles(ship);
            let ships: Vec<usize> = lockages.iter().map(|lockage| lockage.ships[0] + 1).collect();
            json!({ "ship": ship + 1, "in_the_way": ships, "text": self.why(ship, &lockages) })
        };
        let mut members = vec![
            ("status", status_key(selection.status).into()),
            ("cut_short", self.cut_short.into()),
            ("weight", selection.weight.into()),
            ("upper_bound", selection.upper_bound.into()),
            ("accepted", Json::of(&numbers(&selection.accepted))),
            ("rejected", Json::of(&numbers(&selection.rejected))),
            ("lockages", Json::list(selection.lockages.iter().map(lockage))),
        ];
        members.extend(self.explain.then(|| ("reasons", Json::list(selection.rejected.iter().map(reason)))));
        Json::object(members)
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { problem, notation, .. } = self;
        let (fields, obstacles) = (Fields::used_by(problem.ships()), self.selection.obstacles(problem));
        sheet::csv(out, notation, self.subject().names().any(sheet::needs_mark), |sheet| {
            let headings = ["number", "name"].into_iter().chain(traffic::headings(fields));
            let outcome =
                ["accepted", "chamber", "start", "end"].into_iter().chain(self.explain.then_some("reason"));
            sheet.headings(&headings.chain(outcome).collect::<Vec<_>>())?;
            problem.ships().iter().zip(self.fates()).enumerate().try_for_each(|(index, (ship, fate))| {
                let why =
                    self.explain.then(|| cell(fate.is_none().then(|| self.why(index, &obstacles(index)))));
                let outcome = fate.map_or(["false", "", "", ""].map(Cell::Text), |lockage| {
                    [
                        Cell::Text("true"),
                        Cell::Text(self.subject().chamber(lockage.chamber)),
                        Cell::Time(lockage.start),
                        Cell::Time(lockage.end),
                    ]
                });
                let mut cells = Vec::with_capacity(16);
                cells.extend([
                    Cell::Count(index + 1),
                    ship.name.as_deref().map_or(Cell::Count(index + 1), Cell::Text),
                ]);
                cells.extend(
                    fields
                        .iter()
                        .map(|field| traffic::cell(field, ship))
                        .chain(outcome)
                        .chain(why.as_deref().map(Cell::Text)),
                );
                sheet.row(&cells)
            })
        })
    }
}
