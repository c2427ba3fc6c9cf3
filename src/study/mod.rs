//! Experiments: generated traffic, traffic built to defeat a lookahead, comparisons of policies, and growth.

mod adversary;
#[cfg(feature = "compare")]
mod capacity;
#[cfg(feature = "compare")]
mod compare;
#[cfg(feature = "compare")]
mod estimates;
#[cfg(feature = "compare")]
mod finding;
mod generate;
#[cfg(feature = "compare")]
mod growth;
#[cfg(feature = "compare")]
mod holding;
mod measures;
mod record;

pub(crate) use adversary::trap_watched;
pub use adversary::{AdversaryError, Dilemma, Trap, dilemma, trap};
#[cfg(feature = "compare")]
pub use capacity::{Capacity, Growth, Outlook};
#[cfg(feature = "compare")]
pub use compare::{Comparison, Outcome, Run};
pub use generate::{Generator, GeneratorError};
pub(crate) use measures::{Measures, Service};
pub use record::Delays;
pub(crate) use record::{Record, Recorded};
#[cfg(feature = "compare")]
pub(crate) use {
    compare::advised,
    estimates::EtaError,
    finding::{Finding, Saving},
    growth::Clock,
    holding::NoHolding,
};
