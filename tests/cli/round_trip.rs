//! A plan that we write opens again as the same ships.

use serde_json::{Value, json};

use crate::case::file;

#[test]
fn what_is_written_reads_back() {
    let names = [
        "A\0B",
        "\0\0\0\0",
        "=1+1",
        "two\nlines, 12",
        "\"",
        "ETA",
        "Möwe",
        "AM",
        "a;b|c\td",
        "_x0041_",
        "\u{1a}",
    ];
    for (arrivals, lock) in [
        (["2026-09-10T00:00:00", "2026-09-11T00:00:00"], "--chambers 24h,24h"),
        (
            ["2026-03-29T00:00:00+01:00", "2026-03-30T00:00:00+02:00"],
            "--chambers 20m --time-zone Europe/Berlin",
        ),
        (["00:00", "00:00"], "--chambers 20m"),
        (["0.125", "1500"], "--chambers 2"),
    ] {
        let ships = names
            .iter()
            .zip(arrivals.iter().cycle())
            .map(|(name, arrival)| json!({ "name": name, "arrival": arrival }));
        let case = file(ships.collect::<Value>().to_string(), lock);
        let ships_in = |name: &str| case.shell.json(0, &format!("plan {name} {lock}"))["ships"].clone();
        for output in ["plan.csv", "plan.xlsx", "plan.json"] {
            case.shell.ok(&format!("{} --explain -o {output}", case.command));
            assert_eq!(ships_in(output), ships_in("ships"), "{output}");
        }
    }
}
