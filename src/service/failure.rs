//! Why a request has no response.

use crate::files::{InputError, Message};

/// Why a command has no result. An answer of no is a result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// Bad input or usage, for which the command exits with 2.
    #[error(transparent)]
    Input(#[from] InputError),
    /// It could not finish, for which the command exits with 3.
    #[error("{0}")]
    Unfinished(String),
}

impl Failure {
    /// Bad input that has no single place or value.
    pub(crate) fn refusal(message: impl Into<Message>) -> Self {
        Self::Input(InputError::new(message, ""))
    }
}
