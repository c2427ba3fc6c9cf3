//! From OpenStreetMap's syntax to rules. What depends on more than the date is refused by name.

use jiff::civil::date;
use opening_hours_syntax::RuleKind;
use opening_hours_syntax::rules::day::{Date, DateOffset, HolidayKind, MonthdayRange, WeekDayRange};
use opening_hours_syntax::rules::time::{Time, TimeSpan};
use opening_hours_syntax::rules::{RuleOperator, RuleSequence};

use super::rules::{DayOfYear, MINUTES_A_DAY, Minutes, Rule, Rules};
use crate::files::error::InputError;
use crate::files::unwind::unless_it_panics;

/// Far more than any lock needs, and few enough to work out at once.
const MOST_CHARACTERS: usize = 4_000;
const EXAMPLE: &str = "write it like \"Mo-Sa 06:00-22:00; Su off\"";
const AS_DATES: &str = "name the days, as in \"Dec 25 off\", or list them under a chamber's `closed`";

type Result<T> = std::result::Result<T, InputError>;

fn unsupported<T>(what: &str, remedy: &'static str) -> Result<T> {
    Err(InputError::new(format!("uses {what}, which opening hours here cannot"), remedy))
}

pub(super) fn parse(text: &str) -> Result<Rules> {
    if text.len() > MOST_CHARACTERS {
        return Err(InputError::new("is longer than the limit of 4,000 characters", AS_DATES));
    }
    // Word processors make dashes of hyphens, and a list may be written on several lines.
    let tidy = text.replace(['–', '—', '−'], "-").split_whitespace().collect::<Vec<_>>().join(" ");
    let parsed = unless_it_panics(|| opening_hours_syntax::parse(tidy.trim_end_matches([';', ' '])).ok());
    let expression = parsed
        .flatten()
        .ok_or_else(|| InputError::new("is not in OpenStreetMap's syntax for opening hours", EXAMPLE))?;
    expression.rules.iter().map(rule).collect::<Result<_>>().map(Rules)
}

fn rule(written: &RuleSequence) -> Result<Rule> {
    let days = &written.day_selector;
    match written {
        _ if !written.comment.is_empty() => return unsupported("a comment", "move it behind a `#`"),
        _ if !days.year.is_empty() => return unsupported("a year", ONCE),
        _ if !days.week.is_empty() => return unsupported("week numbers", AS_DATES),
        RuleSequence { kind: RuleKind::Unknown, .. } => {
            return unsupported("`unknown`", "write times, or `off`");
        }
        RuleSequence { operator: RuleOperator::Fallback, .. } => {
            return unsupported(
                "a fallback rule (`||`)",
                "put the general rule first, and its exceptions after a `;`",
            );
        }
        _ => {}
    }
    let mut weekdays = [days.weekday.is_empty(); 7];
    for range in &days.weekday {
        let (first, last) = weekday_range(range)?;
        (0..=(last + 7 - first) % 7).for_each(|step| weekdays[(first + step) % 7] = true);
    }
    let times: Vec<Minutes> = written.time_selector.spans.iter().map(minutes).collect::<Result<_>>()?;
    let opens = written.kind == RuleKind::Open;
    // As in OpenStreetMap, `12:00-13:00 off` is a break in the day, and a rule after a comma adds to it.
    let replaces =
        if opens { written.operator == RuleOperator::Normal } else { times == [(0, MINUTES_A_DAY)] };
    Ok(Rule {
        weekdays,
        dates: days.monthday.iter().map(date_range).collect::<Result<_>>()?,
        times,
        opens,
        replaces,
    })
}

const ONCE: &str = "list what happens once under a chamber's `closed`";
const NTH_WEEKDAY: &str = "a weekday's place in its month, like Su[1]";

fn weekday_range(range: &WeekDayRange) -> Result<(usize, usize)> {
    match range {
        WeekDayRange::Holiday { kind: HolidayKind::Public, .. } => {
            unsupported("public holidays (PH)", AS_DATES)
        }
        WeekDayRange::Holiday { .. } => unsupported("school holidays (SH)", AS_DATES),
        WeekDayRange::Fixed { range, offset: 0, nth_from_start, nth_from_end }
            if [nth_from_start, nth_from_end] == [&[true; 5]; 2] =>
        {
            Ok((range.start().num_days_from_monday() as usize, range.end().num_days_from_monday() as usize))
        }
        WeekDayRange::Fixed { .. } => unsupported(NTH_WEEKDAY, AS_DATES),
    }
}

fn date_range(range: &MonthdayRange) -> Result<(DayOfYear, DayOfYear)> {
    match range {
        MonthdayRange::Month { year: Some(_), .. } => unsupported("a year", ONCE),
        MonthdayRange::Month { range, .. } => Ok(((*range.start() as i8, 1), (*range.end() as i8, 31))),
        MonthdayRange::Date { start, end } => Ok((day_of_year(start)?, day_of_year(end)?)),
    }
}

fn day_of_year((day, offset): &(Date, DateOffset)) -> Result<DayOfYear> {
    match *day {
        Date::Easter { .. } => unsupported("the holiday easter", AS_DATES),
        Date::Weekday { .. } => unsupported(NTH_WEEKDAY, AS_DATES),
        Date::Fixed { year: Some(_), .. } => unsupported("a year", ONCE),
        _ if *offset != DateOffset::default() => unsupported("an offset from a date", AS_DATES),
        Date::Fixed { month, day, .. } if day as i8 > date(2000, month as i8, 1).days_in_month() => Err(
            InputError::new(format!("names {} {day}, which no year has", month.as_str()), "mend that date"),
        ),
        Date::Fixed { month, day, .. } => Ok((month as i8, day as i8)),
    }
}

fn minutes(span: &TimeSpan) -> Result<Minutes> {
    let fixed = "give fixed times, like 06:00-22:00";
    let (Time::Fixed(from), Time::Fixed(until)) = (span.range.start, span.range.end) else {
        return unsupported("sun times (sunrise, sunset, dawn or dusk)", fixed);
    };
    let [from, until] = [from, until].map(|time| i32::from(time.mins_from_midnight()));
    match span {
        TimeSpan { open_end: true, .. } => unsupported("an open end (+)", fixed),
        TimeSpan { repeats: Some(_), .. } => unsupported("a repeating interval (/)", fixed),
        _ => Ok((from, if until <= from { until + MINUTES_A_DAY } else { until })),
    }
}
