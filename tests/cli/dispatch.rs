//! Live events through a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::shell::{Shell, list};

fn dispatch(shell: &Shell, flags: &str, lines: &[String]) -> Vec<Value> {
    shell.write("events", lines.join("\n"));
    shell
        .ok(&format!("dispatch {flags} < events"))
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn of_kind(events: &[Value], kind: &str) -> Vec<Value> {
    events.iter().filter(|event| event["event"] == kind).cloned().collect()
}

#[test]
fn it_starts_exactly_the_lockages_of_the_replay() {
    let shell = Shell::new();
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let chambers = (0..rng.usize(1..=3)).map(|at| {
            let (lockage, max_ships, max_size, from) = (rng.u8(5..20), rng.u8(1..4), 9 - 3 * at, rng.u8(..));
            format!(
                "[[chamber]]\nlockage = {lockage}\nturnback = 4\nmax_ships = {max_ships}\nmax_size = {max_size}\n\
                 closed = [{{ from = {from}, until = {from}.5 }}]\n"
            )
        });
        shell.write("lock.toml", format!("overtakes = {}\n{}", seed % 3, chambers.collect::<String>()));
        let directions = ["", "--up-share 0.5"][seed as usize % 2];
        shell.ok(&format!(
            "generate --ships 30 --rate 1/9 --step 1 --size 1,5,8 {directions} --seed {seed} -o ships.json"
        ));
        let (lookahead, policy) = (rng.i64(0..40), ["lookahead", "fcfs", "hold --hold 4"][rng.usize(..3)]);
        let flags = format!("--lock lock.toml --lookahead {lookahead} --policy {policy}");

        let ships: Value = serde_json::from_str(&shell.read("ships.json")).unwrap();
        let lines = list(&ships).iter().zip(1..).flat_map(|(ship, number)| {
            let mut event = ship.clone();
            (event["event"], event["key"], event["name"]) =
                ("announce".into(), json!(number), "all alike".into());
            [json!({ "event": "clock", "time": ship["arrival"].as_i64().unwrap() - lookahead }), event]
        });
        let live = dispatch(&shell, &flags, &lines.map(|line| line.to_string()).collect::<Vec<_>>());
        let essence = |it: &Value, ships: &str| {
            json!([it["chamber"], it["direction"], it["start"], it["end"], it[ships]])
                .to_string()
                .replace('"', "")
        };
        let replay = shell.json(0, &format!("plan ships.json {flags}"));
        assert_eq!(
            of_kind(&live, "lockage").iter().map(|it| essence(it, "keys")).collect::<Vec<_>>(),
            list(&replay["lockages"]).iter().map(|it| essence(it, "ships")).collect::<Vec<_>>(),
            "seed {seed}"
        );
    }
}

#[test]
fn a_refused_line_gets_one_error_and_changes_nothing() {
    let shell = Shell::new();
    let good = [
        r#"{"event": "clock", "time": 5}"#,
        r#"{"event": "announce", "name": "A", "arrival": 9, "direction": "up"}"#,
        r#"{"event": "announce", "name": "B", "arrival": 2, "direction": "up"}"#,
        r#"{"event": "announce", "name": "A", "arrival": 7}"#,
    ];
    let long = "x".repeat(2 << 20);
    let bad = [
        "{",
        r#"{"event": "clock", "time": 4}"#,
        r#"{"event": "cancel", "key": "Z"}"#,
        r#"{"event": "announce", "name": "C", "arrival": 6}"#,
        r#"{"event": "announce", "name": "A", "arrival": 6, "work": 0}"#,
        r#"{"event": "announce", "name": "A", "arrival": 6, "sise": 1}"#,
        r#"{"event": "announce", "name": "A", "arrival": "2026-09-10 08:00"}"#,
        &long,
    ];
    let run = |lines: &[&str]| {
        dispatch(
            &shell,
            "--chambers 3 --lookahead 9",
            &lines.iter().map(|it| it.to_string()).collect::<Vec<_>>(),
        )
    };
    let (clean, mut noisy) = (run(&good), run(&[&good[..2], &bad, &good[2..]].concat()));
    assert!(of_kind(&noisy, "error").iter().map(|it| it["line"].as_u64().unwrap()).eq(3..11));
    noisy.retain(|event| event["event"] != "error");
    assert_eq!(noisy, clean);
    // The ship that turned up unannounced queues from its announcement.
    assert_eq!(
        json!(of_kind(&clean, "lockage").iter().map(|it| &it["start"]).collect::<Vec<_>>()),
        json!([5, 8, 11])
    );
}

#[test]
fn it_answers_line_by_line() {
    let shell = Shell::new();
    let mut command = shell.command("lockmaster dispatch --chambers 3 --lookahead 9");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    writeln!(input, "{}", json!({ "event": "clock", "time": 0 })).unwrap();
    writeln!(input, "{}", json!({ "event": "announce", "name": "A", "arrival": 1 })).unwrap();
    assert!(output.next().unwrap().unwrap().contains("proposal"));
    drop(input);
    assert!(output.next().unwrap().unwrap().contains("lockage") && child.wait().unwrap().success());
}

#[test]
fn the_first_event_heeds_the_date_order_too() {
    let line = json!({ "event": "announce", "name": "A", "arrival": "9/10/26 08:00" }).to_string();
    let events = dispatch(&Shell::new(), "--chambers 20m --lookahead 0 --date-order mdy", &[line]);
    assert_eq!(events[0]["start"], "2026-09-10T08:00:00");
}

#[test]
fn times_of_day_run_on_past_midnight() {
    let lines = [
        json!({ "event": "clock", "time": "23:50" }),
        json!({ "event": "announce", "name": "A", "arrival": "00:10" }),
    ];
    let events = dispatch(&Shell::new(), "--chambers 20m --lookahead 1h", &lines.map(|it| it.to_string()));
    assert_eq!(events[0]["start"], "1970-01-02T00:10:00");
}

#[test]
fn levels_closures_and_edits_steer_it() {
    let shell = Shell::new();
    let starts = |lines: &[Value]| {
        let lines: Vec<String> = lines.iter().map(Value::to_string).collect();
        let events = dispatch(&shell, "--chambers 20m --lookahead 1h", &lines);
        assert_eq!(of_kind(&events, "error"), Vec::<Value>::new());
        json!(
            of_kind(&events, "lockage")
                .iter()
                .map(|it| &it["start"].as_str().unwrap()[11..16])
                .collect::<Vec<_>>()
        )
    };
    let ship = json!({ "event": "announce", "key": 1, "arrival": "2026-09-10 08:00", "direction": "up" });
    let clock = |time: &str| json!({ "event": "clock", "time": format!("2026-09-10 {time}") });
    let [close, reopen] = ["close", "reopen"].map(|event| json!({ "event": event, "chamber": "1" }));
    let level = json!({ "event": "level", "chamber": "1", "ready_for": "down" });
    let ahead =
        json!({ "event": "close", "chamber": "1", "from": "2026-09-10 08:10", "until": "2026-09-10 09:00" });
    let turned = json!({ "event": "announce", "key": 1, "direction": "down" });
    assert_eq!(starts(&[level.clone(), ship.clone()]), json!(["07:40", "08:00"]));
    assert_eq!(starts(&[level, ship.clone(), turned]), json!(["08:00"]));
    assert_eq!(starts(&[ahead, ship.clone()]), json!(["09:00"]));
    assert_eq!(starts(&[close.clone(), ship.clone(), clock("08:30"), reopen]), json!(["08:30"]));

    shell.write("events", [close, ship, clock("08:30")].map(|it| it.to_string()).join("\n"));
    let left = shell.ends(1, "dispatch --chambers 20m --lookahead 1h < events").out;
    assert!(left.lines().count() == 1 && left.contains("fits no open chamber"), "{left}");
}

#[test]
fn a_reopening_or_a_new_closure_leaves_the_divers_alone() {
    let shell = Shell::new();
    type Given = Option<u32>;
    let close =
        |from: Given, until: Given| json!({ "event": "close", "chamber": "1", "from": from, "until": until });
    let reopen = |from: Given| json!({ "event": "reopen", "chamber": "1", "from": from });
    let clock = |time: u32| json!({ "event": "clock", "time": time });
    let ship = json!({ "event": "announce", "key": "A", "arrival": 60 });
    let output = |first: Value, last: Value| {
        let events = [clock(0), first, close(Some(45), Some(150)), clock(60), ship.clone(), last];
        shell.write("events", events.map(|event| event.to_string()).join("\n"));
        shell.ok("dispatch --chambers 20 --lookahead 60 < events")
    };
    let start = |output: &str| {
        serde_json::from_str::<Value>(output.lines().last().unwrap()).unwrap()["start"].clone()
    };
    for last in [reopen(None), reopen(Some(0)), close(None, Some(70))] {
        assert_eq!(start(&output(close(None, None), last)), 150);
    }
    let unclear = output(close(Some(10), Some(500)), reopen(None));
    assert!(unclear.contains("from 10 until 500, and from 45 until 150"), "{unclear}");
    assert_eq!(start(&unclear), 500);
}
