//! The invented locks and the jobs of `tests/cases/realistic`, where ships overtake.

use std::fs;

use fastrand::Rng;
use serde_json::{Value, json};

use super::measure::{Solved, heading, json, scratch, show};
use super::peer::ask;
use super::traffic::SEEDS;

const LOCKS: [&str; 5] = ["delta", "sea-canal", "booked", "tows", "yachts"];

/// Jobs in free order. Their columns are the arrival, the work and the weight.
struct Jobs {
    name: &'static str,
    machine_times: &'static [i64],
    is_passage: bool,
}

const JOBS: [Jobs; 3] = [
    Jobs { name: "one-machine", machine_times: &[1], is_passage: false },
    Jobs { name: "related-machines", machine_times: &[2, 3, 6], is_passage: true },
    Jobs { name: "at-once", machine_times: &[1; 4], is_passage: false },
];

/// Draws traffic like the case's own, and returns the rows and the arguments that name them with the lock.
///
/// Each ship is a copy of a random one. It arrives in the same twelfth of the period as another random one.
fn drawn(name: &str, seed: u64) -> (Vec<String>, String) {
    let case = format!("tests/cases/realistic/{name}");
    let text = fs::read_to_string(format!("{case}.csv")).unwrap();
    let (header, rows) = text.split_once('\n').unwrap();
    let (arrivals, ships): (Vec<&str>, Vec<&str>) =
        rows.lines().map(|row| row.split_once(',').unwrap()).unzip();
    let arrivals: Vec<u64> = arrivals.iter().map(|arrival| arrival.parse().unwrap()).collect();
    let (mut rng, twelfth) = (Rng::with_seed(seed), arrivals[arrivals.len() - 1] / 12 + 1);
    let mut draw = || rng.choice(&arrivals).unwrap() / twelfth * twelfth + rng.u64(..twelfth);
    let mut arrivals: Vec<u64> = ships.iter().map(|_| draw()).collect();
    arrivals.sort_unstable();
    let rows: Vec<String> =
        arrivals.iter().map(|arrival| format!("{arrival},{}", rng.choice(&ships).unwrap())).collect();
    let traffic = scratch(&format!("{name}-{seed}.csv"));
    fs::write(&traffic, format!("{header}\n{}\n", rows.join("\n"))).unwrap();
    (rows, format!("'{traffic}' --lock {case}.toml"))
}

pub fn locks() {
    heading(&[
        "Lock",
        "Costs in minutes",
        "Gaps",
        "Slowest",
        "Seeing 60 minutes: cost over hindsight's",
        "Slowest",
    ]);
    for name in LOCKS {
        let problems = SEEDS.map(|seed| drawn(name, seed).1);
        let hindsight = problems.each_ref().map(|problem| Solved::by(problem));
        let online = problems.map(|problem| Solved::by(&format!("{problem} --lookahead 60")));
        let ratios =
            online.iter().zip(&hindsight).map(|(online, best)| format!("{:.3}", online.cost / best.cost));
        let ratios = ratios.collect::<Vec<_>>().join(", ");
        println!(
            "| {name} | {} | {ratios} | {} |",
            Solved::cells(&hindsight, 1.0),
            show(Solved::slowest(&online))
        );
    }
}

pub fn jobs() {
    heading(&["Jobs", "Costs", "Gaps", "Slowest", "CP-SAT's cost over ours", "Its gaps"]);
    for Jobs { name, machine_times, is_passage } in JOBS {
        let (mut ours, mut cases) = (Vec::new(), Vec::new());
        for (rows, problem) in SEEDS.map(|seed| drawn(name, seed)) {
            let objective = if is_passage { "passage" } else { "wait" };
            let problem = format!("{problem} --column weight=weight --objective {objective}");
            ours.push(Solved::by(&problem));
            let hint = json(&format!("plan {problem} --lookahead 0"));
            let job = |(row, hinted): (&String, &Value)| {
                let machine = hinted["chamber"].as_str().unwrap().parse::<i64>().unwrap() - 1;
                let own = row.split(',').map(|cell| cell.parse::<i64>().unwrap());
                own.chain([machine, hinted["start"].as_i64().unwrap()]).collect::<Vec<_>>()
            };
            let jobs: Vec<_> = rows.iter().zip(hint["ships"].as_array().unwrap()).map(job).collect();
            cases.push(json!({ "times": machine_times, "passage": is_passage, "jobs": jobs }));
        }
        let (mut ratios, mut gaps) = (Vec::new(), Vec::new());
        for (ours, peer) in ours.iter().zip(ask("cp_sat_jobs.py", &cases)) {
            let [cost, bound] = ["cost", "bound"].map(|key| peer[key].as_f64().unwrap());
            assert!(ours.bound <= cost && bound <= ours.cost, "{name}: a bound is above a plan");
            ratios.push(format!("{:.2}", cost / ours.cost));
            gaps.push(format!("{:.0}%", 100.0 * (1.0 - bound.max(0.0) / cost)));
        }
        println!("| {name} | {} | {} | {} |", Solved::cells(&ours, 1.0), ratios.join(", "), gaps.join(", "));
    }
}
