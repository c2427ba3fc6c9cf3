//! The best plan for a whole log.
//!
//! The traffic is cut at long gaps, and each stretch is solved alone. Taking ships away never hurts, so
//! the stretches' bounds add up to a bound on the whole; and if their plans fit together without delay,
//! the whole is as good as its parts. Stretches that get in each other's way are joined and solved again.
//!
//! Every effort makes the same batches of work in the same order, and only stops sooner or later. The cheapest
//! plan after any batch is kept. So more effort never gives a worse plan.

use std::cell::LazyCell;

use super::bounds::lagrangian::Multipliers;
use super::bounds::parts::{FEW_CHAMBERS, Unproven, bounds_by_parts};
use super::cost::Cost;
use super::cuts::at_long_gaps;
use super::effort::{Budget, MOST_WORK, Watcher};
use super::instance::Instance;
use super::likeness::overtaking_gains_nothing;
use super::log::Log;
use super::pair;
use super::parallel::in_parallel;
use super::seams::{SHORTEST_STRETCH, join_by_probes, join_delayed};
use super::stretch::{self, Method, Solution, Stretch, Task, WORK_PER_SHIP};
use super::ties::prefer_quicker_chambers;
use super::timetable::with_turns;
use crate::model::{Lockage, Objective, Plan, Problem, Summary, Total, start};

/// A stretch of more ships is long.
const LONG: usize = 250;
/// The default effort is at least this, however few the ships.
const LEAST_WORK: u64 = 180_000_000;
/// Where ships overtake, it grows by so much a ship until it has doubled, and only slowly after that.
const WORK_PER_SHIP_OF_FEW: u64 = 180_000;
/// A batch may ask for at least this much work.
const LEAST_BATCH: u64 = 8_000_000;
/// What the pass for two plain chambers may spend before the general search takes over.
const PAIR_WORK_PER_SHIP: u64 = 100;
/// What a draft may spend on placing ships, for each of them.
const PLACING_WORK_PER_SHIP: u64 = 2_000;

/// Plans with `effort` percent of the default effort. The result does not depend on `threads`.
pub(crate) fn hindsight(
    problem: &Problem,
    objective: Objective,
    effort: u32,
    threads: impl FnOnce() -> usize,
    watcher: &Watcher,
) -> Plan {
    let linear = PAIR_WORK_PER_SHIP * (problem.ships().len() + SHORTEST_STRETCH) as u64;
    if effort > 0
        && let Some(lockages) = pair::solve(problem, objective, &mut Budget::watched(linear, watcher))
    {
        return Plan::optimal(problem, objective, lockages);
    }
    // Asking the system for its cores takes longer than a small search.
    let cores = LazyCell::new(threads);
    let threads_for = |jobs: usize| if jobs > 1 { *cores } else { 1 };
    let log = Log { problem, objective, watcher };
    let mut search = Search { log, threads_for: &threads_for, stretches: Vec::new(), asked: 0, spent: 0 };
    search.draft();
    if effort > 0 {
        join_by_probes(log, &mut search.stretches, &threads_for);
    }

    let mut best = search.whole_plan();
    while let Some(batch) = search.next_batch() {
        let expected: u64 =
            batch.iter().map(|(stretch, task)| search.stretches[*stretch].expected_share_of(task.work)).sum();
        if search.spent + expected > search.usual_work() / 100 * u64::from(effort) || watcher.wants_stop() {
            break;
        }
        search.run(batch);
        // A stretch that improves may end later and delay the next, so a batch can make the whole worse.
        best = std::cmp::min_by_key(search.whole_plan(), best, |plan| plan.cost);
    }
    search.bound_by_parts(effort);

    let (lower_bound, mut loaded) = (search.lower_bound(), best.lockages);
    problem.give_places(&mut loaded);
    let lockages = with_turns(problem.lock(), &start::unused_chambers(problem.lock()), loaded);
    Plan::bounded_by(lower_bound, problem, objective, lockages)
}

struct Search<'a> {
    log: Log<'a>,
    /// How many threads to use for so many jobs.
    threads_for: &'a dyn Fn(usize) -> usize,
    stretches: Vec<Stretch>,
    /// The work that all batches so far have asked for, and what they took.
    asked: u64,
    spent: u64,
}

struct WholePlan {
    cost: Total,
    /// The loaded ones.
    lockages: Vec<Lockage>,
}

/// A task at work.
struct Job {
    stretch: usize,
    task: Task,
    multipliers: Option<Multipliers>,
    result: Solution,
    spent: u64,
}

impl Search<'_> {
    /// The stretches' plans together.
    fn whole_plan(&self) -> WholePlan {
        let Log { problem, objective, .. } = self.log;
        let mut lockages: Vec<Lockage> =
            self.stretches.iter().flat_map(|stretch| stretch.solution.lockages.iter().cloned()).collect();
        // That can shorten passages, so it comes before plans are compared.
        prefer_quicker_chambers(problem, &mut lockages);
        WholePlan { cost: Summary::of(problem, &lockages).cost(objective), lockages }
    }

    /// None if some stretch's bound is above its plan, which only a fault of the search could cause.
    fn lower_bound(&self) -> Option<Total> {
        let solutions = || self.stretches.iter().map(|stretch| &stretch.solution);
        let is_sound = solutions().all(|solution| solution.lower_bound <= solution.cost);
        debug_assert!(is_sound, "a lower bound above a plan's cost");
        is_sound.then(|| solutions().map(|solution| solution.lower_bound).sum::<Cost>().into())
    }

    /// What the batches may spend at the default effort. Where merging labels is likely to give the best bound of a
    /// long stretch, they leave most of the effort to that.
    fn usual_work(&self) -> u64 {
        let (lock, ships) = (self.log.problem.lock(), self.log.problem.ships());
        let has_long_stretch =
            self.stretches.iter().any(|stretch| !stretch.solution.is_proven() && stretch.ships.len() > LONG);
        let keeps_order = overtaking_gains_nothing(lock, ships.iter());
        let (has_few_chambers, ships) = (lock.chambers().len() <= FEW_CHAMBERS, ships.len() as u64);
        let least = if !keeps_order {
            (WORK_PER_SHIP_OF_FEW * ships).clamp(LEAST_WORK, 2 * LEAST_WORK)
        } else if has_long_stretch && has_few_chambers {
            LEAST_WORK / 3
        } else {
            LEAST_WORK
        };
        (2 * WORK_PER_SHIP * ships).clamp(least, MOST_WORK)
    }

    /// Cuts the traffic into stretches, and gives each a first plan.
    fn draft(&mut self) {
        let (log, order) = (self.log, self.log.problem.order());
        let starts = at_long_gaps(
            order.len(),
            |position| log.problem.ships()[order[position]].arrival,
            |_| SHORTEST_STRETCH,
        );
        let ends = starts.iter().copied().skip(1).chain([order.len()]);
        self.stretches = starts.iter().zip(ends).map(|(&start, end)| Stretch::new(start..end)).collect();
        let threads = (self.threads_for)(self.stretches.len());
        in_parallel(self.stretches.iter_mut().collect(), threads, |stretch: &mut Stretch| {
            let problem = log.subproblem(&stretch.ships, PLACING_WORK_PER_SHIP * stretch.ships.len() as u64);
            stretch.solution = stretch::draft(&problem, &mut Budget::watched(u64::MAX, log.watcher));
        });
        join_delayed(log, &mut self.stretches, |_| true);
    }

    /// The next round of those unproven stretches that have had the fewest. It asks for a few times the work of
    /// all batches before it. None if all stretches are proven.
    fn next_batch(&self) -> Option<Vec<(usize, Task)>> {
        let open = || self.stretches.iter().enumerate().filter(|(_, stretch)| !stretch.solution.is_proven());
        let fewest = open().map(|(_, stretch)| stretch.rounds).min()?;
        // A first round mostly needs far less than it asks for, so batches that went by the work spent would stay small.
        let earned = if fewest == 0 { (4 * self.spent).max(2 * self.asked) } else { 4 * self.spent };
        let (mut batch, mut taken) = (Vec::new(), 0);
        for (index, stretch) in open().filter(|(_, stretch)| stretch.rounds == fewest) {
            if taken >= earned.max(LEAST_BATCH) && batch.len() > 1 {
                break;
            }
            for task in stretch.next_round() {
                taken += task.work;
                batch.push((index, task));
            }
        }
        Some(batch)
    }

    fn run(&mut self, batch: Vec<(usize, Task)>) {
        let mut jobs: Vec<Job> = Vec::new();
        for (stretch, task) in batch {
            let multipliers = self.stretches[stretch].multipliers.clone();
            jobs.push(Job { stretch, task, multipliers, result: Solution::default(), spent: 0 });
        }
        // The longest go first, so that the threads are through about together.
        jobs.sort_by_key(|job| std::cmp::Reverse(job.task.work));
        let (log, stretches, threads) = (self.log, &self.stretches, (self.threads_for)(jobs.len()));
        in_parallel(jobs.iter_mut().collect(), threads, |job: &mut Job| {
            let (stretch, Task { method, work }) = (&stretches[job.stretch], job.task);
            let (problem, mut budget) =
                (log.subproblem(&stretch.ships, work), Budget::watched(work, log.watcher));
            job.result =
                stretch::attempt(&problem, method, &stretch.solution, &mut job.multipliers, &mut budget);
            job.spent = budget.spent();
        });

        let round = self.stretches[jobs[0].stretch].rounds + 1;
        for job in jobs {
            self.asked += job.task.work;
            self.spent += job.spent;
            let stretch = &mut self.stretches[job.stretch];
            stretch.solution.absorb(job.result);
            if job.task.method == Method::Prices {
                stretch.multipliers = job.multipliers;
            }
            stretch.rounds = round;
        }
        // A collision with a mere draft says little, and joining would undo the work on the other stretch.
        join_delayed(log, &mut self.stretches, |stretch| stretch.rounds > 0 || stretch.solution.is_proven());
        let proven = self.stretches.iter().filter(|stretch| stretch.solution.is_proven());
        log.watcher.set_done(proven.map(|stretch| stretch.ships.len()).sum());
    }

    /// Raises the bounds of the stretches that are still unproven. It changes no plan, so it may follow the effort freely.
    fn bound_by_parts(&mut self, effort: u32) {
        let log = self.log;
        if effort == 0 || log.watcher.wants_stop() {
            return;
        }
        let (mut indices, mut unproven) = (Vec::new(), Vec::new());
        for (index, Stretch { ships, solution, .. }) in self.stretches.iter().enumerate() {
            if solution.is_proven() {
                continue;
            }
            let problem = log.subproblem(ships, LEAST_BATCH).for_bounds();
            // With overtaking there are too many sets of served ships to merge their labels.
            if !Instance::new(&problem, None).may_overtake() {
                indices.push(index);
                unproven.push(Unproven {
                    problem,
                    lockages: &solution.lockages,
                    gap: solution.cost - solution.lower_bound,
                });
            }
        }
        if !unproven.is_empty() {
            let bounds = bounds_by_parts(&unproven, effort, (self.threads_for)(usize::MAX), log.watcher);
            for (index, bound) in indices.into_iter().zip(bounds) {
                let own = &mut self.stretches[index].solution.lower_bound;
                *own = bound.max(*own);
            }
        }
    }
}
