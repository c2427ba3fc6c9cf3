//! What only whole columns can settle: the decimal mark, the order of dates, and the kind of time.

use super::TrafficOptions;
use super::columns::Columns;
use crate::files::error::{InputError, quoted};
use crate::files::number::{DecimalMark, Evidence};
use crate::files::rows::{Layout, Table};
use crate::files::time::{DateOrder, NOT_A_TIME, Notation, Stamp, WrittenTime};
use crate::model::NumberError;

pub(super) struct Dialect {
    pub mark: DecimalMark,
    order: DateOrder,
    pub notation: Option<Notation>,
}

impl Dialect {
    pub fn settle(
        table: &Table,
        columns: &Columns,
        options: &TrafficOptions,
        choices: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let mark = options.decimal.map_or_else(|| decimal_mark(table, columns, choices), Ok)?;
        let mut dialect = Self { mark, order: DateOrder::Dmy, notation: None };
        let arrivals = || columns.rows.iter().map(|&row| columns.arrival_text(table, row as usize));
        let plain_numbers = arrivals().take(100).all(|text| mark.parse(&text).is_ok());
        dialect.order = match options.time.date_order {
            Some(order) => order,
            None if plain_numbers => DateOrder::Dmy,
            None => date_order(table, columns, choices)?,
        };

        // The kind that most of the first arrivals have, so that a slip in the first row is blamed on that row.
        let sample: Vec<WrittenTime> =
            arrivals().filter_map(|text| dialect.written(&text).ok()).take(100).collect();
        let count = |time: &&WrittenTime| {
            sample
                .iter()
                .filter(|other| std::mem::discriminant(*other) == std::mem::discriminant(time))
                .count()
        };
        dialect.notation =
            sample.iter().rev().max_by_key(count).map(|&time| Notation::of(time, &options.time));
        if dialect.notation.as_ref().is_some_and(Notation::is_dateless) {
            choices.push("times of day without a date, as of 1970-01-01".into());
        }
        Ok(dialect)
    }

    #[inline]
    pub fn written(&self, text: &str) -> Result<WrittenTime, String> {
        match self.mark.parse(text) {
            Ok(number) => Ok(WrittenTime::Plain(number)),
            Err(NumberError::Malformed) => Stamp::parse(text).ok_or(NOT_A_TIME)?.settle(self.order),
            Err(overflow) => Err(format!("is {overflow}")),
        }
    }
}

fn decimal_mark(
    table: &Table,
    columns: &Columns,
    choices: &mut Vec<String>,
) -> Result<DecimalMark, InputError> {
    let numeric: Vec<usize> =
        [Some(columns.arrival), columns.work, columns.size].into_iter().flatten().collect();
    if !table.contains('.') && !table.contains(',') {
        return Ok(DecimalMark::Point);
    }
    let semicolons = table.layout == Layout::Delimited(b';');
    let (mut shown, mut doubt) = (None, None);
    for (row, column) in
        columns.rows.iter().flat_map(|&row| numeric.iter().map(move |&column| (row as usize, column)))
    {
        let cell = table.cell(row, column);
        // A date between dots is no number, however it is read.
        match if cell.len() > 30 || cell.contains(':') { Evidence::None } else { DecimalMark::evidence(cell) }
        {
            Evidence::Shows(mark) => {
                shown = Some(mark);
                break;
            }
            // Files have semicolons because their numbers have decimal commas; others have points.
            Evidence::Either(mark) if (mark == DecimalMark::Comma) != semicolons => {
                doubt = doubt.or(Some((row, column)))
            }
            Evidence::Either(mark) => shown = Some(mark),
            Evidence::None => {}
        }
        if doubt.is_some() {
            shown = None;
        }
    }
    if let (None, Some((row, column))) = (shown, doubt) {
        let place = format!("{}, column {}", table.place(row), quoted(&columns.headings[column]));
        let value = quoted(table.cell(row, column));
        return Err(InputError::at(
            place,
            format!(
                "{value} could be a fraction or over a thousand; give `--decimal point` or `--decimal comma`"
            ),
        ));
    }
    choices.extend((shown == Some(DecimalMark::Comma)).then(|| "decimal commas".to_owned()));
    Ok(shown.unwrap_or(DecimalMark::Point))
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
        let place = format!("{}, column {}", table.place(row), quoted(&columns.headings[columns.arrival]));
        let words: Vec<&str> = fitting.iter().map(|order| order.words()).collect();
        let flags: Vec<String> = fitting
            .iter()
            .map(|order| format!("`--date-order {}`", format!("{order:?}").to_lowercase()))
            .collect();
        let value = quoted(&columns.arrival_text(table, row));
        return Err(InputError::at(
            place,
            format!(
                "{value} could be {}, and the other dates do not settle it; give {}",
                words.join(" or "),
                flags.join(" or ")
            ),
        ));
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
