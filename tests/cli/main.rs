//! The `lockmaster` command, as its users run it.

mod bad_input;
mod capacity;
mod case;
mod console;
mod difficult;
mod dispatch;
mod fit;
mod formats;
mod journal;
mod limits;
mod logs;
mod manual;
mod misreads;
mod places;
mod plan;
mod released;
mod round_trip;
mod rules;
mod savings;
mod server;
mod shell;
mod studies;
mod writing;
