//! A plan for a terminal. The summary comes last, where the eye lands once the table has scrolled by.

use std::io::{self, Write};

use super::PlanReport;
use crate::export::{Subject, words};
use crate::model::{Lockage, Span, cost, hindrances};
use crate::report::measures;
use crate::report::text::{self, cell};

const HEADINGS: [&str; 14] = [
    "start",
    "end",
    "chamber",
    "way",
    ">#",
    "ship",
    "class",
    "arrival",
    ">wait",
    ">length × beam",
    ">x",
    ">y",
    "waited for",
    "reason",
];

impl PlanReport {
    pub(super) fn table(&self, out: &mut dyn Write) -> io::Result<()> {
        let Subject { problem, notation } = self.subject();
        let causes = self.is_explained().then(|| hindrances(problem, &self.plan.lockages));
        let row = |lockage: &Lockage, place: usize| {
            let mut row = vec![String::new(); HEADINGS.len()];
            if place == 0 {
                row[0] = notation.show_time(lockage.start);
                row[1] = notation.show_time_near(lockage.end, lockage.start);
                row[2] = self.subject().chamber(lockage.chamber).to_owned();
                row[3] = cell(lockage.direction);
                row[13] = self.reason(lockage);
            }
            let in_order_of_entry = lockage.places().get(place).map(|spot| &spot.ship);
            let Some(&index) = in_order_of_entry.or(lockage.ships.get(place)) else {
                row[5] = "(empty)".into();
                return row;
            };
            let ship = &problem.ships()[index];
            let wait = cost::wait(problem.lock(), ship, lockage.start);
            row[4] = (index + 1).to_string();
            row[5] = cell(ship.name.as_ref());
            row[6] = self.subject().class(index).to_owned();
            row[7] = notation.show_time_near(ship.arrival, lockage.start);
            row[8] = if wait == Span::ZERO { "-".into() } else { notation.show_span(wait) };
            if let Some((spot, (length, beam))) = lockage.place_of(index).zip(ship.length().zip(ship.beam()))
            {
                (row[9], row[10], row[11]) =
                    (format!("{length} × {beam}"), spot.x.to_string(), spot.y.to_string());
            }
            row[12] = cell(
                causes.as_ref().map(|causes| words::causes(self.subject(), &causes[index], lockage.start)),
            );
            row
        };
        let rows = || {
            self.plan
                .lockages
                .iter()
                .flat_map(|lockage| (0..lockage.ships.len().max(1)).map(|place| row(lockage, place)))
        };
        text::table(out, &HEADINGS, rows)?;

        let measures = self.measures();
        if !self.plan.lockages.is_empty() {
            writeln!(out)?;
            text::assumptions(out, &self.assumptions)?;
            measures::grids(&measures, problem.lock(), notation)
                .iter()
                .try_for_each(|grid| measures::write_grid(out, grid))?;
        }
        self.verdict(&measures).iter().try_for_each(|line| text::headline(out, line))
    }
}
