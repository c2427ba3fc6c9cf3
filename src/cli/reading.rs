//! The flags that say how to read the input.

use encoding_rs::Encoding;
use jiff::tz::TimeZone;

use crate::files::{
    ColumnKind, DateOrder, DecimalMark, Given, InputError, Midnight, ReadOptions, TimeOptions,
    parse_encoding, parse_unit, parse_zone,
};

pub(super) const TRAFFIC_HELP: &str = "The ships: CSV, a workbook, JSON or XML; - is standard input";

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
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::new();
        options.time =
            TimeOptions { unit: self.time_unit, zone: self.time_zone.clone(), date_order: self.date_order };
        options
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
}
