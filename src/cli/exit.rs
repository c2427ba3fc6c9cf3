//! How a command ends, and what it says on standard error.

use std::fmt::Display;
use std::io::Write;

use anstyle::{AnsiColor, Style};

use crate::service::Failure;

/// A command's answer. No is exit code 1.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    Yes,
    No,
}

pub(super) type Exit = Result<Answer, Failure>;

pub(super) fn exit_code(exit: Exit) -> u8 {
    match exit {
        Ok(answer) => u8::from(answer == Answer::No),
        Err(failure) => {
            say("error", AnsiColor::Red, &failure.to_string());
            if matches!(failure, Failure::Input(_)) { 2 } else { 3 }
        }
    }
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
