//! Which columns hold the lockages that really were.

use super::finder::Finder;
use super::time_cells::TimeColumn;
use crate::files::error::{InputError, Notice};
use crate::files::time::is_time;
use crate::files::vocabulary::{self, Certainty, ColumnKind};
use crate::files::{Setting, message};

pub(super) struct RecordColumns {
    pub start: TimeColumn,
    pub end: Option<TimeColumn>,
    pub doubts: Vec<Notice>,
}

impl Finder<'_> {
    /// None if there is no column of starts.
    pub fn record(&self, arrival: &TimeColumn) -> Result<Option<RecordColumns>, InputError> {
        let Some(start) = self.lockage_time(ColumnKind::Start, arrival)? else { return Ok(None) };
        let end = self.lockage_time(ColumnKind::End, arrival)?;
        if start.time == arrival.time {
            let fault = format!("{} is both the arrival and the start", self.name(start.time));
            let remedy = "delays run from one to the other, so use a log with a column for each";
            return Err(self.refuse(fault, remedy));
        }
        if end.as_ref().is_some_and(|end| end.time == start.time) {
            let fault = format!("{} is both the start and the end", self.name(start.time));
            return Err(self.refuse(fault, "name another column for one of them"));
        }
        let doubts = [self.only_planned(&start), self.unread_dates(arrival, &start, end.as_ref())];
        Ok(Some(RecordColumns { start, end, doubts: doubts.into_iter().flatten().collect() }))
    }

    /// The column of the chamber that each ship took.
    pub fn recorded_chamber(&self) -> Result<Option<usize>, InputError> {
        if !self.is_open(ColumnKind::CHAMBER) {
            return self.given(ColumnKind::CHAMBER);
        }
        Ok(self.surest(self.all(vocabulary::is_chamber)).first().copied())
    }

    /// The column of starts or of ends, with that of their dates if those stand apart.
    fn lockage_time(&self, kind: ColumnKind, arrival: &TimeColumn) -> Result<Option<TimeColumn>, InputError> {
        let given = self.given(kind)?;
        if given.is_none() && !self.is_open(kind) {
            return Ok(None);
        }
        // `Einfahrt Datum` goes with `Einfahrt Zeit`, once the user has named either.
        let is_like_given =
            |word: &str| given.is_some_and(|column| vocabulary::has_same_subject(word, &self.words[column]));
        let named = self.all(|word| kind.is_subject_of(word) || is_like_given(word));
        let (mut days, mut times): (Vec<_>, Vec<_>) = named.into_iter().partition(|&at| self.has_days(at));
        match given {
            Some(column) if self.has_days(column) => {
                days = vec![column];
                times.retain(|&time| time != arrival.time && self.has_times_of_day(time));
            }
            Some(column) => times = vec![column],
            None => {}
        }
        if times.is_empty() {
            times = std::mem::take(&mut days);
        }
        let Some(time) = self.only_one(kind, self.surest(times))? else { return Ok(None) };
        if self.has_parts_of_days(time) && (arrival.date.is_some() || self.has_stamps(arrival.time)) {
            return Err(self.parts_of_days(time));
        }

        let date = if self.has_times_of_day(time) { self.date_of(kind, time, days)? } else { None };
        let suffix = self.suffix_beside(time).filter(|&column| Some(column) != arrival.suffix);
        Ok(Some(self.time_column(time, date, suffix, Some(arrival))))
    }

    /// Which of the columns of `days` has the dates of `time`. A planned date is not that of an actual time.
    fn date_of(
        &self,
        kind: ColumnKind,
        time: usize,
        mut days: Vec<usize>,
    ) -> Result<Option<usize>, InputError> {
        days.retain(|&column| self.values(column).next().is_some());
        let is_alike = |&column: &usize| self.certainty(column) == self.certainty(time);
        if days.iter().any(is_alike) {
            days.retain(is_alike);
        } else if self.certainty(time) != Certainty::Unstated {
            days.retain(|&column| self.certainty(column) == Certainty::Unstated);
        } else {
            days.retain(|&column| self.certainty(column) == Certainty::Actual);
        }
        let remedy = match days[..] {
            [] => return Ok(None),
            [date] if self.has_only_dates(date) => return Ok(Some(date)),
            [date] => return Err(self.days_but_no_dates(date, time, "or remove it")),
            _ => format!("keep only the one with the date of the {}", kind.key()),
        };
        let fault =
            format!("the columns {} could each hold the dates of {}", self.list(&days), self.name(time));
        Err(self.refuse(fault, remedy))
    }

    /// Whether it holds dates with no time, or something else under a heading that speaks of days.
    fn has_days(&self, column: usize) -> bool {
        self.has_only_dates(column)
            || (vocabulary::speaks_only_of_days(&self.words[column]) && !self.has_stamps(column))
    }

    fn certainty(&self, column: usize) -> Certainty {
        Certainty::of(&self.headings[column])
    }

    /// Those of `columns` that most surely tell what happened, and not what was planned.
    fn surest(&self, mut columns: Vec<usize>) -> Vec<usize> {
        let most = columns.iter().map(|&column| self.certainty(column)).max();
        columns.retain(|&column| Some(self.certainty(column)) == most);
        columns
    }

    /// A column with no times is no rival to one with times, and neither is a copy.
    fn only_one(&self, kind: ColumnKind, mut columns: Vec<usize>) -> Result<Option<usize>, InputError> {
        let has_times = |&column: &usize| self.holds(column, is_time);
        if columns.iter().any(has_times) {
            columns.retain(has_times);
        }
        columns.dedup_by(|one, other| self.values(*one).eq(self.values(*other)));
        if columns.len() > 1 { Err(self.ambiguous(kind, &columns)) } else { Ok(columns.first().copied()) }
    }

    fn only_planned(&self, start: &TimeColumn) -> Option<Notice> {
        (self.is_open(ColumnKind::Start) && self.certainty(start.time) == Certainty::Planned).then(|| {
            let fault = format!("{} is taken for what really happened", self.name(start.time));
            let remedy = message!("if another column has that, give ", Setting::column("start", "NAME"));
            Notice::doubt(self.place.clone(), fault, remedy)
        })
    }

    /// Without its date, a start or an end loses whole days.
    fn unread_dates(
        &self,
        arrival: &TimeColumn,
        start: &TimeColumn,
        end: Option<&TimeColumn>,
    ) -> Option<Notice> {
        let lockage_times = || [start].into_iter().chain(end);
        let undated =
            lockage_times().find(|times| times.date.is_none() && self.has_times_of_day(times.time))?;
        let is_read = |column| {
            lockage_times().chain([arrival]).any(|times| times.time == column || times.date == Some(column))
        };
        let dates = (0..self.words.len()).find(|&column| !is_read(column) && self.has_only_dates(column))?;
        let fault = format!(
            "{} has no dates, and those of {} are not read",
            self.name(undated.time),
            self.name(dates)
        );
        let remedy = "if they are the days of the lockages, call that column `start date` or `end date`";
        Some(Notice::doubt(self.place.clone(), fault, remedy))
    }
}
