//! The `lockmaster` command, as its users run it.

mod bad_input;
mod console;
mod dispatch;
mod formats;
mod journal;
mod manual;
mod misreads;
mod plan;
mod server;
mod shell;
mod studies;
mod writing;
