//! Which column holds a field, by the user's word or by its heading.

use std::collections::BTreeSet;

use crate::files::error::{Findings, InputError, Location};
use crate::files::number::parse_alone;
use crate::files::rows::Table;
use crate::files::text::quoted;
use crate::files::vocabulary::{ColumnKind, Given, plain};
use crate::files::{Message, Setting, message};
use crate::model::{Field, Form};

/// A column is judged by so many of its values.
const SAMPLE: usize = 200;
/// A message lists so many columns.
const LISTED: usize = 20;

pub(super) struct Finder<'a> {
    pub table: &'a Table,
    pub rows: &'a [u32],
    pub headings: &'a [String],
    /// The headings in plain form.
    pub words: &'a [String],
    /// Where the header is.
    pub place: &'a Location,
    pub given: &'a Given,
    /// The user or the lock names a time zone.
    pub has_zone: bool,
}

impl Finder<'_> {
    pub fn all(&self, wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.words.len()).filter(|&column| wanted(&self.words[column])).collect()
    }

    pub fn name(&self, column: usize) -> String {
        quoted(&self.headings[column])
    }

    /// What `--column` must be given to find it: its heading, or its number if another has the same.
    pub fn address(&self, column: usize) -> String {
        let is_shared = self.headings.iter().filter(|it| **it == self.headings[column]).count() > 1;
        if is_shared { (column + 1).to_string() } else { self.name(column) }
    }

    pub fn list(&self, columns: &[usize]) -> String {
        let more = (columns.len() > LISTED).then(|| format!("and {} more", columns.len() - LISTED));
        columns
            .iter()
            .take(LISTED)
            .map(|&column| self.name(column))
            .chain(more)
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn refuse(&self, fault: String, remedy: impl Into<Message>) -> InputError {
        InputError::new(fault, remedy).at(self.place.clone())
    }

    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows
            .iter()
            .map(move |&row| self.table.cell(row as usize, column))
            .filter(|cell| !cell.is_empty())
    }

    /// Whether the first values of `column` all pass `test`, and it has some.
    pub fn holds(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = self.rows.iter().take(50 * SAMPLE).map(|&row| self.table.cell(row as usize, column));
        let values = cells.filter(|cell| !cell.is_empty()).take(SAMPLE);
        let (passed, all) =
            values.fold((0, 0), |(passed, all), cell| (passed + usize::from(test(cell)), all + 1));
        // A few bad cells get their own message later.
        passed * 3 > all * 2
    }

    pub fn is_open(&self, field: ColumnKind) -> bool {
        self.given.get(field).is_none()
    }

    /// The column that `--column` names: by its heading, or else by its number. An empty name is none.
    pub fn given(&self, field: ColumnKind) -> Result<Option<usize>, InputError> {
        let Some(name) = self.given.get(field).filter(|name| !name.is_empty()) else { return Ok(None) };
        let those = |test: &dyn Fn(&str) -> bool| {
            let columns: Vec<usize> =
                (0..self.headings.len()).filter(|&at| test(&self.headings[at])).collect();
            Some(columns).filter(|columns| !columns.is_empty())
        };
        let by_last_part =
            |heading: &str| heading.rsplit('.').next().is_some_and(|last| plain(last) == plain(name));
        let columns = those(&|heading| heading == name)
            .or_else(|| those(&|heading| plain(heading) == plain(name) && !plain(name).is_empty()))
            .or_else(|| those(&by_last_part).filter(|_| self.table.is_keyed()));
        match (columns.as_deref(), self.given.position(field).filter(|&at| at < self.words.len())) {
            (Some(&[column]), _) | (None, Some(column)) => Ok(Some(column)),
            (Some(columns), _) => Err(self.ambiguous(field, columns)),
            (None, None) => Err(self.refuse(
                format!("has no column {}", quoted(name)),
                message!(
                    "give ",
                    Setting::column(field.key(), "NAME"),
                    " with one of ",
                    self.list(&self.all(|_| true))
                ),
            )),
        }
    }

    pub fn ambiguous(&self, field: ColumnKind, columns: &[usize]) -> InputError {
        let (key, headings) =
            (field.key(), columns.iter().map(|&at| &self.headings[at]).collect::<BTreeSet<_>>());
        let by_number = columns.iter().take(3).map(|at| Setting::column(key, at + 1));
        let has_two_lists = self.all(|word| word == ColumnKind::NAME.key()).len() > 1;
        let remedy = if has_two_lists {
            "if these are lists side by side, put one below the other".into()
        } else if headings.len() < columns.len() {
            message!("choose one by its number, with ", Message::joined(by_number, " or "))
        } else {
            message!("choose one with ", Setting::column(key, "NAME"))
        };
        self.refuse(format!("the columns {} could each be the {key}", self.list(columns)), remedy)
    }

    pub fn named(&self, field: ColumnKind) -> Result<Option<usize>, InputError> {
        if !self.is_open(field) {
            return self.given(field);
        }
        let mut columns = self.all(|word| field.rank(word).is_some());
        columns.sort_by_key(|&column| field.rank(&self.words[column]));
        let is_own = |at: usize| self.words[columns[at]] == field.key();
        // The wrong name column changes no plan.
        if columns.len() > 1 && field != ColumnKind::NAME && (!is_own(0) || is_own(1)) {
            return Err(self.ambiguous(field, &columns));
        }
        Ok(columns.first().copied())
    }

    /// Tells which columns were `taken` under another heading than their field's, and which look misspelt.
    pub fn note_choices(&self, taken: impl Fn(ColumnKind) -> Option<usize>, found: &mut Findings) {
        let open =
            || ColumnKind::all().map(|kind| (kind, taken(kind))).filter(|(field, _)| self.is_open(*field));
        let renamed = open().filter_map(|(field, column)| {
            let column = column.filter(|&column| plain(&self.headings[column]) != field.key())?;
            Some(format!("{} from {}", field.key(), self.name(column)))
        });
        found.choices.extend(Some(renamed.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty()));
        let is_taken = |column: &usize| ColumnKind::all().any(|kind| taken(kind) == Some(*column));
        for field in Field::OWN.into_iter().filter(|&it| self.is_open(ColumnKind::Field(it))) {
            let unread = self
                .all(|word| ColumnKind::Field(field).rank(word).is_some())
                .into_iter()
                .find(|it| !is_taken(it));
            found.choices.extend(unread.map(|column| {
                let (what, key, name) = (field.key_in_results(), field.key(), self.name(column));
                message!(
                    format!("no {what} from {name} (to plan by it, give "),
                    Setting::column(key, name),
                    ")"
                )
            }));
        }
        for field in [Field::Length, Field::Beam] {
            let kind = ColumnKind::Field(field);
            let is_given = self.given.get(kind).is_some_and(|name| !name.is_empty());
            found.choices.extend(
                (is_given && taken(kind).is_none())
                    .then(|| format!("no {}, since the lock has no places", field.key())),
            );
        }
        // Traffic with no directions may well be a list of jobs, whose words differ.
        for (kind, _) in open().filter(|it| it.1.is_none() && taken(ColumnKind::DIRECTION).is_none()) {
            let is_spare =
                |column: &usize| !is_taken(column) && self.holds(*column, |cell| parse_alone(cell).is_ok());
            found.choices.extend(
                self.all(|word| kind.is_word_for_jobs(word)).into_iter().find(is_spare).map(|column| {
                    let (key, name) = (kind.key(), self.name(column));
                    message!(
                        format!("no {key} from {name} (if these are jobs, give "),
                        Setting::column(key, name),
                        ")"
                    )
                }),
            );
        }
        for (field, _) in open().filter(|(field, column)| column.is_none() && field.is_telling()) {
            let could_be = |&column: &usize| match field {
                ColumnKind::Field(field) if matches!(field.form(), Form::Number { .. }) => {
                    self.holds(column, |cell| parse_alone(cell).is_ok())
                }
                _ => field == ColumnKind::DIRECTION,
            };
            let key = field.key();
            let is_misspelt =
                |word: &str| word.len() > 3 && word != "site" && strsim::damerau_levenshtein(word, key) == 1;
            let hint = |column| {
                let name = self.name(column);
                message!(
                    format!("no {key} from {name} (if that is the {key}, give "),
                    Setting::column(key, name),
                    ")"
                )
            };
            found.choices.extend(self.all(is_misspelt).into_iter().find(could_be).map(hint));
        }
    }
}
