//! The command line: one thin file a command, which turns its flags into a request.

mod adversary;
mod advise;
mod call;
mod capacity;
mod check;
mod commands;
mod compare;
mod destination;
mod dispatch;
mod exit;
mod fit;
mod generate;
mod host;
mod locks;
mod output;
mod plan;
mod reading;
mod select;
mod serve;
mod settings;
mod signals;
mod terminal;
mod verify;

pub use call::{Call, CallError, Conversation, Reply, run_command_line};
