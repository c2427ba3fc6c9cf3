//! Dates: in numbers in any order, or with the month's name.

use jiff::civil;
use jiff::tz::Offset;

use crate::files::vocabulary::plain;

/// The order of the numbers in a date like `01/02/26`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum DateOrder {
    /// Day first: 31/12/2026
    #[cfg_attr(feature = "cli", value(alias = "day-first", alias = "DMY"))]
    Dmy,
    /// Month first: 12/31/2026
    #[cfg_attr(feature = "cli", value(alias = "month-first", alias = "MDY"))]
    Mdy,
    /// Year first: 26-12-31
    #[cfg_attr(feature = "cli", value(alias = "year-first", alias = "YMD"))]
    Ymd,
}

impl DateOrder {
    pub(crate) const ALL: [Self; 3] = [Self::Dmy, Self::Mdy, Self::Ymd];

    pub(crate) fn words(self) -> &'static str {
        ["day first", "month first", "year first"][self as usize]
    }
}

/// A date as written. Its numbers may leave their order open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Date {
    numbers: [i16; 3],
    /// The order, where the form settles it.
    fixed: Option<DateOrder>,
    separator: char,
    /// A year is written in full, so one below 100 is not short for another.
    has_century: bool,
}

const MONTHS: [&str; 12] = [
    "january januar januari janvier janner",
    "february februar februari fevrier",
    "march marz maerz mrz maart mrt mars",
    "april avril",
    "may mai mei",
    "june juni juin",
    "july juli juillet",
    "august augustus aout",
    "september septembre",
    "october oktober octobre",
    "november novembre",
    "december dezember decembre",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag \
    freitag samstag sonntag maandag dinsdag woensdag donderdag vrijdag zaterdag zondag lundi mardi mercredi jeudi \
    vendredi samedi dimanche";

pub(crate) fn is_weekday(word: &str) -> bool {
    let word = plain(word);
    word.len() >= 2 && WEEKDAYS.split_ascii_whitespace().any(|name| name.starts_with(&word))
}

fn month(word: &str) -> Option<i16> {
    let word = Some(plain(word)).filter(|word| word.len() >= 3)?;
    let mut matching =
        (1..).zip(MONTHS).filter(|(_, names)| names.split(' ').any(|name| name.starts_with(&word)));
    matching.next().filter(|_| matching.next().is_none()).map(|(month, _)| month)
}

fn number(text: &str) -> Option<i16> {
    let digits =
        ["st", "nd", "rd", "th", "er"].iter().find_map(|suffix| text.strip_suffix(suffix)).unwrap_or(text);
    digits.parse().ok().filter(|_| matches!(digits.len(), 1 | 2 | 4) && !digits.starts_with('+'))
}

impl Date {
    pub(super) fn parse(text: &str) -> Option<Self> {
        Self::compact(text.trim()).or_else(|| Self::in_fields(text))
    }

    /// `20260914`. Only a likely year tells it from other digits.
    fn compact(text: &str) -> Option<Self> {
        let digits = text.parse::<u32>().ok().filter(|_| text.len() == 8)?;
        let numbers = [digits / 10_000, digits / 100 % 100, digits % 100].map(|number| number as i16);
        let date = Self { numbers, fixed: Some(DateOrder::Ymd), separator: '-', has_century: true };
        ((1950..2100).contains(&numbers[0]) && date.midnight(DateOrder::Ymd).is_some()).then_some(date)
    }

    fn in_fields(text: &str) -> Option<Self> {
        let mut words = text.split(['-', '/', '.', ',', ' ', '\u{a0}']).filter(|word| !word.is_empty());
        let mut fields = [words.next()?, words.next()?, words.next()?];
        if let Some(last) = words.next() {
            is_weekday(fields[0]).then_some(())?;
            fields = [fields[1], fields[2], last];
        }
        let named = fields.iter().position(|field| !field.starts_with(|it: char| it.is_ascii_digit()));
        let value = |at: usize| if named == Some(at) { month(fields[at]) } else { number(fields[at]) };
        let fixed = match named {
            Some(2) => return None,
            Some(0) => Some(DateOrder::Mdy),
            _ if fields[0].len() == 4 && fields[0].ends_with(|it: char| it.is_ascii_digit()) => {
                Some(DateOrder::Ymd)
            }
            Some(_) => Some(DateOrder::Dmy),
            None => None,
        };
        let separator = text.chars().rfind(|it| "-/.".contains(*it)).unwrap_or(' ');
        let numbers = [value(0)?, value(1)?, value(2)?];
        let has_century = fields.iter().any(|it| it.len() == 4 && it.bytes().all(|it| it.is_ascii_digit()));
        words.next().is_none().then_some(Self { numbers, fixed, separator, has_century })
    }

    /// Databases write the year 0001 or 0000 for "unknown".
    pub fn has_unlikely_year(&self) -> bool {
        self.has_century && self.numbers.iter().all(|&number| number < 1000)
    }

    pub fn is_open(&self) -> bool {
        self.fixed.is_none()
    }

    /// Whether people write dates of this form in `order`. Nobody puts the month first between dots, nor
    /// a two-digit year first between slashes.
    pub fn is_usual(&self, order: DateOrder) -> bool {
        match order {
            DateOrder::Dmy => true,
            DateOrder::Mdy => self.separator != '.',
            DateOrder::Ymd => self.separator == '-',
        }
    }

    /// Midnight, in microseconds since 1970, if the date exists when read in `order`.
    pub fn midnight(&self, order: DateOrder) -> Option<i64> {
        let [first, second, third] = self.numbers;
        let (year, month, day) = match self.fixed.unwrap_or(order) {
            DateOrder::Dmy => (third, second, first),
            DateOrder::Mdy => (third, first, second),
            DateOrder::Ymd => (first, second, third),
        };
        let year = match year {
            _ if self.has_century => year,
            0..69 => year + 2000,
            69..100 => year + 1900,
            _ => year,
        };
        let date = civil::Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        Some(Offset::UTC.to_timestamp(date.at(0, 0, 0, 0)).ok()?.as_microsecond())
    }
}
