//! The locks of `tests/cases`, and generated traffic for them.

use super::measure::{run, scratch};

/// The search was tuned on seeds below 100.
pub const SEEDS: [u64; 3] = [101, 102, 103];

#[derive(Clone, Copy)]
pub struct Sample {
    pub name: &'static str,
    /// Between two ships at the usual load, in seconds.
    gap: u32,
    pub slowest_lockage: u32,
}

pub const ONE_WAY: Sample = Sample { name: "one-way", gap: 612, slowest_lockage: 1500 };
pub const TWO_WAY: Sample = Sample { name: "two-way", gap: 1440, slowest_lockage: 1800 };
pub const TWINS: Sample = Sample { name: "equal-chambers", gap: 1440, slowest_lockage: 1200 };
pub const SHARED: Sample = Sample { name: "shared-lockages", gap: 576, slowest_lockage: 1800 };
pub const THREE: Sample = Sample { name: "three-chambers", gap: 288, slowest_lockage: 1800 };

impl Sample {
    pub fn lock(self) -> String {
        format!("tests/cases/{}.toml", self.name)
    }

    /// The flags of `generate`, at `percent` of the usual rate.
    pub fn recipe(self, ships: usize, percent: u32, seed: u64) -> String {
        let directions = if self.name == ONE_WAY.name { "" } else { "--up-share 0.5" };
        format!("--ships {ships} --rate {percent}/{} --seed {seed} {directions}", self.gap * 100)
    }

    /// Writes traffic, and returns the arguments that name it with the lock.
    pub fn arguments(self, ships: usize, percent: u32, seed: u64) -> String {
        let file = generate(&format!("{}-{ships}.csv", self.name), &self.recipe(ships, percent, seed));
        format!("'{file}' --lock {}", self.lock())
    }
}

/// Returns the file's path.
pub fn generate(name: &str, recipe: &str) -> String {
    run(&format!("generate {recipe} -o '{}'", scratch(name)));
    scratch(name)
}
