//! Which columns hold the arrival: its time, its date, and what completes them.

use super::finder::Finder;
use crate::files::error::{Findings, InputError};
use crate::files::time::{Stamp, is_time, is_weekday, utc_offset, with_colon};
use crate::files::vocabulary::{self, ColumnKind, plain};

impl Finder<'_> {
    /// The column that completes the time: AM and PM, or its offset.
    pub fn suffix(&self, name: Option<usize>, found: &mut Findings) -> Option<usize> {
        let is_named =
            |column: usize, words: &str| words.split(' ').any(|word| self.words[column].ends_with(word));
        let has_halves = |column: usize| {
            !is_named(column, "chamber shift schicht watch operator keeper initials by")
                && self.holds(column, |cell| cell.len() <= 4 && matches!(plain(cell).as_str(), "am" | "pm"))
        };
        // One offset for all changes no wait, and is as well left out.
        let has_offsets = |column: usize| {
            let offsets = || self.values(column).map(|cell| utc_offset(&cell.to_lowercase()));
            is_named(column, "offset zone tz")
                && offsets().all(|offset| offset.is_some_and(|seconds| seconds % 1800 == 0))
                && offsets().min() != offsets().max()
        };
        let others = || (0..self.words.len()).filter(|&at| Some(at) != name);
        let suffix = others().find(|&at| self.words[at] == "utcoffset" || has_halves(at) || has_offsets(at));
        let has_zones = |&at: &usize| {
            is_named(at, "timezone tz") && self.holds(at, |cell| cell.contains('/') || cell == "UTC")
        };
        found.choices.extend(match suffix {
            Some(at) if is_named(at, "utcoffset ampm") => None,
            Some(at) => Some(format!("the rest of each time from {}", self.name(at))),
            None => others()
                .find(has_zones)
                .map(|at| format!("no zone from {} (give it as `--time-zone`)", self.name(at))),
        });
        suffix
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
        self.holds(column, |cell| with_colon(cell).is_some()) && !self.has_parts_of_days(column)
    }

    /// A spreadsheet's 0.25 is six in the morning.
    fn has_parts_of_days(&self, column: usize) -> bool {
        self.holds(column, |cell| cell.starts_with("0.") || cell.starts_with("0,"))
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
        let mut clear = self.all(|word| ColumnKind::ARRIVAL.rank(word).is_some());
        if clear.is_empty() && vague.is_empty() {
            clear = self.all(vocabulary::is_part_of_arrival);
        }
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
                    && let Some(days) = self.unreadable_dates() =>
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
            [date, time] | [time, date] if only_date(date) && self.has_parts_of_days(time) => {
                let fault =
                    format!("{} seems to hold parts of a day, as a spreadsheet counts them", self.name(time));
                Err(self.refuse(fault, "format it as times like 08:30, and save it again".into()))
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
                    let (date, time) = (self.address(date), self.address(time));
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

    /// A column of days that are not read as such, like weekdays or a spreadsheet's serial numbers.
    fn unreadable_dates(&self) -> Option<usize> {
        let is_some_day = |cell: &str| is_weekday(cell) || cell.starts_with(|it: char| it.is_ascii_digit());
        let varies = |column| self.values(column).any(|cell| Some(cell) != self.values(column).next());
        let days = self.all(vocabulary::is_day);
        let is_unreadable = |&it: &usize| {
            self.holds(it, |cell| is_some_day(cell) && Stamp::parse(cell).is_none()) && varies(it)
        };
        days.into_iter()
            .find(is_unreadable)
            .filter(|_| !(0..self.words.len()).any(|it| self.has_only_dates(it)))
    }

    fn no_arrival(&self) -> InputError {
        let holding = |test: &dyn Fn(&str) -> bool| {
            (0..self.words.len()).filter(|&it| self.holds(it, test)).collect::<Vec<_>>()
        };
        let with_times = Some(holding(&|cell| Stamp::parse(cell).is_some())).filter(|it| !it.is_empty());
        let remedy = match with_times.unwrap_or_else(|| holding(&is_time))[..] {
            [] => "call one `arrival`, or give `--column arrival=NAME`".to_owned(),
            [column] if self.has_only_dates(column) => {
                format!(
                    "if {0} has their dates, give `--column date={0}` and `--column arrival=NAME` for their times",
                    self.name(column)
                )
            }
            [column] => {
                format!("if it is {0}, call that `arrival` or give `--column arrival={0}`", self.name(column))
            }
            ref columns => format!("give `--column arrival=NAME` with one of {}", self.list(columns)),
        };
        match &self.all(|_| true)[..] {
            [] => self.refuse("has no columns".into(), remedy),
            all => self.refuse(format!("has no arrival column among {}", self.list(all)), remedy),
        }
    }

    /// Leaving out a column of `dates` would fold all days into one.
    fn without_date(&self, time: usize, dates: Option<usize>) -> Result<(usize, Option<usize>), InputError> {
        let Some(dates) = dates.map(|column| self.address(column)) else { return Ok((time, None)) };
        Err(self.refuse(
            format!("{} has no dates, but {dates} has", self.name(time)),
            format!(
                "if those are the days of these times, give `--column date={dates}`, else `--column date=`"
            ),
        ))
    }
}
