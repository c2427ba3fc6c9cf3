//! The events that the console takes. `dispatch` shares some.

use serde::Deserialize;

use crate::files::events::{Announce, Cancel, GivenDirection, GivenFlag, GivenInstant, NoteText, Text};

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "event", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Command {
    Announce(Announce),
    Cancel(Cancel),
    Start(Start),
    /// Starts the proposal that has this id, if it is still a current one.
    Confirm {
        proposal: Text,
    },
    /// The chamber's last lockage ended, or will end, at this time; by default now.
    End {
        chamber: Text,
        time: Option<GivenInstant>,
    },
    /// Gives up the lockage under way. The chamber is free where it started, and its ships are back in their places.
    Abort {
        chamber: Text,
    },
    Level(Level),
    Close(Close),
    Reopen(Reopen),
    /// Something for the other operators. It stays until it is dismissed.
    Note {
        text: NoteText,
    },
    /// Takes the note of this entry off the screens. The log keeps it.
    Dismiss {
        entry: Text,
    },
    /// Takes back an entry on which no later one depends; by default the latest.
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

/// Starts this lockage. With no keys it is empty.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(deny_unknown_fields)]
pub(crate) struct Start {
    pub chamber: Text,
    pub keys: Vec<Text>,
    /// For an empty lockage of a chamber that has not moved yet.
    pub direction: Option<GivenDirection>,
    /// When it began; by default now.
    pub time: Option<GivenInstant>,
    /// It happened against the rules. Only what is impossible is refused.
    pub force: Option<GivenFlag>,
}

/// Where the chamber's water stands.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(deny_unknown_fields)]
pub(crate) struct Level {
    pub chamber: Text,
    /// The way that its next lockage goes.
    pub ready_for: GivenDirection,
}

/// Closes the chamber; by default until it is reopened.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(deny_unknown_fields)]
pub(crate) struct Close {
    pub chamber: Text,
    /// Adds a closure from then on. Without it, the closure begins now, and replaces only one that was
    /// made without `from`.
    pub from: Option<GivenInstant>,
    pub until: Option<GivenInstant>,
}

/// Ends one closure: the one that was made without `from`, or else the only one that is running.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(deny_unknown_fields)]
pub(crate) struct Reopen {
    pub chamber: Text,
    /// Ends or withdraws instead the closure that begins then.
    pub from: Option<GivenInstant>,
}

#[derive(Deserialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub(super) enum Measured {
    Start(Start),
}
