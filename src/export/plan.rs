//! A plan as JSON.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::fields::{Fields, ShipFields};
use super::json::{Json, numbers};
use super::reason::ReasonJson;
use super::subject::Subject;
use super::summary::SummaryJson;
use super::values::{Instant, Number, Way};
use super::words::{self, Wording};
use crate::files::{Notation, PLAN_FORMAT};
use crate::model::{Lockage, Plan, Problem, Status, cost, hindrances};
use crate::study::Measures;

/// Writes `plan` as the JSON that `lockmaster plan --format json` gives, and `lockmaster verify` reads.
///
/// # Errors
///
/// If `out` fails.
///
/// # Panics
///
/// If `plan` names a ship or chamber that `problem` does not have.
pub fn write_plan(out: impl Write, problem: &Problem, plan: &Plan, notation: &Notation) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    plan_json(Subject { problem, notation }, plan, false).write(&mut out)?;
    out.flush()
}

/// `plan` writes all members; `verify` needs only `lockages`. Later releases may add members.
#[cfg(test)]
#[derive(Serialize, schemars::JsonSchema)]
#[schemars(title = "A lockmaster plan", extend("required" = ["lockages"]))]
pub(crate) struct WholePlan<'a> {
    #[serde(flatten)]
    head: Head,
    /// In order of start, empty ones included.
    lockages: Vec<LockageJson<'a>>,
    ships: Vec<ShipJson<'a>>,
}

/// The members before the two long lists.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Head {
    #[cfg_attr(test, schemars(extend("const" = PLAN_FORMAT)))]
    format: usize,
    #[cfg_attr(test, schemars(extend("enum" = ["optimal", "bounded", "online", "stopped"])))]
    status: &'static str,
    /// A time limit or Ctrl-C hurried the planning.
    cut_short: bool,
    #[cfg_attr(test, schemars(extend("enum" = ["wait", "passage"])))]
    objective: &'static str,
    summary: SummaryJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<StopJson>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct StopJson {
    ship: usize,
    name: String,
    /// Some plan spares every ship a wait.
    avoidable: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline, extend("required" = ["chamber", "start", "end"])))]
struct LockageJson<'a> {
    chamber: &'a str,
    direction: Option<Way>,
    start: Instant,
    end: Instant,
    #[serde(flatten)]
    ships: ByNumber,
    /// In a chamber with a length and a width, in order of entry.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    places: Vec<PlaceJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<ReasonJson<ByNumber>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct PlaceJson {
    ship: usize,
    /// From the gate ahead to its bow.
    x: Number,
    /// From the left wall to its left side.
    y: Number,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct ByNumber {
    /// By their places in the traffic file, from 1.
    ships: Vec<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct ShipJson<'a> {
    /// Its place in the traffic file, from 1.
    number: usize,
    name: String,
    #[serde(flatten)]
    fields: ShipFields<'a>,
    chamber: &'a str,
    start: Instant,
    end: Instant,
    wait: Number,
    /// Its place, in a chamber that has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<Number>,
    /// Like `busy`, `closed` or `queue`. Later releases may add causes.
    waited_for: Vec<&'static str>,
    /// The same in words.
    #[serde(skip_serializing_if = "String::is_empty")]
    #[cfg_attr(test, schemars(default))]
    why: String,
}

pub(crate) fn status_key(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Bounded => "bounded",
        Status::Online => "online",
        Status::Stopped(_) => "stopped",
    }
}

pub(crate) fn plan_json<'a>(subject: Subject<'a>, plan: &'a Plan, cut_short: bool) -> Json<'a> {
    let Subject { problem, notation } = subject;
    let wording = Wording::of(problem, plan.objective, notation);
    let by_number = |ships: &[usize]| ByNumber { ships: numbers(ships) };
    let lockage = move |lockage: &Lockage| {
        Json::of(&LockageJson {
            chamber: subject.chamber(lockage.chamber),
            direction: lockage.direction.map(Way::from),
            start: Instant::of(lockage.start, notation),
            end: Instant::of(lockage.end, notation),
            ships: by_number(&lockage.ships),
            places: lockage
                .places()
                .iter()
                .map(|it| PlaceJson { ship: it.ship + 1, x: Number::of(it.x), y: Number::of(it.y) })
                .collect(),
            reason: ReasonJson::of(lockage, &wording, by_number),
        })
    };
    let (fields, causes) = (Fields::used_by(problem.ships()), hindrances(problem, &plan.lockages));
    let ship = move |(index, lockage): (usize, Option<&Lockage>)| {
        let (ship, lockage) = (&problem.ships()[index], lockage?);
        Some(Json::of(&ShipJson {
            number: index + 1,
            name: subject.name(index),
            fields: ShipFields { ship, fields, notation },
            chamber: subject.chamber(lockage.chamber),
            start: Instant::of(lockage.start, notation),
            end: Instant::of(lockage.end, notation),
            wait: Number::of(cost::wait(problem.lock(), ship, lockage.start)),
            x: lockage.place_of(index).map(|it| Number::of(it.x)),
            y: lockage.place_of(index).map(|it| Number::of(it.y)),
            waited_for: causes[index].iter().map(|it| words::cause_key(it.cause)).collect(),
            why: words::causes(subject, &causes[index], lockage.start),
        }))
    };
    let ships = plan.lockage_of_ships(problem).into_iter().enumerate().filter_map(ship);
    Json::after(
        &plan_head(subject, plan, cut_short),
        vec![("lockages", Json::list(plan.lockages.iter().map(lockage))), ("ships", Json::list(ships))],
    )
}

/// All but the two long lists.
pub(crate) fn plan_head(subject: Subject, plan: &Plan, cut_short: bool) -> impl Serialize {
    let problem = subject.problem;
    Head {
        format: PLAN_FORMAT,
        status: status_key(plan.status),
        cut_short,
        objective: words::objective_key(plan.objective),
        summary: SummaryJson::of(
            &Measures::of(problem, &plan.lockages),
            problem.lock(),
            plan.summary.cost(plan.objective),
            plan.lower_bound,
        ),
        stopped: match plan.status {
            Status::Stopped(stop) => Some(StopJson {
                ship: stop.ship + 1,
                name: subject.name(stop.ship),
                avoidable: stop.avoidable,
            }),
            _ => None,
        },
    }
}
