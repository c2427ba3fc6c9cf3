//! One pass over the jobs. A label is a choice among those so far: its weight, and when each machine is free.

use std::cmp::Reverse;

use super::jobs::{Jobs, Taken};
use super::prices::Prices;
use super::rivals::Rivals;
use crate::search::Budget;

const NONE: u32 = u32::MAX;

pub(super) struct Pass<'a> {
    /// The most labels kept. It drops to one when the budget is spent.
    pub width: usize,
    /// With more than that it gives up, where it would otherwise keep the best.
    pub gives_up: bool,
    /// With them, only choices above that weight are wanted.
    pub prices: Option<(&'a Prices, i64)>,
}

pub(super) struct Passed {
    pub best: Option<(Taken, i64)>,
    /// By the prices, no label that was dropped for want of width comes to more.
    pub dropped: i64,
}

#[derive(Clone, Copy)]
struct Label {
    weight: i64,
    /// Where its machines' free jobs begin in the layer's list.
    at: u32,
    /// Its last entry in the trail, and the speed at which it takes the present job.
    trail: u32,
    takes: u32,
    /// Among equal weights, a label that can beat another is the lower in this.
    busy: u64,
}

#[derive(Default)]
struct Layer {
    labels: Vec<Label>,
    free: Vec<u32>,
}

/// The jobs that labels have taken: each with its speed, and the entry before it.
struct Trail {
    entries: Vec<[u32; 3]>,
    limit: usize,
}

impl Trail {
    /// Drops the entries that no label leads to.
    fn tidy(&mut self, labels: &mut [Label]) {
        let mut new = vec![NONE; self.entries.len()];
        for mut at in labels.iter().map(|it| it.trail) {
            while at != NONE && new[at as usize] == NONE {
                (new[at as usize], at) = (0, self.entries[at as usize][2]);
            }
        }
        let mut count = 0;
        for at in 0..new.len() {
            if new[at] != NONE {
                let [job, speed, before] = self.entries[at];
                self.entries[count] = [job, speed, new.get(before as usize).copied().unwrap_or(NONE)];
                (new[at], count) = (count as u32, count + 1);
            }
        }
        labels.iter_mut().for_each(|it| it.trail = new.get(it.trail as usize).copied().unwrap_or(NONE));
        self.entries.truncate(count);
        self.limit = self.limit.max(2 * count);
    }

    fn taken(&self, last: u32) -> Taken {
        let back =
            std::iter::successors(self.entries.get(last as usize), |it| self.entries.get(it[2] as usize));
        let mut taken: Taken = back.map(|it| (it[0], it[1])).collect();
        taken.reverse();
        taken
    }
}

impl Layer {
    /// Each label of `before` without `job`, and with it at each speed that has a free machine.
    fn branch(&mut self, before: &Self, jobs: &Jobs, job: usize) {
        let machines = jobs.speeds.len();
        self.labels.clear();
        self.free.clear();
        for label in &before.labels {
            let free = &before.free[label.at as usize..][..machines];
            let is_first_free =
                |&at: &usize| free[at] as usize <= job && (at == 0 || jobs.speeds[at - 1] != jobs.speeds[at]);
            for machine in (0..machines).filter(is_first_free).map(Some).chain([None]) {
                let mut child = Label { at: self.free.len() as u32, takes: NONE, ..*label };
                self.free.extend(free.iter().map(|&it| it.max(job as u32 + 1)));
                let own = &mut self.free[child.at as usize..];
                if let Some(mut at) = machine {
                    let speed = jobs.speeds[at];
                    own[at] = jobs.next[speed][job];
                    while jobs.speeds.get(at + 1) == Some(&speed) && own[at] > own[at + 1] {
                        own.swap(at, at + 1);
                        at += 1;
                    }
                    child.weight += jobs.weights[job] + if job == 0 { jobs.bonus[speed] } else { 0 };
                    child.takes = speed as u32;
                }
                self.labels.push(Label { busy: own.iter().map(|&it| u64::from(it)).sum(), ..child });
            }
        }
    }
}

/// None if it gives up.
pub(super) fn pass(jobs: &Jobs, options: &Pass, budget: &mut Budget) -> Option<Passed> {
    let machines = jobs.speeds.len();
    let root = Label { weight: 0, at: 0, trail: NONE, takes: NONE, busy: 0 };
    let (mut layer, mut next) = (Layer { labels: vec![root], free: jobs.free.clone() }, Layer::default());
    let (mut trail, mut dropped) = (Trail { entries: Vec::new(), limit: 1 << 16 }, i64::MIN);
    let (mut rivals, mut first_free) = (Rivals::new(jobs), 0);
    for job in 0..jobs.len() {
        if job < first_free {
            continue;
        }
        next.branch(&layer, jobs, job);
        std::mem::swap(&mut layer, &mut next);
        let (labels, width) = (&mut layer.labels, if budget.left() == 0 { 1 } else { options.width });
        let free = |it: &Label| &layer.free[it.at as usize..][..machines];
        let bound = |it: &Label| {
            options
                .prices
                .map_or((i64::MAX, it.weight), |(prices, _)| prices.bound(jobs, job + 1, it.weight, free(it)))
        };
        if let Some((_, floor)) = options.prices {
            labels.retain(|it| bound(it).0 > floor);
        }
        labels.sort_unstable_by_key(|it| (Reverse(it.weight), it.busy, it.at));

        let mut work = labels.len() * 8;
        let first = job as u32 + 1;
        rivals
            .begin(first, (0..machines).map(|at| labels.iter().map(|it| free(it)[at]).fold(first, u32::max)));
        labels.retain(|it| {
            let stays = !rivals.beat(it.weight, free(it), &mut work);
            if stays {
                rivals.add(jobs, it.weight, free(it));
            }
            stays
        });
        budget.spend(work);
        if labels.len() > width {
            if options.gives_up {
                return None;
            }
            labels.sort_by_cached_key(|it| Reverse(bound(it).1));
            dropped = dropped.max(bound(&labels[width]).0);
            labels.truncate(width);
        }

        for label in labels.iter_mut().filter(|it| it.takes != NONE) {
            trail.entries.push([job as u32, label.takes, label.trail]);
            label.trail = trail.entries.len() as u32 - 1;
        }
        if trail.entries.len() > trail.limit {
            trail.tidy(labels);
        }
        first_free = labels.iter().flat_map(free).min().map_or(usize::MAX, |&it| it as usize);
    }
    let best = layer.labels.iter().min_by_key(|it| Reverse(it.weight));
    Some(Passed { best: best.map(|it| (trail.taken(it.trail), it.weight)), dropped })
}
