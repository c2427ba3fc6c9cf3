//! Places in the chamber, through every command.

use serde_json::{Value, json};

use crate::server::Server;
use crate::shell::{Shell, each, list};

const LOCK: &str = "--lock examples/ship-canal.toml";

#[test]
fn plans_give_places_and_the_checker_finds_them_again() {
    let shell = Shell::new();
    shell.ok(&format!("generate {LOCK} --ships 40 --up-share 0.5 --load 0.5 -o day.csv"));
    for policy in ["", "--lookahead 1h", "--policy keeper", "--policy fcfs", "--policy hold --hold 5m"] {
        let mut plan = shell.json(0, &format!("plan day.csv {LOCK} {policy}"));
        assert!(
            list(&plan["lockages"])
                .iter()
                .all(|it| it["places"].as_array().map_or(0, Vec::len) == list(&it["ships"]).len())
        );
        shell.write("plan.json", plan.to_string());
        shell.ok(&format!("verify day.csv {LOCK} --plan plan.json"));
        plan["lockages"].as_array_mut().unwrap().iter_mut().for_each(|it| it["places"] = Value::Null);
        shell.write("plan.json", plan.to_string());
        shell.ok(&format!("verify day.csv {LOCK} --plan plan.json"));
    }
    shell.ok(&format!("plan day.csv {LOCK} -o log.csv"));
    assert!(
        shell.read("log.csv").lines().next().unwrap().ends_with("length,beam,chamber,start,end,wait,x,y")
    );
    shell.ok(&format!("capacity day.csv {LOCK} --growth 1"));

    shell.ok(&format!("plan day.csv {LOCK} --policy keeper --lookahead 0 -o log.csv"));
    let fitted = shell.json(0, &format!("fit log.csv {LOCK}"))["lock"].as_str().unwrap().to_owned();
    assert!(fitted.contains("width = 24") && !fitted.contains("max_ships"), "{fitted}");
}

#[test]
fn the_checker_says_no_or_that_it_cannot_tell() {
    let shell = Shell::new();
    shell.write("lock.toml", "clearance = 10\n[[chamber]]\nlockage = 10\nlength = 1200\nwidth = 120");
    let verify = |code, count: usize| {
        let rows: String =
            (0..count).map(|at| format!("0,{},{}\n", 70 + at * 37 % 80, 25 + at * 7 % 20)).collect();
        shell.write("ships.csv", format!("arrival,Länge,Breite\n{rows}"));
        let lockage = json!({ "chamber": "1", "start": 0, "end": 10, "ships": Vec::from_iter(1..=count) });
        shell.write("plan.json", json!({ "lockages": [lockage] }).to_string());
        shell.ends(code, "verify ships.csv --lock lock.toml --plan plan.json")
    };
    verify(0, 28);
    assert!(verify(3, 35).err.contains("neither found nor ruled out"));
    assert!(verify(1, 45).out.contains("no places"));

    shell.write("ships.csv", "name,arrival,length,beam\nAlba,0,80,9\nBrisa,0,80,");
    shell.refuses("plan ships.csv --lock lock.toml", &["Brisa", "`beam` is missing", "class"]);
    shell.write("lock.toml", "[[chamber]]\nlockage = 10\nlength = 1200");
    shell.refuses("plan ships.csv --lock lock.toml", &["line 3", "`width`"]);
}

#[test]
fn live_lockages_have_places_which_no_force_lifts() {
    let shell = Shell::new();
    let ship = |key: &str, class: &str| json!({ "event": "announce", "key": key, "arrival": "2026-01-05 08:00", "class": class });
    shell.write(
        "events",
        [ship("A", "large Rhine"), ship("B", "large Rhine")].map(|it| it.to_string()).join("\n"),
    );
    shell.write("one.toml", "[[class]]\nname = 'large Rhine'\nlength = 110\nbeam = 12\n[[chamber]]\nlockage = '20m'\nlength = 120\nwidth = 24");
    let started: Value =
        serde_json::from_str(&shell.ok("dispatch --lock one.toml --lookahead 1h < events")).unwrap();
    assert_eq!(started["places"], json!([{ "key": "A", "x": 0, "y": 0 }, { "key": "B", "x": 0, "y": 12 }]));

    let flags =
        format!("--lock {} --lookahead 1h --time-zone UTC", shell.path("examples/ship-canal.toml").display());
    let server = Server::start(&shell.path("data"), &flags);
    ["A", "B"].into_iter().for_each(|key| drop(server.client.send(ship(key, "push convoy"))));
    let start = json!({ "event": "start", "chamber": "north", "keys": ["A", "B"], "force": true });
    let (status, body) = server.client.request("POST /api/events", "", &start.to_string()).unwrap();
    assert!(status == 409 && body.contains("\"places\""), "{body}");
    server.client.send(json!({ "event": "announce", "key": "B", "class": "Europe ship" }));
    server.client.send(start);
    drop(server);
    let state = Server::start(&shell.path("data"), &flags).client.state();
    assert_eq!(each(&state["started"][0]["places"], "x"), json!([0, 195]));
}
