//! The commands, for a program to run: a request goes in, and a response comes out.
//!
//! Each command has a request, like [`PlanRequest`], whose fields are the command's settings. The command line
//! and the Python package do nothing but fill these in, so a program gets the same answers as they do. A
//! [`Response`] has the command's notices, writes itself in each of the command's formats, and holds a typed
//! report, like [`PlanReport`].
//!
//! ```
//! use lockmaster::service::{CompareRequest, Format, Input, LockInput, Request};
//!
//! let log = Input::bytes("log.csv", "ETA\n08:00\n08:10\n08:25\n08:30\n");
//! let mut request = CompareRequest::new(log, [LockInput::chambers("20m,45m")]);
//! request.lookaheads = vec!["1h".parse()?];
//!
//! let response = request.run()?;
//! assert!(response.notices()[0].to_string().contains("arrival from \"ETA\""));
//! let saving = &response.report().savings()[0];
//! assert!(saving.cost <= saving.keeper_cost);
//! assert!(response.to_bytes(Format::Svg)?.starts_with(b"<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Make a request with `new` and then set its fields, since later releases add more. A [`Caller`] can follow long
//! work, hurry it or cancel it.

mod adversary;
mod advise;
mod capacity;
mod check;
mod compare;
mod dispatch;
mod failure;
mod fit;
mod generate;
mod input;
mod invocation;
mod plan;
mod request;
mod select;
mod settings;
mod values;
mod verify;

pub use adversary::{AdversaryRequest, Ratio};
pub use advise::AdviseRequest;
pub use capacity::CapacityRequest;
pub use check::CheckRequest;
pub use compare::CompareRequest;
pub use dispatch::DispatchRequest;
pub(crate) use dispatch::FeedSettings;
pub use failure::Failure;
pub use fit::FitRequest;
pub(crate) use generate::MOST_GENERATED;
pub use generate::{GenerateRequest, Rate, Weighted};
pub(crate) use input::read_problem;
pub use input::{Input, LockInput};
pub use invocation::Caller;
pub(crate) use invocation::Invocation;
pub use plan::{ColourBy, PlanRequest};
pub use request::{Request, Response};
pub use select::SelectRequest;
pub(crate) use settings::MOST_THREADS;
pub use settings::{PolicyName, SearchLimits, SearchSettings};
pub use values::{Factor, GivenSpan, Lookahead};
pub use verify::VerifyRequest;

pub use crate::report::Format;
pub use crate::report::adversary::AdversaryReport;
pub use crate::report::advice::AdviseReport;
pub use crate::report::capacity::{CapacityReport, LockOutlook};
pub use crate::report::check::CheckReport;
pub use crate::report::compare::{CompareReport, LockSaving};
pub use crate::report::fit::FitReport;
pub use crate::report::plan::PlanReport;
pub use crate::report::selection::SelectReport;
pub use crate::report::traffic::GenerateReport;
pub use crate::report::verify::VerifyReport;
