//! The rules of real locks: time at the lock, classes of ship, and weights.

use fastrand::Rng;
use lockmaster::*;

use crate::brute_force;
use crate::cases::*;
use crate::hindsight::optimum;
use crate::online::POLICIES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    Approach,
    Exchange,
    Hours,
    LongWait,
    Priority,
    Weight,
    Chambers,
    Alone,
    Apart,
    Pin,
    OwnValues,
}

use Rule::*;

const RULES: [Rule; 11] =
    [Approach, Exchange, Hours, Rule::LongWait, Priority, Weight, Chambers, Alone, Apart, Pin, OwnValues];
const CLASSES: [&str; 3] = ["a", "b", "c"];

/// A random problem, from which any one rule can be left out while all else stays as it is.
pub struct Draw {
    plain: Problem,
    rules: Vec<Rule>,
    seed: u64,
}

impl Draw {
    pub fn new(rng: &mut Rng, count: usize, gap: i64) -> Self {
        let (plain, in_ten) = (random_plain(rng, count, gap), [0, 1, 3, 6][rng.usize(..4)]);
        Self {
            plain,
            rules: RULES.into_iter().filter(|_| rng.u8(..10) < in_ten).collect(),
            seed: rng.u64(..),
        }
    }

    pub fn problem(&self, without: Option<Rule>) -> Problem {
        // Each rule draws from a stream of its own.
        let stream = |rule: Rule| {
            (self.rules.contains(&rule) && Some(rule) != without)
                .then(|| Rng::with_seed(self.seed ^ rule as u64))
        };
        let mut chambers = self.plain.lock().chambers().to_vec();
        if let Some(mut rng) = stream(Exchange) {
            let shared = rng.bool().then(|| rng.i64(0..40));
            chambers
                .iter_mut()
                .for_each(|it| it.exchange = Span::new(shared.unwrap_or_else(|| rng.i64(0..40))));
        }
        if let Some(rng) = stream(Hours) {
            self.add_hours(rng, &mut chambers);
        }
        let mut lock = with_chambers(self.plain.lock(), chambers).with_classes(self.classes(stream)).unwrap();
        if let Some(mut rng) = stream(Approach) {
            lock = lock.with_approach(Span::new(rng.i64(1..30))).unwrap();
        }
        if let Some(mut rng) = stream(Rule::LongWait) {
            lock = lock.with_long_wait(Span::new(rng.i64(0..25)), rng.u32(1..12)).unwrap();
        }
        let (mut rng, mut pins, mut own) = (Rng::with_seed(!self.seed), stream(Pin), stream(OwnValues));
        let ships = self.plain.ships().iter().map(|ship| {
            let class = CLASSES.get(rng.usize(..4)).filter(|_| !self.rules.is_empty());
            let mut ship = ship.clone().with_class(*class.unwrap_or(&""));
            ship = match own.as_mut().map(|rng| (rng.u8(..6), rng)) {
                Some((0, rng)) => ship.with_weight(rng.u32(1..9)),
                Some((1, rng)) => ship.with_priority(rng.i32(-1..3)),
                Some((2, rng)) => ship.with_alone(rng.bool()),
                _ => ship,
            };
            let pin = pins.as_mut().and_then(|rng| lock.chambers().get(rng.usize(..5)));
            let pinned = pin.map(|chamber| ship.clone().with_chamber(&chamber.name));
            pinned.filter(|it| Problem::new(lock.clone(), [it.clone()]).is_ok()).unwrap_or(ship)
        });
        Problem::new(lock.clone(), ships).unwrap()
    }

    /// The first chamber takes every ship, so it stays open for the longest lockage that a test can ask.
    fn add_hours(&self, mut rng: Rng, chambers: &mut [Chamber]) {
        let mut hours = |least: i64| {
            let (open, night) = (least + rng.i64(0..25), rng.i64(1..40));
            let (from, gap) = (rng.i64(0..open + night), rng.i64(0..night));
            let short = (from + open + gap) % (open + night);
            let openings = [(from, from + open), (short, short + rng.i64(0..=night - gap))];
            OpeningHours::every(Span::new(open + night), openings.map(|(a, b)| (Span::new(a), Span::new(b))))
                .unwrap()
        };
        let most_work = self.plain.ships().iter().map(|it| it.work.ticks()).max().unwrap_or(0) / 1_000_000;
        let slowest =
            chambers[0].from_size.first().map_or(chambers[0].lockage, |it| it.1).ticks() / 1_000_000;
        let first = hours((slowest * most_work).max(20));
        for (at, chamber) in chambers.iter_mut().enumerate() {
            chamber.opening_hours = match (self.seed >> (2 * at)) % 3 {
                0 if at > 0 => Some(hours(chamber.lockage.ticks() / 1_000_000)),
                1 if self.seed.is_multiple_of(2) => None,
                _ => Some(first.clone()),
            };
        }
    }

    fn classes(&self, stream: impl Fn(Rule) -> Option<Rng>) -> Vec<Class> {
        let mut classes = CLASSES.map(Class::new);
        let mut each = |rule, set: &dyn Fn(&mut Class, &mut Rng)| {
            stream(rule).into_iter().for_each(|mut rng| classes.iter_mut().for_each(|it| set(it, &mut rng)))
        };
        let others = &self.plain.lock().chambers()[1..];
        each(Priority, &|it, rng| it.priority = rng.i32(-1..=2));
        each(Weight, &|it, rng| it.weight = rng.u32(1..7));
        each(Alone, &|it, rng| it.alone = rng.u8(..3) == 0);
        each(Apart, &|it, rng| {
            it.apart_from = CLASSES.iter().filter(|_| rng.u8(..3) == 0).map(|&it| it.into()).collect()
        });
        each(Chambers, &|it, rng| {
            let some = others.iter().filter(|_| rng.bool()).map(|it| it.name.clone());
            it.chambers = Some(some.chain(["1".into()]).collect());
        });
        if self.rules.is_empty() { Vec::new() } else { classes.into() }
    }
}

#[test]
fn random_cases_reach_each_rule() {
    for rule in RULES {
        let draws = (0..1000).map(|seed| Draw::new(&mut Rng::with_seed(seed), 5, 5));
        let changes = |draw: &Draw| {
            let [with, without] =
                [None, Some(rule)].map(|it| brute_force::least(&draw.problem(it), Objective::Wait));
            with != without
        };
        assert_eq!(
            draws.filter(|it| it.rules.contains(&rule)).filter(changes).take(10).count(),
            10,
            "{rule:?}"
        );
    }
}

#[test]
fn a_run_in_one_direction_can_beat_alternating() {
    let tows = chamber(10).with_turnback(Span::new(1)).with_exchange(Span::new(100)).with_max_ships(2);
    assert_eq!(optimum(&problem([tows], [up(0), down(20), down(20)]), Objective::Wait), Total::new(130));
}

#[test]
fn shortcuts_see_pins() {
    let problem = problem([chamber(10), chamber(30)], [0, 5].map(|at| ship(at).with_chamber("2")));
    assert_eq!(optimum(&problem, Objective::Wait), Total::new(25));
    assert!(matches!(check(&problem), Verdict::Conflict(it) if it.ships == [0, 1]));
    for policy in POLICIES {
        assert_eq!(checked(&problem, seeing(60).with_policy(policy)).summary.total_wait, Total::new(25));
    }
    assert!(plan(&problem, seeing(60).with_policy(Policy::NoWait)).is_err());
}

#[test]
fn an_approach_counts_as_lookahead() {
    let lock = |approach| lock(&[20, 45]).with_approach(Span::new(approach)).unwrap();
    let advised = [0, 15, 50].map(|approach| advise(&lock(approach), Workload::Identical).guarantee);
    assert_eq!(advised, [40, 25, 0].map(|it| Guarantee::Lookahead(Span::new(it))));
    let problem = Problem::new(lock(15), [0, 10, 35, 47].map(ship)).unwrap();
    for policy in [Policy::NoWait, Policy::Lookahead] {
        let plan = checked(&problem, seeing(25).with_policy(policy));
        assert_eq!((plan.summary.total_wait, plan.lockages[0].start), (Total::ZERO, Time::new(15)));
    }
}

#[test]
fn a_long_wait_is_not_left_to_grow() {
    // Each ship that goes down would gain by going before the one that goes up.
    let tows = Lock::new([chamber(10).with_turnback(Span::new(1)).with_exchange(Span::new(30))]).unwrap();
    let ships = || (0..8).map(|at| down(at * 11)).chain([up(1)]);
    let longest =
        |lock: Lock| checked(&Problem::new(lock, ships()).unwrap(), Options::new()).summary.longest_wait;
    assert_eq!(longest(tows.clone()), Span::new(116));
    assert!(longest(tows.with_long_wait(Span::new(80), 1000).unwrap()) <= Span::new(80));
}

#[test]
fn the_largest_costs_are_exact_and_larger_ones_are_refused() {
    let heavy = |lockage, count| {
        let lock = lock(&[lockage, lockage * 2]).with_long_wait(Span::ZERO, 1000).unwrap();
        Problem::new(lock, (0..count).map(|at| up(at).with_weight(1_000_000)))
    };
    let light = problem([chamber(10_000_000_000), chamber(20_000_000_000)], (0..6).map(up));
    let least = optimum(&light, Objective::Wait).ticks() * 1_000_000_000;
    assert_eq!(optimum(&heavy(10_000_000_000, 6).unwrap(), Objective::Wait).ticks(), least);
    let refusal = heavy(10_000_000_000, 40).unwrap_err();
    assert!(matches!(refusal, ProblemError::CostOverflow { .. }) && refusal.to_string().contains("limit"));
}

#[test]
fn each_rule_is_named_as_a_cause_of_waiting() {
    let causes = |chambers: Vec<Chamber>, ships: Vec<Ship>| {
        let classes = [
            Class::new("ferry").with_priority(1).with_weight(9),
            Class::new("tanker").with_apart_from(["tanker"]),
        ];
        let problem =
            Problem::new(Lock::new(chambers).unwrap().with_classes(classes).unwrap(), ships).unwrap();
        wait_causes(&problem, &checked(&problem, Options::new()).lockages).concat()
    };
    let by_day = OpeningHours::every(Span::new(24), [(Span::new(6), Span::new(22))]).unwrap();
    assert_eq!(causes(vec![chamber(2).with_opening_hours(by_day)], vec![ship(21)]), [WaitCause::Closed]);
    assert_eq!(
        causes(vec![chamber(2).with_exchange(Span::new(5))], vec![up(0), down(4)]),
        [WaitCause::Exchange]
    );
    assert!(causes(vec![chamber(2); 2], vec![ship(0).with_chamber("1"); 2]).contains(&WaitCause::NotAllowed));
    assert!(
        causes(vec![chamber(2).with_max_ships(2)], vec![ship(0).with_class("tanker"); 2])
            .contains(&WaitCause::Apart)
    );
    assert!(
        causes(vec![chamber(9)], vec![ship(0), ship(1).with_class("ferry")]).contains(&WaitCause::Priority)
    );
}
