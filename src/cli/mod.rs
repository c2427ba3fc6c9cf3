//! The command line: one thin file a command, and the flags that they share.

mod adversary;
mod advise;
mod call;
mod capacity;
mod check;
mod commands;
mod compare;
mod destination;
mod dispatch;
mod fit;
mod generate;
mod host;
mod input;
mod locks;
mod outcome;
mod output;
mod plan;
mod select;
mod serve;
mod settings;
mod signals;
mod verify;
mod watch;

pub use call::{Call, CallError, Conversation, Reply, run_command_line};
