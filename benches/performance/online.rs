//! How close the dispatcher comes to hindsight, how long it thinks, and `compare` on two threads.

use lockmaster::{Dispatcher, Options, Policy, Problem, Span, plan};

use super::measure::{heading, json, quantile, run, seconds, show, side_by_side};
use super::samples::sample_traffic;
use super::traffic::{ONE_WAY, SHARED, THREE, TWO_WAY};

pub fn quality() {
    let wait = |problem: &Problem, options| plan(problem, options).unwrap().summary.total_wait.ticks() as f64;
    let runs = [ONE_WAY, TWO_WAY, SHARED, THREE].map(|sample| {
        let problems = (101..121).map(|seed| sample_traffic(sample.name, seed, 300));
        (sample, problems.map(|problem| (wait(&problem, Options::new()), problem)).collect::<Vec<_>>())
    });
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    heading(&[
        "Lockages in view",
        "Lock",
        "Mean",
        "90th percentile",
        "The keeper, mean",
        "Ours over the keeper's, worst",
        "Median step",
        "Worst step",
    ]);
    for lockages in [0, 2, 4] {
        let print = |name: &str, [ratios, baseline, steps]: [Vec<f64>; 3]| {
            let [median, worst] = [0.5, 1.0].map(|share| show(quantile(steps.clone(), share)));
            let against =
                ratios.iter().zip(&baseline).map(|(ours, keeper)| ours / keeper).fold(0.0, f64::max);
            let (mean, baseline, high) = (mean(&ratios), mean(&baseline), quantile(ratios, 0.9));
            println!(
                "| {lockages} | {name} | {mean:.3} | {high:.3} | {baseline:.2} | {against:.2} | {median} | {worst} |"
            );
        };
        let mut all: [Vec<f64>; 3] = Default::default();
        for (sample, problems) in &runs {
            let lookahead = Span::new(lockages * i64::from(sample.slowest_lockage));
            let ratios = |policy| {
                let options = Options::new().with_lookahead(lookahead).with_policy(policy);
                problems.iter().map(|(least, problem)| wait(problem, options) / least).collect()
            };
            let steps = problems.iter().flat_map(|(_, problem)| steps(problem, lookahead)).collect();
            let found: [Vec<f64>; 3] = [ratios(Policy::Lookahead), ratios(Policy::Keeper(Span::ZERO)), steps];
            all.iter_mut().zip(&found).for_each(|(all, found)| all.extend(found));
            print(sample.name, found);
        }
        print("**all**", all);
    }
}

/// For each ship, the time from its coming into view to the new proposal.
fn steps(problem: &Problem, lookahead: Span) -> Vec<f64> {
    let mut dispatcher =
        Dispatcher::new(problem.lock().clone(), Options::new().with_lookahead(lookahead)).unwrap();
    let step = |(id, ship): (usize, &lockmaster::Ship)| {
        dispatcher.advance(ship.arrival - lookahead).unwrap();
        seconds(|| {
            dispatcher.announce(id, ship).unwrap();
            std::hint::black_box(dispatcher.proposal());
        })
    };
    problem.ships().iter().enumerate().map(step).collect()
}

pub fn compare() {
    let problem = SHARED.arguments(10_000, 100, 101);
    let runs = json(&format!("compare {problem}"))["runs"].as_array().unwrap().len();
    let command = |threads| format!("compare {problem} --threads {threads}");
    let [one, two] = side_by_side(3, [&|| run(&command(1)), &|| run(&command(2))]);
    heading(&["Runs listed", "One after another", "On two threads", "Ratio"]);
    println!("| {runs} | {} | {} | {:.2} |", show(one), show(two), two / one);
}
