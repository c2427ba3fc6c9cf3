//! The turnback and the exchange, from how long a waiting ship's lockage came after the one before.

use rustc_hash::FxHashSet;

use super::layout::Kind;
use super::log::Seen;
use super::reading::{Reading, commonest};
use crate::model::Span;

/// What a chamber does between two loaded lockages.
#[derive(Clone, Copy, PartialEq)]
enum Pause {
    /// They go the same way.
    Turnback,
    /// They go opposite ways.
    Exchange,
}

impl Pause {
    /// Its length in ticks, if it is this kind of pause that lies between the two.
    fn between(self, earlier: &Seen, later: &Seen) -> Option<i64> {
        let actual = if earlier.direction == later.direction { Self::Turnback } else { Self::Exchange };
        (actual == self).then_some((later.start - earlier.end).0)
    }
}

/// The lockages of one kind of chamber.
pub(super) struct Pauses<'a> {
    kind: &'a Kind,
    approach: Span,
    by_end: Vec<Seen>,
    /// The lockages that started later than their last ship was ready, so that the chamber held them up.
    delayed: Vec<Seen>,
}

impl<'a> Pauses<'a> {
    pub fn of(kind: &'a Kind, approach: Span) -> Self {
        let mut by_end = kind.lockages.clone();
        by_end.sort_by_key(|lockage| lockage.end);
        let is_delayed = |lockage: &Seen| lockage.start > lockage.last_arrival + approach;
        Self { kind, approach, by_end, delayed: kind.lockages.iter().copied().filter(is_delayed).collect() }
    }

    /// No turnback takes longer than a loaded `lockage`.
    pub fn turnback(&self, lockage: i64) -> Reading {
        let is_possible = |ticks: &i64| (1..=lockage).contains(ticks);
        // Which of several equal chambers a lockage took is not known, but the true pauses recur.
        let mut pauses = Vec::new();
        for later in &self.delayed {
            let candidates = self.ended_before(later).take(self.kind.sources);
            pauses.extend(candidates.filter_map(|earlier| Pause::Turnback.between(earlier, later)));
        }
        // With no lookahead, a chamber that must turn for a ship delays it by just that long.
        let delays = self.delayed.iter().map(|lockage| (lockage.start - lockage.first_arrival).0);

        let rivals = (self.shortest(Pause::Turnback).filter(is_possible).into_iter())
            .chain(commonest(pauses.into_iter().filter(is_possible)))
            .chain(commonest(delays.filter(is_possible)));
        Reading::of(self.with_a_ship_waiting(Pause::Turnback), lockage / 3).against(rivals)
    }

    pub fn exchange(&self, turnback: &Reading) -> Reading {
        // Among equal chambers, lockages that are one turnback apart followed each other in the same chamber. That
        // leaves few to choose from.
        let chambers = self.kind.sources;
        let turn = turnback.commonest().filter(|_| chambers > 1).map(Span);
        let lockages = self.kind.lockages.iter();
        let starts: FxHashSet<_> =
            lockages.clone().map(|lockage| (lockage.start, lockage.direction)).collect();
        let ends: FxHashSet<_> = lockages.map(|lockage| (lockage.end, lockage.direction)).collect();
        let precedes_a_turn = |lockage: &Seen| {
            turn.is_some_and(|turn| starts.contains(&(lockage.end + turn, lockage.direction)))
        };
        let follows_a_turn = |lockage: &Seen| {
            turn.is_some_and(|turn| ends.contains(&(lockage.start - turn, lockage.direction)))
        };

        let mut pauses = Vec::new();
        for later in self.delayed.iter().filter(|later| !follows_a_turn(later)) {
            let recent = self.ended_before(later).take(20 * chambers);
            let candidates = recent.filter(|earlier| !precedes_a_turn(earlier)).take(chambers);
            pauses.extend(candidates.filter_map(|earlier| Pause::Exchange.between(earlier, later)));
        }
        let rivals = self.shortest(Pause::Exchange).into_iter().chain(commonest(pauses)).chain([0]);
        Reading::of(self.with_a_ship_waiting(Pause::Exchange), 0).against(rivals)
    }

    /// The lockages that were over when `later` started, the last one first.
    fn ended_before(&self, later: &Seen) -> impl Iterator<Item = &Seen> {
        self.by_end[..self.by_end.partition_point(|earlier| earlier.end <= later.start)].iter().rev()
    }

    /// The length of each such `pause` during all of which a ship was waiting.
    fn with_a_ship_waiting(&self, pause: Pause) -> Vec<i64> {
        let length = |later: &Seen| {
            let earlier = self.ended_before(later).next()?;
            pause.between(earlier, later).filter(|_| later.first_arrival + self.approach <= earlier.end)
        };
        self.delayed.iter().filter_map(length).collect()
    }

    /// With one chamber and no noise, no pause is shorter than the true time. The shortest is that time if it held a ship up.
    fn shortest(&self, pause: Pause) -> Option<i64> {
        if self.kind.sources > 1 || self.kind.extra.is_none() {
            return None;
        }
        let length = |later: &Seen| pause.between(self.ended_before(later).next()?, later);
        let shortest = self.kind.lockages.iter().filter_map(length).min()?;
        self.delayed.iter().any(|later| length(later) == Some(shortest)).then_some(shortest)
    }
}
