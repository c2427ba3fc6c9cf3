//! Ships as jobs, numbered in order of arrival. Time is then only the number of the next job.

use crate::model::{Lock, Lockage, Problem, Time};

/// Jobs in order, each with the speed that it takes.
pub(super) type Taken = Vec<(u32, u32)>;

/// The chambers of each lockage time, the fastest first.
pub(super) struct Speeds(Vec<Vec<usize>>);

impl Speeds {
    pub fn of(lock: &Lock) -> Self {
        let (time, mut chambers) =
            (|&at: &usize| lock.chambers()[at].lockage, Vec::from_iter(0..lock.chambers().len()));
        chambers.sort_by_key(time);
        Self(chambers.chunk_by(|one, other| time(one) == time(other)).map(Vec::from).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn of_chamber(&self, chamber: usize) -> Option<usize> {
        self.0.iter().position(|chambers| chambers.contains(&chamber))
    }

    /// Starts `ship` in the first chamber of that `speed` which is `free`, if one is.
    pub fn start(&self, problem: &Problem, ship: usize, speed: usize, free: &mut [Time]) -> Option<Lockage> {
        let start = problem.lock().ready(&problem.ships()[ship]);
        let chamber = self.0[speed].iter().copied().find(|&at| free[at] <= start)?;
        free[chamber] = start + problem.lock().chambers()[chamber].time_for(&problem.ships()[ship]);
        Some(Lockage::new(chamber, None, start, free[chamber], vec![ship]))
    }
}

pub(super) struct Jobs {
    pub weights: Vec<i64>,
    /// For each speed and job, the first job that can follow it.
    pub next: Vec<Vec<u32>>,
    /// Each machine's speed, rising.
    pub speeds: Vec<usize>,
    /// The first job that each can take; rising among those of one speed.
    pub free: Vec<u32>,
    /// What the first job gains by each speed, beyond its weight.
    pub bonus: Vec<i64>,
}

impl Jobs {
    /// The ships `ids`, which are in order, at chambers that are `free` from some time on.
    pub fn of(problem: &Problem, speeds: &Speeds, ids: &[usize], free: impl Fn(usize) -> Time) -> Self {
        let (lock, ships) = (problem.lock(), || ids.iter().map(|&id| &problem.ships()[id]));
        let ready: Vec<Time> = ships().map(|ship| lock.ready(ship)).collect();
        // It is seldom far, so the search first gallops.
        let first_from = |from: usize, time: Time| {
            let reach = (2..)
                .map(|power| 1 << power)
                .find(|reach| ready.get(from + reach).is_none_or(|&it| it >= time));
            (from + ready[from..ready.len().min(from + reach.unwrap_or(0))].partition_point(|&it| it < time))
                as u32
        };
        let next = |chambers: &Vec<usize>| {
            let chamber = &lock.chambers()[chambers[0]];
            ships()
                .enumerate()
                .map(|(job, ship)| first_from(job, ready[job] + chamber.time_for(ship)))
                .collect()
        };
        let machines = speeds
            .0
            .iter()
            .enumerate()
            .flat_map(|(speed, chambers)| chambers.iter().map(move |&at| (speed, at)));
        let mut machines: Vec<(usize, u32)> =
            machines.map(|(speed, at)| (speed, first_from(0, free(at)))).collect();
        machines.sort_unstable();
        let (of_machines, free) = machines.into_iter().unzip();
        Self {
            weights: ships().map(|ship| lock.terms(ship).weight.into()).collect(),
            next: speeds.0.iter().map(next).collect(),
            speeds: of_machines,
            free,
            bonus: vec![0; speeds.count()],
        }
    }

    pub fn len(&self) -> usize {
        self.weights.len()
    }
}
