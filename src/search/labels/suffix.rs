//! The backward search: solves ever longer suffixes of the traffic, each by A* (a Russian doll search).
//!
//! Each optimum bounds the next search. So does what a search learns about every label that it expands. A search
//! ends where it meets an earlier one's best plan, so the whole takes linear time while queues clear now and then.

use std::ops::Range;

use super::frontier::Frontier;
use super::label::{Label, Move};
use super::memory::{Address, Memory, Recall, Sequel};
use super::replay::replay;
use super::served::Served;
use super::slots::{DEPTH, Suffixes, at_least_after, still_to_come};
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
    let ships = instance.len();
    let mut search = Search::<S, C> {
        instance,
        suffixes: Suffixes::unknown(ships),
        memory: Memory::new(),
        frontier: Frontier::default(),
        labels: Vec::new(),
        deferred: Vec::new(),
        deferred_ships: Vec::new(),
        expansions: Vec::new(),
    };
    let (spent_before, mut has_solved_all) = (budget.spent(), false);
    for &first in cuts.iter().rev() {
        // Each ship brings its share of the effort. Suffixes are skipped while that is overdrawn.
        let earned = effort / ships as u64 * (ships - first) as u64 + effort / 8;
        let is_affordable = first == 0 || budget.spent() - spent_before <= earned;
        search.suffixes.reach_back_to(first);
        if is_affordable && budget.left() > 0 && search.memory.count * Label::<S, C>::WORK < MOST_REMEMBERED {
            let root =
                if first == 0 { Label::root(instance) } else { Label::without_first(instance, first as u32) };
            let bound = search.solve(root, (effort / 4).min(MOST_WORK_FOR_ONE), budget);
            search.suffixes.set_first(bound);
            has_solved_all = first == 0;
        }
    }
    let found = has_solved_all.then(|| replay(instance, |label| search.memory.best_move(label))).flatten();
    (search.suffixes, found)
}

/// The frontier numbers labels and deferred moves by their index, and adds this for a label. So labels come before
/// deferred moves of the same bound, since they may end the search.
const LABEL: u32 = 1 << 31;

/// From which expansion a label came, and by which move.
#[derive(Clone, Copy)]
struct Origin {
    expansion: u32,
    choice: u32,
}

struct Reached<S, const C: usize> {
    label: Label<S, C>,
    origin: Option<Origin>,
}

/// A move whose label is made only once a quick bound no longer rules it out. For most, that never happens.
struct Deferred {
    expansion: u32,
    without_ships: Move<'static>,
    ships: Range<u32>,
}

struct Expansion {
    /// An index into the search's labels.
    label: usize,
    address: Address,
    /// No plan through it costs less.
    bound: Cost,
}

struct Search<'a, S, const C: usize> {
    instance: &'a Instance<'a>,
    suffixes: Suffixes,
    memory: Memory<S, C>,

    // The rest is of the suffix at hand.
    frontier: Frontier,
    labels: Vec<Reached<S, C>>,
    deferred: Vec<Deferred>,
    deferred_ships: Vec<u32>,
    expansions: Vec<Expansion>,
}

impl<S: Served, const C: usize> Search<'_, S, C> {
    /// A lower bound on the cost from `root`. It is exact unless this search, or one that it meets, was abandoned.
    fn solve(&mut self, root: Label<S, C>, effort: u64, budget: &mut Budget) -> Cost {
        let (search, give_up) = (root.count, budget.spent() + effort);
        self.frontier.clear();
        self.labels.clear();
        self.deferred.clear();
        self.deferred_ships.clear();
        self.expansions.clear();
        self.frontier.push(self.suffixes.from(search as usize), LABEL);
        self.labels.push(Reached { label: root, origin: None });

        loop {
            let (bound, index) = self.next_label(budget);
            let Reached { ref label, origin } = self.labels[index];
            if label.is_complete(self.instance) {
                return self.conclude(bound, origin);
            }
            let Recall::Open { rest, address, is_settled } = self.memory.recall(label, search, budget) else {
                continue;
            };
            let bound = bound.max(label.cost + rest);
            if self.frontier.has_below(bound) {
                self.frontier.push(bound, LABEL + index as u32);
                continue;
            }
            if is_settled {
                return self.conclude(bound, origin);
            }
            self.memory.remember(address, label, search);
            let is_complete = self.expand(Expansion { label: index, address, bound }, budget);
            if !is_complete || budget.spent() > give_up || budget.left() == 0 {
                self.memory.at(address).sequel = Sequel::Abandoned;
                return self.conclude(bound, origin);
            }
        }
    }

    /// The label with the least bound, once the deferred moves that might lead to a lower one are made.
    #[inline]
    fn next_label(&mut self, budget: &mut Budget) -> (Cost, usize) {
        loop {
            let (bound, number) = self.frontier.pop().expect("some label always leads to an optimal plan");
            if let Some(index) = number.checked_sub(LABEL) {
                return (bound, index as usize);
            }
            let Deferred { expansion, without_ships, ships } = &self.deferred[number as usize];
            let next = Move {
                ships: &self.deferred_ships[ships.start as usize..ships.end as usize],
                ..*without_ships
            };
            let label =
                self.labels[self.expansions[*expansion as usize].label].label.after(self.instance, &next);
            let bound = bound.max(label.cost + still_to_come(self.instance, &label, &self.suffixes, DEPTH));
            budget.spend(3 * label.work());
            self.frontier.push(bound, LABEL + self.labels.len() as u32);
            self.labels
                .push(Reached { label, origin: Some(Origin { expansion: *expansion, choice: next.choice }) });
        }
    }

    /// Defers every move of a label. Returns false if there were too many.
    #[inline]
    fn expand(&mut self, expansion: Expansion, budget: &mut Budget) -> bool {
        let (instance, label) = (self.instance, &self.labels[expansion.label].label);
        let (deferred_before, ships_before) = (self.deferred.len(), self.deferred_ships.len());
        let is_complete = label.moves(instance, |next| {
            let bound = label.cost + at_least_after(instance, &label.served, &next, &self.suffixes);
            self.frontier.push(bound.max(expansion.bound), self.deferred.len() as u32);
            let first = self.deferred_ships.len() as u32;
            self.deferred_ships.extend(next.ships.iter().copied());
            self.deferred.push(Deferred {
                expansion: self.expansions.len() as u32,
                without_ships: Move { ships: &[], ..next },
                ships: first..self.deferred_ships.len() as u32,
            });
        });
        budget
            .spend((self.deferred.len() - deferred_before) * (1 + S::EXTRA_WORK / 2) + instance.take_work());
        budget.spend((self.deferred_ships.len() - ships_before) / 32);
        self.expansions.push(expansion);
        is_complete
    }

    /// Records what a search has learnt, which ends with `bound` at a label of this `origin`.
    fn conclude(&mut self, bound: Cost, mut origin: Option<Origin>) -> Cost {
        // No plan from the root beats `bound`, so none from a label beats what is left of it there.
        for expansion in &self.expansions {
            let remembered = self.memory.at(expansion.address);
            remembered.value = bound.max(expansion.bound) - remembered.value;
        }
        while let Some(Origin { expansion, choice }) = origin {
            let expansion = &self.expansions[expansion as usize];
            self.memory.at(expansion.address).sequel = Sequel::Move(choice);
            origin = self.labels[expansion.label].origin;
        }
        bound
    }
}
