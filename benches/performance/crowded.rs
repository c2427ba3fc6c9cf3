//! Locks at which queues clear slowly or never.

use std::fs;

use serde_json::Value;

use super::measure::{heading, json, scratch, seconds, show};
use super::traffic::generate;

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

pub fn gaps() {
    heading(&["Case", "Cost in minutes", "Gap", "Time"]);
    for (name, text, flags) in cases() {
        let (lock, mut plan) = (scratch("crowded.toml"), Value::Null);
        fs::write(&lock, text).unwrap();
        let traffic =
            generate("crowded.csv", &format!("--lock '{lock}' --seed 101 --up-share 0.5 --step 1m {flags}"));
        let time = seconds(|| plan = json(&format!("plan '{traffic}' --lock '{lock}'")));
        let [cost, bound] = ["cost", "lower_bound"].map(|key| plan["summary"][key].as_f64().unwrap());
        let gap =
            if cost == bound { "proven".into() } else { format!("{:.1}%", 100.0 * (1.0 - bound / cost)) };
        println!("| {name} | {:.0} | {gap} | {} |", cost / 60.0, show(time));
    }
}
