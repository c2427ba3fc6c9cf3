//! The library, against brute force and the plan checker.

mod adversaries;
mod brute_force;
mod cases;
mod conflicts;
mod crowded;
mod dispatcher;
mod draw;
mod generator;
mod hindsight;
mod keeper;
mod layers;
#[cfg(all(feature = "files", feature = "compare"))]
mod library;
mod model;
mod moves;
mod no_wait;
mod online;
mod places;
mod reasons;
mod released;
mod rules;
mod samples;
mod selection;
mod standby;
mod verify;
