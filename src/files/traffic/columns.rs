//! Which rows hold ships, and which column holds what.

use super::finder::Finder;
use super::record_columns::RecordColumns;
use super::site::rows_of_site;
use super::time_cells::TimeColumn;
use crate::files::error::{Findings, InputError, Location, Notice, counted};
use crate::files::limits::{MAX_ROWS, TOP_ROWS, too_many_rows};
use crate::files::memory;
use crate::files::options::ReadOptions;
use crate::files::rows::{Header, Key, Table};
use crate::files::text::quoted;
use crate::files::time::{is_time, with_colon};
use crate::files::vocabulary::{self, ColumnKind, Role, plain};
use crate::files::{Setting, message};
use crate::model::Field;

pub(super) struct Columns {
    pub headings: Vec<String>,
    /// The rows that hold ships.
    pub rows: Vec<u32>,
    pub arrival: TimeColumn,
    /// If a column of times of day is not read: how `--column` names the arrival's, and that one.
    pub spare_times: Option<[String; 2]>,
    /// The column of each field.
    fields: [Option<usize>; Field::ALL.len()],
    /// Those of the start and the end that really were. Their fault concerns only the commands that read them.
    pub record: Result<Option<RecordColumns>, InputError>,
    pub recorded_chamber: Option<usize>,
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
                let remedy = message!(
                    "add a first line that names the columns, like `arrival,name`, or give ",
                    Setting::DECIMAL.set_to("comma"),
                    " if it is one column of numbers like 0,5"
                );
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
    /// compete with one of the ship's own, or with one that lies less deep.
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
            let depth = |key: &Key| key.path.matches('.').count();
            let is_nearer = |other: &Key| {
                other.short == table.keys[column].short && depth(other) < depth(&table.keys[column])
            };
            (!own.iter().any(competes) && !table.keys.iter().any(is_nearer)).then_some(short)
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
        let (given, has_zone) = (&options.columns, options.time.zone.is_some());
        let finder = Finder {
            table,
            rows: &rows,
            headings: &top.headings,
            words: &words,
            place: &top.place,
            given,
            has_zone,
        };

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
        // A column that the user names must exist, whether or not this command reads it.
        finder.given(ColumnKind::Start).and(finder.given(ColumnKind::End))?;
        let mut about_suffix = Findings::default();
        let arrivals =
            finder.time_column(arrival, date, finder.suffix(arrival, name, &mut about_suffix), None);
        let (record, recorded_chamber) = (finder.record(&arrivals), finder.recorded_chamber()?);
        let fitted = record.iter().flatten().find(|_| options.is_for_fitting);
        let taken = |kind| match kind {
            ColumnKind::CHAMBER if options.is_for_fitting => recorded_chamber,
            ColumnKind::Field(field) => fields[field as usize],
            ColumnKind::Date => date,
            ColumnKind::Start => Some(fitted?.start.time),
            ColumnKind::End => Some(fitted?.end.as_ref()?.time),
        };
        finder.note_choices(taken, found);
        for times in fitted.into_iter().flat_map(|record| [&record.start].into_iter().chain(&record.end)) {
            let of_dates =
                |dates| format!("the dates of {} from {}", finder.name(times.time), finder.name(dates));
            found.choices.extend(times.date.map(of_dates));
        }

        if options.needs_classes
            && fields[Field::Class as usize].is_none()
            && finder.is_open(ColumnKind::Field(Field::Class))
        {
            found.choices.push(message!(
                "every ship as an ordinary one (if a column has their classes, give ",
                Setting::column("class", "NAME"),
                ")"
            ));
        }

        let has = |word: &str| words.iter().any(|it| it == word);
        let from_corps = has("arrivaldate")
            && has("vesselname")
            && ["vesselno", "numbarges", "soldate", "endoflockage"].into_iter().any(has);
        found.choices.extend(about_suffix.choices);
        let spare_times = finder.times_of_day().into_iter().find(|&column| column != arrival);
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
        let mut columns = Self {
            headings: top.headings,
            rows,
            arrival: arrivals,
            spare_times,
            fields,
            record,
            recorded_chamber,
            size_is_length,
            from_corps,
        };
        columns.drop_rows_without_ship(table);
        columns.arrival.carry_dates_down(table, &columns.rows, &columns.headings, found);
        Ok(columns)
    }

    pub fn of(&self, field: Field) -> Option<usize> {
        self.fields[field as usize]
    }

    /// The columns that are read.
    pub fn used(&self) -> impl Iterator<Item = usize> + use<> {
        self.fields.into_iter().chain([self.arrival.date, self.arrival.suffix]).flatten()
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
                || (!table.mark(row, self.arrival.time).merged && (0..table.width(row)).any(says_something))
        };
        if table.has_marks() {
            self.rows.retain(|&row| is_ship(row as usize));
        }
    }
}
