//! Limits on the loads that a search tries.

/// Which loads a search tries among those that leave an earlier ship behind. Where it leaves one out, it lowers its bound.
#[derive(Clone, Copy)]
pub(super) struct Breadth {
    /// It looks at so many ships of each queue beyond a full load.
    pub spare_ships: usize,
    /// It tries so many such loads for one machine and way.
    pub skipping_loads: usize,
    /// It takes only those whose skip has a plain purpose.
    pub promising_only: bool,
}

impl Breadth {
    const ALL: Self = Self { spare_ships: usize::MAX, skipping_loads: usize::MAX, promising_only: false };
    pub const USUAL: Self = Self { spare_ships: 48, skipping_loads: 256, promising_only: false };
    const PROMISING: Self = Self { spare_ships: 12, skipping_loads: 48, promising_only: true };
    pub const NO_SKIPS: Self = Self { spare_ships: 0, skipping_loads: 0, promising_only: true };
    /// Among so few ships, a proof tries every load.
    const FEW: usize = 13;

    pub fn for_proofs(ships: usize, has_free_order: bool) -> Self {
        if ships <= Self::FEW {
            Self::ALL
        } else if has_free_order {
            Self { spare_ships: Self::USUAL.skipping_loads, ..Self::USUAL }
        } else {
            Self::USUAL
        }
    }

    /// In free order, the ship to take next is as likely to stand far back as in front.
    pub fn for_plans(has_free_order: bool) -> Self {
        if has_free_order { Self::USUAL } else { Self::PROMISING }
    }
}
