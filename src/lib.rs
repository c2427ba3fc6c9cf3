//! Decides which chamber of a waterway lock each arriving ship takes, and when.
//!
//! In scheduling terms, ships are jobs and chambers are related machines. All arithmetic is exact, and a
//! plan is called optimal only when that is proven.
//!
//! ```
//! use lockmaster::{Chamber, Lock, Options, Problem, Ship, Span, Status, Time, Total, plan, verify};
//!
//! let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
//! let problem = Problem::new(lock, [0, 5, 10, 60].map(|minute| Ship::new(Time::new(minute))))?;
//!
//! let best = plan(&problem, Options::new())?;
//! assert_eq!((best.status, best.summary.total_wait), (Status::Optimal, Total::new(10)));
//! assert_eq!(verify(&problem, &best.lockages), Ok(best.summary));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | describe a lock and its traffic | [`Chamber`], [`Lock`], [`Ship`], [`Problem`]; for real locks [`Class`], [`OpeningHours`] |
//! | plan a log, in hindsight or with a lookahead | [`plan`], [`Options`], [`wait_causes`] |
//! | decide live, or advise an operator | [`Dispatcher`], [`Refusal`] |
//! | judge any plan | [`verify`], [`find_places`] |
//! | ask whether anyone must wait, and why | [`check`], [`conflicts`], [`conflict_graph`] |
//! | keep the most ships when none may wait | [`select`] |
//! | ask how much lookahead is enough | [`advise`], [`NoWaitRule`], [`dilemma`], [`trap`] |
//! | make up traffic | [`Generator`] |
//! | read files, with the feature `files` | `Traffic`, `Frame`, `LockFile`, `ReadOptions`, `Notation` |
//! | write a plan and its reasons, with `files` | `write_plan`, `Wording` |
//! | find the lock that a log describes, with `files` | `Fit` |
//! | compare lookaheads and locks, with the feature `compare` | `Comparison` |
//! | ask how much more traffic a lock takes, with `compare` | `Capacity` |
//! | get all that a command gives, with its notices, tables and pictures, with the feature `service` | the module `service` |
//! | run a command from its flags, or send it live events as JSON, with `cli` | `Call`, `Conversation` |
//!
//! The default feature `cli` has all of those, and builds the `lockmaster` command. A program that only
//! needs this library should set `default-features = false`, and name the features that it uses.

// What only the command uses is idle without it. The full build still finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// The unit tests of the search share code with the tests of the library.
#[cfg(test)]
extern crate self as lockmaster;

mod model;
mod no_wait;
mod online;
mod planning;
mod search;
mod selection;
mod simulate;
mod study;
mod verify;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod console;
#[cfg(feature = "files")]
mod export;
#[cfg(feature = "files")]
mod files;
#[cfg(feature = "files")]
mod fit;
#[cfg(feature = "service")]
mod report;
#[cfg(all(test, feature = "cli"))]
mod schemas;
#[cfg(feature = "service")]
pub mod service;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
#[cfg(feature = "cli")]
pub use cli::{Call, CallError, Conversation, Reply};
#[cfg(feature = "files")]
pub use export::{Wording, write_plan};
#[cfg(feature = "files")]
pub use files::{
    Column, DateOrder, DecimalMark, Frame, InputError, LockFile, Midnight, Notation, Notice, NoticeKind,
    Provenance, ReadOptions, Setting, SettingValue, Traffic,
};
#[cfg(feature = "files")]
pub use fit::{Agreement, Fit};
pub use model::{
    Basis, Chamber, Class, Closure, Direction, Lock, Lockage, LongWait, NumberError, Objective, OpeningHours,
    Place, Plan, Problem, ProblemError, Reason, RuleLine, RunnerUp, Ship, Size, Span, Status, Stop, Summary,
    Time, Total, WaitCause, Work, find_places, wait_causes,
};
pub use no_wait::{
    Advice, Conflict, Edge, Guarantee, LockCase, NoWaitRule, Pattern, Verdict, Workload, advise, check,
    conflict_graph, conflicts,
};
pub use online::{Dispatcher, Options, PlanError, Policy, Refusal};
pub use planning::{plan, plan_watched};
pub use search::Progress;
pub use selection::{Selection, select, select_watched};
pub use study::{AdversaryError, Delays, Dilemma, Generator, GeneratorError, Trap, dilemma, trap};
#[cfg(feature = "compare")]
pub use study::{Capacity, Comparison, Growth, Outcome, Outlook, Run};
pub use verify::{Fault, InvalidPlan, Violation, verify};
