//! The values of a lock that can be fitted, and what a log says of each when it is read off directly.

use rustc_hash::FxHashSet;

use super::layout::Kind;
use super::log::{Log, Seen};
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

/// A value of [`Key::MaxSize`].
pub(super) const NO_LIMIT: i64 = i64::MAX;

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

/// `lockage` is a usual one.
pub(super) fn knobs(log: &Log, layout: &[Kind], lockage: Span) -> Vec<Knob> {
    let delays = || log.measured().map(|(ship, it)| (it.start - ship.arrival).0);
    let least = delays().min().unwrap_or(0);
    let approach = Reading::of(log.delays_when_idle(), least).against([least]);
    let mut knobs = Vec::new();
    for (at, kind) in layout.iter().enumerate() {
        let mut readings = loads(kind, lockage);
        if log.is_directed() {
            readings.extend(gaps(
                kind,
                Span(if kind.extra.is_some() { least } else { approach.centre }),
                readings[0].1.centre,
            ));
        }
        knobs.extend(readings.into_iter().map(|(key, reading)| Knob { key, kind: Some(at), reading }));
    }
    // A chamber that turns as soon as a ship is seen delays it by the turnback less the lookahead.
    let turnbacks: Vec<i64> =
        knobs.iter().filter(|it| it.key == Key::Turnback).map(|it| it.reading.centre).collect();
    let by_delay = commonest(delays()).flat_map(|delay| turnbacks.iter().map(move |it| it - delay));
    let rivals = by_delay.chain(turnbacks.iter().map(|it| it * 2)).filter(|&it| it > 0);
    let whole = rivals.map(|ticks| ticks + (-ticks).rem_euclid(Span::new(1).0)).collect();
    knobs.push(Knob { key: Key::Approach, kind: None, reading: approach });
    knobs.push(Knob {
        key: Key::Lookahead,
        kind: None,
        reading: Reading { rivals: whole, ..Reading::default() },
    });
    knobs
}

/// What its lockages carry, and how long they take. The lockage time comes first.
fn loads(kind: &Kind, usual: Span) -> Vec<(Key, Reading)> {
    let is_large = |it: &Seen| kind.step.is_some_and(|step| it.largest >= step);
    let fewest = kind.lockages.iter().map(|it| it.ships).min();
    let alone = |large: bool| {
        let own = kind
            .lockages
            .iter()
            .filter(|it| (kind.extra.is_some() || Some(it.ships) == fewest) && is_large(it) == large);
        Reading::of_mean(own.map(|it| it.base(kind.extra.unwrap_or(0))).collect(), usual.0)
    };
    let times = [alone(false), alone(true)];
    let shared = kind.lockages.iter().filter(|it| it.ships > 1);
    let added =
        |it: &Seen| (it.end - it.start - it.work.times(Span(times[usize::from(is_large(it))].centre))).0;
    let extra = Reading::of(shared.map(|it| added(it).max(0) / (it.ships - 1)).collect(), 0);

    let counts = Reading::of(kind.lockages.iter().map(|it| it.ships).collect(), 1);
    let most = counts.samples.last().copied().unwrap_or(1);
    let centre = if extra.samples.len() * 10 >= counts.samples.len() { most } else { 1 };
    let sizes = Reading::of(kind.lockages.iter().map(|it| it.size.0).collect(), 0);
    let largest = sizes.samples.last().copied().unwrap_or(0);
    let (room, rivals) = if kind.is_small { (largest, vec![]) } else { (NO_LIMIT, vec![largest]) };

    let [lockage, from_size] = times;
    let readings = [
        Some((Key::Lockage, lockage)),
        kind.step.map(|_| (Key::FromSize, from_size)),
        Some((Key::MaxShips, Reading { centre, rivals: vec![1, most, counts.quartiles()[1]], ..counts })),
        (most > 1).then_some((Key::ExtraPerShip, extra)),
        (largest > 0 || kind.is_small).then_some((Key::MaxSize, Reading { centre: room, rivals, ..sizes })),
    ];
    readings.into_iter().flatten().collect()
}

/// The turnback and the exchange, from how long a waiting ship's lockage came after the one before.
fn gaps(kind: &Kind, approach: Span, lockage: i64) -> [(Key, Reading); 2] {
    let mut by_end = kind.lockages.clone();
    by_end.sort_by_key(|it| it.end);
    let delayed = || kind.lockages.iter().filter(|it| it.start > it.last_arrival + approach);
    let before = |it: &Seen| by_end[..by_end.partition_point(|other| other.end <= it.start)].iter().rev();
    let gap = |it: &Seen, before: &Seen, turns: bool| {
        ((before.direction == it.direction) == turns).then_some((it.start - before.end).0)
    };
    let after_last = |turns| {
        let waited = delayed().filter_map(|it| {
            Some((it, before(it).next().filter(|last| it.first_arrival + approach <= last.end)?))
        });
        waited.filter_map(|(it, last)| gap(it, last, turns)).collect()
    };

    // With no noise and one chamber, no gap is shorter than the true time.
    let shortest = |turns| {
        let gaps = kind.lockages.iter().filter_map(|it| gap(it, before(it).next()?, turns));
        let held_back = |least: &i64| {
            delayed().any(|it| before(it).next().and_then(|last| gap(it, last, turns)) == Some(*least))
        };
        gaps.min().filter(|_| kind.sources == 1 && kind.extra.is_some()).filter(held_back)
    };
    // Which of several equal chambers a lockage took is not known, but the true gaps recur. With no lookahead,
    // a chamber that must turn for a ship also delays it by just that long.
    let turns = delayed().flat_map(|it| before(it).take(kind.sources).filter_map(|last| gap(it, last, true)));
    let delays = delayed().map(|it| (it.start - it.first_arrival).0);
    let is_possible = |it: &i64| (1..=lockage).contains(it);
    let rivals = commonest(turns.filter(is_possible)).chain(commonest(delays.filter(is_possible)));
    let turnback = Reading::of(after_last(true), lockage / 3)
        .against(shortest(true).filter(is_possible).into_iter().chain(rivals));

    // Lockages that are one turnback apart followed each other, which leaves few to choose from.
    let turn = Span(turnback.commonest().filter(|_| kind.sources > 1).unwrap_or(-1));
    let starts: FxHashSet<_> = kind.lockages.iter().map(|it| (it.start, it.direction)).collect();
    let ends: FxHashSet<_> = kind.lockages.iter().map(|it| (it.end, it.direction)).collect();
    let was_last = |it: &&Seen| !starts.contains(&(it.end + turn, it.direction));
    let exchanges = delayed().filter(|it| !ends.contains(&(it.start - turn, it.direction))).flat_map(|it| {
        before(it)
            .take(20 * kind.sources)
            .filter(was_last)
            .take(kind.sources)
            .filter_map(|last| gap(it, last, false))
    });
    let exchange = Reading::of(after_last(false), 0)
        .against(shortest(false).into_iter().chain(commonest(exchanges)).chain([0]));
    [(Key::Turnback, turnback), (Key::Exchange, exchange)]
}
