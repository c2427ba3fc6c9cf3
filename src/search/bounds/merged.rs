//! A relaxed decision diagram: the forward search, for traffic that is too crowded to keep every label.
//!
//! A surplus label is merged with another. The result takes the lower cost and the earlier of each instant, so it
//! can do all that either could, and the cheapest complete label is a lower bound. The loss from a merge stays
//! local, whereas a dropped label would cap the bound for good.
//!
//! A merge weakens the bound only if the merged label ends up among the best. So the further a label is behind the
//! best, the more a merge may improve it. More effort means fewer merges.

use rustc_hash::FxHashMap;

use super::pool::{Nearest, Point, Pool};
use crate::model::Time;
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::instance::Instance;
use crate::search::labels::label::{Label, Ready};
use crate::search::labels::layers::Layers;
use crate::search::labels::served::Served;
use crate::search::labels::slots::{DEPTH, Suffixes, backlog, still_to_come};

/// Distances between labels count in steps. One step is what this share of the quickest lockage is worth.
const STEP: f32 = 1.0 / 20.0;
/// How quickly the caution follows the effort.
const PACE: f32 = 0.15;

/// How labels are judged. These values were tuned, and none can make a bound false.
#[derive(Clone, Copy)]
struct Tuning {
    /// The factor on what the chambers' time is worth.
    time_factor: f32,
    /// The factor on how far a state is behind the best one, which is only an estimate.
    distance_factor: f32,
    /// A label within so many steps of the best is not merged.
    spared_steps: f32,
    /// A state that is so many steps behind gives up a ship.
    far_steps: f32,
}

const USUAL: Tuning = Tuning { time_factor: 1.1, distance_factor: 0.7, spared_steps: 0.7, far_steps: 10.0 };
const IN_A_BACKLOG: Tuning =
    Tuning { time_factor: 2.2, distance_factor: 1.5, spared_steps: 0.0, far_steps: 120.0 };

/// A label without its served ships.
#[derive(Clone, Copy)]
struct Node<const C: usize> {
    cost: Cost,
    ready: Ready<C>,
}

impl<const C: usize> Node<C> {
    fn merge(&mut self, other: &Self) {
        self.cost = self.cost.min(other.cost);
        for (own, other) in self.ready.as_flattened_mut().iter_mut().zip(other.ready.as_flattened()) {
            *own = (*own).min(*other);
        }
    }
}

/// The nodes that have served the same ships.
struct State<S, const C: usize> {
    served: S,
    nodes: Vec<Node<C>>,
    /// The positions of the nodes, the best first.
    ranking: Vec<u32>,
    /// What its best node is likely to cost in the end.
    promise: Cost,
}

impl<S, const C: usize> State<S, C> {
    fn best(&self) -> &Node<C> {
        &self.nodes[self.ranking[0] as usize]
    }
}

/// How the layer at hand is treated, and what came of that.
#[derive(Default)]
struct LayerRules {
    /// What a tick of one chamber's time is worth, at either gate.
    rates: [f32; 2],
    /// The share of a node's distance from the best that a merge may take off it.
    merge_share: f32,
    /// The most nodes of one state.
    width: usize,
    is_backlog: bool,
    work: usize,
    kept: usize,
    merged: usize,
}

pub struct MergedBound {
    /// No plan costs less.
    pub bound: Cost,
    /// Nothing was merged, so some plan costs just that.
    pub is_exact: bool,
}

/// `time_values` say what a tick of all chambers' time is worth, for each number of ships served. No state keeps
/// more than `width` labels. None if the budget runs out, or if there are too many loads to try them all.
pub fn merged_bound<S: Served, const C: usize>(
    instance: &Instance,
    time_values: &[f32],
    width: usize,
    budget: &mut Budget,
) -> Option<MergedBound> {
    let mut diagram = Diagram::<S, C> {
        instance,
        layers: Layers::new(instance, FxHashMap::default),
        spare: Vec::new(),
        pool: Pool::new(instance.machines.len()),
        rules: LayerRules::default(),
    };
    diagram.add(Label::root(instance));
    let reserve = budget.left() / 10;
    // Each layer gets its effort by what is at stake in it.
    let stake = |value: f32| f64::from(value.sqrt());
    let mut stakes_left: f64 = time_values.iter().copied().map(stake).sum();
    let (mut caution, mut is_exact) = (1.0_f32, true);

    for (count, &value) in time_values.iter().enumerate() {
        let share = (stake(value) / stakes_left).clamp(0.0, 1.0);
        stakes_left -= stake(value);
        let allowance = (budget.left().saturating_sub(reserve) as f64 * share) as f32 + 1.0;
        diagram.extend_layer(count, value, caution, allowance, width)?;

        let LayerRules { work, kept, merged, .. } = diagram.rules;
        budget.spend(work + instance.take_work());
        if budget.left() == 0 {
            return None;
        }
        is_exact &= merged == 0;
        // Where little is merged, more caution would buy nothing but a shock when the traffic thickens.
        let (load, pace) = (work as f32 / allowance, PACE + 2.0 / (count + 4) as f32);
        if load > 1.0 || 2 * merged >= kept {
            caution = (caution / (1.0 + pace * (load - 1.0).min(10.0))).clamp(0.01, 1e6);
        }
    }
    let complete = diagram.take_layer(instance.len());
    let bound = complete.iter().flat_map(|state| &state.nodes).map(|node| node.cost).min()?;
    Some(MergedBound { bound, is_exact })
}

struct Diagram<'a, S, const C: usize> {
    instance: &'a Instance<'a>,
    layers: Layers<FxHashMap<S, Vec<Node<C>>>>,
    /// Empty lists, kept for their memory.
    spare: Vec<Vec<Node<C>>>,
    pool: Pool<C>,
    rules: LayerRules,
}

impl<S: Served, const C: usize> Diagram<'_, S, C> {
    #[inline]
    fn add(&mut self, Label { cost, ready, served, count }: Label<S, C>) {
        let state = self.layers[count as usize].entry(served);
        state.or_insert_with(|| self.spare.pop().unwrap_or_default()).push(Node { cost, ready });
    }

    /// Thins the layer of `count` ships and makes its moves, for about `allowance`. With more `caution`, it merges less.
    fn extend_layer(
        &mut self,
        count: usize,
        time_value: f32,
        caution: f32,
        allowance: f32,
        width: usize,
    ) -> Option<()> {
        let instance = self.instance;
        let tuning = if self.rules.is_backlog { IN_A_BACKLOG } else { USUAL };
        let time_value = time_value * tuning.time_factor;
        let rate = time_value / (instance.machines.len() * instance.ways) as f32;
        self.rules = LayerRules {
            rates: [rate, rate * (instance.ways - 1) as f32],
            merge_share: 1.0 / caution,
            width: width.min(1 + allowance as usize / 8),
            ..LayerRules::default()
        };
        let step =
            STEP * instance.machines.iter().map(|machine| machine.quickest).min()?.0 as f32 * time_value;
        // Where ships stand in several lines, the work lies in the number of states, so the caution limits that too.
        let far_steps = if instance.in_order { tuning.far_steps } else { tuning.far_steps.min(caution) };

        let states = self.take_layer(count);
        let best = states.first().map_or(Cost::ZERO, |state| state.promise);
        for (place, mut state) in states.into_iter().enumerate() {
            let behind = (state.promise - best).roughly() * tuning.distance_factor;
            let is_overdrawn = place > 0 && self.rules.work as f32 > 8.0 * allowance;
            let is_far = is_overdrawn || behind > far_steps * step;
            for Node { cost, ready } in self.thinned(&state, tuning.spared_steps * step - behind) {
                let label = Label { cost, ready, served: state.served.clone(), count: count as u32 };
                if is_far {
                    // That leads it back to the other states, and keeps their number down.
                    self.rules.merged += 1;
                    self.add(label.without_oldest(instance)?);
                } else {
                    self.make_moves(&label)?;
                }
            }
            state.nodes.clear();
            self.spare.push(state.nodes);
        }
        Some(())
    }

    /// None if there are too many.
    fn make_moves(&mut self, label: &Label<S, C>) -> Option<()> {
        let (instance, mut made) = (self.instance, 1);
        let is_complete = label.moves(instance, |next| {
            made += 1;
            self.add(label.after(instance, &next));
        });
        self.rules.work += 2 * made * Label::<S, C>::WORK;
        is_complete.then_some(())
    }

    /// What `node` is worth, as seen from `origin` so that little is rounded away.
    #[inline]
    fn point(&self, node: &Node<C>, origin: &Node<C>) -> Point<C> {
        let worth = |machine: usize, way: usize| {
            node.ready[machine][way].0.wrapping_sub(origin.ready[machine][way].0) as f32
                * self.rules.rates[way]
        };
        Point {
            cost: (node.cost - origin.cost).roughly(),
            ready: std::array::from_fn(|machine| [worth(machine, 0), worth(machine, 1)]),
        }
    }

    /// The states that have served `count` ships, the most promising first.
    fn take_layer(&mut self, count: usize) -> Vec<State<S, C>> {
        let layer: Vec<(S, Vec<Node<C>>)> = self.layers[count].drain().collect();
        let mut states = Vec::with_capacity(layer.len());
        for (served, nodes) in layer {
            let ranking = ranking(nodes.iter().map(|node| self.point(node, &nodes[0]).rank()));
            let Node { cost, ready } = nodes[ranking[0] as usize];
            let best = Label { cost, ready, served, count: count as u32 };
            let promise = cost + still_to_come(self.instance, &best, &Suffixes::default(), DEPTH);
            states.push(State { served: best.served, nodes, ranking, promise });
        }
        self.judge_backlog(&mut states);
        states.sort_unstable_by(|one, other| (one.promise, &one.served).cmp(&(other.promise, &other.served)));
        self.rules.work += 6 * states.len() * Label::<S, C>::WORK;
        states
    }

    /// Slots say little about a deep backlog. There a state is judged by the waiting so far, and by its chambers' time.
    fn judge_backlog(&mut self, states: &mut [State<S, C>]) {
        let instance = self.instance;
        let instants = |state: &State<S, C>| {
            let machines = state.best().ready.into_iter().take(instance.machines.len());
            machines.flat_map(|gates| gates.into_iter().take(instance.ways))
        };
        let Some(best) = states.iter().min_by_key(|state| (state.promise, &state.served)) else { return };
        let now = instants(best).min().unwrap_or(Time::DAWN);
        self.rules.is_backlog = backlog(instance, &best.served, now).ships > DEPTH;
        if self.rules.is_backlog {
            for state in states {
                let lateness =
                    instants(state).map(|time| (time - now).0 as f32).sum::<f32>() * self.rules.rates[0];
                let waiting = backlog(instance, &state.served, now).cost;
                state.promise = state.best().cost + waiting + Cost::from_ticks(lateness as i128);
            }
        }
    }

    /// What is left of a state's nodes after merging. Those within `spared` of its best are not merged.
    fn thinned(&mut self, state: &State<S, C>, spared: f32) -> Vec<Node<C>> {
        let least_margin = self.rules.merge_share * spared;
        let (mut kept, mut blocks) = (Vec::<Node<C>>::new(), 0);
        self.pool.clear();
        for node in state.ranking.iter().map(|&position| &state.nodes[position as usize]) {
            let point = self.point(node, state.best());
            let (nearest, looked_at) = self.pool.nearest(&point, self.rules.merge_share);
            blocks += looked_at;
            match nearest {
                // It is merged all the same, since rounding may hide that it is a little better somewhere.
                Nearest::Dominates { index } => kept[index].merge(node),
                Nearest::CouldTake { index, margin }
                    if !kept.is_empty() && (margin >= least_margin || kept.len() >= self.rules.width) =>
                {
                    self.rules.merged += 1;
                    self.pool.merge(index, &point);
                    kept[index].merge(node);
                }
                Nearest::CouldTake { .. } => {
                    self.pool.push(&point);
                    kept.push(*node);
                }
            }
        }
        self.rules.kept += kept.len();
        self.rules.work += blocks * (2 + self.instance.machines.len()) / 24;
        kept
    }
}

/// The positions of `ranks`, from the lowest rank up. Sorting them as integers is much quicker.
fn ranking(ranks: impl Iterator<Item = f32>) -> Vec<u32> {
    let sortable =
        |rank: f32| if rank.is_sign_negative() { !rank.to_bits() } else { rank.to_bits() | 1 << 31 };
    let mut keys: Vec<u64> =
        ranks.zip(0..).map(|(rank, position)| u64::from(sortable(rank)) << 32 | position).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}
