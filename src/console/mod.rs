//! Working live: the event feed behind `dispatch`, and the operator's console with its journal and server.
//!
//! An event of the console goes one way. `intake` reads it as an `Action`, and turns that into a `Fact` or refuses
//! it. The `Journal` stores the fact, and the `Desk` applies it to the state of the lock. A `Forecast` is then made
//! on a copy of that state, and `views` show both. The `Station` holds these, and a `Console` adds the clock.

mod clock;
mod command;
mod desk;
mod fact;
mod feed;
mod forecast;
mod guard;
mod intake;
mod journal;
mod listing;
mod playback;
mod present;
mod register;
mod rejection;
mod routes;
mod running;
mod server;
mod setup;
mod station;
#[cfg(test)]
mod tests;
mod views;

pub(crate) use clock::Clock;
pub(crate) use feed::{Feed, FeedAnswer, FeedEvent};
pub(crate) use journal::{Inspected, JournalError};
pub(crate) use running::Console;
pub(crate) use server::Server;
pub(crate) use setup::Setup;
#[cfg(test)]
pub(crate) use {
    command::Command,
    routes::ErrorBody,
    running::{Preview, Receipt},
    views::{LogPage, Room, State},
};
