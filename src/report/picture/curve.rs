//! A duration against lookahead, with a line for each policy and lock.

use maud::{Markup, html};

use super::axis::step;
use super::{Figure, LEFT, RIGHT, fitted, px};
use crate::files::Notation;
use crate::model::Span;

const TOP: f64 = 34.0;
const BOTTOM: f64 = 340.0;
const COLOURS: [&str; 5] = ["up", "down", "good", "other", "alarm"];
const DASHES: [&str; 5] = ["none", "8 4", "10 3 2 3", "4 4", "2 3"];
/// Circle, square, triangle, diamond, cross.
const MARKERS: [&str; 5] = [
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "m-3-3h6v6h-6z",
    "m0-4l4 7h-8z",
    "m0-4l4 4l-4 4l-4-4z",
    "m-4-4l8 8m0-8l-8 8",
];

pub(in crate::report) struct Line {
    pub label: String,
    /// Tells policies apart, by its dashes.
    pub style: usize,
    /// Tells locks apart, or else policies too, by its colour and marker.
    pub colour: usize,
    /// Lookahead and value. A floor has one value for all lookaheads.
    pub points: Vec<(Option<Span>, Span)>,
}

pub(in crate::report) fn curve(lines: &[Line], measure: &str, notation: &Notation) -> Figure {
    let points = || lines.iter().flat_map(|line| &line.points);
    let scale = |most: Option<Span>, parts| {
        let most = most.filter(|&most| most > Span::ZERO).unwrap_or(Span::new(1));
        let step = step(most, parts, notation);
        (0..=(most.0 + step.0 - 1) / step.0).map(|count| step * count).collect::<Vec<_>>()
    };
    let (across, up) =
        (scale(points().filter_map(|it| it.0).max(), 9), scale(points().map(|it| it.1).max(), 7));
    let share = |value: Span, ticks: &[Span]| value.0 as f64 / ticks[ticks.len() - 1].0 as f64;
    let x = |lookahead| px(LEFT + share(lookahead, &across) * (RIGHT - LEFT));
    let y = |value| px(BOTTOM - share(value, &up) * (BOTTOM - TOP));
    let body = html! {
        text x="12" y="18" { (measure) }
        @for &value in &up {
            path.grid d={ "M" (LEFT) " " (y(value)) "H" (RIGHT) } {}
            text.muted x=(LEFT - 8.0) y=(y(value) + 4.0) text-anchor="end" { (notation.show_span(value)) }
        }
        @for &lookahead in &across {
            path.thin d={ "M" (x(lookahead)) " " (BOTTOM) "v5" } {}
            text.muted x=(x(lookahead)) y=(BOTTOM + 20.0) text-anchor="middle" { (notation.show_span(lookahead)) }
        }
        text x=((LEFT + RIGHT) / 2.0) y=(BOTTOM + 40.0) text-anchor="middle" { "lookahead" }
        @for (at, line) in lines.iter().enumerate() {
            @let corners: Vec<(f64, f64)> = line.points.iter().flat_map(|&(lookahead, value)| {
                lookahead.map_or(vec![(LEFT, y(value)), (RIGHT, y(value))], |lookahead| vec![(x(lookahead), y(value))])
            }).collect();
            (stroke(line, &corners))
            @let (left, level) = (LEFT + 440.0 * (at % 2) as f64, BOTTOM + 62.0 + 20.0 * (at / 2) as f64);
            (stroke(line, &[(left, level), (left + 44.0, level)]))
            text x=(left + 56.0) y=(level + 4.0) { (fitted(&line.label, 380.0)) }
        }
    };
    Figure { height: BOTTOM + 60.0 + 20.0 * lines.len().div_ceil(2) as f64, body }
}

fn stroke(line: &Line, corners: &[(f64, f64)]) -> Markup {
    html! {
        g.series style={ "color: var(--" (COLOURS[line.colour % 5]) ")" } {
            polyline.line stroke-dasharray=(DASHES[line.style % 5]) points={ @for (x, y) in corners { (x) "," (y) " " } } {}
            path d={ @for (x, y) in corners { "M" (x) " " (y) (MARKERS[line.colour % 5]) } } {}
        }
    }
}
