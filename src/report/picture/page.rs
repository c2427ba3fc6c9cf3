//! A page that is one file and loads nothing.

use std::io::{self, Write};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::COLOURS;
use crate::files::printable;
use crate::report::measures::TextTable;

const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub(in crate::report) fn write(out: &mut dyn Write, title: &str, body: Markup) -> io::Result<()> {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                link rel="icon" href="data:,";
                title { (printable(title)) }
                style { (PreEscaped(COLOURS)) (PreEscaped(include_str!("page.css"))) }
            }
            body { main { h1 { (printable(title)) } (body) } }
        }
    };
    writeln!(out, "{}", page.into_string())
}

/// Sentences that answer the reader's question.
pub(in crate::report) fn leads(sentences: &[String]) -> Markup {
    html! { @for sentence in sentences { p.lead { (printable(sentence)) } } }
}

pub(in crate::report) fn assumptions(sentences: &[String]) -> Markup {
    html! { h2 { "Assumptions" } ul #assumptions { @for sentence in sentences { li { (printable(sentence)) } } } }
}

/// As in a terminal: `>` sets a column flush right, and an empty column is left out.
pub(in crate::report) fn table((headings, rows): &TextTable) -> Markup {
    let columns =
        || headings.iter().enumerate().filter(|&(at, _)| rows.iter().any(|row| !row[at].is_empty()));
    html! {
        div.scroll { table {
            thead { tr { @for (_, heading) in columns() { th.right[heading.starts_with('>')] { (heading.trim_start_matches('>')) } } } }
            tbody { @for row in rows { tr { @for (at, heading) in columns() { td.right[heading.starts_with('>')] { (printable(&row[at])) } } } } }
        } }
    }
}
