//! One ship from each row, or the reason why not.

use super::columns::Columns;
use super::dialect::Dialect;
use super::{Midnight, TrafficOptions};
use crate::files::error::{InputError, quoted};
use crate::files::rows::{Layout, Table};
use crate::files::time::{DAY, Notation, Stamp, WrittenTime};
use crate::files::vocabulary::{self, plain, unguard_formula};
use crate::model::{Direction, Ship, Size, Span, Work};

/// How many bad rows a refusal shows, and how many a notice of skipped rows does.
const SHOWN: usize = 10;
const LISTED: usize = 100;

pub(super) struct Read {
    pub ships: Vec<Ship>,
    pub rows: Vec<u32>,
    /// How many arrivals have a date and no time of day.
    pub timeless: usize,
    /// A notice of the rows that were skipped.
    pub skipped: Option<String>,
}

pub(super) fn read(
    table: &Table,
    columns: &Columns,
    dialect: &Dialect,
    options: &TrafficOptions,
) -> Result<Read, InputError> {
    let has_directions =
        |&column: &usize| columns.rows.iter().any(|&row| !table.cell(row as usize, column).is_empty());
    let mut reader = RowReader {
        table,
        columns,
        dialect,
        options,
        direction: columns.direction.filter(has_directions),
        known: Vec::new(),
        timeless: 0,
    };
    reader.check_up_flag()?;

    let (mut ships, mut rows) =
        (Vec::with_capacity(columns.rows.len()), Vec::with_capacity(columns.rows.len()));
    let broken = table.broken.iter().take(LISTED);
    let mut faults: Vec<(usize, String)> =
        broken.map(|(line, why)| (*line, format!("{}: {why}", table.at_line(*line)))).collect();
    let mut bad = table.broken.len();
    for &row in &columns.rows {
        match reader.ship(row as usize) {
            Ok(ship) => {
                ships.push(ship);
                rows.push(row);
            }
            Err(fault) => {
                bad += 1;
                faults.extend((faults.len() < 2 * LISTED).then(|| (table.line(row as usize), fault)));
            }
        }
    }

    if ends_with_totals(&ships) {
        let row = rows.pop().unwrap_or(0) as usize;
        let name = quoted(&ships.pop().and_then(|ship| ship.name).unwrap_or_default());
        bad += 1;
        faults.push((
            table.line(row),
            format!("{}: {name} is the sum of the rows above, not a ship; remove it", table.place(row)),
        ));
    }

    faults.sort_by_key(|&(line, _)| line);
    let list = |most: usize| {
        let more = (bad > most).then(|| format!("and {} more", bad - most));
        faults.iter().take(most).map(|(_, fault)| fault.clone()).chain(more).collect::<Vec<_>>().join("\n  ")
    };
    let counted = if bad == 1 { "1 bad row".to_owned() } else { format!("{bad} bad rows") };
    if bad > 0 && (!options.skip_bad_rows || ships.is_empty()) {
        let way_out =
            if ships.is_empty() { "and no good one" } else { "which `--skip-bad-rows` would leave out" };
        return Err(InputError(format!("{counted}, {way_out}:\n  {}", list(SHOWN))));
    }
    if dialect.notation.as_ref().is_some_and(Notation::is_dateless) {
        pass_midnight(&mut ships, options.midnight)
            .map_err(|(ship, why)| InputError::at(table.place(rows[ship] as usize), why))?;
    }
    Ok(Read {
        ships,
        rows,
        timeless: reader.timeless,
        skipped: (bad > 0).then(|| format!("skipped {counted}:\n  {}", list(LISTED))),
    })
}

/// Under plain numbers, a spreadsheet's row of totals has the form of a ship.
fn ends_with_totals(ships: &[Ship]) -> bool {
    let [others @ .., last] = ships else { return false };
    let sum = || others.iter().map(|ship| i128::from(ship.arrival.0)).sum::<i128>();
    others.len() > 1
        && last.name.as_deref().is_some_and(vocabulary::is_total)
        && sum() == last.arrival.0.into()
}

/// Times of day that fall back by more than twelve hours may be the next day's.
fn pass_midnight(ships: &mut [Ship], midnight: Option<Midnight>) -> Result<(), (usize, &'static str)> {
    let steps: Vec<i64> = ships.windows(2).map(|pair| (pair[1].arrival - pair[0].arrival).0).collect();
    let wraps = |step: &i64| *step < -DAY / 2;
    // Rows in no order jump forwards as far as they fall back.
    let in_order = !steps.iter().any(|step| *step > DAY / 2 || (*step < -DAY / 12 && !wraps(step)));
    match (midnight, steps.iter().position(wraps)) {
        (None, Some(at)) if in_order => Err((
            at + 1,
            "the time of day falls back here, as if past midnight; add dates, or give `--midnight next-day` or `--midnight same-day`",
        )),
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
    options: &'a TrafficOptions,
    direction: Option<usize>,
    /// The spellings of directions met so far, and whether each was only inferred from `--up`.
    known: Vec<(&'a str, Direction, bool)>,
    timeless: usize,
}

impl<'a> RowReader<'a> {
    #[inline]
    fn ship(&mut self, row: usize) -> Result<Ship, String> {
        let (table, columns, dialect) = (self.table, self.columns, self.dialect);
        let fault = |column: usize, value: &str, why: &str| {
            let value = if value.is_empty() { "the cell".to_owned() } else { quoted(value) };
            format!("{}, column {}: {value} {why}", table.place(row), quoted(&columns.headings[column]))
        };
        if table.width(row) > columns.headings.len() && matches!(table.layout, Layout::Delimited(_)) {
            let extra = quoted(table.cell(row, table.width(row) - 1));
            return Err(format!(
                "{}: {extra} stands past the last column; put a cell that holds the delimiter in quotes, or add a heading",
                table.place(row)
            ));
        }

        let text = columns.arrival_text(table, row);
        let written = if text.is_empty() {
            Err("is empty; give every ship its arrival".into())
        } else {
            dialect.written(&text)
        };
        let at_midnight = matches!(written, Ok(WrittenTime::Dated(it, None)) if it.millionths % DAY == 0);
        self.timeless += usize::from(at_midnight && Stamp::parse(&text).is_some_and(|it| it.time.is_none()));
        let in_notation =
            |written| dialect.notation.as_ref().ok_or_else(String::new)?.time_among_others(written);
        let mut ship =
            Ship::new(written.and_then(in_notation).map_err(|why| fault(columns.arrival, &text, &why))?);

        let number = |column: Option<usize>, least: i64, remedy: &str| {
            let Some((column, cell)) =
                column.map(|at| (at, table.cell(row, at))).filter(|it| !it.1.is_empty())
            else {
                return Ok(None);
            };
            let number =
                dialect.mark.parse(cell).map_err(|error| fault(column, cell, &format!("is {error}")))?;
            let ticks =
                dialect.notation.as_ref().map_or(number.millionths, |notation| notation.ticks(number));
            if ticks < least { Err(fault(column, cell, remedy)) } else { Ok(Some(ticks)) }
        };
        ship.work = number(columns.work, 1, "must be above 0; leave it empty for 1")?.map_or(Work::ONE, Work);
        ship.size =
            number(columns.size, 0, "is negative; a size must be 0 or more")?.map_or(Size::ZERO, Size);
        if let Some(column) = self.direction {
            let cell = table.cell(row, column);
            ship.direction = Some(self.direction_of(cell).map_err(|why| fault(column, cell, why))?);
        }
        let name = columns.name.map(|column| table.cell(row, column)).filter(|name| !name.is_empty());
        ship.name = name.map(|name| {
            if let Layout::Delimited(_) = table.layout { unguard_formula(name) } else { name }.to_owned()
        });
        Ok(ship)
    }

    fn is_up(&self, cell: &str) -> bool {
        self.options.up.iter().any(|up| key(up) == key(cell))
    }

    fn direction_of(&mut self, cell: &'a str) -> Result<Direction, &'static str> {
        if let Some(&(_, direction, _)) = self.known.iter().find(|known| known.0 == cell) {
            return Ok(direction);
        }
        if cell.is_empty() {
            return Err(
                "is empty, but other ships have a direction; give one to all, or use `--ignore-direction`",
            );
        }
        let (direction, inferred) = match vocabulary::direction(cell) {
            _ if self.is_up(cell) => (Direction::Up, false),
            _ if !self.options.up.is_empty()
                && self.known.iter().all(|known| !known.2 || key(known.0) == key(cell)) =>
            {
                (Direction::Down, true)
            }
            Some(direction) if self.options.up.is_empty() => (direction, false),
            _ if self.options.up.is_empty() => {
                return Err(
                    "is not a direction; write `up` or `down`, or say which value is up, as in `--up north`",
                );
            }
            _ => return Err("is a third direction; a lock has two, so mend it or add it to `--up`"),
        };
        if self.known.len() < 32 {
            self.known.push((cell, direction, inferred));
        }
        Ok(direction)
    }

    /// A misspelt `--up` would silently send every ship down.
    fn check_up_flag(&self) -> Result<(), InputError> {
        let Some(up) = self
            .options
            .up
            .first()
            .filter(|_| !self.options.ignore_direction && !self.columns.rows.is_empty())
        else {
            return Ok(());
        };
        let cells = |column| self.columns.rows.iter().map(move |&row| self.table.cell(row as usize, column));
        match self.direction {
            Some(column) if cells(column).any(|cell| self.is_up(cell)) => Ok(()),
            Some(column) => {
                let example = quoted(cells(column).find(|cell| !cell.is_empty()).unwrap_or(""));
                Err(InputError::at(
                    &self.table.name,
                    format!(
                        "no ship goes {}; give `--up` a value as the file has it, like {example}",
                        quoted(up)
                    ),
                ))
            }
            None => Err(InputError::at(
                &self.table.name,
                "has no directions for `--up`; name their column with `--column direction=NAME`",
            )),
        }
    }
}

/// A direction's spelling, where a sign such as that of `-1` still counts.
fn key(cell: &str) -> (String, Option<char>) {
    (plain(cell), cell.chars().next().filter(|first| !first.is_alphanumeric()))
}
