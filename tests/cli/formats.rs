//! The published schemas against real output, and the samples that every release must open whole.

use std::fs;

use serde_json::{Value, json};

use crate::server::Server;
use crate::shell::{Shell, each, in_project, list};

fn read_json(path: &str) -> Value {
    serde_json::from_str(&fs::read_to_string(in_project(path)).unwrap()).unwrap()
}

/// `schema` with no room for further members, so that output which it does not describe is caught too.
fn closed(mut schema: Value) -> Value {
    for (key, value) in schema.as_object_mut().into_iter().flatten() {
        *value = closed(value.take());
        if key == "items" && value["type"] == "object" {
            value["additionalProperties"] = false.into();
        }
    }
    schema
}

#[track_caller]
pub fn assert_fits(schema: &Value, value: &Value) {
    let validator = jsonschema::validator_for(&closed(schema.clone())).unwrap();
    let errors: Vec<String> =
        validator.iter_errors(value).map(|it| format!("{}: {it}", it.instance_path())).collect();
    assert!(errors.is_empty(), "{errors:#?}");
    assert!(!validator.is_valid(&json!({ "anything": "else" })));
}

#[test]
fn plans_fit_their_schema() {
    let (shell, schema) = (Shell::new(), read_json("schemas/plan.schema.json"));
    for (code, flags) in [
        (0, "examples/tows.csv --lock examples/tows-closed.toml --lookahead 1h --explain --effort 0.05"),
        (0, "cases/shared-lockages-30.csv --lock cases/shared-lockages.toml --effort 0"),
        (0, "frozen/generated.csv --chambers 2,5 --explain"),
        (0, "examples/town.csv --lock examples/town.toml --explain"),
        (0, "examples/ship-canal.csv --lock examples/ship-canal.toml --policy keeper"),
        (1, "examples/morning.csv --chambers 20m,45m --policy no-wait --lookahead 0 --explain"),
    ] {
        assert_fits(&schema, &shell.json(code, &format!("plan {flags}")));
    }
}

#[test]
fn lock_files_fit_their_schema() {
    let schema = read_json("schemas/lock.schema.json");
    for path in [
        "examples/tows-closed.toml",
        "examples/canal.toml",
        "tests/cases/two-way.toml",
        "tests/frozen/lock.toml",
        "examples/town.toml",
        "examples/ship-canal.toml",
    ] {
        assert_fits(&schema, &toml::from_str(&fs::read_to_string(in_project(path)).unwrap()).unwrap());
    }
}

#[test]
fn events_fit_their_schema() {
    let (shell, schema) = (Shell::new(), read_json("schemas/events.schema.json"));
    let output = shell.ok("dispatch --chambers 20m,45m --lookahead 1h --explain < examples/events.jsonl");
    let stop =
        shell.ends(1, "dispatch --chambers 9h,9h --lookahead 0 --policy no-wait < frozen/events.jsonl").out;
    let mut kinds = std::collections::BTreeSet::new();
    let moves = r#"{"event": "level", "chamber": "1", "ready_for": "up", "by": "gate"}
        {"event": "close", "chamber": "1", "from": 5, "until": 9}
        {"event": "reopen", "chamber": "1"}"#;
    for line in [shell.read("examples/events.jsonl"), output, stop, moves.into()].concat().lines() {
        let event: Value = serde_json::from_str(line).unwrap();
        assert_fits(&schema, &event);
        kinds.insert(event["event"].to_string());
    }
    assert_eq!(kinds.len(), list(&schema["oneOf"]).len());
}

#[test]
fn the_frozen_lock_file_and_plan_open_whole() {
    let shell = Shell::new();
    let problem = "frozen/traffic.csv --lock frozen/lock.toml";
    let stored = &read_json("tests/frozen/plan.json")["summary"];
    let verified = &shell.json(0, &format!("verify {problem} --plan frozen/plan.json"))["summary"];
    for key in ["ships", "total_wait", "total_passage", "empty_lockages"] {
        assert_eq!(verified[key], stored[key], "{key}");
    }
    assert_eq!(shell.json(0, &format!("plan {problem}"))["summary"]["total_wait"], stored["total_wait"]);
}

#[test]
fn the_frozen_journal_opens_whole() {
    let shell = Shell::new();
    let server = Server::start(&shell.path("frozen"), "--chambers 20m,45m --lookahead 1h --time-zone UTC");
    let (state, stored) = (server.client.state(), read_json("tests/frozen/journal-state.json"));
    for key in ["revision", "started", "undo"] {
        assert_eq!(state[key], stored[key], "{key}");
    }
    for key in ["key", "name", "arrival", "direction", "work", "size"] {
        assert_eq!(each(&state["ships"], key), each(&stored["ships"], key), "{key}");
    }
    assert_eq!(each(&state["chambers"], "side"), each(&stored["chambers"], "side"));
    assert_eq!(
        server.client.send(json!({ "event": "cancel", "key": "gone", "id": "first" }))["duplicate"],
        true
    );
}

#[test]
fn the_frozen_samples_with_places_open_whole() {
    let (shell, stored) = (Shell::new(), read_json("tests/frozen/places.json"));
    let problem = "frozen/places.csv --lock frozen/places.toml";
    assert_fits(&read_json("schemas/plan.schema.json"), &stored);
    for command in [format!("verify {problem} --plan frozen/places.json"), format!("plan {problem}")] {
        assert_eq!(shell.json(0, &command)["summary"]["cost"], stored["summary"]["cost"]);
    }

    fs::create_dir(shell.path("data")).unwrap();
    fs::copy(in_project("tests/frozen-journals/2-shift/journal.sqlite"), shell.path("data/journal.sqlite"))
        .unwrap();
    let flags = format!("--lock {} --lookahead 1h", shell.path("frozen/places.toml").display());
    let state = Server::start(&shell.path("data"), &flags).client.state();
    let stored = read_json("tests/frozen-journals/2-shift/state.json");
    assert_eq!(state["started"], stored["started"]);
    for (list, keys) in [
        ("entries", &["entry", "time", "by", "undone"][..]),
        ("ships", &["key", "class", "length", "beam"]),
        ("chambers", &["side", "closures"]),
    ] {
        keys.iter().for_each(|key| assert_eq!(each(&state[list], key), each(&stored[list], key), "{key}"));
    }
}
