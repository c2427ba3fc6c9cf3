//! Equal chambers, for which polynomial methods are exact.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::jobs::{Jobs, Taken};

/// The best jobs, and their weight.
pub(super) fn solve(jobs: &Jobs) -> (Taken, i64) {
    let is_taken =
        if jobs.weights.iter().all(|&it| it == jobs.weights[0]) { most(jobs) } else { heaviest(jobs) };
    let taken = || (0..jobs.len()).filter(|&job| is_taken[job]);
    (taken().map(|job| (job as u32, 0)).collect(), taken().map(|job| jobs.weights[job]).sum())
}

/// Faigle and Nawijn: take every job, and where that is one too many, drop the one that ends last.
fn most(jobs: &Jobs) -> Vec<bool> {
    let (mut is_taken, mut running) = (vec![true; jobs.len()], BTreeSet::<(u32, usize)>::new());
    for (job, &next) in jobs.next[0].iter().enumerate() {
        while running.first().is_some_and(|&(end, _)| end as usize <= job) {
            running.pop_first();
        }
        running.insert((next, job));
        if running.len() > jobs.speeds.len()
            && let Some((_, last)) = running.pop_last()
        {
            is_taken[last] = false;
        }
    }
    is_taken
}

/// How a path came to its node.
#[derive(Clone, Copy)]
enum Arc {
    Idle,
    Unidle,
    Take(u32),
    Drop(u32),
}

/// Arkin and Silverberg: each machine is a unit of flow through time, which idles or takes a job. One more
/// is routed along the most gainful path at a time.
fn heaviest(jobs: &Jobs) -> Vec<bool> {
    let (count, next) = (jobs.len(), &jobs.next[0]);
    let mut by_end: Vec<u32> = (0..count as u32).collect();
    by_end.sort_by_key(|&job| next[job as usize]);
    let mut first_ending = vec![0_u32; count + 2];
    next.iter().for_each(|&end| first_ending[end as usize + 1] += 1);
    (0..=count).for_each(|node| first_ending[node + 1] += first_ending[node]);

    // Costs are negative weights, and these potentials keep Dijkstra's lengths from being so.
    let mut potential = vec![0_i64; count + 1];
    for job in 0..count {
        potential[job + 1] = potential[job + 1].min(potential[job]);
        potential[next[job] as usize] = potential[next[job] as usize].min(potential[job] - jobs.weights[job]);
    }
    let (mut is_taken, mut idle, mut came) =
        (vec![false; count], vec![0_u8; count], vec![Arc::Idle; count + 1]);
    for _ in &jobs.speeds {
        let (mut distance, mut heap) = (vec![i64::MAX; count + 1], BinaryHeap::from([Reverse((0, 0))]));
        distance[0] = 0;
        while let Some(Reverse((length, node))) = heap.pop() {
            if length > distance[node] {
                continue;
            }
            let mut reach = |to: usize, cost: i64, arc| {
                let length = length + cost + potential[node] - potential[to];
                if length < distance[to] {
                    (distance[to], came[to]) = (length, arc);
                    heap.push(Reverse((length, to)));
                }
            };
            if node < count {
                reach(node + 1, 0, Arc::Idle);
                if !is_taken[node] {
                    reach(next[node] as usize, -jobs.weights[node], Arc::Take(node as u32));
                }
            }
            if node > 0 && idle[node - 1] > 0 {
                reach(node - 1, 0, Arc::Unidle);
            }
            let ending = &by_end[first_ending[node] as usize..first_ending[node + 1] as usize];
            for &job in ending.iter().filter(|&&job| is_taken[job as usize]) {
                reach(job as usize, jobs.weights[job as usize], Arc::Drop(job));
            }
        }
        potential.iter_mut().zip(distance).for_each(|(potential, distance)| *potential += distance);
        if potential[count] >= 0 {
            break;
        }
        let mut node = count;
        while node > 0 {
            match came[node] {
                Arc::Idle => (idle[node - 1], node) = (idle[node - 1] + 1, node - 1),
                Arc::Unidle => (idle[node], node) = (idle[node] - 1, node + 1),
                Arc::Take(job) => (is_taken[job as usize], node) = (true, job as usize),
                Arc::Drop(job) => (is_taken[job as usize], node) = (false, next[job as usize] as usize),
            }
        }
    }
    is_taken
}
