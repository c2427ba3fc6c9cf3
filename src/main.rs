//! The `lockmaster` command.

fn main() -> std::process::ExitCode {
    lockmaster::run_command_line()
}
