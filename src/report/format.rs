//! The forms that a result can take.

use std::fmt::{self, Display};

/// A form that a result can take. It displays as its name, like `svg`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text for people.
    Table,
    /// JSON.
    Json,
    /// Comma-separated values.
    Csv,
    /// An Excel workbook.
    Xlsx,
    /// A page that loads nothing.
    Html,
    /// A picture.
    Svg,
    /// A graph for Graphviz.
    Dot,
}

impl Format {
    pub(crate) const ALL: [Self; 7] =
        [Self::Table, Self::Json, Self::Csv, Self::Xlsx, Self::Html, Self::Svg, Self::Dot];

    /// Its own name comes first.
    pub(crate) fn names(self) -> &'static [&'static str] {
        match self {
            Self::Table => &["table", "txt", "text"],
            Self::Json => &["json"],
            Self::Csv => &["csv"],
            Self::Xlsx => &["xlsx"],
            Self::Html => &["html", "htm"],
            Self::Svg => &["svg"],
            Self::Dot => &["dot", "gv"],
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.names().iter().any(|own| own.eq_ignore_ascii_case(name)))
    }

    /// Like `table, json`.
    pub(crate) fn list(formats: &[Self]) -> String {
        formats.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.names()[0])
    }
}
