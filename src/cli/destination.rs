//! The file that takes a result: what may be written, and how it is replaced whole or not at all.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::exit::notice;
use super::signals::Deferral;
use crate::service::Failure;

/// As in the system's own limit on a chain of links.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that the caller has opened for us. It is added to, never replaced.
    Stream(PathBuf),
    /// Where the links end, whether or not a file is there yet.
    File(PathBuf),
}

impl Destination {
    /// Refuses what could not be written, or would lose one of `inputs`. `-` is standard input there.
    pub fn of(path: Option<&Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let own = path.map_or_else(Handle::stdout, open_if_plain_file).ok().filter(is_plain_file);
        let input =
            |input: &Path| if input == Path::new("-") { Handle::stdin() } else { open_if_plain_file(input) };
        let is_own = |other: io::Result<Handle>| own.is_some() && other.ok() == own;
        let refuse = |why: &str| {
            let name = path.map_or("standard output".into(), |path| format!("-o: {}", path.display()));
            Err(Failure::refusal(format!("{name} {why}")))
        };
        if inputs.iter().any(|path| is_own(input(path))) {
            return refuse("is also an input, and would be lost; choose another name");
        }
        let Some(path) = path.filter(|_| !is_own(Handle::stdout())) else { return Ok(Self::StandardOutput) };
        if is_own(Handle::stderr()) {
            return Ok(Self::StandardError);
        }
        let links = || {
            std::iter::successors(Some(path.to_owned()), |link| {
                Some(folder_of(link).join(fs::read_link(link).ok()?))
            })
            .take(MOST_LINKS)
        };
        let end = links().last().unwrap_or_default();
        match fs::metadata(path) {
            Ok(existing) if existing.is_dir() => refuse("is a folder; name a file in it"),
            Ok(existing) if !existing.is_file() || links().any(|link| is_descriptor(&link)) => {
                Ok(Self::Stream(path.to_owned()))
            }
            Ok(existing) if is_read_only(path, &existing) => {
                refuse("is read-only; make it writable, or choose another name")
            }
            _ if end.is_symlink() => {
                refuse("is a link that leads in a circle; remove it, or choose another name")
            }
            _ if !folder_of(&end).is_dir() => {
                refuse("lies in a folder that does not exist; name a file in an existing folder")
            }
            _ => Ok(Self::File(end)),
        }
    }
}

/// Opening a pipe would wait for its other end.
fn open_if_plain_file(path: &Path) -> io::Result<Handle> {
    if path.is_file() { Handle::from_path(path) } else { Err(io::ErrorKind::InvalidInput.into()) }
}

fn is_plain_file(handle: &Handle) -> bool {
    handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file())
}

/// Like `/dev/fd/3`.
fn is_descriptor(path: &Path) -> bool {
    let folder = fs::canonicalize(folder_of(path)).unwrap_or_default();
    folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
}

/// Renaming needs only the folder's permission, and root needs none.
fn is_read_only(path: &Path, existing: &Metadata) -> bool {
    let opened = OpenOptions::new().append(true).open(path);
    existing.permissions().readonly()
        || opened.is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside `path`, and renames once all is on disk. A signal leaves `path` as it was, and no draft.
pub(super) fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut draft = Replacement { path, begun: None };
    let written =
        write(&mut draft).and_then(|()| draft.file()?.sync_all()).and_then(|()| draft.file().map(drop));
    let Some((file, signals)) = draft.begun else { return written };
    let replaced = written.and_then(|()| file.persist(path).map(drop).map_err(io::Error::from));
    signals.give_way();
    replaced
}

/// It is made with its first byte, so that signals act at once while a result is still being put together.
struct Replacement<'a> {
    path: &'a Path,
    begun: Option<(NamedTempFile, Deferral)>,
}

impl Replacement<'_> {
    fn file(&mut self) -> io::Result<&mut File> {
        let (file, signals) = match &mut self.begun {
            Some(begun) => begun,
            none => {
                let signals = Deferral::of_all();
                let file = tempfile::Builder::new()
                    .prefix(".lockmaster-")
                    .make_in(folder_of(self.path), |path| File::create_new(path))?;
                if let Ok(existing) = fs::metadata(self.path) {
                    keep_owner(file.as_file(), &existing, self.path);
                    file.as_file().set_permissions(existing.permissions())?;
                }
                none.insert((file, signals))
            }
        };
        if signals.has_caught() {
            Err(io::Error::other("a signal ended the program"))
        } else {
            Ok(file.as_file_mut())
        }
    }
}

impl Write for Replacement<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(unix)]
fn keep_owner(draft: &File, existing: &Metadata, path: &Path) {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Only root may give a file away, but others may still set its group.
    let _ = fchown(draft, Some(existing.uid()), Some(existing.gid()))
        .or_else(|_| fchown(draft, None, Some(existing.gid())));
    if draft.metadata().is_ok_and(|metadata| metadata.uid() != existing.uid()) {
        notice(format!("{} belonged to another user, and is now yours", path.display()));
    }
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata, _: &Path) {}
