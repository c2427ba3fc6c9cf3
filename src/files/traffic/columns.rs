//! Which rows hold ships, and which column holds what.

use std::borrow::Cow;

use super::finder::Finder;
use super::site::rows_of_site;
use crate::files::error::{Findings, InputError, Location, Notice, counted};
use crate::files::limits::{MAX_ROWS, TOP_ROWS, too_many_rows};
use crate::files::memory;
use crate::files::options::ReadOptions;
use crate::files::rows::{Header, Table};
use crate::files::text::quoted;
use crate::files::time::{Stamp, is_time, utc_offset, with_colon};
use crate::files::vocabulary::{self, ColumnKind, Role, plain};
use crate::model::Field;

pub(super) struct Columns {
    pub headings: Vec<String>,
    /// The rows that hold ships.
    pub rows: Vec<u32>,
    pub arrival: usize,
    pub date: Option<usize>,
    /// The rows that leave their date to a row above, and that row.
    dated_by: Vec<(u32, u32)>,
    /// A column that completes the time: its offset, or AM and PM.
    suffix: Option<usize>,
    /// The offset that the arrival's heading gives all its times, like `UTC` or `GMT+2`.
    offset: Option<String>,
    /// If a column of times of day is not read: how `--column` names the arrival's, and that one.
    pub spare_times: Option<[String; 2]>,
    /// The column of each field.
    fields: [Option<usize>; Field::ALL.len()],
    /// Those of the start, the end and the chamber that really were.
    pub record: [Option<usize>; 3],
    /// The column of sizes is one of lengths, for want of another.
    pub size_is_length: bool,
    /// An export of the US Army Corps of Engineers.
    pub from_corps: bool,
}

/// The headings, and where the ships begin.
struct Top {
    headings: Vec<String>,
    first_ship: usize,
    place: Location,
}

impl Top {
    fn of(table: &Table, options: &ReadOptions) -> Result<Self, InputError> {
        let without_row = |headings| Ok(Self { headings, first_ship: 0, place: table.origin.clone() });
        if table.is_keyed() {
            return without_row(table.keys.iter().map(|key| key.path.clone()).collect());
        }
        if table.len() == 0 {
            let empty =
                InputError::new("is empty", "export the log again; a log of no ships still has its header");
            return if table.broken.count > 0 {
                without_row(vec!["arrival".into()])
            } else {
                Err(empty.at(table.origin.clone()))
            };
        }
        let top = 0..table.len().min(TOP_ROWS);
        let widest = top.clone().map(|row| table.width(row)).max().unwrap_or(1);
        let by_number = options
            .columns
            .position(ColumnKind::ARRIVAL)
            .is_some_and(|column| is_time(table.cell(0, column)));
        let row = match Header::find(table, &options.columns) {
            Some(header) => header.row,
            None if widest == 1 && is_time(table.cell(0, 0)) => return without_row(vec!["arrival".into()]),
            None if by_number => return without_row((1..=widest).map(|number| number.to_string()).collect()),
            None if table.cells(0).any(is_time) => {
                let remedy = "add a first line that names the columns, like `arrival,name`, or give `--decimal comma` if it is one column of numbers like 0,5";
                return Err(InputError::new("has no header", remedy).at(table.place(0)));
            }
            None => {
                let above_data = top.take_while(|&row| !table.cells(row).any(is_time));
                above_data.max_by_key(|&row| (table.width(row), std::cmp::Reverse(row))).unwrap_or(0)
            }
        };
        Ok(Self {
            headings: table.cells(row).map(str::to_owned).collect(),
            first_ship: row + 1,
            place: table.place(row),
        })
    }

    /// The headings in plain form. A value that lies deeper goes by its last part, unless that would
    /// compete with one of the ship's own.
    fn words(&self, table: &Table, options: &ReadOptions) -> Vec<String> {
        let own: Vec<String> = self.headings.iter().map(|heading| plain(heading)).collect();
        let field = |word: &str| {
            ColumnKind::all().find(|it| *it != ColumnKind::Date && it.is_telling() && it.rank(word).is_some())
        };
        let word = |(column, full): (usize, &String)| {
            let is_unknown =
                |_: &&String| options.columns.role(full) == Role::Unknown && !vocabulary::is_site(full);
            let short =
                table.keys.get(column)?.short.as_ref().filter(is_unknown).map(|short| plain(short))?;
            let is_own_time =
                |other: &str| ColumnKind::Date.rank(other).is_some() && !vocabulary::is_day(other);
            let competes = |other: &String| {
                *other == short
                    || field(&short).is_some_and(|it| {
                        Some(it) == field(other) || (it == ColumnKind::ARRIVAL && is_own_time(other))
                    })
            };
            (!own.iter().any(competes)).then_some(short)
        };
        own.iter().enumerate().map(|it| word(it).unwrap_or_else(|| it.1.clone())).collect()
    }

    fn rows(&self, table: &Table) -> Result<Vec<u32>, InputError> {
        // A header that is repeated, as where files were joined, is no ship.
        let is_header = |row: usize| {
            self.first_ship > 0
                && table.cell(row, 0) == self.headings[0]
                && table.cells(row).eq(table.cells(self.first_ship - 1))
        };
        let mut rows = Vec::new();
        memory::reserve(&mut rows, table.len())?;
        rows.extend((self.first_ship..table.len()).filter(|&row| !is_header(row)).map(|row| row as u32));
        if rows.len() > MAX_ROWS { Err(too_many_rows()) } else { Ok(rows) }
    }

    /// A title is passed over, but what might be a ship is not passed over in silence.
    fn note_rows_above(&self, table: &Table, arrival: usize, found: &mut Findings) {
        let header = self.first_ship.saturating_sub(1);
        found.choices.extend((header > 0).then(|| format!("the header from line {}", table.line(header))));
        let is_label = |cell: &str| cell.ends_with(':') || ColumnKind::Date.rank(&plain(cell)).is_some();
        let timed: Vec<usize> = (0..header)
            .filter(|&row| is_time(table.cell(row, arrival)) && !is_label(table.cell(row, 0)))
            .collect();
        if let Some(&first) = timed.first() {
            let fault = format!("{} with a time above the header left out", counted(timed.len(), "row"));
            found.notices.push(Notice::left_out(table.place(first), fault, "move any ship below the header"));
        }
    }
}

impl Columns {
    pub fn find(table: &Table, options: &ReadOptions, found: &mut Findings) -> Result<Self, InputError> {
        let top = Top::of(table, options)?;
        let rows = top.rows(table).map_err(|error| error.at(table.origin.clone()))?;
        let words = top.words(table, options);
        let given = &options.columns;
        let finder =
            Finder { table, rows: &rows, headings: &top.headings, words: &words, place: &top.place, given };

        let (arrival, date) = finder.arrival()?;
        top.note_rows_above(table, arrival, found);
        let mut fields = [None; Field::ALL.len()];
        for field in Field::ALL {
            fields[field as usize] = match field {
                Field::Arrival => Some(arrival),
                Field::Direction if options.ignore_direction => None,
                Field::Direction => finder.direction(fields[Field::Name as usize])?,
                Field::Size => {
                    let is_wanted = options.needs_sizes && finder.is_open(ColumnKind::SIZE);
                    finder
                        .named(ColumnKind::SIZE)?
                        .or(finder.all(vocabulary::is_length).pop().filter(|_| is_wanted))
                }
                Field::Length | Field::Beam if !options.needs_hulls => None,
                Field::Class if options.needs_classes => finder.named(ColumnKind::Field(field))?,
                // Files have long had columns of these names that mean other things.
                Field::Class | Field::Weight | Field::Priority | Field::Alone | Field::Chamber => {
                    finder.given(ColumnKind::Field(field))?
                }
                field => finder.named(ColumnKind::Field(field))?,
            };
        }
        let name = fields[Field::Name as usize];
        let size_is_length = finder.named(ColumnKind::SIZE)?.is_none();
        let record = finder.record()?;
        let taken = |kind| match kind {
            ColumnKind::Field(Field::Chamber) if options.is_for_fitting => record[2],
            ColumnKind::Field(field) => fields[field as usize],
            ColumnKind::Date => date,
            ColumnKind::Start => record[0].filter(|_| options.is_for_fitting),
            ColumnKind::End => record[1].filter(|_| options.is_for_fitting),
        };
        finder.note_choices(taken, found);

        if options.needs_classes
            && fields[Field::Class as usize].is_none()
            && finder.is_open(ColumnKind::Field(Field::Class))
        {
            found.choices.push(
                "every ship as an ordinary one (if a column has their classes, give `--column class=NAME`)"
                    .into(),
            );
        }

        let has = |word: &str| words.iter().any(|it| it == word);
        let from_corps = has("arrivaldate")
            && has("vesselname")
            && ["vesselno", "numbarges", "soldate", "endoflockage"].into_iter().any(has);
        let remark = top.headings[arrival].strip_suffix([')', ']']).and_then(|it| it.rsplit_once(['(', '[']));
        let offset =
            remark.map(|it| it.1.to_lowercase().replace(' ', "")).filter(|it| utc_offset(it).is_some());
        let (suffix, spare_times) =
            (finder.suffix(name, found), finder.times_of_day().into_iter().find(|&it| it != arrival));
        let spare_times = spare_times.map(|times| [finder.address(arrival), finder.address(times)]);
        let first_time = finder.values(arrival).next().filter(|_| date.is_some());
        found
            .choices
            .extend(first_time.and_then(|it| Some(format!("{} as {}", quoted(it), with_colon(it)?))));
        if rows.len() == 1 && name.is_none() && words.first().is_some_and(|word| vocabulary::is_error(word)) {
            let fault = format!(
                "reports an error ({}), and is not a list of ships",
                quoted(table.cell(rows[0] as usize, 0))
            );
            return Err(InputError::new(fault, "fetch or export the log again").at(table.origin.clone()));
        }
        let rows = rows_of_site(&finder, options.site.as_deref(), from_corps, found)?.unwrap_or(rows);
        let (headings, dated_by) = (top.headings, Vec::new());
        let mut columns = Self {
            headings,
            rows,
            arrival,
            date,
            dated_by,
            suffix,
            offset,
            spare_times,
            fields,
            record,
            size_is_length,
            from_corps,
        };
        columns.drop_rows_without_ship(table);
        columns.carry_dates_down(table, found);
        Ok(columns)
    }

    pub fn of(&self, field: Field) -> Option<usize> {
        self.fields[field as usize]
    }

    /// The columns that are read.
    pub fn used(&self) -> impl Iterator<Item = usize> + use<> {
        self.fields.into_iter().chain([self.date, self.suffix]).flatten()
    }

    pub fn place(&self, table: &Table, row: usize, column: usize) -> Location {
        table.place(row).in_column(&self.headings[column])
    }

    /// A ship's cells may be merged over several rows, and a formula may stand ready beside no ship.
    fn drop_rows_without_ship(&mut self, table: &Table) {
        let used: Vec<usize> = self.used().collect();
        let is_ship = |row: usize| {
            let is_own =
                |column: usize| !table.cell(row, column).is_empty() && !table.mark(row, column).merged;
            let says_something = |column| is_own(column) && !table.mark(row, column).uncalculated;
            used.iter().any(|&column| is_own(column))
                || (!table.mark(row, self.arrival).merged && (0..table.width(row)).any(says_something))
        };
        if table.has_marks() {
            self.rows.retain(|&row| is_ship(row as usize));
        }
    }

    /// People write each day's date once. That is believed for as long as the times of day rise.
    fn carry_dates_down(&mut self, table: &Table, found: &mut Findings) {
        let Some(dates) = self.date else { return };
        let time = |row: u32| {
            let cell = table.cell(row as usize, self.arrival);
            Stamp::parse(&with_colon(cell).unwrap_or_else(|| cell.into()))
                .filter(|it| it.date.is_none())?
                .time
                .map(|it| it.millionths)
        };
        // The row with the date, and the last that it holds for.
        let mut day: Option<(u32, u32)> = None;
        for &row in &self.rows {
            if table.cell(row as usize, dates).is_empty() {
                day = day
                    .filter(|&(_, last)| time(last).is_some_and(|last| Some(last) <= time(row)))
                    .map(|(first, _)| (first, row));
                self.dated_by.extend(day.map(|(first, _)| (row, first)));
            } else {
                day = Some((row, row));
            }
        }
        let carried = self.dated_by.len();
        found.choices.extend((carried > 0).then(|| {
            format!(
                "the date above for {} with no {}",
                counted(carried, "row"),
                quoted(&self.headings[dates])
            )
        }));
    }

    /// The arrival with its date and suffix, where those stand apart.
    #[inline]
    pub fn arrival_text<'a>(&self, table: &'a Table, row: usize) -> Cow<'a, str> {
        let time = table.cell(row, self.arrival);
        if time.is_empty() || (self.date.is_none() && self.suffix.is_none() && self.offset.is_none()) {
            return time.into();
        }
        let above = self.dated_by.binary_search_by_key(&(row as u32), |it| it.0);
        let dated_row = above.map_or(row, |at| self.dated_by[at].1 as usize);
        let date = self.date.map_or("", |column| table.cell(dated_row, column));
        let time = with_colon(time).filter(|_| self.date.is_some()).map_or(Cow::from(time), Cow::from);
        let text = format!("{} {time}", Stamp::date_in(date).unwrap_or(date)).trim().to_owned();
        let suffix =
            self.suffix.map_or(self.offset.as_deref().unwrap_or(""), |column| table.cell(row, column));
        let completed = [format!("{text} {suffix}"), format!("{text} 00:00 {suffix}")];
        completed
            .into_iter()
            .find(|it| !suffix.is_empty() && Stamp::parse(it).is_some())
            .unwrap_or(text)
            .into()
    }
}
