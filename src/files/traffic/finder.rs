//! Which column holds a field, by the user's word, by its heading or by its content.

use std::collections::BTreeSet;

use crate::files::error::{Findings, InputError, Place};
use crate::files::number::parse_alone;
use crate::files::rows::Table;
use crate::files::text::quoted;
use crate::files::time::{Stamp, is_time, utc_offset, with_colon};
use crate::files::vocabulary::{self, ColumnKind, Given, plain};
use crate::model::Form;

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
    pub place: &'a Place,
    pub given: &'a Given,
}

impl Finder<'_> {
    pub fn all(&self, wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.words.len()).filter(|&column| wanted(&self.words[column])).collect()
    }

    fn name(&self, column: usize) -> String {
        quoted(&self.headings[column])
    }

    fn list(&self, columns: &[usize]) -> String {
        let more = (columns.len() > LISTED).then(|| format!("and {} more", columns.len() - LISTED));
        columns
            .iter()
            .take(LISTED)
            .map(|&column| self.name(column))
            .chain(more)
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn refuse(&self, fault: String, remedy: String) -> InputError {
        InputError::new(fault, remedy).at(self.place.clone())
    }

    fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows
            .iter()
            .map(move |&row| self.table.cell(row as usize, column))
            .filter(|cell| !cell.is_empty())
    }

    /// Whether the first values of `column` all pass `test`, and it has some.
    fn holds(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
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
    fn given(&self, field: ColumnKind) -> Result<Option<usize>, InputError> {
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
                format!("give `--column {}=NAME` one of {}", field.key(), self.list(&self.all(|_| true))),
            )),
        }
    }

    fn ambiguous(&self, field: ColumnKind, columns: &[usize]) -> InputError {
        let (key, headings) =
            (field.key(), columns.iter().map(|&at| &self.headings[at]).collect::<BTreeSet<_>>());
        let numbers: Vec<String> = columns.iter().map(|at| format!("`--column {key}={}`", at + 1)).collect();
        let remedy = if headings.len() < columns.len() {
            format!("choose one by its number, with {}", numbers[..numbers.len().min(3)].join(" or "))
        } else {
            format!("choose one with `--column {key}=NAME`")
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
        for (field, _) in open().filter(|(_, column)| column.is_none()) {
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
                format!(
                    "no {key} from {0} (if that is the {key}, give `--column {key}={0}`)",
                    self.name(column)
                )
            };
            found.choices.extend(self.all(is_misspelt).into_iter().find(could_be).map(hint));
        }
    }

    /// Two-way traffic must not pass for one-way because its column has an unknown heading.
    pub fn direction(&self, name: Option<usize>) -> Result<Option<usize>, InputError> {
        if let named @ Some(_) = self.named(ColumnKind::DIRECTION)? {
            return Ok(named);
        }
        let is_direction = |cell: &str| vocabulary::direction(cell).is_some();
        let is_compass_point = |cell: &str| vocabulary::compass_point(cell).is_some();
        let spellings = |column| {
            let mut found = BTreeSet::new();
            self.values(column).find(|&cell| found.insert(cell) && found.len() > 16);
            found
        };
        let goes_both_ways = |&column: &usize| {
            self.holds(column, is_direction)
                && spellings(column)
                    .into_iter()
                    .filter_map(vocabulary::direction)
                    .collect::<BTreeSet<_>>()
                    .len()
                    == 2
        };
        let by_heading = |&column: &usize| {
            vocabulary::is_course(&self.words[column])
                && (self.holds(column, is_compass_point)
                    || (vocabulary::speaks_of_direction(&self.words[column]) && spellings(column).len() == 2))
        };
        let has_opposite_points = |&column: &usize| {
            let points = || {
                spellings(column).into_iter().filter_map(vocabulary::compass_point).collect::<BTreeSet<_>>()
            };
            self.holds(column, is_compass_point) && [[0, 1], [2, 3]].map(BTreeSet::from).contains(&points())
        };
        let others = || {
            (0..self.words.len())
                .filter(|&column| Some(column) != name && self.is_open(ColumnKind::DIRECTION))
        };
        let of_ships = |&column: &usize| !vocabulary::is_place_or_weather(&self.words[column]);
        let is_chamber = |column: usize| self.words[column] == "chamber";
        Ok(others()
            .find(|column| !is_chamber(*column) && goes_both_ways(column))
            .or_else(|| others().find(by_heading))
            .or_else(|| others().filter(of_ships).find(has_opposite_points)))
    }

    /// The column that completes the time: AM and PM, or its offset.
    pub fn suffix(&self, name: Option<usize>) -> Option<usize> {
        let is_half_of_day = |cell: &str| cell.len() <= 4 && matches!(plain(cell).as_str(), "am" | "pm");
        // One offset for all changes no wait, and is as well left out.
        let has_offsets = |column: usize| {
            let mut offsets = self.values(column).map(|cell| utc_offset(&cell.to_lowercase()));
            let is_named_so = matches!(self.words[column].as_str(), "offset" | "timezone" | "zone" | "tz");
            is_named_so
                && offsets.next().flatten().is_some_and(|first| offsets.flatten().any(|it| it != first))
        };
        let others = || (0..self.words.len()).filter(|&at| Some(at) != name && self.words[at] != "chamber");
        others()
            .find(|&at| self.words[at] == "utcoffset" || self.holds(at, is_half_of_day) || has_offsets(at))
    }

    fn has_only_dates(&self, column: usize) -> bool {
        self.holds(column, |cell| {
            Stamp::parse(cell).is_some_and(|it| it.date.is_some() && it.is_at_midnight())
        })
    }

    fn has_only_times(&self, column: usize) -> bool {
        self.holds(column, |cell| Stamp::parse(cell).is_some_and(|it| it.date.is_none()))
    }

    fn has_times_without_colon(&self, column: usize) -> bool {
        self.holds(column, |cell| with_colon(cell).is_some())
    }

    /// The columns that hold times of day. A wait looks like one.
    pub fn times_of_day(&self) -> Vec<usize> {
        let mut columns = self.all(|word| !vocabulary::is_duration(word));
        columns.retain(|&column| self.has_only_times(column));
        columns
    }

    /// The arrival's column, and that of its date if they are two.
    pub fn arrival(&self) -> Result<(usize, Option<usize>), InputError> {
        let vague = self.all(|word| ColumnKind::Date.rank(word).is_some());
        let clear = self.all(|word| ColumnKind::ARRIVAL.rank(word).is_some());
        let (given, given_date) = (self.given(ColumnKind::ARRIVAL)?, self.given(ColumnKind::Date)?);
        let candidates = match given {
            Some(column) => vec![column],
            None => {
                let others = |columns: &[usize]| {
                    columns.iter().copied().filter(|&it| Some(it) != given_date).collect::<Vec<_>>()
                };
                Some(others(&clear)).filter(|it| !it.is_empty()).unwrap_or_else(|| others(&vague))
            }
        };
        let partners = |test: &dyn Fn(usize) -> bool| {
            vague.iter().chain(&clear).copied().filter(|&it| test(it)).collect::<Vec<_>>()
        };
        let (only_date, only_time) = (|it| self.has_only_dates(it), |it| self.has_only_times(it));
        let some_time = |it| only_time(it) || self.has_times_without_colon(it);

        match candidates[..] {
            [] => Err(self.no_arrival()),
            [time] | [time, _] | [_, time]
                if self.is_open(ColumnKind::Date)
                    && only_time(time)
                    && let Some(days) = self.unreadable_dates(&vague) =>
            {
                let fault = format!(
                    "{} seems to hold the days of {}, but not as dates",
                    self.name(days),
                    self.name(time)
                );
                let remedy = format!(
                    "format it as dates like 2026-09-10; or give `--column date= --column arrival={}` if all ships come on one day",
                    self.name(time)
                );
                Err(self.refuse(fault, remedy))
            }
            [arrival] if !self.is_open(ColumnKind::Date) => Ok((arrival, given_date)),
            [time] if only_time(time) => match partners(&only_date)[..] {
                ref dates @ [_, _, ..] => Err(self.ambiguous(ColumnKind::Date, dates)),
                [date] => Ok((time, Some(date))),
                [] => self.without_date(time, (0..self.words.len()).find(|&it| only_date(it))),
            },
            [time] if self.has_times_without_colon(time) => {
                self.without_date(time, partners(&only_date).first().copied())
            }
            [date] if only_date(date) => match (&partners(&some_time)[..], self.times_of_day().first()) {
                (&[time], _) => Ok((time, Some(date))),
                (_, Some(&time)) if given.is_none() => {
                    let (date, time) = (self.name(date), self.name(time));
                    let remedy = format!(
                        "if {time} has their times, give `--column date={date} --column arrival={time}`, else `--column arrival={date}`"
                    );
                    Err(self.refuse(format!("{date} holds only dates"), remedy))
                }
                _ => Ok((date, None)),
            },
            [arrival] => Ok((arrival, None)),
            [one, other] if only_date(one) && some_time(other) => Ok((other, Some(one))),
            [one, other] if some_time(one) && only_date(other) => Ok((one, Some(other))),
            [one, other] if self.rows.is_empty() => Ok((one, Some(other))),
            _ => Err(self.ambiguous(ColumnKind::ARRIVAL, &candidates)),
        }
    }

    /// Which of `columns` holds days that are not read as such, like a spreadsheet's serial numbers.
    fn unreadable_dates(&self, columns: &[usize]) -> Option<usize> {
        let is_unreadable = |cell: &str| Stamp::parse(cell).is_none();
        let varies = |column| self.values(column).any(|cell| Some(cell) != self.values(column).next());
        let names_days = |column: usize| vocabulary::is_day(&self.words[column]);
        columns.iter().copied().find(|&it| names_days(it) && self.holds(it, is_unreadable) && varies(it))
    }

    fn no_arrival(&self) -> InputError {
        let holding = |test: &dyn Fn(&str) -> bool| {
            (0..self.words.len()).filter(|&it| self.holds(it, test)).collect::<Vec<_>>()
        };
        let with_times = Some(holding(&|cell| Stamp::parse(cell).is_some())).filter(|it| !it.is_empty());
        let remedy = match with_times.unwrap_or_else(|| holding(&is_time))[..] {
            [] => "call one `arrival`, or give `--column arrival=NAME`".to_owned(),
            [column] => {
                format!("if it is {0}, call that `arrival` or give `--column arrival={0}`", self.name(column))
            }
            ref columns => format!("give `--column arrival=NAME` one of {}", self.list(columns)),
        };
        self.refuse(format!("has no arrival column among {}", self.list(&self.all(|_| true))), remedy)
    }

    /// Leaving out a column of `dates` would fold all days into one.
    fn without_date(&self, time: usize, dates: Option<usize>) -> Result<(usize, Option<usize>), InputError> {
        let Some(dates) = dates.map(|column| self.name(column)) else { return Ok((time, None)) };
        Err(self.refuse(
            format!("{} has no dates, but {dates} has", self.name(time)),
            format!(
                "if those are the days of these times, give `--column date={dates}`, else `--column date=`"
            ),
        ))
    }
}
