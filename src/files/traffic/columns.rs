//! Which rows hold ships, and which column holds what.

use std::borrow::Cow;

use super::TrafficOptions;
use super::finder::{Finder, with_colon};
use crate::files::error::{InputError, quoted};
use crate::files::rows::{Layout, Table};
use crate::files::time::{Stamp, is_time};
use crate::files::vocabulary::{self, Field, plain};

pub(super) struct Columns {
    pub headings: Vec<String>,
    /// The rows that hold ships.
    pub rows: Vec<u32>,
    pub arrival: usize,
    date: Option<usize>,
    /// A column that completes the time: its offset, or AM and PM.
    suffix: Option<usize>,
    /// The arrival's heading says that its times are in UTC.
    in_utc: bool,
    pub name: Option<usize>,
    pub direction: Option<usize>,
    pub work: Option<usize>,
    pub size: Option<usize>,
    /// An export of the US Army Corps of Engineers.
    pub from_corps: bool,
}

/// How many of `headings` name a field; zero unless one could be the arrival.
pub(super) fn score(headings: &mut dyn Iterator<Item = &str>, options: &TrafficOptions) -> usize {
    let given =
        |field, heading: &str| options.columns.iter().any(|it| it.0 == field && plain(&it.1) == heading);
    let (mut named, mut arrival) = (0, 0);
    for heading in headings.map(plain).filter(|heading| !heading.is_empty()) {
        let is = |field: Field| given(field, &heading) || field.rank(&heading).is_some();
        named += usize::from(Field::ALL.into_iter().any(is));
        arrival = arrival.max(if is(Field::Arrival) { 2 } else { usize::from(is(Field::Date)) });
    }
    if arrival == 0 { 0 } else { named + arrival }
}

impl Columns {
    pub fn find(
        table: &Table,
        score: &dyn Fn(&mut dyn Iterator<Item = &str>) -> usize,
        options: &TrafficOptions,
        choices: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let header = table.header(score).map(|(row, _)| row).filter(|_| table.layout != Layout::Keyed);
        let is_list = |table: &Table| {
            (0..table.len().min(50)).all(|row| table.width(row) == 1) && is_time(table.cell(0, 0))
        };
        let (headings, first, place) = match header {
            _ if table.len() == 0 => (vec!["arrival".to_owned()], 0, table.name.clone()),
            _ if table.layout == Layout::Keyed => (table.keys.clone(), 0, table.name.clone()),
            None if is_list(table) => (vec!["arrival".to_owned()], 0, table.name.clone()),
            None if table.cells(0).any(is_time) => {
                let remedy = "has no header; add a first line that names the columns, like `arrival,name`, or give `--decimal comma` if it is one column of numbers like 0,5";
                return Err(InputError::at(table.place(0), remedy));
            }
            header => {
                let row = header.unwrap_or(0);
                choices.extend((row > 0).then(|| format!("the header from line {}", table.line(row))));
                (table.cells(row).map(str::to_owned).collect(), row + 1, table.place(row))
            }
        };
        // A header that is repeated, as where files were joined, is no ship.
        let is_header = |row: usize| {
            first > 0 && table.cell(row, 0) == headings[0] && table.cells(row).eq(table.cells(first - 1))
        };
        let rows: Vec<u32> =
            (first..table.len()).filter(|&row| !is_header(row)).map(|row| row as u32).collect();
        let words: Vec<String> = headings.iter().map(|heading| plain(heading)).collect();
        let finder = Finder { table, rows: &rows, headings: &headings, words: &words, place, options };

        let (arrival, date) = finder.arrival()?;
        let name = finder.named(Field::Name)?;
        let work = finder.named(Field::Work)?;
        let length = finder.all(vocabulary::is_length).pop().filter(|_| options.needs_sizes);
        let size = finder.named(Field::Size)?.or(length.filter(|_| finder.is_open(Field::Size)));
        let direction = if options.ignore_direction { None } else { finder.direction(name)? };
        let taken = [Some(arrival), date, name, direction, work, size];
        let renamed = Field::ALL.into_iter().zip(taken).filter_map(|(field, column)| {
            Some(format!("{} from {}", field.key(), quoted(&headings[column?])))
                .filter(|_| words[column.unwrap_or(0)] != field.key() && finder.is_open(field))
        });
        choices.extend(Some(renamed.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty()));
        for (field, _) in Field::ALL
            .into_iter()
            .zip(taken)
            .skip(3)
            .filter(|(field, column)| column.is_none() && finder.is_open(*field))
        {
            let misspelt =
                finder.all(|word| word.len() > 3 && strsim::damerau_levenshtein(word, field.key()) == 1);
            let hint = |&column: &usize| {
                format!(
                    "no {0} from {1} (else give `--column {0}={1}`)",
                    field.key(),
                    quoted(&headings[column])
                )
            };
            choices.extend(misspelt.first().map(hint));
        }

        let has = |word: &str| words.iter().any(|it| it == word);
        let from_corps = has("arrivaldate")
            && has("vesselname")
            && ["vesselno", "numbarges", "soldate", "endoflockage"].into_iter().any(has);
        let is_half_of_day = |cell: &str| cell.len() <= 4 && matches!(plain(cell).as_str(), "am" | "pm");
        let suffix =
            (0..words.len()).find(|&at| words[at] == "utcoffset" || finder.holds(at, is_half_of_day));
        let in_utc =
            ["(utc)", "[utc]", "(gmt)"].iter().any(|mark| headings[arrival].to_lowercase().ends_with(mark));
        let rows = finder.rows_of_site(from_corps, choices)?.unwrap_or(rows);
        Ok(Self { headings, rows, arrival, date, suffix, in_utc, name, direction, work, size, from_corps })
    }

    /// The arrival with its date and suffix, where those stand apart.
    #[inline]
    pub fn arrival_text<'a>(&self, table: &'a Table, row: usize) -> Cow<'a, str> {
        let time = table.cell(row, self.arrival);
        if time.is_empty() || (self.date.is_none() && self.suffix.is_none() && !self.in_utc) {
            return time.into();
        }
        let date = self.date.map_or("", |column| table.cell(row, column));
        let time = with_colon(time).filter(|_| !date.is_empty()).map_or(Cow::from(time), Cow::from);
        let text = format!("{} {time}", date.trim_end_matches(['T', ' ']).trim_end_matches(" 00:00:00"))
            .trim()
            .to_owned();
        let suffix = self.suffix.map_or(if self.in_utc { "Z" } else { "" }, |column| table.cell(row, column));
        let completed = [format!("{text} {suffix}"), format!("{text} 00:00 {suffix}")];
        completed
            .into_iter()
            .find(|it| !suffix.is_empty() && Stamp::parse(it).is_some())
            .unwrap_or(text)
            .into()
    }
}
