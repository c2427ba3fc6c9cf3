//! Decides which chamber of a waterway lock each arriving ship takes, and when.

mod model;
mod verify;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
pub use model::{
    Basis, Chamber, Closure, Direction, Lock, Lockage, NumberError, Objective, Plan, Problem, ProblemError,
    Reason, RuleLine, RunnerUp, Ship, Size, Span, Status, Stop, Summary, Time, Total, WaitCause, Work,
    wait_causes,
};
pub use verify::{Fault, Violation, verify};
