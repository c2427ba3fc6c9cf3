//! The forward search for traffic that is too crowded to keep every label.
//!
//! For a plan, labels far from their layer's best are dropped. For a bound, they are merged into one with their
//! least cost and earliest instants, which can do all that any of them can. So the loss stays local, where a
//! dropped label would cap the bound for good. The further a label is behind, the more a merge may take off it.
//! How much follows the effort.

use rustc_hash::FxHashMap;

use super::bound::{DEPTH, Suffixes, backlog, still_to_come};
use super::cost::Cost;
use super::effort::Budget;
use super::instance::Instance;
use super::label::{Found, Label, Ready};
use super::pool::{Nearest, Point, Pool};
use super::served::Served;
use super::trace::{Step, Trace};
use crate::model::{Time, Total};

/// The margin counts in so many parts of the quickest lockage.
const PARTS: f32 = 20.0;
/// How quickly the margin follows the effort.
const PACE: f32 = 0.15;

/// How labels are weighed. These were tuned, and none can make a bound false.
#[derive(Clone, Copy)]
struct Weighing {
    /// The factor on what the chambers' time is worth.
    time: f32,
    /// The factor on how far a state is behind the best, which is only an estimate.
    states: f32,
    /// Labels within so many parts of the best merge with nothing.
    spared: f32,
    /// A state that is so many parts behind gives up a ship.
    far: f32,
}

const USUAL: Weighing = Weighing { time: 1.1, states: 0.7, spared: 0.7, far: 10.0 };
const IN_A_BACKLOG: Weighing = Weighing { time: 2.2, states: 1.5, spared: 0.0, far: 120.0 };

#[derive(Clone, Copy)]
struct Candidate<const C: usize> {
    cost: Cost,
    ready: Ready<C>,
    step: Step,
}

/// The candidates that have served the same ships.
struct State<S, const C: usize> {
    served: S,
    candidates: Vec<Candidate<C>>,
    /// Their ranks, in a form that sorts as an integer, above their positions. The best comes first.
    order: Vec<u64>,
    /// What its best label is likely to cost in the end.
    promise: Cost,
}

impl<S, const C: usize> State<S, C> {
    fn best(&self) -> Candidate<C> {
        self.candidates[self.order[0] as u32 as usize]
    }
}

struct Search<'a, S, const C: usize> {
    instance: &'a Instance<'a>,
    merges: bool,
    layers: Vec<FxHashMap<S, Vec<Candidate<C>>>>,
    spare: Vec<Vec<Candidate<C>>>,
    trace: Trace,
    pool: Pool<C>,
    /// No label was merged or dropped so far.
    is_exact: bool,
    layer: Layer,
}

/// The layer at hand.
#[derive(Default)]
struct Layer {
    /// What a tick of one instant is worth, at either gate.
    rates: [f32; 2],
    /// The share of a label's distance from the best that a merge may take off it.
    slope: f32,
    /// The most labels of one state.
    width: usize,
    is_deep: bool,
    work: usize,
    /// How many labels were kept, and how many merged or dropped.
    kept: usize,
    lost: usize,
}

/// No plan costs less; and whether one costs just that. `values` say, for each number of ships served, what a tick
/// of all chambers' time is worth.
pub(super) fn merged_bound<S: Served, const C: usize>(
    instance: &Instance,
    values: &[f32],
    width: usize,
    budget: &mut Budget,
) -> Option<(Cost, bool)> {
    let mut search = Search::<S, C>::new(instance, true);
    Some((search.run(values, width, budget)?.cost, search.is_exact))
}

pub(super) fn ranked_plan<S: Served, const C: usize>(
    instance: &Instance,
    values: &[f32],
    width: usize,
    budget: &mut Budget,
) -> Option<Found> {
    let mut search = Search::<S, C>::new(instance, false);
    let best = search.run(values, width, budget)?;
    search.trace.replay::<S, C>(instance, best.step)
}

impl<'a, S: Served, const C: usize> Search<'a, S, C> {
    fn new(instance: &'a Instance<'a>, merges: bool) -> Self {
        let layers = std::iter::repeat_with(FxHashMap::default).take(instance.layers_in_hand()).collect();
        let (spare, trace, pool) = (Vec::new(), Trace::new(), Pool::new(instance.machines.len()));
        Self { instance, merges, layers, spare, trace, pool, is_exact: true, layer: Layer::default() }
    }

    /// The cheapest complete label. None if the budget runs out, or a bound would have to skip moves.
    fn run(&mut self, values: &[f32], width: usize, budget: &mut Budget) -> Option<Candidate<C>> {
        let (instance, reserve) = (self.instance, budget.left() / 10);
        let part = instance.machines.iter().map(|it| it.quickest).min()?.0 as f32 / PARTS;
        // Layers get their effort by what is at stake in them.
        let (mut margin, mut stakes) = (1.0_f32, values.iter().map(|&it| f64::from(it.sqrt())).sum::<f64>());
        self.add(Label::root(instance), Step::ROOT);
        for (count, &value) in values.iter().enumerate() {
            let share = (f64::from(value.sqrt()) / stakes).clamp(0.0, 1.0);
            let allowance = (budget.left().saturating_sub(reserve) as f64 * share) as f32 + 1.0;
            stakes -= f64::from(value.sqrt());
            let weighing = if self.layer.is_deep && self.merges { IN_A_BACKLOG } else { USUAL };
            let value = value * weighing.time;
            let rate = value / (instance.machines.len() * instance.ways) as f32;
            let (rates, slope) =
                ([rate, rate * (instance.ways - 1) as f32], if self.merges { 1.0 / margin } else { 1.0 });
            self.layer =
                Layer { rates, slope, width: width.min(1 + allowance as usize / 8), ..Layer::default() };

            let states = self.states(count);
            let best = states.first().map_or(Cost::ZERO, |it| it.promise);
            for (place, state) in states.into_iter().enumerate() {
                let behind = (state.promise - best).roughly() * weighing.states;
                let is_spent = place > 0 && self.layer.work as f32 > 8.0 * allowance;
                // Where ships may overtake, the work lies in the number of states.
                let far = if instance.in_order { weighing.far } else { weighing.far.min(margin) };
                let is_far = is_spent || behind > far * part * value;
                if self.merges || !is_spent {
                    let limit = if self.merges { weighing.spared } else { margin } * part * value - behind;
                    self.extend(state, count, limit, is_far && self.merges)?;
                }
            }
            budget.spend(self.layer.work);
            (budget.left() > 0).then_some(())?;
            self.is_exact &= self.layer.lost == 0;
            // Where little is lost, a wider margin would buy nothing but a shock when the traffic thickens.
            let (load, pace) = (self.layer.work as f32 / allowance, PACE + 2.0 / (count + 4) as f32);
            if load > 1.0 || 2 * self.layer.lost >= self.layer.kept {
                margin = (margin / (1.0 + pace * (load - 1.0).min(10.0))).clamp(0.01, 1e6);
            }
            if self.trace.is_full() {
                self.trace.keep(
                    self.layers
                        .iter_mut()
                        .flat_map(FxHashMap::values_mut)
                        .flatten()
                        .map(|it| &mut it.step)
                        .collect(),
                );
            }
        }
        self.states(instance.len()).iter().flat_map(|it| &it.candidates).copied().min_by_key(|it| it.cost)
    }

    #[inline]
    fn add(&mut self, Label { cost, ready, served, count }: Label<S, C>, step: Step) {
        let ring = self.layers.len();
        let state = self.layers[count as usize & (ring - 1)].entry(served);
        state.or_insert_with(|| self.spare.pop().unwrap_or_default()).push(Candidate { cost, ready, step });
    }

    /// As seen from `origin`, so that little is rounded away.
    #[inline]
    fn point(&self, it: &Candidate<C>, origin: &Candidate<C>) -> Point<C> {
        let worth = |at: usize, way: usize| {
            it.ready[at][way].0.wrapping_sub(origin.ready[at][way].0) as f32 * self.layer.rates[way]
        };
        Point {
            cost: (it.cost - origin.cost).roughly(),
            ready: std::array::from_fn(|at| [worth(at, 0), worth(at, 1)]),
        }
    }

    /// Takes out a layer, with its most promising state first.
    fn states(&mut self, count: usize) -> Vec<State<S, C>> {
        let ring = self.layers.len();
        let layer: Vec<_> = self.layers[count & (ring - 1)].drain().collect();
        let state = |(served, candidates): (S, Vec<Candidate<C>>)| {
            let key = |(it, at): (_, u64)| {
                let bits = self.point(it, &candidates[0]).rank().to_bits();
                u64::from(if bits >> 31 == 1 { !bits } else { bits | 1 << 31 }) << 32 | at
            };
            let mut order: Vec<u64> = candidates.iter().zip(0..).map(key).collect();
            order.sort_unstable();
            let Candidate { cost, ready, .. } = candidates[order[0] as u32 as usize];
            let best = Label { cost, ready, served, count: count as u32 };
            let promise = cost + still_to_come(self.instance, &best, &Suffixes::default(), DEPTH);
            State { served: best.served, candidates, order, promise }
        };
        let mut states: Vec<_> = layer.into_iter().map(state).collect();
        self.reckon_with_backlog(&mut states);
        states.sort_unstable_by(|one, other| (one.promise, &one.served).cmp(&(other.promise, &other.served)));
        self.layer.work += 6 * states.len() * Label::<S, C>::WORK;
        states
    }

    /// Slots say little about a deep backlog. There a state is judged by the waiting so far, and its chambers' time.
    fn reckon_with_backlog(&mut self, states: &mut [State<S, C>]) {
        let instance = self.instance;
        let instants = |it: &State<S, C>| {
            it.best()
                .ready
                .into_iter()
                .take(instance.machines.len())
                .flat_map(|it| it.into_iter().take(instance.ways))
        };
        let Some(best) = states.iter().min_by_key(|it| (it.promise, &it.served)) else { return };
        let now = instants(best).min().unwrap_or(Time::DAWN);
        self.layer.is_deep = backlog(instance, &best.served, now).0 > DEPTH;
        for state in states.iter_mut().filter(|_| self.layer.is_deep) {
            let late = instants(state).map(|it| (it - now).0 as f32).sum::<f32>() * self.layer.rates[0];
            state.promise =
                state.best().cost + backlog(instance, &state.served, now).1 + Total(late as i128).into();
        }
    }

    /// Makes the moves of the labels that `margin` leaves. Those of a state that is far behind give up a ship
    /// instead, which leads them back to the other states and keeps those few.
    fn extend(&mut self, mut state: State<S, C>, count: usize, margin: f32, is_far: bool) -> Option<()> {
        let instance = self.instance;
        for Candidate { cost, ready, step } in self.thinned(&state, margin) {
            let label = Label { cost, ready, served: state.served.clone(), count: count as u32 };
            if is_far {
                self.layer.lost += 1;
                self.add(label.without_oldest(instance)?, step);
                continue;
            }
            let (parent, mut made) = (if self.merges { 0 } else { self.trace.add(step) }, 1);
            let complete = label.moves(instance, |next| {
                made += 1;
                self.add(label.after(instance, &next), Step { parent, choice: next.choice });
            });
            self.layer.work += made * if instance.in_order { 2 } else { 8 } * Label::<S, C>::WORK;
            if self.merges && !complete {
                return None;
            }
        }
        state.candidates.clear();
        self.spare.push(state.candidates);
        Some(())
    }

    /// What is left of a state's candidates when those within `margin` of its best are spared.
    fn thinned(&mut self, state: &State<S, C>, margin: f32) -> Vec<Candidate<C>> {
        let in_order = state.order.iter().map(|&key| &state.candidates[key as u32 as usize]);
        let (origin, limit) = (&state.candidates[state.order[0] as u32 as usize], self.layer.slope * margin);
        let (mut kept, mut blocks) = (Vec::<Candidate<C>>::new(), 0);
        self.pool.clear();
        for it in in_order {
            let point = self.point(it, origin);
            if !self.merges && (point.rank() > limit || kept.len() >= self.layer.width) {
                self.layer.lost += state.order.len() - kept.len();
                break;
            }
            let (nearest, looked_at) = self.pool.nearest(&point, self.layer.slope);
            blocks += looked_at;
            let into = match nearest {
                Nearest::Beats(_) if !self.merges => continue,
                // Rounding may hide that it is a little better somewhere.
                Nearest::Beats(into) => into,
                Nearest::Spares(into, rank)
                    if self.merges
                        && !kept.is_empty()
                        && (rank >= limit || kept.len() >= self.layer.width) =>
                {
                    self.layer.lost += 1;
                    self.pool.merge(into, &point);
                    into
                }
                Nearest::Spares(..) => {
                    self.pool.push(&point);
                    kept.push(*it);
                    continue;
                }
            };
            let Candidate { cost, ready, .. } = &mut kept[into];
            *cost = it.cost.min(*cost);
            ready
                .as_flattened_mut()
                .iter_mut()
                .zip(it.ready.as_flattened())
                .for_each(|(own, other): (&mut Time, _)| *own = (*own).min(*other));
        }
        self.layer.kept += kept.len();
        self.layer.work += blocks * (2 + self.instance.machines.len()) / 24;
        kept
    }
}
