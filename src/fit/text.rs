//! A draft as a lock file, with a comment on where each value comes from.

use toml_edit::{Array, ArrayOfTables, DocumentMut, InlineTable, Item, Table, Value};

use super::draft::{Draft, Premises};
use super::knobs::Key;
use super::log::Standstill;
use crate::files::{printable, wrap};
use crate::model::{Lock, Span, Total};
use crate::study::Delays;

const HEADING: &str = "Fitted to ";
const STANDSTILLS: &str = "Ships waited and nothing moved at these times. If the lock was closed, give each chamber these lines without their `#`, and fit again with this file as `--lock`.";
const MOST_STANDSTILLS: usize = 20;

pub(super) struct Writer<'a> {
    pub premises: &'a Premises<'a>,
    pub draft: &'a Draft,
    /// What the draft comes to.
    pub lock: &'a Lock,
    /// For each knob, the nearest values below and above that no longer fit.
    pub leeways: &'a [[Option<i64>; 2]],
}

fn comment(text: &str) -> String {
    wrap(text, 98).iter().map(|line| format!("# {line}\n")).collect()
}

/// What stands above the keys.
pub(super) fn heading(log: &str, verdict: &str) -> String {
    comment(&format!("{HEADING}{}. {verdict}", printable(log))) + "\n"
}

impl Writer<'_> {
    /// The given file with its own comments, and the fitted keys added.
    pub fn keys(&self, standstills: &[Standstill]) -> Result<String, toml_edit::TomlError> {
        let given = &self.premises.given.text;
        let earlier_fit = given.split_once("\n\n").filter(|_| given.starts_with(&format!("# {HEADING}")));
        // What an earlier fit remarked is out of date. Closures that were taken up are no comments any more.
        let given = earlier_fit.map_or(&**given, |it| it.1);
        let remarks = given
            .split_once(&format!("\n{}", comment(STANDSTILLS)))
            .filter(|it| it.1.lines().all(|line| line.starts_with('#')));
        let mut document: DocumentMut = remarks.map_or(given, |it| it.0).parse()?;
        self.add(&mut document, None, Key::Approach, self.span(self.lock.approach()));
        let mut chambers = match document.remove("chamber") {
            Some(Item::ArrayOfTables(tables)) => tables,
            Some(item) => {
                item.into_array_of_tables().unwrap_or_else(|one| one.into_table().into_iter().collect())
            }
            None => ArrayOfTables::new(),
        };
        chambers.extend((chambers.len()..self.lock.chambers().len()).map(|_| Table::new()));
        chambers.iter_mut().enumerate().for_each(|(at, table)| self.chamber(table, at));
        document["chamber"] = Item::ArrayOfTables(chambers);
        Ok(format!("{}\n{}", document.to_string().trim(), self.closures(standstills)))
    }

    fn chamber(&self, table: &mut Table, at: usize) {
        let it = &self.lock.chambers()[at];
        if let Some(name) =
            self.draft.chambers[at].1.as_ref().filter(|_| self.premises.given.chamber_count() == 0)
        {
            table["name"] = name.into();
        }
        let step = it.from_size.first().map(|&(size, lockage)| {
            let step = InlineTable::from_iter([("size", number(size)), ("lockage", self.span(lockage))]);
            Value::Array(Array::from_iter([step]))
        });
        let is_shared = it.max_ships > 1;
        let values = [
            (Key::Lockage, Some(self.span(it.lockage))),
            (Key::FromSize, step),
            (Key::Turnback, Some(self.span(it.turnback))),
            (Key::Exchange, Some(self.span(it.exchange))),
            (Key::MaxShips, Some(number(it.max_ships))),
            (Key::ExtraPerShip, is_shared.then(|| self.span(it.extra_per_ship))),
            (Key::MaxSize, it.max_size.map(number)),
        ];
        for (key, value) in values {
            value.into_iter().for_each(|value| self.add(table, Some(at), key, value));
        }
    }

    fn add(&self, table: &mut Table, chamber: Option<usize>, key: Key, value: Value) {
        let Some(knob) = self.draft.knob(self.premises, chamber, key) else { return };
        let mut name = toml_edit::Key::new(key.name());
        name.leaf_decor_mut().set_prefix(comment(&self.source(knob)));
        table.insert_formatted(&name, value.into());
    }

    fn span(&self, span: Span) -> Value {
        if self.premises.notation.is_clock() && span > Span::ZERO {
            self.premises.notation.show_span(span).into()
        } else {
            number(span)
        }
    }

    /// What the knob was measured from, and how well the log pins it down.
    fn source(&self, at: usize) -> String {
        let (knob, value) = (&self.draft.knobs[at], self.draft.values[at]);
        let (reading, show) = (&knob.reading, |ticks| self.premises.notation.show_span(Span(ticks)));
        let (count, most) = (reading.samples.len(), reading.samples.last().copied().unwrap_or(0));
        let what = match knob.key {
            Key::MaxShips if most == 1 => {
                return format!("Measured from {count} lockages, none of them shared.");
            }
            Key::MaxShips => {
                let shared = count - reading.hits(1);
                return format!(
                    "Of {count} lockages, {shared} carried more than one ship, and none more than {most}. This explains the delays best."
                );
            }
            Key::MaxSize => {
                return format!(
                    "The most that {count} lockages carried. The limit helps to explain the delays; the real one may be higher."
                );
            }
            Key::Approach | Key::Lookahead => "delays of ships that met an idle lock",
            Key::Lockage => "lockages",
            Key::FromSize => "lockages of large ships",
            Key::Turnback => "gaps after a lockage, with a ship waiting to go the same way",
            Key::Exchange => "gaps after a lockage, with a ship waiting to go the other way",
            Key::ExtraPerShip => "shared lockages",
        };
        let [low, high] = reading.quartiles().map(show);
        let measured = match count {
            0 => format!("A guess, since the log has no {what}."),
            _ if reading.is_sharp_at(value, 25) => {
                format!("Measured: exactly so in {} of {count} {what}.", reading.hits(value))
            }
            _ => {
                let tuned = if value == reading.centre { "" } else { ", and then tuned to the delays" };
                format!(
                    "Measured as {} from {count} {what} (half of them {low} to {high}){tuned}.",
                    show(reading.centre)
                )
            }
        };
        let moves = format!("The mean delay moves by over {}%", Delays::MEAN_WITHIN);
        match self.leeways[at].map(|it| it.map(show)) {
            [Some(low), Some(high)] => format!("{measured} {moves} at {low} or {high}."),
            [Some(one), None] | [None, Some(one)] => format!("{measured} {moves} only at {one}."),
            [None, None] => format!("{measured} The mean delay hardly depends on it."),
        }
    }

    fn closures(&self, standstills: &[Standstill]) -> String {
        if standstills.is_empty() {
            return String::new();
        }
        let notation = self.premises.notation;
        let instant = |time| {
            if notation.is_clock() {
                format!("\"{}\"", notation.exact_time(time, ' '))
            } else {
                time.to_string()
            }
        };
        let each = |it: &Standstill| {
            let length = notation.show_span(Total::from(it.until - it.from));
            format!("#   {{ from = {}, until = {} }}, # {length}\n", instant(it.from), instant(it.until))
        };
        let lines: String = standstills.iter().take(MOST_STANDSTILLS).map(each).collect();
        let advice = comment(STANDSTILLS);
        format!("\n{advice}# closed = [\n{lines}# ]\n")
    }
}

/// As it is written, so that no decimal passes through a float.
fn number(number: impl ToString) -> Value {
    number.to_string().parse().unwrap_or_else(|_| number.to_string().into())
}
