//! How much lookahead guarantees that no ship waits needlessly?

use super::failure::Failure;
use super::input::LockInput;
use super::invocation::Invocation;
use super::request::Request;
use crate::files::{ReadOptions, Setting, message};
use crate::model::{Class, Work};
use crate::no_wait::{Workload, advise};
use crate::report::advice::AdviseReport;

/// How much lookahead guarantees that no ship waits needlessly?
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AdviseRequest {
    /// The lock.
    pub lock: LockInput,
    /// The largest work of any ship.
    pub max_work: Workload,
    /// How times are read.
    pub read: ReadOptions,
}

impl AdviseRequest {
    /// Asks for identical ships.
    pub fn new(lock: LockInput) -> Self {
        Self { lock, max_work: Workload::Identical, read: ReadOptions::new() }
    }
}

impl Request for AdviseRequest {
    type Report = AdviseReport;

    fn perform(self, invocation: &Invocation) -> Result<AdviseReport, Failure> {
        let (lock, notation) = self.lock.read_alone(&self.read)?;
        invocation.note_rounding(&notation);
        let has_own_work = |class: &Class| class.work.is_some_and(|work| work != Work::ONE);
        if self.max_work == Workload::Identical && lock.classes().iter().any(has_own_work) {
            invocation.note_doubt(message!(
                "this is for identical ships, but a class has its own `work`; give the largest with ",
                Setting::MAX_WORK
            ));
        }
        Ok(AdviseReport { advice: advise(&lock, self.max_work), lock, workload: self.max_work, notation })
    }
}
