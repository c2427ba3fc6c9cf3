//! What the user says about the files.

use encoding_rs::Encoding;

use super::error::InputError;
use super::number::DecimalMark;
use super::time::{DateOrder, TimeOptions, parse_unit, parse_zone};
use super::vocabulary::{ColumnKind, Given};

/// What to make of times of day that fall back from late to early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Midnight {
    /// The log runs on into the next day
    NextDay,
    /// All times are of one day, in no order
    SameDay,
}

/// Settles what a file leaves open. Each setting is the command's flag of the same name, which is also what
/// errors and notices call it.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) columns: Given,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) sheet: Option<String>,
    pub(crate) site: Option<String>,
    pub(crate) up: Vec<String>,
    pub(crate) decimal: Option<DecimalMark>,
    pub(crate) midnight: Option<Midnight>,
    pub(crate) skip_bad_rows: bool,
    pub(crate) ignore_direction: bool,
    pub(crate) time: TimeOptions,
    /// The notice of what was chosen speaks of the record's columns too.
    pub(crate) is_for_fitting: bool,
    /// The lock has size rules, so a column of lengths is worth reading as sizes.
    pub(super) needs_sizes: bool,
    /// The lock has places, so lengths and beams are read.
    pub(super) needs_hulls: bool,
    /// The lock has classes, so a column of them is read.
    pub(super) needs_classes: bool,
    /// The lock's durations have units, so plain numbers are arrivals only with a unit of their own.
    pub(super) needs_clock: bool,
    /// The lock is yet to be fitted, so nothing says whether times are plain numbers.
    pub(super) may_be_clock: bool,
}

impl ReadOptions {
    /// Everything is left to the files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes a `field` like `arrival` from the column with this heading or number, or from none if that is empty.
    /// A ship's own `weight`, `priority`, `alone` and `chamber` are read only so. `start` and `end` are the
    /// lockage that really was.
    ///
    /// # Errors
    ///
    /// If there is no such field.
    pub fn with_column(mut self, field: &str, column: &str) -> Result<Self, InputError> {
        self.columns.0.push((ColumnKind::named(field)?, column.trim().to_owned()));
        Ok(self)
    }

    /// Sets the encoding of text, like `windows-1250`.
    ///
    /// # Errors
    ///
    /// If it is unknown.
    pub fn with_encoding(mut self, name: &str) -> Result<Self, InputError> {
        self.encoding = Some(parse_encoding(name).map_err(|error| error.with_value(name))?);
        Ok(self)
    }

    /// Sets what plain numbers count where they meet times that have a unit: `ms`, `s`, `m`, `h` or `d`.
    ///
    /// # Errors
    ///
    /// If it is unknown.
    pub fn with_time_unit(mut self, unit: &str) -> Result<Self, InputError> {
        self.time.unit = Some(parse_unit(unit).map_err(|error| error.with_value(unit))?);
        Ok(self)
    }

    /// Sets the zone of clock times without an offset, like `Europe/Berlin`, in place of the lock file's.
    ///
    /// # Errors
    ///
    /// If it is unknown.
    pub fn with_time_zone(mut self, name: &str) -> Result<Self, InputError> {
        self.time.zone = Some(parse_zone(name).map_err(|error| error.with_value(name))?);
        Ok(self)
    }

    /// Sets the order of dates.
    #[must_use]
    pub fn with_date_order(mut self, order: DateOrder) -> Self {
        self.time.date_order = Some(order);
        self
    }

    /// Sets the decimal mark.
    #[must_use]
    pub fn with_decimal(mut self, mark: DecimalMark) -> Self {
        self.decimal = Some(mark);
        self
    }

    /// Sets what it means when times of day fall back.
    #[must_use]
    pub fn with_midnight(mut self, midnight: Midnight) -> Self {
        self.midnight = Some(midnight);
        self
    }

    /// Chooses the sheet of a workbook, by name or number.
    #[must_use]
    pub fn with_sheet(mut self, sheet: impl Into<String>) -> Self {
        self.sheet = Some(sheet.into());
        self
    }

    /// Chooses one lock of an export that covers several, by name or number.
    #[must_use]
    pub fn with_site(mut self, site: impl Into<String>) -> Self {
        self.site = Some(site.into());
        self
    }

    /// Adds a value that means up, like `north`. The other one means down.
    #[must_use]
    pub fn with_up(mut self, value: impl Into<String>) -> Self {
        self.up.push(value.into());
        self
    }

    /// Whether all ships are taken to go one way.
    #[must_use]
    pub fn with_ignore_direction(mut self, ignore: bool) -> Self {
        self.ignore_direction = ignore;
        self
    }

    /// Whether rows that cannot be read are left out with a notice, and not refused.
    #[must_use]
    pub fn with_skip_bad_rows(mut self, skip: bool) -> Self {
        self.skip_bad_rows = skip;
        self
    }
}

pub(crate) fn parse_encoding(label: &str) -> Result<&'static Encoding, InputError> {
    let respelt = label.replace("latin-", "latin").replace("utf-16-", "utf-16").replace("-sig", "");
    let encoding =
        [label, &respelt].iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    encoding
        .ok_or_else(|| InputError::new("is not an encoding", "name one like utf-8, utf-16le or windows-1252"))
}
