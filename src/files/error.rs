//! Bad and doubtful input as values: where it is, what it is, and how to mend it. They become words here.

use std::fmt::{self, Display};
use std::sync::OnceLock;

use super::message::{Message, message};
use super::setting::{Setting, SettingValue};
use super::text::quoted;
use crate::model::NumberError;

/// The kind of item that a frame has in place of lines.
pub(super) const ROW: &str = "row";

/// Where something stands in the input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    /// A file, or the flag that gave the value.
    pub file: String,
    /// The setting that gave the value, if no file did.
    pub setting: Option<Setting>,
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

    pub fn of_setting(setting: Setting) -> Self {
        let setting = Setting { value: SettingValue::AtFault, ..setting };
        Self { file: setting.to_string(), setting: Some(setting), ..Self::default() }
    }

    pub fn at_line(&self, line: usize) -> Self {
        Self { line: Some(line), ..self.clone() }
    }

    pub fn in_column(self, heading: &str) -> Self {
        Self { column: Some(heading.to_owned()), ..self }
    }
}

impl From<&Location> for Message {
    fn from(place: &Location) -> Self {
        let origin = place.setting.clone().map_or_else(|| place.file.clone().into(), Self::origin);
        let unit = if place.sheet.is_some() { "row" } else { "line" };
        let details = [
            place.sheet.as_deref().map(|sheet| format!("sheet {}", quoted(sheet))),
            place.line.map(|line| format!("{unit} {line}")),
            place.item.map(|(kind, number)| format!("{kind} {number}")),
            place.column.as_deref().map(|column| format!("column {}", quoted(column))),
        ];
        let parts = [origin].into_iter().chain(details.into_iter().flatten().map(Self::from));
        let ship = place.ship.as_deref().map(|ship| format!(" ({})", quoted(ship)));
        Self::joined(parts.filter(|part| !part.is_empty()), ", ").then(ship.unwrap_or_default())
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Message::from(self).fmt(f)
    }
}

/// What [`InputError::remedy`] lends out. It follows from the remedy, so it tells no two errors apart.
#[derive(Clone, Debug, Default, Eq)]
struct RemedyAsText(OnceLock<String>);

impl PartialEq for RemedyAsText {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Remark {
    place: Location,
    key: Option<String>,
    value: Option<String>,
    /// It completes a sentence that begins with the key and value, or else with the place.
    fault: Message,
    remedy: Message,
    remedy_as_text: RemedyAsText,
    rows: BadRows,
}

/// Why input is refused. Its text names the place, the value and the remedy, as far as each is known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", Message::from(self))]
pub struct InputError(Box<Remark>);

impl From<&InputError> for Message {
    fn from(error: &InputError) -> Self {
        let Remark { place, key, value, fault, remedy, rows, .. } = &*error.0;
        let mut words = if *place == Location::default() { Self::default() } else { message!(place, ": ") };
        let subject = match (key, value.as_deref()) {
            (Some(key), Some(value)) => format!("`{key}` = {} ", quoted(value)),
            (Some(key), None) => format!("`{key}` "),
            (None, Some("")) if place.column.is_some() => "the cell ".into(),
            (None, Some(value)) => format!("{} ", quoted(value)),
            (None, None) => String::new(),
        };
        words = message!(words, subject, fault.clone());
        if !remedy.is_empty() {
            let joint = if rows.count > 0 { ", " } else { "; " };
            words = message!(words, joint, remedy.clone());
        }
        if rows.count > 0 {
            words = words.then(":");
        }
        for row in &rows.first {
            words = message!(words, Self::line_break(), "  ", row);
        }
        match rows.count - rows.first.len() {
            0 => words,
            more => message!(words, Self::line_break(), format!("  and {more} more")),
        }
    }
}

impl InputError {
    /// `fault` says what is wrong with the value, as in "is not a time".
    pub(crate) fn new(fault: impl Into<Message>, remedy: impl Into<Message>) -> Self {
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
        self.remarking(place)
    }

    /// Adds something in brackets to the fault.
    pub(crate) fn remarking(mut self, remark: impl Into<Message>) -> Self {
        self.0.fault = message!(self.0.fault, " (", remark, ")");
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
        line.or(item.filter(|&(kind, _)| kind == ROW).map(|(_, number)| number))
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
        let Remark { remedy, remedy_as_text, .. } = self.first();
        (!remedy.is_empty()).then(|| remedy_as_text.0.get_or_init(|| remedy.to_string()).as_str())
    }

    /// Its text, with each setting that it names written by `spell` and not as a flag.
    ///
    /// ```
    /// use lockmaster::{Notation, Setting};
    ///
    /// let error = Notation::plain().parse_span("20m").unwrap_err();
    /// assert!(error.to_string().contains("`--time-unit`"));
    /// assert!(error.spelled(|setting: &Setting| setting.name.to_uppercase()).contains("`TIME_UNIT`"));
    /// ```
    pub fn spelled(&self, spell: impl Fn(&Setting) -> String) -> String {
        Message::from(self).spelled(&spell)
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
        let remedy = if has_good_rows {
            message!("which ", Setting::SKIP_BAD_ROWS, " would leave out")
        } else {
            "and no good one".into()
        };
        let fault = counted(self.count, "bad row").into();
        InputError(Box::new(Remark { fault, remedy, rows: self, ..Remark::default() }))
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

/// Something that the user should know about input that was read, or about a result.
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
    /// Part of the input is not among the ships, or part of the work is not in the result.
    LeftOut,
    /// It was taken as given, but may not be what was meant.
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

    /// Its text, as for [`InputError::spelled`].
    pub fn spelled(&self, spell: impl Fn(&Setting) -> String) -> String {
        self.remark.spelled(spell)
    }

    pub(crate) fn doubt(place: Location, fault: impl Into<Message>, remedy: impl Into<Message>) -> Self {
        InputError::new(fault, remedy).at(place).into_notice(NoticeKind::Doubt)
    }

    pub(crate) fn left_out(place: Location, fault: impl Into<Message>, remedy: impl Into<Message>) -> Self {
        InputError::new(fault, remedy).at(place).into_notice(NoticeKind::LeftOut)
    }
}

impl From<&Notice> for Message {
    fn from(notice: &Notice) -> Self {
        Self::from(&notice.remark)
    }
}

impl Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.remark.fmt(f)
    }
}

/// What a reader chose. Each completes "took …".
#[derive(Default)]
pub(super) struct Choices(Vec<Message>);

impl Choices {
    pub fn push(&mut self, choice: impl Into<Message>) {
        self.0.push(choice.into());
    }

    pub fn extend(&mut self, choices: impl IntoIterator<Item = impl Into<Message>>) {
        self.0.extend(choices.into_iter().map(Into::into));
    }

    pub fn contains(&self, choice: &str) -> bool {
        self.0.contains(&choice.to_owned().into())
    }
}

impl IntoIterator for Choices {
    type Item = Message;
    type IntoIter = std::vec::IntoIter<Message>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// What a reader has to tell, gathered as it goes.
#[derive(Default)]
pub(super) struct Findings {
    pub choices: Choices,
    pub notices: Vec<Notice>,
}

impl Findings {
    /// All choices make one notice, which comes first.
    pub fn into_notices(self, file: &str) -> Vec<Notice> {
        let took = (!self.choices.0.is_empty()).then(|| {
            let remark = InputError::new(message!("took ", Message::joined(self.choices, "; ")), "");
            remark.at(Location::of(file)).into_notice(NoticeKind::Choice)
        });
        took.into_iter().chain(self.notices).collect()
    }
}
