//! Lower bounds from relaxations, for stretches that the exact search cannot prove.

pub mod lagrangian;
mod merged;
pub mod parts;
mod pool;
pub mod profile;
pub mod relaxation;
pub mod separated;
#[cfg(test)]
mod tests;
