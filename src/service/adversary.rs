//! On what traffic is a lookahead not enough?

use std::str::FromStr;

use super::failure::Failure;
use super::input::LockInput;
use super::invocation::Invocation;
use super::request::Request;
use super::values::Lookahead;
use crate::files::{InputError, ReadOptions};
use crate::model::{SCALE, Work};
use crate::no_wait::Workload;
use crate::report::adversary::AdversaryReport;
use crate::study::{AdversaryError, dilemma, trap_watched};

/// On what traffic is a lookahead not enough? The answer is no if there is no such traffic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AdversaryRequest {
    /// The lock.
    pub lock: LockInput,
    /// How far ahead arrivals are seen.
    pub lookahead: Lookahead,
    /// The largest work of any ship.
    pub max_work: Workload,
    /// Asks instead for one traffic on which the default policy waits at least so many times the optimum.
    pub ratio: Option<Ratio>,
    /// How times are read.
    pub read: ReadOptions,
}

/// A number of 1 or more. `parse` rounds it up, since a larger ratio shows a smaller one too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ratio(u32);

impl FromStr for Ratio {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let ratio = text.parse::<Work>().ok().filter(|&ratio| ratio >= Work::ONE);
        let whole = ratio.and_then(|Work(ticks)| u32::try_from((ticks + SCALE - 1) / SCALE).ok());
        whole.map(Self).ok_or_else(|| InputError::new("is not valid", "write a number from 1 to 4 billion"))
    }
}

impl AdversaryRequest {
    /// Asks for two traffics of identical ships that look alike and need opposite choices.
    pub fn new(lock: LockInput, lookahead: Lookahead) -> Self {
        Self { lock, lookahead, max_work: Workload::Identical, ratio: None, read: ReadOptions::new() }
    }
}

impl Request for AdversaryRequest {
    type Report = AdversaryReport;

    fn perform(self, invocation: &Invocation) -> Result<AdversaryReport, Failure> {
        let (lock, notation) = self.lock.read_alone(&self.read)?;
        let lookahead = self.lookahead.span(&notation)?;
        invocation.note_rounding(&notation);
        let notation = notation.without_dates();
        let found = match (lookahead, self.ratio) {
            (None, _) => Err(AdversaryError::Guaranteed),
            (Some(lookahead), None) => dilemma(&lock, lookahead, self.max_work)
                .map(|dilemma| AdversaryReport::of_dilemma(dilemma, lookahead, notation.clone())),
            (Some(lookahead), Some(Ratio(ratio))) => {
                trap_watched(&lock, lookahead, self.max_work, ratio, invocation.cancellation())
                    .map(|trap| AdversaryReport::of_trap(trap, lookahead, notation.clone()))
            }
        };
        match found {
            Ok(report) => Ok(report),
            Err(none @ AdversaryError::Guaranteed) => {
                invocation.note_doubt(format!("{none}; see `lockmaster advise`"));
                Ok(AdversaryReport::of_none(none.to_string(), notation))
            }
            Err(error) => Err(Failure::Unfinished(error.to_string())),
        }
    }
}
