//! What the console proposes, and when that changes.

use serde_json::{Value, json};

use super::harness::{chamber, console, each, lock, open, start};

#[test]
fn nothing_starts_until_the_operator_confirms() {
    let mut console = console(&[chamber(20), chamber(45)]);
    console.announce("A", "+10m", None);
    assert_eq!(console.next_move(), json!(["1", ["A"], 10]));
    console.announce("B", "00:20", None);
    assert_eq!(console.next_move(), json!(["2", ["A"], 10]));
    let confirm = json!({ "event": "confirm", "proposal": console.as_json()["proposal"]["id"] });
    assert_eq!(console.refusal(confirm.clone()), "arrival");
    console.at_minute(11);
    assert_eq!((console.next_move(), &console.as_json()["started"]), (json!(["2", ["A"], 0]), &json!([])));
    console.send(confirm.clone());
    assert_eq!(console.refusal(confirm), "stale-proposal");
    assert_eq!(console.next_move(), json!(["1", ["B"], 9]));
}

#[test]
fn another_choice_is_priced_before_it_starts() {
    let mut console = console(&[chamber(20), chamber(45)]);
    for (key, arrival) in [("A", "now"), ("B", "+10m"), ("C", "+35m"), ("D", "+47m")] {
        console.announce(key, arrival, None);
    }
    let cost = |chamber| console.preview_of(&start(chamber, &["A"]))["extra_cost"].clone();
    assert_eq!([cost("2"), cost("1")], [0, 480]);
}

#[test]
fn the_plan_follows_what_really_happened() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", None);
    console.announce("B", "now", None);
    console.send(start("1", &["A"]));
    for (event, due) in [
        (json!({ "event": "end", "chamber": "1", "time": "+30m" }), json!(30)),
        (json!({ "event": "end", "chamber": "1", "time": "+5m" }), json!(5)),
        (json!({ "event": "close", "chamber": "1", "until": "+50m" }), json!(50)),
        (json!({ "event": "close", "chamber": "1" }), json!(null)),
        (json!({ "event": "reopen", "chamber": "1" }), json!(5)),
    ] {
        console.send(event);
        assert_eq!(console.next_move()[2], due);
    }
    (0..6).for_each(|_| console.send(json!({ "event": "undo" })));
    assert_eq!((console.next_move(), &console.as_json()["started"]), (json!(["1", ["A"], 0]), &json!([])));
    assert_eq!(console.refusal(json!({ "event": "undo", "entry": 4 })), "nothing-to-undo");
}

#[test]
fn a_proposal_changes_only_for_a_better_one() {
    let mut calmed = 0;
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut console = console(&[chamber(20), chamber(25), chamber(30)]);
        console.announce("first", "now", Some("up"));
        for key in 0..4 {
            let shown = console.station.forecast().lockages[0].clone();
            console.announce(
                &key.to_string(),
                &format!("+{}m", rng.u8(1..60)),
                Some(["up", "down"][rng.usize(..2)]),
            );
            let situation = console.station.present().situation(&[]).unwrap();
            let is_as_good = situation.extra_cost(&shown) == crate::Total::ZERO;
            assert_eq!(
                console.station.forecast().lockages[0].chamber == shown.chamber,
                is_as_good,
                "seed {seed}"
            );
            calmed += usize::from(
                situation.forecast(None)[0].chamber != console.station.forecast().lockages[0].chamber,
            );
        }
    }
    assert!(calmed > 10);
}

#[test]
fn a_chamber_closed_until_further_notice_is_no_runner_up() {
    let mut console = console(&[chamber(20), chamber(45)]);
    console.announce("A", "-5m", None);
    console.send(json!({ "event": "close", "chamber": "1" }));
    assert_eq!(console.next_move(), json!(["2", ["A"], 0]));
    assert_eq!(console.as_json()["proposal"]["reason"]["runner_up"], Value::Null);
}

#[test]
fn each_chamber_has_a_proposal_of_its_own() {
    let mut console = console(&[chamber(20), chamber(20), chamber(90)]);
    console.announce("A", "now", Some("up"));
    console.announce("B", "now", Some("down"));
    let proposals = console.as_json()["proposals"].clone();
    assert!(proposals[2].is_null() && proposals[1]["reason"].is_object());
    for at in [1, 0] {
        console.send(json!({ "event": "confirm", "proposal": proposals[at]["id"] }));
    }
    assert_eq!(console.desk().ship_count(), 0);
}

#[test]
fn ships_that_cannot_be_planned_together_are_reported_until_that_is_mended() {
    let folder = tempfile::tempdir().unwrap();
    let mut console = open(lock(&[chamber(20)]), Some(folder.path()));
    for key in ["A", "B", "C"] {
        console.send(json!({ "event": "announce", "key": key, "arrival": "now", "work": 1_000_000_000 }));
    }
    assert_eq!((console.as_json().get("planning_error"), console.notices().count()), (None, 0));
    drop(console);

    // In a slower chamber each ship still fits the limit on time, but the three together do not.
    let mut console = open(lock(&[chamber(30)]), Some(folder.path()));
    let state = console.as_json();
    let error = state["planning_error"].as_str().unwrap();
    assert!(error.starts_with(r#"no moves can be proposed, because with ship "C", a plan could"#), "{error}");
    assert_eq!(console.notices().collect::<Vec<_>>(), [error]);
    assert_eq!((&state["proposal"], each(&console, "ships", "key")), (&Value::Null, json!(["A", "B", "C"])));

    console.send(json!({ "event": "announce", "key": "A", "work": 1 }));
    assert_eq!(
        (console.as_json().get("planning_error"), console.next_move()),
        (None, json!(["1", ["A"], 0]))
    );
}
