//! How much more traffic can this lock take?

use super::failure::Failure;
use super::input::{Input, LockInput, read_at_locks};
use super::invocation::Invocation;
use super::request::Request;
use super::settings::{PolicyName, SearchLimits, SearchSettings, holding_time, idle_hold};
use super::values::{GivenSpan, Lookahead};
use crate::files::{InputError, Location, Notation, ReadOptions, Setting, message};
use crate::model::{Problem, SCALE, Span, Work};
use crate::online::{Options, PlanError};
use crate::report::capacity::{CapacityReport, LockOutlook};
use crate::study::{Capacity, Clock};

/// How much more traffic can this lock take?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CapacityRequest {
    /// Today's ships.
    pub traffic: Input,
    /// The locks, in the order of the report.
    pub locks: Vec<LockInput>,
    /// Factors on the number of ships. If it is empty, they go from today's up to what a lock can pass.
    pub growths: Vec<Work>,
    /// Asks for the growth at which the mean wait reaches this.
    pub norm: Option<GivenSpan>,
    /// The policies to try at each lock.
    pub policies: Vec<PolicyName>,
    /// The longest that the policies hold and keeper delay a lockage for a ship in sight.
    pub hold: Option<GivenSpan>,
    /// How far ahead arrivals are seen.
    pub lookahead: Lookahead,
    /// The same seed gives the same result.
    pub seed: u64,
    /// What each search aims at.
    pub search: SearchSettings,
    /// What all runs together may take.
    pub limits: SearchLimits,
    /// How the input is read.
    pub read: ReadOptions,
}

impl CapacityRequest {
    /// Asks for the keeper with no lookahead.
    pub fn new(traffic: Input, locks: impl IntoIterator<Item = LockInput>) -> Self {
        Self {
            traffic,
            locks: locks.into_iter().collect(),
            growths: Vec::new(),
            norm: None,
            policies: vec![PolicyName::Keeper],
            hold: None,
            lookahead: Lookahead::Within(GivenSpan::zero()),
            seed: 1,
            search: SearchSettings::default(),
            limits: SearchLimits::default(),
            read: ReadOptions::new(),
        }
    }
}

impl Request for CapacityRequest {
    type Report = CapacityReport;
    const PROGRESS_UNIT: &'static str = "runs";

    fn perform(self, invocation: &Invocation) -> Result<CapacityReport, Failure> {
        if self.policies.is_empty() {
            return Err(Failure::refusal(message!(Setting::POLICY, " names no policy; give at least one")));
        }
        let (_, locks) = read_at_locks(invocation, self.traffic, self.locks, &self.read)?;
        let (problems, notation) = (&locks.problems, &locks.notation);
        let hold = holding_time(self.hold.as_ref(), &self.policies, notation)?;
        let policies = self.policies.iter().map(|name| name.holding(hold)).collect::<Result<Vec<_>, _>>()?;
        let norm = self.norm.map(|norm| norm.span(Setting::NORM, notation)).transpose()?;
        let options =
            Options { threads: self.limits.threads()?, ..self.search.options(&self.lookahead, notation)? };
        invocation.note_rounding(notation);
        // With several locks, it is enough that holding does something at one.
        let doubts: Option<Vec<_>> =
            problems.iter().map(|problem| idle_hold(hold, options.lookahead, problem.lock())).collect();
        if let Some(doubt) = doubts.into_iter().flatten().next() {
            invocation.note_doubt(doubt);
        }

        let refuse = |why: PlanError| InputError::new(why.to_string(), "").at(Location::of(&locks.traffic));
        let mut growths = self.growths;
        if growths.is_empty() {
            let intensities = problems
                .iter()
                .map(|problem| Capacity::new(options).intensity(problem, invocation.cancellation()));
            growths = up_to_capacity(&intensities.collect::<Result<Vec<_>, _>>().map_err(refuse)?);
        }
        let clock = clock(&problems[0], notation);
        let studies = problems.len() * policies.len();
        let watch = invocation.watch(self.limits.time_limit());
        let mut outlooks = Vec::new();
        for (lock, problem) in problems.iter().enumerate() {
            for &policy in &policies {
                let mut capacity = Capacity::new(options.with_policy(policy))
                    .with_growths(growths.clone())
                    .with_seed(self.seed);
                capacity.clock.clone_from(&clock);
                if let Some(norm) = norm {
                    capacity = capacity.with_norm(norm);
                }
                let progress = |done, all| watch.report(outlooks.len() * all + done, studies * all);
                let outlook = capacity.run_watched(problem, progress).map_err(refuse)?;
                outlooks.push(LockOutlook { lock, policy, outlook });
            }
        }
        let cut_short = watch.has_cut_short();
        if cut_short {
            invocation.note_left_out("the study was cut short; what was not finished is left out");
        }
        let (lookahead, has_rhythm) = (options.lookahead, clock.is_some());
        Ok(CapacityReport { locks, outlooks, norm, lookahead, seed: self.seed, has_rhythm, cut_short })
    }
}

/// Round steps from today's traffic to near what the roomiest lock can pass. They start lower if a lock is full today.
fn up_to_capacity(intensities: &[f64]) -> Vec<Work> {
    // Growths are in percent here.
    let full_at = |intensity: Option<f64>| (100.0 / intensity.unwrap_or(1.0)).min(10_000.0) as i64;
    let tightest = full_at(intensities.iter().copied().reduce(f64::max));
    let roomiest = full_at(intensities.iter().copied().reduce(f64::min));
    let (from, until) = ((tightest * 3 / 4).min(100), (roomiest * 19 / 20).max(110));
    let round_steps = [5, 10, 25, 50, 100, 200, 500, 1000];
    let step = round_steps.into_iter().find(|step| (until - from) / step < 9).unwrap_or(2000);
    let percents = (-20..=9).map(|count| 100 + count * step);
    let in_range = percents.filter(|percent| (from.max(1)..=until).contains(percent));
    in_range.map(|percent| Work(percent * (SCALE / 100))).collect()
}

/// None for plain numbers in no known unit.
fn clock(problem: &Problem, notation: &Notation) -> Option<Clock> {
    let offset_at_arrival = |&ship: &usize| {
        let arrival = problem.ships()[ship].arrival;
        let (_, offset) = notation.civil(arrival)?;
        Some((arrival, Span::new(offset?.seconds().into())))
    };
    let mut offsets: Vec<_> = problem.order().iter().filter_map(offset_at_arrival).collect();
    offsets.dedup_by_key(|&mut (_, offset)| offset);
    Some(Clock { hour: notation.parse_span("1h").ok()?, offsets })
}
