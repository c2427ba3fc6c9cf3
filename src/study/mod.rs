//! Experiments: generated traffic, traffic built to defeat a lookahead, and comparisons of policies.

mod adversary;
#[cfg(feature = "cli")]
pub(crate) mod compare;
#[cfg(feature = "cli")]
mod estimates;
mod generate;
#[cfg(feature = "cli")]
pub(crate) mod measures;
mod random;

pub use adversary::{AdversaryError, Dilemma, Trap, dilemma, trap};
pub use generate::{Generator, GeneratorError};
