//! The flags that say what to read, and the reading itself.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use jiff::tz::TimeZone;

use super::host::Host;
use super::outcome::Failure;
use crate::files::{
    ColumnKind, DateOrder, DecimalMark, Given, InputError, Location, LockFile, Midnight, Notation,
    ReadOptions, Source, TimeOptions, parse_encoding, parse_unit, parse_zone, require_for_planning,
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
    pub fn read(&self, host: &Host) -> Result<LockFile, Failure> {
        let listed = || Ok(LockFile::of_chambers(self.chambers.as_deref().unwrap_or_default()));
        Ok(self.lock.as_deref().map_or_else(listed, |path| host.lock(path))?)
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
        let own =
            TimeOptions { unit: self.time_unit, zone: self.time_zone.clone(), date_order: self.date_order };
        own.or_zone(lock.and_then(|lock| lock.zone.as_ref()))
    }

    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::new();
        options.time = self.options(None);
        options
    }

    /// A lock by itself, in the kind of time that it is written in.
    pub fn lock_alone(&self, file: &LockFile) -> Result<(Lock, Notation), Failure> {
        let notation = file.notation(&self.read_options());
        Ok((file.lock(&notation)?, notation))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the traffic")]
pub(super) struct ReadArgs {
    /// Treat all ships as going one way, so that chambers never turn
    #[arg(long)]
    ignore_direction: bool,
    #[arg(long = "column", value_name = "FIELD=NAME", value_parser = parse_column, help = format!("Which column holds a field, like arrival=ETA. Fields: {}", ColumnKind::keys()))]
    columns: Vec<(ColumnKind, String)>,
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

fn parse_column(text: &str) -> Result<(ColumnKind, String), InputError> {
    let (field, name) = text
        .split_once('=')
        .ok_or_else(|| InputError::new("names no column", "write it like arrival=ETA"))?;
    Ok((ColumnKind::named(field)?, name.trim().to_owned()))
}

impl ReadArgs {
    pub fn options(&self, time: &TimeArgs) -> ReadOptions {
        let mut options = time
            .read_options()
            .with_skip_bad_rows(self.skip_bad_rows)
            .with_ignore_direction(self.ignore_direction);
        options.columns = Given(self.columns.clone());
        (options.sheet, options.site, options.up) = (self.sheet.clone(), self.site.clone(), self.up.clone());
        (options.encoding, options.decimal, options.midnight) = (self.encoding, self.decimal, self.midnight);
        options
    }

    pub fn problem(
        &self,
        host: &Host,
        path: &Path,
        lock: &LockArgs,
        time: &TimeArgs,
    ) -> Result<(Problem, Notation), Failure> {
        self.problem_at(host, path, &lock.read(host)?, time)
    }

    pub fn problem_at(
        &self,
        host: &Host,
        path: &Path,
        file: &LockFile,
        time: &TimeArgs,
    ) -> Result<(Problem, Notation), Failure> {
        let traffic = host.traffic(path, std::slice::from_ref(file), &self.options(time))?;
        let notation = traffic.notation().clone();
        let problem = traffic.into_problem(file)?;
        require_memory(&problem, path, 0)?;
        Ok((problem, notation))
    }
}

pub(super) const TRAFFIC_HELP: &str = "The ships: CSV, a workbook, JSON or XML; - is standard input";

/// What a result calls the traffic's file.
pub(super) fn file_name(path: &Path) -> String {
    path.file_name()
        .filter(|&name| name != "-")
        .map_or("standard input".into(), |name| name.to_string_lossy().into())
}

/// Refuses a problem that the memory cannot plan, with `extra` bytes a ship.
pub(super) fn require_memory(problem: &Problem, traffic: &Path, extra: usize) -> Result<(), InputError> {
    require_for_planning(problem, extra).map_err(|error| error.at(Location::of(Source::name_of(traffic))))
}
