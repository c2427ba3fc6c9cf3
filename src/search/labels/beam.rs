//! Beam search with a guide, which bounds what the rest of each partial plan costs. It is exact while every label
//! that could beat the best known plan finds room in its layer.

use super::dominance::Dominance;
use super::label::Label;
use super::layers::{Layers, Pace};
use super::served::{Passer, Served};
use super::sweep::Swept;
use super::trace::{Step, Trace};
use crate::model::Time;
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::instance::Instance;

/// A label, as a guide sees it.
pub struct PartialPlan<'a> {
    pub heads: &'a [u32],
    pub passers: &'a [Passer],
    /// For each machine.
    pub ready: &'a [[Time; 2]],
}

pub trait Guide {
    /// A lower bound on what the unserved ships cost. It may be below zero, where it still ranks labels.
    fn rest_at_least(&mut self, plan: &PartialPlan) -> Cost;

    /// Its work since this was last asked.
    fn take_work(&mut self) -> usize;
}

/// Wider layers would take too much memory.
const MOST_WIDTH: usize = 1 << 15;
/// A first guess at the work of extending one label.
const WORK_PER_LABEL: u64 = 100;

struct Candidate<S, const C: usize> {
    label: Label<S, C>,
    /// No plan through it costs less.
    bound: Cost,
    step: Step,
}

/// The labels that have served the same number of ships.
struct Layer<S, const C: usize> {
    candidates: Vec<Candidate<S, C>>,
    /// A label whose bound is no lower than this was dropped, so no further one is taken in.
    limit: Cost,
}

impl<S: Served, const C: usize> Layer<S, C> {
    /// Keeps the best `width` of the undominated labels, the best first. Returns the work.
    fn thin(&mut self, width: usize, dominance: &mut Dominance<C>) -> usize {
        let (undominated, work) = dominance.undominated(&self.candidates, |candidate| &candidate.label);
        let mut ranked: Vec<(Cost, usize)> = undominated.map(|at| (self.candidates[at].bound, at)).collect();
        ranked.sort_unstable();
        if let Some(&(bound, _)) = ranked.get(width) {
            self.limit = self.limit.min(bound);
        }
        let count = self.candidates.len();
        let mut all: Vec<Option<Candidate<S, C>>> = self.candidates.drain(..).map(Some).collect();
        self.candidates.extend(ranked.iter().take(width).filter_map(|&(_, at)| all[at].take()));
        work + count * Label::<S, C>::WORK
    }
}

/// The best plan that it finds through labels whose bound is below `ceiling`.
pub fn beam<S: Served, const C: usize>(
    instance: &Instance,
    guide: &mut dyn Guide,
    ceiling: Cost,
    budget: &mut Budget,
) -> Swept {
    let mut search = BeamSearch::<S, C>::new(instance, guide, ceiling, budget);
    for count in 0..instance.len() {
        let layer = search.take_layer(count, budget);
        search.extend(layer, budget);
    }
    let cheapest = search.take_layer(instance.len(), budget).into_iter().next();
    let best = cheapest.and_then(|last| search.trace.replay::<S, C>(instance, last.step));
    Swept {
        lower_bound: best.as_ref().map_or(search.lower_bound, |best| search.lower_bound.min(best.cost)),
        best,
    }
}

struct BeamSearch<'a, S, const C: usize> {
    instance: &'a Instance<'a>,
    guide: &'a mut dyn Guide,
    ceiling: Cost,
    layers: Layers<Layer<S, C>>,
    width: usize,
    trace: Trace,
    dominance: Dominance<C>,
    /// No plan through a label that was dropped costs less.
    lower_bound: Cost,
    pace: Pace,
}

impl<'a, S: Served, const C: usize> BeamSearch<'a, S, C> {
    fn new(instance: &'a Instance<'a>, guide: &'a mut dyn Guide, ceiling: Cost, budget: &Budget) -> Self {
        let mut layers = Layers::new(instance, || Layer { candidates: Vec::new(), limit: ceiling });
        let root = Label::root(instance);
        let bound = bound_of(instance, &root, guide);
        layers[0].candidates.push(Candidate { label: root, bound, step: Step::ROOT });
        Self {
            instance,
            guide,
            ceiling,
            layers,
            width: 1,
            trace: Trace::new(),
            dominance: Dominance::default(),
            lower_bound: ceiling,
            pace: Pace::new(WORK_PER_LABEL, budget),
        }
    }

    /// The best labels that have served `count` ships, the best first. Their number is such that the budget lasts
    /// to the last layer.
    fn take_layer(&mut self, count: usize, budget: &mut Budget) -> Vec<Candidate<S, C>> {
        let affordable = self.pace.affordable_width(self.instance.len() - count, budget);
        self.width = affordable.min(MOST_WIDTH / Label::<S, C>::WORK);

        let empty = Layer { candidates: Vec::new(), limit: self.ceiling };
        let mut layer = std::mem::replace(&mut self.layers[count], empty);
        budget.spend(layer.thin(self.width, &mut self.dominance));
        self.lower_bound = self.lower_bound.min(layer.limit);
        layer.candidates
    }

    /// Makes every move from the labels of `layer`, which was taken last.
    fn extend(&mut self, layer: Vec<Candidate<S, C>>, budget: &mut Budget) {
        let instance = self.instance;
        for Candidate { label, bound, step } in layer {
            let (parent, mut work) = (self.trace.add(step), Label::<S, C>::WORK);
            let is_complete = label.moves(instance, |next| {
                let label = label.after(instance, &next);
                let bound = bound_of(instance, &label, self.guide);
                let layer = &mut self.layers[label.count as usize];
                work += label.work();
                if bound < layer.limit {
                    layer.candidates.push(Candidate {
                        label,
                        bound,
                        step: Step { parent, choice: next.choice },
                    });
                    if layer.candidates.len() >= 4 * self.width + 16 {
                        work += layer.thin(self.width, &mut self.dominance);
                    }
                }
            });
            budget.spend(work + self.guide.take_work() + instance.take_work());
            self.pace.extended += 1;
            if !is_complete {
                self.lower_bound = self.lower_bound.min(bound);
            }
        }
        if self.trace.is_full() {
            let in_hand = self.layers.in_hand().iter_mut().flat_map(|layer| &mut layer.candidates);
            self.trace.keep(in_hand.map(|candidate| &mut candidate.step).collect());
        }
    }
}

#[inline]
fn bound_of<S: Served, const C: usize>(
    instance: &Instance,
    label: &Label<S, C>,
    guide: &mut dyn Guide,
) -> Cost {
    if label.is_complete(instance) {
        return label.cost;
    }
    let ready = &label.ready[..instance.machines.len()];
    label.cost
        + guide.rest_at_least(&PartialPlan {
            heads: label.served.heads(),
            passers: label.served.passers(),
            ready,
        })
}
