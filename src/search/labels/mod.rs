//! Dynamic programming over partial plans. A label is a partial plan, and each search here extends labels by
//! one lockage at a time.

pub mod beam;
pub mod dominance;
mod frontier;
mod idling;
pub mod kinds;
pub mod label;
pub mod layers;
mod loads;
mod memory;
pub mod passing;
mod replay;
pub mod served;
pub mod slots;
pub mod suffix;
pub mod sweep;
pub mod trace;
