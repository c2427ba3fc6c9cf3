//! Which column holds a field, by the user's word, by its heading or by its content.

use super::TrafficOptions;
use crate::files::error::{InputError, quoted};
use crate::files::rows::Table;
use crate::files::time::Stamp;
use crate::files::vocabulary::{self, Field, plain};

pub(super) struct Finder<'a> {
    pub table: &'a Table,
    pub rows: &'a [u32],
    pub headings: &'a [String],
    /// The headings in plain form.
    pub words: &'a [String],
    /// Where the header is.
    pub place: String,
    pub options: &'a TrafficOptions,
}

impl Finder<'_> {
    pub fn all(&self, wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.words.len()).filter(|&column| wanted(&self.words[column])).collect()
    }

    pub fn list(&self, columns: &[usize]) -> String {
        columns.iter().take(20).map(|&column| quoted(&self.headings[column])).collect::<Vec<_>>().join(", ")
    }

    /// Whether the first values of `column` all pass `test`, and it has some.
    pub fn holds(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = self.rows.iter().take(200).map(|&row| self.table.cell(row as usize, column));
        let (passed, all) = cells
            .filter(|cell| !cell.is_empty())
            .fold((0, 0), |(passed, all), cell| (passed + usize::from(test(cell)), all + 1));
        // A few bad cells get their own message later.
        passed * 3 > all * 2
    }

    pub fn is_open(&self, field: Field) -> bool {
        self.options.columns.iter().all(|(given, _)| *given != field)
    }

    /// The column that `--column` names: by its heading, or else by its number. An empty name is none.
    fn given(&self, field: Field) -> Result<Option<usize>, InputError> {
        let Some((_, name)) = self.options.columns.iter().rfind(|it| it.0 == field && !it.1.is_empty())
        else {
            return Ok(None);
        };
        let exact = self.headings.iter().position(|heading| heading == name);
        let by_number = name
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.words.len()).contains(number))
            .map(|number| number - 1);
        let column = exact.or(self.all(|word| word == plain(name)).first().copied()).or(by_number);
        let missing = || {
            format!(
                "has no column {}; give `--column {}=NAME` one of {}",
                quoted(name),
                field.key(),
                self.list(&self.all(|_| true))
            )
        };
        column.map(Some).ok_or_else(|| InputError::at(&self.place, missing()))
    }

    fn ambiguous(&self, field: Field, columns: &[usize]) -> InputError {
        let key = field.key();
        InputError::at(
            &self.place,
            format!(
                "the columns {} could each be the {key}; choose one with `--column {key}=NAME`",
                self.list(columns)
            ),
        )
    }

    pub fn named(&self, field: Field) -> Result<Option<usize>, InputError> {
        if !self.is_open(field) {
            return self.given(field);
        }
        let mut columns = self.all(|word| field.rank(word).is_some());
        columns.sort_by_key(|&column| field.rank(&self.words[column]));
        let is_own = |at: usize| self.words[columns[at]] == field.key();
        // The wrong name column changes no plan.
        if columns.len() > 1 && field != Field::Name && (!is_own(0) || is_own(1)) {
            return Err(self.ambiguous(field, &columns));
        }
        Ok(columns.first().copied())
    }

    /// Two-way traffic must not pass for one-way because its column has an unknown heading.
    pub fn direction(&self, name: Option<usize>) -> Result<Option<usize>, InputError> {
        let is_direction = |cell: &str| vocabulary::direction(cell).is_some();
        let goes_both_ways = |column| {
            let ways = self
                .rows
                .iter()
                .take(200)
                .filter_map(|&row| vocabulary::direction(self.table.cell(row as usize, column)));
            ways.collect::<std::collections::BTreeSet<_>>().len() == 2
        };
        let by_content = || {
            (0..self.words.len()).find(|&column| {
                Some(column) != name && self.holds(column, is_direction) && goes_both_ways(column)
            })
        };
        let by_compass = || {
            self.all(vocabulary::is_course)
                .into_iter()
                .find(|&it| self.holds(it, vocabulary::is_compass_point))
        };
        let guessed = || by_content().or_else(by_compass).filter(|_| self.is_open(Field::Direction));
        Ok(self.named(Field::Direction)?.or_else(guessed))
    }

    /// The arrival's column, and that of its date if they are two.
    pub fn arrival(&self) -> Result<(usize, Option<usize>), InputError> {
        let only_date = |column: &usize| {
            self.holds(*column, |cell| {
                Stamp::parse(cell)
                    .is_some_and(|it| it.date.is_some() && it.time.is_none_or(|it| it.millionths == 0))
            })
        };
        let only_time = |column: &usize| {
            self.holds(*column, |cell| Stamp::parse(cell).is_some_and(|it| it.date.is_none()))
        };
        let vague = self.all(|word| Field::Date.rank(word).is_some());
        let clear = self.all(|word| Field::Arrival.rank(word).is_some());
        let given = self.given(Field::Arrival)?;
        let candidates = given.map_or_else(
            || if clear.is_empty() { vague.clone() } else { clear.clone() },
            |column| vec![column],
        );
        let partners = |test: &dyn Fn(&usize) -> bool| {
            vague.iter().chain(&clear).copied().filter(test).collect::<Vec<_>>()
        };

        match (&candidates[..], self.given(Field::Date)?) {
            ([], _) => Err(InputError::at(
                &self.place,
                format!(
                    "has no arrival column among {}; call one `arrival`, or give `--column arrival=NAME`",
                    self.list(&self.all(|_| true))
                ),
            )),
            (&[arrival], date) if !self.is_open(Field::Date) => Ok((arrival, date)),
            (&[time], _) if only_time(&time) => match partners(&only_date)[..] {
                ref dates @ [_, _, ..] => Err(self.ambiguous(Field::Date, dates)),
                [date] => Ok((time, Some(date))),
                [] => self.without_date(time, self.all(|_| true).into_iter().find(only_date)),
            },
            (&[time], _) if self.holds(time, |cell| with_colon(cell).is_some()) => {
                self.without_date(time, partners(&only_date).first().copied())
            }
            (&[date], _) if only_date(&date) => {
                match (&partners(&only_time)[..], self.all(|_| true).into_iter().find(only_time)) {
                    (&[time], _) => Ok((time, Some(date))),
                    (_, Some(time)) if given.is_none() => Err(InputError::at(
                        &self.place,
                        format!(
                            "{0} holds only dates; if {1} has their times, give `--column date={0} --column arrival={1}`, else `--column arrival={0}`",
                            self.list(&[date]),
                            self.list(&[time])
                        ),
                    )),
                    _ => Ok((date, None)),
                }
            }
            (&[arrival], _) => Ok((arrival, None)),
            (&[one, other], _) if only_date(&one) && only_time(&other) => Ok((other, Some(one))),
            (&[one, other], _) if only_time(&one) && only_date(&other) => Ok((one, Some(other))),
            (&[one, other], _) if self.rows.is_empty() => Ok((one, Some(other))),
            _ => Err(self.ambiguous(Field::Arrival, &candidates)),
        }
    }

    /// Leaving out a column of `dates` would fold all days into one.
    fn without_date(&self, time: usize, dates: Option<usize>) -> Result<(usize, Option<usize>), InputError> {
        let Some(dates) = dates.map(|column| self.list(&[column])) else { return Ok((time, None)) };
        let message = format!(
            "{} has no dates, but {dates} has; if those are the days of these times, give `--column date={dates}`, else `--column date=`",
            self.list(&[time])
        );
        Err(InputError::at(&self.place, message))
    }
}

/// `8.30` or `0830` as a time of day, which it can be only beside a date.
pub(super) fn with_colon(cell: &str) -> Option<String> {
    let (hour, minute) =
        cell.split_once('.').or_else(|| cell.split_at_checked(cell.len().checked_sub(2)?))?;
    let is_below = |text: &str, limit: u8| {
        text.bytes().all(|it| it.is_ascii_digit()) && text.parse().is_ok_and(|it: u8| it < limit)
    };
    (minute.len() == 2 && is_below(hour, 24) && is_below(minute, 60)).then(|| format!("{hour}:{minute}"))
}
