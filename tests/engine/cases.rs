//! Problems for the tests: written out, read from `tests/cases`, or drawn at random.

use fastrand::Rng;
use lockmaster::*;
use serde_json::Value;

use crate::rules::Draw;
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

/// `lock` with other chambers.
pub fn with_chambers(lock: &Lock, chambers: impl IntoIterator<Item = Chamber>) -> Lock {
    let new = Lock::new(chambers).unwrap().with_overtakes(lock.overtakes()).with_approach(lock.approach());
    let new = new.unwrap().with_classes(lock.classes().to_vec()).unwrap();
    lock.long_wait().into_iter().fold(new, |new, it| new.with_long_wait(it.after, it.weight).unwrap())
}

/// A lock with a random mix of all rules, and `count` ships about `gap` apart.
pub fn random(rng: &mut Rng, count: usize, gap: i64) -> Problem {
    Draw::new(rng, count, gap).problem(None)
}

/// As [`random`], with only sizes, sharing, directions, closures and overtaking.
pub fn random_plain(rng: &mut Rng, count: usize, gap: i64) -> Problem {
    let period = gap * count as i64 + 1;
    let [directed, shared, sized, closed, worked] = [2, 2, 2, 3, 2].map(|odds| rng.u8(..odds) == 0);
    let mut chambers: Vec<Chamber> = Vec::new();
    for at in 0..rng.usize(1..=3) {
        let lockage = rng.i64(3..20);
        let mut next = chamber(lockage).with_turnback(Span::new(rng.i64(1..=lockage)));
        if shared {
            next =
                next.with_max_ships(rng.usize(1..=3)).with_extra_per_ship(Span::new(rng.i64(-3..=3).max(0)));
        }
        if sized && rng.u8(..4) > 0 {
            next = next.with_max_size(Size::new(if at == 0 { rng.i64(8..14) } else { rng.i64(2..10) }));
        }
        if sized && rng.u8(..3) == 0 {
            next = next.with_lockage_from_size(Size::new(rng.i64(2..8)), Span::new(lockage + rng.i64(0..12)));
        }
        for _ in 0..if closed { rng.usize(0..3) } else { 0 } {
            let from = rng.i64(-5..period + 20);
            next = next.with_closure(Time::new(from), Time::new(from + rng.i64(0..25)));
        }
        chambers.push(if at > 0 && rng.u8(..4) == 0 { chambers[rng.usize(..at)].clone() } else { next });
    }
    let lock = Lock::new(chambers).unwrap().with_overtakes(rng.usize(0..5).saturating_sub(2));
    let ships = (0..count).map(|_| {
        let arrival = rng.i64(0..period);
        let next = if directed { [up, down][rng.usize(..2)](arrival) } else { ship(arrival) };
        let size = if sized { rng.i64(0..=8) } else { 0 };
        next.with_work(Work::new(if worked { rng.i64(1..=3) } else { 1 })).with_size(Size::new(size))
    });
    Problem::new(lock, ships).unwrap()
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
