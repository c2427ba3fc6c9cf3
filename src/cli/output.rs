//! Where a result goes, and in which format.

use std::fs::OpenOptions;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::destination::{Destination, replace};
use crate::report::Unstyled;
use crate::service::{Failure, Format};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    #[arg(long, hide_possible_values = true)]
    format: Option<Format>,
    /// Write to this file, in the format of its extension. It is replaced only once the result is whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, aliases) = self.names().split_first()?;
        let help = match self {
            Self::Table => Some("For people"),
            Self::Xlsx => Some("An Excel workbook"),
            Self::Html => Some("A page that loads nothing"),
            Self::Dot => Some("Graphviz"),
            Self::Json | Self::Csv | Self::Svg => None,
        };
        Some(PossibleValue::new(name).aliases(aliases).help(help))
    }
}

/// The help of `--format`, for a command that has these.
pub(super) fn offering(formats: &[Format]) -> impl FnOnce(clap::Arg) -> clap::Arg {
    move |arg| arg.help(format!("One of {} [default: {}]", Format::list(formats), formats[0]))
}

pub(super) struct Target {
    pub format: Format,
    destination: Destination,
}

impl OutputArgs {
    /// For a command whose `-o` means something else.
    pub fn printing(format: Option<Format>) -> Self {
        Self { format, output: None }
    }

    /// Settles the format among `formats`, whose first is the default, before any work is done. No file
    /// of `inputs` may be overwritten.
    pub fn target(&self, formats: &[Format], inputs: &[Option<&Path>]) -> Result<Target, Failure> {
        let choices = Format::list(formats);
        let file = self.output.clone().filter(|path| path != Path::new("-"));
        let by_extension = file.as_deref().and_then(Path::extension).map(|extension| {
            let unknown = format!(
                "-o: the extension {extension:?} names no format; use one of {choices}, or give `--format`"
            );
            Format::named(&extension.to_string_lossy()).ok_or_else(|| Failure::refusal(unknown))
        });
        let format = self.format.map(Ok).or(by_extension).transpose()?.unwrap_or(formats[0]);
        if !formats.contains(&format) {
            return Err(Failure::refusal(format!(
                "this command has no format {format}; use one of {choices}"
            )));
        }
        let target = Target::new(format, file.as_deref(), inputs)?;
        if format == Format::Xlsx && !target.is_file() && io::stdout().is_terminal() {
            return Err(Failure::refusal("a workbook needs a file; give `-o plan.xlsx`"));
        }
        Ok(target)
    }
}

impl Target {
    pub fn new(format: Format, file: Option<&Path>, inputs: &[Option<&Path>]) -> Result<Self, Failure> {
        let inputs: Vec<&Path> = inputs.iter().flatten().copied().collect();
        Ok(Self { format, destination: Destination::of(file, &inputs)? })
    }

    pub fn is_file(&self) -> bool {
        !matches!(self.destination, Destination::StandardOutput)
    }

    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        let is_table = self.format == Format::Table;

        let plainly = |sink: &mut dyn Write, write| {
            if is_table { buffered(Unstyled::new(sink), write) } else { buffered(sink, write) }
        };
        match &self.destination {
            Destination::StandardOutput if is_table => {
                quiet_on_closed_pipe(buffered(anstream::stdout().lock(), write))
            }
            Destination::StandardOutput => print(write),
            Destination::StandardError => quiet_on_closed_pipe(plainly(&mut io::stderr().lock(), write)),
            Destination::Stream(path) => {
                let stream = OpenOptions::new().append(true).open(path);
                quiet_on_closed_pipe(stream.and_then(|mut stream| plainly(&mut stream, write)))
            }
            Destination::File(path) => replace(path, |draft| plainly(draft, write)).map_err(|error| {
                Failure::Unfinished(format!(
                    "{} could not be written, and is as it was: {error}",
                    path.display()
                ))
            }),
        }
    }
}

pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    quiet_on_closed_pipe(buffered(io::stdout().lock(), write))
}

pub(super) fn quiet_on_closed_pipe(result: io::Result<()>) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Unfinished(format!("the result could not be written: {error}")))
        }
        _ => Ok(()),
    }
}

fn buffered(sink: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    write(&mut out)?;
    out.flush()
}
