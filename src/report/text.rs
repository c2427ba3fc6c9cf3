//! Tables and sentences for a terminal.

use std::io::{self, Write};

use anstream::adapter::StripBytes;
use anstyle::Style;
use unicode_width::UnicodeWidthStr;

pub(super) use crate::files::counted;
use crate::files::{printable, wrap};

pub(super) const BOLD: Style = Style::new().bold();

/// Drops the escape codes of styles. That would damage a workbook, so it is for tables alone.
pub(crate) struct Unstyled<'a> {
    out: &'a mut dyn Write,
    filter: StripBytes,
}

impl<'a> Unstyled<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, filter: StripBytes::new() }
    }
}

impl Write for Unstyled<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.filter.strip_next(bytes).try_for_each(|plain| self.out.write_all(plain))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Aligned columns. A heading that starts with `>` is set flush right, and one that is empty in every
/// row is left out. `rows` is called twice, so that no table has to be held in memory.
pub(super) fn table<R: Iterator<Item = Vec<String>>>(
    out: &mut dyn Write,
    headings: &[&str],
    rows: impl Fn() -> R,
) -> io::Result<()> {
    let mut widths = vec![0; headings.len()];
    for row in rows() {
        widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = printable(cell).width().max(*width));
    }
    if widths.iter().all(|&width| width == 0) {
        return Ok(());
    }
    let titles: Vec<String> =
        headings.iter().map(|heading| heading.trim_start_matches('>').to_owned()).collect();
    let line = |cells: &[String]| {
        let mut line = String::new();
        for (at, cell) in cells.iter().enumerate().filter(|&(at, _)| widths[at] > 0) {
            let cell = printable(cell);
            let padding = " ".repeat(widths[at].max(titles[at].width()) - cell.width());
            line.extend(if headings[at].starts_with('>') {
                [&*padding, &cell, "  "]
            } else {
                [&*cell, &padding, "  "]
            });
        }
        line.trim_end().to_owned()
    };
    writeln!(out, "{BOLD}{}{BOLD:#}", line(&titles))?;
    rows().try_for_each(|row| writeln!(out, "{}", line(&row)))
}

/// The sentence that answers the user's question.
pub(super) fn headline(out: &mut dyn Write, text: &str) -> io::Result<()> {
    writeln!(out, "{BOLD}{}{BOLD:#}", wrapped(text))
}

pub(super) fn paragraph(out: &mut dyn Write, text: &str) -> io::Result<()> {
    writeln!(out, "{}", wrapped(text))
}

/// What a result rests on, with a blank line after it.
pub(super) fn assumptions(out: &mut dyn Write, sentences: &[String]) -> io::Result<()> {
    if sentences.is_empty() {
        return Ok(());
    }
    writeln!(out, "{BOLD}Assumptions{BOLD:#}")?;
    sentences.iter().try_for_each(|sentence| writeln!(out, "- {}", wrap(sentence, 98).join("\n  ")))?;
    writeln!(out)
}

fn wrapped(text: &str) -> String {
    wrap(text, 100).join("\n")
}

/// `A`, `A and B`, `A, B and C`.
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > 12 {
        let others = items.split_off(10);
        items.push(format!("{} more", others.len()));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

pub(super) fn percent(share: f64) -> String {
    format!("{:.0}%", share * 100.0)
}

/// A value that may be missing, as a cell.
pub(super) fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
