//! The no-wait rule and `check`, from ten thousand to ten million ships.

use std::fs::File;
use std::hint::black_box;
use std::io::{BufWriter, Write};

use lockmaster::{Chamber, Generator, Lock, NoWaitRule, Problem, Ship, Span, Time, Verdict, check};

use super::measure::{heading, peak_memory, scratch, show, side_by_side};

const LOCKAGES: [Span; 2] = [Span::new(600), Span::new(1500)];

/// Generated ships, less those that find both chambers busy under a coin-toss policy. So nobody need wait.
fn passable(count: usize) -> Vec<Ship> {
    let (mut free, mut coin) = ([Time::ZERO; 2], fastrand::Rng::with_seed(101));
    let admit = |ship: &Ship| {
        let order = if coin.bool() { [0, 1] } else { [1, 0] };
        let chamber = order.into_iter().find(|&it| free[it] <= ship.arrival);
        chamber.map(|it| free[it] = ship.arrival + LOCKAGES[it]).is_some()
    };
    Generator::new(Span::new(612)).with_seed(101).ships().unwrap().filter(admit).take(count).collect()
}

pub fn flatness() {
    let lock = Lock::new(LOCKAGES.map(Chamber::new)).unwrap();
    heading(&["Ships", "Plain pass", "Rule", "Ratio", "`check`", "Memory of `dispatch`"]);
    for count in [10_000, 100_000, 1_000_000, 10_000_000] {
        // Small sizes take different ships each time, or the processor would learn their branches.
        let problems: Vec<Problem> = passable(10_000_000)
            .chunks(count)
            .take(100)
            .map(|ships| Problem::new(lock.clone(), ships.to_vec()).unwrap())
            .collect();
        let each = |job: &dyn Fn(&Problem)| problems.iter().for_each(|problem| job(black_box(problem)));
        let plain = |problem: &Problem| {
            black_box(problem.ships().iter().map(|ship| ship.arrival).max());
        };
        let rule = |problem: &Problem| {
            let (mut rule, ships) = (NoWaitRule::new(&lock).unwrap(), problem.ships());
            black_box((0..ships.len()).map(|next| rule.choose(&ships[next..]).unwrap()).sum::<usize>());
        };
        let checked = |problem: &Problem| assert!(matches!(check(problem), Verdict::NoWait(_)));
        let times = side_by_side(5, [&|| each(&plain), &|| each(&rule), &|| each(&checked)]);
        let [plain, rule, checked] = times.map(|time| time / (count * problems.len()) as f64);
        let memory = (count <= 1_000_000).then(|| format!("{:.1} MiB", live_memory(problems[0].ships())));
        let memory = memory.unwrap_or("not run".into());
        println!(
            "| {count} | {} | {} | {:.1} | {} | {memory} |",
            show(plain),
            show(rule),
            rule / plain,
            show(checked)
        );
    }
}

fn live_memory(ships: &[Ship]) -> f64 {
    let mut events = BufWriter::new(File::create(scratch("events.jsonl")).unwrap());
    for (key, ship) in ships.iter().enumerate() {
        writeln!(events, r#"{{"event":"clock","time":{}}}"#, ship.arrival - LOCKAGES[0] * 2).unwrap();
        writeln!(events, r#"{{"event":"announce","key":"{key}","arrival":{}}}"#, ship.arrival).unwrap();
    }
    events.flush().unwrap();
    let events = File::open(scratch("events.jsonl")).unwrap();
    peak_memory("dispatch --chambers 600,1500 --lookahead 1200 --policy no-wait", events.into())
}
