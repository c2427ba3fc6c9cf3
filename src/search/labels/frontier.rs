//! The priority queue of an A* search: the least bound first, and of equal bounds the highest number.
//!
//! Most entries are never taken out. So only the best are kept in a heap, and the others lie unsorted until they are needed.

use std::collections::BinaryHeap;

use crate::search::cost::Cost;

/// When the heap is empty, it takes in this share of the other entries, or all of so few.
const SHARE: usize = 8;
const FEW: usize = 16;

/// Its keys are packed so that the greatest comes first.
#[derive(Default)]
pub struct Frontier {
    best: BinaryHeap<i128>,
    others: Vec<i128>,
    /// Every key in the heap is at least this, and every other one at most. None while all go to the others.
    divide: Option<i128>,
}

impl Frontier {
    pub fn clear(&mut self) {
        self.best.clear();
        self.others.clear();
        self.divide = None;
    }

    #[inline]
    pub fn push(&mut self, bound: Cost, number: u32) {
        let key = bound.packed_with(number);
        if self.divide.is_some_and(|divide| key >= divide) {
            self.best.push(key)
        } else {
            self.others.push(key)
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Cost, u32)> {
        self.refill();
        self.best.pop().map(Cost::unpack)
    }

    #[inline]
    pub fn has_below(&mut self, bound: Cost) -> bool {
        self.refill();
        self.best.peek().is_some_and(|&key| key > bound.packed_with(u32::MAX))
    }

    #[inline]
    fn refill(&mut self) {
        if self.best.is_empty() && !self.others.is_empty() {
            let staying = self.others.len().saturating_sub(FEW.max(self.others.len() / SHARE));
            self.divide = Some(*self.others.select_nth_unstable(staying).1);
            self.best.extend(self.others.drain(staying..));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;

    use super::*;

    #[test]
    fn it_agrees_with_a_plain_heap() {
        let (mut rng, mut frontier, mut plain) =
            (fastrand::Rng::with_seed(1), Frontier::default(), BinaryHeap::new());
        for number in 0..5000 {
            let bound = Cost::from_ticks(rng.i128(0..200));
            frontier.push(bound, number);
            plain.push((Reverse(bound), number));
            while rng.u8(..3) == 0 {
                assert_eq!(frontier.has_below(bound), plain.peek().is_some_and(|least| least.0.0 < bound));
                assert_eq!(frontier.pop(), plain.pop().map(|(bound, number)| (bound.0, number)));
            }
        }
    }
}
