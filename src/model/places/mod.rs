//! The rule: where ships lie in a chamber that has a length and a width. `docs/search.md` has the method.
//!
//! What is left of a placement when a ship is taken out has one too: its guests move in to where it lay.

mod complete;
mod finding;
mod greedy;
mod layout;
mod placement;
mod proofs;
mod rule;
mod search;
mod slices;

pub use finding::find_places;
pub(crate) use layout::{Basin, Fleet, Hull};
pub(crate) use placement::Placement;
pub(crate) use rule::{basin, give_places, has_places, has_places_for, hull, place_ships};
pub(crate) use search::{Effort, decide};
