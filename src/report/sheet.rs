//! Rows of typed cells, written as CSV or into a workbook.

use std::io::{self, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use crate::files::{Notation, guard_formula, unless_it_panics};
use crate::model::{SCALE, Span, Time, Total};

#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    /// Stays text, whatever it looks like.
    Text(&'a str),
    Count(usize),
    /// In millionths.
    Number(i64),
    Time(Time),
    Span(Total),
}

impl From<Span> for Cell<'_> {
    fn from(span: Span) -> Self {
        Self::Span(span.into())
    }
}

/// Where rows go. Reports fill one without knowing which.
pub(crate) trait Sheet {
    fn row(&mut self, cells: &[Cell]) -> io::Result<()>;

    fn headings(&mut self, headings: &[&str]) -> io::Result<()> {
        self.row(&headings.iter().map(|heading| Cell::Text(heading)).collect::<Vec<_>>())
    }
}

/// Not the `csv` crate's writer, which copies every number twice and searches it for quotes.
struct Csv<'a> {
    out: &'a mut dyn Write,
    line: Vec<u8>,
    notation: &'a Notation,
}

/// Whether a reader needs to be told the encoding of `text`. Zero bytes would pass for UTF-16.
pub(crate) fn needs_mark(text: &str) -> bool {
    !text.is_ascii() || text.contains('\0')
}

/// Durations of clock times are seconds. With `accents`, a byte-order mark tells Excel that this is UTF-8.
pub(crate) fn csv(
    out: &mut dyn Write,
    notation: &Notation,
    accents: bool,
    fill: impl FnOnce(&mut dyn Sheet) -> io::Result<()>,
) -> io::Result<()> {
    if accents {
        out.write_all("\u{feff}".as_bytes())?;
    }
    fill(&mut Csv { out, line: Vec::new(), notation })
}

impl Csv<'_> {
    #[inline]
    fn number(&mut self, ticks: i128) {
        match i64::try_from(ticks) {
            Ok(ticks) if ticks % SCALE == 0 => {
                self.line.extend(itoa::Buffer::new().format(ticks / SCALE).as_bytes())
            }
            _ => self.line.extend(Total(ticks).to_string().as_bytes()),
        }
    }

    /// A spreadsheet may split at any of the usual delimiters, and what follows one could be a formula.
    fn text(&mut self, text: &str) {
        let text = guard_formula(text);
        if text.bytes().any(|byte| matches!(byte, b',' | b';' | b'\t' | b'"' | b'\r' | b'\n' | 0)) {
            self.line.extend(format!("\"{}\"", text.replace('"', "\"\"")).as_bytes());
        } else {
            self.line.extend(text.as_bytes());
        }
    }
}

impl Sheet for Csv<'_> {
    fn row(&mut self, cells: &[Cell]) -> io::Result<()> {
        self.line.clear();
        for &cell in cells {
            match cell {
                Cell::Time(Time(ticks)) if !self.notation.is_clock() => self.number(ticks.into()),
                Cell::Number(ticks) => self.number(ticks.into()),
                Cell::Span(span) => self.number(span.0),
                Cell::Time(time) => self.line.extend(self.notation.exact_time(time, ' ').as_bytes()),
                Cell::Count(count) => self.line.extend(itoa::Buffer::new().format(count).as_bytes()),
                Cell::Text(text) => self.text(text),
            }
            self.line.push(b',');
        }
        self.line.pop();
        self.line.push(b'\n');
        self.out.write_all(&self.line)
    }
}

struct Xlsx<'a> {
    sheet: &'a mut Worksheet,
    next_row: u32,
    notation: &'a Notation,
    date: Format,
    duration: Format,
}

pub(super) type Fill<'a> = &'a dyn Fn(&mut dyn Sheet) -> io::Result<()>;

/// The sheets pass through the temporary folder, and the library panics if that takes no more.
pub(super) fn workbook(out: &mut dyn Write, notation: &Notation, sheets: &[(&str, Fill)]) -> io::Result<()> {
    let no_room = || {
        let folder = std::env::temp_dir();
        io::Error::other(format!(
            "the temporary folder {} is full; free some space, set TMPDIR, or write CSV",
            folder.display()
        ))
    };
    out.write_all(&unless_it_panics(|| packed(notation, sheets)).unwrap_or_else(|| Err(no_room()))?)
}

fn packed(notation: &Notation, sheets: &[(&str, Fill)]) -> io::Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    // A fixed date, so that two runs give the same bytes.
    let made = ExcelDateTime::from_ymd(2000, 1, 1).map_err(io::Error::other)?;
    workbook.set_properties(&rust_xlsxwriter::DocProperties::new().set_creation_datetime(&made));
    for (name, fill) in sheets {
        let sheet = workbook.add_worksheet_with_low_memory().map_err(io::Error::other)?;
        sheet
            .set_name(*name)
            .and_then(|it| it.set_freeze_panes(1, 0))
            .and_then(|it| it.set_column_range_width(0, 15, 19))
            .map_err(io::Error::other)?;
        let [date, duration] =
            ["yyyy-mm-dd hh:mm:ss", "[h]:mm:ss"].map(|format| Format::new().set_num_format(format));
        fill(&mut Xlsx { sheet, next_row: 0, notation, date, duration })?;
    }
    workbook.save_to_buffer().map_err(io::Error::other)
}

impl Xlsx<'_> {
    /// A value that a cell cannot hold exactly is written as text.
    fn write(&mut self, column: u16, cell: Cell) -> Result<&mut Worksheet, XlsxError> {
        let (row, clock) = (self.next_row, self.notation.is_clock());
        let ticks = match cell {
            Cell::Text(text) if row == 0 => {
                return self.sheet.write_string_with_format(row, column, text, &Format::new().set_bold());
            }
            Cell::Text(text) => return self.sheet.write_string(row, column, text),
            Cell::Count(count) => return self.sheet.write_number(row, column, count as f64),
            Cell::Span(span) if clock => {
                return self.sheet.write_number_with_format(
                    row,
                    column,
                    span.0 as f64 / 86_400e6,
                    &self.duration,
                );
            }
            Cell::Time(time) if clock => {
                return match self
                    .notation
                    .civil(time)
                    .filter(|(civil, _)| time.0 % 1000 == 0 && civil.year() > 1900)
                {
                    Some((it, _)) => {
                        let date =
                            ExcelDateTime::from_ymd(it.year() as u16, it.month() as u8, it.day() as u8)?;
                        let date = date.and_hms_milli(
                            it.hour() as u16,
                            it.minute() as u8,
                            it.second() as u8,
                            it.millisecond() as u16,
                        )?;
                        self.sheet.write_datetime_with_format(row, column, date, &self.date)
                    }
                    None => self.sheet.write_string(row, column, self.notation.exact_time(time, ' ')),
                };
            }
            Cell::Span(span) => span.0,
            Cell::Time(Time(ticks)) | Cell::Number(ticks) => ticks.into(),
        };
        let text = Total(ticks).to_string();
        match text.parse::<f64>().ok().filter(|_| text.bytes().filter(u8::is_ascii_digit).count() <= 15) {
            Some(number) => self.sheet.write_number(row, column, number),
            None => self.sheet.write_string(row, column, text),
        }
    }
}

impl Sheet for Xlsx<'_> {
    fn row(&mut self, cells: &[Cell]) -> io::Result<()> {
        for (column, &cell) in (0..).zip(cells) {
            self.write(column, cell)
                .map_err(|error| io::Error::other(format!("{error} Write CSV instead")))?;
        }
        self.next_row += 1;
        Ok(())
    }
}

pub(crate) fn direction(direction: Option<crate::model::Direction>) -> Cell<'static> {
    Cell::Text(direction.map_or("", |direction| ["up", "down"][direction as usize]))
}
