//! One ship from each row, or the reason why not.

use super::columns::Columns;
use super::dialect::Dialect;
use super::directions::Directions;
use super::midnights::Midnights;
use crate::files::error::{BadRows, Findings, InputError};
use crate::files::memory;
use crate::files::number::whole;
use crate::files::options::{Midnight, ReadOptions};
use crate::files::rows::{Layout, Table};
use crate::files::time::{DAY, Notation, WrittenTime, not_a_time};
use crate::files::vocabulary::{self, unguard_formula};
use crate::files::{Setting, message};
use crate::model::{Field, FieldValue, Form, Ship, Size, Span, Time};

/// What a ship costs beside itself until it is part of a problem: its row, and its place in two orders.
const BYTES_BESIDE_SHIP: usize = 4 + 2 * size_of::<usize>();
/// What the allocator adds to a name, at most.
const BYTES_BESIDE_NAME: usize = 32;
const BYTES_FOR_CLASS: usize = 32;
const BYTES_FOR_OWN_VALUES: usize = 192;

#[derive(Default)]
pub(super) struct Read {
    pub ships: Vec<Ship>,
    pub rows: Vec<u32>,
    pub midnights: Midnights,
    /// The offset of the first arrival, and the first row with another.
    pub offset: Option<i32>,
    pub other_offset: Option<usize>,
}

pub(super) fn read(
    table: &Table,
    columns: &Columns,
    dialect: &Dialect,
    options: &ReadOptions,
    found: &mut Findings,
) -> Result<Read, InputError> {
    let whole_file = |error: InputError| error.at(table.origin.clone());
    let cells = |column| columns.rows.iter().map(move |&row| table.cell(row as usize, column));
    let direction = columns.of(Field::Direction).filter(|&column| cells(column).any(|cell| !cell.is_empty()));
    let directions = Directions::new(&options.up);
    if !options.ignore_direction && !columns.rows.is_empty() {
        directions.check_up(direction.map(cells)).map_err(whole_file)?;
    }
    let names = columns
        .of(Field::Name)
        .map_or(0, |column| cells(column).map(|name| name.len() + BYTES_BESIDE_NAME).sum());
    let has = |fields: &[Field]| usize::from(fields.iter().any(|&field| columns.of(field).is_some()));
    let extra = has(&[Field::Class]) * BYTES_FOR_CLASS
        + has(&Field::OWN).max(has(&Field::HULL)) * BYTES_FOR_OWN_VALUES;
    memory::require(names + columns.rows.len() * (size_of::<Ship>() + BYTES_BESIDE_SHIP + extra))
        .map_err(whole_file)?;

    let column_of = |field| match field {
        Field::Arrival | Field::Class => None,
        Field::Direction => direction,
        field => columns.of(field),
    };
    let fields = Field::ALL.into_iter().filter_map(|field| Some((field, column_of(field)?))).collect();
    let (ships, rows) = (Vec::with_capacity(columns.rows.len()), Vec::with_capacity(columns.rows.len()));
    let read = Read { ships, rows, ..Read::default() };
    let (mut reader, mut bad) =
        (RowReader { table, columns, dialect, fields, directions, read }, BadRows::default());
    for &row in &columns.rows {
        match reader.ship(row as usize) {
            Ok(ship) => {
                reader.read.ships.push(ship);
                reader.read.rows.push(row);
            }
            Err(error) => bad.add(error),
        }
    }
    let mut read = reader.read;
    if ends_with_totals(&read.ships) {
        let row = read.rows.pop().unwrap_or(0) as usize;
        let name = read.ships.pop().and_then(|ship| ship.name).unwrap_or_default();
        let error = InputError::new("is the sum of the rows above, not a ship", "remove it");
        bad.add(error.with_value(&name).at(table.place(row)));
    }
    bad.merge(&table.broken);
    if bad.count > 0 && (!options.skip_bad_rows || read.ships.is_empty()) {
        return Err(bad.refusal(!read.ships.is_empty()));
    }
    found.notices.extend((bad.count > 0).then(|| bad.skipped()));
    if dialect.notation.as_ref().is_some_and(Notation::is_dateless) {
        pass_midnight(&mut read.ships, options.midnight).map_err(|ship| {
            let [next_day, same_day] = ["next-day", "same-day"].map(|day| Setting::MIDNIGHT.set_to(day));
            let remedy = message!("add dates, or give ", next_day, " or ", same_day);
            InputError::new("the time of day falls back here, as if past midnight", remedy)
                .at(table.place(read.rows[ship] as usize))
        })?;
    }
    Ok(read)
}

/// Under plain numbers, a spreadsheet's row of totals has the form of a ship.
fn ends_with_totals(ships: &[Ship]) -> bool {
    let [others @ .., last] = ships else { return false };
    let sum = || others.iter().map(|ship| i128::from(ship.arrival.0)).sum::<i128>();
    others.len() > 1
        && last.name.as_deref().is_some_and(vocabulary::is_total)
        && sum() == last.arrival.0.into()
}

/// Times of day that fall back by more than twelve hours may be the next day's. Fails with the first
/// ship for which that is not settled.
fn pass_midnight(ships: &mut [Ship], midnight: Option<Midnight>) -> Result<(), usize> {
    let steps: Vec<i64> = ships.windows(2).map(|pair| (pair[1].arrival - pair[0].arrival).0).collect();
    let wraps = |step: &i64| *step < -DAY / 2;
    // Rows in no order jump forwards as far as they fall back.
    let in_order = !steps.iter().any(|step| *step > DAY / 2 || (*step < -DAY / 12 && !wraps(step)));
    match (midnight, steps.iter().position(wraps)) {
        (None, Some(at)) if in_order => Err(at + 1),
        (Some(Midnight::NextDay), _) => {
            let mut days = 0;
            for (ship, step) in ships.iter_mut().skip(1).zip(&steps) {
                days += i64::from(wraps(step)) - i64::from(days > 0 && *step > DAY * 11 / 12);
                ship.arrival = ship.arrival + Span(DAY) * days;
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

struct RowReader<'a> {
    table: &'a Table,
    columns: &'a Columns,
    dialect: &'a Dialect,
    /// The fields that have a column, but for the arrival and the class.
    fields: Vec<(Field, usize)>,
    directions: Directions<'a>,
    read: Read,
}

impl<'a> RowReader<'a> {
    #[inline]
    fn ship(&mut self, row: usize) -> Result<Ship, InputError> {
        self.check_cells(row)?;
        let mut ship = Ship::new(self.arrival(row)?);
        for at in 0..self.fields.len() {
            let (field, column) = self.fields[at];
            if let Some(value) =
                self.value(field, row, column).map_err(|error| self.blame(error, row, column))?
            {
                field.set(&mut ship, value);
            }
        }
        Ok(ship)
    }

    #[cold]
    fn blame(&self, error: InputError, row: usize, column: usize) -> InputError {
        error.with_value(self.table.cell(row, column)).at(self.columns.place(self.table, row, column))
    }

    #[inline]
    fn check_cells(&self, row: usize) -> Result<(), InputError> {
        let table = self.table;
        if table.width(row) > self.columns.headings.len() && matches!(table.layout, Layout::Delimited(_)) {
            let remedy = "put a cell that holds the delimiter in quotes, or add a heading";
            let error = InputError::new("stands past the last column", remedy);
            return Err(error.with_value(table.cell(row, table.width(row) - 1)).at(table.place(row)));
        }
        if table.has_marks()
            && let Some(column) = self.columns.used().find(|&it| table.mark(row, it).uncalculated)
        {
            let remedy = "open the workbook in a spreadsheet, let it calculate, and save it";
            return Err(self.blame(
                InputError::new("is a formula whose value is not stored", remedy),
                row,
                column,
            ));
        }
        Ok(())
    }

    #[inline]
    fn arrival(&mut self, row: usize) -> Result<Time, InputError> {
        let (table, columns, dialect) = (self.table, self.columns, self.dialect);
        let text = columns.arrival.text(table, row);
        let blame =
            |error: InputError| error.with_value(&text).at(columns.place(table, row, columns.arrival.time));
        if text.is_empty() {
            return Err(blame(InputError::new("is empty", "give every ship its arrival")));
        }
        let written = dialect.written(&text, table.mark(row, columns.arrival.time)).map_err(blame)?;
        let notation = dialect.notation.as_ref().ok_or_else(not_a_time);
        let arrival = notation.and_then(|it| it.time_among_others(written)).map_err(blame)?;
        self.read.midnights.count(written, &text);
        if let WrittenTime::Dated(_, offset) = written {
            let read = &mut self.read;
            read.offset = read.offset.or(offset);
            read.other_offset =
                read.other_offset.or(offset.filter(|&it| Some(it) != read.offset).map(|_| row));
        }
        Ok(arrival)
    }

    #[inline]
    fn value(
        &mut self,
        field: Field,
        row: usize,
        column: usize,
    ) -> Result<Option<FieldValue<'a>>, InputError> {
        let (cell, notation) =
            (self.table.cell(row, column), self.dialect.notation.as_ref().ok_or_else(not_a_time)?);
        let value = match field.form() {
            Form::Direction => FieldValue::Direction(Some(self.directions.of(cell)?)),
            _ if cell.is_empty() => return Ok(None),
            Form::Text if matches!(self.table.layout, Layout::Delimited(_)) => {
                FieldValue::Text(Some(unguard_formula(cell)))
            }
            Form::Text => FieldValue::Text(Some(cell)),
            Form::Instant => FieldValue::Instant(notation.parse_time(cell)?),
            Form::Whole { .. } => FieldValue::Whole(Some(whole(
                field,
                self.dialect.number(cell, self.table.mark(row, column)),
            )?)),
            Form::Flag => FieldValue::Flag(Some(vocabulary::flag(cell)?)),
            Form::Distance => FieldValue::Distance(Some(Size(
                notation.ticks(self.dialect.number(cell, self.table.mark(row, column))?),
            ))),
            Form::Number { .. } => {
                FieldValue::Number(notation.ticks(self.dialect.number(cell, self.table.mark(row, column))?))
            }
        };
        field.fault(value).map_or(Ok(Some(value)), |fault| {
            Err(InputError::new(fault, "mend it, or leave it empty for the default"))
        })
    }
}
