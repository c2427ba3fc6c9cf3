//! Random numbers in integers alone.
//!
//! A seed must give the same traffic on every machine and in every release. No library promises that for
//! its distributions, and floating-point logarithms differ between platforms.

/// The SplitMix64 generator.
#[derive(Clone, Debug)]
pub(crate) struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.next()) * u128::from(bound)) >> 64) as u64
    }

    /// An exponential variate with the given mean, by von Neumann's method of comparisons: a uniform
    /// number is the fraction if the falling run that it starts has odd length.
    pub fn exponential(&mut self, mean: u64) -> u64 {
        let mut whole = 0_u64;
        loop {
            let fraction = self.next();
            let (mut last, mut odd) = (fraction, true);
            while let Some(next) = Some(self.next()).filter(|&next| next < last) {
                (last, odd) = (next, !odd);
            }
            if odd {
                return whole.saturating_add(((u128::from(fraction) * u128::from(mean)) >> 64) as u64);
            }
            whole = whole.saturating_add(mean);
        }
    }

    /// One of `choices`, in proportion to its weight.
    pub fn pick<T: Copy>(&mut self, choices: &[(T, u32)]) -> Option<T> {
        let mut left = self.below(choices.iter().map(|&(_, weight)| u64::from(weight)).sum());
        choices.iter().find_map(|&(choice, weight)| {
            let hit = left < u64::from(weight);
            left = left.saturating_sub(weight.into());
            hit.then_some(choice)
        })
    }
}
