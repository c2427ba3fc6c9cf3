//! Solving windows of a plan again: a large neighbourhood search.
//!
//! A beam starts from some point of the plan. Wherever one of its labels has served the same ships as the plan has
//! at a later point, the rest of the plan can follow it. So a gain in one window is kept, whatever happens in others.

use crate::model::{Direction, Lockage, Time};
use crate::search::boarded::Boarded;
use crate::search::cost::Cost;
use crate::search::effort::Budget;
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::labels::beam::{BeamSearch, Guide};
use crate::search::labels::label::{Ready, ready_after};
use crate::search::labels::replay::NamedLabel;
use crate::search::labels::served::Served;

/// In each layer, the rest of the plan is tried behind so many labels.
const MOST_TRIED: usize = 12;
/// A change in timing is followed through so many lockages.
const FOLLOWED: usize = 300;

/// A plan that costs no more than `plan`. Each window has about `length` ships, and overlaps the one before by half.
pub fn solve_windows<S: Served, const C: usize>(
    instance: &Instance,
    mut plan: Found,
    length: usize,
    guide: &mut dyn Guide,
    budget: &mut Budget,
) -> Found {
    let (mut first, mut root) = (0, NamedLabel::<S, C>::root(instance));
    while first < plan.lockages.len() && budget.left() > 0 {
        let served = root.label.count as usize;
        let share = budget.left() / (instance.len() - served).div_ceil(length / 2) as u64;
        let window = Window::new(instance, &plan.lockages[first..], &root, length);
        if let Some(rest) = budget.within(share, |budget| window.solve(guide, budget)) {
            budget.spend(2 * plan.lockages.len());
            plan.keep_cheaper(Found::timed(instance, [&plan.lockages[..first], &rest].concat()));
            // A lockage of the window may now start before one of the other direction that preceded the window.
            let before = plan.lockages.iter().take(first);
            root = before
                .fold(NamedLabel::root(instance), |root, lockage| root.after_lockage(instance, lockage));
        }
        while first < plan.lockages.len() && (root.label.count as usize) < served + length / 2 {
            root = root.after_lockage(instance, &plan.lockages[first]);
            first += 1;
        }
    }
    plan
}

struct Window<'a, S, const C: usize> {
    instance: &'a Instance<'a>,
    /// The plan from the window's beginning on.
    lockages: &'a [Lockage],
    /// The plan's label before each lockage of the window, and after the last.
    labels: Vec<NamedLabel<S, C>>,
}

/// A better way to some label of the plan.
struct Shortcut {
    gain: Cost,
    choices: Vec<u32>,
    /// It replaces so many of the window's lockages.
    replaces: usize,
}

impl<'a, S: Served, const C: usize> Window<'a, S, C> {
    fn new(
        instance: &'a Instance<'a>,
        lockages: &'a [Lockage],
        root: &NamedLabel<S, C>,
        length: usize,
    ) -> Self {
        let mut labels = vec![root.clone()];
        for lockage in lockages {
            let last = &labels[labels.len() - 1];
            if (last.label.count - root.label.count) as usize >= length {
                break;
            }
            labels.push(last.after_lockage(instance, lockage));
        }
        Self { instance, lockages, labels }
    }

    /// Cheaper lockages from the window's beginning to the end of the plan, if it finds any.
    fn solve(&self, guide: &mut dyn Guide, budget: &mut Budget) -> Option<Vec<Lockage>> {
        let (root, end) = (&self.labels[0].label, self.labels[self.labels.len() - 1].label.count);
        let mut beam = BeamSearch::new(self.instance, root.clone(), guide, Cost::ENDLESS, budget);
        let mut best: Option<Shortcut> = None;
        for count in root.count..=end {
            let layer = beam.take_layer(count, end, budget);
            if let Ok(replaces) = self.labels.binary_search_by_key(&count, |named| named.label.count) {
                let own = &self.labels[replaces].label;
                let alike = layer.iter().filter(|candidate| candidate.label.served == own.served);
                for candidate in alike.take(MOST_TRIED) {
                    let gain = own.cost
                        - candidate.label.cost
                        - self.extra_cost_of_rest(replaces, candidate.label.ready, budget);
                    if gain > best.as_ref().map_or(Cost::ZERO, |best| best.gain) {
                        best = Some(Shortcut { gain, choices: beam.choices_to(candidate), replaces });
                    }
                }
            }
            if count < end {
                beam.extend(layer, budget);
            }
        }
        self.with_shortcut(&best?)
    }

    /// How much more the lockages from `first` on cost, if the machines are `ready` then and not as in the plan.
    fn extra_cost_of_rest(&self, first: usize, mut ready: Ready<C>, budget: &mut Budget) -> Cost {
        let instance = self.instance;
        let (mut extra, mut last_start, mut on_time) = (Cost::ZERO, [Time::DAWN; 2], 0);
        let mut ships: Vec<u32> = Vec::new();
        for lockage in self.lockages[first..].iter().take(FOLLOWED) {
            let (machine, way) =
                (self.labels[first].machine_of(lockage.chamber), Direction::index(lockage.direction));
            ships.clear();
            ships.extend(lockage.ships.iter().map(|&ship| ship as u32));
            let at_gate = ready[machine][way].max(last_start[way]);
            let (start, end) =
                Boarded::unchecked(instance, machine, &ships).earliest(instance, machine, at_gate);
            (ready[machine], last_start[way]) = (ready_after(instance, machine, way, start, end), start);
            budget.spend(1);
            if start == lockage.start {
                on_time += 1;
                if on_time > 2 * instance.machines.len() {
                    break;
                }
            } else {
                on_time = 0;
                extra += instance.cost_of(&ships, start, end)
                    - instance.cost_of(&ships, lockage.start, lockage.end);
            }
        }
        extra
    }

    fn with_shortcut(&self, shortcut: &Shortcut) -> Option<Vec<Lockage>> {
        let (mut named, mut lockages) = (self.labels[0].clone(), Vec::new());
        for &choice in &shortcut.choices {
            let (lockage, next) = named.after_choice(self.instance, choice)?;
            lockages.push(lockage);
            named = next;
        }
        // Twins may have changed roles.
        let renamed = |lockage: &Lockage| {
            let mut lockage = lockage.clone();
            lockage.chamber = named.chambers[self.labels[shortcut.replaces].machine_of(lockage.chamber)];
            lockage
        };
        lockages.extend(self.lockages[shortcut.replaces..].iter().map(renamed));
        Some(lockages)
    }
}
