//! How much more traffic a lock can take.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::growth::{Clock, Source};
use crate::model::{Chamber, Problem, SCALE, Ship, Span, Work};
use crate::online::{Options, PlanError, Policy};
use crate::planning::plan_watched;
use crate::search::{Progress, Random, in_parallel};

/// A growth is tried on about so many of the log's ships in all, in 8 to 40 runs.
const SHIPS_IN_ALL: usize = 160_000;
/// No run has more ships.
const MOST_SHIPS: usize = 2_000_000;
/// The backlog by which a lock's capacity is measured.
const BACKLOG: usize = 4000;
/// About how many growths the search for a limit tries.
const STEPS_TO_A_LIMIT: usize = 8;

/// Plans ever more traffic like a log's, to see how the mean wait grows.
///
/// ```
/// use lockmaster::{Capacity, Chamber, Generator, Lock, Options, Policy, Problem, Span, Work};
///
/// let ships: Vec<_> = Generator::new(Span::new(40)).ships()?.take(100).collect();
/// let problem = Problem::new(Lock::new([Chamber::new(Span::new(20))])?, ships)?;
/// let keeper = Options::new().with_policy(Policy::Keeper(Span::ZERO)).with_lookahead(Span::ZERO);
/// let outlook = Capacity::new(keeper).with_growths([Work::ONE]).with_norm(Span::new(30)).run(&problem)?;
/// assert!(outlook.growths[0].high < Span::new(30) && outlook.limit.unwrap() > Work::ONE);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Capacity {
    options: Options,
    growths: Vec<Work>,
    norm: Option<Span>,
    seed: u64,
    pub(crate) clock: Option<Clock>,
}

/// What a [`Capacity`] finds for one lock.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outlook {
    /// The log's traffic as a share of what the keeper passes when the queues never run out. From 1 on, they
    /// grow without end.
    pub intensity: f64,
    /// In the order asked for. A run that is cut short lacks the last ones.
    pub growths: Vec<Growth>,
    /// The growth at which the mean wait reaches the norm. None if it never does, or always.
    pub limit: Option<Work>,
    /// How many runs each figure rests on.
    pub(crate) runs: usize,
    /// Even the least traffic waits longer than the norm.
    pub(crate) is_always_over: bool,
}

/// The waiting at one growth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Growth {
    /// The factor on the number of ships.
    pub growth: Work,
    /// Over all runs.
    pub mean_wait: Span,
    /// The ends of its 95% interval, from the spread of the runs.
    pub low: Span,
    /// See [`low`](Self::low).
    pub high: Span,
}

impl Capacity {
    /// Under the policy, lookahead and threads of `options`, at today's traffic.
    pub fn new(options: Options) -> Self {
        Self {
            options: options.with_reasons(false),
            growths: vec![Work::ONE],
            norm: None,
            seed: 1,
            clock: None,
        }
    }

    /// Sets the factors on the number of ships to try.
    #[must_use]
    pub fn with_growths(self, growths: impl IntoIterator<Item = Work>) -> Self {
        Self { growths: growths.into_iter().collect(), ..self }
    }

    /// Also searches for the growth at which the mean wait reaches `norm`.
    #[must_use]
    pub fn with_norm(self, norm: Span) -> Self {
        Self { norm: Some(norm), ..self }
    }

    /// Sets the seed, which is 1 by default. It gives the same result on any machine.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Keeps the log's rhythm of hour and weekday, where an hour is this long. Otherwise the rate is even.
    #[must_use]
    pub fn with_hour(self, hour: Span) -> Self {
        Self { clock: Some(Clock { hour, offsets: Vec::new() }), ..self }
    }

    /// # Errors
    ///
    /// If the ships all arrive at one instant, a growth is out of range, or the policy does not carry every ship.
    pub fn run(&self, problem: &Problem) -> Result<Outlook, PlanError> {
        self.run_watched(problem, |_, _| ControlFlow::Continue(()))
    }

    /// As [`run`](Self::run), but `watch` hears how many runs are done and about how many there are, from any
    /// thread. Once it breaks, what is not finished is left out.
    ///
    /// # Errors
    ///
    /// As for [`run`](Self::run).
    pub fn run_watched(
        &self,
        problem: &Problem,
        watch: impl Fn(usize, usize) -> ControlFlow<()> + Sync,
    ) -> Result<Outlook, PlanError> {
        if self.options.policy == Policy::NoWait {
            return Err(PlanError::Study(
                "the no-wait policy stops at the first wait; use the policy `keeper` or `lookahead`",
            ));
        }
        let (runs, done) = ((SHIPS_IN_ALL / problem.ships().len().max(1)).clamp(8, 40), AtomicUsize::new(0));
        let all = runs * (self.growths.len() + self.norm.map_or(0, |_| STEPS_TO_A_LIMIT));
        let watch = |more| watch(done.fetch_add(more, Relaxed).min(all), all);
        let study = Study { capacity: self, problem, source: self.source(problem)?, runs, watch: &watch };
        let intensity = self.intensity(problem, |_| watch(0))?;
        let growths = self
            .growths
            .iter()
            .map_while(|&growth| study.at(growth).transpose())
            .collect::<Result<_, _>>()?;
        let (limit, is_always_over) =
            self.norm.map_or(Ok((None, false)), |norm| study.limit(norm, intensity))?;
        Ok(Outlook { intensity, growths, limit, runs, is_always_over })
    }

    fn source<'a>(&self, problem: &'a Problem) -> Result<Source<'a>, PlanError> {
        let no_rate = PlanError::Study(
            "traffic has no rate to grow unless ships arrive at different times; give a longer log",
        );
        Source::of(problem, self.clock.as_ref()).ok_or(no_rate)
    }

    /// How long the keeper needs for a backlog of the log's mix, against how long that many take to come. Single
    /// closures are left out, and opening hours are not.
    pub(crate) fn intensity(
        &self,
        problem: &Problem,
        watch: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Result<f64, PlanError> {
        let (ships, order, mut random) = (problem.ships(), problem.order(), Random(0));
        let (first, count) = (
            order.first().map_or(crate::model::Time::ZERO, |&it| ships[it].arrival),
            BACKLOG.next_multiple_of(ships.len().max(1)),
        );
        let period = self.source(problem)?.period;
        let mut backlog: Vec<Ship> =
            ships.iter().cycle().take(count).map(|it| it.arriving_at(first)).collect();
        (1..count).for_each(|at| backlog.swap(at, random.below(at as u64 + 1) as usize));
        let open = |it: &Chamber| Chamber { closed: Vec::new(), ..it.clone() };
        let lock = problem.lock().with_other_chambers(problem.lock().chambers().iter().map(open))?;
        let keeper = Options::new().with_policy(Policy::KEEPER);
        let plan = plan_watched(&Problem::new(lock, backlog)?, keeper, watch)?;
        let busy = plan.lockages.iter().map(|it| it.end - plan.lockages[0].start).max().unwrap_or(Span::ZERO);
        Ok(busy.0 as f64 / period.0 as f64 * ships.len() as f64 / count as f64)
    }
}

struct Study<'a> {
    capacity: &'a Capacity,
    problem: &'a Problem,
    source: Source<'a>,
    runs: usize,
    /// Hears how many more runs are done.
    watch: &'a (dyn Fn(usize) -> ControlFlow<()> + Sync),
}

impl Study<'_> {
    fn ships_at(&self, growth: Work) -> i128 {
        ((self.problem.ships().len() as i128 * i128::from(growth.0) + i128::from(SCALE / 2))
            / i128::from(SCALE))
        .max(1)
    }

    /// None if it was cut short.
    fn at(&self, growth: Work) -> Result<Option<Growth>, PlanError> {
        let count = self.ships_at(growth);
        if growth <= Work::ZERO || count > MOST_SHIPS as i128 {
            return Err(PlanError::Study(
                "a growth must be above 0, and give at most 2,000,000 ships; choose a smaller one or a shorter log",
            ));
        }
        let (hurried, options) = (AtomicBool::new(false), self.capacity.options);
        let watch = |more| (self.watch)(more).map_break(|()| hurried.store(true, Relaxed));
        let mut seeds = Random(self.capacity.seed);
        let mut means: Vec<(u64, Result<f64, PlanError>)> =
            (0..self.runs).map(|_| (seeds.next(), Ok(0.0))).collect();
        in_parallel(means.iter_mut().collect(), options.thread_count(), |(seed, mean)| {
            if watch(1).is_continue() {
                let problem =
                    Problem::new(self.problem.lock().clone(), self.source.draw(count as usize, *seed));
                let plan = problem
                    .map_err(PlanError::from)
                    .and_then(|it| plan_watched(&it, options.with_threads(1), |_| watch(0)));
                *mean = plan.map(|it| it.summary.total_wait.0 as f64 / count as f64);
            }
        });
        let means: Vec<f64> = means.into_iter().map(|it| it.1).collect::<Result<_, _>>()?;
        let (runs, mean) = (means.len() as f64, means.iter().sum::<f64>() / means.len() as f64);
        let variance = means.iter().map(|it| (it - mean) * (it - mean)).sum::<f64>() / (runs - 1.0);
        // Student's t for 95%, by its series in the degrees of freedom.
        let margin = (1.96 + (2.37 + 3.2 / (runs - 1.0)) / (runs - 1.0)) * (variance / runs).sqrt();
        let [mean_wait, low, high] =
            [mean, (mean - margin).max(0.0), mean + margin].map(|it| Span(it.round() as i64));
        Ok((!hurried.into_inner()).then_some(Growth { growth, mean_wait, low, high }))
    }

    /// Also says whether the least traffic is over the norm already.
    fn limit(&self, norm: Span, intensity: f64) -> Result<(Option<Work>, bool), PlanError> {
        // Growths in thousandths, with their mean waits. The first guess is where most locks get into trouble.
        let (mut under, mut over) = (None::<(i64, Span)>, None::<(i64, Span)>);
        let mut next = ((700.0 / intensity) as i64).clamp(1, 1_000_000);
        let growth = |thousandths: i64| Work(thousandths * (SCALE / 1000));
        while self.ships_at(growth(next)) <= MOST_SHIPS as i128 && next as f64 * intensity <= 100_000.0 {
            let Some(found) = self.at(growth(next))? else { break };
            *if found.mean_wait > norm { &mut over } else { &mut under } = Some((next, found.mean_wait));
            next = match (under, over) {
                (Some((low, less)), Some((high, more))) if high - low <= (low / 100).max(1) => {
                    let between = (high - low) as f64 * (norm - less).0 as f64 / (more - less).0 as f64;
                    return Ok((Some(growth(low + between.round() as i64)), false));
                }
                (Some((low, _)), Some((high, _))) => low.midpoint(high),
                (None, _) if next == 1 || self.ships_at(growth(next)) == 1 => return Ok((None, true)),
                (None, _) => next / 2,
                (_, None) => next + next / 2 + 1,
            };
        }
        Ok((None, false))
    }
}
