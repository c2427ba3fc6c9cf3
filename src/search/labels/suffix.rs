//! The backward search: solves ever longer suffixes of the traffic, each by A* (a Russian doll search).
//!
//! Each optimum bounds the next search. So does what a search learns about every label that it expands. A search
//! ends where it meets an earlier one's best plan, so the whole takes linear time while queues clear now and then.
//!
//! Most moves are never needed, so work on them is put off twice. Those that start late are not listed until the
//! search's bound calls for them (partial expansion). The others get a label only when their own quick bound does.

use std::ops::Range;

use super::frontier::Frontier;
use super::idling::{at_least_after, idling_too_long};
use super::label::{Label, Move};
use super::memory::{Address, Memory, Recall, Sequel};
use super::replay::replay;
use super::served::Served;
use super::slots::{DEPTH, Suffixes, still_to_come};
use crate::model::Time;
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;

/// Limits on memory, in units of work: for one suffix, and for the labels remembered from all of them.
const MOST_WORK_FOR_ONE: u64 = 1 << 20;
const MOST_REMEMBERED: usize = 1 << 20;

/// Lower bounds for the suffixes that begin at `cuts`, which rise from 0, and a plan if the searches'
/// best moves make one. It meets its bound unless `effort` ran out somewhere.
pub fn solve_suffixes<S: Served, const C: usize>(
    instance: &Instance,
    cuts: &[usize],
    effort: u64,
    budget: &mut Budget,
) -> (Suffixes, Option<Found>) {
    Search::<S, C>::new(instance, MOST_REMEMBERED / Label::<S, C>::WORK).solve_all(cuts, effort, budget)
}

/// What waits on the frontier. Each holds an index into one of the search's lists.
#[derive(Clone, Copy)]
enum Entry {
    Move(usize),
    /// The moves of an expansion that are not listed yet.
    LaterMoves(usize),
    Label(usize),
}

impl Entry {
    const INDEX_BITS: u32 = 30;

    /// Among equal bounds the highest number goes first. That is a label's, since a label may end the search.
    #[inline]
    fn number(self) -> u32 {
        let (kind, index) = match self {
            Self::Move(index) => (0, index),
            Self::LaterMoves(index) => (1, index),
            Self::Label(index) => (2, index),
        };
        kind << Self::INDEX_BITS | index as u32
    }

    #[inline]
    fn numbered(number: u32) -> Self {
        let index = (number & ((1 << Self::INDEX_BITS) - 1)) as usize;
        match number >> Self::INDEX_BITS {
            0 => Self::Move(index),
            1 => Self::LaterMoves(index),
            _ => Self::Label(index),
        }
    }
}

struct Reached<S, const C: usize> {
    label: Label<S, C>,
    /// The move that led to it. The root has none.
    by_move: Option<u32>,
}

struct ListedMove {
    expansion: u32,
    without_ships: Move<'static>,
    ships: Range<u32>,
}

struct Expansion {
    label: usize,
    address: Address,
    /// No plan through it costs less.
    bound: Cost,
    /// Its moves that start before this are listed.
    listed_until: Time,
}

struct Search<'a, S, const C: usize> {
    instance: &'a Instance<'a>,
    suffixes: Suffixes,
    memory: Memory<S, C>,
    most_remembered: usize,
    is_memory_full: bool,
    /// How much more than the one before it a suffix has lately cost. It only steers which moves are put off.
    usual_rise: Cost,

    // The rest is of the suffix at hand.
    expected_cost: Cost,
    frontier: Frontier,
    labels: Vec<Reached<S, C>>,
    moves: Vec<ListedMove>,
    ships_of_moves: Vec<u32>,
    expansions: Vec<Expansion>,
}

impl<'a, S: Served, const C: usize> Search<'a, S, C> {
    fn new(instance: &'a Instance<'a>, most_remembered: usize) -> Self {
        Self {
            instance,
            suffixes: Suffixes::unknown(instance.len()),
            memory: Memory::new(),
            most_remembered,
            is_memory_full: false,
            usual_rise: Cost::ZERO,
            expected_cost: Cost::ZERO,
            frontier: Frontier::default(),
            labels: Vec::new(),
            moves: Vec::new(),
            ships_of_moves: Vec::new(),
            expansions: Vec::new(),
        }
    }

    fn solve_all(&mut self, cuts: &[usize], effort: u64, budget: &mut Budget) -> (Suffixes, Option<Found>) {
        let (instance, ships) = (self.instance, self.instance.len());
        let (spent_before, mut has_solved_all) = (budget.spent(), false);
        for &first in cuts.iter().rev() {
            // Each ship brings its share of the effort. Suffixes are skipped while that is overdrawn.
            let earned = effort / ships as u64 * (ships - first) as u64 + effort / 8;
            let is_affordable = first == 0 || budget.spent() - spent_before <= earned;
            self.suffixes.reach_back_to(first);
            if is_affordable && budget.left() > 0 && self.make_room() {
                let root = if first == 0 {
                    Label::root(instance)
                } else {
                    Label::without_first(instance, first as u32)
                };
                let bound = self.solve(root, (effort / 4).min(MOST_WORK_FOR_ONE), budget);
                self.suffixes.set_first(bound);
                has_solved_all = first == 0;
            }
        }
        let found = has_solved_all.then(|| replay(instance, |label| self.memory.best_move(label))).flatten();
        (std::mem::take(&mut self.suffixes), found)
    }

    /// Returns false if the memory stays too full for another search.
    fn make_room(&mut self) -> bool {
        if self.memory.count >= self.most_remembered && !self.is_memory_full {
            self.memory.forget_unsettled();
            self.is_memory_full = self.memory.count >= self.most_remembered / 2;
        }
        !self.is_memory_full
    }

    /// A lower bound on the cost from `root`. It is exact unless this search, or one that it meets, was abandoned.
    fn solve(&mut self, root: Label<S, C>, effort: u64, budget: &mut Budget) -> Cost {
        let (first_ship, first_bound) = (root.count, self.suffixes.from(root.count as usize));
        self.expected_cost = first_bound + self.usual_rise;
        self.frontier.clear();
        self.labels.clear();
        self.moves.clear();
        self.ships_of_moves.clear();
        self.expansions.clear();
        self.frontier.push(first_bound, Entry::Label(0).number());
        self.labels.push(Reached { label: root, by_move: None });

        let (bound, last_label) = self.explore(first_ship, budget.spent() + effort, budget);
        self.learn(bound, last_label);
        self.usual_rise = Cost::from_ticks((3 * self.usual_rise.ticks() + (bound - first_bound).ticks()) / 4);
        bound
    }

    /// Runs A* until it knows how a best plan goes on, or the budget has spent more than `give_up`. Returns the
    /// bound then, and the label at which it stopped.
    fn explore(&mut self, first_ship: u32, give_up: u64, budget: &mut Budget) -> (Cost, usize) {
        loop {
            let (mut bound, number) =
                self.frontier.pop().expect("some label always leads to an optimal plan");
            let expansion = match Entry::numbered(number) {
                Entry::Move(index) => {
                    self.make_label(index, bound, budget);
                    continue;
                }
                Entry::LaterMoves(expansion) => expansion,
                Entry::Label(index) => {
                    let label = &self.labels[index].label;
                    if label.is_complete(self.instance) {
                        return (bound, index);
                    }
                    let Recall::Open { rest, address, is_settled } =
                        self.memory.recall(label, first_ship, budget)
                    else {
                        continue;
                    };
                    bound = bound.max(label.cost + rest);
                    if self.frontier.has_below(bound) {
                        self.frontier.push(bound, number);
                        continue;
                    }
                    if is_settled {
                        return (bound, index);
                    }
                    self.memory.remember(address, label, first_ship);
                    self.expansions.push(Expansion {
                        label: index,
                        address,
                        bound,
                        listed_until: Time::DAWN,
                    });
                    self.expansions.len() - 1
                }
            };
            let has_listed_all = self.list_moves(expansion, bound, budget);
            if !has_listed_all || budget.spent() > give_up || budget.left() == 0 {
                let Expansion { label, address, .. } = self.expansions[expansion];
                self.memory.at(address).sequel = Sequel::Abandoned;
                return (bound, label);
            }
        }
    }

    /// Puts the next moves of an expansion on the frontier, whose least bound is `bound`. Returns false if there
    /// were too many.
    #[inline]
    fn list_moves(&mut self, index: usize, bound: Cost, budget: &mut Budget) -> bool {
        let expansion = &mut self.expansions[index];
        let (instance, label) = (self.instance, &self.labels[expansion.label].label);
        let (from, mut until) = (expansion.listed_until, label.cutoff(instance));
        // It is above `bound`, so each time lists further than the last.
        let unlikely = self.expected_cost.max(bound + Cost::from_ticks(self.usual_rise.ticks() / 2 + 1));
        if let Some(idling) =
            idling_too_long(instance, &label.served, &self.suffixes, unlikely - label.cost, until)
        {
            until = idling.until;
            self.frontier.push(label.cost + idling.cost, Entry::LaterMoves(index).number());
        }
        expansion.listed_until = until;

        let (moves_before, ships_before) = (self.moves.len(), self.ships_of_moves.len());
        let has_listed_all = label.moves_before(instance, until, |next| {
            if next.start < from {
                return;
            }
            let own_bound = label.cost + at_least_after(instance, &label.served, &next, &self.suffixes);
            self.frontier.push(own_bound.max(bound), Entry::Move(self.moves.len()).number());
            let first = self.ships_of_moves.len() as u32;
            self.ships_of_moves.extend(next.ships.iter().copied());
            self.moves.push(ListedMove {
                expansion: index as u32,
                without_ships: Move { ships: &[], ..next },
                ships: first..self.ships_of_moves.len() as u32,
            });
        });
        budget.spend(2 + (self.moves.len() - moves_before) * (1 + S::EXTRA_WORK / 2) + instance.take_work());
        budget.spend((self.ships_of_moves.len() - ships_before) / 32);
        has_listed_all
    }

    /// The listed move at `index`, and the expansion that it belongs to.
    #[inline]
    fn listed(&self, index: usize) -> (Move<'_>, &Expansion) {
        let ListedMove { expansion, without_ships, ships } = &self.moves[index];
        let ships = &self.ships_of_moves[ships.start as usize..ships.end as usize];
        (Move { ships, ..*without_ships }, &self.expansions[*expansion as usize])
    }

    #[inline]
    fn make_label(&mut self, listed_move: usize, bound: Cost, budget: &mut Budget) {
        let (next, expansion) = self.listed(listed_move);
        let label = self.labels[expansion.label].label.after(self.instance, &next);
        let bound = bound.max(label.cost + still_to_come(self.instance, &label, &self.suffixes, DEPTH));
        budget.spend(3 * label.work());
        self.frontier.push(bound, Entry::Label(self.labels.len()).number());
        self.labels.push(Reached { label, by_move: Some(listed_move as u32) });
    }

    /// Records what a search has learnt, which ended with `bound` at `last_label`.
    fn learn(&mut self, bound: Cost, last_label: usize) {
        // No plan from the root beats `bound`, so none from a label beats what is left of it there.
        for expansion in &self.expansions {
            let remembered = self.memory.at(expansion.address);
            remembered.value = bound.max(expansion.bound) - remembered.value;
        }
        let mut on_best_path = last_label;
        while let Some(index) = self.labels[on_best_path].by_move {
            let (next, &Expansion { label, address, .. }) = self.listed(index as usize);
            // Where a label has too many moves, the list of all may lack one that the list of the early ones had.
            let choice = self.labels[label].label.choice_of(self.instance, next.machine, next.ships);
            self.memory.at(address).sequel = choice.map_or(Sequel::Abandoned, Sequel::Move);
            on_best_path = label;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Chamber, Direction, Lock, Objective, Problem, Ship, Span};
    use crate::search::labels::served::ServedInOrder;
    use crate::search::subproblem::Subproblem;

    #[test]
    fn a_small_memory_still_proves_a_long_stretch() {
        let chamber = |time| Chamber::new(Span::new(time)).with_turnback(Span::new(8)).with_max_ships(3);
        let (mut rng, mut minute) = (fastrand::Rng::with_seed(1), 0);
        let ships = (0..600).map(|_| {
            minute += rng.i64(0..12);
            Ship::new(Time::new(minute)).with_direction([Direction::Up, Direction::Down][rng.usize(..2)])
        });
        let problem = Problem::new(Lock::new([chamber(15), chamber(18)]).unwrap(), ships).unwrap();
        let whole = Subproblem::of(&problem, Objective::Wait, problem.order());
        let (instance, cuts) = (&Instance::new(&whole, None), Vec::from_iter((0..600).step_by(4)));
        let mut remembered = Vec::new();
        let [ample, small, tiny] = [usize::MAX, 4000, 20].map(|most_remembered| {
            let mut search = Search::<ServedInOrder, 2>::new(instance, most_remembered);
            let (suffixes, plan) = search.solve_all(&cuts, 1 << 40, &mut Budget::new(u64::MAX));
            remembered.push(search.memory.count);
            (suffixes.from(0), plan.map(|plan| plan.cost))
        });
        assert_eq!((ample.1, small), (Some(ample.0), ample));
        assert!(remembered[1] < remembered[0], "{remembered:?}");
        assert!(tiny.0 < ample.0 && tiny.1.is_none());
    }
}
