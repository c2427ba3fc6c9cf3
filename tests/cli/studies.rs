//! `check`, `advise`, `adversary`, `compare` and `generate`.

use serde_json::json;

use crate::shell::{Shell, each, list};

#[test]
fn check_gives_a_plan_or_a_conflict() {
    let shell = Shell::new();
    shell.write("ships.csv", "0\n0.5\n1\n100\n200\n200\n201\n");
    let conflict = &shell.json(1, "check ships.csv --chambers 2,4")["conflict"];
    assert_eq!((&conflict["ships"], &conflict["pattern"]), (&json!([1, 2, 3]), &json!("triangle")));
    let all = shell.json(1, "check ships.csv --chambers 2,4 --all");
    assert_eq!(each(&all["conflicts"], "ships"), json!([[1, 2, 3], [5, 6, 7]]));
    assert!(shell.ends(1, "check ships.csv --chambers 2,4 --format dot").out.contains("  1 -- 3;"));

    let yes = shell.json(0, "check ships.csv --chambers 2,4,5");
    shell.write("plan.json", yes["plan"].to_string());
    assert_eq!(
        shell.json(0, "verify ships.csv --chambers 2,4,5 --plan plan.json")["summary"]["total_wait"],
        0
    );
}

#[test]
fn advise_tells_a_bound_from_none_and_from_unknown() {
    let shell = Shell::new();
    for (flags, expected) in [
        ("1,3 --max-work 1", json!([true, 3, 4])),
        ("20m,45m", json!([true, 2400, 2400])),
        ("2,3", json!([false, null, null])),
        ("1,3 --max-work unbounded", json!([false, null, null])),
        ("1,2,3", json!([null, null, null])),
    ] {
        let advice = shell.json(0, &format!("advise --chambers {flags}"));
        assert_eq!(
            json!(["guarantee", "lookahead", "published_lookahead"].map(|key| &advice[key])),
            expected
        );
    }
}

#[test]
fn locks_are_reported_in_the_order_given() {
    let shell = Shell::new();
    shell.write("ships.csv", "0\n5\n10\n60\n");
    shell.write("b.toml", "name = 'B'\n[[chamber]]\nlockage = 7\n");
    for (command, members) in [("compare --lookahead 0", "findings"), ("capacity --growth 1", "runs")] {
        for (locks, names) in [
            ("--chambers 9 --lock b.toml", json!(["9", "B"])),
            ("--lock b.toml --chambers 9", json!(["B", "9"])),
            ("--chambers 9 --lock b.toml --chambers 9", json!(["9 (1)", "B", "9 (3)"])),
        ] {
            assert_eq!(each(&shell.json(0, &format!("{command} ships.csv {locks}"))[members], "lock"), names);
        }
    }
}

#[test]
fn saved_adversaries_defeat_the_policy() {
    let shell = Shell::new();
    for lock in ["--chambers 20m,30m", "--chambers 2,3"] {
        let lookahead = if lock.contains("0m") { "1h" } else { "9" };
        shell.ok(&format!("adversary {lock} --lookahead {lookahead} --save hard"));
        let waits = [1, 2].map(|number| {
            shell.ok(&format!("check hard-{number}.csv {lock}"));
            shell.json(0, &format!("plan hard-{number}.csv {lock} --lookahead {lookahead}"))["summary"]["total_wait"] != 0
        });
        assert!(waits[0] != waits[1]);
    }
    assert_eq!(list(&shell.json(0, "adversary --chambers 1,3 --lookahead 9 --ratio 50")["traffic"]).len(), 1);
    shell.ends(1, "adversary --chambers 20m,45m --lookahead 40m");
    shell.ends(3, "adversary --chambers 0.000001,0.000003 --lookahead 1 --ratio 1000");
}

#[test]
fn every_compared_run_equals_plan() {
    let shell = Shell::new();
    let problem = "cases/shared-lockages-30.csv --lock cases/shared-lockages.toml --objective passage";
    let runs = &shell.json(0, &format!("compare {problem} --lookahead 0,1800"))["runs"];
    let policies =
        ["fcfs", "hold", "lookahead", "fcfs", "hold", "lookahead", "lookahead", "keeper", "keeper", "keeper"];
    assert_eq!(each(runs, "policy"), json!(policies));
    for run in list(runs) {
        let hold = run["hold"].as_u64().map(|hold| format!("--hold {hold}")).unwrap_or_default();
        let plan = shell.json(
            0,
            &format!("plan {problem} --policy {} --lookahead {} {hold}", run["policy"], run["lookahead"]),
        );
        assert_eq!((&plan["summary"], &plan["status"]), (&run["summary"], &run["status"]));
    }
}

#[test]
fn compare_keeps_the_locks_that_it_can_run() {
    let shell = Shell::new();
    shell.write("small.toml", "name = 'Small'\n[[chamber]]\nlockage = '20m'\nmax_size = 3\n");
    let result =
        shell.json(0, "compare examples/tows.csv --lock small.toml --lock examples/tows.toml --lookahead 1h");
    assert_eq!(each(&result["failed"], "lock"), json!(["Small"]));
    assert_eq!(each(&result["runs"], "lock"), json!(vec!["Tow lock"; 4]));
}

#[test]
fn compare_tries_the_advised_lookahead_and_admits_a_bound() {
    let shell = Shell::new();
    let result = shell.json(0, "compare examples/morning.csv --chambers 20m,45m");
    assert!(list(&each(&result["runs"], "lookahead")).contains(&json!(2400)));
    let hurried =
        shell.json(0, "compare examples/canal.csv --lock examples/canal.toml --lookahead 0 --effort 0");
    assert!(hurried["findings"][0]["text"].as_str().unwrap().contains("only bounded"));
}

#[test]
fn errors_in_estimates_cost_something_and_none_cost_nothing() {
    let shell = Shell::new();
    let waits = |error: &str| {
        let flags = format!("--lock cases/shared-lockages.toml --lookahead 3600 --eta-error {error}");
        let result = shell.json(0, &format!("compare cases/shared-lockages-150.csv {flags}"));
        [2, 3].map(|run| result["runs"][run]["summary"]["total_wait"].as_f64().unwrap())
    };
    let ([exact, unharmed], [_, harmed]) = (waits("0"), waits("3000"));
    assert!(exact == unharmed && exact < harmed);
}

/// A seed gives the same file in every release, so the examples' traffic must never change.
#[test]
fn generated_traffic_is_fixed_for_good() {
    let shell = Shell::new();
    for (file, recipe) in [
        (
            "examples/tows.csv",
            "--ships 150 --rate 22/d --up-share 0.5 --size 2:2,6:1,15:2 --seed 4 --step 1m",
        ),
        (
            "examples/canal.csv",
            "--ships 300 --rate 7/h --up-share 0.5 --rhythm 0.5 --size 40:1,85:2,110:2 --seed 4 --step 1m",
        ),
        ("frozen/generated.csv", "--ships 8 --chambers 2,5 --load 0.8 --work 1:3,2.5:1"),
    ] {
        assert_eq!(shell.ok(&format!("generate {recipe}")), shell.read(file));
    }
}

#[test]
fn savings_are_measured_from_no_lookahead_whatever_the_list() {
    let shell = Shell::new();
    shell.write("ships.csv", "arrival,direction\n0,up\n60,up\n120,up\n");
    let [without, with] = ["30", "0,30"]
        .map(|list| shell.json(0, &format!("compare ships.csv --chambers 20 --lookahead {list}")));
    assert_eq!((&without["findings"], list(&without["runs"]).len()), (&with["findings"], 4));
    assert_eq!(without["findings"][0]["enough_lookahead"], 30);
    assert_eq!(shell.json(0, "compare ships.csv --chambers 20 --time-limit 0")["cut_short"], true);
}
