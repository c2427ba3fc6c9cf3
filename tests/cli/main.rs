//! The `lockmaster` command, as its users run it.

mod bad_input;
mod console;
mod dispatch;
mod formats;
mod manual;
mod plan;
mod server;
mod shell;
mod studies;
