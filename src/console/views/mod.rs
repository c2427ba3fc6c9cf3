//! What screens and other systems get to see. Nothing here changes the console.

mod cards;
mod log;
mod numbered;
mod query;
mod queue;
mod record;
mod room;
mod state;
mod timeline;

pub(crate) use log::LogPage;
pub(super) use record::{Download, Record};
pub(crate) use room::Room;
pub(super) use state::ClockFace;
pub(crate) use state::State;
pub(super) use timeline::timeline_svg;
