//! Ships whose time has passed, and the order in which they report.

use serde_json::json;

use super::harness::{chamber, console, csv, each, forced, lock, open, start};
use crate::console::Console;
use crate::model::Span;

/// At 00:30, when A, B and C are overdue in that order. They were announced in the opposite one.
fn with_three_overdue(mut console: Console) -> Console {
    for (key, arrival) in [("C", "00:15"), ("B", "00:10"), ("A", "00:05")] {
        console.announce(key, arrival, None);
    }
    console.at_minute(30);
    console
}

#[test]
fn a_ship_that_reports_goes_ahead_of_those_that_have_not_come() {
    for (first, order) in [("A", ["A", "B", "C"]), ("B", ["B", "A", "C"]), ("C", ["C", "A", "B"])] {
        let mut console = with_three_overdue(console(&[chamber(20)]));
        console.announce(first, "now", None);
        assert_eq!(each(&console, "ships", "key"), json!(order));
        assert_eq!(console.next_move(), json!(["1", [first], 0]));
        assert_eq!(console.as_json()["ships"][0]["arrival"], "1970-01-01T00:30:00");
        assert_eq!((console.adds_up(), console.station.journal.format()), (true, 3));

        // A second screen reports it again.
        console.at_minute(31);
        console.announce(first, "now", None);
        assert_eq!(each(&console, "ships", "key"), json!(order));
        (0..2).for_each(|_| console.send(json!({ "event": "undo" })));
        assert_eq!(each(&console, "ships", "key"), json!(["A", "B", "C"]));
    }
}

#[test]
fn a_ship_that_reports_passes_none_that_came_before_it() {
    let mut console = with_three_overdue(console(&[chamber(20)]));
    for (minute, key) in [(30, "D"), (31, "A"), (32, "C")] {
        console.at_minute(minute);
        console.announce(key, "now", None);
    }
    assert_eq!(each(&console, "ships", "key"), json!(["D", "A", "C", "B"]));
}

#[test]
fn a_ship_that_reports_keeps_its_place_through_its_approach() {
    let console = open(lock(&[chamber(20)]).with_approach(Span::new(600)).unwrap(), None);
    let mut console = with_three_overdue(console);
    console.announce("A", "now", None);
    console.send(json!({ "event": "announce", "key": "B", "size": 3 }));
    assert_eq!(console.next_move(), json!(["1", ["A"], 10]));
}

#[test]
fn an_abort_takes_back_the_overtaking_of_ships_that_fell_behind_since() {
    let mut console = with_three_overdue(console(&[chamber(20)]));
    console.announce("fire boat", "now", None);
    console.send(forced("1", &["fire boat"]));
    console.announce("A", "now", None);
    console.send(json!({ "event": "abort", "chamber": "1" }));
    assert_eq!(console.desk().ships().map(|ship| ship.overtaken).collect::<Vec<_>>(), [0; 4]);
}

#[test]
fn a_start_with_overdue_ships_names_them() {
    let mut console = with_three_overdue(console(&[chamber(20).with_max_ships(3)]));
    console.announce("A", "now", None);
    let confirm = json!({ "event": "confirm", "proposal": console.as_json()["proposal"]["id"] });
    for event in [confirm, start("1", &["A", "B", "C"])] {
        assert_eq!(console.warnings(event), r#""B", "C" are overdue and have not reported here"#);
    }
    assert_eq!(console.warnings(start("1", &["A"])), "");
}

#[test]
fn a_ship_that_never_turns_up_is_overdue_and_then_drops_out() {
    let mut console = console(&[chamber(20)]);
    console.announce("ghost", "+5", None);
    console.at_minute(10);
    console.announce("A", "now", None);
    console.announce("B", "+9h", None);
    console.send(json!({ "event": "announce", "key": "ghost", "size": 3 }));
    assert_eq!(each(&console, "ships", "status"), json!(["overdue", "here", "expected"]));
    assert_eq!(console.refusal(start("1", &["A"])), "overtaking");
    console.at_minute(185);
    assert_eq!(console.next_move(), json!(["1", ["A"], 0]));
    console.send(start("1", &["A"]));
    assert!(csv(console.record().of_ships("")).contains("ghost,00:05:00,3,,,,overdue"));
    console.announce("ghost", "now", None);
    assert_eq!(console.next_move(), json!(["1", ["ghost"], 20]));
}
