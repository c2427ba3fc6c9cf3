//! Ships as a frame, with the members of their JSON as its columns.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::fields::{Fields, Member};
use super::subject::Subject;
use super::words;
use crate::files::{Column, Frame, Notation};
use crate::model::{Field, FieldValue, Form, Lockage, Plan, SCALE, Ship, Time, cost, each_wait, places};

/// Whole numbers if all are, and else the nearest floats. NaN stands for none.
fn numbers(ticks: impl Iterator<Item = Option<i64>>) -> Column {
    numbers_of(filled(ticks))
}

fn filled(ticks: impl Iterator<Item = Option<i64>>) -> Vec<i64> {
    ticks.map(|ticks| ticks.unwrap_or(Column::EMPTY)).collect()
}

fn numbers_of(mut ticks: Vec<i64>) -> Column {
    if ticks.iter().all(|&ticks| ticks != Column::EMPTY && ticks % SCALE == 0) {
        ticks.iter_mut().for_each(|ticks| *ticks /= SCALE);
        return Column::Whole(ticks);
    }
    let real = |ticks| if ticks == Column::EMPTY { f64::NAN } else { ticks as f64 / SCALE as f64 };
    Column::Real(ticks.into_iter().map(real).collect())
}

fn instants(times: impl Iterator<Item = Option<Time>>, notation: &Notation) -> Column {
    instants_of(filled(times.map(|time| Some(time?.0))), notation)
}

fn instants_of(ticks: Vec<i64>, notation: &Notation) -> Column {
    if notation.is_clock() { Column::Instants(ticks, notation.zone_name()) } else { numbers_of(ticks) }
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
        FieldValue::Distance(distance) => distance.map(|distance| distance.0),
        FieldValue::Whole(number) => number.map(|number| number * SCALE),
        _ => None,
    };
    let column = match field.form() {
        Form::Instant => instants(ships.map(|ship| Some(ship.arrival)), notation),
        Form::Number { .. } | Form::Distance | Form::Whole { .. } => numbers(ships.map(ticks)),
        Form::Text | Form::Direction | Form::Flag => {
            coded(ships.map(|ship| field.get(ship)), |&value| Member::of(value, notation))
        }
    };
    (field.key_in_results().into(), column)
}

pub(crate) fn traffic_frame(ships: &[Ship], fields: Fields, notation: &Notation) -> Frame {
    Frame::new(fields.iter().map(|each| field(each, ships.iter(), notation)))
}

fn named(heading: &str, column: Column) -> (String, Column) {
    (heading.to_owned(), column)
}

fn described(subject: Subject, indices: impl Iterator<Item = usize> + Clone) -> Vec<(String, Column)> {
    let ships = subject.problem.ships();
    let numbers = Column::Whole(indices.clone().map(|ship| ship as i64 + 1).collect());
    let names = match ships.iter().any(|ship| ship.name.is_some()) {
        true => Column::Text(indices.clone().map(|ship| Some(subject.name(ship))).collect()),
        false => numbers.clone(),
    };
    let mut columns = vec![named("number", numbers), named("name", names)];
    let chosen = indices.map(|ship| &ships[ship]);
    columns.extend(Fields::used_by(ships).iter().map(|each| field(each, chosen.clone(), subject.notation)));
    columns
}

/// `fates` has the lockage of each ship that was accepted.
pub(crate) fn selection_frame(subject: Subject, fates: &[Option<&Lockage>]) -> Frame {
    let mut columns = described(subject, 0..fates.len());
    let fates = || fates.iter().copied();
    let chambers = fates().map(|lockage| Some(lockage?.chamber));
    columns.extend([
        named("accepted", coded(fates().map(|lockage| lockage.is_some()), |&is_accepted| is_accepted)),
        named("chamber", coded(chambers, |at| at.map(|at| subject.chamber(at)))),
        named("start", instants(fates().map(|lockage| Some(lockage?.start)), subject.notation)),
        named("end", instants(fates().map(|lockage| Some(lockage?.end)), subject.notation)),
    ]);
    Frame::new(columns)
}

pub(crate) fn plan_frame(subject: Subject, plan: &Plan) -> Frame {
    let Subject { problem, notation } = subject;
    let Passages { ships, chambers, starts, ends } = Passages::of(plan, problem.ships().len());
    let ships = ships.iter().map(|&ship| ship as usize);
    let wait =
        |(ship, &start): (usize, &i64)| cost::wait(problem.lock(), &problem.ships()[ship], Time(start)).0;
    let waits = ships.clone().zip(&starts).map(wait).collect();
    let mut columns = described(subject, ships.clone());
    columns.extend([
        named("chamber", coded(chambers.into_iter(), |&chamber| subject.chamber(chamber as usize))),
        named("start", instants_of(starts, notation)),
        named("end", instants_of(ends, notation)),
        named("wait", if notation.is_clock() { Column::Durations(waits) } else { numbers_of(waits) }),
    ]);
    if places::has_places(problem.lock()) {
        let lockages = plan.lockage_of_ships(problem);
        let places = ships.clone().map(|ship| lockages[ship]?.place_of(ship));
        columns.push(named("x", numbers(places.clone().map(|place| Some(place?.x.0)))));
        columns.push(named("y", numbers(places.map(|place| Some(place?.y.0)))));
    }
    columns.extend(causes(subject, plan, ships));
    Frame::new(columns)
}

/// The ships that a plan takes, in the order of the traffic, with the chamber and the times of each.
struct Passages {
    ships: Vec<u32>,
    chambers: Vec<u32>,
    starts: Vec<i64>,
    ends: Vec<i64>,
}

impl Passages {
    /// Goes through the lockages once, since a million of them are slow to visit.
    fn of(plan: &Plan, ship_count: usize) -> Self {
        let mut is_taken = vec![false; ship_count];
        let (mut chambers, mut starts, mut ends) =
            (vec![0; ship_count], vec![0; ship_count], vec![0; ship_count]);
        for lockage in &plan.lockages {
            for &ship in &lockage.ships {
                is_taken[ship] = true;
                chambers[ship] = lockage.chamber as u32;
                starts[ship] = lockage.start.0;
                ends[ship] = lockage.end.0;
            }
        }
        Self {
            ships: only_taken((0..ship_count as u32).collect(), &is_taken),
            chambers: only_taken(chambers, &is_taken),
            starts: only_taken(starts, &is_taken),
            ends: only_taken(ends, &is_taken),
        }
    }
}

/// A plan that stopped leaves ships out.
fn only_taken<T>(mut values: Vec<T>, is_taken: &[bool]) -> Vec<T> {
    if is_taken.contains(&false) {
        let mut is_taken = is_taken.iter();
        values.retain(|_| is_taken.next() == Some(&true));
    }
    values
}

/// Few ships differ in why they waited, so each story is worded once.
fn causes(subject: Subject, plan: &Plan, ships: impl Iterator<Item = usize>) -> [(String, Column); 2] {
    let (problem, mut known) = (subject.problem, FxHashMap::default());
    let (mut codes, mut keys, mut whys) =
        (vec![0; problem.ships().len()], vec![json(&[""; 0])], vec![json(&"")]);
    each_wait(Time::DAWN, problem.lock(), problem.ships(), &plan.lockages, |ship, lockage, found| {
        // Only words that name a time depend on the start.
        let start = found.iter().any(|hindrance| hindrance.until.is_some()).then_some(lockage.start);
        codes[ship] = *known.entry((found, start)).or_insert_with_key(|(found, _)| {
            keys.push(json(
                &found.iter().map(|hindrance| words::cause_key(hindrance.cause)).collect::<Vec<_>>(),
            ));
            whys.push(json(&words::causes(subject, found, lockage.start)));
            keys.len() as u32 - 1
        });
    });
    let codes: Vec<u32> = ships.map(|ship| codes[ship]).collect();
    [named("waited_for", Column::Coded(codes.clone(), keys)), named("why", Column::Coded(codes, whys))]
}
