//! Dominance: a label is needless if another has served the same ships at no more cost, and is nowhere ready later.

use super::label::{Label, Ready, no_later};
use super::served::Served;
use crate::search::cost::Cost;

/// Room for the work, which is reused from layer to layer.
#[derive(Default)]
pub struct Dominance<const C: usize> {
    order: Vec<(Cost, usize)>,
    front: Vec<Ready<C>>,
}

impl<const C: usize> Dominance<C> {
    /// The indices of the `items` whose label no other dominates, and the work that it took to find them.
    pub fn undominated<T, S: Served>(
        &mut self,
        items: &[T],
        label_of: impl Fn(&T) -> &Label<S, C>,
    ) -> (impl Iterator<Item = usize>, usize) {
        // Equal sets come together, the cheapest first, so only an earlier label can dominate.
        let label = |index: usize| label_of(&items[index]);
        let packed = |index: usize| label(index).cost.packed_after(label(index).served.fingerprint());
        let in_full = |index: usize| (&label(index).served, label(index).cost, &label(index).ready, index);
        self.order.clear();
        self.order.extend((0..items.len()).map(|index| (packed(index), index)));
        self.order.sort_unstable_by(|one, other| {
            one.0.cmp(&other.0).then_with(|| in_full(one.1).cmp(&in_full(other.1)))
        });

        let (mut set, mut comparisons, front) = (None, 0, &mut self.front);
        self.order.retain(|&(_, index)| {
            let Label { served, ready, .. } = label(index);
            if set.replace(served) != Some(served) {
                front.clear();
            }
            let dominated_by = front.iter().rposition(|other| no_later(other, ready));
            comparisons += front.len() - dominated_by.unwrap_or(0);
            if dominated_by.is_none() {
                front.push(*ready);
            }
            dominated_by.is_none()
        });
        (self.order.iter().map(|&(_, index)| index), comparisons * Label::<S, C>::WORK / 16)
    }
}
