//! What only whole columns can settle: the decimal mark, the order of dates, and the kind of time.

use std::borrow::Cow;

use super::columns::Columns;
use super::digits::Look;
use super::time_cells::TimeColumn;
use crate::files::error::{Choices, Findings, InputError, NoticeKind};
use crate::files::number::{DecimalMark, Evidence};
use crate::files::options::ReadOptions;
use crate::files::rows::{Layout, Mark, Table};
use crate::files::text::quoted;
use crate::files::time::{DateOrder, Notation, Stamp, WrittenTime, not_a_time};
use crate::files::{Message, Setting, message};
use crate::model::{Decimal, Field, Form, NumberError};

/// The kind of time is judged by so many arrivals.
const SAMPLE: usize = 100;

#[derive(Clone)]
pub(super) struct Dialect {
    mark: DecimalMark,
    order: DateOrder,
    /// Arrivals are clock times that are written as digits alone.
    digits: Option<Look>,
    pub notation: Option<Notation>,
    /// What the user said, which holds for every column.
    given_mark: Option<DecimalMark>,
    given_order: Option<DateOrder>,
}

/// Some columns of times, which settle their dialect together.
#[derive(Clone, Copy)]
struct Times<'a> {
    table: &'a Table,
    columns: &'a Columns,
    rows: &'a [u32],
    times: &'a [&'a TimeColumn],
}

impl Dialect {
    pub fn settle(
        table: &Table,
        columns: &Columns,
        options: &ReadOptions,
        found: &mut Findings,
    ) -> Result<Self, InputError> {
        let arrivals =
            || columns.rows.iter().map(|&row| (row as usize, columns.arrival.text(table, row as usize)));
        let digits = clock_times_in_digits(table, columns, options, found)?;
        let times = Times { table, columns, rows: &columns.rows, times: &[&columns.arrival] };
        let (given_mark, given_order) = (options.decimal, options.time.date_order);
        let mark = given_mark.map_or_else(|| decimal_mark(times, found), Ok)?;
        let mut dialect =
            Self { mark, order: DateOrder::Dmy, digits, notation: None, given_mark, given_order };
        let plain_numbers = arrivals().take(SAMPLE).all(|(_, text)| mark.parse(&text).is_ok());
        dialect.order = match given_order {
            Some(order) => order,
            None if plain_numbers => DateOrder::Dmy,
            None => date_order(times, &mut found.choices)?,
        };

        // The kind that most of the first arrivals have, so that a slip in the first row is blamed on that row.
        let written = arrivals()
            .filter_map(|(row, text)| dialect.written(&text, table.mark(row, columns.arrival.time)).ok());
        let sample: Vec<WrittenTime> = written.take(SAMPLE).collect();
        let weight = |time: &&WrittenTime| {
            let alike =
                sample.iter().filter(|other| std::mem::discriminant(*other) == std::mem::discriminant(time));
            (columns.arrival.date.is_some() && matches!(time, WrittenTime::Dated(..)), alike.count())
        };
        dialect.notation =
            sample.iter().rev().max_by_key(weight).map(|&time| Notation::of(time, &options.time));
        if dialect.notation.as_ref().is_some_and(Notation::is_dateless) {
            found.choices.push("times of day without a date, as of 1970-01-01");
        }
        Ok(dialect)
    }

    /// One for each of the columns of starts and ends, which may show what the arrivals left open.
    pub fn of_record(
        &self,
        table: &Table,
        columns: &Columns,
        rows: &[u32],
        record: &[&TimeColumn],
    ) -> Result<Vec<Self>, InputError> {
        let times = Times { table, columns, rows, times: &[&[&columns.arrival], record].concat() };
        let mut shared = Self { digits: None, ..self.clone() };
        if !self.notation.as_ref().is_some_and(Notation::is_clock) {
            shared.mark =
                self.given_mark.map_or_else(|| decimal_mark(times, &mut Findings::default()), Ok)?;
            return Ok(vec![shared; record.len()]);
        }
        shared.order = self.given_order.map_or_else(|| date_order(times, &mut Choices::default()), Ok)?;
        let of_column = |column: &&TimeColumn| match Sample::of(table, rows, column) {
            Some(Sample { look: Look::SerialDate, first_row, .. }) => {
                let remedy = "format the column as dates with times and save it again";
                let error = InputError::new("seems to be a spreadsheet's serial date", remedy);
                let place = columns.place(table, first_row, column.time);
                Err(error.with_value(table.cell(first_row, column.time)).at(place))
            }
            Some(Sample { look: look @ Look::CompactDate, .. }) => {
                Ok(Self { digits: Some(look), ..shared.clone() })
            }
            _ => Ok(shared.clone()),
        };
        record.iter().map(of_column).collect()
    }

    #[inline]
    pub fn number(&self, text: &str, mark: Mark) -> Result<Decimal, NumberError> {
        if mark.number { Decimal::parse(text) } else { self.mark.parse(text) }
    }

    #[inline]
    pub fn written(&self, text: &str, mark: Mark) -> Result<WrittenTime, InputError> {
        let clock_time = |text: &str| Stamp::parse(text).ok_or_else(not_a_time)?.settle(self.order);
        if let Some(look) = self.digits {
            return clock_time(look.respell(text).as_deref().unwrap_or(text));
        }
        match self.number(text, mark) {
            Ok(number) => Ok(WrittenTime::Plain(number)),
            Err(NumberError::Malformed) => clock_time(text),
            Err(overflow) => Err(overflow.into()),
        }
    }
}

/// The first times of a column, if they are numbers that look like clock times.
struct Sample<'a> {
    texts: Vec<Cow<'a, str>>,
    look: Look,
    first_row: usize,
}

impl<'a> Sample<'a> {
    fn of(table: &'a Table, rows: &[u32], column: &TimeColumn) -> Option<Self> {
        let rows = rows.iter().map(|&row| row as usize);
        let mut filled = rows.filter(|&row| !table.cell(row, column.time).is_empty());
        let texts: Vec<_> = filled.clone().take(SAMPLE).map(|row| column.text(table, row)).collect();
        Some(Self { look: Look::of(&texts)?, first_row: filled.next()?, texts })
    }
}

/// Numbers that look like clock times are read as such where nothing else makes sense and their look leaves
/// no doubt. Advice to give them a unit would lead to a wrong plan.
fn clock_times_in_digits(
    table: &Table,
    columns: &Columns,
    options: &ReadOptions,
    found: &mut Findings,
) -> Result<Option<Look>, InputError> {
    let Some(Sample { texts, look, first_row }) = Sample::of(table, &columns.rows, &columns.arrival) else {
        return Ok(None);
    };
    let (first, unit) = (&texts[0], options.time.unit);
    let remark = look.remark(first).at(columns.place(table, first_row, columns.arrival.time));
    let respelt = look.respell(first);
    let is_clock = unit.is_none() && (options.needs_clock || (options.may_be_clock && respelt.is_some()));
    match respelt {
        _ if !is_clock => {
            let is_unexplained = options.may_be_clock && unit.is_none() && !matches!(look, Look::Unix { .. });
            let is_doubtful = is_unexplained || look.is_at_odds_with(unit, &texts);
            found.notices.extend(is_doubtful.then(|| remark.into_notice(NoticeKind::Doubt)));
            Ok(None)
        }
        Some(time) => {
            found.choices.push(format!("{} as {time}", quoted(first)));
            Ok(Some(look))
        }
        None => Err(remark),
    }
}

fn decimal_mark(
    Times { table, columns, rows, times }: Times,
    found: &mut Findings,
) -> Result<DecimalMark, InputError> {
    if !table.contains('.') && !table.contains(',') {
        return Ok(DecimalMark::Point);
    }
    let undated = times.iter().filter(|column| column.date.is_none()).map(|column| column.time);
    let numbers =
        Field::ALL.into_iter().filter(|field| matches!(field.form(), Form::Number { .. } | Form::Distance));
    let numeric: Vec<usize> = undated.chain(numbers.filter_map(|field| columns.of(field))).collect();
    let evidence = |(row, column)| {
        let cell = table.cell(row, column);
        // A date between dots is no number, however it is read; and one that is stored as a number has no mark.
        let is_silent = cell.len() > 30 || cell.contains(':') || table.mark(row, column).number;
        (row, column, if is_silent { Evidence::None } else { DecimalMark::evidence(cell) })
    };
    let cells = || {
        let each_row = |&row: &u32| numeric.iter().map(move |&column| (row as usize, column));
        rows.iter().flat_map(each_row).map(evidence)
    };
    let semicolons = table.layout == Layout::Delimited(b';');
    let (mut shown, mut usual, mut doubt) = (None, None, None);
    for (row, column, evidence) in cells() {
        match evidence {
            Evidence::Shows(mark) => {
                shown = Some(mark);
                break;
            }
            // Files have semicolons because their numbers have decimal commas; others have points.
            Evidence::Either(mark) if (mark == DecimalMark::Comma) == semicolons => usual = Some(mark),
            Evidence::Either(_) => doubt = doubt.or(Some((row, column))),
            Evidence::None => {}
        }
    }
    if let (None, Some((row, column))) = (shown, doubt) {
        let error = InputError::new(
            "could be a fraction or over a thousand",
            message!("give ", Setting::DECIMAL.set_to("point"), " or ", Setting::DECIMAL.set_to("comma")),
        );
        return Err(error.with_value(table.cell(row, column)).at(columns.place(table, row, column)));
    }
    let mark = shown.or(usual).unwrap_or(DecimalMark::Point);
    found.choices.extend((mark == DecimalMark::Comma).then(|| "decimal commas".to_owned()));
    // One cell that is typed the other way would be a thousand times too large.
    let other = if mark == DecimalMark::Comma { DecimalMark::Point } else { DecimalMark::Comma };
    let is_grouped = |(.., evidence): &(usize, usize, Evidence)| *evidence == Evidence::Either(other);
    let has_other = shown.is_some() && table.contains(if other == DecimalMark::Point { '.' } else { ',' });
    if let Some((row, column, _)) = has_other.then(|| cells().find(is_grouped)).flatten() {
        let cell = table.cell(row, column);
        found.choices.push(format!(
            "{} in line {} as {}",
            quoted(cell),
            table.line(row),
            cell.replace(['.', ','], "")
        ));
    }
    Ok(mark)
}

/// The order in which most dates exist. If two orders tie and give different dates, the file is ambiguous.
fn date_order(
    Times { table, columns, rows, times }: Times,
    choices: &mut Choices,
) -> Result<DateOrder, InputError> {
    let open_dates = || {
        let cells = times.iter().flat_map(|&column| rows.iter().map(move |&row| (row as usize, column)));
        cells.filter_map(|(row, column)| {
            let date = Stamp::parse(&column.text(table, row))?.date.filter(|date| date.is_open())?;
            Some(((row, column), date))
        })
    };
    let mut counts = [0; 3];
    for (_, date) in open_dates() {
        for order in DateOrder::ALL {
            counts[order as usize] += usize::from(date.is_usual(order) && date.midnight(order).is_some());
        }
    }
    let most = counts.into_iter().max().unwrap_or(0);
    let fitting: Vec<DateOrder> =
        DateOrder::ALL.into_iter().filter(|&order| counts[order as usize] == most).collect();
    let order = if columns.from_corps { DateOrder::Mdy } else { fitting[0] };
    if most == 0 {
        return Ok(order);
    }
    if !columns.from_corps
        && fitting.len() > 1
        && let Some(((row, column), _)) = open_dates()
            .find(|(_, date)| fitting.iter().any(|&other| date.midnight(other) != date.midnight(order)))
    {
        let words: Vec<&str> = fitting.iter().map(|order| order.words()).collect();
        let settings =
            fitting.iter().map(|order| Setting::DATE_ORDER.set_to(format!("{order:?}").to_lowercase()));
        let fault = format!("could be {}, and the other dates do not settle it", words.join(" or "));
        let error = InputError::new(fault, message!("give ", Message::joined(settings, " or ")));
        return Err(error.with_value(&column.text(table, row)).at(columns.place(table, row, column.time)));
    }
    choices.push(format!("dates {}", order.words()));
    if table.layout == Layout::Sheet && open_dates().count() < rows.len() {
        choices.push(
            "date cells mixed with dates as text (check that the spreadsheet did not swap day and month)",
        );
    }
    Ok(order)
}
