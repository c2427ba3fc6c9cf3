//! Restarts, undoing, and a disk that is full.

use serde_json::json;

use super::harness::{chamber, console, each, lock, open, start};
use crate::console::JournalError;
use crate::console::rejection::Rejection;

#[test]
fn a_restart_adds_up_to_the_same_state_across_checkpoints_and_undos() {
    let (folder, chambers) = (tempfile::tempdir().unwrap(), [chamber(20)]);
    let mut console = open(lock(&chambers), Some(folder.path()));
    for step in 0..260 {
        console.announce(&(step % 5).to_string(), &format!("+{}m", 100 + step), None);
    }
    (0..20).for_each(|_| console.send(json!({ "event": "undo" })));
    let state = console.as_json();
    assert_eq!(state["ships"][4]["arrival"], "1970-01-01T05:39:00");
    drop(console);
    assert_eq!(open(lock(&chambers), Some(folder.path())).as_json(), state);
}

#[test]
fn a_full_disk_refuses_the_event_and_changes_nothing() {
    let mut console = console(&[chamber(20)]);
    console.station.journal.stop_growing();
    let refused = (0..200).find_map(|key| {
        let before = console.as_json();
        let event = json!({ "event": "announce", "key": key, "arrival": "+9h" });
        console.try_send(&event).err().map(|error| (error, before))
    });
    let Some((Rejection::Journal(JournalError::Unavailable(_)), before)) = refused else {
        panic!("{refused:?}")
    };
    assert_eq!(console.as_json(), before);
    assert!(console.adds_up());
}

#[test]
fn any_listed_entry_on_which_nothing_depends_can_be_undone() {
    let mut console = console(&[chamber(20)]);
    ["A", "B"].into_iter().for_each(|key| console.announce(key, "now", None));
    console.send(start("1", &["A"]));
    console.send(json!({ "event": "note", "text": "Gate 2 is slow", "by": "day shift" }));
    assert_eq!(each(&console, "entries", "undoable"), json!([false, true, true, true]));
    assert_eq!(console.refusal(json!({ "event": "undo", "entry": 2 })), "nothing-to-undo");
    console.send(json!({ "event": "undo", "entry": 3, "by": "night shift" }));
    assert_eq!(each(&console, "entries", "undone_by"), json!([null, "night shift", null, null]));
    assert_eq!(
        (each(&console, "entries", "by")[3].as_str(), console.desk().ship_count()),
        (Some("day shift"), 0)
    );

    (0..330).for_each(|key| console.announce(&key.to_string(), "+9h", None));
    (0..100).for_each(|_| console.send(json!({ "event": "undo" })));
    assert_eq!(
        (console.refusal(json!({ "event": "undo" })), console.desk().ship_count()),
        ("nothing-to-undo", 230)
    );
    assert!(console.adds_up());
}

#[test]
fn an_undo_never_leaves_ships_that_cannot_be_planned_together() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", None);
    console.send(json!({ "event": "cancel", "key": "A" }));
    console.announce("B", "now", Some("up"));
    assert_eq!(console.refusal(json!({ "event": "undo", "entry": 3 })), "nothing-to-undo");
}

#[test]
fn a_stored_start_overtakes_whom_it_did_under_the_rules_of_its_day() {
    let folder = tempfile::tempdir().unwrap();
    let mut console = open(lock(&[chamber(20), chamber(20)]).with_overtakes(1), Some(folder.path()));
    console.send(json!({ "event": "announce", "key": "tow", "arrival": "now", "size": 9 }));
    console.announce("boat", "now", None);
    console.send(start("2", &["boat"]));
    drop(console);

    // The tow may no longer use the second chamber, so a start there would not overtake it.
    let smaller = chamber(20).with_max_size(crate::Size::new(1));
    let console = open(lock(&[chamber(20), smaller]).with_overtakes(1), Some(folder.path()));
    assert_eq!(console.desk().ship_with_key("tow").unwrap().overtaken, 1);
}
