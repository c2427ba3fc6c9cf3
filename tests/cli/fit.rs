//! `fit`, on logs that the keeper made at a known lock.

use fastrand::Rng;
use lockmaster::{Lock, LockFile, ReadOptions, Span};
use serde_json::{Value, json};

use crate::shell::{Shell, list};

fn lock_of(text: &str) -> Lock {
    let file = LockFile::from_bytes("lock.toml", text).unwrap();
    file.lock(&file.notation(&ReadOptions::new())).unwrap()
}

/// Writes `log.csv`, with the chambers or without.
fn keep_a_log(shell: &Shell, lock: &str, recipe: &str, has_chambers: bool) {
    shell.write("true.toml", lock);
    let log = format!(
        "lockmaster generate --lock true.toml --up-share 0.5 {recipe} | lockmaster plan - --lock true.toml --policy keeper --lookahead 0 --format csv"
    );
    let columns = if has_chambers { "3-8" } else { "3,4,6,7" };
    assert_eq!(shell.run(&format!("{log} | cut -d, -f{columns} > log.csv")).code, 0);
}

#[test]
fn it_finds_the_chambers_and_times_of_seeded_locks() {
    let shell = Shell::new();
    for seed in 0..std::env::var("LOCKMASTER_CASES").map_or(24, |count| count.parse().unwrap()) {
        let mut rng = Rng::with_seed(seed);
        let (count, most, are_equal) = (rng.usize(1..=3), [1, 1, 3][rng.usize(..3)], rng.bool());
        let mut chamber = |at| {
            let (lockage, turnback, exchange) =
                (20 + 12 * at + rng.usize(0..10), rng.usize(4..16), rng.usize(0..5) * 6);
            format!(
                "[[chamber]]\nlockage = '{lockage}m'\nturnback = '{turnback}m'\nexchange = '{exchange}m'\nmax_ships = {most}\nextra_per_ship = '{}m'\n",
                most - 1
            )
        };
        let chambers = if are_equal { chamber(0).repeat(count) } else { (0..count).map(chamber).collect() };
        let known = format!("approach = '{}m'\n{chambers}", rng.usize(0..4) * 8);
        keep_a_log(&shell, &known, &format!("--ships 400 --load 0.35 --seed {seed}"), seed % 4 == 0);

        let fit = shell.json(0, "fit log.csv --threads 1");
        let times = |text: &str| {
            let lock = lock_of(text);
            let mut chambers: Vec<_> = lock
                .chambers()
                .iter()
                .map(|it| [it.lockage, it.turnback, it.exchange, it.extra_per_ship])
                .collect();
            chambers.sort();
            [chambers.concat(), vec![lock.approach()]].concat()
        };
        let (found, known) = (times(fit["lock"].as_str().unwrap()), times(&known));
        let is_near =
            |(found, known): (&Span, &Span)| (*found - *known).ticks().abs() * 100 <= known.ticks() * 15;
        assert!(
            found.len() == known.len() && found.iter().zip(&known).all(is_near),
            "seed {seed}: {known:?}\n{}",
            fit["lock"]
        );
    }
}

#[test]
fn its_figures_are_those_of_plan_with_the_lock_that_it_wrote() {
    let shell = Shell::new();
    let fit = shell.json(0, "fit examples/river-log.csv -o river.toml");
    assert_eq!(fit["lock"], shell.read("river.toml"));
    assert_eq!(fit, shell.json(0, "fit examples/river-log.csv --threads 1"));
    let flags = format!("--policy {} --lookahead {}s", fit["policy"], fit["lookahead"]);
    let summary =
        &shell.json(0, &format!("plan examples/river-log.csv --lock river.toml {flags}"))["summary"];
    let approach = lock_of(&shell.read("river.toml")).approach().ticks() as f64 / 1e6;
    for (delay, wait) in [("mean_delay", "mean_wait"), ("p90_delay", "p90_wait")] {
        assert!(
            (fit["model"][delay].as_f64().unwrap() - summary[wait].as_f64().unwrap() - approach).abs() < 1e-6
        );
    }
    assert_eq!(fit["gaps"][0]["until"], "2026-01-20T12:00:00");
}

#[test]
fn given_keys_and_comments_are_kept() {
    let shell = Shell::new();
    for (given, chambers) in [
        ("# Mine.\nname = 'River'\napproach = '10m'", 1),
        (
            "# Mine.\nname = 'River'\napproach = '10m'\nchamber = [{ lockage = '41m' }, { max_ships = 2, lockage = '9h' }]",
            2,
        ),
        ("# Mine.\r\nname = 'River'\r\napproach = '10m'\r\n[chamber]\r\nlockage = '41m'", 1),
    ] {
        shell.write("given.toml", given);
        shell.run("lockmaster fit examples/river-log.csv --lock given.toml -o once.toml");
        shell.run("lockmaster fit examples/river-log.csv --lock once.toml -o twice.toml");
        let (text, lock) = (shell.read("twice.toml"), lock_of(&shell.read("twice.toml")));
        assert_eq!(
            (lock.name(), lock.approach(), lock.chambers().len()),
            (Some("River"), Span::new(600), chambers)
        );
        assert!(lock.chambers()[0].lockage == Span::new(41 * 60) || !given.contains("41m"));
        assert!(
            ["# Mine.", "# Fitted to", "# closed"].iter().all(|it| text.matches(it).count() == 1),
            "{text}"
        );
    }
}

#[test]
fn rows_that_cannot_be_measured_are_planned_with_a_notice() {
    let shell = Shell::new();
    let rows: String = (0..40).map(|ship| format!("{0},{0},{1}\n", ship * 100, ship * 100 + 20)).collect();
    shell.write(
        "log.csv",
        format!("arrival,start,end\n{rows}5000,,\n5100,5100,5090\n5200,5190,5230\n5300,soon,5320\n0,0,20\n"),
    );
    let said = shell.run("lockmaster fit log.csv --format json");
    for part in [
        "line 42",
        "is empty",
        "before the start",
        "before the arrival",
        "\"soon\" is not a time",
        "the same values",
    ] {
        assert!(said.err.contains(part), "{part}: {}", said.err);
    }
    let fit: Value = serde_json::from_str(&said.out).unwrap();
    assert_eq!(fit["recorded"]["ships"], 41);
    assert!(
        fit["lock"].as_str().unwrap().contains("lockage = 20\n")
            && fit["assumptions"][0].to_string().contains("45 ships")
    );
    shell.refuses("fit examples/tows.csv", &["tows.csv", "--column start=NAME"]);
}

#[test]
fn times_of_day_follow_the_arrivals_date() {
    let shell = Shell::new();
    let rows: String = (10..30).map(|day| format!("{day}.03.2026;23:50;00:05;00:45;Ost\n")).collect();
    shell.write("log.csv", format!("Datum;Ankunft;Einfahrt;Ende;Kammer\n{rows}"));
    let fit = shell.json(0, "fit log.csv --column start=Einfahrt");
    let lock = lock_of(fit["lock"].as_str().unwrap());
    assert_eq!(
        (lock.approach(), lock.chambers()[0].lockage, &*lock.chambers()[0].name),
        (Span::new(900), Span::new(2400), "Ost")
    );
}

#[test]
fn a_log_whose_halves_differ_does_not_fit_and_still_gives_its_lock() {
    let shell = Shell::new();
    let row = |ship: i32| (ship * 100, ship * 100 + if ship < 30 { 10 } else { 40 });
    let rows: String =
        (0..60).map(row).map(|(arrival, start)| format!("{arrival},{start},{}\n", start + 20)).collect();
    shell.write("log.csv", format!("arrival,start,end\n{rows}"));
    let fit = shell.json(1, "fit log.csv -o lock.toml");
    let means: Vec<_> = list(&fit["held_out"])
        .iter()
        .map(|it| json!([it["recorded"]["mean_delay"], it["model"]["mean_delay"]]))
        .collect();
    assert_eq!(means, [json!([10, 40]), json!([40, 10])]);
    assert!(
        fit["reason"].to_string().contains("halves of the log itself differ")
            && shell.read("lock.toml").contains("does not fit")
    );
}
