//! What the marks and colours of a timeline stand for.

use maud::{Markup, html};

use super::{Figure, LEFT, fitted, svg};
use crate::model::{Lock, Ship};

/// Further classes use these again.
const CLASS_COLOURS: [&str; 6] = ["up", "down", "good", "other", "alarm", "teal"];
const IN_A_ROW: usize = 5;

/// The name of a colour in `colours.css`. None is the ordinary ships.
pub(in crate::report) fn class_colour(class: Option<usize>) -> &'static str {
    class.map_or("muted", |at| CLASS_COLOURS[at % CLASS_COLOURS.len()])
}

pub(in crate::report) fn class_index(lock: &Lock, ship: &Ship) -> Option<usize> {
    lock.class_named(ship.class()?)
}

pub(super) fn fill(colour: &str) -> String {
    format!("fill: var(--{colour})")
}

/// Colours stand for the classes of `classes_of`, or else for directions.
pub(super) fn key(directed: bool, closes: bool, classes_of: Option<&Lock>) -> Figure {
    let coloured: Vec<(&str, &str)> = match classes_of {
        Some(lock) => {
            let named = lock.classes().iter().enumerate().map(|(at, it)| (class_colour(Some(at)), &*it.name));
            named.chain([(class_colour(None), "no class")]).collect()
        }
        None if directed => vec![("up", "▲ up"), ("down", "▼ down")],
        None => vec![("up", "lockage")],
    };
    let outlined =
        directed.then_some(("empty", "empty")).into_iter().chain(closes.then_some(("closed", "closed")));
    let coloured = coloured.into_iter().map(|(colour, label)| (None, Some(fill(colour)), label));
    let swatches: Vec<_> =
        coloured.chain(outlined.map(|(class, label)| (Some(class), None, label))).collect();
    let body = html! {
        circle cx=(LEFT + 3.0) cy="10" r="2.4" {}
        path.wait d={ "M" (LEFT + 3.0) " 10h22" } {}
        text x=(LEFT + 32.0) y="14" { "arrival and wait" }
        @for (at, (class, style, label)) in swatches.iter().enumerate() {
            @let (left, top) = (LEFT + 160.0 + 145.0 * (at % IN_A_ROW) as f64, 20 * (at / IN_A_ROW));
            rect class=[class] style=[style] x=(left) y=(top + 3) width="24" height="14" {}
            text x=(left + 31.0) y=(top + 14) { (fitted(label, 112.0)) }
        }
    };
    Figure { height: 20.0 * swatches.len().div_ceil(IN_A_ROW) as f64, body }
}

/// The key alone, for the page that draws its own timeline.
pub(in crate::report) fn legend(directed: bool, classes_of: Option<&Lock>) -> Markup {
    svg("Key", [&key(directed, true, classes_of)])
}
