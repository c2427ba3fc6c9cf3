//! Starting a lockage, and giving one up.

use serde_json::json;

use super::harness::{chamber, console, csv, each, forced, start};
use crate::console::desk::Desk;
use crate::model::Time;

#[test]
fn an_impossible_choice_is_refused_with_its_rule() {
    let small = chamber(20).with_max_ships(2).with_max_size(crate::Size::new(1));
    let mut console = console(&[chamber(20), small, chamber(30)]);
    for (key, arrival, direction) in
        [("A", "now", "up"), ("B", "now", "up"), ("C", "now", "down"), ("D", "+2h", "up")]
    {
        console.announce(key, arrival, Some(direction));
    }
    console.send(json!({ "event": "announce", "key": "C", "arrival": "now", "size": 2 }));
    console.send(json!({ "event": "close", "chamber": "3" }));
    for (event, rule) in [
        (start("1", &["Z"]), "unknown-ship"),
        (start("1", &["D"]), "arrival"),
        (start("2", &["A", "C"]), "direction"),
        (start("1", &["A", "B"]), "max-ships"),
        (start("2", &["C"]), "max-size"),
        (start("1", &["B"]), "overtaking"),
        (start("3", &["A"]), "closure"),
        (start("1", &[]), "empty-lockage"),
    ] {
        assert_eq!(console.refusal(event), rule);
    }
    console.send(start("1", &["A"]));
    assert_eq!(console.refusal(start("1", &["C"])), "overlap");
    console.at_minute(20);
    assert_eq!(console.refusal(start("1", &["B"])), "alternation");
}

#[test]
fn a_chamber_remembers_its_last_loaded_lockage_through_empty_ones() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", Some("up"));
    console.send(start("1", &["A"]));
    for minute in [20, 40] {
        console.at_minute(minute);
        console.send(start("1", &[]));
    }
    let state = console.station.journal.audited().desk.state().chambers()[0];
    assert_eq!(
        (state.free, state.last_loaded.map(|trip| trip.end)),
        (Time::new(3600), Some(Time::new(1200)))
    );
}

#[test]
fn force_lifts_the_rules_but_not_what_is_impossible() {
    let mut console = console(&[chamber(20), chamber(20)]);
    for (key, way) in [("A", "up"), ("B", "down"), ("C", "up"), ("fire", "up")] {
        console.announce(key, "now", Some(way));
    }
    console.send(json!({ "event": "close", "chamber": "1" }));
    assert_eq!(console.refusal(forced("1", &["A", "B"])), "direction");
    assert_eq!(console.refusal(forced("1", &["A", "C"])), "max-ships");
    console.send(forced("1", &["fire"]));
    assert_eq!(console.refusal(forced("1", &["B"])), "overlap");
    console.at_minute(30);
    assert_eq!(console.refusal(forced("1", &["A"])), "alternation");
    assert_eq!(console.next_move()[1], json!(["A"]));
    assert!(csv(console.record().of_ships("")).contains("fire,00:00:00,up,1,00:00:00,00:20:00,forced\n"));
}

#[test]
fn a_start_may_be_told_late_but_not_before_the_last_end() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", None);
    console.send(start("1", &["A"]));
    console.at_minute(40);
    console.announce("B", "-30", None);
    let late = |time: &str| json!({ "event": "start", "chamber": "1", "keys": ["B"], "time": time });
    assert_eq!([console.refusal(late("-25m")), console.refusal(late("+1m"))], ["overlap", "time"]);
    console.send(late("-10m"));
    assert_eq!(console.as_json()["chambers"][0]["time_left"], 600);
}

#[test]
fn an_abort_puts_the_chamber_and_the_ships_back() {
    let mut console = console(&[chamber(20)]);
    console.send(json!({ "event": "level", "chamber": "1", "ready_for": "down" }));
    ["A", "B", "C"].into_iter().for_each(|key| console.announce(key, "now", Some("down")));
    assert_eq!(console.refusal(json!({ "event": "abort", "chamber": "1" })), "no-lockage");
    let entries = |desk: &Desk| desk.ships().map(|known| known.entry()).collect::<Vec<_>>();
    let before = entries(console.desk());
    console.send(forced("1", &["B"]));
    console.at_minute(5);
    assert_eq!(console.refusal(json!({ "event": "level", "chamber": "1", "ready_for": "up" })), "overlap");
    console.send(json!({ "event": "abort", "chamber": "1" }));
    assert_eq!((entries(console.desk()), console.next_move()), (before, json!(["1", ["A"], 0])));
    assert_eq!(each(&console, "chambers", "side"), json!(["upper"]));
    assert!(csv(console.record().of_lockages("")).ends_with("1,down,00:00:00,00:05:00,1,B,aborted,\n"));
    assert!(!csv(console.record().of_ships("")).contains("forced"));
    assert!(console.adds_up());
}
