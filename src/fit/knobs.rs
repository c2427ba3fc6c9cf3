//! The values of a lock that can be fitted, and what a log says of each when it is read off directly.

use super::layout::Kind;
use super::loads::LoadReadings;
use super::log::Log;
use super::pauses::Pauses;
use super::reading::{Reading, commonest};
use crate::model::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Approach,
    /// How far ahead the keeper sees. It is not a key of the lock file.
    Lookahead,
    Lockage,
    /// The lockage time from the kind's step on.
    FromSize,
    Turnback,
    Exchange,
    MaxShips,
    ExtraPerShip,
    MaxSize,
}

impl Key {
    pub fn name(self) -> &'static str {
        match self {
            Self::Approach => "approach",
            Self::Lookahead => "lookahead",
            Self::Lockage => "lockage",
            Self::FromSize => "from_size",
            Self::Turnback => "turnback",
            Self::Exchange => "exchange",
            Self::MaxShips => "max_ships",
            Self::ExtraPerShip => "extra_per_ship",
            Self::MaxSize => "max_size",
        }
    }

    /// Whether it is a time in the lock file.
    pub fn is_time(self) -> bool {
        !matches!(self, Self::Lookahead | Self::MaxShips | Self::MaxSize)
    }
}

#[derive(Clone)]
pub(super) struct Knob {
    pub key: Key,
    /// The kind of chamber that it belongs to; none for the whole lock.
    pub kind: Option<usize>,
    pub reading: Reading,
}

impl Knob {
    /// A duration that is the same every time needs no tuning.
    pub fn is_tuned(&self) -> bool {
        let is_duration = matches!(self.key, Key::Lockage | Key::FromSize | Key::ExtraPerShip);
        self.key.is_time() && !(is_duration && self.reading.is_sharp_at(self.reading.centre, 95))
    }
}

/// The knobs of a lock with this `layout`, whose lockages usually take `usual_lockage`.
pub(super) fn knobs(log: &Log, layout: &[Kind], usual_lockage: Span) -> Vec<Knob> {
    let delays: Vec<i64> = log.measured().map(|(ship, recorded)| (recorded.start - ship.arrival).0).collect();
    let least_delay = delays.iter().copied().min().unwrap_or(0);
    let approach = Reading::of(log.delays_when_idle(), least_delay).against([least_delay]);

    let mut knobs = Vec::new();
    for (index, kind) in layout.iter().enumerate() {
        let mut add = |key, reading| knobs.push(Knob { key, kind: Some(index), reading });
        let loads = LoadReadings::of(kind, usual_lockage);
        let lockage = loads.lockage.centre;
        add(Key::Lockage, loads.lockage);
        loads.from_size.into_iter().for_each(|reading| add(Key::FromSize, reading));
        add(Key::MaxShips, loads.max_ships);
        loads.extra_per_ship.into_iter().for_each(|reading| add(Key::ExtraPerShip, reading));
        loads.max_size.into_iter().for_each(|reading| add(Key::MaxSize, reading));
        if log.is_directed() {
            // Where durations have no noise, the approach has none either.
            let approach = if kind.extra.is_some() { least_delay } else { approach.centre };
            let pauses = Pauses::of(kind, Span(approach));
            let turnback = pauses.turnback(lockage);
            let exchange = pauses.exchange(&turnback);
            add(Key::Turnback, turnback);
            add(Key::Exchange, exchange);
        }
    }
    let lookahead = lookahead(&knobs, delays);
    knobs.push(Knob { key: Key::Approach, kind: None, reading: approach });
    knobs.push(Knob { key: Key::Lookahead, kind: None, reading: lookahead });
    knobs
}

/// It is taken for none, with rivals. A chamber that turns as soon as a ship is seen delays that ship by the
/// turnback less the lookahead, so each common delay suggests one. Twice a turnback stands for ample lookahead.
fn lookahead(knobs: &[Knob], delays: Vec<i64>) -> Reading {
    let turnbacks = knobs.iter().filter(|knob| knob.key == Key::Turnback).map(|knob| knob.reading.centre);
    let mut rivals = Vec::new();
    for delay in commonest(delays) {
        rivals.extend(turnbacks.clone().map(|turnback| turnback - delay));
    }
    rivals.extend(turnbacks.map(|turnback| 2 * turnback));
    rivals.retain(|&ticks| ticks > 0);
    let rounded_up_to_units = |ticks: i64| ticks + (-ticks).rem_euclid(Span::new(1).0);
    Reading { rivals: rivals.into_iter().map(rounded_up_to_units).collect(), ..Reading::default() }
}
