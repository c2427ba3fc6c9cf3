//! The log as screens and other systems get it, back to its first entry.

use std::collections::VecDeque;

use serde::Serialize;

use super::query::parameter;
use crate::console::journal::Journal;
use crate::console::listing::{LISTED, Listed};
use crate::console::present::Present;
use crate::console::rejection::Result;
use crate::export::Instant;
use crate::files::InputError;

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "log_entry"))]
pub(super) struct LogEntry {
    entry: i64,
    time: Instant,
    by: Option<String>,
    text: String,
    note: bool,
    /// It is among the latest 100, and no later entry depends on it.
    undoable: bool,
    undone: bool,
    undone_by: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct LogPage {
    /// Up to 100, in order.
    entries: Vec<LogEntry>,
    /// There are earlier ones.
    more: bool,
}

impl LogEntry {
    pub fn of(listed: &Listed, present: Present) -> Self {
        let listing = present.listing;
        let is_in_reach = listing.entries.front().is_some_and(|first| first.entry <= listed.entry);
        Self {
            entry: listed.entry,
            time: present.setup.instant(listed.time),
            by: listed.signed.by.clone(),
            text: listed.words(&present.notation().to_the_minute()),
            note: listed.is_note(),
            undoable: is_in_reach && listed.stands() && listing.dependent(listed, present.now()).is_none(),
            undone: listed.is_undone,
            undone_by: listed.undone_by.clone(),
        }
    }
}

impl LogPage {
    /// The entries just before the one that `query` gives as `before`, or else the latest.
    pub(in crate::console) fn of(query: &str, journal: &Journal, present: Present) -> Result<Self> {
        let before = parameter(query, "before").map_or(Ok(i64::MAX), |text| {
            text.parse().map_err(|_| {
                let error = InputError::new("is not the number of an entry", "give a whole number");
                error.with_key("before").with_value(text)
            })
        })?;
        let (mut page, mut more) = (VecDeque::new(), false);
        journal.each_listed(|listed| {
            if listed.entry < before {
                page.push_back(listed);
            }
            if page.len() > LISTED {
                page.pop_front();
                more = true;
            }
        })?;
        Ok(Self { entries: page.iter().map(|listed| LogEntry::of(listed, present)).collect(), more })
    }
}
