//! Shifts at the console, and feeds of events.

mod actions;
mod announcing;
mod closures;
mod feed;
mod harness;
mod journal;
mod log;
mod overdue;
mod proposals;
mod random;
mod record;
mod starts;
mod warnings;
