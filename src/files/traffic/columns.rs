//! Which rows hold ships, and which column holds what.

use std::borrow::Cow;

use super::TrafficOptions;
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
    offset: Option<usize>,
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
        let offset = words.iter().position(|word| word == "utcoffset");
        let in_utc =
            ["(utc)", "[utc]", "(gmt)"].iter().any(|mark| headings[arrival].to_lowercase().ends_with(mark));
        let rows = finder.rows_of_site(from_corps)?.unwrap_or(rows);
        Ok(Self { headings, rows, arrival, date, offset, in_utc, name, direction, work, size, from_corps })
    }

    /// The arrival with its date and offset, where those stand apart.
    #[inline]
    pub fn arrival_text<'a>(&self, table: &'a Table, row: usize) -> Cow<'a, str> {
        let time = table.cell(row, self.arrival);
        if time.is_empty() || (self.date.is_none() && self.offset.is_none() && !self.in_utc) {
            return time.into();
        }
        let date = self.date.map_or("", |column| table.cell(row, column));
        let text = format!("{} {time}", date.trim_end_matches(['T', ' ']).trim_end_matches(" 00:00:00"))
            .trim()
            .to_owned();
        let offset = self.offset.map_or(if self.in_utc { "Z" } else { "" }, |column| table.cell(row, column));
        let with_offset = [format!("{text} {offset}"), format!("{text} 00:00 {offset}")];
        with_offset
            .into_iter()
            .find(|it| !offset.is_empty() && Stamp::parse(it).is_some())
            .unwrap_or(text)
            .into()
    }
}

struct Finder<'a> {
    table: &'a Table,
    rows: &'a [u32],
    headings: &'a [String],
    /// The headings in plain form.
    words: &'a [String],
    /// Where the header is.
    place: String,
    options: &'a TrafficOptions,
}

impl Finder<'_> {
    fn all(&self, wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.words.len()).filter(|&column| wanted(&self.words[column])).collect()
    }

    fn list(&self, columns: &[usize]) -> String {
        columns.iter().take(20).map(|&column| quoted(&self.headings[column])).collect::<Vec<_>>().join(", ")
    }

    /// Whether the first values of `column` all pass `test`, and it has some.
    fn holds(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = self.rows.iter().take(200).map(|&row| self.table.cell(row as usize, column));
        let (passed, all) = cells
            .filter(|cell| !cell.is_empty())
            .fold((0, 0), |(passed, all), cell| (passed + usize::from(test(cell)), all + 1));
        // A few bad cells get their own message later.
        passed * 3 > all * 2
    }

    fn is_open(&self, field: Field) -> bool {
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

    fn named(&self, field: Field) -> Result<Option<usize>, InputError> {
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
    fn direction(&self, name: Option<usize>) -> Result<Option<usize>, InputError> {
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
        Ok(self
            .named(Field::Direction)?
            .or_else(|| self.is_open(Field::Direction).then(by_content).flatten()))
    }

    /// The arrival's column, and that of its date if they are two.
    fn arrival(&self) -> Result<(usize, Option<usize>), InputError> {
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
                ref date => Ok((time, date.first().copied())),
            },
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

    /// The rows of the lock that `--site` names, if an export covers several.
    fn rows_of_site(&self, from_corps: bool) -> Result<Option<Vec<u32>>, InputError> {
        let columns: Vec<usize> = ["rivercode", "lockno", "lockname"]
            .iter()
            .flat_map(|key| self.all(|word| word == *key))
            .collect();
        if self.options.site.is_none() && (!from_corps || columns.is_empty()) {
            return Ok(None);
        }
        let site = |row: u32| {
            columns.iter().map(|&column| self.table.cell(row as usize, column)).collect::<Vec<_>>()
        };
        let is_wanted = |site: &[&str]| {
            let names = site
                .iter()
                .map(|part| plain(part))
                .chain((2..=site.len()).map(|count| plain(&site[..count].concat())));
            self.options
                .site
                .as_ref()
                .is_none_or(|wanted| names.into_iter().any(|name| name == plain(wanted)))
        };
        let sites: std::collections::BTreeSet<Vec<&str>> = self.rows.iter().map(|&row| site(row)).collect();
        let wanted: Vec<_> = sites.iter().filter(|site| is_wanted(site)).collect();
        if wanted.len() == 1 || sites.is_empty() {
            return Ok(Some(self.rows.iter().copied().filter(|&row| site(row) == *wanted[0]).collect()));
        }
        let list = sites.iter().take(30).map(|site| quoted(&site.join(" "))).collect::<Vec<_>>().join(", ");
        let message = match columns[..] {
            [] => "names no lock in any column; leave out `--site`".to_owned(),
            _ => format!(
                "holds the traffic of {list}; choose one with `--site`, by its name, its number or both"
            ),
        };
        Err(InputError::at(&self.table.name, message))
    }
}
