//! The console's server: what it keeps, and whom it lets in.

use std::collections::BTreeSet;
use std::fs;
use std::time::Duration;

use serde_json::{Value, json};

use crate::formats::assert_fits;
use crate::server::Server;
use crate::shell::{Shell, each, list};

const LOCK: &str = "--chambers 20m,45m --lookahead 1h --time-zone UTC";

fn announce(key: &str) -> Value {
    json!({ "event": "announce", "key": key, "arrival": "now", "direction": "up" })
}

#[test]
fn the_api_is_as_its_document_says() {
    let shell = Shell::new();
    let server = Server::start(&shell.path("data"), LOCK);
    let client = &server.client;
    let api: Value =
        serde_json::from_str(&client.request("GET /api/openapi.json", "", "").unwrap().1).unwrap();
    let assert_documented = |part: &Value, value: &Value| {
        let mut schema = part["content"]["application/json"]["schema"].clone();
        schema["components"] = api["components"].clone();
        assert_fits(&schema, value);
    };
    let mut screen = client.screen();
    let start = |key: &str| json!({ "event": "start", "chamber": "2", "keys": [key] });
    for (route, event, status) in [
        ("events", announce("A"), 200),
        ("events", announce("B"), 200),
        ("preview", start("A"), 200),
        ("preview", announce("A"), 200),
        ("room", start("A"), 200),
        ("events", json!({ "event": "level", "chamber": "1", "ready_for": "up" }), 200),
        ("events", json!({ "event": "close", "chamber": "1", "from": "+1h" }), 200),
        ("events", json!({ "event": "start", "chamber": "1", "keys": ["B"], "force": true }), 200),
        ("events", json!({ "event": "abort", "chamber": "1", "by": "day shift" }), 200),
        ("events", json!({ "event": "note", "text": "The upper gate sticks" }), 200),
        ("events", start("B"), 409),
        ("events", start("A"), 200),
        ("events", json!({ "event": "end", "chamber": "2", "time": "+50m" }), 200),
        ("preview", json!({ "event": "close", "chamber": "2" }), 200),
        ("events", json!({ "event": "close", "chamber": "2", "until": "+3h" }), 200),
        ("events", json!({ "event": "dismiss", "entry": 8 }), 200),
        ("events", json!({ "event": "reopen", "chamber": "9" }), 400),
    ] {
        let operation = &api["paths"][format!("/api/{route}")]["post"];
        assert_documented(&operation["requestBody"], &event);
        let (found, body) = client.request(&format!("POST /api/{route}"), "", &event.to_string()).unwrap();
        assert_eq!(found, status, "{body}");
        let response = if status == 200 {
            &operation["responses"]["200"]
        } else {
            &api["components"]["responses"]["error"]
        };
        assert_documented(response, &serde_json::from_str(&body).unwrap());
        let shown = serde_json::from_str(&screen.wait_for(&client.state()["revision"])).unwrap();
        assert_documented(&api["paths"]["/api/state"]["get"]["responses"]["200"], &shown);
    }
    for (path, _) in api["paths"].as_object().unwrap().iter().filter(|(path, it)| {
        it["get"].is_object() && !["/api/stream", "/api/backup"].contains(&path.as_str())
    }) {
        assert_eq!(client.request(&format!("GET {path}"), "", "").unwrap().0, 200, "{path}");
    }
    let log = serde_json::from_str(&client.request("GET /api/log?before=5", "", "").unwrap().1).unwrap();
    assert_documented(&api["paths"]["/api/log"]["get"]["responses"]["200"], &log);
    let day = &client.state()["started"][0]["start"].as_str().unwrap()[..10].to_owned();
    shell.write("record.csv", client.request(&format!("GET /api/record.csv?day={day}"), "", "").unwrap().1);
    assert_eq!(shell.json(0, "compare record.csv --chambers 20m")["runs"][0]["summary"]["ships"], 2);
}

#[test]
fn two_operators_who_confirm_start_one_lockage() {
    let shell = Shell::new();
    let server = Server::start(&shell.path("data"), LOCK);
    ["A", "B"].into_iter().for_each(|key| drop(server.client.send(announce(key))));
    let confirm =
        json!({ "event": "confirm", "proposal": server.client.state()["proposal"]["id"] }).to_string();
    let statuses = std::thread::scope(|scope| {
        let press = || server.client.request("POST /api/events", "", &confirm).unwrap().0;
        [scope.spawn(press), scope.spawn(press)].map(|thread| thread.join().unwrap())
    });
    assert_eq!(BTreeSet::from(statuses), [200, 409].into());
    assert_eq!(each(&server.client.state()["started"], "keys"), json!([["A"]]));
}

/// `LOCKMASTER_KILLS` asks for more rounds.
#[test]
fn a_kill_loses_no_acknowledged_event() {
    let shell = Shell::new();
    let rounds = std::env::var("LOCKMASTER_KILLS").map_or(10, |count| count.parse().unwrap());
    // Ships come and go in turn, so that the state tells how many events have counted.
    let event = |number: u64| match number % 3 {
        0 => json!({ "event": "announce", "key": number, "arrival": "now", "id": number }),
        1 => json!({ "event": "start", "chamber": "1", "keys": [number - 1], "id": number }),
        _ => json!({ "event": "end", "chamber": "1", "id": number }),
    };
    let mut acknowledged = 0;
    for round in 0..rounds {
        let server = Server::start(&shell.path("data"), LOCK);
        let (client, state) = (server.client.clone(), server.client.state());
        let counted = state["revision"].as_u64().unwrap() - 1;
        assert!(
            (acknowledged..=acknowledged + 1).contains(&counted),
            "round {round}: {counted} of {acknowledged}"
        );
        assert_eq!(list(&state["ships"]).len(), usize::from(counted % 3 == 1));
        let last_started = list(&state["started"]).last().map(|it| it["keys"][0].clone());
        assert_eq!(last_started, counted.checked_sub(2).map(|it| json!((it / 3 * 3).to_string())));

        // The event that was in flight is sent again, and counts once.
        assert_eq!(client.send(event(acknowledged))["duplicate"], counted > acknowledged);
        let writer = std::thread::spawn(move || {
            let is_taken =
                |number: &u64| match client.request("POST /api/events", "", &event(*number).to_string()) {
                    Ok((status, body)) => status == 200 || panic!("{body}"),
                    Err(_) => false,
                };
            (acknowledged + 1..u64::MAX).find(|number| !is_taken(number)).unwrap()
        });
        std::thread::sleep(Duration::from_micros(fastrand::Rng::with_seed(round).u64(..40_000)));
        drop(server);
        acknowledged = writer.join().unwrap();
    }
    assert!(acknowledged > rounds);
}

#[test]
fn a_journal_that_cannot_be_used_is_left_as_it_was() {
    let shell = Shell::new();
    let journal = shell.path("frozen/journal.sqlite");
    let serve = |code, flags: &str, part: &str| {
        let before = fs::read(&journal).unwrap();
        let error =
            shell.ends(code, &format!("serve --data frozen --listen 127.0.0.1:0 --lookahead 1h {flags}")).err;
        assert!(error.contains(part) && fs::read(&journal).unwrap() == before, "{error}");
    };
    let sound = fs::read(&journal).unwrap();
    serve(2, "--chambers 20m", "does not fit");
    for (change, part) in [
        ("PRAGMA user_version = 99", "upgrade"),
        ("PRAGMA application_id = 1", "not a lockmaster journal"),
        ("UPDATE facts SET json = replace(json, 'Dora', 'Nora')", "damaged"),
    ] {
        rusqlite::Connection::open(&journal).unwrap().execute_batch(change).unwrap();
        serve(2, "--chambers 20m,45m", part);
        fs::write(&journal, &sound).unwrap();
    }
    fs::write(&journal, &sound[..sound.len() / 2]).unwrap();
    serve(2, "--chambers 20m,45m", "damaged");

    fs::write(&journal, &sound).unwrap();
    let first = Server::start(&shell.path("frozen"), LOCK);
    serve(3, "--chambers 20m,45m", "another lockmaster server");
    shell.ends(3, &format!("serve {LOCK} --listen {}", first.client.address));
}

#[test]
fn strangers_are_kept_out() {
    let shell = Shell::new();
    let status = |server: &Server, headers: &str, body: &str| {
        server.client.request("POST /api/events", headers, body).unwrap().0
    };
    let (open, event) = (Server::start(&shell.path("open"), LOCK), announce("A").to_string());
    for headers in ["Host: lock.example\r\n", "Origin: http://lock.example\r\n", "Origin: null\r\n"] {
        assert_eq!(status(&open, headers, &event), 403, "{headers}");
    }
    assert_eq!(status(&open, "", &announce(&"x".repeat(201)).to_string()), 400);
    assert_eq!(status(&open, "", &" ".repeat((16 << 10) + 1)), 413);
    assert_eq!(open.client.state()["ships"], json!([]));
    assert_eq!(status(&open, &format!("Origin: http://{}\r\n", open.client.address), &event), 200);
    let mut screens: Vec<_> = (0..64).map(|_| open.client.screen()).collect();
    screens.iter_mut().for_each(|screen| drop(screen.wait_for(&json!(2))));
    assert_eq!(open.client.request("GET /api/stream", "", "").unwrap().0, 503);

    shell.refuses(&format!("serve {LOCK} --listen 0.0.0.0:0"), &["token"]);
    let guarded = Server::start(&shell.path("guarded"), &format!("{LOCK} --token 0123456789abcdef"));
    let headers =
        ["", "Authorization: Bearer 0123456789abcdeX\r\n", "Authorization: Bearer 0123456789abcdef\r\n"];
    assert_eq!(headers.map(|headers| status(&guarded, headers, &event)), [401, 401, 200]);
    assert_eq!(guarded.client.request("GET /?token=0123456789abcdef", "", "").unwrap().0, 303);
    assert_eq!(status(&guarded, "Cookie: lockmaster_token=0123456789abcdef\r\n", &event), 200);
    assert_eq!(status(&guarded, "Authorization: bearer 0123456789abcdef\r\n", &event), 200);

    // Behind a proxy that replaces the `Host`, only the page gets in, and only with a token or on loopback.
    let (cookie, page) = ("Cookie: lockmaster_token_1=0123456789abcdef\r\n", "X-Lockmaster-Page: 1\r\n");
    for (server, origin, mark, expected) in [
        (&guarded, "lock.example", page, 200),
        (&guarded, "lock.example", "", 403),
        (&open, "lock.example", page, 403),
        (&open, "localhost:8080", page, 200),
        (&open, "localhost:8080", "Sec-Fetch-Site: same-site\r\n", 403),
    ] {
        let headers = format!("{cookie}Origin: http://{origin}\r\n{mark}");
        assert_eq!(status(server, &headers, &event), expected, "{headers}");
    }
}

#[test]
fn a_replay_runs_by_itself_and_leaves_no_record() {
    let shell = Shell::new();
    let flags = format!("{LOCK} --replay {} --speed 1000000", shell.path("examples/morning.csv").display());
    let server = Server::start(&shell.path("data"), &flags);
    let state: Value = serde_json::from_str(&server.client.screen().wait_for(&json!(11))).unwrap();
    assert_eq!(each(&state["started"], "chamber"), json!(["2", "1", "1", "2", "1"]));
    assert!(!shell.path("data").exists());
}
