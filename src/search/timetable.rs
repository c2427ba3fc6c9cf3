//! From an order of loaded lockages to their times, and the empty lockages between them.

use super::subproblem::Subproblem;
use crate::model::{ChamberState, Direction, Load, Lock, Lockage, Objective, Ship, Span, Time, Total, start};

/// Starts each lockage that it is given as early as those before it allow.
#[derive(Clone)]
pub(super) struct Timetable<'a> {
    lock: &'a Lock,
    objective: Objective,
    pub chambers: Vec<ChamberState>,
    /// Each direction keeps its order, and with it the overtaking rule.
    pub last_start: [Time; 2],
}

impl<'a> Timetable<'a> {
    /// With the chambers as `problem` finds them.
    pub fn of(problem: &Subproblem<'a>) -> Self {
        let Subproblem { lock, objective, last_start, .. } = *problem;
        Self { lock, objective, chambers: problem.chambers.clone(), last_start }
    }

    pub fn unused(lock: &'a Lock, objective: Objective) -> Self {
        Self { lock, objective, chambers: start::unused_chambers(lock), last_start: [Time::DAWN; 2] }
    }

    /// With every chamber free that much later.
    pub fn delayed(&self, delay: Span) -> Self {
        let later = |state: &ChamberState| state.ending_at(state.free + delay).unwrap_or(*state);
        Self { chambers: self.chambers.iter().map(later).collect(), ..*self }
    }

    /// Whether what follows can start here as early as in `other`, which was given the same kinds of lockage last.
    pub fn is_as_early_as(&self, other: &Self) -> bool {
        let is_as_early = |(own, other): (&ChamberState, &ChamberState)| {
            own.free <= other.free && own.went() == other.went()
        };
        self.chambers.iter().zip(&other.chambers).all(is_as_early)
            && (0..2).all(|way| self.last_start[way] <= other.last_start[way])
    }

    /// When `chamber` could next start a lockage that goes `direction`.
    pub fn at_gate(&self, chamber: usize, direction: Option<Direction>) -> Time {
        let at_gate = self.chambers[chamber].at_gate(&self.lock.chambers()[chamber], direction);
        at_gate.max(self.last_start[Direction::index(direction)])
    }

    /// Sets the start and end of `lockage`, and returns what it adds to the objective.
    pub fn place<'s>(&mut self, lockage: &mut Lockage, ship: impl Fn(usize) -> &'s Ship) -> Total {
        let at_gate = self.at_gate(lockage.chamber, lockage.direction);
        let (chamber, state) = (&self.lock.chambers()[lockage.chamber], &mut self.chambers[lockage.chamber]);
        let ships = || lockage.ships.iter().map(|&id| ship(id));
        let (start, end) = Load::of(self.lock, lockage.chamber, ships()).earliest(chamber, at_gate);
        let cost = self.objective.cost(self.lock, ships(), start, end);
        (lockage.start, lockage.end) = (start, end);
        *state = state.after(lockage);
        self.last_start[Direction::index(lockage.direction)] = start;
        cost
    }
}

/// Adds the empty lockages that `loaded` need, and lists all in order of start.
pub(crate) fn with_turns(lock: &Lock, chambers: &[ChamberState], mut loaded: Vec<Lockage>) -> Vec<Lockage> {
    let mut chambers = chambers.to_vec();
    let mut turns = Vec::new();
    for lockage in &loaded {
        let state = &mut chambers[lockage.chamber];
        turns.extend(state.turn_before(&lock.chambers()[lockage.chamber], lockage));
        *state = state.after(lockage);
    }
    loaded.append(&mut turns);
    if !loaded.is_sorted_by_key(|lockage| lockage.start) {
        loaded.sort_by_key(|lockage| lockage.start);
    }
    loaded
}
