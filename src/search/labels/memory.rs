//! What the searches of earlier suffixes have learnt about labels: a transposition table.

use rustc_hash::FxHashMap;

use super::label::{Label, Ready, no_later};
use super::served::Served;
use crate::search::cost::Cost;
use crate::search::effort::Budget;

/// The labels that any search has expanded, grouped by the ships that they have served.
pub struct Memory<S, const C: usize> {
    group_of: FxHashMap<S, u32>,
    groups: Vec<Vec<Remembered<C>>>,
    pub count: usize,
}

pub struct Remembered<const C: usize> {
    ready: Ready<C>,
    /// The search that expanded it last, named by the first ship of its suffix.
    search: u32,
    /// While that search runs, the label's cost in it. Afterwards, a lower bound on the cost of the rest.
    pub value: Cost,
    pub sequel: Sequel,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sequel {
    Unknown,
    /// It lies on a search's best path, which goes on by this move.
    Move(u32),
    /// A search ran out of effort here.
    Abandoned,
}

/// Where a label is remembered.
#[derive(Clone, Copy)]
pub struct Address {
    group: u32,
    position: u32,
}

/// What the memory says about a label.
pub enum Recall {
    /// The present search has expanded one that is as good.
    Dominated,
    Open {
        /// The rest costs at least this, by what earlier searches have learnt.
        rest: Cost,
        /// Where it is remembered or would be, and whether an earlier search has settled how it goes on.
        address: Address,
        is_settled: bool,
    },
}

impl<S: Served, const C: usize> Memory<S, C> {
    pub fn new() -> Self {
        Self { group_of: FxHashMap::default(), groups: Vec::new(), count: 0 }
    }

    #[inline]
    pub fn recall(&mut self, label: &Label<S, C>, search: u32, budget: &mut Budget) -> Recall {
        let group = *self.group_of.entry(label.served.clone()).or_insert(self.groups.len() as u32);
        if group as usize == self.groups.len() {
            self.groups.push(Vec::new());
        }
        let others = &self.groups[group as usize];
        budget.spend(1 + others.len() * Label::<S, C>::WORK / 16);
        let (mut rest, mut same) = (Cost::ZERO, None);
        for (position, other) in
            others.iter().enumerate().filter(|(_, other)| no_later(&other.ready, &label.ready))
        {
            if other.search != search {
                rest = rest.max(other.value);
                same = same.or((other.ready == label.ready).then_some(position));
            } else if other.value <= label.cost {
                return Recall::Dominated;
            }
        }
        let is_settled = same.is_some_and(|position| others[position].sequel != Sequel::Unknown);
        Recall::Open {
            rest,
            address: Address { group, position: same.unwrap_or(others.len()) as u32 },
            is_settled,
        }
    }

    pub fn remember(&mut self, address: Address, label: &Label<S, C>, search: u32) {
        let entry = Remembered { ready: label.ready, search, value: label.cost, sequel: Sequel::Unknown };
        let group = &mut self.groups[address.group as usize];
        match group.get_mut(address.position as usize) {
            Some(old) => *old = entry,
            None => {
                group.push(entry);
                self.count += 1;
            }
        }
    }

    /// Makes room between searches. Only the labels on the searches' best paths stay.
    pub fn forget_unsettled(&mut self) {
        for group in &mut self.groups {
            group.retain(|label| label.sequel != Sequel::Unknown);
            group.shrink_to_fit();
        }
        self.count = self.groups.iter().map(Vec::len).sum();
    }

    pub fn at(&mut self, address: Address) -> &mut Remembered<C> {
        &mut self.groups[address.group as usize][address.position as usize]
    }

    pub fn best_move(&self, label: &Label<S, C>) -> Option<u32> {
        let group = &self.groups[*self.group_of.get(&label.served)? as usize];
        group.iter().filter(|other| other.ready == label.ready).find_map(|same| match same.sequel {
            Sequel::Move(choice) => Some(choice),
            Sequel::Unknown | Sequel::Abandoned => None,
        })
    }
}
