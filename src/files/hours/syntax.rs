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
    let text = text.replace(['–', '—', '−'], "-").split_whitespace().collect::<Vec<_>>().join(" ");
    let text = text.trim_end_matches([';', ',', ' ']);
    // Where joining its lists makes no sense of it, as in "Mo-Sa, Su off", the grammar's own reading stands.
    let with_lists_joined =
        rules_of(&tidied(text)).ok().filter(|rules| rules.0.iter().any(|rule| rule.opens));
    with_lists_joined.map_or_else(|| rules_of(text), Ok)
}

fn rules_of(text: &str) -> Result<Rules> {
    let parsed = unless_it_panics(|| opening_hours_syntax::parse(text).ok());
    let expression = parsed
        .flatten()
        .ok_or_else(|| InputError::new("is not in OpenStreetMap's syntax for opening hours", EXAMPLE))?;
    let mut texts = text.split(';').flat_map(|rules| rules.split(", ")).map(str::trim);
    let rules = expression.rules.iter().map(|written| rule(written, texts.next().unwrap_or_default()));
    rules.collect::<Result<_>>().map(Rules)
}

/// To the grammar, a comma with a space ends a rule, and one without continues a list. People write both either
/// way, so the space is set by what stands around the comma.
fn tidied(text: &str) -> String {
    let text = text.replace(" - ", "-");
    let mut parts = text.split(',').map(str::trim);
    let mut tidy = parts.next().unwrap_or_default().to_owned();
    for next in parts {
        let last = tidy.rsplit([',', ';']).next().unwrap_or_default().trim();
        let is_whole = says_when(last) || last.contains('"');
        let adds_times =
            last.ends_with(|end: char| end.is_ascii_digit()) && !next.starts_with(char::is_alphabetic);
        // A list cannot join weekdays to anything else. The days before such a comma get a notice, since they have no times.
        let last_word = last.rsplit([' ', '-']).next().unwrap_or_default();
        let ends_rule = if is_whole { !adds_times } else { is_weekday(last_word) != is_weekday(next) };
        tidy.extend([if ends_rule { ", " } else { "," }, next]);
    }
    tidy
}

/// Whether a rule has times or a word like `off`, and not only days.
fn says_when(rule: &str) -> bool {
    let rule = rule.to_ascii_lowercase();
    let has_time = rule
        .as_bytes()
        .windows(3)
        .any(|three| three[1] == b':' && three[0].is_ascii_digit() && three[2].is_ascii_digit());
    has_time
        || ["24/7", "off", "closed", "open", "unknown", "sunrise", "sunset", "dawn", "dusk"]
            .iter()
            .any(|word| rule.contains(word))
}

/// Whether `text` begins with a weekday, or with a holiday, which the grammar lists among them.
fn is_weekday(text: &str) -> bool {
    let start = text.get(..2).unwrap_or_default().to_ascii_lowercase();
    ["mo", "tu", "we", "th", "fr", "sa", "su", "ph", "sh"].contains(&start.as_str())
}

fn rule(written: &RuleSequence, text: &str) -> Result<Rule> {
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
        text: text.to_owned(),
        has_only_days: !says_when(text),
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
