//! Problems for the tests: written out, read from `tests/cases`, or drawn at random.

use lockmaster::*;
use serde_json::Value;

pub use crate::draw::{random, random_plain, with_chambers};
pub use crate::samples::{sample_lock, sample_traffic};

pub const OBJECTIVES: [Objective; 2] = [Objective::Wait, Objective::Passage];

/// How many seeds a property test tries. `LOCKMASTER_CASES` asks for a longer run.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LOCKMASTER_CASES").map_or(usual, |count| count.parse().unwrap())
}

pub fn chamber(lockage: i64) -> Chamber {
    Chamber::new(Span::new(lockage))
}

pub fn lock(lockages: &[i64]) -> Lock {
    Lock::new(lockages.iter().copied().map(chamber)).unwrap()
}

pub fn ship(arrival: i64) -> Ship {
    Ship::new(Time::new(arrival))
}

pub fn up(arrival: i64) -> Ship {
    ship(arrival).with_direction(Direction::Up)
}

pub fn down(arrival: i64) -> Ship {
    ship(arrival).with_direction(Direction::Down)
}

pub fn problem(
    chambers: impl IntoIterator<Item = Chamber>,
    ships: impl IntoIterator<Item = Ship>,
) -> Problem {
    Problem::new(Lock::new(chambers).unwrap(), ships).unwrap()
}

/// The paper's model, with ships as (arrival, work).
pub fn basic(lockages: &[i64], ships: &[(i64, i64)]) -> Problem {
    Problem::new(
        lock(lockages),
        ships.iter().map(|&(arrival, work)| ship(arrival).with_work(Work::new(work))),
    )
    .unwrap()
}

pub fn with_ships(problem: &Problem, ships: impl IntoIterator<Item = Ship>) -> Problem {
    Problem::new(problem.lock().clone(), ships).unwrap()
}

pub fn seeing(lookahead: i64) -> Options {
    Options::new().with_lookahead(Span::new(lookahead))
}

/// Plans, and insists that the checker agrees with the plan and its summary.
#[track_caller]
pub fn checked(problem: &Problem, options: Options) -> Plan {
    let plan = plan(problem, options).unwrap();
    assert_eq!(verify(problem, &plan.lockages), Ok(plan.summary), "{problem:?}\n{options:?}\n{plan:?}");
    plan
}

/// The cases of `small.jsonl`, with their least wait and least passage.
pub fn small() -> impl Iterator<Item = (Problem, [Total; 2])> {
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    include_str!("../cases/small.jsonl").lines().map(move |line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let chambers = list(&case["lock"]["chamber"]).into_iter().map(|it| {
            let mut next = chamber(it["lockage"].as_i64().unwrap());
            next.turnback = it["turnback"].as_i64().map_or(next.lockage, Span::new);
            next.max_ships = it["max_ships"].as_u64().unwrap_or(1) as usize;
            next.extra_per_ship = Span::new(it["extra_per_ship"].as_i64().unwrap_or(0));
            next.max_size = it["max_size"].as_i64().map(Size::new);
            let number = |value: &Value, key: &str| value[key].as_i64().unwrap();
            for step in list(&it["from_size"]) {
                next = next.with_lockage_from_size(
                    Size::new(number(&step, "size")),
                    Span::new(number(&step, "lockage")),
                );
            }
            for closure in list(&it["closed"]) {
                next = next
                    .with_closure(Time::new(number(&closure, "from")), Time::new(number(&closure, "until")));
            }
            next
        });
        let lock =
            Lock::new(chambers).unwrap().with_overtakes(case["lock"]["overtakes"].as_u64().unwrap() as usize);
        let ships = list(&case["ships"]).into_iter().map(|it| {
            let new = it["direction"]
                .as_str()
                .map_or(ship as fn(i64) -> Ship, |way| if way == "up" { up } else { down });
            new(it["arrival"].as_i64().unwrap())
                .with_work(Work::new(it["work"].as_i64().unwrap_or(1)))
                .with_size(Size::new(it["size"].as_i64().unwrap_or(0)))
        });
        let optima = ["least_wait", "least_passage"].map(|key| Total::new(case[key].as_i64().unwrap()));
        (Problem::new(lock, ships).unwrap(), optima)
    })
}
