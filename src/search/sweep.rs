//! The forward search: layer by layer, by the number of ships served. It is exact while no layer
//! outgrows its width, and a beam beyond that.

use super::bound::{DEPTH, Suffixes, still_to_come};
use super::cost::Cost;
use super::effort::Budget;
use super::instance::Instance;
use super::label::{Found, Label, Ready, no_later};
use super::served::Served;
use super::trace::{Step, Trace};
use crate::model::Time;

pub(super) struct Sweep<'a> {
    /// The most labels kept in a layer. It drops to one when the budget is spent.
    pub width: usize,
    /// Only plans that cost less are wanted.
    pub ceiling: Cost,
    pub suffixes: &'a Suffixes,
}

pub(super) struct Swept {
    pub best: Option<Found>,
    /// No plan costs less.
    pub lower_bound: Cost,
}

struct Candidate<S, const C: usize> {
    label: Label<S, C>,
    step: Step,
}

pub(super) fn sweep<S: Served, const C: usize>(
    instance: &Instance,
    options: &Sweep,
    budget: &mut Budget,
) -> Swept {
    let &Sweep { width, ceiling, suffixes } = options;
    let ring = instance.layers_in_hand();
    let mut layers: Vec<Vec<Candidate<S, C>>> = std::iter::repeat_with(Vec::new).take(ring).collect();
    layers[0].push(Candidate { label: Label::root(instance), step: Step::ROOT });
    let mut trace = Trace::new();
    let mut lower_bound = ceiling;
    let (mut layer, mut kept, mut front) = (Vec::new(), Vec::new(), Vec::new());

    for count in 0..instance.len() {
        std::mem::swap(&mut layer, &mut layers[count & (ring - 1)]);
        let width = if budget.left() == 0 { 1 } else { width };
        budget.spend(undominated(&layer, &mut kept, &mut front) * Label::<S, C>::WORK / 16);
        if ceiling < Cost::ENDLESS || kept.len() > width {
            for (total, at) in &mut kept {
                *total += still_to_come(instance, &layer[*at].label, suffixes, DEPTH);
            }
            budget.spend(kept.len() * Label::<S, C>::WORK);
            kept.retain(|&(total, _)| total < ceiling);
        }
        if kept.len() > width {
            kept.sort_by_cached_key(|&(total, at)| (total, lateness(&layer[at].label.ready)));
            lower_bound = lower_bound.min(kept[width].0);
            kept.truncate(width);
        }

        for &(total, at) in &kept {
            let Candidate { label, step } = &layer[at];
            let (parent, mut made) = (trace.add(*step), 1);
            let complete = label.moves(instance, |next| {
                let label = label.after(instance, &next);
                made += 1;
                if label.cost + suffixes.from(label.served.frontier() as usize) < ceiling {
                    let step = Step { parent, choice: next.choice };
                    layers[label.count as usize & (ring - 1)].push(Candidate { label, step });
                }
            });
            budget.spend(made * Label::<S, C>::WORK + instance.placing_work());
            if !complete {
                lower_bound = lower_bound.min(total);
            }
        }
        layer.clear();
        if kept.is_empty() && layers.iter().all(Vec::is_empty) {
            break;
        }
        if trace.is_full() {
            trace.keep(layers.iter_mut().flatten().map(|it| &mut it.step).collect());
        }
    }

    // Among equals, the plan whose chambers come free soonest serves later ships best.
    let complete = layers[instance.len() & (ring - 1)].iter();
    let rank = |Candidate { label, .. }: &&Candidate<S, C>| {
        let first_free = first_free(instance, &label.ready).filter(|_| instance.problem.is_live);
        (label.cost, first_free, lateness(&label.ready))
    };
    let best = complete.min_by_key(rank).and_then(|last| trace.replay::<S, C>(instance, last.step));
    Swept { lower_bound: best.as_ref().map_or(lower_bound, |best| lower_bound.min(best.cost)), best }
}

/// Orders labels by how late their chambers are, all taken together.
fn lateness<const C: usize>(ready: &Ready<C>) -> i128 {
    ready.as_flattened().iter().map(|instant| i128::from(instant.0)).sum()
}

/// When the first chamber is at some gate. The next ship gains most by that.
fn first_free<const C: usize>(instance: &Instance, ready: &Ready<C>) -> Option<Time> {
    ready[..instance.machines.len()].iter().flat_map(|it| &it[..instance.ways]).copied().min()
}

/// Fills `kept` with the cost and index of each label that no other with the same ships served beats on
/// cost and on every instant. Returns the number of comparisons.
fn undominated<S: Served, const C: usize>(
    layer: &[Candidate<S, C>],
    kept: &mut Vec<(Cost, usize)>,
    front: &mut Vec<Ready<C>>,
) -> usize {
    kept.clear();
    let packed = |it: &Label<S, C>| it.served.packed().map_or(Cost::ZERO, |set| it.cost.packed_after(set));
    kept.extend(layer.iter().enumerate().map(|(at, candidate)| (packed(&candidate.label), at)));
    let key = |at: usize| (&layer[at].label.served, layer[at].label.cost, &layer[at].label.ready, at);
    kept.sort_unstable_by(|one, other| one.0.cmp(&other.0).then_with(|| key(one.1).cmp(&key(other.1))));
    let (mut group, mut comparisons) = (None, 0);
    kept.retain_mut(|(cost, at)| {
        let label = &layer[*at].label;
        *cost = label.cost;
        if group.replace(&label.served) != Some(&label.served) {
            front.clear();
        }
        let beaten_by = front.iter().rposition(|other| no_later(other, &label.ready));
        comparisons += front.len() - beaten_by.unwrap_or(0);
        if beaten_by.is_none() {
            front.push(label.ready);
        }
        beaten_by.is_none()
    });
    comparisons
}
