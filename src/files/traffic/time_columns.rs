//! Which columns hold the arrival: its time, its date, and what completes them.

use super::finder::Finder;
use super::time_cells::TimeColumn;
use crate::files::error::{Findings, InputError};
use crate::files::time::{Stamp, is_time, is_weekday, utc_offset, with_colon};
use crate::files::vocabulary::{self, ColumnKind};
use crate::files::{Message, Setting, message};

impl Finder<'_> {
    /// The offset in brackets at the end of a heading like `Start (actual, GMT+2)`.
    fn offset_in_brackets(&self, column: usize) -> Option<String> {
        let remarks =
            self.headings[column].strip_suffix([')', ']'])?.split(['(', ')', '[', ']', ',']).skip(1);
        remarks
            .map(|remark| remark.to_lowercase().replace(' ', ""))
            .find(|remark| utc_offset(remark).is_some())
    }

    /// The offset that a heading like `arrival_utc` hints at, or that of the column of dates.
    fn hinted_offset(&self, time: usize, date: Option<usize>) -> Option<String> {
        let says_utc =
            [time].into_iter().chain(date).any(|column| vocabulary::speaks_of_utc(&self.words[column]));
        date.and_then(|date| self.offset_in_brackets(date)).or_else(|| says_utc.then(|| "utc".into()))
    }

    /// The times in one column, with the offset that their headings give them. With no zone, arrivals whose
    /// offset is only hinted at stand as they are, so that they agree with a lock's closures. The starts and ends
    /// of such an `arrival` then do too.
    pub fn time_column(
        &self,
        time: usize,
        date: Option<usize>,
        suffix: Option<usize>,
        arrival: Option<&TimeColumn>,
    ) -> TimeColumn {
        let hint = self.hinted_offset(time, date);
        let is_like = |arrival: &TimeColumn| {
            arrival.offset.is_none() && hint == self.hinted_offset(arrival.time, arrival.date)
        };
        let stands_as_it_is = !self.has_zone && arrival.is_none_or(is_like);
        let offset = self.offset_in_brackets(time).or(hint.filter(|_| !stands_as_it_is));
        TimeColumn { time, date, suffix, offset, dated_by: Vec::new() }
    }

    fn ends_with(&self, column: usize, words: &str) -> bool {
        words.split(' ').any(|word| self.words[column].ends_with(word))
    }

    /// Whether it holds AM and PM, or offsets.
    fn is_suffix(&self, column: usize) -> bool {
        let has_halves = || {
            !self.ends_with(column, "chamber shift schicht watch operator keeper initials by")
                && self.holds(column, |cell| cell.len() <= 4 && vocabulary::is_half_of_day(cell))
        };
        // One offset for all changes no wait, and is as well left out.
        let has_offsets = || {
            let offsets = || self.values(column).map(|cell| utc_offset(&cell.to_lowercase()));
            self.ends_with(column, "offset zone tz")
                && offsets().all(|offset| offset.is_some_and(|seconds| seconds % 1800 == 0))
                && offsets().min() != offsets().max()
        };
        self.words[column] == "utcoffset" || has_halves() || has_offsets()
    }

    /// The column that follows `time`, if it completes it.
    pub fn suffix_beside(&self, time: usize) -> Option<usize> {
        Some(time + 1).filter(|&next| next < self.words.len() && self.is_suffix(next))
    }

    /// The column that completes the arrival: AM and PM, or its offset.
    pub fn suffix(&self, arrival: usize, name: Option<usize>, found: &mut Findings) -> Option<usize> {
        let is_named = |column: usize, words: &str| self.ends_with(column, words);
        let others = || (0..self.words.len()).filter(|&at| Some(at) != name);
        let beside = self.suffix_beside(arrival).filter(|&at| Some(at) != name);
        let suffix = beside.or_else(|| others().find(|&at| self.is_suffix(at)));
        let has_zones = |&at: &usize| {
            is_named(at, "timezone tz") && self.holds(at, |cell| cell.contains('/') || cell == "UTC")
        };
        found.choices.extend(match suffix {
            Some(at) if is_named(at, "utcoffset ampm") => None,
            Some(at) => Some(message!("the rest of each time from ", self.name(at))),
            None => others()
                .find(has_zones)
                .map(|at| message!("no zone from ", self.name(at), " (give it as ", Setting::TIME_ZONE, ")")),
        });
        suffix
    }

    pub fn has_stamps(&self, column: usize) -> bool {
        self.holds(column, |cell| Stamp::parse(cell).is_some_and(|stamp| stamp.time.is_some()))
    }

    pub fn has_times_of_day(&self, column: usize) -> bool {
        self.has_only_times(column) || self.has_times_without_colon(column)
    }

    pub fn has_only_dates(&self, column: usize) -> bool {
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
    pub fn has_parts_of_days(&self, column: usize) -> bool {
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
        let some_time = |column| self.has_times_of_day(column);

        match candidates[..] {
            [] => Err(self.no_arrival()),
            [time] | [time, _] | [_, time]
                if self.is_open(ColumnKind::Date)
                    && only_time(time)
                    && let Some(days) = self.unreadable_dates() =>
            {
                let otherwise = message!(
                    "or give ",
                    Setting::columns([("date", ""), ("arrival", &self.name(time))]),
                    " if all ships come on one day"
                );
                Err(self.days_but_no_dates(days, time, otherwise))
            }
            [date, time] | [time, date] if only_date(date) && self.has_parts_of_days(time) => {
                Err(self.parts_of_days(time))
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
                    let remedy = message!(
                        format!("if {time} has their times, give "),
                        Setting::columns([("date", &date), ("arrival", &time)]),
                        ", else ",
                        Setting::column("arrival", &date)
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

    pub fn days_but_no_dates(&self, days: usize, time: usize, otherwise: impl Into<Message>) -> InputError {
        let fault =
            format!("{} seems to hold the days of {}, but not as dates", self.name(days), self.name(time));
        self.refuse(fault, message!("format it as dates like 2026-09-10; ", otherwise))
    }

    pub fn parts_of_days(&self, time: usize) -> InputError {
        let fault = format!("{} seems to hold parts of a day, as a spreadsheet counts them", self.name(time));
        self.refuse(fault, "format it as times like 08:30, and save it again")
    }

    /// A column of days that are not read as such, like weekdays or a spreadsheet's serial numbers.
    fn unreadable_dates(&self) -> Option<usize> {
        let is_some_day = |cell: &str| is_weekday(cell) || cell.starts_with(|it: char| it.is_ascii_digit());
        let varies = |column| self.values(column).any(|cell| Some(cell) != self.values(column).next());
        let is_of_arrival =
            |word: &str| ColumnKind::ARRIVAL.rank(word).is_some() || vocabulary::is_part_of_arrival(word);
        let days = self.all(|word| {
            vocabulary::is_day(word) || (is_of_arrival(word) && vocabulary::speaks_only_of_days(word))
        });
        let is_unreadable = |&it: &usize| {
            self.holds(it, |cell| is_some_day(cell) && Stamp::parse(cell).is_none()) && varies(it)
        };
        days.into_iter()
            .find(is_unreadable)
            .filter(|_| !(0..self.words.len()).any(|it| self.has_only_dates(it)))
    }

    fn no_arrival(&self) -> InputError {
        let holding = |test: &dyn Fn(&str) -> bool| {
            let mut columns = self.all(|word| !vocabulary::speaks_of_departure(word));
            columns.retain(|&column| self.holds(column, test));
            columns
        };
        let mut by_heading = holding(&is_time);
        by_heading.retain(|&column| vocabulary::speaks_of_arrival(&self.headings[column]));
        let likeliest_first = [by_heading, holding(&|cell| Stamp::parse(cell).is_some()), holding(&is_time)];
        let remedy =
            match likeliest_first.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()[..] {
                [] => message!("call one `arrival`, or give ", Setting::column("arrival", "NAME")),
                [column] if self.has_only_dates(column) => {
                    message!(
                        format!("if {} has their dates, give ", self.name(column)),
                        Setting::column("date", self.name(column)),
                        " and ",
                        Setting::column("arrival", "NAME"),
                        " for their times"
                    )
                }
                [column] => {
                    message!(
                        format!("if it is {}, call that `arrival` or give ", self.name(column)),
                        Setting::column("arrival", self.name(column))
                    )
                }
                ref columns => {
                    message!("give ", Setting::column("arrival", "NAME"), " with one of ", self.list(columns))
                }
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
            message!(
                "if those are the days of these times, give ",
                Setting::column("date", &dates),
                ", else ",
                Setting::column("date", "")
            ),
        ))
    }
}
