//! Results for other programs and for sentences: plans and live lockages as JSON, and reasons in words.
//!
//! The published schemas are derived from the types here.

mod columns;
mod fields;
mod json;
mod live;
mod plan;
mod reason;
mod subject;
mod summary;
mod values;
pub(crate) mod words;

pub(crate) use columns::{plan_frame, selection_frame, traffic_frame};
pub(crate) use fields::{Fields, ShipFields};
pub(crate) use json::{Json, numbers};
pub(crate) use live::{LiveLockage, LivePlace};
#[cfg(test)]
pub(crate) use plan::WholePlan;
pub use plan::write_plan;
pub(crate) use plan::{plan_head, plan_json, status_key};
pub(crate) use subject::Subject;
pub(crate) use summary::{SummaryJson, share_in_ticks};
pub(crate) use values::{Instant, Number};
pub use words::Wording;
