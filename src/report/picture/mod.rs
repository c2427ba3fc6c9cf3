//! Still pictures as SVG, and the page that holds them.
//!
//! Nothing relies on colour alone: directions also have arrows and heights, and lines have markers.

mod axis;
mod chart;
mod collision;
mod key;
pub(super) mod page;
mod timeline;

use std::io::{self, Write};

pub(crate) use axis::round_times;
pub(super) use chart::{Chart, Line, round_ticks};
pub(super) use collision::collision;
pub(super) use key::{class_colour, class_index, legend};
use maud::{Markup, PreEscaped, html};
pub(crate) use timeline::Timeline;

use crate::files::{printable, wrap};

const WIDTH: f64 = 1000.0;
/// The plot's edges.
const LEFT: f64 = 104.0;
const RIGHT: f64 = WIDTH - 36.0;

/// The colours of pictures, pages and the console.
pub(crate) const COLOURS: &str = include_str!("colours.css");

/// A chamber from above, for the plan's page and the console.
pub(crate) const BASIN_SCRIPT: &str = include_str!("basin.js");
pub(crate) const BASIN_STYLE: &str = include_str!("basin.css");

/// A drawing of the common width, with its origin at the top left.
pub(crate) struct Figure {
    height: f64,
    body: Markup,
}

/// To a tenth of a pixel, which keeps files small.
fn px(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// `text`, cut to about `room` pixels.
fn fitted(text: &str, room: f64) -> String {
    let (text, most) = (printable(text), (room / 7.4) as usize);
    if text.chars().count() <= most {
        text.into_owned()
    } else {
        text.chars().take(most.saturating_sub(1)).chain(['…']).collect()
    }
}

impl Figure {
    /// Lines of text, to go between drawings.
    pub(super) fn caption(text: &str, class: &str) -> Self {
        let lines = wrap(text, if class == "title" { 95 } else { 125 });
        let body = html! { @for (at, line) in lines.iter().enumerate() { text class=(class) x="12" y=(22 + 19 * at) { (line) } } };
        Self { height: 12.0 + 19.0 * lines.len() as f64, body }
    }
}

/// `figures`, one above the other.
pub(crate) fn svg<'a>(title: &str, figures: impl IntoIterator<Item = &'a Figure>) -> Markup {
    let mut top = 0.0;
    let mut placed = Vec::new();
    for figure in figures {
        placed.push((top, figure));
        top += figure.height;
    }
    html! {
        svg.picture xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (WIDTH) " " (top + 8.0) } role="img" aria-label=(printable(title)) {
            style { (PreEscaped(COLOURS)) (PreEscaped(include_str!("picture.css"))) }
            defs {
                pattern #hatch width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)" {
                    path.thin d="M3 0v7" {}
                }
            }
            rect.paper width="100%" height="100%" {}
            @for (top, figure) in placed { g transform={ "translate(0 " (top) ")" } { (figure.body) } }
        }
    }
}

/// A picture that stands alone, with its title above and `notes` below.
pub(super) fn write_svg(
    out: &mut dyn Write,
    title: &str,
    figures: &[Figure],
    notes: &[String],
) -> io::Result<()> {
    let heading = Figure::caption(title, "title");
    let notes: Vec<Figure> = notes.iter().map(|note| Figure::caption(note, "note")).collect();
    writeln!(out, "{}", svg(title, [&heading].into_iter().chain(figures).chain(&notes)).into_string())
}
