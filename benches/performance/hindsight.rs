//! The exact search on long logs, and under sizes, closures and overtaking.

use std::fs;
use std::process::Stdio;

use serde_json::Value;

use super::measure::{growth, heading, json, output, peak_memory, run, scratch, seconds, show, side_by_side};
use super::traffic::{SHARED, THREE, generate};

/// The status of the plan just printed, with its gap if it has one.
fn status() -> String {
    let plan: Value = serde_json::from_str(&output()).unwrap();
    let [wait, bound] = ["cost", "lower_bound"].map(|key| plan["summary"][key].as_f64().unwrap());
    if plan["status"] == "optimal" {
        "optimal".into()
    } else {
        format!("gap {:.2}%", 100.0 * (1.0 - bound / wait))
    }
}

pub fn year() {
    let problem = THREE.arguments(110_000, 100, 101);
    heading(&["Threads", "Time", "Peak memory", "Result", "Against one thread"]);
    let (mut times, mut memory, mut plan) = ([0.0; 2], [0.0; 2], None);
    // Twice each, in an order that evens out a drift in the machine's speed.
    for at in [0, 1, 1, 0] {
        let command = format!("plan {problem} --format json --threads {}", at + 1);
        times[at] += seconds(|| memory[at] = peak_memory(&command, Stdio::null())) / 2.0;
        assert!(*plan.get_or_insert_with(output) == output(), "the plan depends on the number of threads");
    }
    for (at, time) in times.into_iter().enumerate() {
        println!(
            "| {} | {} | {:.0} MiB | {} | {:.2} |",
            at + 1,
            show(time),
            memory[at],
            status(),
            times[0] / time
        );
    }
}

pub fn scaling() {
    heading(&["Ten times the ships", "Time", "Ratio", "Memory", "Ratio"]);
    for (sample, label, flags) in
        [(SHARED, "hindsight", ""), (SHARED, "online", "--lookahead 3600"), (THREE, "hindsight", "")]
    {
        let command = |ships| format!("plan {} --format csv {flags}", sample.arguments(ships, 100, 101));
        growth(&format!("{}, {label}, from 2,000", sample.name), [2000, 20_000].map(command));
    }
}

pub fn rules() {
    let recipe = "--ships 500 --rate 17/d --up-share 0.5 --size 2:2,6:1,15:2 --seed 101 --start 2026-09-07";
    let traffic = generate("month.csv", recipe);
    let lock = |name: &str, top: &str, main: &str, auxiliary: &str| {
        let chamber = |lockage| format!("[[chamber]]\nlockage = '{lockage}'\nturnback = '15m'");
        fs::write(scratch(name), [top, &chamber("38m"), main, &chamber("76m"), auxiliary].join("\n"))
            .unwrap();
        format!("plan '{traffic}' --lock '{}' --format json", scratch(name))
    };
    let plain = lock("plain.toml", "", "", "");
    let closed = "closed = [{ from = '2026-09-20 00:00', until = '2026-09-22 00:00' }]";
    let cuts = "from_size = [{ size = 7, lockage = '2h' }]";
    heading(&["Rules", "Time", "Against none", "Peak memory", "Result"]);
    for (label, top, main, auxiliary) in [
        ("main chamber closed for two days", "", closed, ""),
        ("closed, and `overtakes = 2`", "overtakes = 2", closed, ""),
        ("tows fit only the main chamber", "", "", "max_size = 6"),
        ("tows in two cuts, closed, and `overtakes = 2`", "overtakes = 2", closed, cuts),
    ] {
        let command = lock("rules.toml", top, main, auxiliary);
        let [without, with] = side_by_side(5, [&|| run(&plain), &|| run(&command)]);
        let memory = peak_memory(&command, Stdio::null());
        println!("| {label} | {} | {:.1} | {memory:.0} MiB | {} |", show(with), with / without, status());
    }
}

pub fn classes() {
    let classes = [
        "name = 'ferry'\nsize = 40\npriority = 1\nweight = 3",
        "name = 'tanker'\nsize = 110\nchambers = ['north', 'middle']\napart_from = ['ferry']",
        "name = 'barge'\nsize = 80",
    ];
    let (lock, canal) = (scratch("classes.toml"), fs::read_to_string("examples/canal.toml").unwrap());
    let classes = classes.map(|it| format!("[[class]]\n{it}\n")).concat();
    fs::write(&lock, format!("opening_hours = '06:00-22:00'\n{canal}{classes}")).unwrap();
    heading(&[
        "Ships an hour",
        "Rhythm",
        "Hindsight",
        "Result",
        "Seeing 1h ahead",
        "Its cost over the bound",
    ]);
    for (rate, rhythm) in [(3, 0.8), (4, 0.8), (3, 0.0), (6, 0.8)] {
        let mix = "--up-share 0.5 --class ferry:1,tanker:2,barge:7 --seed 102";
        let recipe =
            format!("--lock '{lock}' --ships {} --rate {rate}/h --rhythm {rhythm} {mix}", rate * 720);
        let command = format!("plan '{}' --lock '{lock}'", generate("classes.csv", &recipe));
        let (mut best, mut online) = (Value::Null, Value::Null);
        let (hindsight, result) = (seconds(|| best = json(&command)), status());
        let seeing = seconds(|| online = json(&format!("{command} --lookahead 1h")));
        let ratio =
            online["summary"]["cost"].as_f64().unwrap() / best["summary"]["lower_bound"].as_f64().unwrap();
        println!("| {rate} | {rhythm} | {} | {result} | {} | {ratio:.3} |", show(hindsight), show(seeing));
    }
}
