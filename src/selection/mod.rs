//! The most ships, when none may wait and the rest are turned away. `docs/select.md` has the methods.

mod equal;
mod jobs;
mod labels;
mod prices;
mod rivals;
mod sighted;
mod unequal;

use std::ops::ControlFlow;

use jobs::{Jobs, Speeds};

use crate::model::{Basic, Chamber, Lockage, Problem, Span, Status, Time};
use crate::online::{Options, PlanError};
use crate::search::{Progress, Watcher};

/// Which ships pass, when none may wait.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// Whether it is proven best, has only a bound, or was made with a lookahead.
    pub status: Status,
    /// The sum of the accepted ships' weights.
    pub weight: u64,
    /// No selection has more. Only hindsight gives one.
    pub upper_bound: Option<u64>,
    /// Indices of ships, rising.
    pub accepted: Vec<usize>,
    /// The others.
    pub rejected: Vec<usize>,
    /// One for each accepted ship, in order of start.
    pub lockages: Vec<Lockage>,
}

/// Chooses the ships of the greatest total weight that can all pass without waiting: interval scheduling on
/// related machines. Of `options` it heeds the lookahead and the effort.
///
/// ```
/// use lockmaster::{Chamber, Lock, Options, Problem, Ship, Span, Time, select};
///
/// let ships = [(0, 1), (5, 3), (30, 1)].map(|(time, weight)| Ship::new(Time::new(time)).with_weight(weight));
/// let problem = Problem::new(Lock::new([Chamber::new(Span::new(20))])?, ships)?;
/// let best = select(&problem, Options::new())?;
/// assert_eq!((best.weight, &best.rejected), (4, &vec![0]));
/// assert_eq!(best.in_the_way(&problem), [[1]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the problem is outside the basic model, or the lookahead is negative.
pub fn select(problem: &Problem, options: Options) -> Result<Selection, PlanError> {
    select_watched(problem, options, |_| ControlFlow::Continue(()))
}

/// As [`select`], with a `watch` like that of [`plan_watched`](crate::plan_watched).
///
/// # Errors
///
/// As for [`select`].
pub fn select_watched(
    problem: &Problem,
    options: Options,
    watch: impl Fn(Progress) -> ControlFlow<()> + Sync,
) -> Result<Selection, PlanError> {
    if let Some(key) = Basic::obstacle(problem.lock(), problem.lines().iter().copied()) {
        return Err(PlanError::OutsideBasicModel(key));
    }
    let (watcher, speeds) = (Watcher::new(problem.ships().len(), &watch), Speeds::of(problem.lock()));
    let (lockages, bound) = match options.lookahead {
        Some(lookahead) if lookahead < Span::ZERO => return Err(PlanError::NegativeDuration),
        Some(lookahead) => (sighted::replay(problem, &speeds, lookahead, &watcher), None),
        None => {
            let jobs = Jobs::of(problem, &speeds, problem.order(), |_| Time::DAWN);
            let (taken, bound) = match speeds.count() {
                1 => equal::solve(&jobs),
                _ => unequal::solve(&jobs, options.effort, &watcher),
            };
            let mut free = vec![Time::DAWN; problem.lock().chambers().len()];
            let start = |(job, speed): (u32, u32)| {
                speeds.start(problem, problem.order()[job as usize], speed as usize, &mut free)
            };
            (taken.into_iter().filter_map(start).collect(), Some(bound as u64))
        }
    };
    Ok(Selection::of(problem, lockages, bound))
}

impl Selection {
    fn of(problem: &Problem, lockages: Vec<Lockage>, upper_bound: Option<u64>) -> Self {
        let mut passes = vec![false; problem.ships().len()];
        lockages.iter().for_each(|it| passes[it.ships[0]] = true);
        let (accepted, rejected): (Vec<_>, _) = (0..passes.len()).partition(|&ship| passes[ship]);
        let weight =
            accepted.iter().map(|&ship| u64::from(problem.lock().terms(&problem.ships()[ship]).weight)).sum();
        let status = upper_bound
            .map_or(Status::Online, |it| if it == weight { Status::Optimal } else { Status::Bounded });
        Self { status, weight, upper_bound, accepted, rejected, lockages }
    }

    /// For each rejected ship, those in its way, by chamber: the ship that holds it when the rejected one is
    /// ready, or else the next one there, if that would have had to wait.
    ///
    /// # Panics
    ///
    /// If it is not a selection for `problem`.
    pub fn in_the_way(&self, problem: &Problem) -> Vec<Vec<usize>> {
        let obstacles = self.obstacles(problem);
        self.rejected.iter().map(|&ship| obstacles(ship).iter().map(|it| it.ships[0]).collect()).collect()
    }

    /// From a rejected ship to the lockages of those ships.
    pub(crate) fn obstacles<'a>(&'a self, problem: &'a Problem) -> impl Fn(usize) -> Vec<&'a Lockage> {
        let mut lanes = vec![Vec::new(); problem.lock().chambers().len()];
        self.lockages.iter().for_each(|it| lanes[it.chamber].push(it));
        move |ship| {
            let ship = &problem.ships()[ship];
            let ready = problem.lock().ready(ship);
            let first = |(lane, chamber): (&Vec<&'a Lockage>, &Chamber)| {
                let next = lane.get(lane.partition_point(|it| it.end <= ready));
                next.copied().filter(|it| it.start < ready + chamber.time_for(ship))
            };
            lanes.iter().zip(problem.lock().chambers()).filter_map(first).collect()
        }
    }
}
