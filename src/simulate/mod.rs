//! Driving a lock through time: the one loop, and a log that is replayed through it.

mod event_loop;
mod replay;

pub(crate) use event_loop::{Halt, Sighting, SimulatedLock, run, true_sightings};
pub(crate) use replay::{replay, replay_sightings};
