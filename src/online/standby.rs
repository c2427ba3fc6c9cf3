//! Turning an idle chamber for ships that are not yet in view, judging by the traffic so far.

use super::history::Flow;
use super::situation::Situation;
use crate::model::{Basis, ChamberState, Direction, Load, Lockage, Reason, Span, Time, Trip};

/// At how many instants the next ship is tried.
const TRIALS: usize = 20;

/// The chambers once their planned lockages are made, and the turns to follow.
struct IdleChambers<'a> {
    situation: &'a Situation,
    chambers: Vec<ChamberState>,
    turns: Vec<Option<Lockage>>,
    flow: Flow,
    /// From when the first chamber is free, in steps that reach past the last turn.
    from: Time,
    step: Span,
}

impl Situation {
    /// The turns that are worth making once the chambers have done what is `planned`.
    pub(super) fn standby_turns(&self, planned: &[Lockage]) -> Vec<Lockage> {
        let (mut chambers, mut history) = (self.state.chambers_now(), self.history.clone());
        for lockage in planned {
            chambers[lockage.chamber] = chambers[lockage.chamber].after(lockage);
            history.add(Trip::of(lockage), lockage.ships.len());
        }
        let from = chambers.iter().map(|state| state.free).fold(Time::END, Time::min);
        let last = chambers.iter().map(|state| state.free).fold(Time::DAWN, Time::max);
        let Some(flow) = history.flow(last) else { return Vec::new() };
        let slowest =
            self.state.lock().chambers().iter().map(|chamber| chamber.turnback).max().unwrap_or(Span::ZERO);
        let step = Span((last + slowest - from).0 / TRIALS as i64 + 1);
        let mut idle =
            IdleChambers { situation: self, turns: vec![None; chambers.len()], chambers, flow, from, step };
        while let Some(turn) = idle.best_turn() {
            let at = turn.chamber;
            idle.turns[at] =
                Some(Lockage { reason: Some(Box::new(Reason::new(false, Basis::Standby))), ..turn });
        }
        idle.turns.into_iter().flatten().collect()
    }
}

impl IdleChambers<'_> {
    /// A chamber turns as soon as it is free, or so that it is done when another comes free to take its place.
    fn best_turn(&mut self) -> Option<Lockage> {
        let (as_it_is, mut best) = (self.next_wait(), (0.0, None));
        for (at, chamber) in self.situation.state.lock().chambers().iter().enumerate() {
            let state = self.chambers[at];
            let Some(went) = state.went().filter(|_| self.turns[at].is_none()) else { continue };
            let mut starts: Vec<Time> =
                self.chambers.iter().map(|other| state.free.max(other.free - chamber.turnback)).collect();
            starts.sort_unstable();
            starts.dedup();
            for (start, end) in starts.into_iter().take(3).map(|start| Load::EMPTY.earliest(chamber, start)) {
                self.turns[at] = Some(Lockage::new(at, Some(went.opposite()), start, end, Vec::new()));
                // Only the next ship is reckoned with. The busier the lock, the more a turn may cost those after it.
                let length = chamber.turnback.0 as f64;
                let least = length * (0.01 + 0.05 * (length / self.flow.gap) * (length / self.flow.gap));
                let gain = as_it_is - self.next_wait() - least;
                let turn = self.turns[at].take();
                best = if gain > best.0 { (gain, turn) } else { best };
            }
        }
        best.1
    }

    /// What the first ship that comes into view can expect to wait. A turn that has not begun by then is called off.
    fn next_wait(&self) -> f64 {
        let (lock, reach) = (self.situation.state.lock(), self.situation.options.reach());
        let wait = |seen: Time, way: Direction| {
            let at_gate = |((state, turn), chamber): ((&ChamberState, &Option<Lockage>), _)| {
                let turned = turn.as_ref().filter(|turn| turn.start <= seen).map(|turn| state.after(turn));
                turned.unwrap_or(*state).at(seen).at_gate(chamber, Some(way))
            };
            let soonest = self.chambers.iter().zip(&self.turns).zip(lock.chambers()).map(at_gate).min();
            soonest.map_or(0, |soonest| (soonest - (seen + reach + lock.approach())).0.max(0)) as f64
        };
        let (Flow { gap, up }, mut later) = (self.flow, 1.0);
        let each = |trial: usize| {
            let seen = self.from + self.step * trial as i64 + Span(self.step.0 / 2);
            let chance =
                if trial == TRIALS { later } else { later * self.step.0 as f64 / (gap + self.step.0 as f64) };
            later -= chance;
            chance * (up * wait(seen, Direction::Up) + (1.0 - up) * wait(seen, Direction::Down))
        };
        (0..=TRIALS).map(each).sum()
    }
}
