//! Notes, and the log beyond its latest entries.

use serde_json::{Value, json};

use super::harness::{chamber, console, csv, each};
use crate::console::Console;
use crate::console::rejection::Rejection;
use crate::console::views::LogPage;

/// Entry 2 is a note, 3 announces a ship, and 250 more change it.
fn after_a_long_shift() -> Console {
    let mut console = console(&[chamber(20)]);
    console.send(json!({ "event": "note", "text": "=Gate 2 is slow, mind it", "by": "day shift" }));
    (0..=250).for_each(|minutes| console.announce("A", &format!("+{}", 60 + minutes), None));
    console
}

#[test]
fn a_note_stays_until_it_is_dismissed() {
    let mut console = after_a_long_shift();
    console.send(json!({ "event": "note", "text": "A slip" }));
    console.send(json!({ "event": "undo" }));
    assert_eq!(each(&console, "notes", "text"), json!(["=Gate 2 is slow, mind it"]));
    assert_eq!(each(&console, "notes", "undoable"), json!([false]));
    assert_eq!(
        (console.station.journal.audited().listing.notes.len(), console.station.journal.format()),
        (1, 2)
    );

    let dismiss = json!({ "event": "dismiss", "entry": 2 });
    console.send(dismiss.clone());
    assert_eq!(each(&console, "notes", "text"), json!([]));
    assert_eq!(
        (console.station.journal.audited().listing.notes.len(), console.station.journal.format()),
        (0, 3)
    );
    assert_eq!(console.refusal(dismiss), "no-such-note");
    console.send(json!({ "event": "undo" }));
    assert_eq!(each(&console, "notes", "by"), json!(["day shift"]));
}

#[test]
fn the_log_is_paged_back_to_its_first_entry() {
    let console = after_a_long_shift();
    let try_page = |query: &str| LogPage::of(query, &console.station.journal, console.station.present());
    let page = |query: &str| json!(try_page(query).unwrap());
    assert_eq!(page("")["entries"], console.as_json()["entries"]);
    let span = |page: Value| {
        json!([page["entries"][0]["entry"], page["entries"].as_array().unwrap().len(), page["more"]])
    };
    assert_eq!(span(page("before=154")), json!([54, 100, true]));
    assert_eq!(span(page("before=54")), json!([2, 52, false]));
    let first = &page("before=5")["entries"];
    assert_eq!([&first[1]["text"], &first[2]["text"]], ["A announced: due 01:00", "A changed: due 01:01"]);
    assert!(matches!(try_page("before=soon"), Err(Rejection::Malformed(_))));
}

#[test]
fn the_download_of_the_log_has_the_notes_as_text() {
    let mut console = after_a_long_shift();
    console.at_minute(1440);
    console.send(json!({ "event": "dismiss", "entry": 2 }));
    let first_day = csv(console.record().of_log("day=1970-01-01"));
    assert_eq!(first_day.lines().count(), 1 + 252);
    assert_eq!(
        first_day.lines().nth(1),
        Some(r#"2,00:00:00,day shift,"'=Gate 2 is slow, mind it",true,false,"#)
    );
    assert!(csv(console.record().of_log("")).contains("Note dismissed: =Gate 2"));
}
