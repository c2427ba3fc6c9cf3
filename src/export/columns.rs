//! Ships as a frame, with the members of their JSON as its columns.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::fields::{Fields, Member};
use super::subject::Subject;
use super::words;
use crate::files::{Column, Frame, Notation};
use crate::model::{Field, FieldValue, Form, Hindrance, Lockage, Plan, SCALE, Ship, Time, hindrances};

/// Whole numbers if all are, and else the nearest floats. NaN stands for none.
fn numbers(ticks: impl Iterator<Item = Option<i64>> + Clone) -> Column {
    let whole: Option<Vec<i64>> =
        ticks.clone().map(|it| it.filter(|it| it % SCALE == 0).map(|it| it / SCALE)).collect();
    let real =
        || Column::Real(ticks.map(|it| it.map_or(f64::NAN, |ticks| ticks as f64 / SCALE as f64)).collect());
    whole.map_or_else(real, Column::Whole)
}

fn instants(times: impl Iterator<Item = Option<Time>> + Clone, notation: &Notation) -> Column {
    let ticks = times.map(|it| Some(it?.0));
    if notation.is_clock() {
        Column::Instants(ticks.map(|it| it.unwrap_or(i64::MIN)).collect(), notation.zone_name())
    } else {
        numbers(ticks)
    }
}

/// `json` is asked once for each key.
fn coded<K: Hash + Eq, V: Serialize>(keys: impl Iterator<Item = K>, json: impl Fn(&K) -> V) -> Column {
    let (mut known, mut values) = (FxHashMap::default(), Vec::new());
    let code = |key| {
        *known.entry(key).or_insert_with_key(|key| {
            values.push(serde_json::to_string(&json(key)).unwrap_or_default());
            values.len() as u32 - 1
        })
    };
    Column::Coded(keys.map(code).collect(), values)
}

fn field<'a>(
    field: Field,
    ships: impl Iterator<Item = &'a Ship> + Clone,
    notation: &Notation,
) -> (String, Column) {
    let ticks = |ship: &Ship| match field.get(ship) {
        FieldValue::Number(ticks) => Some(ticks),
        FieldValue::Distance(distance) => distance.map(|it| it.0),
        FieldValue::Whole(number) => number.map(|it| it * SCALE),
        _ => None,
    };
    let column = match field.form() {
        Form::Instant => instants(ships.map(|ship| Some(ship.arrival)), notation),
        Form::Number { .. } | Form::Distance | Form::Whole { .. } => numbers(ships.map(ticks)),
        Form::Text | Form::Direction | Form::Flag => {
            coded(ships.map(|ship| field.get(ship)), |&it| Member::of(it, notation))
        }
    };
    (field.key_in_results().into(), column)
}

pub(crate) fn traffic_frame(ships: &[Ship], fields: Fields, notation: &Notation) -> Frame {
    Frame::new(fields.iter().map(|it| field(it, ships.iter(), notation)))
}

fn named(heading: &str, column: Column) -> (String, Column) {
    (heading.to_owned(), column)
}

fn described(subject: Subject, indices: impl Iterator<Item = usize> + Clone) -> Vec<(String, Column)> {
    let ships = subject.problem.ships();
    let mut columns = vec![
        named("number", Column::Whole(indices.clone().map(|it| it as i64 + 1).collect())),
        named("name", Column::Text(indices.clone().map(|it| Some(subject.name(it))).collect())),
    ];
    let chosen = indices.map(|it| &ships[it]);
    columns.extend(Fields::used_by(ships).iter().map(|it| field(it, chosen.clone(), subject.notation)));
    columns
}

/// `fates` has the lockage of each ship that was accepted.
pub(crate) fn selection_frame(subject: Subject, fates: &[Option<&Lockage>]) -> Frame {
    let mut columns = described(subject, 0..fates.len());
    let fates = || fates.iter().copied();
    let chambers = fates().map(|it| Some(it?.chamber));
    columns.extend([
        named("accepted", coded(fates().map(|it| it.is_some()), |&it| it)),
        named("chamber", coded(chambers, |at| at.map(|at| subject.chamber(at)))),
        named("start", instants(fates().map(|it| Some(it?.start)), subject.notation)),
        named("end", instants(fates().map(|it| Some(it?.end)), subject.notation)),
    ]);
    Frame::new(columns)
}

pub(crate) fn plan_frame(subject: Subject, plan: &Plan) -> Frame {
    let Subject { problem, notation } = subject;
    let of_ships = plan.lockage_of_ships(problem).into_iter().enumerate();
    let rows: Vec<(usize, &Lockage)> =
        of_ships.filter_map(|(ship, lockage)| Some((ship, lockage?))).collect();
    let (ships, causes) = (rows.iter().map(|it| &problem.ships()[it.0]), hindrances(problem, &plan.lockages));
    let waits = ships.clone().zip(&rows).map(|(ship, (_, it))| problem.lock().wait(ship, it.start).0);
    let mut columns = described(subject, rows.iter().map(|it| it.0));
    columns.extend([
        named("chamber", coded(rows.iter().map(|it| it.1.chamber), |&at| subject.chamber(at))),
        named("start", instants(rows.iter().map(|it| Some(it.1.start)), notation)),
        named("end", instants(rows.iter().map(|it| Some(it.1.end)), notation)),
        named(
            "wait",
            if notation.is_clock() { Column::Durations(waits.collect()) } else { numbers(waits.map(Some)) },
        ),
    ]);
    if problem.lock().has_places() {
        let places = || rows.iter().map(|(ship, it)| it.place_of(*ship));
        columns.push(named("x", numbers(places().map(|it| Some(it?.x.0)))));
        columns.push(named("y", numbers(places().map(|it| Some(it?.y.0)))));
    }
    let found = || rows.iter().map(|it| &causes[it.0][..]);
    let keys = |found: &&[Hindrance]| found.iter().map(|it| words::cause_key(it.cause)).collect::<Vec<_>>();
    // Only words that name a time depend on the start.
    let with_starts = found()
        .zip(&rows)
        .map(|(found, it)| (found, found.iter().any(|it| it.until.is_some()).then_some(it.1.start)));
    columns.push(named("waited_for", coded(found(), keys)));
    columns.push(named(
        "why",
        coded(with_starts, |(found, start)| words::causes(subject, found, start.unwrap_or(Time::ZERO))),
    ));
    Frame::new(columns)
}
