//! The answer to "how far must one see?".

use std::io::{self, Write};

use serde_json::Value;

use super::sheet::{self, Cell};
use super::{Format, Report, text};
use crate::export::Json;
use crate::files::Notation;
use crate::model::{Basic, Lock, Span};
use crate::no_wait::{Advice, Guarantee, LockCase, Pair, Workload};

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv];

/// How much lookahead guarantees that no ship waits needlessly.
pub struct AdviseReport {
    /// The guarantee, and the case of the theory that gives it.
    pub advice: Advice,
    pub(crate) lock: Lock,
    pub(crate) workload: Workload,
    pub(crate) notation: Notation,
}

impl Report for AdviseReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        &self.notation
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let &Self { advice, ref lock, workload, ref notation } = self;
        let (guarantee, lookahead) = match advice.guarantee {
            Guarantee::Lookahead(lookahead) => (Some(true), Some(lookahead)),
            Guarantee::Impossible => (Some(false), None),
            Guarantee::Unknown => (None, None),
        };
        let (theorem, mut reason) = (theorem(advice.case), reason(lock, workload, advice, notation));
        if lookahead.is_some() && lock.approach() > Span::ZERO {
            let approach = notation.show_span(lock.approach());
            reason.push_str(&format!(" The approach of {approach} counts as lookahead already had."));
        }
        // The table says so in its first line.
        if lookahead.is_some() && format != Format::Table {
            reason.push_str(" This holds for ships without directions.");
        }
        match format {
            Format::Json => {
                let number = |span: Option<Span>| span.map_or(Value::Null, Notation::json_number).into();
                Json::object(vec![
                    ("guarantee", guarantee.into()),
                    ("lookahead", number(lookahead)),
                    ("published_lookahead", number(advice.published)),
                    ("theorem", theorem.into()),
                    ("reason", reason.into()),
                ])
                .write(out)
            }
            Format::Csv => sheet::csv(out, notation, false, |sheet| {
                let span = |span: Option<Span>| span.map_or(Cell::Text(""), Cell::from);
                sheet.headings(&["guarantee", "lookahead", "published_lookahead", "theorem", "reason"])?;
                sheet.row(&[
                    Cell::Text(&text::cell(guarantee)),
                    span(lookahead),
                    span(advice.published),
                    Cell::Text(theorem.unwrap_or("")),
                    Cell::Text(&reason),
                ])
            }),
            _ => {
                let verdict = match advice.guarantee {
                    Guarantee::Lookahead(enough) => format!(
                        "For ships without directions, a lookahead of {} is enough: none waits if that can be avoided.",
                        notation.show_span(enough)
                    ),
                    Guarantee::Impossible => "No lookahead is enough.".into(),
                    Guarantee::Unknown => "No guarantee is known for this lock.".into(),
                };
                text::headline(out, &verdict)?;
                text::paragraph(out, &reason)?;
                let published = advice
                    .published
                    .map(|span| format!(" The paper asks for {}.", notation.show_span(span)))
                    .unwrap_or_default();
                theorem.map_or(Ok(()), |theorem| {
                    text::paragraph(
                        out,
                        &format!("Source: {theorem} of Pinson and Spieksma (2019).{published}"),
                    )
                })
            }
        }
    }
}

fn theorem(case: LockCase) -> Option<&'static str> {
    match case {
        LockCase::IdenticalShips => Some("Theorem 2"),
        LockCase::BoundedWork => Some("a sharper form of Theorem 3"),
        LockCase::SimilarChambers => Some("Lemma 4"),
        LockCase::ExactlyDouble | LockCase::UnboundedWork => Some("Lemma 7"),
        LockCase::EqualChambers | LockCase::MoreChambers | LockCase::BeyondBasicModel => None,
    }
}

fn reason(lock: &Lock, workload: Workload, advice: Advice, notation: &Notation) -> String {
    const MEASURE: &str = "`lockmaster compare` measures what lookahead is worth on your traffic.";
    let [fast, slow] =
        Basic::for_ordinary_ships(lock).and_then(Pair::of).map_or([Span::ZERO; 2], |pair| pair.lockages);
    let (double, half) = (notation.show_span(fast * 2), notation.show_span(Span(slow.0 / 2)));
    let change = match workload {
        Workload::Identical => {
            format!("a fast lockage of {half} or less, a slow one of {double} or more, or two equal ones")
        }
        Workload::UpTo(_) => {
            format!("a fast lockage under {half}, a slow one over {double}, or two equal ones")
        }
        Workload::Unbounded if slow > fast * 2 => {
            "a limit on work (`--max-work`), or two equal lockage times".into()
        }
        Workload::Unbounded => {
            format!("two equal lockage times, or a limit on work together with a fast lockage under {half}")
        }
    };
    let chain = "so a chain of close arrivals can hand the first choice on for ever";
    match advice.case {
        LockCase::EqualChambers => {
            "With one chamber, or equal ones, any free chamber is as good as another.".into()
        }
        LockCase::IdenticalShips => "The slow chamber takes at least twice as long as the fast one, so two fast lockages ahead settle every choice, and less does not.".into(),
        LockCase::BoundedWork if advice.guarantee == Guarantee::Unknown => {
            "A lookahead exists, but it is beyond the limit of 2,000,000,000,000. Use a larger unit of time."
                .into()
        }
        LockCase::BoundedWork => "The slow chamber takes over twice as long as the fast one, so a chain of choices goes on only through ever larger ships, and ends within this lookahead. Less is not enough.".into(),
        LockCase::SimilarChambers => format!(
            "The slow chamber takes less than twice as long as the fast one, {chain}. A guarantee needs {change}."
        ),
        LockCase::ExactlyDouble => format!(
            "The slow chamber takes exactly twice as long as the fast one and ships differ, {chain}. A guarantee needs {change}, or identical ships."
        ),
        LockCase::UnboundedWork => format!(
            "A ship can be so large that its lockage outlasts any lookahead. A guarantee needs {change}."
        ),
        LockCase::MoreChambers => format!("No theorem covers three or more chambers that differ. {MEASURE}"),
        LockCase::BeyondBasicModel => {
            format!("No theorem covers shared lockages, sizes, closures, opening hours, priorities or chambers kept for a class. {MEASURE}")
        }
    }
}
