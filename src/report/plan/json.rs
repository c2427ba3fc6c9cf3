//! A plan as the JSON of `schemas/plan.schema.json`.

use serde_json::{Value, json};

use super::{PlanReport, status_key};
use crate::files::{Notation, PLAN_FORMAT};
use crate::model::{Lockage, Status, wait_causes};
use crate::report::json::{Json, numbers};
use crate::report::traffic::ShipColumns;
use crate::report::{Subject, measures, words};

impl<'a> PlanReport<'a> {
    pub(in crate::report) fn json(self) -> Json<'a> {
        let (Subject { problem, notation }, plan) = (self.subject, self.plan);
        let lockage = move |lockage: &Lockage| {
            let mut object = json!({
                "chamber": self.subject.chamber(lockage.chamber),
                "direction": lockage.direction.map(|direction| direction.to_string()),
                "start": notation.json_time(lockage.start),
                "end": notation.json_time(lockage.end),
                "ships": numbers(&lockage.ships),
            });
            if lockage.reason().is_some() {
                object["reason"] =
                    self.with_words(|words| words.json(lockage, "ships", &|ship| (ship + 1).into()));
            }
            object
        };
        let (columns, causes) = (ShipColumns::of(problem.ships()), wait_causes(problem, &plan.lockages));
        let ship = move |(index, lockage): (usize, Option<&Lockage>)| {
            let (ship, lockage) = (&problem.ships()[index], lockage?);
            let mut object = json!({ "number": index + 1, "name": self.subject.name(index) });
            columns.extend(&mut object, ship, notation);
            object["chamber"] = self.subject.chamber(lockage.chamber).into();
            object["start"] = notation.json_time(lockage.start);
            object["end"] = notation.json_time(lockage.end);
            object["wait"] = Notation::json_number(lockage.start - ship.arrival);
            object["waited_for"] =
                causes[index].iter().map(|&cause| words::cause_key(cause)).collect::<Value>();
            Some(object)
        };

        let mut members = vec![
            ("format", PLAN_FORMAT.into()),
            ("status", status_key(plan.status).into()),
            ("cut_short", self.cut_short.into()),
            ("objective", words::objective_key(plan.objective).into()),
            ("summary", measures::json(&self.measures(), problem.lock(), plan.lower_bound).into()),
        ];
        if let Status::Stopped(stop) = plan.status {
            let stopped = json!({ "ship": stop.ship + 1, "name": self.subject.name(stop.ship), "avoidable": stop.avoidable });
            members.push(("stopped", stopped.into()));
        }
        members.push(("lockages", Json::list(plan.lockages.iter().map(lockage))));
        members.push(("ships", Json::list(self.lockage_of_ships().into_iter().enumerate().filter_map(ship))));
        Json::Object(members)
    }
}
