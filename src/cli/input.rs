//! The flags that say what to read, and the reading itself.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use encoding_rs::Encoding;
use jiff::tz::TimeZone;

use super::outcome::{Failure, notice};
use crate::files::{
    DateOrder, DecimalMark, Field, Given, InputError, LockFile, Midnight, Notation, Place, Source,
    TimeOptions, Traffic, TrafficOptions, parse_unit, parse_zone, require_for_planning,
};
use crate::model::{Lock, Problem};

pub(super) const LOCK_HELP: &str = "A lock file in TOML";
pub(super) const CHAMBERS_HELP: &str = "In place of a lock file: each chamber's lockage time, like 20m,45m";

#[derive(clap::Args)]
#[group(id = "the lock", required = true, multiple = false)]
pub(super) struct LockArgs {
    #[arg(long, value_name = "FILE", help = LOCK_HELP)]
    pub lock: Option<PathBuf>,
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help = CHAMBERS_HELP)]
    pub chambers: Option<String>,
}

impl LockArgs {
    pub fn read(&self) -> Result<LockFile, Failure> {
        let listed = || Ok(LockFile::of_chambers(self.chambers.as_deref().unwrap_or_default()));
        Ok(self.lock.as_deref().map_or_else(listed, LockFile::read)?)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Time")]
pub(super) struct TimeArgs {
    /// What plain numbers count, where they meet times that have a unit: ms, s, m, h or d
    #[arg(long, value_name = "UNIT", value_parser = parse_unit)]
    time_unit: Option<i64>,
    /// The zone of clock times without an offset, like Europe/Berlin [default: the lock file's]
    #[arg(long, value_name = "ZONE", value_parser = parse_zone, allow_hyphen_values = true)]
    time_zone: Option<TimeZone>,
    /// The order of dates like 01/02/26, where the file does not settle it
    #[arg(long, value_name = "ORDER")]
    date_order: Option<DateOrder>,
}

impl TimeArgs {
    pub fn options(&self, lock: Option<&LockFile>) -> TimeOptions {
        let zone = self.time_zone.clone().or_else(|| lock?.zone.clone());
        TimeOptions { unit: self.time_unit, zone, date_order: self.date_order }
    }

    /// A lock by itself, in the kind of time that it is written in.
    pub fn lock_alone(&self, file: &LockFile) -> Result<(Lock, Notation), Failure> {
        let notation = file.notation(&self.options(Some(file)));
        Ok((file.lock(&notation)?, notation))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the traffic")]
pub(super) struct ReadArgs {
    /// Treat all ships as going one way, so that chambers never turn
    #[arg(long)]
    ignore_direction: bool,
    /// Which column holds a field, like arrival=ETA. Fields: arrival, date, name, direction, work, size
    #[arg(long = "column", value_name = "FIELD=NAME", value_parser = parse_column)]
    columns: Vec<(Field, String)>,
    /// The direction value that means up, like north; the other one means down
    #[arg(long, value_name = "VALUE", value_delimiter = ',', allow_hyphen_values = true)]
    up: Vec<String>,
    /// The sheet of a workbook, by name or number
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The lock to take from an export that holds several, by name or number
    #[arg(long, value_name = "NAME")]
    site: Option<String>,
    /// The text encoding, like windows-1250
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    encoding: Option<&'static Encoding>,
    /// The decimal mark, where the file does not settle it
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// What it means when times of day fall back from late to early
    #[arg(long, value_name = "READING")]
    midnight: Option<Midnight>,
    /// Go on without rows that cannot be read, and list them
    #[arg(long)]
    skip_bad_rows: bool,
}

fn parse_column(text: &str) -> Result<(Field, String), String> {
    let parsed = text
        .split_once('=')
        .and_then(|(field, name)| Some((Field::from_str(field.trim(), true).ok()?, name.trim().to_owned())));
    parsed.ok_or_else(|| "write it like arrival=ETA, for arrival, date, name, direction, work or size".into())
}

fn parse_encoding(label: &str) -> Result<&'static Encoding, String> {
    let spellings =
        [label.to_owned(), label.replace("latin-", "latin").replace("utf-16-", "utf-16").replace("-sig", "")];
    let encoding = spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    encoding.ok_or_else(|| "is not an encoding; name one like utf-8, utf-16le or windows-1252".into())
}

impl ReadArgs {
    /// The traffic for `locks`, and the notation of the run. Prints the reader's notices.
    pub fn traffic(
        &self,
        path: &Path,
        locks: &[LockFile],
        time: &TimeArgs,
    ) -> Result<(Traffic, Notation), Failure> {
        let time = time.options(locks.iter().find(|lock| lock.zone.is_some()));
        let options = TrafficOptions {
            columns: Given(self.columns.clone()),
            encoding: self.encoding,
            sheet: self.sheet.clone(),
            site: self.site.clone(),
            up: self.up.clone(),
            decimal: self.decimal,
            midnight: self.midnight,
            skip_bad_rows: self.skip_bad_rows,
            ignore_direction: self.ignore_direction,
            needs_sizes: locks.iter().any(LockFile::has_size_rules),
            needs_clock: locks.iter().any(LockFile::has_units),
            time,
        };
        let traffic = Traffic::read(Source::read(path)?, &options)?;
        traffic.notices.iter().for_each(notice);
        let notation = traffic.notation.clone().unwrap_or_else(|| locks[0].notation(&options.time));
        Ok((traffic, notation))
    }

    pub fn problem(
        &self,
        path: &Path,
        lock: &LockArgs,
        time: &TimeArgs,
    ) -> Result<(Problem, Notation), Failure> {
        let file = lock.read()?;
        let (mut traffic, notation) = self.traffic(path, std::slice::from_ref(&file), time)?;
        let ships = std::mem::take(&mut traffic.ships);
        let problem = traffic.problem(ships, file.lock(&notation)?, &file, &notation)?;
        drop(traffic);
        vet(&problem, path, &file, &notation)?;
        Ok((problem, notation))
    }
}

pub(super) const TRAFFIC_HELP: &str = "The ships: CSV, a workbook, JSON or XML; - is standard input";

/// The one notice about input finer than a tick. Call it once all input is read.
pub(super) fn note_rounding(notation: &Notation) {
    if notation.has_rounded() {
        notice("some input was finer than six decimals, and is rounded to them");
    }
}

/// Says what is doubtful about the lock's closures, and refuses a problem that the memory cannot plan.
pub(super) fn vet(
    problem: &Problem,
    traffic: &Path,
    lock: &LockFile,
    notation: &Notation,
) -> Result<(), InputError> {
    lock.doubt_about_closures(problem, notation).into_iter().for_each(notice);
    require_for_planning(problem).map_err(|error| error.at(Place::of(Source::name_of(traffic))))
}
