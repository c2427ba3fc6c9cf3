//! A Lagrangian relaxation with a price on each ship.
//!
//! The constraint that every ship is served exactly once is dropped. Instead a chamber earns a ship's price, less
//! its cost, each time that it takes the ship. Each chamber then finds its most profitable path through time by
//! itself. For any prices, no plan costs less than their sum less the chambers' earnings. Subgradient steps find
//! good prices. In a backlog, further multipliers stand in for the limit on overtaking.
//!
//! Floats only choose the multipliers. A bound is summed in integers, and every rounding favours the chambers.

mod ascent;
mod best_load;
mod chains;
mod grid;
mod guide;
mod limits;
mod multipliers;
mod offers;
mod order;
mod paths;
mod relaxed;
mod runs;
mod singles;

pub use ascent::ascend;
pub use guide::PriceGuide;
pub use limits::Limits;
pub use multipliers::Multipliers;
pub use relaxed::Relaxed;
