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
#[cfg(feature = "compare")]
mod lookaheads;
mod measures;
mod record;
#[cfg(feature = "compare")]
mod rows;
#[cfg(feature = "compare")]
mod run;

pub(crate) use adversary::trap_watched;
pub use adversary::{AdversaryError, Dilemma, Trap, dilemma, trap};
#[cfg(feature = "compare")]
pub use capacity::{Capacity, Growth, Outlook};
#[cfg(feature = "compare")]
pub use compare::Comparison;
pub use generate::{Generator, GeneratorError};
pub(crate) use measures::{Measures, Service};
pub use record::Delays;
pub(crate) use record::{Record, Recorded};
#[cfg(feature = "compare")]
pub use run::{Outcome, Run};
#[cfg(feature = "compare")]
pub(crate) use {
    estimates::EtaError,
    finding::{Finding, Saving},
    growth::Clock,
    holding::NoHolding,
    lookaheads::advised,
};
