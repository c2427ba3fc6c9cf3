//! Where a result goes, and in which format.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::Failure;
use crate::report::Format;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    #[arg(long, hide_possible_values = true)]
    format: Option<Format>,
    /// Write to this file, in the format of its extension. It is replaced only once the result is whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn names(formats: &[Format]) -> String {
    formats.iter().map(|format| format!("{format:?}").to_lowercase()).collect::<Vec<_>>().join(", ")
}

/// The help of `--format`, for a command that has these.
pub(super) fn offering(formats: &[Format]) -> impl FnOnce(clap::Arg) -> clap::Arg {
    move |arg| arg.help(format!("One of {} [default: {}]", names(formats), names(&formats[..1])))
}

pub(super) struct Target {
    pub format: Format,
    pub file: Option<PathBuf>,
}

impl OutputArgs {
    /// Settles the format among `formats`, whose first is the default, before any work is done. No file
    /// of `inputs` may be overwritten.
    pub fn target(&self, formats: &[Format], inputs: &[Option<&Path>]) -> Result<Target, Failure> {
        let choices = names(formats);
        let file = self.output.clone().filter(|path| path != Path::new("-"));
        let by_extension = file.as_deref().and_then(Path::extension).map(|extension| {
            let unknown = format!(
                "-o: the extension {extension:?} names no format; use one of {choices}, or give `--format`"
            );
            Format::from_str(&extension.to_string_lossy(), true).map_err(|_| Failure::Input(unknown))
        });
        let format = self.format.map(Ok).or(by_extension).transpose()?.unwrap_or(formats[0]);
        if !formats.contains(&format) {
            return Err(Failure::Input(format!(
                "this command has no format {}; use one of {choices}",
                names(&[format])
            )));
        }
        match &file {
            None if format == Format::Xlsx && io::stdout().is_terminal() => {
                Err(Failure::Input("a workbook needs a file; give `-o plan.xlsx`".into()))
            }
            Some(path) if path.is_dir() || !folder_of(path).is_dir() => Err(Failure::Input(format!(
                "-o: {} is a folder, or lies in one that does not exist; name a file in an existing folder",
                path.display()
            ))),
            Some(path)
                if path.is_file()
                    && inputs
                        .iter()
                        .flatten()
                        .any(|input| fs::canonicalize(input).ok() == fs::canonicalize(path).ok()) =>
            {
                Err(Failure::Input(format!(
                    "-o: {} is also an input, and would be lost; choose another name",
                    path.display()
                )))
            }
            _ => Ok(Target { format, file }),
        }
    }
}

impl Target {
    pub fn write(&self, write: impl FnOnce(&mut dyn Write, Format) -> io::Result<()>) -> Result<(), Failure> {
        // Only tables have styles, and the filter that drops them would damage a workbook.
        let is_table = self.format == Format::Table;
        match &self.file {
            None if is_table => {
                quiet_on_closed_pipe(buffered(anstream::stdout().lock(), |out| write(out, self.format)))
            }
            None => print(|out| write(out, self.format)),
            Some(path) => replace(path, |file| {
                if is_table {
                    buffered(anstream::StripStream::new(file), |out| write(out, self.format))
                } else {
                    buffered(file, |out| write(out, self.format))
                }
            })
            .map_err(|error| {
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

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside `path`, and renames once all is on disk.
fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced.
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        return write(&mut File::create(path)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut draft = tempfile::Builder::new()
        .prefix(".lockmaster-")
        .make_in(folder_of(&path), |path| File::create_new(path))?;
    existing.map_or(Ok(()), |it| draft.as_file().set_permissions(it.permissions()))?;
    write(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
