//! Results in words, tables, JSON and pictures: one file for each kind of result.

pub(crate) mod adversary;
pub(crate) mod advice;
pub(crate) mod check;
pub(crate) mod compare;
mod conflict;
mod finding;
mod json;
pub(crate) mod live;
mod measures;
pub(crate) mod picture;
pub(crate) mod plan;
mod sheet;
mod text;
pub(crate) mod traffic;
pub(crate) mod verify;
mod words;

pub(crate) use sheet::needs_mark;
pub(crate) use words::{Words, objective_key};

use crate::files::Notation;
use crate::model::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[value(alias = "txt", alias = "text")]
    Table,
    Json,
    Csv,
    /// An Excel workbook
    Xlsx,
    /// A page that loads nothing
    #[value(alias = "htm")]
    Html,
    Svg,
    /// Graphviz
    #[value(alias = "gv")]
    Dot,
}

/// What a result is about, and how its times are written.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub problem: &'a Problem,
    pub notation: &'a Notation,
}

impl Subject<'_> {
    /// A ship's name, or else its number.
    fn name(&self, ship: usize) -> String {
        self.problem.ships()[ship].name.clone().unwrap_or_else(|| (ship + 1).to_string())
    }

    /// How a sentence refers to a ship.
    fn mention(&self, ship: usize) -> String {
        self.problem
            .ships()
            .get(ship)
            .and_then(|it| it.name.clone())
            .unwrap_or_else(|| format!("ship {}", ship.wrapping_add(1)))
    }

    fn has_accents(&self) -> bool {
        let chambers = self.problem.lock().chambers().iter().map(|chamber| &chamber.name);
        self.problem
            .ships()
            .iter()
            .filter_map(|ship| ship.name.as_ref())
            .chain(chambers)
            .any(|name| needs_mark(name))
    }

    fn chamber(&self, chamber: usize) -> &str {
        &self.problem.lock().chambers()[chamber].name
    }
}
