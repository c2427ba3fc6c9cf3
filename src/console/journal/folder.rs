//! The journal's folder: who may use it, and what to make of the files that a kill leaves in it.
//!
//! Nothing in it is changed until the journal has proved whole.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use rusqlite::{Connection, OpenFlags};

use super::audit::audit;
use super::error::{JournalError, Result, damaged, describe};
use super::format::{APPLICATION, TABLES};
use super::sum::Sums;
use super::wal;
use crate::model::Lock;

const JOURNAL: &str = "journal.sqlite";
/// It is locked while a server runs, and says so. It outlasts only a kill.
const IN_USE: &str = "in-use";

pub(super) struct Folder {
    path: PathBuf,
    lock: File,
    /// Whether `IN_USE` is ours to remove.
    owns_lock: bool,
    /// The `-journal` file beside the journal is not needed, and may belong to another copy.
    has_stale_rollback: bool,
}

impl Folder {
    pub fn lock(path: &Path) -> Result<Self> {
        let lock = || {
            fs::create_dir_all(path)?;
            let owns_lock = !path.join(IN_USE).exists();
            let lock = OpenOptions::new().append(true).create(true).open(path.join(IN_USE))?;
            let in_use = || io::Error::other("another lockmaster server is using it");
            lock.try_lock().map_err(|error| match error {
                TryLockError::WouldBlock => in_use(),
                TryLockError::Error(error) => error,
            })?;
            // A server that has just stopped may have removed the file that is now locked.
            if same_file::Handle::from_file(lock.try_clone()?)?
                != same_file::Handle::from_path(path.join(IN_USE))?
            {
                return Err(in_use());
            }
            Ok(Self { path: path.to_owned(), lock, owns_lock, has_stale_rollback: false })
        };
        lock().map_err(|error| unavailable(path, &error))
    }

    pub fn name(&self) -> String {
        self.file("").display().to_string()
    }

    /// The journal, or one of SQLite's files beside it.
    fn file(&self, suffix: &str) -> PathBuf {
        self.path.join(format!("{JOURNAL}{suffix}"))
    }

    fn size(&self, suffix: &str) -> Option<u64> {
        fs::metadata(self.file(suffix)).ok().map(|metadata| metadata.len())
    }

    /// What the journal adds up to at `lock`, if it is whole.
    pub fn inspect(&mut self, lock: &Lock) -> Result<Sums> {
        let has_leftovers = ["-wal", "-shm", "-journal"].iter().any(|suffix| self.size(suffix).is_some());
        match self.size("") {
            None if has_leftovers || self.lock.metadata().is_ok_and(|metadata| metadata.len() > 0) => {
                Err(JournalError::Unusable(format!(
                    "{} is missing, although a console was running here; restore a backup into an empty folder, or choose a new one with `--data`",
                    self.name()
                )))
            }
            None => Ok(Sums::empty(lock)),
            Some(0) => Err(damaged(self.name(), "it is empty")),
            Some(_) if self.size("-wal").or(self.size("-shm")).is_some() => self.inspect_with_log(lock),
            // The journal alone has every acknowledged event. Its rollback file only takes back half a write.
            Some(_) => match (self.inspect_alone(lock), self.size("-journal")) {
                (Err(JournalError::Unusable(_)), Some(_)) => self.inspect_copy("-journal", lock),
                (alone, rollback) => alone.inspect(|_| self.has_stale_rollback = rollback.is_some()),
            },
        }
    }

    fn inspect_alone(&self, lock: &Lock) -> Result<Sums> {
        // SQLite then takes no notice of the files beside it.
        let absolute = std::path::absolute(self.file("")).map_err(|error| unavailable(&self.path, &error))?;
        let escaped: String =
            absolute.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02x}")).collect();
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        self.audit(Connection::open_with_flags(format!("file:{escaped}?immutable=1"), flags), lock)
    }

    fn inspect_with_log(&self, lock: &Lock) -> Result<Sums> {
        let [log, index] = ["-wal", "-shm"].map(|suffix| match fs::read(self.file(suffix)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(unavailable(&self.file(suffix), &error))
            }
            bytes => Ok(bytes.unwrap_or_default()),
        });
        let (log, index) = (log?, index?);
        let refuse = |fault: &str| {
            Err(JournalError::Unusable(format!(
                "{} {fault}, and is left as it is; restore a backup into an empty folder, or move the `-wal` and `-shm` files away to go on without the latest events",
                self.file("-wal").display()
            )))
        };
        if !wal::is_whole(&log, &index) {
            return refuse("is damaged or cut off");
        }
        // A backup that is copied over such a folder must not get the log of the journal that it replaces.
        let mut header = [0; 20];
        let keeps_log = File::open(self.file("")).and_then(|mut file| file.read_exact(&mut header)).is_err()
            || header[19] != 1;
        let sums = self.inspect_copy("-wal", lock);
        let is_older =
            |alone: Sums| sums.as_ref().map_or(true, |sums| sums.now.revision < alone.now.revision);
        if !log.is_empty() && self.inspect_alone(lock).is_ok_and(|alone| !keeps_log || is_older(alone)) {
            return refuse("does not belong to the journal beside it");
        }
        sums
    }

    /// Lets SQLite recover a copy of the journal from a copy of the file with this `suffix`.
    fn inspect_copy(&self, suffix: &str, lock: &Lock) -> Result<Sums> {
        let copy = |scratch: &Path, suffix: &str| {
            let mut target = File::create(scratch.join(format!("{JOURNAL}{suffix}")))?;
            self.size(suffix).map_or(Ok(0), |_| io::copy(&mut File::open(self.file(suffix))?, &mut target))
        };
        let scratch = tempfile::tempdir().and_then(|folder| {
            copy(folder.path(), "").and_then(|_| copy(folder.path(), suffix)).map(|_| folder)
        });
        let scratch = scratch.map_err(|error| {
            JournalError::Unavailable(format!(
                "{} cannot be checked in the temporary folder: {error}; free some space there, or set TMPDIR",
                self.name()
            ))
        })?;
        self.audit(Connection::open(scratch.path().join(JOURNAL)), lock)
    }

    fn audit(&self, database: rusqlite::Result<Connection>, lock: &Lock) -> Result<Sums> {
        audit(&database.map_err(|error| describe(&self.name(), error))?, &self.name(), lock)
    }

    /// Opens the inspected journal for writing, or makes one.
    pub fn open(&mut self) -> Result<Connection> {
        let (name, journal) = (self.name(), self.file(""));
        let check = |error| describe(&name, error);
        if !journal.exists() {
            self.create()?;
        }
        // Only a rollback file that no program is using stops a reader.
        let is_abandoned = || {
            let read = Connection::open_with_flags(&journal, OpenFlags::SQLITE_OPEN_READ_ONLY)
                .and_then(|database| database.execute_batch("PRAGMA user_version"));
            read.is_err_and(|error| {
                error.sqlite_extended_error_code() == Some(rusqlite::ffi::SQLITE_READONLY_ROLLBACK)
            })
        };
        if self.has_stale_rollback && is_abandoned() {
            fs::remove_file(self.file("-journal")).map_err(|error| unavailable(&self.path, &error))?;
        }
        let database = Connection::open(&journal).map_err(check)?;
        // Every commit is in the one file, and on the disk, before it returns. A write-ahead log is quicker,
        // but hides events from whoever copies the journal, and loses them in silence if it is damaged.
        database.execute_batch("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA cache_size = -1024; PRAGMA journal_mode = DELETE; BEGIN IMMEDIATE;").map_err(check)?;
        // A rollback file that was never finished is removed only here, while no other program can write.
        let _ = ["-journal", "-shm"].map(|suffix| fs::remove_file(self.file(suffix)));
        database.execute_batch("DELETE FROM checkpoints WHERE true; COMMIT;").map_err(check)?;
        self.owns_lock = true;
        let marked =
            self.lock.set_len(0).and_then(|()| self.lock.write_all(b"A console runs here, or was killed.\n"));
        marked.map(|()| database).map_err(|error| unavailable(&self.path, &error))
    }

    /// Under another name, so that a kill never leaves half a journal.
    fn create(&self) -> Result<()> {
        let draft = self.path.join("new.sqlite");
        let _ = fs::remove_file(&draft);
        let made = Connection::open(&draft).and_then(|database| {
            database.execute_batch("PRAGMA journal_mode = MEMORY").and_then(|()| set_up(&database))
        });
        made.map_err(|error| describe(&self.name(), error))?;
        fs::rename(&draft, self.file("")).map_err(|error| unavailable(&self.path, &error))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        if self.owns_lock {
            let _ = fs::remove_file(self.path.join(IN_USE));
        }
    }
}

pub(super) fn set_up(database: &Connection) -> rusqlite::Result<()> {
    database.execute_batch(&format!(
        "BEGIN; {TABLES} PRAGMA application_id = {APPLICATION}; PRAGMA user_version = 1; COMMIT;"
    ))
}

fn unavailable(path: &Path, error: &io::Error) -> JournalError {
    JournalError::Unavailable(format!(
        "{} cannot be used: {error}; choose another folder with `--data`",
        path.display()
    ))
}
