//! `capacity`, against the formula of a queue.

use serde_json::{Value, json};

use crate::shell::{Shell, each, list};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn one_chamber_under_poisson_arrivals_is_the_m_d_1_queue() {
    let shell = Shell::new();
    shell.ok("generate --ships 20000 --rate 6/h -o ships.csv");
    let result = shell.json(0, "capacity ships.csv --chambers 5m --growth 0.6,1,1.6,2.2 --norm 5m");
    let runs = list(&result["runs"]);
    let load = number(&runs[1]["intensity_over_capacity"]);
    assert!((load - 0.5).abs() < 0.01);
    for run in &runs[..3] {
        let (load, wait) = (load * number(&run["growth"]), number(&run["mean_wait"]));
        assert!((wait / (150.0 * load / (1.0 - load)) - 1.0).abs() < 0.1, "{run}");
        assert!(number(&run["low"]) < wait && wait < number(&run["high"]));
    }
    assert_eq!(each(&result["runs"], "grows_without_end"), json!([false, false, false, true]));
    assert!((number(&result["limits"][0]["growth"]) * load * 1.5 - 1.0).abs() < 0.03);
}

#[test]
fn grown_traffic_keeps_its_rhythm_and_a_seed_gives_the_same_bytes() {
    let shell = Shell::new();
    let arrival = |ship: i32| {
        format!("2026-03-{:02} {}:{:02}\n", 2 + ship / 24 * 7 + ship / 6 % 4, 9 + ship % 6, ship * 7 % 60)
    };
    shell.write("days.csv", format!("arrival\n{}", (0..96).map(arrival).collect::<String>()));
    shell.write(
        "lock.toml",
        "time_zone = 'America/Chicago'\nopening_hours = 'Mo-Th 09:00-15:01'\n[[chamber]]\nlockage = '1s'",
    );
    let command = "capacity days.csv --lock lock.toml --growth 2";
    assert!(number(&shell.json(0, command)["runs"][0]["high"]) < 1.0, "ships come while the lock is closed");
    let [one, two, other] = ["--threads 1", "--threads 2", "--seed 2"]
        .map(|flag| shell.ok(&format!("{command} {flag} --format csv")));
    assert!(one == two && one != other);
}

#[test]
fn a_norm_that_no_traffic_meets_has_no_limit() {
    let shell = Shell::new();
    shell.write("lock.toml", "opening_hours = '06:00-10:00'\n[[chamber]]\nlockage = '20m'");
    let limits = &shell
        .json(0, "capacity examples/tows.csv --lock lock.toml --chambers 20m,20m --growth 1 --norm 30m")["limits"];
    assert!(
        limits[0]["growth"].is_null()
            && limits[0]["text"].to_string().contains("however few")
            && number(&limits[1]["growth"]) > 1.0
    );
    shell.write("once.csv", "arrival\n5\n5\n");
    shell.refuses("capacity once.csv --chambers 20", &["once.csv", "longer log"]);
    shell.refuses("capacity examples/tows.csv --chambers 20m --growth 0", &["above 0"]);
}
