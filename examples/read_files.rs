//! Reads a log and a lock file, plans with an hour in view, and says what other lookaheads would give.
//!
//! `cargo run --example read_files`

use lockmaster::{Comparison, LockFile, Options, Policy, ReadOptions, Traffic, Wording, plan, write_plan};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lock = LockFile::read("examples/canal.toml")?;
    let traffic = Traffic::read("examples/canal.csv", [&lock], &ReadOptions::new())?;
    for notice in traffic.notices() {
        eprintln!("note: {notice}");
    }
    let (problem, notation) = (traffic.problem(&lock)?, traffic.notation());

    let hour = notation.parse_span("1h")?;
    let plan = plan(&problem, Options::new().with_lookahead(hour).with_reasons(true))?;
    let wording = Wording::of(&problem, plan.objective, notation);
    for lockage in plan.lockages.iter().take(3) {
        let chamber = &problem.lock().chambers()[lockage.chamber].name;
        let why = wording.sentence(lockage).unwrap_or_default();
        println!("{}, chamber {chamber}: {why}", notation.show_time(lockage.start));
    }
    let mut json = Vec::new();
    write_plan(&mut json, &problem, &plan, notation)?;
    println!("The whole plan is {} bytes of JSON.", json.len());

    let comparison = Comparison::new(Options::new()).with_lookaheads([notation.parse_span("10m")?, hour]);
    for run in comparison
        .run(std::slice::from_ref(&problem))
        .into_iter()
        .filter(|run| run.policy == Policy::Lookahead)
    {
        let seeing = run.lookahead.map_or("every ship".into(), |span| notation.show_span(span));
        println!(
            "Seeing {seeing}, ships wait {} in all.",
            notation.show_span(run.outcome?.summary.total_wait)
        );
    }
    Ok(())
}
