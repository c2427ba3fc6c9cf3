//! Whom a command runs for: a terminal, or a program that gives its inputs and takes its result in memory.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::outcome::{Failure, notice};
use super::output::Target;
use crate::files::{Frame, InputError, LockFile, Notation, Provenance, ReadOptions, Source, Traffic};
use crate::report::Format;

pub(super) type Listener<'a> = &'a (dyn Fn(usize, usize) -> ControlFlow<()> + Sync);

pub(super) enum Input {
    File(Vec<u8>),
    Frame(Frame),
}

/// A result that owns its data, so that it can be written later, and in any format.
pub(super) trait Product: Send + Sync + 'static {
    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()>;

    /// Its JSON, without the lists that grow with the traffic.
    fn outline(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write(out, Format::Json)
    }

    fn ships(&self) -> Option<Frame> {
        None
    }
}

/// A small result, written in each of its formats.
struct Written(Vec<(Format, Vec<u8>)>);

impl Product for Written {
    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        self.0.iter().filter(|it| it.0 == format).try_for_each(|it| out.write_all(&it.1))
    }
}

pub(super) struct Kept {
    pub product: Box<dyn Product>,
    pub formats: &'static [Format],
    pub notation: Notation,
}

#[derive(Default)]
pub(super) struct Host<'a> {
    /// None for a terminal.
    pub listener: Option<Listener<'a>>,
    pub inputs: RefCell<Vec<(PathBuf, Input)>>,
    pub notices: RefCell<Vec<String>>,
    pub kept: RefCell<Option<Kept>>,
    pub provenance: RefCell<Provenance>,
}

impl Host<'_> {
    pub fn is_terminal(&self) -> bool {
        self.listener.is_none()
    }

    pub fn notice(&self, message: impl Display) {
        if self.is_terminal() { notice(message) } else { self.notices.borrow_mut().push(message.to_string()) }
    }

    /// The one notice about input finer than a tick. Call it once all input is read.
    pub fn note_rounding(&self, notation: &Notation) {
        if notation.has_rounded() {
            self.notice("some input was finer than six decimals, and is rounded to them");
        }
    }

    fn take(&self, path: &Path) -> Option<Input> {
        let mut inputs = self.inputs.borrow_mut();
        inputs.iter().position(|it| it.0 == path).map(|at| inputs.remove(at).1)
    }

    /// What was given under this name, or else the file as `read` has it.
    pub fn source(
        &self,
        path: &Path,
        read: fn(&Path) -> Result<Source, InputError>,
    ) -> Result<Source, InputError> {
        match self.take(path) {
            Some(Input::File(bytes)) => Ok(Source { name: Source::name_of(path), bytes }),
            _ => read(path),
        }
    }

    pub fn lock(&self, path: &Path) -> Result<LockFile, InputError> {
        LockFile::from_source(self.source(path, Source::read_small)?)
    }

    /// Passes on the reader's notices.
    pub fn traffic(
        &self,
        path: &Path,
        locks: &[LockFile],
        options: &ReadOptions,
    ) -> Result<Traffic, InputError> {
        let traffic = match self.take(path) {
            Some(Input::File(bytes)) => Traffic::from_bytes(&Source::name_of(path), bytes, locks, options),
            Some(Input::Frame(frame)) => Traffic::from_frame(&Source::name_of(path), frame, locks, options),
            None => Traffic::read(path, locks, options),
        };
        let traffic = traffic?;
        traffic.notices().iter().for_each(|notice| self.notice(notice));
        self.provenance.replace(traffic.provenance());
        Ok(traffic)
    }

    /// For a result that is small in every format.
    pub fn write(
        &self,
        target: &Target,
        notation: &Notation,
        write: impl Fn(&mut dyn Write, Format) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if self.is_terminal() {
            return target.write(write);
        }
        let each = |&format: &Format| {
            let mut bytes = Vec::new();
            write(&mut bytes, format).map(|()| (format, bytes))
        };
        let written = target.formats.iter().map(each).collect::<io::Result<_>>();
        self.deliver(
            target,
            notation,
            Written(written.map_err(|error| Failure::Unfinished(error.to_string()))?),
        )
    }

    pub fn deliver(
        &self,
        target: &Target,
        notation: &Notation,
        product: impl Product,
    ) -> Result<(), Failure> {
        if !self.is_terminal() {
            self.kept.replace(Some(Kept {
                product: Box::new(product),
                formats: target.formats,
                notation: notation.clone(),
            }));
            return Ok(());
        }
        let written = target.write(|out, format| product.write(out, format));
        // Freeing a million lockages one by one would only delay the exit.
        std::mem::forget(product);
        written
    }
}
