//! The forward search: layer by layer, by the number of ships served. It is exact while no layer
//! outgrows its width, and a beam beyond that.

use super::dominance::Dominance;
use super::label::{Label, Ready};
use super::layers::Layers;
use super::served::Served;
use super::slots::{DEPTH, Suffixes, still_to_come};
use super::trace::{Step, Trace};
use crate::model::Time;
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;

pub struct Sweep<'a> {
    /// The most labels kept in a layer. It drops to one when the budget is spent.
    pub width: usize,
    /// Only plans that cost less are wanted.
    pub ceiling: Cost,
    pub suffixes: &'a Suffixes,
}

pub struct Swept {
    pub best: Option<Found>,
    /// No plan costs less.
    pub lower_bound: Cost,
}

struct Candidate<S, const C: usize> {
    label: Label<S, C>,
    step: Step,
}

pub fn sweep<S: Served, const C: usize>(instance: &Instance, options: &Sweep, budget: &mut Budget) -> Swept {
    let &Sweep { width, ceiling, suffixes } = options;
    let mut layers: Layers<Vec<Candidate<S, C>>> = Layers::new(instance, Vec::new);
    layers[0].push(Candidate { label: Label::root(instance), step: Step::ROOT });
    let mut trace = Trace::new();
    let mut lower_bound = ceiling;
    let (mut layer, mut kept, mut dominance) = (Vec::new(), Vec::new(), Dominance::default());

    for count in 0..instance.len() {
        std::mem::swap(&mut layer, &mut layers[count]);
        let width = if budget.left() == 0 { 1 } else { width };
        let (undominated, work) = dominance.undominated(&layer, |candidate| &candidate.label);
        kept.clear();
        kept.extend(undominated.map(|at| (layer[at].label.cost, at)));
        budget.spend(work);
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
            let (parent, mut work) = (trace.add(*step), Label::<S, C>::WORK);
            let complete = label.moves(instance, |next| {
                let label = label.after(instance, &next);
                work += label.work();
                if label.cost + suffixes.from(label.served.frontier() as usize) < ceiling {
                    let step = Step { parent, choice: next.choice };
                    layers[label.count as usize].push(Candidate { label, step });
                }
            });
            budget.spend(work + instance.take_work());
            if !complete {
                lower_bound = lower_bound.min(total);
            }
        }
        layer.clear();
        if kept.is_empty() && layers.in_hand().iter().all(Vec::is_empty) {
            break;
        }
        if trace.is_full() {
            trace.keep(layers.in_hand().iter_mut().flatten().map(|candidate| &mut candidate.step).collect());
        }
    }

    // Among equals, the plan whose chambers come free soonest serves later ships best.
    let complete = layers[instance.len()].iter();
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
    ready[..instance.machines.len()].iter().flat_map(|gates| &gates[..instance.ways]).copied().min()
}
