//! `select` beside CP-SAT, with a lookahead, and as the traffic grows.

use std::fs;

use fastrand::Rng;
use lockmaster::*;
use serde_json::json;

use super::measure::{growth, heading, quantile, scratch, show, side_by_side};
use super::peer::ask;

/// Arrivals, works of 1 to 3 and weights of 1 to 20, at twice what the chambers can pass.
fn jobs(times: &[i64], count: usize, seed: u64) -> Vec<[i64; 3]> {
    let (mut rng, rate) = (Rng::with_seed(seed), times.iter().map(|&time| 1.0 / time as f64).sum::<f64>());
    let mut jobs: Vec<_> = (0..count)
        .map(|_| [rng.i64(0..(count as f64 / rate) as i64), rng.i64(1..=3), rng.i64(1..=20)])
        .collect();
    jobs.sort_unstable();
    jobs
}

fn problem(times: &[i64], jobs: &[[i64; 3]]) -> Problem {
    let ship =
        |it: &[i64; 3]| Ship::new(Time::new(it[0])).with_work(Work::new(it[1])).with_weight(it[2] as u32);
    Problem::new(
        Lock::new(times.iter().map(|&it| Chamber::new(Span::new(it)))).unwrap(),
        jobs.iter().map(ship),
    )
    .unwrap()
}

pub fn all() {
    const TIMES: [i64; 4] = [600, 1500, 900, 1200];
    heading(&[
        "Chambers",
        "Ships",
        "lockmaster",
        "CP-SAT",
        "Ratio",
        "Least ratio",
        "Kept with no lookahead",
        "Seeing 1h",
    ]);
    for (times, count) in
        [2, 3, 4].into_iter().flat_map(|chambers| [200, 2000].map(|count| (&TIMES[..chambers], count)))
    {
        let traffics = [101, 102, 103].map(|seed| jobs(times, count, seed));
        let peers =
            ask("cp_sat_select.py", &traffics.each_ref().map(|jobs| json!({ "times": times, "jobs": jobs })));
        let (mut rows, mut finishes) = (Vec::new(), true);
        for (problem, peer) in traffics.iter().map(|jobs| problem(times, jobs)).zip(peers) {
            let [weight, bound, theirs] =
                ["weight", "bound", "seconds"].map(|key| peer[key].as_f64().unwrap());
            let best = select(&problem, Options::new()).unwrap();
            assert!(best.status == Status::Optimal && (weight..=bound).contains(&(best.weight as f64)));
            let [ours] = side_by_side(9, [&|| drop(select(&problem, Options::new()))]);
            let kept = |ahead| {
                select(&problem, Options::new().with_lookahead(Span::new(ahead))).unwrap().weight as f64
                    / best.weight as f64
            };
            rows.push([ours, theirs, theirs / ours, kept(0), kept(3600)]);
            finishes &= weight == bound;
        }
        let column = |at: usize, share| quantile(rows.iter().map(|it| it[at]).collect(), share);
        let ([ours, theirs, ratio, blind, sighted], least) =
            ([0, 1, 2, 3, 4].map(|at| column(at, 0.5)), column(2, 0.0));
        let peer = match finishes {
            true => format!("{} | {ratio:.0} | {least:.0}", show(theirs)),
            false => "does not always finish | |".into(),
        };
        println!("| {} | {count} | {} | {peer} | {blind:.2} | {sighted:.2} |", times.len(), show(ours));
    }

    heading(&["From 100,000 ships to a million", "Time", "Ratio", "Memory", "Ratio"]);
    let files = [100_000, 1_000_000].map(|count| {
        let rows: String = jobs(&TIMES[..2], count, 101)
            .iter()
            .map(|[arrival, work, weight]| format!("{arrival},{work},{weight}\n"))
            .collect();
        let path = scratch(&format!("jobs-{count}.csv"));
        fs::write(&path, format!("arrival,work,weight\n{rows}")).unwrap();
        path
    });
    for (name, chambers) in [("two unequal chambers", "600,1500"), ("two equal chambers", "900,900")] {
        growth(
            name,
            files.each_ref().map(|path| {
                format!("select '{path}' --chambers {chambers} --column weight=weight --format csv")
            }),
        );
    }
}
