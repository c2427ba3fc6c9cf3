//! The durable list of what happened, in SQLite.

mod audit;
mod error;
mod folder;
mod format;
mod sum;
mod wal;

use std::path::Path;

pub(crate) use error::JournalError;
use error::{Result, describe};
use folder::Folder;
use format::{decode, encode};
use rusqlite::{Connection, OptionalExtension, Transaction, TransactionBehavior, params};
pub(super) use sum::Sum;
use sum::Sums;

use super::fact::{Fact, Signed};
use super::listing::Listed;
use crate::model::{Lock, Time};

/// A journal that has proved whole. Its folder is still as it was found.
pub(crate) struct Inspected {
    /// None for one that vanishes with the process.
    folder: Option<Folder>,
    sums: Sums,
}

impl Inspected {
    /// Its facts are added up as those of `lock`.
    pub fn in_folder(path: &Path, lock: &Lock) -> Result<Self> {
        let mut folder = Folder::lock(path)?;
        Ok(Self { sums: folder.inspect(lock)?, folder: Some(folder) })
    }

    pub fn temporary(lock: &Lock) -> Self {
        Self { folder: None, sums: Sums::empty(lock) }
    }

    pub(super) fn name(&self) -> String {
        self.folder.as_ref().map_or("the replay's journal".into(), Folder::name)
    }

    pub(super) fn sum(&self) -> &Sum {
        &self.sums.now
    }

    pub(super) fn open(mut self) -> Result<Journal> {
        let name = self.name();
        let temporary =
            || Connection::open("").and_then(|database| folder::set_up(&database).map(|()| database));
        let database = match &mut self.folder {
            Some(folder) => folder.open()?,
            None => temporary().map_err(|error| describe(&name, error))?,
        };
        Ok(Journal { database, name, sums: self.sums, _folder: self.folder })
    }
}

pub(super) struct Journal {
    database: Connection,
    name: String,
    sums: Sums,
    /// Locked for as long as the journal is open.
    _folder: Option<Folder>,
}

impl Journal {
    fn check<T>(&self, result: rusqlite::Result<T>) -> Result<T> {
        result.map_err(|error| describe(&self.name, error))
    }

    pub fn sum(&self) -> &Sum {
        &self.sums.now
    }

    /// Moves the desk to `time`. Nothing is stored.
    pub fn set_time(&mut self, time: Time) {
        self.sums.now.desk.set_time(time);
    }

    /// Records a fact durably, and only then adds it to the sum. On an error, nothing has changed.
    pub fn append(&mut self, signed: &Signed, time: Time, client_id: Option<&str>) -> Result<()> {
        let (entry, fact) = (self.sums.now.revision + 1, &signed.fact);
        let write = || {
            let transaction = self.begin()?;
            let (json, checksum) = encode(signed)?;
            transaction
                .prepare_cached("INSERT INTO facts (entry, time, client_id, undoable, json, checksum) VALUES (?, ?, ?, ?, ?, ?)")?
                .execute(params![entry, time.0, client_id, fact.is_undoable(), json, checksum])?;
            let needed = format::needed_for(signed);
            if needed > 1
                && needed > transaction.pragma_query_value(None, "user_version", |row| row.get(0))?
            {
                transaction.pragma_update(None, "user_version", needed)?;
            }
            let mut without_slip = None;
            if let &Fact::Undone { entry: slip } = fact {
                transaction.execute("UPDATE facts SET undone = 1 WHERE entry = ?", [slip])?;
                without_slip = Some(self.sums.without(slip, &transaction)?);
            }
            transaction.commit().map(|()| without_slip)
        };
        match self.check(write())? {
            Some(sums) => self.sums = sums,
            None => self.sums.add(entry, time, signed, true),
        }
        Ok(())
    }

    /// A transaction that commits into the one file. Another program may have switched the journal to a
    /// write-ahead log. That can be taken back only once the program has closed the file.
    fn begin(&self) -> rusqlite::Result<Transaction<'_>> {
        for _ in 0..2 {
            // Only within a transaction is the mode up to date, and safe from another switch.
            let transaction = Transaction::new_unchecked(&self.database, TransactionBehavior::Immediate)?;
            let mode: String = transaction.pragma_query_value(None, "journal_mode", |row| row.get(0))?;
            if mode != "wal" {
                return Ok(transaction);
            }
            transaction.rollback()?;
            self.database.execute_batch("PRAGMA journal_mode = DELETE")?;
        }
        Err(rusqlite::Error::SqliteFailure(rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_BUSY), None))
    }

    /// The entry that an event with this id made.
    pub fn entry_of(&self, client_id: &str) -> Result<Option<i64>> {
        let query = self.database.prepare_cached("SELECT entry FROM facts WHERE client_id = ?");
        self.check(query.and_then(|mut query| query.query_row([client_id], |row| row.get(0)).optional()))
    }

    /// The sum as it would be if the listed entry `slip` were undone.
    pub fn without(&self, slip: i64) -> Result<Sum> {
        self.check(self.sums.without(slip, &self.database)).map(|sums| sums.now)
    }

    /// Calls `visit` with the facts that stand and were recorded from `from` on, and their entries.
    pub fn since(&self, from: Time, mut visit: impl FnMut(i64, Signed)) -> Result<()> {
        let query = self.database.prepare(
            "SELECT entry, json, checksum FROM facts WHERE time >= ? AND NOT undone ORDER BY +entry",
        );
        self.check(query.and_then(|mut query| {
            query.query_map([from.0], decode)?.try_for_each(|row| row.map(|(entry, fact)| visit(entry, fact)))
        }))
    }

    /// Calls `visit` with every entry of the log, in order.
    pub fn each_listed(&self, visit: impl FnMut(Listed)) -> Result<()> {
        self.check(self.sums.each_listed(&self.database, visit))
    }

    /// A whole copy of the file, as of the last acknowledged event.
    pub fn backup(&mut self) -> Result<Vec<u8>> {
        let copy = self.database.serialize("main").map(|bytes| bytes.to_vec());
        self.check(copy)
    }

    /// Makes the journal behave as if the disk were full.
    #[cfg(test)]
    pub fn stop_growing(&self) {
        self.database.execute_batch("PRAGMA max_page_count = 1").unwrap();
    }

    #[cfg(test)]
    pub fn format(&self) -> i64 {
        self.database.pragma_query_value(None, "user_version", |row| row.get(0)).unwrap()
    }

    /// What the facts on disk add up to at the present time.
    #[cfg(test)]
    pub fn audited(&self) -> Sum {
        let state = self.sums.now.desk.state();
        let mut sum = audit::audit(&self.database, &self.name, state.lock_as_given()).unwrap().now;
        sum.desk.set_time(state.now());
        sum
    }
}
