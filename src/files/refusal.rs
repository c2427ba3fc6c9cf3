//! What the model refuses, as bad input: with the user's name for the ship, and the user's kind of time.

use super::error::InputError;
use super::time::Notation;
use crate::model::ProblemError;

/// `ship` is what to call the ship, like `ship 3`.
pub(crate) fn refusal_of(error: &ProblemError, ship: &str, notation: &Notation) -> InputError {
    let (fault, remedy) = error.words(ship, &|span| notation.show_span(span));
    InputError::new(fault, remedy.to_owned())
}
