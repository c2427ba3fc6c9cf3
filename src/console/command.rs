//! The events that the console takes.

use serde::Deserialize;

use crate::files::events::{Announce, Cancel, GivenDirection, GivenInstant, Text};

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "event", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Command {
    Announce(Announce),
    Cancel(Cancel),
    Start(Start),
    /// Starts the proposal that has this id, if it is still the current one.
    Confirm {
        proposal: Text,
    },
    /// The chamber's last lockage ended, or will end, at this time; by default now.
    End {
        chamber: Text,
        time: Option<GivenInstant>,
    },
    /// Closes the chamber from now; by default until it is reopened.
    Close {
        chamber: Text,
        until: Option<GivenInstant>,
    },
    /// Ends the chamber's current closure.
    Reopen {
        chamber: Text,
    },
    /// Takes back the latest entry. If `entry` is given, it must be that one.
    Undo {
        entry: Option<Text>,
    },
    /// Sets the console's clock back to the machine's, with all that was recorded while that was ahead.
    SetClockBack {},
    /// Ignored, since the console keeps its own time. A feed that also drives `dispatch` may send it.
    Clock {
        #[serde(rename = "time")]
        _time: Option<GivenInstant>,
    },
}

/// Starts this lockage now. With no keys it is empty.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(deny_unknown_fields)]
pub(crate) struct Start {
    pub chamber: Text,
    pub keys: Vec<Text>,
    /// For an empty lockage of a chamber that has not moved yet.
    pub direction: Option<GivenDirection>,
}

/// What can be priced before it is done.
#[derive(Deserialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub(super) enum Previewed {
    Start(Start),
}
