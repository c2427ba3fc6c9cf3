//! The settings that errors and notices name.

use std::fmt::{self, Display};

/// A setting that an error or a notice names, perhaps with a value to give it.
///
/// It displays as the command line's flag, like `--time-unit m`. Another front end passes its own spelling to
/// [`InputError::spelled`](crate::InputError::spelled) and [`Notice::spelled`](crate::Notice::spelled).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// Like `time_unit`.
    pub name: &'static str,
    /// What the user is told to give it.
    pub value: SettingValue,
}

/// What a message proposes for a [`Setting`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SettingValue {
    /// The message proposes no value.
    Unstated,
    /// The message is about the value that it was given, and begins with its name.
    AtFault,
    /// The setting is a switch, which takes no value.
    On,
    /// This value.
    Text(String),
    /// Fields, each with its column as messages show it: a heading in quotes, a number, `NAME`, or nothing.
    Columns(Vec<(&'static str, String)>),
}

impl Setting {
    pub(crate) const CHAMBERS: Self = Self::named("chambers");
    pub(crate) const CLASS: Self = Self::named("class");
    pub(crate) const COLOUR_BY: Self = Self::named("colour_by");
    pub(crate) const DATE_ORDER: Self = Self::named("date_order");
    pub(crate) const DECIMAL: Self = Self::named("decimal");
    pub(crate) const ENCODING: Self = Self::named("encoding");
    pub(crate) const ETA_ERROR: Self = Self::named("eta_error");
    pub(crate) const HOLD: Self = Self::named("hold");
    pub(crate) const IGNORE_DIRECTION: Self = Self::switch("ignore_direction");
    pub(crate) const LOAD: Self = Self::named("load");
    pub(crate) const LOCK: Self = Self::named("lock");
    pub(crate) const LOOKAHEAD: Self = Self::named("lookahead");
    pub(crate) const MAX_WORK: Self = Self::named("max_work");
    pub(crate) const MIDNIGHT: Self = Self::named("midnight");
    pub(crate) const NORM: Self = Self::named("norm");
    pub(crate) const POLICY: Self = Self::named("policy");
    pub(crate) const RATE: Self = Self::named("rate");
    pub(crate) const RHYTHM: Self = Self::named("rhythm");
    pub(crate) const SHEET: Self = Self::named("sheet");
    pub(crate) const SHIPS: Self = Self::named("ships");
    pub(crate) const SITE: Self = Self::named("site");
    pub(crate) const SKIP_BAD_ROWS: Self = Self::switch("skip_bad_rows");
    pub(crate) const STANDBY: Self = Self::switch("standby");
    pub(crate) const START: Self = Self::named("start");
    pub(crate) const STEP: Self = Self::named("step");
    pub(crate) const THREADS: Self = Self::named("threads");
    pub(crate) const TIME_UNIT: Self = Self::named("time_unit");
    pub(crate) const TIME_ZONE: Self = Self::named("time_zone");
    pub(crate) const UP: Self = Self::named("up");

    const fn named(name: &'static str) -> Self {
        Self { name, value: SettingValue::Unstated }
    }

    const fn switch(name: &'static str) -> Self {
        Self { name, value: SettingValue::On }
    }

    pub(crate) fn set_to(self, value: impl Into<String>) -> Self {
        Self { value: SettingValue::Text(value.into()), ..self }
    }

    /// Reading `field` from `column`.
    pub(crate) fn column(field: &'static str, column: impl Display) -> Self {
        Self::columns([(field, column)])
    }

    pub(crate) fn columns<const N: usize>(columns: [(&'static str, impl Display); N]) -> Self {
        let columns = columns.map(|(field, column)| (field, column.to_string()));
        Self { name: "column", value: SettingValue::Columns(columns.into()) }
    }
}

impl Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flag = format!("--{}", self.name.replace('_', "-"));
        match &self.value {
            SettingValue::Unstated | SettingValue::AtFault | SettingValue::On => f.write_str(&flag),
            SettingValue::Text(value) => write!(f, "{flag} {value}"),
            SettingValue::Columns(columns) => {
                let flags = columns.iter().map(|(field, column)| format!("{flag} {field}={column}"));
                f.write_str(&flags.collect::<Vec<_>>().join(" "))
            }
        }
    }
}
