//! Closures with no end, in a feed whose times are plain numbers.

use serde_json::{Value, json};

use crate::console::Feed;
use crate::files::events::Event;
use crate::files::{Notation, TimeOptions, WrittenTime};
use crate::model::{Chamber, Lock, Span};
use crate::online::Options;

/// All answers to `events`, at a lock whose first chamber is closed until further notice from 0 on.
fn answers(lockages: [i64; 2], events: &[Value]) -> Vec<Value> {
    let lock = Lock::new(lockages.map(|lockage| Chamber::new(Span::new(lockage)))).unwrap();
    let notation = Notation::of(WrittenTime::parse("0", None).unwrap(), &TimeOptions::default());
    let mut feed = Feed::new(lock, Options::new().with_reasons(true), notation).unwrap();
    let opening = [json!({ "event": "clock", "time": 0 }), json!({ "event": "close", "chamber": "1" })];
    let mut answers = Vec::new();
    for event in opening.iter().chain(events) {
        answers.extend(feed.take(&Event::parse(event.to_string().as_bytes()).unwrap().kind).unwrap());
    }
    answers.extend(feed.finish());
    answers.iter().map(|answer| json!(answer)).collect()
}

fn announce(key: &str, arrival: i64) -> Value {
    json!({ "event": "announce", "key": key, "arrival": arrival })
}

#[test]
fn a_closure_with_no_end_outlasts_any_queue_whatever_the_unit() {
    // In milliseconds, each lockage takes five days.
    let lockage = 432_000_000;
    let answers = answers([lockage; 2], &[announce("A", 0), announce("B", 0), announce("C", 0)]);
    let lockages = answers.iter().filter(|answer| answer["event"] == "lockage");
    let starts: Vec<Value> = lockages.map(|lockage| json!([lockage["chamber"], lockage["start"]])).collect();
    assert_eq!(starts, [0, lockage, 2 * lockage].map(|start| json!(["2", start])));
}

#[test]
fn a_chamber_that_never_opens_is_no_runner_up() {
    let answers = answers([20, 45], &[announce("A", 5)]);
    assert_eq!((&answers[0]["chamber"], &answers[0]["reason"]["runner_up"]), (&json!("2"), &Value::Null));
    assert!(answers[0]["reason"].is_object());
}

#[test]
fn a_ship_for_a_chamber_that_never_opens_is_left_behind() {
    let pinned = json!({ "event": "announce", "key": "A", "arrival": 5, "chamber": "1" });
    let answers = answers([20, 45], &[pinned, json!({ "event": "clock", "time": 1_000_000_000_000_i64 })]);
    let kinds: Vec<Value> = answers.iter().map(|answer| json!([answer["event"], answer["key"]])).collect();
    assert_eq!(kinds, [json!(["stopped", "A"])]);
}
