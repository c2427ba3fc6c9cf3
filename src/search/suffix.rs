//! The backward search: solves ever longer suffixes of the traffic, each by best-first search.
//!
//! Each optimum bounds the next search, and so does what a search learns about every label that it
//! extends. A search ends where it meets an earlier one's best plan, so the whole takes linear time
//! while queues clear now and then.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::bound::{DEPTH, Suffixes, still_to_come};
use super::cost::Cost;
use super::effort::Budget;
use super::instance::Instance;
use super::label::{Found, Label, Ready, no_later};
use super::served::Served;

/// Limits on memory, in units of work: for one suffix, and for the labels remembered from all of them.
const MAX_OPEN: u64 = 1 << 20;
const MAX_KNOWN: usize = 1 << 20;

/// What is known about a label that some search extended.
struct Known<const C: usize> {
    ready: Ready<C>,
    /// A lower bound on the rest; or, while `search` is still running, the label's cost in it.
    value: Cost,
    search: u32,
    next: Next,
}

#[derive(Clone, Copy, PartialEq)]
enum Next {
    Unknown,
    /// It lies on a search's best path, which goes on by this move.
    Move(u32),
    /// A search ran out of effort here.
    Abandoned,
}

struct Open<S, const C: usize> {
    label: Label<S, C>,
    /// The extended label that it came from, as an index into `extended`, and by which move.
    step: Option<(u32, u32)>,
}

struct Extended {
    group: u32,
    position: u32,
    total: Cost,
    step: Option<(u32, u32)>,
}

struct Search<'a, S, const C: usize> {
    instance: &'a Instance<'a>,
    suffixes: Suffixes,
    group_of: FxHashMap<S, u32>,
    groups: Vec<Vec<Known<C>>>,
    known: usize,
    open: Vec<Open<S, C>>,
    heap: Heap,
    extended: Vec<Extended>,
}

/// Open labels by their index: least bound first, then the newest.
#[derive(Default)]
struct Heap(BinaryHeap<i128>);

impl Heap {
    #[inline]
    fn push(&mut self, bound: Cost, index: usize) {
        self.0.push(bound.packed_with(index as u32));
    }

    #[inline]
    fn pop(&mut self) -> Option<(Cost, usize)> {
        self.0.pop().map(Cost::unpack).map(|(bound, index)| (bound, index as usize))
    }

    #[inline]
    fn has_below(&self, bound: Cost) -> bool {
        self.0.peek().is_some_and(|&key| key > bound.packed_with(u32::MAX))
    }
}

/// Lower bounds for the suffixes that begin at `cuts`, which rise from 0, and a plan if the searches'
/// best moves make one. It meets its bound unless `effort` ran out somewhere.
pub(super) fn solve_suffixes<S: Served, const C: usize>(
    instance: &Instance,
    cuts: &[usize],
    effort: u64,
    budget: &mut Budget,
) -> (Suffixes, Option<Found>) {
    let ships = instance.len();
    let mut search = Search::<S, C> {
        instance,
        suffixes: Suffixes::unknown(ships),
        group_of: FxHashMap::default(),
        groups: Vec::new(),
        known: 0,
        open: Vec::new(),
        heap: Heap::default(),
        extended: Vec::new(),
    };
    let (spent_before, mut whole) = (budget.spent(), false);
    for &first in cuts.iter().rev() {
        // Each ship brings its share of the effort. Suffixes are skipped while that is overdrawn.
        let earned = effort / ships as u64 * (ships - first) as u64 + effort / 8;
        let affordable = first == 0 || budget.spent() - spent_before <= earned;
        search.suffixes.reach_back_to(first);
        if affordable && budget.left() > 0 && search.known * Label::<S, C>::WORK < MAX_KNOWN {
            let root =
                if first == 0 { Label::root(instance) } else { Label::without_first(instance, first as u32) };
            let bound = search.best_first(root, (effort / 4).min(MAX_OPEN), budget);
            search.suffixes.set_first(bound);
            whole = first == 0;
        }
    }
    let found = whole.then(|| Label::replay(instance, |label| search.best_move(label))).flatten();
    (search.suffixes, found)
}

impl<S: Served, const C: usize> Search<'_, S, C> {
    /// Returns a lower bound on the cost from `root`, which is exact unless a search was abandoned.
    fn best_first(&mut self, root: Label<S, C>, effort: u64, budget: &mut Budget) -> Cost {
        let (instance, search) = (self.instance, root.count);
        let give_up = budget.spent() + effort;
        self.open.clear();
        self.heap.0.clear();
        self.extended.clear();
        self.heap.push(self.suffixes.from(search as usize), 0);
        self.open.push(Open { label: root, step: None });

        loop {
            let (popped, at) = self.heap.pop().expect("some label always leads to an optimal plan");
            let Open { label, step } = &self.open[at];
            let step = *step;
            if label.is_complete(instance) {
                return self.conclude(popped, step);
            }
            let mut total = popped;
            let group = *self.group_of.entry(label.served.clone()).or_insert(self.groups.len() as u32);
            if group as usize == self.groups.len() {
                self.groups.push(Vec::new());
            }
            let known = &mut self.groups[group as usize];
            budget.spend(1 + known.len() * Label::<S, C>::WORK / 16);
            let (mut same, mut beaten) = (None, false);
            for (position, other) in
                known.iter().enumerate().filter(|(_, it)| no_later(&it.ready, &label.ready))
            {
                if other.search != search {
                    total = total.max(label.cost + other.value);
                    same = same.or((other.ready == label.ready).then_some(position));
                } else if other.value <= label.cost {
                    beaten = true;
                    break;
                }
            }
            if beaten {
                continue;
            }
            if self.heap.has_below(total) {
                self.heap.push(total, at);
                continue;
            }
            if same.is_some_and(|position| known[position].next != Next::Unknown) {
                return self.conclude(total, step);
            }

            let entry = Known { ready: label.ready, value: label.cost, search, next: Next::Unknown };
            let position = same.unwrap_or(known.len());
            match known.get_mut(position) {
                Some(old) => *old = entry,
                None => {
                    known.push(entry);
                    self.known += 1;
                }
            }
            let (label, parent, made) = (label.clone(), self.extended.len() as u32, self.open.len());
            self.extended.push(Extended { group, position: position as u32, total, step });
            let complete = label.moves(instance, |next| {
                let label = label.after(instance, &next);
                let bound = total.max(label.cost + still_to_come(instance, &label, &self.suffixes, DEPTH));
                self.heap.push(bound, self.open.len());
                self.open.push(Open { label, step: Some((parent, next.choice)) });
            });
            budget.spend((self.open.len() - made) * 2 * Label::<S, C>::WORK);
            if !complete || budget.spent() > give_up || budget.left() == 0 {
                self.groups[group as usize][position].next = Next::Abandoned;
                return self.conclude(total, step);
            }
        }
    }

    /// Records what a search that ended with the bound `total`, after `step`, has learnt.
    fn conclude(&mut self, total: Cost, mut step: Option<(u32, u32)>) -> Cost {
        // No plan from the root beats `total`, so none from a label beats what is left of it there.
        for extended in &self.extended {
            let known = &mut self.groups[extended.group as usize][extended.position as usize];
            known.value = total.max(extended.total) - known.value;
        }
        while let Some((parent, choice)) = step {
            let extended = &self.extended[parent as usize];
            self.groups[extended.group as usize][extended.position as usize].next = Next::Move(choice);
            step = extended.step;
        }
        total
    }

    fn best_move(&self, label: &Label<S, C>) -> Option<u32> {
        let known = &self.groups[*self.group_of.get(&label.served)? as usize];
        known.iter().filter(|it| it.ready == label.ready).find_map(|it| match it.next {
            Next::Move(choice) => Some(choice),
            Next::Unknown | Next::Abandoned => None,
        })
    }
}
