//! Reads a whole journal, and believes it only if every part agrees with every other.

use std::collections::BTreeSet;

use rusqlite::Connection;

use super::error::{JournalError, Result, describe};
use super::format::{APPLICATION, NEWEST, TABLES, corrupt, decode};
use super::sum::Sums;
use crate::console::fact::Fact;
use crate::model::{Lock, Time};

pub(super) fn audit(database: &Connection, name: &str, lock: &Lock) -> Result<Sums> {
    let number = |query| {
        database.query_row(query, [], |row| row.get::<_, i64>(0)).map_err(|error| describe(name, error))
    };
    let refuse = |why: String| Err(JournalError::Unusable(format!("{name} {why}")));
    if number("SELECT count(*) FROM sqlite_schema")? == 0 {
        return refuse("holds no journal; if it was copied without the `-wal` file beside it, copy both, or else choose a new folder with `--data`".into());
    }
    if number("PRAGMA application_id")? != APPLICATION {
        return refuse("is not a lockmaster journal; choose another folder with `--data`".into());
    }
    match number("PRAGMA user_version")? {
        format if format > NEWEST => {
            refuse(format!("has format {format}, and this release reads up to {NEWEST}; upgrade lockmaster"))
        }
        _ => check_structure(database)
            .and_then(|()| add_up(database, lock))
            .map_err(|error| describe(name, error)),
    }
}

/// SQLite compares the table with its two indexes, which covers each fact's time and id, and their number.
fn check_structure(database: &Connection) -> rusqlite::Result<()> {
    let schema = |database: &Connection| -> rusqlite::Result<BTreeSet<[Option<String>; 4]>> {
        let mut query = database.prepare("SELECT type, name, tbl_name, sql FROM sqlite_schema")?;
        query.query_map([], |row| Ok([row.get(0)?, row.get(1)?, row.get(2)?, row.get(3)?]))?.collect()
    };
    let sound = Connection::open_in_memory()?;
    sound.execute_batch(TABLES)?;
    if !schema(database)?.is_superset(&schema(&sound)?) {
        return Err(corrupt("its tables are not those of a journal".into()));
    }
    match database.query_row("PRAGMA integrity_check(1)", [], |row| row.get::<_, String>(0))? {
        verdict if verdict == "ok" => Ok(()),
        verdict => Err(corrupt(verdict.lines().last().unwrap_or_default().into())),
    }
}

/// The checksum covers only a fact itself. The columns beside it must follow from the facts.
fn add_up(database: &Connection, lock: &Lock) -> rusqlite::Result<Sums> {
    let mut query =
        database.prepare("SELECT entry, json, checksum, time, undone, undoable FROM facts ORDER BY entry")?;
    let (mut rows, mut sums, mut marked) = (query.query([])?, Sums::empty(lock), BTreeSet::new());
    let wrong = |entry: i64, how: &str| Err(corrupt(format!("entry {entry} {how}")));
    while let Some(row) = rows.next()? {
        let ((entry, signed), undone) = (decode(row)?, row.get::<_, bool>(4)?);
        if entry != sums.now.revision + 1 {
            return wrong(sums.now.revision + 1, "is missing");
        }
        if row.get::<_, bool>(5)? != signed.fact.is_undoable() {
            return wrong(entry, "is wrongly marked");
        }
        marked.extend(undone.then_some(entry));
        if let Fact::Undone { entry: slip } = signed.fact
            && !marked.remove(&slip)
        {
            return wrong(slip, "is wrongly marked");
        }
        sums.add(entry, Time(row.get(3)?), &signed, !undone);
    }
    marked.first().map_or(Ok(sums), |&entry| wrong(entry, "is wrongly marked"))
}
