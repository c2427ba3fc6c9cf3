//! Locks at which queues clear slowly or never.

use std::fs;

use serde_json::Value;

use super::measure::{Solved, heading, json, scratch, show};
use super::peer::cp_sat;
use super::traffic::{SEEDS, generate};

const SIZES: &str = "--size 40:2,85:4,110:4";

/// So many chambers of 20 minutes, 22, and so on.
fn row(chambers: usize, ships: usize, keys: &str) -> String {
    let chamber = |at| {
        format!(
            "[[chamber]]\nlockage = '{}m'\nturnback = '10m'\nmax_ships = {ships}\nextra_per_ship = '1m'\n{keys}\n",
            20 + 2 * at
        )
    };
    (0..chambers).map(chamber).collect()
}

/// `examples/canal.toml`, closed from one time to another.
fn canal(from: &str, until: &str) -> String {
    let closed =
        format!("[[chamber]]\nclosed = [{{ from = '2026-01-{from}:00', until = '2026-01-{until}:00' }}]");
    fs::read_to_string("examples/canal.toml").unwrap().replace("[[chamber]]", &closed)
}

fn cases() -> Vec<(&'static str, String, String)> {
    let (fog, sized) = (canal("05 04", "05 10"), |flags: &str| format!("{flags} {SIZES}"));
    let real = format!(
        "opening_hours = '05:00-23:00'\n{}[[class]]\nname = 'ferry'\nweight = 3\n",
        row(2, 4, "exchange = '15m'")
    );
    let tows = "approach = '41m'\n[[chamber]]\nlockage = '45m'\nturnback = '10m'\nexchange = '68m'\n\
        [[chamber]]\nlockage = '29m'\nturnback = '10m'\nexchange = '7m'\nmax_size = 1\n";
    vec![
        ("near-capacity", row(2, 4, ""), "--ships 2000 --load 0.85".into()),
        ("overload", row(2, 4, ""), "--ships 2000 --load 1.5".into()),
        ("three-chambers", row(3, 4, ""), "--ships 2000 --load 0.7".into()),
        ("large-lockages", row(2, 20, ""), "--ships 2000 --load 0.7".into()),
        ("fog", fog.clone(), sized("--ships 2000 --load 0.5")),
        ("closed-a-day", canal("05 06", "06 06"), sized("--ships 2000 --load 0.5")),
        (
            "daily-peaks",
            fs::read_to_string("examples/canal.toml").unwrap(),
            sized("--ships 2000 --load 0.6 --rhythm 0.8"),
        ),
        ("fog-overtaking", format!("overtakes = 2\n{fog}"), sized("--ships 300 --load 0.5")),
        (
            "uneven-overtaking",
            format!("overtakes = 5\n{}", row(2, 4, "")),
            "--ships 300 --load 0.6 --work 1:4,1.2:3,1.5:2,2:1".into(),
        ),
        ("four-chambers", row(4, 4, ""), "--ships 300 --load 0.7".into()),
        ("six-chambers", row(6, 4, ""), "--ships 300 --load 0.7".into()),
        ("weights, exchange and hours", real, "--ships 2000 --load 0.45 --class ferry:1,:4".into()),
        (
            "a week of tows, as fitted to Locks 27",
            tows.into(),
            "--ships 120 --rate 17/d --size 0:3,1:2,6:4,15:3".into(),
        ),
    ]
}

/// The lock's path, and the arguments that name it and its traffic.
fn problem(text: &str, flags: &str, seed: u64) -> (String, String) {
    let lock = scratch("crowded.toml");
    fs::write(&lock, text).unwrap();
    let traffic = generate("crowded.csv", &format!("--lock '{lock}' --seed {seed} --up-share 0.5 {flags}"));
    (lock.clone(), format!("'{traffic}' --lock '{lock}'"))
}

pub fn gaps() {
    heading(&["Case", "Costs in minutes", "Gaps", "Slowest"]);
    for (name, text, flags) in cases() {
        let runs = SEEDS.map(|seed| Solved::by(&problem(&text, &format!("--step 1m {flags}"), seed).1));
        println!("| {name} | {} |", Solved::cells(&runs, 60.0));
    }
}

/// The peer's model has identical ships, no overtaking and no closures, and counts in plain seconds.
pub fn beside_cp_sat() {
    heading(&["First 120 ships", "Our plan", "Our bound", "Our time", "CP-SAT's plan", "Its bound"]);
    let is_covered =
        |it: &(_, String, String)| it.1.starts_with("[[chamber]]") && it.2.matches("--").count() == 2;
    for (name, text, flags) in cases().into_iter().filter(is_covered) {
        let in_seconds = |part: &str| match part.strip_suffix('m').and_then(|it| it.parse::<u32>().ok()) {
            Some(minutes) => (60 * minutes).to_string(),
            None => part.to_owned(),
        };
        let load = flags.rsplit(' ').next().unwrap();
        let text: String = text.split('\'').map(in_seconds).collect();
        let (lock, problem) = problem(&text, &format!("--step 60 --ships 120 --load {load}"), SEEDS[0]);
        let (Solved { cost, bound, seconds }, peer) = (Solved::by(&problem), cp_sat(&problem, &lock, 2700));
        assert!(bound <= peer.wait && peer.bound <= cost, "{name}: a bound is above a plan");
        let [cost, bound, theirs, their_bound] = [cost, bound, peer.wait, peer.bound].map(|it| it / 60.0);
        println!("| {name} | {cost:.0} | {bound:.0} | {} | {theirs:.0} | {their_bound:.0} |", show(seconds));
    }
}

pub fn online() {
    heading(&["Two hours in view", "Wait in minutes", "Time"]);
    for (name, text, flags) in cases().into_iter().take(4) {
        let (_, problem) = problem(&text, &format!("--step 1m {flags}"), SEEDS[0]);
        let Solved { cost, seconds, .. } = Solved::by(&format!("{problem} --lookahead 2h"));
        println!("| {name} | {:.0} | {} |", cost / 60.0, show(seconds));
    }
    heading(&["Ships an hour", "Wait when standing by, over that without", "Empty lockages without", "With"]);
    for rate in [1, 3, 6, 10] {
        let lock = "[[chamber]]\nlockage = '25m'\nturnback = '800s'\nmax_ships = 4\n".repeat(2);
        let (_, problem) = problem(&lock, &format!("--ships 2000 --rate {rate}/h"), SEEDS[0]);
        let [without, with] =
            ["", "--standby"].map(|flag| json(&format!("plan {problem} --lookahead 0 {flag}")));
        let wait = |plan: &Value| plan["summary"]["total_wait"].as_f64().unwrap();
        let [before, after] = [&without, &with].map(|plan| &plan["summary"]["empty_lockages"]);
        println!("| {rate} | {:.2} | {before} | {after} |", wait(&with) / wait(&without));
    }
}
