//! Commands and events that were written for the first release get the answers that it gave.

use std::fs;

use serde_json::Value;

use crate::server::Server;
use crate::shell::{Shell, in_project, list};

/// Words for people may change.
const WORDING: [&str; 6] = ["text", "message", "explanation", "reason", "headline", "error"];

/// Objects may have gained members, and some lists items at their end.
#[track_caller]
fn assert_keeps(then: &Value, now: &Value, place: &str) {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            for (key, value) in then {
                let kept = now.get(key).unwrap_or_else(|| panic!("{place} has lost {key}"));
                if !(WORDING.contains(&key.as_str()) && value.is_string() && kept.is_string()) {
                    assert_keeps(value, kept, &format!("{place}/{key}"));
                }
            }
        }
        (Value::Array(then), Value::Array(now)) => {
            assert!(
                then.len() == now.len() || (place.ends_with("/runs") && then.len() < now.len()),
                "{place}"
            );
            then.iter().zip(now).for_each(|(then, now)| assert_keeps(then, now, place));
        }
        _ => assert_eq!(then, now, "{place}"),
    }
}

fn recorded(name: &str) -> Vec<Value> {
    let text = fs::read_to_string(in_project("tests/first-release").join(name)).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn commands_answer_as_they_did() {
    let (shell, cases) = (Shell::new(), recorded("commands.jsonl"));
    assert!(cases.len() > 15);
    for case in cases {
        let command = case["command"].as_str().unwrap();
        let out = shell.ends(case["code"].as_i64().unwrap() as i32, command).out;
        let values =
            serde_json::Deserializer::from_str(&out).into_iter::<Value>().collect::<Result<Value, _>>();
        assert_keeps(
            &case["out"],
            &if case["out"].is_string() { out.into() } else { values.unwrap() },
            command,
        );
    }
}

/// Its journal's last entry lies in 2100, so the clock stands still and every answer is the same each time.
#[test]
fn routes_answer_as_they_did() {
    let shell = Shell::new();
    fs::create_dir(shell.path("data")).unwrap();
    for file in fs::read_dir(in_project("tests/frozen-journals/1-clock-ahead")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), shell.path("data").join(file.file_name())).unwrap();
    }
    let server = Server::start(&shell.path("data"), "--chambers 20m,45m --lookahead 1h --time-zone UTC");
    for case in recorded("routes.jsonl") {
        let (route, body) = (case["route"].as_str().unwrap(), case["body"].to_string());
        let (status, answer) =
            server.client.request(route, "", if case["body"].is_null() { "" } else { &body }).unwrap();
        assert_eq!(case["status"], status, "{body}: {answer}");
        assert_keeps(&case["answer"], &serde_json::from_str(&answer).unwrap(), &format!("{route} {body}"));
    }
    assert!(list(&server.client.state()["started"]).len() > 1);
}
