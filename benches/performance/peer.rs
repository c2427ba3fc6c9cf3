//! Our whole process against CP-SAT's solver alone.

use std::fs;
use std::process::Command;

use serde_json::Value;

use super::measure::{heading, json, quantile, run, scratch, show, side_by_side, succeed};
use super::traffic::{ONE_WAY, SHARED, Sample, TWINS, TWO_WAY};

const LOADS: [(&str, u32); 3] = [("light", 70), ("usual", 100), ("heavy", 150)];
/// The search was tuned on seeds below 100.
const SEEDS: [u64; 3] = [101, 102, 103];
/// What an unfinished run counts as, in seconds.
const LIMIT: f64 = 30.0;

pub fn against_cp_sat() {
    let python = scratch("venv/bin/python");
    succeed(Command::new("python3").args(["-m", "venv", &scratch("venv")]));
    succeed(Command::new(&python).args(["-m", "pip", "install", "-r", "benches/requirements.txt"]));
    heading(&["Lock", "Ships", "Load", "lockmaster", "CP-SAT", "Proven by it", "Ratio", "Least ratio"]);
    let cases = [
        (TWO_WAY, 120, &LOADS[..]),
        (ONE_WAY, 120, &LOADS),
        (SHARED, 30, &LOADS[1..2]),
        (SHARED, 60, &LOADS),
        (TWINS, 120, &LOADS[1..2]),
    ];
    for (sample, ships, loads) in cases {
        for &(load, percent) in loads {
            let races = SEEDS.map(|seed| race(&python, sample, &sample.arguments(ships, percent, seed)));
            let ours = quantile(races.map(|race| race.0).into(), 0.5);
            let theirs = quantile(races.map(|race| race.1.unwrap_or(LIMIT)).into(), 0.5);
            let mut ratios = races.map(|(ours, theirs)| (theirs.unwrap_or(LIMIT) / ours, theirs.is_none()));
            ratios.sort_by(|one, other| one.0.total_cmp(&other.0));
            let more = |unfinished| if unfinished { "more than " } else { "" };
            let [least, median, _] =
                ratios.map(|(ratio, unfinished)| format!("{}{ratio:.0}", more(unfinished)));
            println!(
                "| {} | {ships} | {load} | {} | {}{} | {} of 3 | {median} | {least} |",
                sample.name,
                show(ours),
                more(theirs == LIMIT),
                show(theirs),
                races.iter().filter(|race| race.1.is_some()).count()
            );
        }
    }
    let [idle] = side_by_side(101, [&|| run("--version")]);
    println!("\nOf our time, {} is starting the process, as `lockmaster --version` shows.", show(idle));
}

/// Our time, and the peer's if it finished.
fn race(python: &str, sample: Sample, problem: &str) -> (f64, Option<f64>) {
    let [ours] = side_by_side(21, [&|| run(&format!("plan {problem} --format csv"))]);
    let optimum = json(&format!("plan {problem}"));
    assert_eq!(optimum["status"], "optimal");

    let (hint, result) = (scratch("hint.json"), scratch("peer.json"));
    run(&format!("plan {problem} --lookahead {} -o '{hint}'", 2 * sample.slowest_lockage));
    succeed(Command::new(python).args(["benches/cp_sat.py", &sample.lock(), &hint, &result]));
    let theirs: Value = serde_json::from_str(&fs::read_to_string(&result).unwrap()).unwrap();
    let wait = |plan: &Value| plan["summary"]["total_wait"].as_u64().unwrap();
    let (least, found) = (wait(&optimum), wait(&json(&format!("verify {problem} --plan '{result}'"))));
    let proven = theirs["proven"] == true;
    assert!(found == least || (found > least && !proven), "{problem}: we prove {least}, CP-SAT has {found}");
    (ours, theirs["seconds"].as_f64().filter(|_| proven))
}
