//! A command that a program runs in memory.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use anstream::adapter::strip_bytes;
use clap::ValueEnum;

use super::commands::Command;
use super::dispatch::Session;
use super::host::{Host, Input, Kept};
use super::outcome::{Failure, exit_code};
use super::output::names;
use crate::console::FeedAnswer;
use crate::files::{Frame, InputError, Provenance};
use crate::report::Format;

/// The body of the `lockmaster` binary; not part of the library's interface.
pub fn run_command_line() -> ExitCode {
    Call::new(std::env::args_os().skip(1)).print().into()
}

/// A command with its flags, and inputs that need not be files. It gives the command's own answers, so
/// bindings to other languages need no rules of their own.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use lockmaster::{Call, Column, Frame};
///
/// let log = Frame::new([("arrival".to_owned(), Column::Whole(vec![0, 5]))]);
/// let reply = Call::new(["plan", "log", "--chambers", "20"]).with_frame("log", log).run(|_, _| ControlFlow::Continue(()))?;
/// assert!(reply.ships().unwrap().columns.contains(&("wait".to_owned(), Column::Whole(vec![0, 15]))));
/// assert!(reply.write("svg")?.starts_with(b"<svg"));
/// # Ok::<(), lockmaster::CallError>(())
/// ```
pub struct Call {
    arguments: Vec<OsString>,
    inputs: Vec<(PathBuf, Input)>,
}

/// Why a [`Call`] has no reply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CallError {
    /// Bad input or usage, for which the command exits with 2.
    #[error(transparent)]
    Input(#[from] InputError),
    /// It could not finish, for which the command exits with 3.
    #[error("{0}")]
    Unfinished(String),
}

fn error(failure: Failure) -> CallError {
    match failure {
        Failure::Unfinished(message) => CallError::Unfinished(message),
        failure => CallError::Input(failure.into()),
    }
}

impl Call {
    /// The `arguments` begin with the command's name, like `plan`.
    pub fn new(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        Self { arguments: arguments.into_iter().map(Into::into).collect(), inputs: Vec::new() }
    }

    /// Where an argument gives `name` as a file, these bytes are read.
    #[must_use]
    pub fn with_file(mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.inputs.push((name.into(), Input::File(bytes.into())));
        self
    }

    /// Where an argument gives `name` as the traffic, this frame is read.
    #[must_use]
    pub fn with_frame(mut self, name: &str, frame: Frame) -> Self {
        self.inputs.push((name.into(), Input::Frame(frame)));
        self
    }

    fn command(&self) -> Result<Command, InputError> {
        Command::parse(&self.arguments).map_err(|error| {
            let text = error.to_string();
            let fault = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            InputError::new(fault.split_whitespace().collect::<Vec<_>>().join(" "), "")
        })
    }

    /// Runs any command that has one result, and prints nothing. `watch` hears how much is done of how much,
    /// from any thread. Once it breaks, the work is hurried to its end.
    ///
    /// # Errors
    ///
    /// Where the command would exit with 2 or 3. An answer of no is a reply.
    pub fn run(self, watch: impl Fn(usize, usize) -> ControlFlow<()> + Sync) -> Result<Reply, CallError> {
        let no_result = || InputError::new("this command has no result to keep", "print it");
        let command = match self.command()? {
            Command::Adversary(_)
            | Command::Dispatch(_)
            | Command::Serve(_)
            | Command::Completions { .. }
            | Command::Man => {
                return Err(no_result().into());
            }
            command => command,
        };
        let host = Host { listener: Some(&watch), inputs: self.inputs.into(), ..Host::default() };
        command.run(&host).map_err(error)?;
        let kept = host.kept.take().ok_or_else(no_result)?;
        Ok(Reply { kept, notices: host.notices.take(), provenance: host.provenance.take() })
    }

    /// Begins a `dispatch`.
    ///
    /// # Errors
    ///
    /// If it is another command, or its flags or lock are refused.
    pub fn converse(self) -> Result<Conversation, CallError> {
        let Command::Dispatch(args) = self.command()? else {
            return Err(InputError::new("only `dispatch` takes events", "run this command").into());
        };
        let host = Host {
            listener: Some(&|_, _| ControlFlow::Continue(())),
            inputs: self.inputs.into(),
            ..Host::default()
        };
        Session::open(args, &host).map(Conversation).map_err(error)
    }

    /// Runs it as the whole work of this process, with its terminal and its signals. Returns the exit code.
    pub fn print(self) -> u8 {
        match Command::parse(&self.arguments) {
            Ok(command) => exit_code(command.run(&Host { inputs: self.inputs.into(), ..Host::default() })),
            Err(error) => {
                // There is nobody left to tell if that fails.
                let _ = error.print();
                error.exit_code() as u8
            }
        }
    }
}

/// The result of a [`Call`].
pub struct Reply {
    kept: Kept,
    notices: Vec<String>,
    provenance: Provenance,
}

impl Reply {
    /// What the command would have said on standard error.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// How its ships relate to the traffic that was given.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// Whether instants are clock times, and durations seconds.
    pub fn has_clock_times(&self) -> bool {
        self.kept.notation.is_clock()
    }

    /// What the command writes with this `--format`.
    ///
    /// # Errors
    ///
    /// If it has no such format.
    pub fn write(&self, format: &str) -> Result<Vec<u8>, CallError> {
        let unknown = || {
            InputError::new("is no format of this result", format!("use one of {}", names(self.kept.formats)))
        };
        let known = Format::from_str(format, true).ok().filter(|it| self.kept.formats.contains(it));
        let (format, mut bytes) = (known.ok_or_else(|| unknown().with_value(format))?, Vec::new());
        self.kept
            .product
            .write(&mut bytes, format)
            .map_err(|error| CallError::Unfinished(error.to_string()))?;
        Ok(if format == Format::Table { strip_bytes(&bytes).into_vec() } else { bytes })
    }

    /// Its JSON, but without a plan's `lockages` and `ships`.
    pub fn outline(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing JSON to memory cannot fail.
        let _ = self.kept.product.outline(&mut bytes);
        bytes
    }

    /// The ships of a plan, a selection or generated traffic, with the members of their JSON as columns.
    /// Where no ship has a name, `name` holds their numbers, and not those as text.
    pub fn ships(&self) -> Option<Frame> {
        self.kept.product.ships()
    }
}

/// A `dispatch` under way. Events and answers are JSON, one to a string.
pub struct Conversation(Session);

impl Conversation {
    /// What follows from `event`.
    ///
    /// # Errors
    ///
    /// If it is refused, which changes nothing.
    pub fn send(&mut self, event: &str) -> Result<Vec<String>, InputError> {
        self.0.take(event.as_bytes()).map(lines)
    }

    /// What the end of input brings.
    pub fn finish(mut self) -> Vec<String> {
        lines(self.0.finish())
    }
}

fn lines(answers: Vec<FeedAnswer>) -> Vec<String> {
    answers.iter().filter_map(|it| serde_json::to_string(it).ok()).collect()
}
