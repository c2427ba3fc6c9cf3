//! The console's events, with every value read.

use crate::model::{Direction, Ship, Time};
use crate::online::Attempt;

/// Chambers are named by their index in the lock, and ships in hand by their id. The meanings are those of
/// [`Command`](crate::console::command::Command).
#[derive(Debug)]
pub(in crate::console) enum Action {
    Announce {
        key: String,
        ship: Ship,
        /// Whether it has reported at the lock. By default it has if its arrival is not in the future.
        here: Option<bool>,
    },
    Cancel {
        ship: usize,
    },
    Start(Attempt),
    End {
        chamber: usize,
        time: Time,
    },
    Abort {
        chamber: usize,
    },
    Level {
        chamber: usize,
        ready_for: Direction,
    },
    Close {
        chamber: usize,
        from: Option<Time>,
        until: Option<Time>,
    },
    Reopen {
        chamber: usize,
        from: Option<Time>,
    },
    Note {
        text: String,
    },
    Dismiss {
        entry: i64,
    },
    /// By default, the latest entry.
    Undo {
        entry: Option<i64>,
    },
    SetClockBack {
        to: Time,
    },
}
