//! If no ship may wait and the rest are turned away, which should pass?

use super::failure::Failure;
use super::input::{Input, LockInput, read_problem};
use super::invocation::Invocation;
use super::request::Request;
use super::settings::SearchLimits;
use super::values::{Factor, Lookahead};
use crate::files::{ReadOptions, Setting, message};
use crate::model::Status;
use crate::online::{Options, PlanError};
use crate::report::selection::SelectReport;
use crate::selection::select_watched;

/// If no ship may wait and the rest are turned away, which should pass?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SelectRequest {
    /// The ships.
    pub traffic: Input,
    /// The lock.
    pub lock: LockInput,
    /// How far ahead arrivals are seen.
    pub lookahead: Lookahead,
    /// Whether to name the ships in the way of each that is turned away.
    pub explain: bool,
    /// How much work the search may do, as a multiple of the default.
    pub effort: Factor<10_000>,
    /// What the search may take.
    pub limits: SearchLimits,
    /// How the input is read.
    pub read: ReadOptions,
}

impl SelectRequest {
    /// Asks for the greatest weight, in hindsight.
    pub fn new(traffic: Input, lock: LockInput) -> Self {
        Self {
            traffic,
            lock,
            lookahead: Lookahead::All,
            explain: false,
            effort: Factor::ONE,
            limits: SearchLimits::default(),
            read: ReadOptions::new(),
        }
    }
}

impl Request for SelectRequest {
    type Report = SelectReport;

    fn perform(self, invocation: &Invocation) -> Result<SelectReport, Failure> {
        let (problem, notation) = read_problem(invocation, self.traffic, &self.lock.read()?, &self.read)?;
        let options = Options {
            lookahead: self.lookahead.span(&notation)?,
            effort: self.effort.percent,
            threads: self.limits.threads()?,
            ..Options::new()
        };
        invocation.note_rounding(&notation);

        let watch = invocation.watch(self.limits.time_limit());
        let selection =
            select_watched(&problem, options, |progress| watch.report(progress.done, progress.ships));
        let cut_short = watch.has_cut_short();
        let selection = selection.map_err(|error| match error {
            PlanError::OutsideBasicModel("direction") => {
                Failure::refusal(message!(error.to_string(), " with ", Setting::IGNORE_DIRECTION))
            }
            _ => Failure::refusal(error.to_string()),
        })?;
        let report = SelectReport { problem, notation, selection, explain: self.explain, cut_short };
        if report.selection.status == Status::Bounded {
            invocation.note_doubt(report.status());
        }
        Ok(report)
    }
}
