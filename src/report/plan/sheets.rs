//! A plan as CSV and as a workbook. Both read back as traffic with the same ships.

use std::io::{self, Write};

use super::PlanReport;
use crate::export::Fields;
use crate::export::status_key;
use crate::export::{Subject, words};
use crate::files::Notation;
use crate::model::{Hindrance, Lockage, cost, hindrances, places};
use crate::report::sheet::{self, Cell, Sheet};
use crate::report::{measures, traffic};

impl PlanReport {
    pub(super) fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        sheet::csv(out, &self.notation, self.subject().names().any(sheet::needs_mark), |sheet| {
            self.ships(sheet, false)
        })
    }

    pub(super) fn workbook(&self, out: &mut dyn Write) -> io::Result<()> {
        let (ships, lockages, summary) = (
            |sheet: &mut dyn Sheet| self.ships(sheet, true),
            |sheet: &mut dyn Sheet| self.lockages(sheet),
            |sheet: &mut dyn Sheet| self.summary(sheet),
        );
        let classes = |sheet: &mut dyn Sheet| self.classes(sheet);
        let sheets: [(&str, sheet::Fill); 4] =
            [("Ships", &ships), ("Lockages", &lockages), ("Summary", &summary), ("Classes", &classes)];
        let has_classes = !self.problem.lock().classes().is_empty();
        sheet::workbook(out, &self.notation, &sheets[..3 + usize::from(has_classes)])
    }

    /// A date cell has no offset, so with `offsets` the arrival's gets a column of its own.
    fn ships(&self, sheet: &mut dyn Sheet, offsets: bool) -> io::Result<()> {
        let Subject { problem, notation } = self.subject();
        let columns = Fields::used_by(problem.ships());
        let offset_of = |time| notation.civil(time).and_then(|(_, offset)| offset).map(Notation::offset);
        let offsets =
            offsets && problem.ships().first().is_some_and(|ship| offset_of(ship.arrival).is_some());
        let causes = self.is_explained().then(|| hindrances(problem, &self.plan.lockages));

        let mut headings: Vec<&str> =
            ["number", "name"].into_iter().chain(traffic::headings(columns)).collect();
        headings.extend(["chamber", "start", "end", "wait"]);
        let places = if places::has_places(problem.lock()) { &["x", "y"][..] } else { &[] };
        headings.extend(places);
        headings.extend(offsets.then_some("utc_offset"));
        headings.extend(causes.iter().flat_map(|_| ["waited_for", "reason"]));
        sheet.headings(&headings)?;
        let (fields, mut cells) = (Vec::from_iter(columns.iter()), Vec::new());
        for (index, (ship, lockage)) in
            problem.ships().iter().zip(self.plan.lockage_of_ships(problem)).enumerate()
        {
            cells.clear();
            cells.extend([
                Cell::Count(index + 1),
                ship.name.as_deref().map_or(Cell::Count(index + 1), Cell::Text),
            ]);
            cells.extend(fields.iter().map(|&field| traffic::cell(field, ship)));
            cells.extend(lockage.map_or([Cell::Text(""); 4], |lockage| {
                [
                    Cell::Text(self.subject().chamber(lockage.chamber)),
                    Cell::Time(lockage.start),
                    Cell::Time(lockage.end),
                    cost::wait(problem.lock(), ship, lockage.start).into(),
                ]
            }));
            if !places.is_empty() {
                let place = lockage.and_then(|lockage| lockage.place_of(index));
                cells.extend(
                    place.map_or([Cell::Text(""); 2], |place| [place.x.0, place.y.0].map(Cell::Number)),
                );
            }
            if !offsets && causes.is_none() {
                sheet.row(&cells)?;
                continue;
            }
            let why = causes.iter().flat_map(|causes| {
                lockage
                    .map(|lockage| [self.waited_for(&causes[index], lockage), self.reason(lockage)])
                    .unwrap_or_default()
            });
            let texts: Vec<String> =
                offset_of(ship.arrival).filter(|_| offsets).into_iter().chain(why).collect();
            sheet.row(
                &cells.iter().copied().chain(texts.iter().map(|text| Cell::Text(text))).collect::<Vec<_>>(),
            )?;
        }
        Ok(())
    }

    /// Programs match on "chamber closed", so only a lock with opening hours adds until when.
    fn waited_for(&self, causes: &[Hindrance], lockage: &Lockage) -> String {
        let has_hours = self.problem.lock().has_opening_hours();
        let brief = |&cause: &Hindrance| Hindrance { until: cause.until.filter(|_| has_hours), ..cause };
        words::causes(self.subject(), &causes.iter().map(brief).collect::<Vec<_>>(), lockage.start)
    }

    fn lockages(&self, sheet: &mut dyn Sheet) -> io::Result<()> {
        sheet.headings(&["lockage", "chamber", "direction", "start", "end", "duration", "ships", "names"])?;
        self.plan.lockages.iter().enumerate().try_for_each(|(index, lockage)| {
            let numbers: Vec<String> = lockage.ships.iter().map(|ship| (ship + 1).to_string()).collect();
            let names =
                crate::report::text::listed(lockage.ships.iter().map(|&ship| self.subject().name(ship)));
            sheet.row(&[
                Cell::Count(index + 1),
                Cell::Text(self.subject().chamber(lockage.chamber)),
                sheet::direction(lockage.direction),
                Cell::Time(lockage.start),
                Cell::Time(lockage.end),
                (lockage.end - lockage.start).into(),
                Cell::Text(&numbers.join(" ")),
                Cell::Text(&names),
            ])
        })
    }

    fn classes(&self, sheet: &mut dyn Sheet) -> io::Result<()> {
        sheet.headings(&[&["class"][..], &measures::KEYS].concat())?;
        self.measures().by_class.iter().try_for_each(|(name, service)| {
            sheet.row(&[&[Cell::Text(name)][..], &measures::cells(service)].concat())
        })
    }

    fn summary(&self, sheet: &mut dyn Sheet) -> io::Result<()> {
        let measures = self.measures();
        let services: Vec<_> = [&measures.all]
            .into_iter()
            .chain(measures.by_direction.iter().map(|(_, service)| service))
            .map(measures::cells)
            .collect();
        sheet.headings(&["measure", "all", "up", "down"][..=services.len()])?;
        for (at, key) in measures::KEYS.into_iter().enumerate() {
            sheet.row(
                &[Cell::Text(key)]
                    .into_iter()
                    .chain(services.iter().map(|cells| cells[at]))
                    .collect::<Vec<_>>(),
            )?;
        }
        sheet.row(&[Cell::Text("status"), Cell::Text(status_key(self.plan.status))])?;
        sheet.row(&[Cell::Text("objective"), Cell::Text(words::objective_key(self.plan.objective))])?;
        sheet.row(&[Cell::Text("lower_bound"), self.plan.lower_bound.map_or(Cell::Text(""), Cell::Span)])?;
        measures.chambers.iter().enumerate().try_for_each(|(chamber, used)| {
            sheet.row(&[
                Cell::Text(&format!("busy_share of {}", self.subject().chamber(chamber))),
                measures::share(used.busy_share),
            ])
        })?;
        sheet.row(&[Cell::Text("cost"), Cell::Span(self.plan.summary.cost(self.plan.objective))])
    }
}
