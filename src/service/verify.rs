//! Is this plan valid, and what does it cost?

use super::failure::Failure;
use super::input::{Input, LockInput, read_problem};
use super::invocation::Invocation;
use super::request::Request;
use crate::files::{PlanFile, ReadOptions, Source};
use crate::model::Objective;
use crate::report::verify::VerifyReport;

/// Is this plan valid, and what does it cost?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyRequest {
    /// The ships.
    pub traffic: Input,
    /// The lock.
    pub lock: LockInput,
    /// The plan, in JSON.
    pub plan: Input,
    /// The total that the cost is given for. By default it is the plan's own, or else the wait.
    pub objective: Option<Objective>,
    /// How the input is read.
    pub read: ReadOptions,
}

impl VerifyRequest {
    /// Asks for every rule that `plan` breaks.
    pub fn new(traffic: Input, lock: LockInput, plan: Input) -> Self {
        Self { traffic, lock, plan, objective: None, read: ReadOptions::new() }
    }
}

impl Request for VerifyRequest {
    type Report = VerifyReport;

    fn perform(self, invocation: &Invocation) -> Result<VerifyReport, Failure> {
        if self.plan.is_standard_input() && self.traffic.is_standard_input() {
            return Err(Failure::refusal(
                "the traffic and the plan cannot both come from standard input; give one as a file",
            ));
        }
        let (problem, notation) = read_problem(invocation, self.traffic, &self.lock.read()?, &self.read)?;
        let mut plan = PlanFile::read(self.plan.source(Source::read)?, problem.lock(), &notation)?;
        invocation.note_rounding(&notation);
        let verdict =
            plan.judge(&problem, || invocation.leave_if_cancelled()).map_err(Failure::Unfinished)?;
        let objective = self.objective.unwrap_or(plan.objective);
        Ok(VerifyReport { problem, notation, plan, verdict, objective })
    }
}
