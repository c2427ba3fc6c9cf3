//! Why the console does not take an event.

use super::journal::JournalError;
use crate::files::{InputError, Message};

pub(super) type Result<T> = std::result::Result<T, Rejection>;

#[derive(Debug)]
pub(super) enum Rejection {
    /// The event could never be taken.
    Malformed(InputError),
    /// It breaks this rule as things stand.
    Refused(&'static str, InputError),
    Journal(JournalError),
}

impl Rejection {
    pub fn by(rule: &'static str, fault: impl Into<Message>, remedy: &'static str) -> Self {
        Self::Refused(rule, InputError::new(fault, remedy))
    }
}

impl From<InputError> for Rejection {
    fn from(error: InputError) -> Self {
        Self::Malformed(error)
    }
}

impl From<JournalError> for Rejection {
    fn from(error: JournalError) -> Self {
        Self::Journal(error)
    }
}

pub(super) fn past_closure() -> InputError {
    InputError::new("is past", "give a later time, or leave it out").with_key("until")
}
