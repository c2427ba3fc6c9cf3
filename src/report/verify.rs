//! The checker's answer.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::json::{Json, numbers};
use super::sheet::{self, Cell};
use super::text::{self, cell, counted, listed};
use super::{Format, Subject, measures};
use crate::files::PlanFile;
use crate::study::measures::Measures;
use crate::verify::{Fault, Violation};

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv];

pub(crate) fn write(
    out: &mut dyn Write,
    format: Format,
    subject: Subject,
    plan: &PlanFile,
    violations: &[Violation],
) -> io::Result<()> {
    let Subject { problem, notation } = subject;
    let measures = violations.is_empty().then(|| Measures::of(problem, &plan.lockages));
    let number = |violation: &Violation| violation.lockage.map(|index| index + 1);
    match (format, measures) {
        (Format::Json, measures) => {
            let each = violations.iter().map(|it| {
                json!({ "rule": it.rule(), "message": message(subject, plan, it), "lockage": number(it), "ships": numbers(&it.ships) })
            });
            let summary =
                measures.map_or(Value::Null, |measures| measures::json(&measures, problem.lock(), None));
            Json::Object(vec![
                ("valid", violations.is_empty().into()),
                ("violations", Json::list(each)),
                ("summary", summary.into()),
            ])
            .write(out)
        }
        (Format::Csv, Some(measures)) => sheet::csv(out, notation, false, |sheet| {
            sheet.headings(&measures::KEYS)?;
            sheet.row(&measures::cells(&measures.all))
        }),
        (Format::Csv, None) => sheet::csv(out, notation, subject.has_accents(), |sheet| {
            sheet.headings(&["rule", "lockage", "message"])?;
            violations.iter().try_for_each(|it| {
                sheet.row(&[
                    Cell::Text(it.rule()),
                    Cell::Text(&cell(number(it))),
                    Cell::Text(&message(subject, plan, it)),
                ])
            })
        }),
        (_, Some(measures)) => {
            measures::grids(&measures, problem.lock(), notation)
                .iter()
                .try_for_each(|grid| measures::write_grid(out, grid))?;
            text::headline(out, "The plan is valid.")?;
            text::headline(out, &measures::headline(&measures.all, notation))
        }
        (_, None) => {
            text::table(out, &["rule", "violation"], || {
                violations.iter().map(|it| vec![it.rule().to_owned(), message(subject, plan, it)])
            })?;
            writeln!(out)?;
            text::headline(
                out,
                &format!("The plan is not valid: {}.", counted(violations.len(), "violation")),
            )
        }
    }
}

fn message(subject: Subject, plan: &PlanFile, violation: &Violation) -> String {
    let Subject { problem, notation } = subject;
    let ship = |&index: &usize| match problem.ships().get(index).and_then(|ship| ship.name.as_ref()) {
        Some(name) => format!("ship {} ({name})", index + 1),
        None => subject.mention(index),
    };
    let ships = listed(violation.ships.iter().map(ship));
    let Some(index) = violation.lockage else { return format!("{ships} is in no lockage") };
    let (lockage, time) = (&plan.lockages[index], |time| notation.show_time(time));
    let chamber = || &problem.lock().chambers()[lockage.chamber];
    let way = |direction: Option<_>| {
        direction.map_or("no way".to_owned(), |it: crate::model::Direction| it.to_string())
    };
    let what = match violation.fault {
        Fault::UnknownChamber => format!(
            "names a chamber that the lock lacks; it has {}",
            listed(problem.lock().chambers().iter().map(|it| it.name.clone()))
        ),
        Fault::UnknownShip => {
            format!("carries {ships}, but the ships are numbered 1 to {}", problem.ships().len())
        }
        Fault::NotCarried => format!("leaves out {ships}"),
        Fault::CarriedTwice { first } => format!("carries {ships}, which lockage {} already does", first + 1),
        Fault::OutOfOrder => format!("starts before lockage {index}, which is listed ahead of it"),
        Fault::BeforeArrival => {
            format!("starts before {ships} arrives at {}", time(problem.ships()[violation.ships[0]].arrival))
        }
        Fault::WrongDirection => match violation.ships.first() {
            Some(_) if lockage.direction.is_none() => {
                format!(
                    "has no direction, but {ships} has; if the plan ignores them, give `--ignore-direction`"
                )
            }
            Some(&first) => format!(
                "goes {}, but {ships} goes {}",
                way(lockage.direction),
                way(problem.ships()[first].direction)
            ),
            None => "is empty and has no direction".into(),
        },
        Fault::TooManyShips => format!("carries {ships}, but `max_ships` is {}", chamber().max_ships),
        Fault::TooLarge { size } => {
            format!("carries {ships} of size {size} in all, but `max_size` is {}", cell(chamber().max_size))
        }
        Fault::WrongDuration { required } => format!(
            "lasts {}, but takes {} {}, so it ends at {}",
            notation.show_span(lockage.end - lockage.start),
            notation.show_span(required),
            if ships.is_empty() { "empty".to_owned() } else { format!("with {ships}") },
            time(lockage.start + required)
        ),
        Fault::Overlap { other } => format!(
            "starts while lockage {} is under way, until {}",
            other + 1,
            time(plan.lockages[other].end)
        ),
        Fault::Closed { closure } => {
            format!("runs into the closure from {} until {}", time(closure.from), time(closure.until))
        }
        Fault::SameWayTwice { other } => format!(
            "goes {} as lockage {} did; the chamber must come back in between",
            way(lockage.direction),
            other + 1
        ),
        Fault::NeedlessEmpty => "is empty, but ships without directions need no empty lockages".into(),
        Fault::Overtaken => format!(
            "carries {} after {}, but `overtakes` is {}",
            ship(&violation.ships[0]),
            listed(violation.ships[1..].iter().map(ship)),
            problem.lock().overtakes()
        ),
    };
    format!("lockage {} (chamber {} at {}) {what}", index + 1, plan.chambers[index], time(lockage.start))
}
