//! A beam that ranks labels by their cost and by what the chambers' time is worth. It needs no prices, and so stays
//! wide where lockages take many ships.

use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::labels::dominance::Dominance;
use crate::search::labels::label::Label;
use crate::search::labels::layers::{Layers, Pace};
use crate::search::labels::served::Served;
use crate::search::labels::slots::{DEPTH, Suffixes, still_to_come};
use crate::search::labels::trace::{Step, Trace};

/// Between labels that have served different ships, the difference is only an estimate, and counts so much.
const BETWEEN_SETS: f32 = 0.7;
/// Limits on memory.
const MOST_WIDTH: usize = 1 << 13;
const MOST_LABELS: usize = 1 << 23;
/// A first guess at the work of extending one label.
const WORK_PER_LABEL: u64 = 20;

struct Candidate<S, const C: usize> {
    label: Label<S, C>,
    step: Step,
}

/// `time_values` say what a tick of all chambers' time is worth, for each number of ships served.
pub fn ranked_plan<S: Served, const C: usize>(
    instance: &Instance,
    time_values: &[f32],
    budget: &mut Budget,
) -> Option<Found> {
    let mut layers: Layers<Vec<Candidate<S, C>>> = Layers::new(instance, Vec::new);
    layers[0].push(Candidate { label: Label::root(instance), step: Step::ROOT });
    let (mut trace, mut dominance, mut layer) = (Trace::new(), Dominance::default(), Vec::new());
    // Each label in hand leads to one in every layer that a load can reach.
    let most_width = (MOST_LABELS / layers.in_hand().len().pow(2)).clamp(1, MOST_WIDTH);
    let mut pace = Pace::new(WORK_PER_LABEL, budget);

    for (count, &time_value) in time_values.iter().enumerate() {
        std::mem::swap(&mut layer, &mut layers[count]);
        let (undominated, work) = dominance.undominated(&layer, |candidate| &candidate.label);
        let undominated: Vec<&Candidate<S, C>> = undominated.map(|index| &layer[index]).collect();
        budget.spend(work + undominated.len());
        let width = pace.affordable_width(instance.len() - count, budget).min(most_width);

        for Candidate { label, step } in best_of(instance, &undominated, time_value, width) {
            let (parent, mut work) = (trace.add(*step), Label::<S, C>::WORK);
            label.moves(instance, |next| {
                let (label, step) = (label.after(instance, &next), Step { parent, choice: next.choice });
                work += label.work();
                layers[label.count as usize].push(Candidate { label, step });
            });
            budget.spend(work + instance.take_work());
            pace.extended += 1;
        }
        layer.clear();
        if trace.is_full() {
            trace.keep(layers.in_hand().iter_mut().flatten().map(|candidate| &mut candidate.step).collect());
        }
    }
    let cheapest = layers[instance.len()].iter().min_by_key(|candidate| candidate.label.cost)?;
    trace.replay::<S, C>(instance, cheapest.step)
}

/// The best `width` of `candidates`, among which those that have served the same ships stand together.
fn best_of<'c, S: Served, const C: usize>(
    instance: &Instance,
    candidates: &[&'c Candidate<S, C>],
    time_value: f32,
    width: usize,
) -> Vec<&'c Candidate<S, C>> {
    let rate = time_value / (instance.machines.len() * instance.ways) as f32;
    let mut ranked: Vec<(f32, usize)> = Vec::with_capacity(candidates.len());
    for set in candidates.chunk_by(|one, other| one.label.served == other.label.served) {
        // As seen from the first of its set, so that little is rounded away.
        let worth = |label: &Label<S, C>| {
            let gates = label.ready.iter().zip(&set[0].label.ready).take(instance.machines.len());
            let later: f32 = gates
                .flat_map(|(own, first)| (0..instance.ways).map(|way| (own[way] - first[way]).0 as f32))
                .sum();
            (label.cost - set[0].label.cost).roughly() + rate * later
        };
        let worths: Vec<f32> = set.iter().map(|candidate| worth(&candidate.label)).collect();
        let best = (0..set.len()).min_by(|&one, &other| worths[one].total_cmp(&worths[other])).unwrap_or(0);
        let promise: Cost =
            set[best].label.cost + still_to_come(instance, &set[best].label, &Suffixes::default(), DEPTH);
        let behind = BETWEEN_SETS * (promise - candidates[0].label.cost).roughly() - worths[best];
        for worth in worths {
            ranked.push((behind + worth, ranked.len()));
        }
    }
    ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
    ranked.iter().take(width).map(|&(_, index)| candidates[index]).collect()
}
