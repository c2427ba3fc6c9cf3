//! Experiments: generated traffic, traffic built to defeat a lookahead, and comparisons of policies.

mod adversary;
#[cfg(feature = "compare")]
mod compare;
#[cfg(feature = "compare")]
mod estimates;
#[cfg(feature = "compare")]
mod finding;
mod generate;
mod measures;
mod random;

pub use adversary::{AdversaryError, Dilemma, Trap, dilemma, trap};
#[cfg(feature = "compare")]
pub use compare::{Comparison, Outcome, Run};
pub use generate::{Generator, GeneratorError};
pub(crate) use measures::{Measures, Service};
#[cfg(feature = "compare")]
pub(crate) use {compare::advised, estimates::EtaError, finding::Finding};
