//! A command that a program runs from its flags.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::process::ExitCode;

use super::commands::CommandFlags;
use super::dispatch::Session;
use super::exit::exit_code;
use super::host::Host;
use crate::console::FeedAnswer;
use crate::files::{Frame, InputError, Notice};
/// Why a [`Call`] has no reply.
pub use crate::service::Failure as CallError;
use crate::service::{Caller, DispatchRequest, Input, Response};

/// The body of the `lockmaster` binary; not part of the library's interface.
pub fn run_command_line() -> ExitCode {
    Call::new(std::env::args_os().skip(1)).print().into()
}

/// A command with its flags, and inputs that need not be files. The requests of
/// [`service`](crate::service) do the same with typed settings and results.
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
    inputs: Vec<Input>,
}

impl Call {
    /// The `arguments` begin with the command's name, like `plan`.
    pub fn new(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        Self { arguments: arguments.into_iter().map(Into::into).collect(), inputs: Vec::new() }
    }

    /// Where an argument gives `name` as a file, these bytes are read.
    #[must_use]
    pub fn with_file(mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.inputs.push(Input::bytes(name, bytes));
        self
    }

    /// Where an argument gives `name` as the traffic, this frame is read.
    #[must_use]
    pub fn with_frame(mut self, name: &str, frame: Frame) -> Self {
        self.inputs.push(Input::frame(name, frame));
        self
    }

    fn command(&self) -> Result<CommandFlags, InputError> {
        CommandFlags::parse(&self.arguments).map_err(|error| {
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
            CommandFlags::Adversary(_)
            | CommandFlags::Dispatch(_)
            | CommandFlags::Serve(_)
            | CommandFlags::Completions { .. }
            | CommandFlags::Man => {
                return Err(no_result().into());
            }
            command => command,
        };
        let host = Host::new(self.inputs, Some(&watch));
        command.run(&host)?;
        let response = host.into_response().ok_or_else(no_result)?;
        Ok(Reply { notices: response.notices().iter().map(Notice::to_string).collect(), response })
    }

    /// Begins a `dispatch`.
    ///
    /// # Errors
    ///
    /// If it is another command, or its flags or lock are refused.
    pub fn converse(self) -> Result<Conversation, CallError> {
        let CommandFlags::Dispatch(args) = self.command()? else {
            return Err(InputError::new("only `dispatch` takes events", "run this command").into());
        };
        Conversation::open(args.request(&Host::new(self.inputs, None)), &())
    }

    /// Runs it as the whole work of this process, with its terminal and its signals. Returns the exit code.
    pub fn print(self) -> u8 {
        match CommandFlags::parse(&self.arguments) {
            Ok(command) => exit_code(command.run(&Host::new(self.inputs, None))),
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
    response: Box<Response>,
    notices: Vec<String>,
}

impl Reply {
    /// What the command would have said on standard error.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Whether instants are clock times, and durations seconds.
    pub fn has_clock_times(&self) -> bool {
        self.response.has_clock_times()
    }

    /// What the command writes with this `--format`.
    ///
    /// # Errors
    ///
    /// If it has no such format.
    pub fn write(&self, format: &str) -> Result<Vec<u8>, CallError> {
        self.response.to_bytes(self.response.format_named(format)?)
    }

    /// As [`Response::outline`].
    pub fn outline(&self) -> Vec<u8> {
        self.response.outline()
    }

    /// As [`Response::ships`].
    pub fn ships(&self) -> Option<Frame> {
        self.response.ships()
    }
}

/// A `dispatch` under way. Events and answers are JSON, one to a string.
pub struct Conversation(Session);

impl Conversation {
    /// Begins one. `caller` hears the notices about its settings.
    ///
    /// # Errors
    ///
    /// If its settings or its lock are refused.
    pub fn open(request: DispatchRequest, caller: &dyn Caller) -> Result<Self, CallError> {
        Session::open(request, caller).map(Self)
    }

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
    answers.iter().filter_map(|answer| serde_json::to_string(answer).ok()).collect()
}
