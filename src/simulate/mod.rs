//! Driving a lock through time: the one loop, and a log that is replayed through it.

mod event_loop;
mod replay;

pub(crate) use event_loop::{Halt, Report, SimulatedLock, run, true_reports};
pub(crate) use replay::{replay, replay_reports};
