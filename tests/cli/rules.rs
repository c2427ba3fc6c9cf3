//! Opening hours, classes and weights, from files and events.

use serde_json::{Value, json};

use crate::case::{file, plain};
use crate::server::Server;
use crate::shell::{Shell, each, in_project, list};

const TOWN: &str = "examples/town.csv --lock examples/town.toml";
const CHAMBER: &str = "[[chamber]]\nlockage = '40m'\nturnback = '15m'\nmax_ships = 3\n";

#[test]
fn hours_give_the_optimum_of_their_closures_across_both_clock_changes() {
    let shell = Shell::new();
    let zone = "time_zone = 'Europe/Berlin'";
    shell.write("hours.toml", format!("{zone}\nopening_hours = '02:30-20:00'\n{CHAMBER}"));
    for (month, nights) in [
        ("03", ["27T20:00+01 28T02:30+01", "28T20:00+01 29T03:00+02", "29T20:00+02 30T02:30+02"]),
        ("10", ["23T20:00+02 24T02:30+02", "24T20:00+02 25T02:30+02", "25T20:00+01 26T02:30+01"]),
    ] {
        let closure = |night: &str| {
            format!(
                "{{ from = '2026-{month}-{}:00', until = '2026-{month}-{}:00' }}",
                &night[..11],
                &night[12..]
            )
        };
        shell.write("closed.toml", format!("{zone}\n{CHAMBER}closed = [{}]", nights.map(closure).join(", ")));
        let start = format!("2026-{month}-{}T12:00", &nights[0][..2]);
        shell.ok(&format!("generate --ships 60 --rate 1/h --up-share 0.5 --start {start} --time-zone Europe/Berlin -o ships.csv"));
        let [hours, closed] =
            ["hours", "closed"].map(|it| shell.json(0, &format!("plan ships.csv --lock {it}.toml")));
        assert_eq!(
            (&hours["status"], &hours["summary"]["cost"]),
            (&json!("optimal"), &closed["summary"]["cost"])
        );
        assert!(each(&hours["ships"], "start").to_string().contains(&nights[1][12..20]));
    }
}

#[test]
fn hours_have_no_last_day() {
    let shell = Shell::new();
    shell
        .write("lock.toml", format!("time_zone = 'Europe/Berlin'\nopening_hours = '06:00-06:40'\n{CHAMBER}"));
    let server = Server::start(
        &shell.path("data"),
        &format!("--lock {} --lookahead 2000d", shell.path("lock.toml").display()),
    );
    server.client.send(json!({ "event": "announce", "key": "late", "arrival": "+1500d" }));
    assert!(server.client.state()["proposal"]["start"].as_str().unwrap().contains("T06:00:00"));
    shell.write("events", r#"{ "event": "announce", "key": "later", "arrival": "2400-06-01 23:00" }"#);
    assert!(
        shell.ok("dispatch --lock lock.toml --lookahead 1h < events").contains("2400-06-02T06:00:00+02:00")
    );
}

#[test]
fn reasons_and_causes_name_the_rules() {
    let table = Shell::new().ok(&format!("plan {TOWN} --explain"));
    for words in
        ["closed until 06:00", "may not share with Alba", "has priority over Brisa", "weighted waiting"]
    {
        assert!(table.contains(words), "{words}\n{table}");
    }
}

#[test]
fn a_summary_gives_the_cost_and_each_class() {
    let shell = Shell::new();
    shell.ok(&format!("plan {TOWN} --objective passage -o plan.json"));
    let plan: Value = serde_json::from_str(&shell.read("plan.json")).unwrap();
    let (summary, classes) = (&plan["summary"], &plan["summary"]["by_class"]);
    assert_eq!(
        ["ferry", "tanker", "yacht", ""].map(|class| classes[class]["ships"].clone()),
        [1, 3, 3, 3].map(Value::from)
    );
    let cost =
        |flags| shell.json(0, &format!("verify {TOWN} --plan plan.json {flags}"))["summary"]["cost"].as_u64();
    assert_eq!([cost(""), summary["lower_bound"].as_u64()], [summary["cost"].as_u64(); 2]);
    assert!(summary["total_wait"].as_u64() < cost("--objective wait") && cost("--objective wait") < cost(""));
}

#[test]
fn brackets_tell_classes_apart_and_a_class_fills_empty_cells() {
    let shell = Shell::new();
    let classes =
        "[[class]]\nname = 'Tanker (1 cone)'\nsize = 7\n[[class]]\nname = 'Tanker (2 cones)'\nwork = 2";
    shell.write("lock.toml", format!("{CHAMBER}max_size = 20\n{classes}"));
    shell.write("ships.csv", "arrival,class,size\n08:00,tanker(1 CONE),\n10:00,Tanker (2 cones),3\n14:00,Tanker,4\n16:00,Tanker (1 cone),5");
    let command = "plan ships.csv --lock lock.toml";
    let ships = &shell.json(0, command)["ships"];
    assert_eq!(each(ships, "class"), json!(["Tanker (1 cone)", "Tanker (2 cones)", null, "Tanker (1 cone)"]));
    assert_eq!([each(ships, "size"), each(ships, "work")], [json!([7, 3, 4, 5]), json!([1, 2, 1, 1])]);
    assert!(shell.ends(0, command).err.contains("\"Tanker\" (1 ship)"));
}

#[test]
fn a_ships_own_values_are_read_only_on_request() {
    let log = file("arrival,chamber,weight\n0,2,500\n5,2,3\n", "--chambers 10,30");
    log.gives("wait", json!([0, 0])).notes(&["--column weight="]);
    log.with("--column chamber=chamber").gives("wait", json!([0, 25])).gives("pin", json!(["2", "2"]));
    assert_eq!(log.shell.json(1, "check ships --chambers 10,30 --column chamber=2")["no_wait"], false);
    plain("arrival,Kolk\n0,7\n", "--column chamber=Kolk").refused(&["line 2", "\"7\"", "use one of \"1\""]);
}

#[test]
fn new_column_names_move_no_header() {
    file("class,weight,priority,chamber,time\narrival,name\n08:00,Alba\n", "").gives("name", json!(["Alba"]));
}

#[test]
fn a_bad_key_is_shown_at_its_line_with_the_remedy() {
    let shell = Shell::new();
    for (keys, parts) in [
        ("approach = 'soon'", ["line 1", "like 90s"]),
        ("opening_hours = '06:00-22:00; PH off'", ["line 1", "public holidays"]),
        ("long_wait = { after = '1h', weight = 0 }", ["line 1", "from 1 to 1,000"]),
        ("[[class]]\nname = 'a'\nchambers = ['z']", ["line 3", "use one of \"1\""]),
        ("[[class]]\nname = 'a'\napart_from = ['z']", ["line 3", "use one of \"a\""]),
        ("[[class]]\nname = 'a'\napart = ['a']", ["line 3", "did you mean `apart_from`"]),
        ("[[class]]\nname = 'a'\n[[class]]\nname = 'b'\nalso = ['A']", ["line 5", "keep it in one"]),
    ] {
        shell.write("lock.toml", format!("{keys}\n{CHAMBER}"));
        shell.refuses("plan examples/morning.csv --lock lock.toml", &parts);
    }
}

#[test]
fn generated_classes_leave_the_arrivals_as_they_were() {
    let shell = Shell::new();
    let recipe = "generate --lock examples/town.toml --rate 2/h --ships 400";
    let [plain, mixed] =
        ["", "--class Ferry:1,tanker:3,:4"].map(|mix| shell.json(0, &format!("{recipe} {mix}")));
    assert_eq!(each(&plain, "arrival"), each(&mixed, "arrival"));
    let count = |class: Value| list(&mixed).iter().filter(|ship| ship["class"] == class).count();
    assert!((30..70).contains(&count(json!("ferry"))) && (170..230).contains(&count(Value::Null)));
    shell.refuses(&format!("{recipe} --class tug"), &["--class", "\"tug\"", "\"ferry\""]);
}

#[test]
fn events_take_classes_and_pins_and_refuse_unknown_ones() {
    let shell = Shell::new();
    let announce = |key, class, chamber| json!({ "event": "announce", "key": key, "arrival": "2026-05-04 12:00", "class": class, "chamber": chamber });
    let events = [
        announce("A", "yacht", "small"),
        announce("B", "tug", ""),
        announce("C", "tanker", "small"),
        announce("D", "ferry", "main"),
    ];
    shell.write("events", events.map(|it| format!("{it}\n")).concat());
    let said = shell.run("lockmaster dispatch --lock examples/town.toml --lookahead 1h < events").out;
    let said: Value = said.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect();
    assert_eq!(each(&said, "line"), json!([2, 3, null, null]));
    let chamber_of =
        |key| list(&said).iter().find(|it| it["keys"] == json!([key])).map(|it| it["chamber"].clone());
    assert_eq!(["A", "D"].map(chamber_of), [Some(json!("small")), Some(json!("main"))]);
}

#[test]
fn the_journal_keeps_classes_and_pins() {
    let shell = Shell::new();
    std::fs::create_dir(shell.path("data")).unwrap();
    std::fs::copy(
        in_project("tests/frozen-journals/2-classes/journal.sqlite"),
        shell.path("data/journal.sqlite"),
    )
    .unwrap();
    let start = || {
        Server::start(
            &shell.path("data"),
            &format!("--lock {} --lookahead 1h", in_project("examples/town.toml").display()),
        )
    };
    start()
        .client
        .send(json!({ "event": "announce", "key": "Cora", "arrival": "+9h", "direction": "up", "class": "FERRY", "weight": 7 }));
    let ships = &start().client.state()["ships"];
    assert_eq!(
        ["class", "pin", "weight"].map(|key| each(ships, key)),
        [json!(["yacht", "tanker", "ferry"]), json!(["small", null, null]), json!([null, 2, 7])]
    );
}
