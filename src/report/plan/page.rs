//! A plan as a page with a timeline that zooms.

use std::io::{self, Write};

use maud::{PreEscaped, html};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::PlanReport;
use crate::export::{Subject, words};
use crate::files::{Notation, printable};
use crate::model::{Direction, Time, hindrances, places};
use crate::report::measures;
use crate::report::picture::{self, page};

impl PlanReport {
    pub(super) fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        let Subject { problem, notation } = self.subject();
        let measures = self.measures();
        // No text of the user's can then close the script element.
        let data = self.page_data().to_string().replace('<', "\\u003c");
        let body = html! {
            (page::leads(&self.verdict(&measures)))
            form #controls role="search" {
                label { "Find a ship " input #search type="search" placeholder="name or number" autocomplete="off"; }
                button { "Find next" }
                button #zoom-in type="button" { "Zoom in" }
                button #zoom-out type="button" { "Zoom out" }
                button #zoom-all type="button" { "Show all" }
                label hidden[problem.lock().classes().is_empty()] {
                    "Colour by " select #colour-by { option { "direction" } option selected[self.by_class] { "class" } }
                }
            }
            div #chart {
                canvas #timeline tabindex="0" role="application"
                    aria-label="Timeline. Left and right arrows step through the ships; plus and minus zoom." {}
                svg #axis aria-hidden="true" {}
            }
            div #key-direction { (picture::legend(problem.has_directions(), None)) }
            div #key-class.folded { (picture::legend(problem.has_directions(), Some(problem.lock()))) }
            div #basin.basin hidden {}
            p #details aria-live="polite" {
                "Point at a lockage for its ships and its reason, or focus the timeline and use the arrow keys. Scroll or pinch to zoom, and drag to move."
            }
            noscript { p { "The timeline needs JavaScript. For a still picture, write the plan to an SVG file." } }
            h2 { "Measures" }
            @for grid in measures::grids(&measures, problem.lock(), notation).iter().rev() { (page::table(grid)) }
            @if !self.assumptions.is_empty() { (page::assumptions(&self.assumptions)) }
            script #data type="application/json" { (PreEscaped(data)) }
            script { (PreEscaped(include_str!("../picture/vendor/d3.js"))) }
            @if places::has_places(problem.lock()) {
                style { (PreEscaped(picture::BASIN_STYLE)) }
                script { (PreEscaped(picture::BASIN_SCRIPT)) }
            }
            script { (PreEscaped(include_str!("timeline.js"))) }
        };
        page::write(out, self.title(), body)
    }

    /// Arrays in place of objects, times counted from the first arrival, and each text stored once: that
    /// keeps a year small.
    fn page_data(&self) -> Value {
        let Subject { problem, notation } = self.subject();
        let origin = problem.order().first().map_or(Time::ZERO, |&first| problem.ships()[first].arrival);
        let since = |time: Time| Notation::json_number(time - origin);
        let (mut texts, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut text = |text: String| {
            *numbers.entry(printable(&text).into_owned()).or_insert_with_key(|text| {
                texts.push(text.clone());
                texts.len() - 1
            })
        };
        let causes = hindrances(problem, &self.plan.lockages);
        let (mut lockages, mut ships) = (Vec::new(), Vec::new());
        for (at, lockage) in self.plan.lockages.iter().enumerate() {
            let way =
                lockage.direction.map_or(0, |direction| if direction == Direction::Up { 1 } else { -1 });
            lockages.push(json!([
                lockage.chamber,
                way,
                since(lockage.start),
                Notation::json_number(lockage.end - lockage.start),
                text(self.reason(lockage))
            ]));
            let in_order_of_entry = lockage.places().iter().map(|place| &place.ship);
            ships.extend(in_order_of_entry.chain(lockage.ships.iter().skip(lockage.places().len())).map(
                |&index| {
                    let ship = &problem.ships()[index];
                    let name = text(ship.name.clone().unwrap_or_default());
                    let why = text(words::causes(self.subject(), &causes[index], lockage.start));
                    let class = picture::class_index(problem.lock(), ship).map_or(0, |at| at + 1);
                    let place = lockage
                        .place_of(index)
                        .map(|place| [Some(place.x), Some(place.y), ship.length(), ship.beam()]);
                    let row = [
                        json!(index + 1),
                        json!(name),
                        since(ship.arrival),
                        json!(at),
                        json!(why),
                        json!(class),
                    ];
                    Value::from_iter(
                        row.into_iter()
                            .chain(place.into_iter().flatten().flatten().map(Notation::json_number)),
                    )
                },
            ));
        }
        let from = self.plan.lockages.first().map_or(origin, |lockage| lockage.start.min(origin));
        let until = self.plan.lockages.iter().map(|lockage| lockage.end).max().unwrap_or(from);
        let named = problem.lock().classes().iter().enumerate().map(|(at, class)| (Some(at), &*class.name));
        let classes = [(None, "")].into_iter().chain(named);
        let classes =
            classes.map(|(at, name)| json!({ "name": printable(name), "colour": picture::class_colour(at) }));
        let chambers = problem.lock().chambers().iter().map(|chamber| {
            let closed: Value = chamber
                .closures_between(from, until)
                .iter()
                .map(|closure| json!([since(closure.from), since(closure.until)]))
                .collect();
            let [length, width] = [chamber.length, chamber.width].map(|size| size.map(Notation::json_number));
            json!({ "name": printable(&chamber.name), "closed": closed, "length": length, "width": width })
        });
        let offsets = notation.offsets_between(from, until).into_iter().map(|(time, offset)| {
            json!({ "from": since(time), "seconds": offset.seconds(), "name": format!("UTC{}", Notation::offset(offset)) })
        });
        json!({
            "clock": notation.is_clock(),
            "dateless": notation.is_dateless(),
            "origin": Notation::json_number(origin),
            "offsets": offsets.collect::<Value>(),
            "chambers": chambers.collect::<Value>(),
            "approach": Notation::json_number(problem.lock().approach()),
            "classes": classes.collect::<Value>(),
            "lockages": lockages,
            "ships": ships,
            "texts": texts,
        })
    }
}
