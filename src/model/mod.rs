//! Time, ships, chambers and plans: validated data, and the model's rules as the solvers use them.

mod cause;
mod chamber;
mod decimal;
mod lock;
mod plan;
mod problem;
mod reason;
mod ship;
mod summary;
mod time;

pub use cause::{WaitCause, wait_causes};
pub(crate) use chamber::ChamberState;
pub use chamber::{Chamber, Closure};
pub use decimal::NumberError;
pub(crate) use decimal::{Decimal, SCALE};
pub use lock::Lock;
pub use plan::{Lockage, Objective, Plan, Status, Stop};
pub use problem::{Problem, ProblemError};
pub use reason::{Basis, Reason, RuleLine, RunnerUp};
pub use ship::{Direction, Ship, Size, Work};
pub use summary::Summary;
pub use time::{Span, Time, Total};
