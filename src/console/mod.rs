//! Working live: the event feed behind `dispatch`, and the operator's console with its journal and server.

mod clock;
mod command;
mod desk;
mod exhibits;
mod fact;
mod feed;
mod guard;
mod journal;
mod operator;
mod rejection;
mod routes;
mod server;
mod state;
mod station;
#[cfg(test)]
mod tests;
mod ticking;

pub(crate) use clock::Clock;
pub(crate) use feed::{Feed, FeedAnswer, FeedEvent};
pub(crate) use journal::{Inspected, JournalError};
pub(crate) use server::Server;
pub(crate) use station::Console;
#[cfg(test)]
pub(crate) use {
    command::Command,
    operator::{Preview, Receipt},
    routes::ErrorBody,
    state::State,
};
