//! Bad and doubtful input as values: where it is, what it is, and how to mend it. They become words here.

use std::borrow::Cow;
use std::fmt::{self, Display};

use super::text::{printable, quoted};
use crate::model::NumberError;

type Words = Cow<'static, str>;

/// The kind of item that a frame has in place of lines.
pub(super) const ROW: &str = "row";

/// Where something stands in the input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    /// A file, or the flag that gave the value.
    pub file: String,
    pub sheet: Option<String>,
    /// From 1. In a sheet, the row.
    pub line: Option<usize>,
    /// What tells apart the things on one line, like `record 3`.
    pub item: Option<(&'static str, usize)>,
    pub column: Option<String>,
    /// The name of the ship there.
    pub ship: Option<String>,
}

impl Location {
    pub fn of(file: impl Into<String>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    pub fn at_line(&self, line: usize) -> Self {
        Self { line: Some(line), ..self.clone() }
    }

    pub fn in_column(self, heading: &str) -> Self {
        Self { column: Some(heading.to_owned()), ..self }
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = if self.sheet.is_some() { "row" } else { "line" };
        let parts = [
            Some(printable(&self.file).into_owned()).filter(|file| !file.is_empty()),
            self.sheet.as_deref().map(|sheet| format!("sheet {}", quoted(sheet))),
            self.line.map(|line| format!("{unit} {line}")),
            self.item.map(|(kind, number)| format!("{kind} {number}")),
            self.column.as_deref().map(|column| format!("column {}", quoted(column))),
        ];
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))?;
        self.ship.as_deref().map_or(Ok(()), |ship| write!(f, " ({})", quoted(ship)))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Remark {
    place: Location,
    key: Option<String>,
    value: Option<String>,
    /// It completes a sentence that begins with the key and value, or else with the place.
    fault: Words,
    remedy: Words,
    rows: BadRows,
}

impl Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.place != Location::default() {
            write!(f, "{}: ", self.place)?;
        }
        match (&self.key, self.value.as_deref()) {
            (Some(key), Some(value)) => write!(f, "`{key}` = {} ", quoted(value))?,
            (Some(key), None) => write!(f, "`{key}` ")?,
            (None, Some("")) if self.place.column.is_some() => f.write_str("the cell ")?,
            (None, Some(value)) => write!(f, "{} ", quoted(value))?,
            (None, None) => {}
        }
        f.write_str(&printable(&self.fault))?;
        if !self.remedy.is_empty() {
            let joint = if self.rows.count > 0 { ',' } else { ';' };
            write!(f, "{joint} {}", printable(&self.remedy))?;
        }
        if self.rows.count > 0 {
            f.write_str(":")?;
        }
        self.rows.first.iter().try_for_each(|row| write!(f, "\n  {row}"))?;
        match self.rows.count - self.rows.first.len() {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

/// Why input is refused. Its text names the place, the value and the remedy, as far as each is known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InputError(Box<Remark>);

impl InputError {
    /// `fault` says what is wrong with the value, as in "is not a time".
    pub(crate) fn new(fault: impl Into<Words>, remedy: impl Into<Words>) -> Self {
        Self(Box::new(Remark { fault: fault.into(), remedy: remedy.into(), ..Remark::default() }))
    }

    pub(crate) fn at(mut self, place: Location) -> Self {
        self.0.place = place;
        self
    }

    /// Sets the place, unless it has one.
    pub(crate) fn or_at(self, place: &Location) -> Self {
        if self.0.place == Location::default() { self.at(place.clone()) } else { self }
    }

    pub(crate) fn with_key(mut self, key: &str) -> Self {
        self.0.key = Some(key.to_owned());
        self
    }

    pub(crate) fn with_value(mut self, value: &str) -> Self {
        self.0.value = Some(value.to_owned());
        self
    }

    /// Names a second place that the fault concerns.
    pub(crate) fn see(self, place: &Location) -> Self {
        self.remarking(&place.to_string())
    }

    /// Adds something in brackets to the fault.
    pub(crate) fn remarking(mut self, remark: &str) -> Self {
        self.0.fault = format!("{} ({remark})", self.0.fault).into();
        self
    }

    /// The same remark, about input that is taken all the same.
    pub(crate) fn into_notice(self, kind: NoticeKind) -> Notice {
        Notice { kind, remark: self }
    }

    /// The place of the fault; of the first bad row, if there are several.
    fn first(&self) -> &Remark {
        &self.0.rows.first.first().unwrap_or(self).0
    }

    /// The row or line, counted from 1 as an editor or a spreadsheet shows it. Those of a [`Frame`](crate::Frame) count from 0.
    pub fn row(&self) -> Option<usize> {
        let Location { line, item, .. } = self.first().place;
        line.or(item.filter(|it| it.0 == ROW).map(|it| it.1))
    }

    /// The file, by the name that it was read under.
    pub fn file(&self) -> Option<&str> {
        Some(self.first().place.file.as_str()).filter(|file| !file.is_empty())
    }

    /// The column's heading, or the key in a lock file.
    pub fn column(&self) -> Option<&str> {
        self.first().place.column.as_deref().or(self.first().key.as_deref())
    }

    /// The value, as it is written.
    pub fn value(&self) -> Option<&str> {
        self.first().value.as_deref()
    }

    /// What to do about it, in words.
    pub fn remedy(&self) -> Option<&str> {
        Some(&*self.first().remedy).filter(|remedy| !remedy.is_empty())
    }

    /// If rows are refused, the first few with an error each. The other methods then speak of the first.
    pub fn bad_rows(&self) -> &[Self] {
        &self.0.rows.first
    }
}

impl From<NumberError> for InputError {
    fn from(error: NumberError) -> Self {
        let (fault, remedy) = error.words();
        Self::new(format!("is {fault}"), remedy)
    }
}

/// The rows that cannot be read: how many, and the first few with their reasons.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct BadRows {
    first: Vec<InputError>,
    pub count: usize,
}

impl BadRows {
    /// How many a refusal shows, and how many a notice of skipped rows does.
    const SHOWN: usize = 10;
    const LISTED: usize = 100;

    /// Rows are added in order.
    pub fn add(&mut self, row: InputError) {
        self.count += 1;
        self.first.extend((self.first.len() < Self::LISTED).then_some(row));
    }

    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.first.extend_from_slice(&other.first);
        self.first.sort_by_key(InputError::row);
        self.first.truncate(Self::LISTED);
    }

    pub fn refusal(mut self, has_good_rows: bool) -> InputError {
        self.first.truncate(Self::SHOWN);
        let remedy =
            if has_good_rows { "which `--skip-bad-rows` would leave out" } else { "and no good one" };
        let fault = counted(self.count, "bad row").into();
        InputError(Box::new(Remark { fault, remedy: remedy.into(), rows: self, ..Remark::default() }))
    }

    pub fn skipped(self) -> Notice {
        let fault = format!("skipped {}", counted(self.count, "bad row")).into();
        InputError(Box::new(Remark { fault, rows: self, ..Remark::default() }))
            .into_notice(NoticeKind::LeftOut)
    }
}

/// Like `1 row` or `2 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Something that the user should know about input that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    kind: NoticeKind,
    remark: InputError,
}

/// What a [`Notice`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoticeKind {
    /// The reader had to choose, as between columns or encodings.
    Choice,
    /// Part of the input is not among the ships.
    LeftOut,
    /// It was read as written, but may not be what was meant.
    Doubt,
}

impl Notice {
    /// What it is about.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// The first row or line that it concerns, as in [`InputError::row`].
    pub fn row(&self) -> Option<usize> {
        self.remark.row()
    }

    pub(crate) fn doubt(place: Location, fault: impl Into<Words>, remedy: impl Into<Words>) -> Self {
        InputError::new(fault, remedy).at(place).into_notice(NoticeKind::Doubt)
    }

    pub(super) fn left_out(place: Location, fault: impl Into<Words>, remedy: impl Into<Words>) -> Self {
        InputError::new(fault, remedy).at(place).into_notice(NoticeKind::LeftOut)
    }
}

impl Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.remark.fmt(f)
    }
}

/// What a reader has to tell, gathered as it goes.
#[derive(Default)]
pub(super) struct Findings {
    /// Each completes "took …".
    pub choices: Vec<String>,
    pub notices: Vec<Notice>,
}

impl Findings {
    /// All choices make one notice, which comes first.
    pub fn into_notices(self, file: &str) -> Vec<Notice> {
        let took = (!self.choices.is_empty()).then(|| {
            let remark = InputError::new(format!("took {}", self.choices.join("; ")), "");
            remark.at(Location::of(file)).into_notice(NoticeKind::Choice)
        });
        took.into_iter().chain(self.notices).collect()
    }
}
