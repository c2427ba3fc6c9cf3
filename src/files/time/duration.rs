//! Durations: `12`, `20m`, `1h30m`, `20 min`, `1.5h`, `0:45`.

use std::str::FromStr;

use super::units::{DAY, HOUR, MINUTE, SECOND};
use crate::files::error::InputError;
use crate::files::number::parse_alone;
use crate::model::{Decimal, NumberError, SCALE, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WrittenSpan {
    Plain(Decimal),
    Seconds(Decimal),
}

impl FromStr for WrittenSpan {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let text = text.trim().to_lowercase();
        let (negative, text) =
            text.strip_prefix(['-', '\u{2212}']).map_or((false, &*text), |rest| (true, rest));
        let span = match parse_alone(text) {
            Err(NumberError::Malformed) => with_units(text).map(Self::Seconds),
            plain => plain.map(Self::Plain),
        };
        match span {
            Ok(Self::Plain(it) | Self::Seconds(it))
                if it.millionths < 0 || (negative && it.millionths > 0) =>
            {
                Err(InputError::new("is negative", "a duration must be 0 or more"))
            }
            Ok(span) => Ok(span),
            Err(NumberError::Malformed) => Err(InputError::new(
                "is not a duration",
                "write one like 90s, 20m, 1h30m or 0:45, or a plain number",
            )),
            Err(overflow) => Err(overflow.into()),
        }
    }
}

impl WrittenSpan {
    pub fn has_unit(self) -> bool {
        matches!(self, Self::Seconds(it) if it.millionths != 0)
    }
}

/// Microseconds in the unit that `word` names.
pub(crate) fn parse_unit(word: &str) -> Result<i64, InputError> {
    match word.to_lowercase().trim_end_matches('.') {
        "ms" | "millisecond" | "milliseconds" => Ok(SECOND / 1000),
        "s" | "sec" | "secs" | "sek" | "second" | "seconds" | "sekunden" | "seconden" | "secondes" => {
            Ok(SECOND)
        }
        "m" | "mn" | "min" | "mins" | "minute" | "minutes" | "minuten" => Ok(MINUTE),
        "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunde" | "stunden" | "uur" | "heure" | "heures" => {
            Ok(HOUR)
        }
        "d" | "day" | "days" => Ok(DAY),
        _ => Err(InputError::new("is not a unit of time", "use ms, s, m, h or d")),
    }
}

fn with_units(text: &str) -> Result<Decimal, NumberError> {
    let mut parts = Vec::new();
    if text.contains(':') {
        let fields: Vec<&str> = text.trim_end_matches([' ', 'h']).split(':').collect();
        let sexagesimal = |it: &&str| it.split('.').next().is_some_and(|it| it.len() == 2 && it < "60");
        if fields.len() > 3 || !fields[1..].iter().all(sexagesimal) || fields[0].contains(['.', ',']) {
            return Err(NumberError::Malformed);
        }
        parts.extend(fields.into_iter().zip([HOUR, MINUTE, SECOND]));
    } else {
        let mut rest = text.strip_prefix("pt").unwrap_or(text);
        while !rest.is_empty() {
            let (number, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
            let (word, after) =
                after.split_at(after.find(|it: char| it.is_ascii_digit()).unwrap_or(after.len()));
            let larger = parts.last().map_or(i64::MAX, |&(_, unit)| unit);
            // `1h30` means minutes.
            let implied = (word.is_empty() && larger == HOUR && number.len() == 2).then_some(MINUTE);
            let unit = parse_unit(word.trim()).ok().or(implied).filter(|&unit| unit < larger);
            parts.push((number.trim(), unit.ok_or(NumberError::Malformed)?));
            rest = after;
        }
    }
    let (mut scaled, mut rounded) = (0, false);
    for &(number, unit) in &parts {
        let number =
            Some(parse_alone(number)?).filter(|it| it.millionths >= 0).ok_or(NumberError::Malformed)?;
        scaled += i128::from(number.millionths) * i128::from(unit);
        rounded |= number.rounded;
    }
    if parts.is_empty() { Err(NumberError::Malformed) } else { divided(scaled, SCALE, rounded) }
}

/// The nearest whole quotient of two numbers that are not negative.
pub(super) fn divided(dividend: i128, divisor: i64, rounded: bool) -> Result<Decimal, NumberError> {
    let divisor = i128::from(divisor);
    let millionths = i64::try_from((dividend + divisor / 2) / divisor).ok().filter(|&it| it <= Span::LIMIT.0);
    Ok(Decimal {
        millionths: millionths.ok_or(NumberError::Overflow)?,
        rounded: rounded || dividend % divisor != 0,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_durations_as_people_type_them() {
        let seconds = WrittenSpan::Seconds(Decimal { millionths: 5400 * SECOND, rounded: false });
        for text in [
            "90m",
            "5400s",
            "1h30m",
            "1 h 30 min",
            "1.5h",
            "1,5 Std.",
            "1:30",
            "01:30:00",
            "1h30",
            "PT1H30M",
            " 90 Minutes ",
        ] {
            assert_eq!(text.parse(), Ok(seconds), "{text}");
        }
        for text in [
            "",
            "m",
            "1:3",
            "1:75",
            "30m1h",
            "1h-5m",
            "-5m",
            "-1",
            "20x",
            "1,500",
            "1e30h",
            "1:00:00:00",
            "--5",
        ] {
            assert!(text.parse::<WrittenSpan>().is_err(), "{text}");
        }
    }
}
