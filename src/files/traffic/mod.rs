//! From a table to ships: the one reading path of every command.

mod classes;
mod columns;
mod dialect;
mod digits;
mod direction_column;
mod directions;
mod doubts;
mod finder;
mod frame;
mod midnights;
mod record;
mod record_columns;
mod ships;
mod site;
#[cfg(test)]
mod tests;
mod time_cells;
mod time_columns;

use std::path::Path;

use classes::ClassColumn;
use columns::Columns;
use dialect::Dialect;
use jiff::tz::TimeZone;
use record::RecordReader;

use super::error::{Findings, InputError, Location, Notice};
use super::frame::{Frame, Provenance};
use super::lock_file::LockFile;
use super::number::DecimalMark;
use super::options::ReadOptions;
use super::refusal::refusal_of;
use super::rows::{self, Layout, RowOptions, Table};
use super::source::Source;
use super::time::Notation;
use crate::model::{Field, Lock, Problem, ProblemError, Ship};
use crate::study::Record;

/// The ships of a traffic file: CSV, a workbook, JSON or XML.
///
/// ```
/// use lockmaster::{LockFile, Options, ReadOptions, Traffic, plan};
///
/// let lock = LockFile::of_chambers("20m,45m");
/// let log = "Vessel;ETA\nAlba;10.09.2026 08:00\nBrisa;10.09.2026 08:10\n";
/// let traffic = Traffic::from_bytes("log.csv", log, [&lock], &ReadOptions::new())?;
/// assert!(traffic.notices()[0].to_string().contains("arrival from \"ETA\""));
///
/// let options = Options::new().with_lookahead(traffic.notation().parse_span("40m")?);
/// assert_eq!(plan(&traffic.problem(&lock)?, options)?.summary.ships_waited, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Traffic {
    ships: Vec<Ship>,
    notation: Notation,
    notices: Vec<Notice>,
    table: Table,
    /// Each ship's row.
    rows: Vec<u32>,
    columns: Columns,
    dialect: Dialect,
    classes: Option<ClassColumn>,
    /// The column of a frame that has the zone of the arrivals.
    zoned_column: Option<usize>,
}

impl std::fmt::Debug for Traffic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Traffic")
            .field("ships", &self.ships)
            .field("notices", &self.notices)
            .finish_non_exhaustive()
    }
}

impl Traffic {
    /// Reads the file at `path`, or standard input for `-`. The `locks` that it is meant for give the time
    /// zone, and say whether sizes and classes matter; there may be none.
    ///
    /// # Errors
    ///
    /// If it cannot be read, has bad rows, or leaves something open that `options` do not settle.
    pub fn read<'a>(
        path: impl AsRef<Path>,
        locks: impl IntoIterator<Item = &'a LockFile>,
        options: &ReadOptions,
    ) -> Result<Self, InputError> {
        Self::from_source(Source::read(path.as_ref())?, &Vec::from_iter(locks), options)
    }

    /// As [`read`](Self::read), from memory. Errors and notices call it `name`.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn from_bytes<'a>(
        name: &str,
        bytes: impl Into<Vec<u8>>,
        locks: impl IntoIterator<Item = &'a LockFile>,
        options: &ReadOptions,
    ) -> Result<Self, InputError> {
        Self::from_source(Source { name: name.into(), bytes: bytes.into() }, &Vec::from_iter(locks), options)
    }

    /// As [`from_bytes`](Self::from_bytes), from columns. The zone of the arrivals serves if no other is given.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn from_frame<'a>(
        name: &str,
        frame: Frame,
        locks: impl IntoIterator<Item = &'a LockFile>,
        options: &ReadOptions,
    ) -> Result<Self, InputError> {
        let table = rows::frame::read(name, &frame)?;
        let options = frame::options_for(&frame, options);
        let zones: Vec<_> = frame.columns.iter().map(|(_, column)| column.zone()).collect();
        drop(frame);
        let zoned_column = frame::zoned_column(&table, &zones, &options);
        let zone = zoned_column.and_then(|column| zones[column].as_ref());
        let traffic = Self::from_table(table, Findings::default(), zone, &Vec::from_iter(locks), &options)?;
        Ok(Self { zoned_column, ..traffic })
    }

    fn from_source(source: Source, locks: &[&LockFile], options: &ReadOptions) -> Result<Self, InputError> {
        let row_options = RowOptions {
            encoding: options.encoding,
            sheet: options.sheet.as_deref(),
            decimal_comma: options.decimal == Some(DecimalMark::Comma),
            given: &options.columns,
        };
        let mut found = Findings::default();
        Self::from_table(rows::read(source, &row_options, &mut found)?, found, None, locks, options)
    }

    fn from_table(
        table: Table,
        mut found: Findings,
        zone: Option<&TimeZone>,
        locks: &[&LockFile],
        options: &ReadOptions,
    ) -> Result<Self, InputError> {
        let options = &ReadOptions {
            needs_sizes: locks.iter().any(|lock| lock.has_size_rules()),
            needs_hulls: locks.iter().any(|lock| lock.has_places()),
            needs_classes: locks.iter().any(|lock| lock.has_classes()),
            needs_clock: locks.iter().any(|lock| lock.has_units()),
            may_be_clock: options.is_for_fitting && locks.iter().all(|lock| lock.chamber_count() == 0),
            time: options.time.or_zone(locks.iter().find_map(|lock| lock.zone.as_ref()).or(zone)),
            ..options.clone()
        };
        let mut columns = Columns::find(&table, options, &mut found)?;
        let dialect = Dialect::settle(&table, &columns, options, &mut found)?;
        let mut read = ships::read(&table, &columns, &dialect, options, &mut found)?;
        doubts::note(&table, &columns, &dialect, &read, &mut found);

        let notation = dialect
            .notation
            .clone()
            .or_else(|| Some(locks.first()?.notation(options)))
            .unwrap_or_else(Notation::plain);
        let arrivals = || read.ships.iter().map(|ship| ship.arrival);
        let closed = locks.iter().filter(|lock| lock.has_closures());
        found.notices.extend(closed.filter_map(|lock| {
            lock.doubt_about_closures(arrivals().min().zip(arrivals().max())?, &notation)
        }));
        found.notices.extend(locks.iter().filter_map(|lock| lock.doubt_about_hours(&notation)));
        found.notices.extend(locks.iter().flat_map(|lock| lock.doubts_about_rules()));
        let classes = ClassColumn::of(&table, &columns, &read.ships, &read.rows);
        // A lock that cannot be read is refused once it is asked for.
        for (at, (classes, file)) in classes.iter().cycle().zip(locks).enumerate() {
            let Ok(lock) = file.sketch(1, &notation) else { continue };
            found.notices.extend(classes.strangers(&lock, &file.label, &table, &read.rows));
            if at == 0 {
                classes.apply(&lock, &table, &read.rows, &mut read.ships);
            }
        }
        if options.needs_sizes {
            found.notices.extend(doubts::missing_sizes(&table, &columns, &read));
        }
        let notices = found.into_notices(&table.origin.file);
        columns.rows = Vec::new();
        let (ships, rows) = (read.ships, read.rows);
        Ok(Self { ships, notation, notices, table, rows, columns, dialect, classes, zoned_column: None })
    }

    /// The ships, in the order of the file, and in their classes at the first of the locks.
    pub fn ships(&self) -> &[Ship] {
        &self.ships
    }

    /// The kind of time that the file is written in.
    pub fn notation(&self) -> &Notation {
        &self.notation
    }

    /// What the reader chose, left out or doubts. Show these to the user.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    pub(crate) fn provenance(&self) -> Provenance {
        let has_left_out_rows = self.table.layout == Layout::Frame && self.rows.len() < self.table.len();
        Provenance {
            rows: has_left_out_rows.then(|| self.rows.clone()),
            zoned_column: self.zoned_column,
            zone: self.notation.zone_name(),
        }
    }

    /// What its file is called.
    pub(crate) fn place(&self) -> &Location {
        &self.table.origin
    }

    /// What really happened, if it has a column of starts, with notices of the rows that do not say.
    pub(crate) fn record(&self) -> Result<Option<(Record, Vec<Notice>)>, InputError> {
        let Self { table, columns, dialect, notation, .. } = self;
        let Some(own) = columns.record.as_ref().map_err(Clone::clone)? else { return Ok(None) };
        let times: Vec<_> = [&own.start].into_iter().chain(&own.end).collect();
        let dialects = dialect.of_record(table, columns, &self.rows, &times)?;
        let reader = RecordReader { table, columns, own, arrivals: dialect, dialects, notation };
        Ok(Some(reader.read(&self.ships, &self.rows)))
    }

    /// The ships in their classes at `lock`.
    pub(crate) fn ships_at(&self, lock: &Lock) -> Vec<Ship> {
        let mut ships = self.ships.clone();
        self.classes.iter().for_each(|classes| classes.apply(lock, &self.table, &self.rows, &mut ships));
        ships
    }

    /// These ships at `lock`.
    ///
    /// # Errors
    ///
    /// As for [`LockFile::lock`] and [`Problem::new`]. A ship that is refused is named with its row.
    pub fn problem(&self, lock: &LockFile) -> Result<Problem, InputError> {
        self.problem_of(self.ships.clone(), lock)
    }

    /// As [`problem`](Self::problem), without copying the ships.
    ///
    /// # Errors
    ///
    /// As for [`problem`](Self::problem).
    pub fn into_problem(mut self, lock: &LockFile) -> Result<Problem, InputError> {
        let ships = std::mem::take(&mut self.ships);
        self.problem_of(ships, lock)
    }

    fn problem_of(&self, mut ships: Vec<Ship>, file: &LockFile) -> Result<Problem, InputError> {
        let lock = file.lock(&self.notation)?;
        if let Some(classes) = &self.classes {
            classes.apply(&lock, &self.table, &self.rows, &mut ships);
        }
        Problem::new(lock, ships).map_err(|error| {
            let Some(ship) = error.ship() else {
                return refusal_of(&error, "", &self.notation).at(self.table.origin.clone());
            };
            let row = self.rows[ship] as usize;
            let name = self.columns.of(Field::Name).map(|column| self.table.cell(row, column).to_owned());
            let refusal = refusal_of(&error, &format!("ship {}", ship + 1), &self.notation);
            let refusal = refusal.at(Location { ship: name, ..self.table.place(row) });
            match error {
                ProblemError::QuickerThanTurnback { chamber, .. } => {
                    refusal.see(file.place_of(chamber, "turnback"))
                }
                _ => refusal,
            }
        })
    }
}
