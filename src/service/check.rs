//! Can every ship pass without waiting?

use super::failure::Failure;
use super::input::{Input, LockInput, read_problem};
use super::invocation::Invocation;
use super::request::Request;
use crate::files::{InputError, ReadOptions, Setting, message};
use crate::no_wait::{Verdict, check_watched, conflict_graph, conflicts_watched};
use crate::report::Format;
use crate::report::check::CheckReport;

/// Can every ship pass without waiting? If not, which ships are the reason?
///
/// If the search runs out of effort before it can decide, the request ends in [`Failure::Unfinished`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckRequest {
    /// The ships.
    pub traffic: Input,
    /// The lock.
    pub lock: LockInput,
    /// Whether to list conflicts with no ship in common through the whole log.
    pub all: bool,
    /// How the input is read.
    pub read: ReadOptions,
}

impl CheckRequest {
    /// Asks for a plan in which nobody waits, or else for the first conflict.
    pub fn new(traffic: Input, lock: LockInput) -> Self {
        Self { traffic, lock, all: false, read: ReadOptions::new() }
    }
}

impl Request for CheckRequest {
    type Report = CheckReport;

    fn perform(self, invocation: &Invocation) -> Result<CheckReport, Failure> {
        let (problem, notation) = read_problem(invocation, self.traffic, &self.lock.read()?, &self.read)?;
        invocation.note_rounding(&notation);
        if invocation.is_for(Format::Dot) && conflict_graph(&problem).is_none() {
            return Err(InputError::new(
                "the conflict graph is for two chambers, one ship a lockage, and no directions, sizes or closures",
                message!("use ", Setting::IGNORE_DIRECTION, ", or draw the conflict with `-o conflict.svg`"),
            )
            .into());
        }
        let first = match check_watched(&problem, invocation.cancellation()) {
            Verdict::NoWait(plan) => return Ok(CheckReport::of_plan(problem, notation, plan)),
            Verdict::Conflict(first) => first,
            Verdict::Undecided => {
                let why = "the search ran out of effort before it could decide; check a shorter log";
                return Err(Failure::Unfinished(why.into()));
            }
        };
        if self.all {
            if let Some(all) = conflicts_watched(&problem, invocation.cancellation()) {
                return Ok(CheckReport::of_all_conflicts(problem, notation, all));
            }
            invocation.note_left_out(
                "listing all conflicts ran out of effort, so this is only the first; check a shorter log",
            );
        }
        Ok(CheckReport::of_first_conflict(problem, notation, first))
    }
}
