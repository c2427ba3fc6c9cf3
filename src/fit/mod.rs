//! From a log with starts and ends to a lock file, and whether the keeper at that lock reproduces the log.
//!
//! The times are read off the log for each layout of chambers that it could have come from, and then tuned.

mod draft;
mod fitting;
mod knobs;
mod layout;
mod loads;
mod log;
mod pauses;
mod reading;
mod text;
mod tuning;
mod verdict;

pub use fitting::Fit;
pub(crate) use log::Standstill;
pub use verdict::Agreement;
pub(crate) use verdict::against_record;
