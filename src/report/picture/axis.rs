//! Scales, and round numbers to mark on them.

use maud::{Markup, html};

use super::{LEFT, RIGHT, WIDTH, px};
use crate::files::Notation;
use crate::model::{SCALE, Span, Time};

/// A round step that divides `span` into at most `most` parts.
pub(super) fn step(span: Span, most: i64, notation: &Notation) -> Span {
    const SECONDS: [i64; 19] = [
        1, 2, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400, 172_800,
        604_800,
    ];
    let least = (span.0 / most).max(1);
    let decimal = |unit: i64| {
        (0..19).flat_map(move |power| {
            [1, 2, 5].map(|digit| unit.saturating_mul(10_i64.pow(power)).saturating_mul(digit))
        })
    };
    let on_the_clock = SECONDS.into_iter().map(|seconds| seconds * SCALE).chain(decimal(604_800 * SCALE));
    let step = if notation.is_clock() && least > SCALE / 2 {
        { on_the_clock }.find(|&it| it >= least)
    } else {
        decimal(1).find(|&it| it >= least)
    };
    Span(step.unwrap_or(least))
}

/// A round step, and the times by it from `from` to `until`.
pub(crate) fn round_times(from: Time, until: Time, notation: &Notation) -> (Span, Vec<Time>) {
    let step = step(until - from, 9, notation);
    let offsets = notation.offsets_between(from, until).into_iter();
    let mut stretches: Vec<_> =
        offsets.map(|(time, offset)| (time, i64::from(offset.seconds()) * SCALE)).collect();
    if stretches.is_empty() {
        stretches.push((from, 0));
    }
    // Times are round on the wall clock, so each stretch between two clock changes has its own.
    let mut ticks = Vec::new();
    for (at, &(start, offset)) in stretches.iter().enumerate() {
        let last = stretches.get(at + 1).map_or(until, |&(change, _)| change - Span(1));
        let first = start + Span((-start.0 - offset).rem_euclid(step.0));
        ticks.extend(
            std::iter::successors(Some(first), |&tick| Some(tick + step)).take_while(|&tick| tick <= last),
        );
    }
    (step, ticks)
}

/// Centres a label on `x`, unless that would cut it off at the edge.
pub(super) fn anchor(x: f64, label: &str) -> &'static str {
    if x + 4.5 * label.len() as f64 > WIDTH { "end" } else { "middle" }
}

/// Time, from left to right.
#[derive(Clone, Copy)]
pub(super) struct TimeAxis {
    pub from: Time,
    pub until: Time,
}

impl TimeAxis {
    pub fn x(self, time: Time) -> f64 {
        let share = (time - self.from).0 as f64 / (self.until - self.from).0.max(1) as f64;
        LEFT + share.clamp(0.0, 1.0) * (RIGHT - LEFT)
    }

    /// TextTable lines down to `bottom`, with labels below them.
    pub fn draw(self, bottom: f64, notation: &Notation) -> Markup {
        let (step, ticks) = round_times(self.from, self.until, notation);
        html! {
            @for (at, &tick) in ticks.iter().enumerate() {
                @let x = px(self.x(tick));
                @let label = if at == 0 { notation.show_time(tick) } else { notation.show_time_near(tick, ticks[at - 1]) };
                path.grid d={ "M" (x) " 4V" (bottom + 4.0) } {}
                @for (line, text) in label.rsplit(' ').skip(usize::from(step.0 >= 86_400 * SCALE && label.contains(' '))).enumerate() {
                    text.muted x=(x) y=(bottom + 19.0 + 15.0 * line as f64) text-anchor=(anchor(x, text)) { (text) }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::{LockFile, ReadOptions};

    #[test]
    fn days_are_marked_at_midnight_after_a_clock_change() {
        let berlin = ReadOptions::new().with_time_zone("Europe/Berlin").unwrap();
        let notation = LockFile::of_chambers("20m").notation(&berlin);
        let [from, until] =
            ["2026-10-23 08:00", "2026-10-28 08:00"].map(|text| notation.parse_time(text).unwrap());
        let ticks: Vec<_> =
            round_times(from, until, &notation).1.into_iter().map(|tick| notation.show_time(tick)).collect();
        assert_eq!(ticks, [24, 25, 26, 27, 28].map(|day| format!("2026-10-{day} 00:00")));
    }
}
