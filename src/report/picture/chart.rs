//! Lines of durations against something else.

use maud::{Markup, html};

use super::axis::step;
use super::{Figure, LEFT, RIGHT, fitted, px};
use crate::files::Notation;
use crate::model::Span;

const TOP: f64 = 34.0;
const BOTTOM: f64 = 340.0;
const COLOURS: [&str; 5] = ["up", "down", "good", "other", "alarm"];
const DASHES: [&str; 6] = ["none", "8 4", "10 3 2 3", "4 4", "2 3", "14 4"];
/// Circle, square, triangle, diamond, cross.
const MARKERS: [&str; 5] = [
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "m-3-3h6v6h-6z",
    "m0-4l4 7h-8z",
    "m0-4l4 4l-4 4l-4-4z",
    "m-4-4l8 8m0-8l-8 8",
];
/// A line with more points has no markers.
const MOST_MARKED: usize = 45;

#[derive(Default)]
pub(in crate::report) struct Line {
    pub label: String,
    /// Its dashes.
    pub style: usize,
    /// Its colour and marker.
    pub colour: usize,
    /// A level has one value for every place across.
    pub points: Vec<(Option<i64>, Span)>,
    /// The ends of an interval around each point, or none at all.
    pub band: Vec<[Span; 2]>,
}

pub(in crate::report) struct Chart<'a> {
    pub lines: Vec<Line>,
    /// What is shown upwards, and across.
    pub titles: [&'a str; 2],
    /// Places across with their labels. The first and the last are the edges.
    pub ticks: Vec<(i64, String)>,
    /// Lines leave the picture above this.
    pub ceiling: Span,
}

/// Round values that span `from` to `until` in up to so many `parts`, with their labels.
pub(in crate::report) fn round_ticks(
    from: i64,
    until: i64,
    parts: i64,
    notation: &Notation,
) -> Vec<(i64, String)> {
    let until = if until > from { until } else { from + Span::new(1).0 };
    let step = step(Span(until - from), parts, notation).0;
    (from / step..=(until + step - 1) / step)
        .map(|count| (step * count, notation.show_span(Span(step * count))))
        .collect()
}

impl Chart<'_> {
    pub fn draw(&self, notation: &Notation) -> Figure {
        let values = self.lines.iter().flat_map(|it| it.points.iter().map(|it| it.1).chain(it.band.concat()));
        let up = round_ticks(0, values.max().unwrap_or(Span::ZERO).min(self.ceiling).0, 7, notation);
        let share = |value: i64, ticks: &[(i64, String)]| {
            (value - ticks[0].0) as f64 / (ticks[ticks.len() - 1].0 - ticks[0].0).max(1) as f64
        };
        let x = |place| px(LEFT + share(place, &self.ticks) * (RIGHT - LEFT));
        let y = |value: Span| px(BOTTOM - share(value.0, &up) * (BOTTOM - TOP));
        let body = html! {
            text x="12" y="18" { (self.titles[0]) }
            @for (value, label) in &up {
                path.grid d={ "M" (LEFT) " " (y(Span(*value))) "H" (RIGHT) } {}
                text.muted x=(LEFT - 8.0) y=(y(Span(*value)) + 4.0) text-anchor="end" { (label) }
            }
            @for (place, label) in &self.ticks {
                path.thin d={ "M" (x(*place)) " " (BOTTOM) "v5" } {}
                text.muted x=(x(*place)) y=(BOTTOM + 20.0) text-anchor=(super::axis::anchor(x(*place), label)) { (label) }
            }
            text x=((LEFT + RIGHT) / 2.0) y=(BOTTOM + 40.0) text-anchor="middle" { (self.titles[1]) }
            // A picture within the picture cuts off what passes the ceiling.
            svg y=(TOP - 6.0) width=(RIGHT + 8.0) height=(BOTTOM - TOP + 12.0) { g transform={ "translate(0 " (6.0 - TOP) ")" } {
                @for line in &self.lines {
                    @let across = |(place, _): &(Option<i64>, Span)| place.map_or(vec![LEFT, RIGHT], |it| vec![x(it)]);
                    @let corners: Vec<(f64, f64)> = line.points.iter().flat_map(|it| across(it).into_iter().map(|at| (at, y(it.1)))).collect();
                    @let edge = |end: usize| corners.iter().zip(&line.band).map(move |(at, ends)| (at.0, y(ends[end])));
                    (stroke(line, &corners, &edge(0).chain(edge(1).rev()).collect::<Vec<_>>()))
                }
            } }
            @for (at, line) in self.lines.iter().enumerate() {
                @let (left, level) = (LEFT + 440.0 * (at % 2) as f64, BOTTOM + 62.0 + 20.0 * (at / 2) as f64);
                (stroke(line, &[(left, level), (left + 44.0, level)], &[]))
                text x=(left + 56.0) y=(level + 4.0) { (fitted(&line.label, 380.0)) }
            }
        };
        Figure { height: BOTTOM + 60.0 + 20.0 * self.lines.len().div_ceil(2) as f64, body }
    }
}

fn stroke(line: &Line, corners: &[(f64, f64)], band: &[(f64, f64)]) -> Markup {
    let points =
        |corners: &[(f64, f64)]| corners.iter().map(|(x, y)| format!("{x},{y} ")).collect::<String>();
    html! {
        g.series style={ "color: var(--" (COLOURS[line.colour % 5]) ")" } {
            @if !band.is_empty() { polygon.band points=(points(band)) {} }
            polyline.line stroke-dasharray=(DASHES[line.style % DASHES.len()]) points=(points(corners)) {}
            @if line.points.len() <= MOST_MARKED {
                path d={ @for (x, y) in corners { "M" (x) " " (y) (MARKERS[line.colour % 5]) } } {}
            }
        }
    }
}
