//! The command line: one thin file a command.

use std::process::ExitCode;

/// The body of the `lockmaster` binary; not part of the library's interface.
pub fn run_command_line() -> ExitCode {
    ExitCode::SUCCESS
}
