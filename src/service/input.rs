//! What a request reads, and the reading itself.

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::invocation::Invocation;
use crate::files::{
    Frame, InputError, Location, LockFile, Message, Notation, ReadOptions, Setting, Source, Traffic, message,
    require_for_planning,
};
use crate::model::{Lock, Problem};
use crate::report::locks::{FailedLock, Locks};

/// Traffic, a lock file or a plan, on disk or in memory.
#[derive(Clone, Debug)]
pub struct Input {
    /// For input in memory, only its name.
    pub(crate) path: PathBuf,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    OnDisk,
    Bytes(Vec<u8>),
    Frame(Frame),
}

impl Input {
    /// The file at `path`, or standard input for `-`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), content: Content::OnDisk }
    }

    /// What a file would hold. Errors, notices and results call it `name`.
    pub fn bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: name.into(), content: Content::Bytes(bytes.into()) }
    }

    /// Traffic as columns. Errors, notices and results call it `name`.
    pub fn frame(name: &str, frame: Frame) -> Self {
        Self { path: name.into(), content: Content::Frame(frame) }
    }

    pub(super) fn is_standard_input(&self) -> bool {
        matches!(self.content, Content::OnDisk) && self.path.as_os_str() == "-"
    }

    /// Its bytes, which `read` fetches if they are on disk.
    pub(super) fn source(self, read: fn(&Path) -> Result<Source, InputError>) -> Result<Source, InputError> {
        let name = Source::name_of(&self.path);
        match self.content {
            Content::OnDisk => read(&self.path),
            Content::Bytes(bytes) => Ok(Source { name, bytes }),
            Content::Frame(_) => {
                let error =
                    InputError::new("is a frame, which only traffic can be", "give a file or its bytes");
                Err(error.at(Location::of(name)))
            }
        }
    }

    /// Passes on the reader's notices.
    pub(super) fn traffic(
        self,
        invocation: &Invocation,
        locks: &[LockFile],
        options: &ReadOptions,
    ) -> Result<Traffic, Failure> {
        let name = Source::name_of(&self.path);
        let traffic = match self.content {
            Content::OnDisk => Traffic::read(&self.path, locks, options),
            Content::Bytes(bytes) => Traffic::from_bytes(&name, bytes, locks, options),
            Content::Frame(frame) => Traffic::from_frame(&name, frame, locks, options),
        }?;
        invocation.note_all(traffic.notices().iter().cloned());
        invocation.provenance.replace(traffic.provenance());
        invocation.leave_if_cancelled();
        Ok(traffic)
    }
}

/// A lock to run a command for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum LockInput {
    /// A lock file in TOML.
    Toml(Input),
    /// Each chamber's lockage time, like `20m,45m`.
    Chambers(String),
}

impl LockInput {
    /// The lock file at `path`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::Toml(Input::file(path))
    }

    /// A lock that has only lockage times, like `20m,45m`.
    pub fn chambers(list: impl Into<String>) -> Self {
        Self::Chambers(list.into())
    }

    pub(crate) fn read(self) -> Result<LockFile, InputError> {
        match self {
            Self::Toml(input) => LockFile::from_source(input.source(Source::read_small)?),
            Self::Chambers(list) => Ok(LockFile::of_chambers(&list)),
        }
    }

    /// The lock by itself, in the kind of time that it is written in.
    pub(super) fn read_alone(self, options: &ReadOptions) -> Result<(Lock, Notation), InputError> {
        let file = self.read()?;
        let notation = file.notation(options);
        Ok((file.lock(&notation)?, notation))
    }
}

/// What a result calls the traffic's file.
pub(super) fn file_name(path: &Path) -> String {
    let name = path.file_name().filter(|&name| name != "-");
    name.map_or("standard input".into(), |name| name.to_string_lossy().into())
}

/// Refuses a problem that the memory cannot plan, with `extra` bytes a ship.
pub(super) fn require_memory(problem: &Problem, traffic: &Path, extra: usize) -> Result<(), InputError> {
    require_for_planning(problem, extra).map_err(|error| error.at(Location::of(Source::name_of(traffic))))
}

pub(crate) fn read_problem(
    invocation: &Invocation,
    traffic: Input,
    lock: &LockFile,
    options: &ReadOptions,
) -> Result<(Problem, Notation), Failure> {
    let path = traffic.path.clone();
    let traffic = traffic.traffic(invocation, std::slice::from_ref(lock), options)?;
    let notation = traffic.notation().clone();
    let problem = traffic.into_problem(lock)?;
    require_memory(&problem, &path, 0)?;
    invocation.leave_if_cancelled();
    Ok((problem, notation))
}

/// One traffic at several locks, in their order. A lock that cannot take it gets a notice, unless none can.
pub(super) fn read_at_locks(
    invocation: &Invocation,
    traffic: Input,
    inputs: Vec<LockInput>,
    options: &ReadOptions,
) -> Result<(Traffic, Locks), Failure> {
    if inputs.is_empty() {
        return Err(Failure::refusal(message!(Setting::LOCK, " names no lock; give at least one")));
    }
    let origin = |(number, input): (usize, &LockInput)| match input {
        LockInput::Toml(input) => input.path.display().to_string(),
        LockInput::Chambers(_) => number.to_string(),
    };
    let origins: Vec<String> = (1..).zip(&inputs).map(origin).collect();
    let files = inputs.into_iter().map(LockInput::read).collect::<Result<Vec<_>, _>>()?;
    let path = traffic.path.clone();
    let traffic = traffic.traffic(invocation, &files, options)?;

    let mut locks = Locks::new(file_name(&path), traffic.notation().clone());
    for (file, origin) in files.iter().zip(origins) {
        let has_namesake = files.iter().filter(|other| other.label == file.label).count() > 1;
        let name = if has_namesake { format!("{} ({origin})", file.label) } else { file.label.clone() };
        match traffic.problem(file) {
            Ok(problem) => {
                require_memory(&problem, &path, 0)?;
                locks.add(name, file.clone(), problem);
            }
            Err(error) => locks.failed.push(FailedLock { name, why: Message::from(&error) }),
        }
    }
    let failures = locks.failed.iter().map(FailedLock::sentence);
    if locks.problems.is_empty() {
        return Err(Failure::refusal(Message::joined(failures, Message::line_break())));
    }
    failures.for_each(|failure| invocation.note_left_out(failure));
    Ok((traffic, locks))
}
