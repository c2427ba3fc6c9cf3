//! A lane for each chamber, with the queue beneath.

use std::fmt::Write;

use maud::{Markup, html};

use super::axis::TimeAxis;
use super::{Figure, LEFT, RIGHT, fitted, px, svg};
use crate::files::{Notation, printable};
use crate::model::{Direction, Lock, Lockage, Ship, Time};

const LANE: f64 = 62.0;
const BAR: f64 = 26.0;
const QUEUE: f64 = 80.0;
const COLUMNS: usize = (RIGHT - LEFT) as usize;

pub(crate) struct Timeline<'a> {
    lock: &'a Lock,
    notation: &'a Notation,
    ships: &'a [Ship],
    lockages: &'a [Lockage],
    axis: TimeAxis,
    mark: Option<(Time, &'a str)>,
}

impl<'a> Timeline<'a> {
    pub fn of(lock: &'a Lock, notation: &'a Notation, ships: &'a [Ship], lockages: &'a [Lockage]) -> Self {
        let from = ships
            .iter()
            .map(|ship| ship.arrival)
            .chain(lockages.iter().map(|it| it.start))
            .min()
            .unwrap_or(Time::ZERO);
        let until = lockages.iter().map(|it| it.end).max().unwrap_or(from);
        Self { lock, notation, ships, lockages, axis: TimeAxis { from, until }, mark: None }
    }

    /// Shows this period, with one instant marked.
    pub fn within(self, from: Time, until: Time, mark: (Time, &'a str)) -> Self {
        Self { axis: TimeAxis { from, until }, mark: Some(mark), ..self }
    }

    pub fn draw(&self) -> Figure {
        let directed = self.ships.iter().any(|ship| ship.direction.is_some());
        let crowded = self.lockages.len() > COLUMNS * self.lock.chambers().len() / 2;
        let lanes = LANE * self.lock.chambers().len() as f64;
        let queues = self.queues();
        let longest = queues.iter().flatten().copied().max().unwrap_or(0);
        let bottom = lanes + if longest > 0 { QUEUE + 10.0 } else { 0.0 };
        let body = html! {
            (self.axis.draw(bottom, self.notation))
            @for (lane, chamber) in self.lock.chambers().iter().enumerate() {
                @let top = LANE * lane as f64;
                text x="12" y=(top + 46.0) { (fitted(&chamber.name, LEFT - 16.0)) }
                path.grid d={ "M" (LEFT) " " (top + LANE) "H" (RIGHT) } {}
                @for closure in chamber.closed.iter().filter(|it| it.until > self.axis.from && it.from < self.axis.until) {
                    @let (left, right) = (self.axis.x(closure.from), self.axis.x(closure.until));
                    rect.closed x=(px(left)) y=(top + 4.0) width=(px(right - left)) height=(LANE - 6.0) {}
                }
                @if crowded { (self.use_of(lane)) }
            }
            @for lockage in self.lockages.iter().filter(|it| !crowded && it.end > self.axis.from && it.start < self.axis.until) {
                (self.lockage(lockage))
            }
            @if longest > 0 {
                @let base = bottom - if directed { QUEUE / 2.0 } else { 0.0 };
                @let unit = (base - lanes - 12.0) / f64::from(longest);
                text x="12" y=(lanes + 48.0) { "waiting" @if directed { " ▲▼" } }
                text.muted x="12" y=(lanes + 65.0) { "up to " (longest) }
                path.up d=(area(queues[0].iter().map(|&length| -unit * f64::from(length)), base)) {}
                path.down d=(area(queues[1].iter().map(|&length| unit * f64::from(length)), base)) {}
                path.thin d={ "M" (LEFT) " " (base) "H" (RIGHT) } {}
            }
            @if let Some((time, label)) = self.mark {
                path.mark d={ "M" (px(self.axis.x(time))) " 0V" (bottom) } {}
                text.alarm x=(px(self.axis.x(time) + 6.0)) y="11" { (label) }
            }
            g transform={ "translate(0 " (bottom + 42.0) ")" } {
                @if crowded {
                    text.muted x=(LEFT) y="14" { "Too many lockages to draw singly: each lane shows the share of time that it carried ships" @if directed { ", up above down" } "." }
                } @else { (key(directed)) }
            }
        };
        Figure { height: bottom + 66.0, body }
    }

    fn lockage(&self, lockage: &Lockage) -> Markup {
        let (left, lane) = (self.axis.x(lockage.start), LANE * lockage.chamber as f64);
        let width = (self.axis.x(lockage.end) - left - 1.0).max(0.6);
        let (class, arrow, lift) = match lockage.direction {
            Some(Direction::Up) => ("up", "▲ ", 5.0),
            Some(Direction::Down) => ("down", "▼ ", -5.0),
            None => ("up", "", 0.0),
        };
        let name = |&ship: &usize| self.ships[ship].name.clone().unwrap_or_else(|| (ship + 1).to_string());
        let label = format!("{arrow}{}", lockage.ships.iter().map(name).collect::<Vec<_>>().join(", "));
        let empty = lockage.ships.is_empty();
        html! {
            rect class=(if empty { "thin" } else { class }) x=(px(left)) y=(lane + 29.0 - lift) width=(px(width)) height=(BAR) {
                title { (printable(&label)) @if empty { "empty" } ", " (self.notation.show_time(lockage.start)) }
            }
            @if width > 16.0 {
                text class=(if empty { "muted" } else { "paper" }) x=(px(left + 3.0)) y=(lane + 46.0 - lift) {
                    (if width < 44.0 && !arrow.is_empty() { arrow.to_owned() } else { fitted(&label, width - 8.0) })
                }
            }
            @for (place, &ship) in lockage.ships.iter().enumerate() {
                @let (x, y) = (px(self.axis.x(self.ships[ship].arrival)), lane + 18.0 - 4.0 * (place % 4) as f64);
                circle cx=(x) cy=(y) r=(if width > 6.0 { 2.4 } else { 1.0 }) {}
                @if x < px(left) { path.wait d={ "M" (x) " " (y) "H" (px(left)) } {} }
            }
        }
    }

    /// For each column, the share of its time in which a chamber carried ships.
    fn use_of(&self, chamber: usize) -> Markup {
        let mut shares = [[0.0; COLUMNS]; 2];
        for lockage in self.lockages.iter().filter(|it| it.chamber == chamber && !it.ships.is_empty()) {
            let (left, right) = (self.axis.x(lockage.start) - LEFT, self.axis.x(lockage.end) - LEFT);
            let columns = shares[Direction::index(lockage.direction)].iter_mut().enumerate();
            for (column, share) in columns.take(right.ceil() as usize).skip(left as usize) {
                *share += right.min(column as f64 + 1.0) - left.max(column as f64);
            }
        }
        let (base, full) = (LANE * (chamber + 1) as f64, 10.0 - LANE);
        html! {
            path.up d=(area(shares[0].iter().zip(&shares[1]).map(|(up, down)| full * (up + down)), base)) {}
            path.down d=(area(shares[1].iter().map(|down| full * down), base)) {}
        }
    }

    /// For each direction and column, the most ships that wait at once.
    fn queues(&self) -> [[u32; COLUMNS]; 2] {
        [0, 1].map(|way| {
            let going = self.lockages.iter().filter(|it| Direction::index(it.direction) == way);
            let waits =
                going.flat_map(|it| it.ships.iter().map(|&ship| (self.ships[ship].arrival, it.start)));
            let mut steps: Vec<(Time, i32)> = waits
                .filter(|(from, until)| from < until)
                .flat_map(|(from, until)| [(from, 1), (until, -1)])
                .collect();
            steps.sort_unstable();
            let (mut steps, mut length) = (steps.into_iter().peekable(), 0_u32);
            std::array::from_fn(|column| {
                let mut most = length;
                while let Some((time, step)) =
                    steps.next_if(|&(time, _)| self.axis.x(time) - LEFT < column as f64 + 1.0)
                {
                    length = length.saturating_add_signed(step);
                    most = if time <= self.axis.from { length } else { most.max(length) };
                }
                most
            })
        })
    }
}

/// A path around columns of these heights, from left to right.
fn area(heights: impl Iterator<Item = f64>, base: f64) -> String {
    let (mut path, mut last) = (format!("M{LEFT} {base}"), 0.0);
    for (column, height) in heights.map(px).enumerate() {
        if height != std::mem::replace(&mut last, height) {
            let _ = write!(path, "H{}V{}", LEFT + column as f64, px(base + height));
        }
    }
    format!("{path}H{RIGHT}V{base}Z")
}

fn key(directed: bool) -> Markup {
    let swatches: &[_] = if directed {
        &[("up", "▲ up"), ("down", "▼ down"), ("thin", "empty"), ("closed", "closed")]
    } else {
        &[("up", "lockage"), ("closed", "closed")]
    };
    html! {
        circle cx=(LEFT + 3.0) cy="10" r="2.4" {}
        path.wait d={ "M" (LEFT + 3.0) " 10h22" } {}
        text x=(LEFT + 32.0) y="14" { "arrival and wait" }
        @for (at, (class, label)) in swatches.iter().enumerate() {
            @let left = LEFT + 170.0 + 110.0 * at as f64;
            rect class=(class) x=(left) y="3" width="24" height="14" {}
            text x=(left + 31.0) y="14" { (label) }
        }
    }
}

/// The key alone, for the page that draws its own timeline.
pub(in crate::report) fn legend(directed: bool) -> Markup {
    svg("Key", [&Figure { height: 16.0, body: key(directed) }])
}
