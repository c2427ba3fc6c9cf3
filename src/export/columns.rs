//! Ships as a frame, with the members of their JSON as its columns.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::fields::{Fields, Member};
use super::subject::Subject;
use super::words;
use crate::files::{Column, Frame, Notation};
use crate::model::{Field, FieldValue, Form, Lockage, Plan, SCALE, Ship, Time, each_wait};

/// Whole numbers if all are, and else the nearest floats. NaN stands for none.
fn numbers(ticks: impl Iterator<Item = Option<i64>> + Clone) -> Column {
    let mut are_whole = true;
    let whole = ticks.clone().map(|it| {
        are_whole &= it.is_some_and(|it| it % SCALE == 0);
        it.unwrap_or(0) / SCALE
    });
    let whole = whole.collect();
    if are_whole {
        return Column::Whole(whole);
    }
    Column::Real(ticks.map(|it| it.map_or(f64::NAN, |ticks| ticks as f64 / SCALE as f64)).collect())
}

fn instants(times: impl Iterator<Item = Option<Time>> + Clone, notation: &Notation) -> Column {
    let ticks = times.map(|it| Some(it?.0));
    if notation.is_clock() {
        Column::Instants(ticks.map(|it| it.unwrap_or(i64::MIN)).collect(), notation.zone_name())
    } else {
        numbers(ticks)
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

/// `value` is asked once for each key.
fn coded<K: Hash + Eq, V: Serialize>(keys: impl Iterator<Item = K>, value: impl Fn(&K) -> V) -> Column {
    let (mut known, mut values) = (FxHashMap::default(), Vec::new());
    let code = |key| {
        *known.entry(key).or_insert_with_key(|key| {
            values.push(json(&value(key)));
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
    let numbers = Column::Whole(indices.clone().map(|it| it as i64 + 1).collect());
    let names = match ships.iter().any(|it| it.name.is_some()) {
        true => Column::Text(indices.clone().map(|it| Some(subject.name(it))).collect()),
        false => numbers.clone(),
    };
    let mut columns = vec![named("number", numbers), named("name", names)];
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
    let mut rows = Vec::with_capacity(problem.ships().len());
    let of_ships = plan.lockage_of_ships(problem).into_iter().enumerate();
    rows.extend(of_ships.filter_map(|(ship, lockage)| Some((ship, lockage?))));
    let waits = rows.iter().map(|&(ship, it)| problem.lock().wait(&problem.ships()[ship], it.start).0);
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
    columns.extend(causes(subject, plan, rows.iter().map(|it| it.0)));
    Frame::new(columns)
}

/// Few ships differ in why they waited, so each story is worded once.
fn causes(subject: Subject, plan: &Plan, ships: impl Iterator<Item = usize>) -> [(String, Column); 2] {
    let (problem, mut known) = (subject.problem, FxHashMap::default());
    let (mut codes, mut keys, mut whys) =
        (vec![0; problem.ships().len()], vec![json(&[""; 0])], vec![json(&"")]);
    each_wait(Time::DAWN, problem.lock(), problem.ships(), &plan.lockages, |ship, lockage, found| {
        // Only words that name a time depend on the start.
        let start = found.iter().any(|it| it.until.is_some()).then_some(lockage.start);
        codes[ship] = *known.entry((found, start)).or_insert_with_key(|(found, _)| {
            keys.push(json(&found.iter().map(|it| words::cause_key(it.cause)).collect::<Vec<_>>()));
            whys.push(json(&words::causes(subject, found, lockage.start)));
            keys.len() as u32 - 1
        });
    });
    let codes: Vec<u32> = ships.map(|ship| codes[ship]).collect();
    [named("waited_for", Column::Coded(codes.clone(), keys)), named("why", Column::Coded(codes, whys))]
}
