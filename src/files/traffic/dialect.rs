//! What only whole columns can settle: the decimal mark, the order of dates, and the kind of time.

use std::borrow::Cow;

use super::columns::Columns;
use super::digits::Look;
use crate::files::error::{Findings, InputError, NoticeKind};
use crate::files::number::{DecimalMark, Evidence};
use crate::files::options::ReadOptions;
use crate::files::rows::{Layout, Mark, Table};
use crate::files::text::quoted;
use crate::files::time::{DateOrder, Notation, Stamp, WrittenTime, not_a_time};
use crate::model::{Decimal, Field, Form, NumberError};

/// The kind of time is judged by so many arrivals.
const SAMPLE: usize = 100;

pub(super) struct Dialect {
    mark: DecimalMark,
    order: DateOrder,
    /// Arrivals are clock times that are written as digits alone.
    digits: Option<Look>,
    pub notation: Option<Notation>,
}

impl Dialect {
    pub fn settle(
        table: &Table,
        columns: &Columns,
        options: &ReadOptions,
        found: &mut Findings,
    ) -> Result<Self, InputError> {
        let arrivals =
            || columns.rows.iter().map(|&row| (row as usize, columns.arrival_text(table, row as usize)));
        let digits = clock_times_in_digits(table, columns, options, found)?;
        let mark = options.decimal.map_or_else(|| decimal_mark(table, columns, found), Ok)?;
        let mut dialect = Self { mark, order: DateOrder::Dmy, digits, notation: None };
        let plain_numbers = arrivals().take(SAMPLE).all(|(_, text)| mark.parse(&text).is_ok());
        dialect.order = match options.time.date_order {
            Some(order) => order,
            None if plain_numbers => DateOrder::Dmy,
            None => date_order(table, columns, &mut found.choices)?,
        };

        // The kind that most of the first arrivals have, so that a slip in the first row is blamed on that row.
        let written = arrivals()
            .filter_map(|(row, text)| dialect.written(&text, table.mark(row, columns.arrival)).ok());
        let sample: Vec<WrittenTime> = written.take(SAMPLE).collect();
        let weight = |time: &&WrittenTime| {
            let alike =
                sample.iter().filter(|other| std::mem::discriminant(*other) == std::mem::discriminant(time));
            (columns.date.is_some() && matches!(time, WrittenTime::Dated(..)), alike.count())
        };
        dialect.notation =
            sample.iter().rev().max_by_key(weight).map(|&time| Notation::of(time, &options.time));
        if dialect.notation.as_ref().is_some_and(Notation::is_dateless) {
            found.choices.push("times of day without a date, as of 1970-01-01".into());
        }
        Ok(dialect)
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

/// Numbers that look like clock times are read as such where nothing else makes sense and their look leaves
/// no doubt. Advice to give them a unit would lead to a wrong plan.
fn clock_times_in_digits(
    table: &Table,
    columns: &Columns,
    options: &ReadOptions,
    found: &mut Findings,
) -> Result<Option<Look>, InputError> {
    let filled = || {
        columns
            .rows
            .iter()
            .map(|&row| row as usize)
            .filter(|&row| !table.cell(row, columns.arrival).is_empty())
    };
    let sample: Vec<Cow<str>> = filled().take(SAMPLE).map(|row| columns.arrival_text(table, row)).collect();
    let Some((look, row)) = Look::of(&sample).zip(filled().next()) else { return Ok(None) };
    let (first, unit) = (&sample[0], options.time.unit);
    let remark = look.remark(first).at(columns.place(table, row, columns.arrival));
    match look.respell(first) {
        _ if unit.is_some() || !options.needs_clock => {
            found
                .notices
                .extend(look.is_at_odds_with(unit, first).then(|| remark.into_notice(NoticeKind::Doubt)));
            Ok(None)
        }
        Some(time) => {
            found.choices.push(format!("{} as {time}", quoted(first)));
            Ok(Some(look))
        }
        None => Err(remark),
    }
}

fn decimal_mark(table: &Table, columns: &Columns, found: &mut Findings) -> Result<DecimalMark, InputError> {
    if !table.contains('.') && !table.contains(',') {
        return Ok(DecimalMark::Point);
    }
    let arrival = columns.date.is_none().then_some(columns.arrival);
    let numbers =
        Field::ALL.into_iter().filter(|field| matches!(field.form(), Form::Number { .. } | Form::Distance));
    let numeric: Vec<usize> =
        arrival.into_iter().chain(numbers.filter_map(|field| columns.of(field))).collect();
    let evidence = |(row, column)| {
        let cell = table.cell(row, column);
        // A date between dots is no number, however it is read; and one that is stored as a number has no mark.
        let is_silent = cell.len() > 30 || cell.contains(':') || table.mark(row, column).number;
        (row, column, if is_silent { Evidence::None } else { DecimalMark::evidence(cell) })
    };
    let cells = || {
        let each_row = |&row: &u32| numeric.iter().map(move |&column| (row as usize, column));
        columns.rows.iter().flat_map(each_row).map(evidence)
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
            "give `--decimal point` or `--decimal comma`",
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
fn date_order(table: &Table, columns: &Columns, choices: &mut Vec<String>) -> Result<DateOrder, InputError> {
    let open_dates = || {
        let date = |row: usize| {
            Some((row, Stamp::parse(&columns.arrival_text(table, row))?.date.filter(|date| date.is_open())?))
        };
        columns.rows.iter().filter_map(move |&row| date(row as usize))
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
        && let Some((row, _)) = open_dates()
            .find(|(_, date)| fitting.iter().any(|&other| date.midnight(other) != date.midnight(order)))
    {
        let words: Vec<&str> = fitting.iter().map(|order| order.words()).collect();
        let flags: Vec<String> = fitting
            .iter()
            .map(|order| format!("`--date-order {}`", format!("{order:?}").to_lowercase()))
            .collect();
        let fault = format!("could be {}, and the other dates do not settle it", words.join(" or "));
        let error = InputError::new(fault, format!("give {}", flags.join(" or ")));
        return Err(error.with_value(&columns.arrival_text(table, row)).at(columns.place(
            table,
            row,
            columns.arrival,
        )));
    }
    choices.push(format!("dates {}", order.words()));
    if table.layout == Layout::Sheet && open_dates().count() < columns.rows.len() {
        choices.push(
            "date cells mixed with dates as text (check that the spreadsheet did not swap day and month)"
                .into(),
        );
    }
    Ok(order)
}
