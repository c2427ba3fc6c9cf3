//! The durable list of what happened, in SQLite.

use std::fs::{self, File, TryLockError};
use std::path::Path;

use rusqlite::{Connection, ErrorCode, OptionalExtension, Row, params};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::desk::Desk;
use super::fact::Fact;

const FORMAT: i64 = 1;
/// "LOCK", in the file's header.
const APPLICATION: i64 = 0x4c4f_434b;
/// Start-up adds up at most this many facts, however old the journal is.
const CHECKPOINT_EVERY: i64 = 256;
/// How far back an undo may reach.
const UNDO_DEPTH: i64 = 100;

const TABLES: &str = "
    CREATE TABLE facts (
        entry INTEGER PRIMARY KEY,
        time INTEGER NOT NULL,
        client_id TEXT UNIQUE,
        undoable INTEGER NOT NULL,
        undone INTEGER NOT NULL DEFAULT 0,
        json TEXT NOT NULL,
        checksum INTEGER NOT NULL
    );
    CREATE INDEX facts_by_time ON facts (time);
    CREATE TABLE checkpoints (entry INTEGER PRIMARY KEY, json TEXT NOT NULL, checksum INTEGER NOT NULL);";

#[derive(Debug)]
pub(crate) enum JournalError {
    /// It is damaged, newer than this release, or does not fit the lock.
    Unusable(String),
    /// It is in use, or the disk will not take a write.
    Unavailable(String),
}

type Result<T> = std::result::Result<T, JournalError>;

pub(crate) struct Journal {
    database: Connection,
    pub(super) name: String,
    /// Held for as long as the journal is open.
    _lock: Option<File>,
}

/// The facts added up.
pub(super) struct Summed {
    pub desk: Desk,
    /// The number and time of the last entry.
    pub last: Option<(i64, i64)>,
}

/// FNV-1a. SQLite notices broken structure, but not a changed digit.
fn checksum(json: &str) -> i64 {
    json.bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
        as i64
}

fn encode(value: &impl Serialize) -> rusqlite::Result<(String, i64)> {
    let json = serde_json::to_string(value)
        .map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))?;
    let checksum = checksum(&json);
    Ok((json, checksum))
}

/// From a row that begins with `entry`, `json` and `checksum`.
fn decode<T: DeserializeOwned>(row: &Row) -> rusqlite::Result<(i64, T)> {
    let (entry, json): (i64, String) = (row.get(0)?, row.get(1)?);
    let value = serde_json::from_str(&json).ok().filter(|_| row.get(2) == Ok(checksum(&json)));
    let damaged = || {
        rusqlite::Error::FromSqlConversionFailure(
            1,
            rusqlite::types::Type::Text,
            format!("entry {entry} fails its checksum").into(),
        )
    };
    Ok((entry, value.ok_or_else(damaged)?))
}

fn describe(name: &str, error: rusqlite::Error) -> JournalError {
    match error.sqlite_error_code() {
        None | Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase | ErrorCode::Unknown) => {
            JournalError::Unusable(format!(
                "{name} is damaged ({error}), and is left as it is; restore a backup, or choose a new folder with `--data`"
            ))
        }
        _ => JournalError::Unavailable(format!(
            "{name} could not be read or written ({error}), so nothing was recorded; check the disk and its free space"
        )),
    }
}

impl Journal {
    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join("journal.sqlite");
        let unavailable = |error| {
            JournalError::Unavailable(format!(
                "{} cannot be used: {error}; choose another folder with `--data`",
                folder.display()
            ))
        };
        let lock = fs::create_dir_all(folder)
            .and_then(|()| File::create(folder.join("in-use")))
            .map_err(unavailable)?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => {
                unavailable(std::io::Error::other("another lockmaster server is using it"))
            }
            TryLockError::Error(error) => unavailable(error),
        })?;
        Self::prepare(Connection::open(&path), path.display().to_string(), Some(lock))
    }

    /// One that vanishes with the process.
    pub fn temporary() -> Result<Self> {
        Self::prepare(Connection::open(""), "the replay's journal".into(), None)
    }

    fn prepare(database: rusqlite::Result<Connection>, name: String, lock: Option<File>) -> Result<Self> {
        let journal = Self { database: database.map_err(|error| describe(&name, error))?, name, _lock: lock };
        let (database, name) = (&journal.database, &journal.name);
        let number = |query: &str| journal.check(database.query_row(query, [], |row| row.get::<_, i64>(0)));
        let is_new = number("SELECT count(*) FROM sqlite_schema")? == 0;
        let format = number("PRAGMA user_version")?;
        if format > FORMAT {
            return Err(JournalError::Unusable(format!(
                "{name} has format {format}, and this release reads up to {FORMAT}; upgrade lockmaster"
            )));
        }
        if !is_new && number("PRAGMA application_id")? != APPLICATION {
            return Err(JournalError::Unusable(format!(
                "{name} is not a lockmaster journal; choose another folder with `--data`"
            )));
        }
        // Every commit reaches the disk before it returns.
        journal.check(database.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA cache_size = -1024;"))?;
        if is_new {
            journal.check(database.execute_batch(&format!("BEGIN; {TABLES} PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {FORMAT}; COMMIT;")))?;
        }
        Ok(journal)
    }

    fn check<T>(&self, result: rusqlite::Result<T>) -> Result<T> {
        result.map_err(|error| describe(&self.name, error))
    }

    pub(super) fn sum(&self) -> Result<Summed> {
        self.check(sum(&self.database))
    }

    /// Records `fact` durably, and returns its number with the desk that results. On an error, nothing
    /// has changed.
    pub(super) fn append(
        &self,
        desk: &Desk,
        fact: &Fact,
        time: i64,
        client_id: Option<&str>,
    ) -> Result<(i64, Desk)> {
        let write = || {
            let transaction = self.database.unchecked_transaction()?;
            let (json, checksum) = encode(fact)?;
            let undoable = !matches!(fact, Fact::Opened { .. } | Fact::Undone { .. });
            transaction
                .prepare_cached(
                    "INSERT INTO facts (time, client_id, undoable, json, checksum) VALUES (?, ?, ?, ?, ?)",
                )?
                .execute(params![time, client_id, undoable, json, checksum])?;
            let entry = transaction.last_insert_rowid();
            let mut desk = desk.clone();
            desk.apply(fact);
            if let Fact::Undone { entry: slip } = fact {
                transaction.execute("UPDATE facts SET undone = 1 WHERE entry = ?", [slip])?;
                transaction.execute("DELETE FROM checkpoints WHERE entry >= ?", [slip])?;
                desk = sum(&transaction)?.desk;
            }
            if entry % CHECKPOINT_EVERY == 0 {
                let (json, checksum) = encode(&desk)?;
                // The one before stays, for an undo that reaches back past this one.
                transaction.execute(
                    "DELETE FROM checkpoints WHERE entry < (SELECT max(entry) FROM checkpoints)",
                    [],
                )?;
                transaction
                    .execute("INSERT INTO checkpoints VALUES (?, ?, ?)", params![entry, json, checksum])?;
            }
            transaction.commit().map(|()| (entry, desk))
        };
        self.check(write())
    }

    /// The entry that an event with this id made.
    pub(super) fn entry_of(&self, client_id: &str) -> Result<Option<i64>> {
        let query = self.database.prepare_cached("SELECT entry FROM facts WHERE client_id = ?");
        self.check(query.and_then(|mut query| query.query_row([client_id], |row| row.get(0)).optional()))
    }

    /// The latest fact that can be undone.
    pub(super) fn undoable(&self) -> Result<Option<(i64, Fact)>> {
        let query = self.database.prepare_cached(
            "SELECT entry, json, checksum FROM facts WHERE entry > (SELECT max(entry) FROM facts) - ? AND undoable AND NOT undone
             ORDER BY entry DESC LIMIT 1",
        );
        self.check(query.and_then(|mut query| query.query_row([UNDO_DEPTH], decode).optional()))
    }

    /// Calls `visit` with the facts that stand, recorded from `from` until `until`.
    pub(super) fn between(&self, from: i64, until: i64, mut visit: impl FnMut(Fact)) -> Result<()> {
        let query = self.database.prepare("SELECT entry, json, checksum FROM facts WHERE time >= ? AND time < ? AND NOT undone ORDER BY time, entry");
        self.check(query.and_then(|mut query| {
            query.query_map([from, until], decode)?.try_for_each(|row| row.map(|(_, fact)| visit(fact)))
        }))
    }

    /// Makes the journal behave as if the disk were full.
    #[cfg(test)]
    pub(super) fn stop_growing(&self) {
        self.database.execute_batch("PRAGMA max_page_count = 1").unwrap();
    }
}

fn sum(database: &Connection) -> rusqlite::Result<Summed> {
    let checkpoint = database
        .query_row("SELECT entry, json, checksum FROM checkpoints ORDER BY entry DESC LIMIT 1", [], decode)
        .optional()?;
    let (after, mut desk): (i64, Desk) = checkpoint.unwrap_or_default();
    let mut later = database
        .prepare("SELECT entry, json, checksum FROM facts WHERE entry > ? AND NOT undone ORDER BY entry")?;
    for row in later.query_map([after], decode)? {
        desk.apply(&row?.1);
    }
    let last = database
        .query_row("SELECT entry, time FROM facts ORDER BY entry DESC LIMIT 1", [], |row| {
            Ok((row.get(0)?, row.get(1)?))
        })
        .optional()?;
    Ok(Summed { desk, last })
}
