//! What `compare` may call a saving, and what every result says of its assumptions.

use serde_json::{Value, json};

use crate::shell::{Shell, each, list};

#[test]
fn a_saving_is_against_the_keeper_with_the_same_knowledge() {
    let result = Shell::new()
        .json(0, "compare examples/tows.csv --lock examples/tows.toml --lookahead 0,1h --eta-error 20m");
    for saving in list(&result["savings"]) {
        let cost = |policy: &str| {
            let is_alike = |it: &&Value| {
                it["policy"] == policy && ["lookahead", "eta_error"].iter().all(|&key| it[key] == saving[key])
            };
            list(&result["runs"]).iter().find(is_alike).unwrap()["summary"]["cost"].as_i64().unwrap()
        };
        assert_eq!(saving["saving"], cost("keeper") - cost("lookahead"));
    }
    assert_eq!(each(&result["savings"], "eta_error"), json!([null, null, 1200, 1200]));
    let inexact: Value = list(&result["runs"])
        .iter()
        .filter(|it| it["eta_error"] == 1200 && it["lookahead"] == 3600)
        .cloned()
        .collect();
    assert_eq!(each(&inexact, "policy"), json!(["lookahead", "keeper", "fcfs"]));
    assert!(result["headline"].as_str().unwrap().contains("where the keeper has"));
}

#[test]
fn a_model_that_misses_the_record_says_so_first_and_states_no_saving() {
    let shell = Shell::new();
    let table = shell.ok("compare examples/river-log.csv --chambers 25m --lookahead 0,1h");
    assert!(table.starts_with("The model does not reproduce the log") && table.contains("`lockmaster fit`"));
    assert!(!table.contains("a saving of") && table.contains("turnback 25m by default"), "{table}");

    let fit = shell.json(0, "fit examples/river-log.csv -o river.toml");
    let result = shell.json(0, "compare examples/river-log.csv --lock river.toml --lookahead 0,1h");
    let record = &result["record"];
    assert_eq!(
        (&record["agrees"], &record["recorded"], &record["models"][0]["model"]),
        (&json!(true), &fit["recorded"], &fit["model"])
    );
}

#[test]
fn with_several_locks_the_headline_is_their_difference() {
    let shell = Shell::new();
    let command =
        "compare examples/tows.csv --lock examples/tows.toml --lock examples/tows-closed.toml --lookahead 0";
    let headline = shell.json(0, command)["headline"].to_string();
    assert!(
        headline.contains("From Tow lock to Tow lock in repair") && headline.contains(" more."),
        "{headline}"
    );
    assert!(shell.ok(&format!("{command} --format html")).contains("<h1>What another lock changes"));
}

#[test]
fn a_lookahead_is_recommended_only_if_the_gain_holds_from_it_on() {
    let shell = Shell::new();
    let mut setbacks = 0;
    for seed in 1..12 {
        shell.ok(&format!("generate --ships 40 --rate 1/30 --up-share 0.5 --seed {seed} -o ships.csv"));
        let result = shell.json(0, "compare ships.csv --chambers 15,35 --lookahead 0,10,15,20,30,40,60");
        let (savings, finding) = (list(&result["savings"]), &result["findings"][0]);
        let number = |value: &Value| value.as_f64().unwrap();
        let hindsight = number(
            &list(&result["runs"]).iter().find(|it| it["lookahead"] == "all").unwrap()["summary"]["cost"],
        );
        let falls_short = |it: &&Value| {
            (number(&it["cost"]) - hindsight) * 10.0 > number(&savings[0]["keeper_cost"]) - hindsight
        };
        let holding = savings.iter().rev().take_while(|it| !falls_short(it)).last();
        assert_eq!(holding.map_or(&Value::Null, |it| &it["lookahead"]), &finding["recommended_lookahead"]);
        let is_worse = savings.windows(2).any(|it| number(&it[1]["cost"]) > number(&it[0]["cost"]) * 1.01);
        assert_eq!(is_worse, finding["text"].to_string().contains("do worse: the default policy"));
        setbacks += usize::from(is_worse);
    }
    assert!(setbacks > 0);
}

#[test]
fn standing_by_is_offered_with_the_empty_lockages_that_it_costs() {
    let shell = Shell::new();
    let problem = "examples/tows.csv --lock examples/tows.toml --lookahead 0";
    let [offered, listed] = ["", "--standby"].map(|flag| shell.json(0, &format!("compare {problem} {flag}")));
    assert!(
        offered["headline"].to_string().contains("and its empty lockages from")
            && list(&offered["runs"]).iter().all(|it| it["standby"] == false)
    );
    let last = list(&listed["runs"]).last().unwrap();
    assert_eq!(
        (&last["standby"], &last["summary"]),
        (&json!(true), &shell.json(0, &format!("plan {problem} --standby"))["summary"])
    );
}

#[test]
fn every_page_and_table_gives_its_assumptions() {
    let shell = Shell::new();
    for command in ["plan", "compare --lookahead 0", "capacity --growth 1"] {
        for format in ["table", "html"] {
            let text = shell
                .ok(&format!("{command} examples/tows.csv --chambers 20m,25m --format {format}"))
                .replace("\n  ", " ");
            assert!(
                ["150 ships from tows.csv", "lockage 20m, turnback 20m by default"]
                    .iter()
                    .all(|it| text.contains(it)),
                "{text}"
            );
        }
    }
}

#[test]
fn hours_and_seconds_keep_their_minutes() {
    let shell = Shell::new();
    shell.write("ships.csv", "arrival\n08:00\n08:00\n");
    assert!(shell.ok("plan ships.csv --chambers 47h46s").contains("Total wait 47h0m46s"));
}

#[test]
fn no_run_beats_the_row_of_hindsight() {
    let shell = Shell::new();
    for seed in 1..4 {
        shell.ok(&format!("generate --lock examples/canal.toml --ships 25 --load 0.9 --up-share 0.5 --seed {seed} -o ships.csv"));
        let result = shell
            .json(0, "compare ships.csv --lock examples/canal.toml --lookahead 0,1h --effort 0 --standby");
        let cost = |run: &Value| run["summary"]["cost"].as_f64().unwrap();
        let hindsight = list(&result["runs"]).iter().find(|run| run["lookahead"] == "all").unwrap();
        assert!(list(&result["runs"]).iter().all(|run| cost(hindsight) <= cost(run)), "seed {seed}");
    }
}

#[test]
fn holding_is_tried_beyond_one_lockage() {
    let shell = Shell::new();
    shell.write("lock.toml", "[[chamber]]\nlockage = '20m'\nmax_ships = 9");
    // Without a hold, the eight miss the first lockage and wait 15m each for the chamber to come back.
    shell.write("ships.csv", format!("arrival,direction\n08:00,up\n{}", "08:25,up\n".repeat(8)));
    let result = shell.json(0, "compare ships.csv --lock lock.toml --lookahead 1h");
    let costs = |policy: &str| -> Vec<&Value> {
        let runs = list(&result["runs"]).iter().filter(|run| run["policy"] == policy);
        runs.map(|run| &run["summary"]["cost"]).collect()
    };
    assert_eq!(json!([costs("keeper"), costs("hold")]), json!([[7200, 1500], [1500]]));
}

#[test]
fn a_flag_that_can_change_nothing_gets_a_notice() {
    let shell = Shell::new();
    shell.write("ships.csv", "arrival\n08:00\n08:03\n09:00\n");
    shell.write("lock.toml", "[[chamber]]\nlockage = '20m'\nmax_ships = 2");
    shell.write("far.toml", "approach = '5m'\n[[chamber]]\nlockage = '20m'\nmax_ships = 2");
    let said = |command: &str| shell.ends(0, &format!("{command} < /dev/null")).err;
    for command in ["plan ships.csv", "capacity ships.csv --growth 1", "dispatch"] {
        let holding = |flags: &str| said(&format!("{command} --policy keeper --hold 5m {flags}"));
        assert!(
            holding("--lock lock.toml --lookahead 0").contains("`--hold` does nothing with no lookahead")
        );
        assert!(holding("--chambers 20m --lookahead 1h").contains("no chamber takes a second ship"));
        assert!(!holding("--lock lock.toml --lookahead 1h").contains("--hold"));
        assert!(!holding("--lock far.toml --lookahead 0").contains("--hold"));
    }
    assert!(said("plan ships.csv --chambers 20m --standby").contains("`--standby` does nothing"));
    assert!(!said("plan ships.csv --chambers 20m --standby --lookahead 0").contains("--standby"));
}
