//! A console on a clock that the test sets, and an operator's hands on it.

use std::path::Path;

use serde_json::{Value, json};

use crate::console::command::Command;
use crate::console::desk::Desk;
use crate::console::rejection::{Rejection, Result};
use crate::console::running::Receipt;
use crate::console::views::Download;
use crate::console::{Clock, Console, Inspected, Setup};
use crate::files::events::Event;
use crate::files::{Notation, TimeOptions, WrittenTime};
use crate::model::{Chamber, Lock, Problem, Span, Time};
use crate::online::Options;

pub(super) fn chamber(minutes: i64) -> Chamber {
    Chamber::new(Span::new(60 * minutes))
}

pub(super) fn lock(chambers: &[Chamber]) -> Lock {
    Lock::new(chambers.to_vec()).unwrap()
}

/// It sees an hour ahead, and stands at midnight of 1970 or at its last entry.
pub(super) fn open(lock: Lock, folder: Option<&Path>) -> Console {
    let journal =
        folder.map_or(Inspected::temporary(&lock), |path| Inspected::in_folder(path, &lock).unwrap());
    let clock = Clock::replay(Problem::new(lock.clone(), []).unwrap(), 1.0);
    let notation = Notation::of(WrittenTime::EPOCH, &TimeOptions::default());
    let (options, overdue_after) =
        (Options::new().with_lookahead(Span::new(3600)), Some(Span::new(3 * 3600)));
    let mut console =
        Console::open(Setup { lock, options, notation, overdue_after }, journal, clock).unwrap();
    console.station.pass_time(Time::ZERO);
    console
}

pub(super) fn console(chambers: &[Chamber]) -> Console {
    open(lock(chambers), None)
}

fn parsed(event: &Value) -> Result<Event<Command>> {
    Ok(Event::parse(event.to_string().as_bytes())?)
}

impl Console {
    pub(super) fn desk(&self) -> &Desk {
        self.station.present().desk
    }

    /// Whether the facts on disk add up to the desk.
    pub(super) fn adds_up(&self) -> bool {
        self.station.journal.audited().desk == *self.desk()
    }

    pub(super) fn try_send(&mut self, event: &Value) -> Result<Receipt> {
        self.take(&parsed(event)?)
    }

    #[track_caller]
    pub(super) fn preview_of(&self, event: &Value) -> Value {
        json!(self.preview(&parsed(event).unwrap().kind).unwrap())
    }

    pub(super) fn as_json(&self) -> Value {
        json!(self.state())
    }

    #[track_caller]
    pub(super) fn send(&mut self, event: Value) {
        self.try_send(&event).unwrap();
    }

    #[track_caller]
    pub(super) fn announce(&mut self, key: &str, arrival: &str, direction: Option<&str>) {
        self.send(json!({ "event": "announce", "key": key, "arrival": arrival, "direction": direction }));
    }

    /// The rule that refuses `event`, which must change nothing.
    #[track_caller]
    pub(super) fn refusal(&mut self, event: Value) -> &'static str {
        let before = self.as_json();
        let Err(Rejection::Refused(rule, _)) = self.try_send(&event) else { panic!("{event}") };
        assert_eq!(self.as_json(), before);
        rule
    }

    /// What a preview of `event` doubts, as one text.
    #[track_caller]
    pub(super) fn warnings(&self, event: Value) -> String {
        let preview = self.preview_of(&event);
        let warnings = preview["warnings"].as_array().unwrap();
        warnings.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("; ")
    }

    pub(super) fn at_minute(&mut self, minute: i64) {
        self.station.pass_time(Time::new(60 * minute));
    }

    /// The proposal's chamber, ships, and minutes until it is due.
    pub(super) fn next_move(&self) -> Value {
        let proposal = &self.as_json()["proposal"];
        json!([
            proposal["chamber"],
            proposal["keys"],
            proposal["starts_in"].as_u64().map(|seconds| seconds / 60)
        ])
    }
}

pub(super) fn start(chamber: &str, keys: &[&str]) -> Value {
    json!({ "event": "start", "chamber": chamber, "keys": keys })
}

pub(super) fn forced(chamber: &str, keys: &[&str]) -> Value {
    json!({ "event": "start", "chamber": chamber, "keys": keys, "force": true })
}

/// One member of each item of a list in the state.
pub(super) fn each(console: &Console, list: &str, member: &str) -> Value {
    console.as_json()[list].as_array().unwrap().iter().map(|item| item[member].clone()).collect()
}

pub(super) fn csv(download: Result<Download>) -> String {
    String::from_utf8(download.unwrap().csv).unwrap().replace("1970-01-01 ", "")
}
