//! Working live: the event feed behind `dispatch`, and the operator's console with its journal and server.

mod clock;
mod commands;
mod desk;
mod fact;
mod feed;
mod guard;
mod journal;
mod routes;
mod server;
mod state;
mod station;
#[cfg(test)]
mod tests;

pub(crate) use clock::Clock;
pub(crate) use feed::Feed;
pub(crate) use journal::{Inspected, JournalError};
pub(crate) use server::Server;
pub(crate) use station::Console;
