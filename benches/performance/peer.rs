//! Our whole process against CP-SAT's solver alone.

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

use super::measure::{heading, json, output, quantile, run, scratch, show, side_by_side, succeed};
use super::traffic::{ONE_WAY, SEEDS, SHARED, Sample, TWINS, TWO_WAY};

/// A Python that has OR-Tools.
pub static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let python = scratch("venv/bin/python");
    succeed(Command::new("python3").args(["-m", "venv", &scratch("venv")]));
    succeed(Command::new(&python).args(["-m", "pip", "install", "-r", "benches/requirements.txt"]));
    python
});

/// What a `script` in `benches` makes of `cases`.
pub fn ask(script: &str, cases: &[Value]) -> Vec<Value> {
    fs::write(scratch("cases.json"), serde_json::to_string(cases).unwrap()).unwrap();
    succeed(Command::new(&*PYTHON).args([format!("benches/{script}"), scratch("cases.json")]));
    serde_json::from_str(&output()).unwrap()
}

/// What CP-SAT has at its end.
pub struct Peer {
    /// As `verify` finds it.
    pub wait: f64,
    pub bound: f64,
    /// None unless it has proven its plan.
    pub seconds: Option<f64>,
}

/// It starts from our plan with `lookahead`.
pub fn cp_sat(problem: &str, lock: &str, lookahead: u32) -> Peer {
    let (hint, result) = (scratch("hint.json"), scratch("peer.json"));
    run(&format!("plan {problem} --lookahead {lookahead} -o '{hint}'"));
    succeed(Command::new(&*PYTHON).args(["benches/cp_sat.py", lock, &hint, &result]));
    let theirs: Value = serde_json::from_str(&fs::read_to_string(&result).unwrap()).unwrap();
    Peer {
        wait: json(&format!("verify {problem} --plan '{result}'"))["summary"]["total_wait"].as_f64().unwrap(),
        bound: theirs["bound"].as_f64().unwrap(),
        seconds: theirs["seconds"].as_f64().filter(|_| theirs["proven"] == true),
    }
}

pub fn against_cp_sat() {
    heading(&["Lock", "Ships", "lockmaster", "CP-SAT", "Ratio", "Least ratio", "CP-SAT stops finishing at"]);
    for sample in [TWO_WAY, ONE_WAY, SHARED, TWINS] {
        let finished = |ships| {
            let races = SEEDS.iter().map(|&seed| race(sample, &sample.arguments(ships, 100, seed)));
            Some((ships, races.collect::<Option<Vec<_>>>()?))
        };
        let (ships, races) = (0..8).map_while(|step| finished(15 << step)).last().unwrap();
        let [ours, theirs] = [0, 1].map(|at| show(quantile(races.iter().map(|it| it[at]).collect(), 0.5)));
        let [ratio, least] =
            [0.5, 0.0].map(|share| quantile(races.iter().map(|it| it[1] / it[0]).collect(), share));
        println!(
            "| {} | {ships} | {ours} | {theirs} | {ratio:.0} | {least:.0} | {} |",
            sample.name,
            2 * ships
        );
    }
    let empty = || succeed(&mut Command::new("true"));
    let [idle, empty] = side_by_side(101, [&|| run("--version"), &empty]).map(show);
    println!("\nOf our time, {idle} is starting the process, where `true` takes {empty}.");
}

/// Our time and the peer's, if that finished.
fn race(sample: Sample, problem: &str) -> Option<[f64; 2]> {
    let [ours] = side_by_side(21, [&|| run(&format!("plan {problem} --format csv"))]);
    let optimum = json(&format!("plan {problem}"));
    assert_eq!(optimum["status"], "optimal");
    let least = optimum["summary"]["total_wait"].as_f64().unwrap();
    let Peer { wait, bound, seconds } = cp_sat(problem, &sample.lock(), 2 * sample.slowest_lockage);
    assert!(bound <= least && least <= wait, "{problem}: we prove {least}, CP-SAT has {bound} to {wait}");
    Some([ours, seconds?])
}
