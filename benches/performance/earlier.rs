//! This build beside an earlier one, whose binary `LOCKMASTER_EARLIER` names.

use std::process::Command;

use super::files::converted;
use super::measure::{heading, output, run, show, side_by_side, succeed};
use super::traffic::{ONE_WAY, SHARED, THREE, TWO_WAY, generate};

pub fn side_by_side_with_this() {
    let Some(earlier) = std::env::var_os("LOCKMASTER_EARLIER") else {
        return println!("\nSet LOCKMASTER_EARLIER to the binary of an earlier build.");
    };
    let tows =
        generate("tows.csv", "--ships 20000 --rate 17/d --up-share 0.5 --size 2:2,6:1,15:2 --seed 101");
    let plan = |problem: String, flags: &str| format!("plan {problem} --format csv --threads 1 {flags}");
    let mut cases = vec![
        ("two-way, hindsight", plan(TWO_WAY.arguments(50_000, 100, 101), "")),
        ("shared-lockages, hindsight", plan(SHARED.arguments(20_000, 100, 101), "")),
        ("three-chambers, hindsight", plan(THREE.arguments(1000, 100, 101), "")),
        ("tows that may overtake, hindsight", plan(format!("'{tows}' --lock examples/tows.toml"), "")),
        ("shared-lockages, online", plan(SHARED.arguments(5000, 100, 101), "--lookahead 3600")),
        ("two-way, `fcfs`", plan(TWO_WAY.arguments(100_000, 100, 101), "--lookahead 3600 --policy fcfs")),
        ("`compare`", format!("compare {} --format csv --threads 1", SHARED.arguments(1000, 100, 101))),
        ("a million ships", plan(ONE_WAY.arguments(1_000_000, 100, 101), "")),
    ];
    cases.extend(["json", "xml", "xlsx"].map(|format| (format, converted(50_000, format))));
    heading(&["Work", "Earlier", "Now", "Ratio", "Output"]);
    for (label, command) in cases {
        let before = || succeed(Command::new(&earlier).args(shlex::split(&command).unwrap()));
        before();
        let expected = output();
        run(&command);
        let bytes = if output() == expected { "the same" } else { "differs" };
        let [then, now] = side_by_side(9, [&before, &|| run(&command)]);
        println!("| {label} | {} | {} | {:.2} | {bytes} |", show(then), show(now), now / then);
    }
}
