//! What the user says about a traffic file.

use encoding_rs::Encoding;

use crate::files::number::DecimalMark;
use crate::files::time::TimeOptions;
use crate::files::vocabulary::Given;

/// What to make of times of day that fall back from late to early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Midnight {
    /// The log runs on into the next day
    NextDay,
    /// All times are of one day, in no order
    SameDay,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TrafficOptions {
    pub columns: Given,
    pub encoding: Option<&'static Encoding>,
    pub sheet: Option<String>,
    pub site: Option<String>,
    pub up: Vec<String>,
    pub decimal: Option<DecimalMark>,
    pub midnight: Option<Midnight>,
    pub skip_bad_rows: bool,
    pub ignore_direction: bool,
    /// The lock has size rules, so a column of lengths is worth reading as sizes.
    pub needs_sizes: bool,
    /// The lock's durations have units, so plain numbers are arrivals only with a unit of their own.
    pub needs_clock: bool,
    pub time: TimeOptions,
}
