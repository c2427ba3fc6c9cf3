//! The console's journal through stops, backups, damage and a wrong clock.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::server::Server;
use crate::shell::{Shell, each, in_project, list};

const LOCK: &str = "--chambers 20m,45m --lookahead 1h --time-zone UTC";

type Files = BTreeMap<String, Vec<u8>>;

fn files_in(folder: &Path) -> Files {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.map(|it| (it.file_name().into_string().unwrap(), fs::read(it.path()).unwrap())).collect()
}

fn lay_out(folder: &Path, files: &Files) {
    let _ = fs::remove_dir_all(folder);
    fs::create_dir(folder).unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.join(name), bytes).unwrap());
}

fn with_ships(folder: &Path, keys: std::ops::Range<usize>) -> Server {
    let server = Server::start(folder, LOCK);
    for key in keys {
        server.client.send(json!({ "event": "announce", "key": key, "id": key, "arrival": "+9h" }));
    }
    server
}

fn ships_in(folder: &Path) -> usize {
    list(&Server::start(folder, LOCK).client.state()["ships"]).len()
}

fn stop(shell: &Shell, mut server: Server, signal: &str) {
    shell.run(&format!("kill -{signal} {}", server.process.id()));
    assert!(server.process.wait().unwrap().success());
}

/// The folder of the first release after twenty ships and a kill.
fn killed_first_release() -> Files {
    files_in(&in_project("tests/frozen-journals/1-killed"))
}

#[test]
fn a_stopped_console_leaves_one_whole_file() {
    let shell = Shell::new();
    let data = shell.path("data");
    lay_out(&data, &killed_first_release());
    for (signal, ships) in [("TERM", 25), ("INT", 30)] {
        stop(&shell, with_ships(&data, ships - 5..ships), signal);
        let files = files_in(&data);
        assert_eq!(files.keys().collect::<Vec<_>>(), ["journal.sqlite"]);
        lay_out(&shell.path("copy"), &files);
        assert_eq!(ships_in(&shell.path("copy")), ships);
    }
}

#[test]
fn a_running_console_is_backed_up_and_restored() {
    let shell = Shell::new();
    let data = shell.path("data");
    let server = with_ships(&data, 0..20);
    let backup = server.client.download("GET /api/backup");
    server.client.send(json!({ "event": "announce", "key": "later", "id": "later", "arrival": "+9h" }));
    drop(server);

    // Over the folder of a console that was killed, as people do, and into an empty one, as the manual says.
    fs::write(data.join("journal.sqlite"), &backup).unwrap();
    lay_out(&shell.path("new"), &[("journal.sqlite".into(), backup.clone())].into());
    for folder in [&data, &shell.path("new")] {
        let server = Server::start(folder, LOCK);
        assert_eq!(list(&server.client.state()["ships"]).len(), 20);
        let again = server
            .client
            .send(json!({ "event": "announce", "key": "later", "id": "later", "arrival": "+9h" }));
        assert_eq!(again["duplicate"], false);
    }

    lay_out(&data, &killed_first_release());
    fs::write(data.join("journal.sqlite"), &backup).unwrap();
    shell.refuses(
        &format!("serve {LOCK} --data data --listen 127.0.0.1:0"),
        &["journal.sqlite-wal", "does not belong"],
    );
}

/// The files as a kill leaves them when a large write has reached the journal in part.
fn killed_in_mid_write(data: &Path) -> Files {
    let database = rusqlite::Connection::open(data.join("journal.sqlite")).unwrap();
    let write = "PRAGMA cache_size = 1; BEGIN; WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300)
        INSERT INTO facts (time, client_id, undoable, json, checksum) SELECT i, 'x' || i, 1, zeroblob(500), 0 FROM n";
    database.execute_batch(write).unwrap();
    let files = files_in(data);
    assert!(files.contains_key("journal.sqlite-journal"));
    files
}

/// `LOCKMASTER_FLIPS` asks for more rounds.
#[test]
fn one_damaged_file_loses_nothing_in_silence() {
    let (shell, mut rng) = (Shell::new(), fastrand::Rng::with_seed(1));
    let flips = std::env::var("LOCKMASTER_FLIPS").map_or(25, |count| count.parse().unwrap());
    let data = shell.path("data");
    let server = with_ships(&data, 0..21);
    server.client.send(json!({ "event": "undo" }));
    drop(server);

    let (mut whole, mut refused) = (0, 0);
    for sound in [files_in(&data), killed_in_mid_write(&data), killed_first_release()] {
        lay_out(&data, &sound);
        let expected = Server::start(&data, LOCK).client.state();
        assert_eq!(list(&expected["ships"]).len(), 20);
        for (name, bytes) in &sound {
            let used: Vec<usize> = (0..bytes.len()).filter(|&at| bytes[at] != 0 || at < 100).collect();
            let flipped = used.iter().take(if name == "in-use" { 1 } else { flips }).map(|_| {
                let mut bytes = bytes.clone();
                bytes[used[rng.usize(..used.len())]] ^= 1 << rng.u8(..8);
                Some(bytes)
            });
            let cut = [0, bytes.len() / 2, bytes.len().saturating_sub(100)]
                .map(|length| Some(bytes[..length].to_vec()));
            for damaged in flipped.chain(cut).chain([Some(vec![0; bytes.len()]), None]) {
                let mut files = sound.clone();
                files.remove(name);
                files.extend(damaged.map(|bytes| (name.clone(), bytes)));
                lay_out(&data, &files);
                match Server::try_start(&data, LOCK) {
                    Ok(server) => {
                        let state = server.client.state();
                        assert_eq!(
                            (each(&state["ships"], "key"), &state["revision"]),
                            (each(&expected["ships"], "key"), &expected["revision"]),
                            "{name}"
                        );
                        assert_eq!(
                            server.client.send(json!({ "event": "cancel", "key": 7, "id": 7 }))["duplicate"],
                            true
                        );
                        whole += 1;
                    }
                    Err(said) => {
                        assert!(
                            said.contains("journal.sqlite") && files_in(&data) == files,
                            "{name}: {said}"
                        );
                        refused += 1;
                    }
                }
            }
        }
    }
    assert!(whole > 30 && refused > 30, "{whole} whole, {refused} refused");
}

#[test]
fn a_mark_beside_a_fact_is_checked_too() {
    let shell = Shell::new();
    stop(&shell, with_ships(&shell.path("data"), 0..3), "TERM");
    let sound = files_in(&shell.path("data"));
    for change in ["UPDATE facts SET undone = 1", "UPDATE facts SET undoable = 0", "DELETE FROM facts"] {
        lay_out(&shell.path("data"), &sound);
        let database = rusqlite::Connection::open(shell.path("data/journal.sqlite")).unwrap();
        database.execute_batch(&format!("{change} WHERE entry = 3")).unwrap();
        assert!(Server::try_start(&shell.path("data"), LOCK).is_err_and(|said| said.contains("entry 3")));
    }
}

#[test]
fn a_journal_that_another_program_holds_is_not_blamed_on_the_disk() {
    let shell = Shell::new();
    let server = with_ships(&shell.path("data"), 0..1);
    let other = rusqlite::Connection::open(shell.path("data/journal.sqlite")).unwrap();
    other.execute_batch("BEGIN EXCLUSIVE").unwrap();
    let cancel = json!({ "event": "cancel", "key": 0 }).to_string();
    let (_, answer) = server.client.request("POST /api/events", "", &cancel).unwrap();
    drop(server);
    for said in [answer, Server::try_start(&shell.path("data"), LOCK).err().unwrap()] {
        assert!(said.contains("held by another program") && !said.contains("space"), "{said}");
    }
    drop(other);
    assert_eq!(ships_in(&shell.path("data")), 1);
}

#[test]
fn a_switch_to_a_write_ahead_log_keeps_no_event_out_of_the_one_file() {
    let shell = Shell::new();
    let server = with_ships(&shell.path("data"), 0..1);
    let announce = |key: u32| json!({ "event": "announce", "key": key, "id": key, "arrival": "+9h" });
    let switch = || {
        let other = rusqlite::Connection::open(shell.path("data/journal.sqlite")).unwrap();
        other.execute_batch("PRAGMA journal_mode = WAL; SELECT count(*) FROM facts").unwrap();
        other
    };
    let ships_in_the_one_file = || {
        let journal = fs::read(shell.path("data/journal.sqlite")).unwrap();
        lay_out(&shell.path("copy"), &[("journal.sqlite".into(), journal)].into());
        ships_in(&shell.path("copy"))
    };

    drop(switch());
    server.client.send(announce(1));
    assert_eq!(ships_in_the_one_file(), 2);

    let other = switch();
    let (status, answer) = server.client.request("POST /api/events", "", &announce(2).to_string()).unwrap();
    assert!(status == 507 && answer.contains("held by another program"), "{answer}");
    drop(other);
    assert_eq!(server.client.send(announce(2))["duplicate"], false);
    assert_eq!(ships_in_the_one_file(), 3);
}

/// The sample was made with the machine's clock in 2100: Alba is under way, and Brisa is due in half an hour.
#[test]
fn a_clock_that_was_ahead_is_explained_and_can_be_set_back() {
    let shell = Shell::new();
    let data = shell.path("data");
    lay_out(&data, &files_in(&in_project("tests/frozen-journals/1-clock-ahead")));
    let server = Server::start(&data, LOCK);
    let state = server.client.state();
    assert!(state["now"].as_str().unwrap().starts_with("2100") && state["machine_time"].is_string());
    let said = server.kill();
    assert!(said.contains("stands still") && said.contains("set_clock_back"), "{said}");

    let server = Server::start(&data, LOCK);
    server.client.send(json!({ "event": "set_clock_back" }));
    assert_eq!(
        server.client.request("POST /api/events", "", r#"{"event": "set_clock_back"}"#).unwrap().0,
        409
    );
    drop(server);
    let server = Server::start(&data, LOCK);
    let state = server.client.state();
    assert_eq!((&state["machine_time"], each(&state["ships"], "name")), (&Value::Null, json!(["Brisa"])));
    assert!((1100..=1200).contains(&state["chambers"][0]["time_left"].as_u64().unwrap()));
    assert!((1700..=1800).contains(&state["proposal"]["starts_in"].as_u64().unwrap()));
    let day = &state["started"][0]["start"].as_str().unwrap()[..10];
    assert!(
        server.client.request(&format!("GET /api/record.csv?day={day}"), "", "").unwrap().1.contains("Alba")
    );
}

#[test]
fn a_start_with_a_wrong_clock_and_no_event_leaves_no_trace() {
    let shell = Shell::new();
    drop(Server::start(&shell.path("data"), LOCK));
    let database = rusqlite::Connection::open(shell.path("data/journal.sqlite")).unwrap();
    database.execute_batch("UPDATE facts SET time = 4102444800000000").unwrap();
    assert!(Server::start(&shell.path("data"), LOCK).client.state()["now"].as_str().unwrap() < "2100");
}

#[test]
fn the_frozen_journal_of_format_2_opens_whole() {
    let shell = Shell::new();
    lay_out(&shell.path("data"), &files_in(&in_project("tests/frozen-journals/2")));
    let state = Server::start(&shell.path("data"), LOCK).client.state();
    assert_eq!(
        (each(&state["ships"], "name"), each(&state["started"], "names")),
        (json!(["Brisa"]), json!([["Alba"]]))
    );
    assert!(state["started"][0]["start"].as_str().unwrap().starts_with("2026-12-23"));
}

/// Of two notes, one is dismissed. Brisa reported while Alba was overdue. Each chamber got two closures, and
/// the first was then reopened once.
#[test]
fn the_frozen_journal_of_format_3_opens_whole() {
    let shell = Shell::new();
    lay_out(&shell.path("data"), &files_in(&in_project("tests/frozen-journals/3")));
    let state = Server::start(&shell.path("data"), LOCK).client.state();
    assert_eq!(each(&state["notes"], "text"), json!(["The upper gate sticks"]));
    assert_eq!(each(&state["ships"], "name"), json!(["Brisa", "Alba"]));
    let [first, second] = [0, 1].map(|at| list(&state["chambers"][at]["closures"]));
    assert_eq!((first.len(), second.len()), (1, 2));
    assert_ne!(first[0]["from"], second[1]["from"]);
}

#[test]
fn a_misspelt_zone_is_refused() {
    let shell = Shell::new();
    let ended =
        shell.run("TZ=Europe/Berln lockmaster serve --chambers 20m --lookahead 1h --listen 127.0.0.1:0");
    assert!(ended.code == 2 && ended.err.contains("`TZ` = \"Europe/Berln\""), "{ended:?}");
}
