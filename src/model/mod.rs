//! Time, ships, chambers and plans: validated data, and the model's rules.
//!
//! Each rule has one file, which the search, the policies and the console ask: `access`, `load`, `places`, `start`,
//! `overtaking` and `cost`. Only `verify` states them again.

pub(crate) mod access;
pub(crate) mod admission;
mod basic;
mod cause;
mod chamber;
mod chamber_set;
mod class;
mod closure;
pub(crate) mod cost;
mod decimal;
mod error;
mod field;
mod hours;
pub(crate) mod load;
mod lock;
mod lockage;
pub(crate) mod overtaking;
pub(crate) mod places;
mod plan;
mod problem;
mod reason;
mod ship;
pub(crate) mod start;
mod summary;
mod terms;
mod time;

pub(crate) use access::Bar;
pub(crate) use basic::Basic;
pub(crate) use cause::{Hindrance, each_wait, hindrances, hindrances_from};
pub use cause::{WaitCause, wait_causes};
pub use chamber::Chamber;
pub(crate) use chamber_set::ChamberSet;
pub use class::Class;
pub use closure::Closure;
pub(crate) use cost::LinearCost;
pub use cost::Objective;
pub use decimal::NumberError;
pub(crate) use decimal::{Decimal, SCALE};
pub use error::ProblemError;
pub(crate) use field::{Field, FieldValue, Form};
pub use hours::OpeningHours;
pub(crate) use hours::{Calendar, Sheet};
pub(crate) use load::{Load, Misfit, ShipNeeds};
pub use lock::{Lock, LongWait};
pub use lockage::{Lockage, Place};
pub(crate) use overtaking::Line;
pub use places::find_places;
pub(crate) use places::{Basin, Effort, Fleet, Hull, Placement, decide};
pub use plan::{Plan, Status, Stop};
pub use problem::Problem;
pub(crate) use reason::Constraint;
pub use reason::{Basis, Reason, RuleLine, RunnerUp};
pub(crate) use ship::Particulars;
pub use ship::{Direction, Ship, Size, Work};
pub(crate) use start::{ChamberState, Trip};
pub use summary::Summary;
pub use time::{Span, Time, Total};
