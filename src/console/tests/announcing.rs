//! Announcing ships.

use serde_json::{Value, json};

use super::harness::{chamber, console};
use crate::console::fact::{Entry, Fact};
use crate::console::intake::MAX_SHIPS;
use crate::model::Time;

#[test]
fn the_ships_in_hand_have_a_limit() {
    let mut console = console(&[chamber(20)]);
    console.announce("0", "+9h", None);
    let first = console.desk().ship_with_key("0").unwrap().entry();
    for key in 1..MAX_SHIPS {
        let ship = Entry { key: key.to_string(), ..first.clone() };
        console
            .station
            .journal
            .append(&Fact::Announced { ship, ahead_of: Vec::new() }.into(), Time::ZERO, None)
            .unwrap();
    }
    assert_eq!(
        console.refusal(json!({ "event": "announce", "key": "new", "arrival": "+9h" })),
        "too-many-ships"
    );
    console.announce("0", "+8h", None);
}

#[test]
fn doubtful_announcements_are_taken_with_a_warning() {
    let mut console = console(&[chamber(20).with_max_size(crate::Size::new(9))]);
    console.at_minute(407);
    let mut warnings = |event: Value| json!(console.try_send(&event).unwrap())["warnings"].to_string();
    assert_eq!(
        warnings(json!({ "event": "announce", "key": 1, "name": "Alba", "arrival": "0640", "size": 1 })),
        "null"
    );
    let said = warnings(json!({ "event": "announce", "key": 2, "name": "alba", "arrival": "01:00" }));
    assert!(
        ["tomorrow 01:00", "waiting already", "no size"].iter().all(|words| said.contains(words)),
        "{said}"
    );
}
