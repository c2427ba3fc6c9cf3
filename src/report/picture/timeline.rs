//! A lane for each chamber, with the queue beneath.

use std::collections::BTreeMap;
use std::fmt::Write;

use maud::{Markup, html};

use super::axis::TimeAxis;
use super::key::{class_colour, class_index, fill, key};
use super::{Figure, LEFT, RIGHT, fitted, px};
use crate::files::{Notation, printable};
use crate::model::{Chamber, Direction, Lock, Lockage, Ship, Time};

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
    by_class: bool,
    turned_away: &'a [usize],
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
        Self {
            lock,
            notation,
            ships,
            lockages,
            axis: TimeAxis { from, until },
            mark: None,
            by_class: false,
            turned_away: &[],
        }
    }

    /// Colours each lockage by the classes aboard.
    pub fn by_class(self, by_class: bool) -> Self {
        Self { by_class, ..self }
    }

    /// Adds a lane for these ships, which are in no lockage.
    pub fn turning_away(mut self, turned_away: &'a [usize]) -> Self {
        self.axis.until =
            turned_away.iter().fold(self.axis.until, |until, &ship| until.max(self.ships[ship].arrival));
        Self { turned_away, ..self }
    }

    /// Shows this period, with one instant marked.
    pub fn within(self, from: Time, until: Time, mark: (Time, &'a str)) -> Self {
        Self { axis: TimeAxis { from, until }, mark: Some(mark), ..self }
    }

    pub fn draw(&self) -> Figure {
        let directed = self.ships.iter().any(|ship| ship.direction.is_some());
        let crowded = self.lockages.len() > COLUMNS * self.lock.chambers().len() / 5;
        let lanes = LANE * (self.lock.chambers().len() + usize::from(!self.turned_away.is_empty())) as f64;
        let queues = self.queues();
        let longest = queues.iter().flatten().copied().max().unwrap_or(0);
        let bottom = lanes + if longest > 0 { QUEUE + 10.0 } else { 0.0 };
        let closures = |chamber: &'a Chamber| chamber.closures_between(self.axis.from, self.axis.until);
        let closes = self.lock.chambers().iter().flat_map(closures).next().is_some();
        let key = key(directed, closes, self.by_class.then_some(self.lock));
        let body = html! {
            (self.axis.draw(bottom, self.notation))
            @for (lane, chamber) in self.lock.chambers().iter().enumerate() {
                @let top = LANE * lane as f64;
                text x="12" y=(top + 46.0) { (fitted(&chamber.name, LEFT - 16.0)) }
                path.grid d={ "M" (LEFT) " " (top + LANE) "H" (RIGHT) } {}
                @for closure in closures(chamber) {
                    @let (left, right) = (self.axis.x(closure.from), self.axis.x(closure.until));
                    rect.closed x=(px(left)) y=(top + 4.0) width=(px(right - left)) height=(LANE - 6.0) {}
                }
                @if crowded { (self.use_of(lane)) }
            }
            @for lockage in self.lockages.iter().filter(|it| !crowded && it.end > self.axis.from && it.start < self.axis.until) {
                (self.lockage(lockage))
            }
            @if !self.turned_away.is_empty() { (self.lane_of_turned_away(lanes - LANE)) }
            @if longest > 0 {
                @let base = bottom - if directed { QUEUE / 2.0 } else { 0.0 };
                @let unit = (base - lanes - 12.0) / f64::from(longest);
                text x="12" y=(lanes + 48.0) { "waiting" @if directed { " ▲▼" } }
                text.muted x="12" y=(lanes + 65.0) { "up to " (longest) }
                @let neutral = self.by_class.then(|| fill("line"));
                path.up style=[&neutral] d=(area(queues[0].iter().map(|&length| -unit * f64::from(length)), base)) {}
                path.down style=[&neutral] d=(area(queues[1].iter().map(|&length| unit * f64::from(length)), base)) {}
                path.thin d={ "M" (LEFT) " " (base) "H" (RIGHT) } {}
            }
            @if let Some((time, label)) = self.mark {
                path.mark d={ "M" (px(self.axis.x(time))) " 0V" (bottom) } {}
                text.alarm x=(px(self.axis.x(time) + 6.0)) y="11" { (label) }
            }
            g transform={ "translate(0 " (bottom + 42.0) ")" } {
                (key.body)
                @if crowded {
                    text.muted x=(LEFT) y=(key.height + 14.0) { "Too many lockages to draw singly: each lane shows the share of time that it carried ships." }
                }
            }
        };
        Figure { height: bottom + 46.0 + key.height + if crowded { 20.0 } else { 0.0 }, body }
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
            rect class=(if empty { "empty" } else { class }) x=(px(left)) y=(lane + 29.0 - lift) width=(px(width)) height=(BAR) {
                title { (printable(&label)) @if empty { "empty" } ", " (self.notation.show_time(lockage.start)) }
            }
            @if self.by_class {
                @let stripe = BAR / lockage.ships.len().max(1) as f64;
                @for (place, colour) in self.colours(lockage).into_iter().enumerate() {
                    rect.stripe style=(fill(colour)) x=(px(left)) y=(px(lane + 29.0 - lift + stripe * place as f64)) width=(px(width)) height=(px(stripe + 0.1)) {}
                }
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

    /// A cross for each, or for each column that has some, with names as far as they have room.
    fn lane_of_turned_away(&self, top: f64) -> Markup {
        let mut marks: Vec<(f64, usize)> =
            self.turned_away.iter().map(|&ship| (self.axis.x(self.ships[ship].arrival), ship)).collect();
        marks.sort_by(|one, other| one.0.total_cmp(&other.0));
        let columns: Vec<_> =
            marks.chunk_by(|one, other| one.0 as usize / 3 == other.0 as usize / 3).collect();
        let name =
            |it: &(f64, usize)| self.ships[it.1].name.clone().unwrap_or_else(|| (it.1 + 1).to_string());
        html! {
            text x="12" y=(top + 36.0) { "turned away" }
            @for (at, column) in columns.iter().enumerate() {
                @let (x, names) = (column[0].0, column.iter().take(5).map(name).collect::<Vec<_>>().join(", "));
                @let room = columns.get(at + 2).map_or(RIGHT + 30.0, |next| next[0].0) - x;
                text.alarm x=(px(x)) y=(top + 20.0) text-anchor="middle" { "×" title { (printable(&names)) } }
                @if room > 24.0 { text x=(px(x - 4.0)) y=(top + 36.0 + 16.0 * (at % 2) as f64) { (fitted(&names, room)) } }
            }
        }
    }

    /// One for each ship aboard, like next to like.
    fn colours(&self, lockage: &Lockage) -> Vec<&'static str> {
        let colour = |&ship: &usize| match self.by_class {
            true => class_colour(class_index(self.lock, &self.ships[ship])),
            false => ["up", "down"][Direction::index(lockage.direction)],
        };
        let mut colours: Vec<_> = lockage.ships.iter().map(colour).collect();
        colours.sort_unstable();
        colours
    }

    /// For each column, the share of its time in which a chamber carried ships, a colour upon another.
    fn use_of(&self, chamber: usize) -> Markup {
        let mut shares: BTreeMap<&str, [f64; COLUMNS]> = BTreeMap::new();
        for lockage in self.lockages.iter().filter(|it| it.chamber == chamber) {
            let (left, right) = (self.axis.x(lockage.start) - LEFT, self.axis.x(lockage.end) - LEFT);
            for colour in self.colours(lockage) {
                let columns = shares.entry(colour).or_insert([0.0; COLUMNS]).iter_mut().enumerate();
                for (column, share) in columns.take(right.ceil() as usize).skip(left as usize) {
                    let covered = right.min(column as f64 + 1.0) - left.max(column as f64);
                    *share += covered / lockage.ships.len() as f64;
                }
            }
        }
        let mut top = [0.0; COLUMNS];
        let stacked = shares.into_iter().map(|(colour, own)| {
            top.iter_mut().zip(own).for_each(|(top, share)| *top += (10.0 - LANE) * share);
            (colour, area(top.into_iter(), LANE * (chamber + 1) as f64))
        });
        html! { @for (colour, outline) in stacked.collect::<Vec<_>>().iter().rev() { path style=(fill(colour)) d=(outline) {} } }
    }

    /// For each direction and column, the most ships that wait at once.
    fn queues(&self) -> [[u32; COLUMNS]; 2] {
        [0, 1].map(|way| {
            let going = self.lockages.iter().filter(|it| Direction::index(it.direction) == way);
            let waits = going
                .flat_map(|it| it.ships.iter().map(|&ship| (self.lock.ready(&self.ships[ship]), it.start)));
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
