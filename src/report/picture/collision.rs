//! A conflict's ships, each with the time for which it would hold each chamber.

use maud::html;

use super::axis::TimeAxis;
use super::{Figure, LEFT, fitted, px};
use crate::export::Subject;
use crate::model::{Bar, Time, access};

/// A longer conflict is drawn with its middle left out.
const MOST_SHIPS: usize = 40;
const BAR: f64 = 17.0;

pub(in crate::report) fn collision(subject: Subject, conflict: &[usize]) -> Figure {
    let Subject { problem, notation } = subject;
    let in_picture =
        |&(at, _): &(usize, &usize)| at < MOST_SHIPS / 2 || at + MOST_SHIPS / 2 >= conflict.len();
    let shown: Vec<usize> = conflict.iter().enumerate().filter(in_picture).map(|(_, &ship)| ship).collect();
    let (lock, chambers) = (problem.lock(), problem.lock().chambers());
    let ships = || shown.iter().map(|&ship| &problem.ships()[ship]);
    let ends = ships().flat_map(|ship| {
        access::usable_by(lock, ship).iter().map(move |at| lock.ready(ship) + chambers[at].time_for(ship))
    });
    let axis = TimeAxis {
        from: ships().map(|ship| lock.ready(ship)).min().unwrap_or(Time::ZERO),
        until: ends.max().unwrap_or(Time::ZERO),
    };
    let row = BAR * chambers.len() as f64 + 12.0;
    let bottom = 8.0 + row * shown.len() as f64;
    let body = html! {
        (axis.draw(bottom, notation))
        @for (at, ship) in ships().enumerate() {
            @let (top, left) = (8.0 + row * at as f64, axis.x(lock.ready(ship)));
            text x="12" y=(top + 13.0) { (fitted(&subject.mention(shown[at]), LEFT - 16.0)) }
            @if let Some(direction) = ship.direction { text.muted x="12" y=(top + 27.0) { (direction) } }
            @for (place, chamber) in chambers.iter().enumerate() {
                @let (y, width) = (top + BAR * place as f64, axis.x(lock.ready(ship) + chamber.time_for(ship)) - left);
                @if let Some(bar) = access::bar(lock, place, ship) {
                    text.muted x=(px(left + 4.0)) y=(y + 12.0) { (fitted(&format!("{} {}", barred(bar), chamber.name), 200.0)) }
                } @else {
                    rect class=(["up", "down"][place % 2]) x=(px(left)) y=(y) width=(px(width.max(1.0))) height=(BAR - 2.0) {}
                    text.paper x=(px(left + 4.0)) y=(y + 12.0) { (fitted(&format!("in chamber {}", chamber.name), width - 6.0)) }
                }
                @for closure in chamber.closures_between(axis.from, axis.until) {
                    rect.closed x=(px(axis.x(closure.from))) y=(y) width=(px(axis.x(closure.until) - axis.x(closure.from))) height=(BAR - 2.0) {}
                }
            }
            path.mark d={ "M" (px(left)) " 4V" (top + row - 12.0) } {}
        }
        text.muted x=(LEFT) y=(bottom + 54.0) {
            "Dashed lines are " (if lock.approach().0 > 0 { "when ships are ready" } else { "arrivals" }) ". Where one crosses a bar, that chamber would still be busy."
            @if shown.len() < conflict.len() { " " (conflict.len() - shown.len()) " ships in the middle are left out." }
        }
    };
    Figure { height: bottom + 64.0, body }
}

fn barred(bar: Bar) -> &'static str {
    match bar {
        Bar::TooLarge => "too large for",
        Bar::TooLong => "outlasts the hours of",
        Bar::Pinned | Bar::Class => "not allowed in",
    }
}
