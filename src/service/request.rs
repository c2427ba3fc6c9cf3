//! What all requests and all responses have in common.

use std::io::{self, BufWriter, Write};

use super::failure::Failure;
use super::invocation::{Caller, Invocation};
use crate::files::{Frame, InputError, Notation, Notice, Provenance};
use crate::report::{Format, Report, Unstyled};

/// A command with its inputs and settings. Only this crate implements it.
pub trait Request: Sized {
    /// What the command finds.
    type Report: Report;

    /// What [`Caller::progress`] counts, like `ships` or `runs`.
    const PROGRESS_UNIT: &'static str = "ships";

    /// Runs the command. It prints nothing, and writes no file.
    ///
    /// # Errors
    ///
    /// If the input is refused, or the work cannot be finished. An answer of no is a response.
    fn run(self) -> Result<Response<Self::Report>, Failure> {
        self.run_for(&())
    }

    /// As [`run`](Self::run), for a `caller` who follows the work.
    ///
    /// # Errors
    ///
    /// As for [`run`](Self::run), and if the caller cancels.
    fn run_for(self, caller: &dyn Caller) -> Result<Response<Self::Report>, Failure> {
        let invocation = Invocation::new(caller);
        let cancelled = || Failure::Unfinished("the work was cancelled".into());
        let report = invocation.unless_cancelled(|| self.perform(&invocation)).ok_or_else(cancelled)??;
        Ok(Response {
            notices: invocation.notices.into_inner(),
            provenance: invocation.provenance.into_inner(),
            report,
        })
    }

    #[doc(hidden)]
    fn perform(self, invocation: &Invocation) -> Result<Self::Report, Failure>;
}

/// What a command gives: its report and its notices. A `Box<Response>` holds that of any command.
pub struct Response<R: ?Sized = dyn Report> {
    notices: Vec<Notice>,
    provenance: Provenance,
    pub(crate) report: R,
}

impl<R: Report + ?Sized> Response<R> {
    /// What the command found, as values.
    pub fn report(&self) -> &R {
        &self.report
    }

    /// What was chosen, left out or doubted. Show these to the user.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// False where the command exits with 1, as for a plan that is not valid.
    pub fn is_yes(&self) -> bool {
        self.report.is_yes()
    }

    /// How its times are written.
    pub fn notation(&self) -> &Notation {
        self.report.notation()
    }

    /// Whether instants are clock times, and durations seconds.
    pub fn has_clock_times(&self) -> bool {
        self.notation().is_clock()
    }

    /// The formats that it has. The first is the command's default.
    pub fn formats(&self) -> &[Format] {
        self.report.formats()
    }

    /// Writes what the command writes in `format`, piece by piece. A table has no colours.
    ///
    /// # Errors
    ///
    /// If it has no such format, or `out` fails.
    pub fn write(&self, out: impl Write, format: Format) -> Result<(), Failure> {
        if !self.formats().contains(&format) {
            return Err(self.no_such_format(&format.to_string()).into());
        }
        self.write_plainly(&mut BufWriter::new(out), format)
            .map_err(|error| Failure::Unfinished(error.to_string()))
    }

    /// As [`write`](Self::write), to memory.
    ///
    /// # Errors
    ///
    /// If it has no such format, or is too large for it.
    pub fn to_bytes(&self, format: Format) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        self.write(&mut bytes, format)?;
        Ok(bytes)
    }

    /// The format that it has under a name or a file's extension, like `svg` or `txt`.
    ///
    /// # Errors
    ///
    /// If it has none.
    pub fn format_named(&self, name: &str) -> Result<Format, InputError> {
        let own = Format::named(name).filter(|format| self.formats().contains(format));
        own.ok_or_else(|| self.no_such_format(name))
    }

    /// Its JSON, but without a plan's `lockages` and `ships`.
    pub fn outline(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing JSON to memory cannot fail.
        let _ = self.report.outline(&mut bytes);
        bytes
    }

    /// The ships of a plan, a selection or generated traffic, with the members of their JSON as columns.
    /// Where no ship has a name, `name` holds their numbers, and not those as text.
    pub fn ships(&self) -> Option<Frame> {
        self.report.ships()
    }

    /// How its ships relate to the traffic that was given.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    fn write_plainly(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Table => self.report.write(&mut Unstyled::new(out), format)?,
            _ => self.report.write(out, format)?,
        }
        out.flush()
    }

    fn no_such_format(&self, name: &str) -> InputError {
        let remedy = format!("use one of {}", Format::list(self.formats()));
        InputError::new("is no format of this result", remedy).with_value(name)
    }
}

impl<R: ?Sized> std::fmt::Debug for Response<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Response").field("notices", &self.notices).finish_non_exhaustive()
    }
}
