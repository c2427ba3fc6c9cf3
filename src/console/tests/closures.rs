//! Closures that overlap, and closures in mid-lockage.

use serde_json::{Value, json};

use super::harness::{chamber, console, csv, each, start};
use crate::console::Console;
use crate::console::fact::Fact;
use crate::console::rejection::Rejection;
use crate::model::Time;

fn close(from: Option<&str>, until: Option<&str>) -> Value {
    json!({ "event": "close", "chamber": "1", "from": from, "until": until })
}

fn reopen(from: Option<&str>) -> Value {
    json!({ "event": "reopen", "chamber": "1", "from": from })
}

/// Each like `13:45-15:30`.
fn periods(console: &Console) -> Vec<String> {
    let clock = |time: &Value| time.as_str().map_or("", |time| &time[11..16]).to_owned();
    let period = |closure: &Value| format!("{}-{}", clock(&closure["from"]), clock(&closure["until"]));
    console.as_json()["chambers"][0]["closures"].as_array().unwrap().iter().map(period).collect()
}

/// At 14:00. It closed at 13:00 until further notice, and divers are in the water.
fn with_divers() -> Console {
    let mut console = console(&[chamber(20)]);
    console.at_minute(13 * 60);
    console.send(close(None, None));
    console.send(close(Some("13:45"), Some("15:30")));
    console.at_minute(14 * 60);
    console.announce("A", "now", None);
    console
}

#[test]
fn a_reopening_ends_one_closure() {
    for (from, left, due) in [
        (None, "13:45-15:30", json!(90)),
        (Some("13:00"), "13:45-15:30", json!(90)),
        (Some("13:45"), "13:00-", json!(null)),
    ] {
        let mut console = with_divers();
        console.send(reopen(from));
        assert_eq!((periods(&console), &console.next_move()[2]), (vec![left.into()], &due));
        assert_eq!(console.refusal(start("1", &["A"])), "closure");
        assert_eq!((console.adds_up(), console.station.journal.format()), (true, 3));
        console.send(json!({ "event": "undo" }));
        assert_eq!(periods(&console), ["13:00-", "13:45-15:30"]);
    }
}

#[test]
fn a_closure_from_now_replaces_only_another_from_now() {
    let mut console = with_divers();
    console.send(close(None, Some("14:10")));
    assert_eq!(periods(&console), ["13:45-15:30", "14:00-14:10"]);
    assert_eq!((console.adds_up(), console.station.journal.format()), (true, 3));
}

#[test]
fn several_running_closures_are_named_and_ended_one_by_one() {
    let mut console = console(&[chamber(20).with_closure(Time::new(600), Time::new(7200))]);
    assert_eq!(console.refusal(reopen(Some("00:10"))), "closure");
    console.send(close(Some("00:20"), Some("01:00")));
    console.at_minute(30);
    let Err(Rejection::Refused("closure", why)) = console.try_send(&reopen(None)) else {
        panic!("it reopened")
    };
    let why = why.to_string().replace("1970-01-01 ", "");
    assert!(why.contains("from 00:10 until 02:00, and from 00:20 until 01:00"), "{why}");

    console.send(reopen(Some("00:20")));
    console.send(close(None, None));
    console.send(reopen(None));
    assert_eq!(periods(&console), ["00:10-02:00"]);
    console.send(close(Some("00:25"), None));
    console.send(reopen(Some("00:10")));
    assert_eq!(periods(&console), ["00:25-"]);
    console.send(reopen(None));
    assert_eq!(console.as_json()["chambers"][0]["closed"], false);
}

#[test]
fn of_two_closures_that_begin_together_the_shorter_ends_first() {
    let mut console = console(&[chamber(20)]);
    console.send(close(Some("01:00"), None));
    console.send(close(Some("01:00"), Some("02:00")));
    console.send(reopen(Some("01:00")));
    assert_eq!(periods(&console), ["01:00-"]);
}

#[test]
fn closures_that_do_not_overlap_need_no_newer_format() {
    let mut console = console(&[chamber(20)]);
    for event in [close(None, None), close(None, Some("+10")), reopen(None), reopen(None)] {
        console.send(event);
    }
    assert_eq!(console.station.journal.format(), 1);
    console.send(close(Some("01:00"), None));
    console.send(reopen(Some("01:00")));
    assert_eq!((periods(&console).len(), console.station.journal.format()), (0, 2));
}

#[test]
fn stored_closings_and_reopenings_still_act_on_all_that_has_begun() {
    let (chamber, now) = (String::from("1"), Time::new(14 * 3600));
    for (fact, left) in [
        (Fact::Reopened { chamber: chamber.clone(), at: now.0 }, &[][..]),
        (Fact::Closed { chamber, from: now.0, until: None }, &["14:00-"]),
    ] {
        let mut console = with_divers();
        console.station.journal.append(&fact.into(), now, None).unwrap();
        assert_eq!(periods(&console), left);
    }
}

#[test]
fn a_closure_in_mid_lockage_is_doubted() {
    let mut console = console(&[chamber(20)]);
    console.announce("Alba", "now", None);
    console.send(start("1", &["Alba"]));
    console.at_minute(5);
    for (from, interrupts) in
        [(None, json!(true)), (Some("00:19"), json!(true)), (Some("00:20"), json!(null))]
    {
        let preview = console.preview_of(&close(from, None));
        assert_eq!(preview["interrupts"], interrupts);
    }
    assert!(console.warnings(close(None, None)).contains("with Alba is under way until 00:20"));
    console.send(close(None, None));
    console.send(json!({ "event": "abort", "chamber": "1" }));
    assert!(csv(console.record().of_ships("")).ends_with("Alba,00:00:00,,,,here\n"));
}

#[test]
fn closures_are_announced_ahead_and_named_as_the_reason() {
    let mut console = console(&[chamber(20)]);
    console.send(json!({ "event": "close", "chamber": "1", "from": "00:30", "until": "01:00" }));
    console.send(json!({ "event": "close", "chamber": "1", "from": "tomorrow 00:30", "until": "01:00" }));
    console.announce("A", "+15", None);
    assert_eq!(each(&console, "ships", "why"), json!(["chamber closed until 01:00"]));
    let closures = |console: &Console| console.as_json()["chambers"][0]["closures"].as_array().unwrap().len();
    console.send(json!({ "event": "close", "chamber": "1", "until": "+5" }));
    console.send(json!({ "event": "close", "chamber": "1" }));
    assert_eq!((closures(&console), each(&console, "ships", "why")), (3, json!(["fits no open chamber"])));
    console.send(json!({ "event": "reopen", "chamber": "1" }));
    console.send(json!({ "event": "undo", "entry": 2 }));
    assert_eq!((closures(&console), console.next_move()), (1, json!(["1", ["A"], 15])));
    assert_eq!(console.refusal(json!({ "event": "reopen", "chamber": "1", "from": "00:30" })), "closure");
    console.send(json!({ "event": "reopen", "chamber": "1", "from": "tomorrow 00:30" }));
    assert_eq!(closures(&console), 0);
}
