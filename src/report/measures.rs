//! The planners' measures, in every format.

use std::io::{self, Write};

use super::sheet::Cell;
use super::text::{counted, percent, table};
use crate::export::{Subject, share_in_ticks, words};
use crate::files::Notation;
use crate::model::{Lock, Objective, SCALE, Summary};
use crate::study::{Measures, Service};

/// The headings of [`cells`], which are the keys in JSON.
pub(super) const KEYS: [&str; 11] = [
    "ships",
    "total_wait",
    "total_passage",
    "ships_waited",
    "share_waited",
    "mean_wait",
    "p90_wait",
    "longest_wait",
    "p90_passage",
    "loaded_lockages",
    "empty_lockages",
];

pub(super) fn share(share: f64) -> Cell<'static> {
    Cell::Number(share_in_ticks(share))
}

pub(super) fn cells(it: &Service) -> [Cell<'static>; 11] {
    [
        Cell::Count(it.ships),
        Cell::Span(it.total_wait),
        Cell::Span(it.total_passage),
        Cell::Count(it.ships_waited),
        share(it.share_waited()),
        it.mean_wait.into(),
        it.p90_wait.into(),
        it.longest_wait.into(),
        it.p90_passage.into(),
        Cell::Count(it.loaded_lockages),
        Cell::Count(it.empty_lockages),
    ]
}

/// The headings of [`shown`].
pub(super) const HEADINGS: [&str; 7] =
    [">waited", ">mean wait", ">90% wait", ">longest", ">90% passage", ">lockages", ">empty"];

pub(super) fn shown(it: &Service, notation: &Notation) -> Vec<String> {
    vec![
        percent(it.share_waited()),
        notation.show_roughly(it.mean_wait),
        notation.show_span(it.p90_wait),
        notation.show_span(it.longest_wait),
        notation.show_span(it.p90_passage),
        it.loaded_lockages.to_string(),
        it.empty_lockages.to_string(),
    ]
}

/// Headings, and the rows below them.
pub(super) type TextTable = (Vec<&'static str>, Vec<Vec<String>>);

/// One table by chamber, and one by class and direction.
pub(super) fn grids(measures: &Measures, lock: &Lock, notation: &Notation) -> [TextTable; 2] {
    let chambers = lock.chambers().iter().zip(&measures.chambers).map(|(chamber, used)| {
        vec![
            chamber.name.clone(),
            used.loaded_lockages.to_string(),
            used.empty_lockages.to_string(),
            percent(used.busy_share),
        ]
    });
    let classes = measures.by_class.iter().filter(|(_, it)| it.ships > 0 && !lock.classes().is_empty());
    let groups = classes
        .map(|(name, it)| (if name.is_empty() { "no class".into() } else { name.clone() }, it))
        .chain(measures.by_direction.iter().map(|(direction, it)| (direction.to_string(), it)))
        .chain([("all".into(), &measures.all)]);
    let groups = groups.map(|(name, it)| [vec![name, it.ships.to_string()], shown(it, notation)].concat());
    [
        (vec!["chamber", ">lockages", ">empty", ">in use"], chambers.collect()),
        ([&["", ">ships"][..], &HEADINGS].concat(), groups.collect()),
    ]
}

pub(super) fn write_grid(out: &mut dyn Write, (headings, rows): &TextTable) -> io::Result<()> {
    table(out, headings, || rows.iter().cloned())?;
    writeln!(out)
}

/// What was minimised, where that is not a plain total.
pub(super) fn cost(subject: Subject, summary: &Summary, objective: Objective) -> Option<String> {
    let (cost, what) =
        (subject.notation.show_span(summary.cost(objective)), words::cost_name(objective, true));
    subject.problem.is_weighted().then(|| format!("Cost {cost}, which is the {what}."))
}

/// The figures that a reader looks for first.
pub(super) fn headline(all: &Service, notation: &Notation) -> String {
    if all.ships == 0 {
        return "No ships.".into();
    }
    if all.ships_waited == 0 {
        return format!("Total wait 0: {}, and none waited.", counted(all.ships, "ship"));
    }
    let (total, minute) = (all.total_wait, 60 * i128::from(SCALE));
    let minutes = if notation.is_clock() && total.0 >= 60 * minute && total.0 % minute == 0 {
        format!(" ({} minutes)", total.0 / minute)
    } else {
        String::new()
    };
    format!(
        "Total wait {}{minutes}, mean {}, longest {}; {} of {} ships waited.",
        notation.show_span(total),
        notation.show_roughly(all.mean_wait),
        notation.show_span(all.longest_wait),
        all.ships_waited,
        all.ships
    )
}
