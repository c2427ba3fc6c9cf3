//! Times that count from another, and times that may be slips.

use serde_json::{Value, json};

use super::harness::{chamber, console, each, start};

fn end(time: &str) -> Value {
    json!({ "event": "end", "chamber": "1", "time": time })
}

#[test]
fn later_counts_from_the_end_that_it_replaces() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", None);
    console.send(start("1", &["A"]));
    console.at_minute(115);
    console.send(end("10m later"));
    assert_eq!(each(&console, "started", "end"), json!(["1970-01-01T00:30:00"]));
    assert_eq!(each(&console, "chambers", "under_way"), json!([null]));
}

#[test]
fn a_delay_counts_from_the_estimate_and_reports_no_ship_here() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "+5", None);
    console.at_minute(35);
    let delay = json!({ "event": "announce", "key": "A", "arrival": "20m later" });
    assert!(console.warnings(delay.clone()).contains("00:25 is past"));
    for (arrival, status) in [("1970-01-01T00:25:00", "overdue"), ("1970-01-01T00:45:00", "expected")] {
        console.send(delay.clone());
        let ship = &console.as_json()["ships"][0];
        assert_eq!([&ship["arrival"], &ship["status"]], [arrival, status]);
    }
}

#[test]
fn an_end_far_from_the_expected_one_is_doubted() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", None);
    console.send(start("1", &["A"]));
    assert!(console.warnings(end("+1s")).contains("would take 1 second instead of 20 minutes"));
    assert_eq!(console.warnings(end("+15")) + &console.warnings(end("10m later")), "");
    console.at_minute(115);
    assert!(console.warnings(end("+5")).contains("would take 2 hours instead of 20 minutes"));
}

#[test]
fn a_doubtful_time_is_named_in_any_event() {
    let mut console = console(&[chamber(20)]);
    console.at_minute(14 * 60);
    let close = |from, until| json!({ "event": "close", "chamber": "1", "from": from, "until": until });
    for (event, doubt) in [
        (close("16:00", "15:00"), "15:00 is read as 1970-01-02 15:00, which is 23 hours after the start"),
        (close("07:00", "15:00"), "07:00 is read as 1970-01-02 07:00, which is 17 hours from now"),
        (close("22:00", "06:00"), ""),
        (json!({ "event": "announce", "key": "A", "arrival": "1430h" }), ""),
        (
            json!({ "event": "announce", "key": "A", "arrival": "15h" }),
            "15h is read as 1970-01-02 05:00, which is 15 hours from now",
        ),
    ] {
        assert_eq!(console.warnings(event), doubt);
    }
    let receipt = console.try_send(&close("16:00", "15:00")).unwrap();
    assert!(json!(receipt)["warnings"][0].as_str().unwrap().contains("23 hours"));
}
