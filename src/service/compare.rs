//! What do more lookahead, or another lock, buy on this traffic?

use super::failure::Failure;
use super::input::{Input, LockInput, read_at_locks};
use super::invocation::Invocation;
use super::request::Request;
use super::settings::{SearchLimits, SearchSettings};
use super::values::{GivenSpan, Lookahead};
use crate::files::{ReadOptions, Setting, Traffic, message};
use crate::online::Options;
use crate::report::compare::CompareReport;
use crate::study::{Comparison, Record};

/// What do more lookahead, or another lock, buy on this traffic?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CompareRequest {
    /// The ships.
    pub traffic: Input,
    /// The locks, in the order of the report. The others are measured against the first.
    pub locks: Vec<LockInput>,
    /// The lookaheads to try. If it is empty, they go from none to four of the slowest lockages.
    pub lookaheads: Vec<Lookahead>,
    /// Adds runs whose first estimates are off by up to this much, and improve as each ship nears.
    pub eta_error: Option<GivenSpan>,
    /// The seed of those errors.
    pub seed: u64,
    /// What each search aims at.
    pub search: SearchSettings,
    /// What all runs together may take.
    pub limits: SearchLimits,
    /// How the input is read.
    pub read: ReadOptions,
}

impl CompareRequest {
    /// Asks for every policy at the usual lookaheads, with exact estimates.
    pub fn new(traffic: Input, locks: impl IntoIterator<Item = LockInput>) -> Self {
        Self {
            traffic,
            locks: locks.into_iter().collect(),
            lookaheads: Vec::new(),
            eta_error: None,
            seed: 1,
            search: SearchSettings::default(),
            limits: SearchLimits::default(),
            read: ReadOptions::new(),
        }
    }
}

impl Request for CompareRequest {
    type Report = CompareReport;
    const PROGRESS_UNIT: &'static str = "runs";

    fn perform(self, invocation: &Invocation) -> Result<CompareReport, Failure> {
        let (traffic, locks) = read_at_locks(invocation, self.traffic, self.locks, &self.read)?;
        let notation = traffic.notation();
        let options =
            Options { threads: self.limits.threads()?, ..self.search.options(&Lookahead::All, notation)? };
        let mut comparison = Comparison::new(options);
        comparison.offers_standby = true;
        comparison.record = read_record(invocation, &traffic);
        if !self.lookaheads.is_empty() {
            let finite = self.lookaheads.iter().filter_map(|lookahead| lookahead.span(notation).transpose());
            comparison = comparison.with_lookaheads(finite.collect::<Result<Vec<_>, _>>()?);
        }
        if let Some(spread) = &self.eta_error {
            comparison = comparison.with_eta_error(spread.span(Setting::ETA_ERROR, notation)?, self.seed);
        }
        invocation.note_rounding(notation);

        let watch = invocation.watch(self.limits.time_limit());
        let runs = comparison.run_watched(&locks.problems, |done, all| watch.report(done, all));
        let cut_short = watch.has_cut_short();
        if cut_short {
            invocation
                .note_left_out("the comparison was cut short; the runs that were not finished are left out");
        }
        let recorded = comparison.record.as_ref().map(|record| record.delays(traffic.ships()));
        Ok(CompareReport {
            locks,
            runs,
            recorded,
            cut_short,
            objective: options.objective,
            error: comparison.error,
        })
    }
}

/// What really happened, if the log says so of any ship.
fn read_record(invocation: &Invocation, traffic: &Traffic) -> Option<Record> {
    let (record, notices) = traffic.record().unwrap_or_else(|why| {
        invocation.note_left_out(message!("the model is not checked against the log's starts: ", &why));
        None
    })?;
    invocation.note_all(notices);
    record.ships.iter().any(Option::is_some).then_some(record)
}
