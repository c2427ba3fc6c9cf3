//! Random problems. The unit tests of the search use them too.

use fastrand::Rng;
use lockmaster::*;

/// `lock` with other chambers.
pub fn with_chambers(lock: &Lock, chambers: impl IntoIterator<Item = Chamber>) -> Lock {
    let new = Lock::new(chambers).unwrap().with_overtakes(lock.overtakes()).with_approach(lock.approach());
    let new =
        new.unwrap().with_clearance(lock.clearance()).unwrap().with_classes(lock.classes().to_vec()).unwrap();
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
        let mut next = Chamber::new(Span::new(lockage)).with_turnback(Span::new(rng.i64(1..=lockage)));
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
        let mut next = Ship::new(Time::new(arrival));
        next.direction = directed.then(|| [Direction::Up, Direction::Down][rng.usize(..2)]);
        let size = if sized { rng.i64(0..=8) } else { 0 };
        next.with_work(Work::new(if worked { rng.i64(1..=3) } else { 1 })).with_size(Size::new(size))
    });
    Problem::new(lock, ships).unwrap()
}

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
    Places,
}

use Rule::*;

pub const RULES: [Rule; 12] = [
    Approach,
    Exchange,
    Hours,
    Rule::LongWait,
    Priority,
    Weight,
    Chambers,
    Alone,
    Apart,
    Pin,
    OwnValues,
    Places,
];
const CLASSES: [&str; 3] = ["a", "b", "c"];

/// A random problem, from which any one rule can be left out while all else stays as it is.
pub struct Draw {
    plain: Problem,
    pub rules: Vec<Rule>,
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
        if let Some(mut rng) = stream(Places) {
            for (at, it) in
                chambers.iter_mut().enumerate().filter(|(at, _)| *at == 0 || self.seed >> (9 + at) & 3 > 0)
            {
                let (length, width) =
                    if at == 0 || rng.bool() { (6, 4) } else { (rng.i64(3..8), rng.i64(2..5)) };
                *it = it.clone().with_length_and_width(Size::new(length), Size::new(width));
            }
        }
        let mut lock = with_chambers(self.plain.lock(), chambers).with_classes(self.classes(stream)).unwrap();
        if let Some(mut rng) = stream(Approach) {
            lock = lock.with_approach(Span::new(rng.i64(1..30))).unwrap();
        }
        if let Some(mut rng) = stream(Rule::LongWait) {
            lock = lock.with_long_wait(Span::new(rng.i64(0..25)), rng.u32(1..12)).unwrap();
        }
        let (mut rng, mut pins, mut own) = (Rng::with_seed(!self.seed), stream(Pin), stream(OwnValues));
        let mut hulls = stream(Places);
        if let Some(rng) = &mut hulls {
            lock = lock.with_clearance(Size::new(rng.i64(0..2))).unwrap();
        }
        let ships = self.plain.ships().iter().map(|ship| {
            let class = CLASSES.get(rng.usize(..4)).filter(|_| !self.rules.is_empty());
            let mut ship = ship.clone().with_class(*class.unwrap_or(&""));
            if let Some(rng) = &mut hulls {
                ship = ship.with_length(Size::new(rng.i64(2..=5))).with_beam(Size::new(rng.i64(1..=3)));
            }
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
        each(Places, &|it, rng| it.side_clearance = Size::new(rng.i64(-2..2).max(0)));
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
