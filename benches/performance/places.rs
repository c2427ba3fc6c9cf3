//! Places in the chamber: a day's plan, live decisions, and whether a load fits.

use std::fs;

use fastrand::Rng;
use lockmaster::*;
use serde_json::{Value, json};

use super::measure::{self, heading, quantile, scratch, seconds, show};
use super::peer::ask;
use super::traffic::generate;

/// The classes of `examples/ship-canal.toml`, with their shares.
const MIX: &str =
    "Europe ship:28,large Rhine:34,long Rhine:20,Kempenaar:5,container ship:4,coupled unit:5,push convoy:4";

pub fn day() {
    let canal = fs::read_to_string("examples/ship-canal.toml").unwrap();
    let path = scratch("places.toml");
    heading(&[
        "300 ships in a day",
        "Wait in minutes",
        "Gap",
        "Time",
        "Seeing 1h: wait",
        "Median step",
        "Worst step",
    ]);
    for (name, lock, seed) in [101, 102, 103].into_iter().flat_map(|seed| {
        [
            ("24, 24 and 25 minutes", canal.clone(), seed),
            ("three equal chambers", canal.replace("25m", "24m"), seed),
        ]
    }) {
        fs::write(&path, lock).unwrap();
        let recipe = format!(
            "--lock '{path}' --ships 300 --rate 300/d --up-share 0.5 --step 1m --seed {seed} --class '{MIX}'"
        );
        let (traffic, mut best) = (generate("places.csv", &recipe), Value::Null);
        let time = seconds(|| best = measure::json(&format!("plan '{traffic}' --lock '{path}'")));
        let [cost, bound] = ["cost", "lower_bound"].map(|key| best["summary"][key].as_f64().unwrap() / 60.0);
        let gap =
            if cost == bound { "proven".into() } else { format!("{:.1}%", 100.0 * (1.0 - bound / cost)) };
        let file = LockFile::read(&path).unwrap();
        let problem =
            Traffic::read(&traffic, [&file], &ReadOptions::new()).unwrap().into_problem(&file).unwrap();
        let (wait, steps) = live(&problem, Span::new(3600));
        let [median, worst] = [0.5, 1.0].map(|share| show(quantile(steps.clone(), share)));
        println!(
            "| {name}, seed {seed} | {cost:.0} | {gap} | {} | {:.0} | {median} | {worst} |",
            show(time),
            wait / 60.0
        );
    }

    heading(&["Yachts of 7 to 15 m at 120 × 12 m", "In the first lockage", "Hindsight", "Worst step"]);
    for (count, overtakes) in [(30, 0), (60, 0), (60, 3)] {
        let mut rng = Rng::with_seed(101);
        let ships: Vec<_> = (0..count).map(|_| [rng.i64(70..150), rng.i64(25..45)]).collect();
        let problem = together([1200, 120, 10], &ships);
        let problem =
            Problem::new(problem.lock().clone().with_overtakes(overtakes), problem.ships().to_vec()).unwrap();
        let (worst, mut first) = (quantile(live(&problem, Span::ZERO).1, 1.0), 0);
        let time = seconds(|| first = plan(&problem, Options::new()).unwrap().lockages[0].ships.len());
        println!(
            "| {count} together, `overtakes = {overtakes}` | {first} | {} | {} |",
            show(time),
            show(worst)
        );
    }
}

/// The total wait, and the time from each ship's coming into view to the new proposal.
fn live(problem: &Problem, lookahead: Span) -> (f64, Vec<f64>) {
    let mut dispatcher =
        Dispatcher::new(problem.lock().clone(), Options::new().with_lookahead(lookahead)).unwrap();
    let (mut lockages, mut steps) = (Vec::new(), Vec::new());
    for (id, ship) in problem.ships().iter().enumerate() {
        lockages.extend(dispatcher.advance(ship.arrival - lookahead).unwrap());
        dispatcher.announce(id, ship).unwrap();
        steps.push(seconds(|| drop(dispatcher.proposal())));
    }
    lockages.extend(dispatcher.finish());
    (verify(problem, &lockages).unwrap().total_wait.ticks() as f64 / 1e6, steps)
}

fn together([length, width, clearance]: [i64; 3], ships: &[[i64; 2]]) -> Problem {
    let chamber = Chamber::new(Span::new(20)).with_length_and_width(Size::new(length), Size::new(width));
    let ship =
        |it: &[i64; 2]| Ship::new(Time::ZERO).with_length(Size::new(it[0])).with_beam(Size::new(it[1]));
    Problem::new(
        Lock::new([chamber]).unwrap().with_clearance(Size::new(clearance)).unwrap(),
        ships.iter().map(ship),
    )
    .unwrap()
}

/// Each chamber is just so long that the load takes 75 to 100% of its area, where neither answer is plain.
pub fn beside_cp_sat() {
    heading(&[
        "Loads",
        "Fit",
        "We cannot tell",
        "CP-SAT cannot",
        "Our median",
        "Our worst",
        "Its median",
        "Median ratio",
        "Ratio of sums",
    ]);
    let fleet = [[85, 10], [110, 12], [135, 12]]
        .repeat(4)
        .into_iter()
        .chain([[55, 7], [135, 15], [186, 12], [190, 23]])
        .collect::<Vec<_>>();
    for (name, is_fleet, counts) in [
        ("the fleet", true, 4..=8),
        ("the fleet", true, 9..=12),
        ("all different", false, 4..=8),
        ("all different", false, 9..=12),
    ] {
        let (mut rng, mut cases, mut ours) = (Rng::with_seed(101), Vec::new(), Vec::new());
        for _ in 0..30 {
            let count = rng.usize(counts.clone());
            let draw = |_| {
                if is_fleet { fleet[rng.usize(..fleet.len())] } else { [rng.i64(38..136), rng.i64(5..13)] }
            };
            let ships: Vec<[i64; 2]> = (0..count).map(draw).collect();
            let area: i64 = ships.iter().map(|it| (it[0] + 5) * it[1]).sum();
            let length =
                ships.iter().fold(100 * area / 24 / rng.i64(75..=100), |length, it| length.max(it[0]));
            let problem = together([length, 24, 5], &ships);
            let mut lockages = [Lockage::new(0, None, Time::ZERO, Time::new(20), (0..count).collect())];
            let mut is_decided = false;
            let time = seconds(|| is_decided = find_places(&problem, &mut lockages).is_empty());
            ours.push((is_decided.then(|| verify(&problem, &lockages).is_ok()), time));
            cases.push(json!({ "length": length, "width": 24, "clearance": 5, "ships": ships }));
        }
        let theirs = ask("cp_sat_places.py", &cases);
        let both = ours.iter().zip(&theirs).filter_map(|(&(fits, time), theirs)| {
            assert_eq!(theirs["fits"].as_bool()?, fits?);
            Some([time, theirs["seconds"].as_f64()?])
        });
        let both: Vec<[f64; 2]> = both.collect();
        let sum = |at: usize| both.iter().map(|it| it[at]).sum::<f64>();
        let [median, worst] =
            [0.5, 1.0].map(|share| show(quantile(ours.iter().map(|it| it.1).collect(), share)));
        println!(
            "| {} to {} ships, {name} | {} | {} | {} | {median} | {worst} | {} | {:.0} | {:.1} |",
            counts.start(),
            counts.end(),
            ours.iter().filter(|it| it.0 == Some(true)).count(),
            ours.iter().filter(|it| it.0.is_none()).count(),
            theirs.iter().filter(|it| it["fits"].is_null()).count(),
            show(quantile(both.iter().map(|it| it[1]).collect(), 0.5)),
            quantile(both.iter().map(|it| it[1] / it[0]).collect(), 0.5),
            sum(1) / sum(0),
        );
    }
}
