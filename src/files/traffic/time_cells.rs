//! One column of times, and what completes its cells: a date, AM or PM, an offset.

use std::borrow::Cow;

use crate::files::error::{Findings, counted};
use crate::files::rows::Table;
use crate::files::text::quoted;
use crate::files::time::{Stamp, utc_offset, with_colon};

/// The arrivals, the starts or the ends.
pub(super) struct TimeColumn {
    pub time: usize,
    pub date: Option<usize>,
    /// A column that completes the time: its offset, or AM and PM.
    pub suffix: Option<usize>,
    /// The offset that its heading gives all its times, like `utc` or `gmt+2`.
    pub offset: Option<String>,
    /// The rows that leave their date to a row above, and that row.
    pub dated_by: Vec<(u32, u32)>,
}

impl TimeColumn {
    /// The time with its date and suffix, where those stand apart.
    #[inline]
    pub fn text<'a>(&self, table: &'a Table, row: usize) -> Cow<'a, str> {
        let time = table.cell(row, self.time);
        if time.is_empty() || (self.date.is_none() && self.suffix.is_none() && self.offset.is_none()) {
            return time.into();
        }
        self.completed(table, row, self.date.is_some()).into()
    }

    /// As [`text`](Self::text). If the time `is_on_clock`, it may be written like `8.30` or `0830`.
    pub fn completed(&self, table: &Table, row: usize, is_on_clock: bool) -> String {
        let above = self.dated_by.binary_search_by_key(&(row as u32), |&(row, _)| row);
        let dated_row = above.map_or(row, |at| self.dated_by[at].1 as usize);
        let date = self.date.map_or("", |column| table.cell(dated_row, column));
        let time = table.cell(row, self.time);
        let time = with_colon(time).filter(|_| is_on_clock).map_or(Cow::from(time), Cow::from);
        let text = format!("{} {time}", Stamp::date_in(date).unwrap_or(date)).trim().to_owned();
        let (suffix, offset) = (self.suffix_in(table, row), self.offset.as_deref().unwrap_or(""));
        let endings = [&format!("{suffix} {offset}"), suffix];
        let endings = endings.into_iter().map(str::trim).filter(|ending| !ending.is_empty());
        let mut completed =
            endings.flat_map(|ending| [format!("{text} {ending}"), format!("{text} 00:00 {ending}")]);
        completed.find(|whole| Stamp::parse(whole).is_some()).unwrap_or(text)
    }

    pub fn suffix_in<'a>(&self, table: &'a Table, row: usize) -> &'a str {
        self.suffix.map_or("", |column| table.cell(row, column))
    }

    /// The offset in seconds that stands beside the cell, or else in the heading.
    pub fn stated_offset(&self, table: &Table, row: usize) -> Option<i32> {
        utc_offset(&self.suffix_in(table, row).to_lowercase()).or_else(|| utc_offset(self.offset.as_ref()?))
    }

    /// People write each day's date once. That is believed for as long as the times of day rise.
    pub fn carry_dates_down(
        &mut self,
        table: &Table,
        rows: &[u32],
        headings: &[String],
        found: &mut Findings,
    ) {
        let Some(dates) = self.date else { return };
        let time = |row: u32| {
            let cell = table.cell(row as usize, self.time);
            let stamp = Stamp::parse(&with_colon(cell).unwrap_or_else(|| cell.into()));
            stamp.filter(|stamp| stamp.date.is_none())?.time.map(|time| time.millionths)
        };
        // The row with the date, and the last that it holds for.
        let mut day: Option<(u32, u32)> = None;
        for &row in rows {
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
            format!("the date above for {} with no {}", counted(carried, "row"), quoted(&headings[dates]))
        }));
    }
}
