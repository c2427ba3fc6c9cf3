//! The journal's tables, and how a fact is kept in them.

use rusqlite::Row;

use crate::console::fact::{Fact, Signed};

/// The newest that this release reads. A journal is marked with the oldest that has all its facts.
pub(super) const NEWEST: i64 = 3;
/// "LOCK", in the file's header.
pub(super) const APPLICATION: i64 = 0x4c4f_434b;

/// Only the first release fills `checkpoints`.
pub(super) const TABLES: &str = "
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

/// The first format that has such a fact.
pub(super) fn needed_for(Signed { by, fact }: &Signed) -> i64 {
    match fact {
        Fact::ClosedBeside { .. } | Fact::ClosureEnded { .. } | Fact::Dismissed { .. } => 3,
        Fact::Announced { ahead_of, .. } if !ahead_of.is_empty() => 3,
        _ if by.is_some() => 2,
        Fact::ClockSetBack { .. }
        | Fact::Aborted { .. }
        | Fact::Levelled { .. }
        | Fact::ClosedAhead { .. }
        | Fact::Withdrawn { .. }
        | Fact::Noted { .. } => 2,
        Fact::Started { lockage, .. } if lockage.forced => 2,
        // A reader of format 1 would drop its class or its pin without a word.
        Fact::Announced { ship, .. } if !ship.ship.is_ordinary() => 2,
        _ => 1,
    }
}

/// FNV-1a. SQLite notices broken structure, but not a changed digit.
fn checksum(json: &str) -> i64 {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    json.bytes().fold(0xcbf2_9ce4_8422_2325, mix) as i64
}

/// A fact that nobody signed stands bare, as in format 1.
pub(super) fn encode(signed: &Signed) -> rusqlite::Result<(String, i64)> {
    let json =
        if signed.by.is_some() { serde_json::to_string(signed) } else { serde_json::to_string(&signed.fact) };
    let json = json.map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))?;
    let checksum = checksum(&json);
    Ok((json, checksum))
}

/// From a row that begins with `entry`, `json` and `checksum`.
pub(super) fn decode(row: &Row) -> rusqlite::Result<(i64, Signed)> {
    let (entry, json): (i64, String) = (row.get(0)?, row.get(1)?);
    let bare = serde_json::from_str::<Fact>(&json).map(Signed::from);
    let fact =
        bare.or_else(|_| serde_json::from_str(&json)).ok().filter(|_| row.get(2) == Ok(checksum(&json)));
    Ok((entry, fact.ok_or_else(|| corrupt(format!("entry {entry} fails its checksum")))?))
}

pub(super) fn corrupt(why: String) -> rusqlite::Error {
    rusqlite::Error::SqliteFailure(rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_CORRUPT), Some(why))
}
