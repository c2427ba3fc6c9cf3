//! How a command ends, and what it says on standard error.

use std::fmt::Display;
use std::io::Write;

use anstyle::{AnsiColor, Style};

use crate::files::InputError;

/// A command's answer. No is exit code 1.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    Yes,
    No,
}

pub(super) enum Failure {
    /// Exit code 2.
    Input(String),
    /// Exit code 2 too, with a place.
    Refused(InputError),
    /// Exit code 3.
    Unfinished(String),
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Refused(error)
    }
}

impl From<Failure> for InputError {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Refused(error) => error,
            Failure::Input(message) | Failure::Unfinished(message) => Self::new(message, ""),
        }
    }
}

pub(super) type Outcome = Result<Answer, Failure>;

pub(super) fn exit_code(outcome: Outcome) -> u8 {
    let (code, message) = match outcome {
        Ok(answer) => return u8::from(answer == Answer::No),
        Err(Failure::Input(message)) => (2, message),
        Err(Failure::Refused(error)) => (2, error.to_string()),
        Err(Failure::Unfinished(message)) => (3, message),
    };
    say("error", AnsiColor::Red, &message);
    code
}

pub(super) fn notice(message: impl Display) {
    say("note", AnsiColor::Cyan, &message.to_string());
}

fn say(label: &str, colour: AnsiColor, message: &str) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    let lines: Vec<_> = message.split('\n').map(crate::files::printable).collect();
    // There is nobody left to tell if standard error is closed.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", lines.join("\n"));
}
