//! Events drawn at random.

use serde_json::json;

use super::harness::{chamber, console};
use crate::console::forecast::proposal_id;
use crate::console::views::timeline_svg;

/// Whatever is sent, the console answers, can still plan, and adds up to the same after a restart.
#[test]
fn no_run_of_events_breaks_it() {
    let mut taken = std::collections::BTreeSet::new();
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let placed = chamber(20).with_length_and_width(crate::Size::new(200), crate::Size::new(20));
        let mut console = console(&[placed, chamber(30).with_max_ships(2)]);
        for step in 0..120 {
            console.at_minute(600 + 3 * step);
            let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
            let (at, key, way) = (pick(&["1", "2"]), pick(&["A", "B", "C", "D"]), pick(&["up", "down"]));
            let [time, later] = [(); 2]
                .map(|()| pick(&["now", "now", "-10", "+20", "5m later", "1430", "9999-12-31 23:59", "é"]));
            let (length, keys) =
                (pick(&["50", "120", "0", "1e13"]), &[key, pick(&["A", "B"])][..rng.usize(..3)]);
            let events = [
                json!({ "event": "announce", "key": key, "arrival": time, "direction": way, "length": length, "beam": 9 }),
                json!({ "event": "announce", "key": key, "arrival": "now", "direction": way, "length": 80, "beam": 11 }),
                json!({ "event": "announce", "key": key, "direction": "", "chamber": at }),
                json!({ "event": "cancel", "key": key }),
                json!({ "event": "start", "chamber": at, "keys": keys, "force": rng.bool(), "time": time }),
                json!({ "event": "confirm", "proposal": console.station.forecast().proposal().map(|first| proposal_id(first, console.desk())) }),
                json!({ "event": "end", "chamber": at, "time": time }),
                json!({ "event": "abort", "chamber": at, "by": key }),
                json!({ "event": "level", "chamber": at, "ready_for": way }),
                json!({ "event": "close", "chamber": at, "from": time, "until": later }),
                json!({ "event": "close", "chamber": at }),
                json!({ "event": "reopen", "chamber": at }),
                json!({ "event": "reopen", "chamber": at, "from": time }),
                json!({ "event": "undo", "entry": rng.i64(0..=console.station.revision()) }),
            ];
            let event = &events[rng.usize(..events.len())];
            taken.extend(console.try_send(event).ok().map(|_| event["event"].to_string()));
            assert!(
                console.desk().state().check_ships(None).is_ok()
                    && console.as_json().get("planning_error").is_none(),
                "seed {seed}: {event}"
            );
        }
        assert!(
            console.record().of_ships("").is_ok()
                && timeline_svg(console.station.present(), console.station.forecast()).starts_with("<svg")
        );
        assert!(console.adds_up(), "seed {seed}");
    }
    assert_eq!(taken.len(), 10);
}
