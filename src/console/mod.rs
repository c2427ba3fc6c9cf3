//! Working live: the event feed behind `dispatch`, and the operator's console with its journal and server.

mod announcing;
mod cards;
mod clock;
mod closing;
mod command;
mod desk;
mod doubts;
mod fact;
mod feed;
mod guard;
mod journal;
mod listing;
mod log;
mod operator;
mod queue;
mod record;
mod rejection;
mod routes;
mod server;
mod starting;
mod state;
mod station;
#[cfg(test)]
mod tests;
mod ticking;
mod timeline;

pub(crate) use clock::Clock;
pub(crate) use feed::{Feed, FeedAnswer, FeedEvent};
pub(crate) use journal::{Inspected, JournalError};
pub(crate) use server::Server;
pub(crate) use station::{Console, Setup};
#[cfg(test)]
pub(crate) use {
    command::Command,
    log::LogPage,
    operator::{Preview, Receipt},
    routes::ErrorBody,
    starting::Room,
    state::State,
};
