//! What lock does this log describe?

use super::failure::Failure;
use super::input::{Input, file_name, require_memory};
use super::invocation::Invocation;
use super::request::Request;
use super::settings::SearchLimits;
use crate::files::{LockFile, ReadOptions, Source};
use crate::fit::Fit;
use crate::online::Options;
use crate::report::assumptions;
use crate::report::fit::FitReport;

/// What lock does this log describe, and does that model reproduce its delays?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FitRequest {
    /// Each ship's arrival, start and end, and perhaps its chamber.
    pub log: Input,
    /// A lock file whose keys are kept. It may leave out any, and with no chamber their number is fitted too.
    pub lock: Option<Input>,
    /// What the fitting may take.
    pub limits: SearchLimits,
    /// How the input is read.
    pub read: ReadOptions,
}

impl FitRequest {
    /// Asks for every key of the lock.
    pub fn new(log: Input) -> Self {
        Self { log, lock: None, limits: SearchLimits::default(), read: ReadOptions::new() }
    }
}

impl Request for FitRequest {
    type Report = FitReport;
    const PROGRESS_UNIT: &'static str = "steps";

    fn perform(mut self, invocation: &Invocation) -> Result<FitReport, Failure> {
        let path = self.log.path.clone();
        let given =
            self.lock.map(|lock| LockFile::partial_from(lock.source(Source::read_small)?)).transpose()?;
        self.read.is_for_fitting = true;
        let traffic = self.log.traffic(invocation, given.as_slice(), &self.read)?;
        let notation = traffic.notation().clone();
        let options = Options { threads: self.limits.threads()?, ..Options::new() };

        let watch = invocation.watch(self.limits.time_limit());
        let fit = Fit::watched(&traffic, given.as_ref(), options, |done, all| watch.report(done, all));
        let cut_short = watch.has_cut_short();
        let fit = fit?;
        invocation.note_all(fit.notices.iter().cloned());
        invocation.note_rounding(&notation);
        if cut_short {
            invocation.note_doubt("fitting was cut short, so the values are less well tuned");
        }

        let problem = traffic.problem(&fit.lock)?;
        require_memory(&problem, &path, 0)?;
        let mut assumptions = assumptions::lock("as fitted", &fit.lock, &problem, &notation);
        assumptions.insert(0, assumptions::traffic(&file_name(&path), &problem, &notation));
        Ok(FitReport { fit, assumptions, is_written: false, cut_short, notation })
    }
}
