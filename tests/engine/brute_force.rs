//! Oracles that try everything. They share no code with the library.

use lockmaster::{Chamber, Class, Direction, Lock, Objective, Problem, Ship, Time, Total};

#[path = "placing.rs"]
mod placing;
pub use placing::{Boat, Pool};

/// The least cost over every list of lockages, each started as early as its place in the list allows.
pub fn least(problem: &Problem, objective: Objective) -> Total {
    let lock = problem.lock();
    let mut ships: Vec<Facts> = problem.ships().iter().map(|ship| Facts::of(lock, ship)).collect();
    ships.sort_by_key(|it| it.ready);
    let longest = lock.chambers().iter().map(longest_opening).collect();
    let mut search = Search { lock, ships, longest, objective, best: i64::MAX };
    let chambers = vec![(i64::MIN / 2, None); lock.chambers().len()];
    let overtaken = vec![0; search.ships.len()];
    search.extend((1 << search.ships.len()) - 1, &chambers, &overtaken, i64::MIN / 2, 0);
    Total::from_ticks(search.best.into())
}

struct Facts<'a> {
    ship: &'a Ship,
    class: Class,
    ready: i64,
    priority: i32,
    weight: i64,
}

impl<'a> Facts<'a> {
    fn of(lock: &Lock, ship: &'a Ship) -> Self {
        let class = lock.classes().iter().find(|it| Some(&*it.name) == ship.class());
        let class = class.cloned().unwrap_or_else(|| Class::new(""));
        let (priority, weight) =
            (ship.priority().unwrap_or(class.priority), ship.weight().unwrap_or(class.weight).into());
        Self { ship, class, ready: (ship.arrival + lock.approach()).ticks(), priority, weight }
    }

    fn shuns(&self, other: &Self) -> bool {
        self.ship.alone().unwrap_or(self.class.alone) || self.class.apart_from.contains(&other.class.name)
    }
}

struct Search<'a> {
    lock: &'a Lock,
    ships: Vec<Facts<'a>>,
    /// Each chamber's longest opening.
    longest: Vec<i64>,
    objective: Objective,
    best: i64,
}

impl Search<'_> {
    /// How long these ships take together in the chamber `at`, if they may.
    fn duration(&self, at: usize, aboard: &[&Facts]) -> Option<i64> {
        let chamber = &self.lock.chambers()[at];
        let is_allowed = |(place, it): (usize, &&Facts)| {
            it.ship.direction == aboard[0].ship.direction
                && it.ship.chamber().is_none_or(|pin| pin == chamber.name)
                && it.class.chambers.as_ref().is_none_or(|names| names.contains(&chamber.name))
                && aboard[..place].iter().all(|other| !it.shuns(other) && !other.shuns(it))
        };
        let size: i64 = aboard.iter().map(|it| it.ship.size.ticks()).sum();
        let slowest = aboard.iter().map(|it| time_alone(chamber, it.ship)).max().unwrap();
        let duration = slowest + chamber.extra_per_ship.ticks() * (aboard.len() as i64 - 1);
        (aboard.len() <= chamber.max_ships
            && chamber.max_size.is_none_or(|room| size <= room.ticks())
            && duration <= self.longest[at]
            && aboard.iter().enumerate().all(is_allowed)
            && self.has_places(chamber, aboard))
        .then_some(duration)
    }

    fn has_places(&self, chamber: &Chamber, aboard: &[&Facts]) -> bool {
        let whole = |size: Option<lockmaster::Size>| size.unwrap().ticks() / 1_000_000;
        let boat = |it: &&Facts| {
            let class = self.lock.classes().iter().position(|class| *class == it.class).unwrap_or(usize::MAX);
            Boat(whole(it.ship.length()), whole(it.ship.beam()), whole(Some(it.class.side_clearance)), class)
        };
        let pool = || Pool {
            length: whole(chamber.length),
            width: whole(chamber.width),
            clearance: whole(Some(self.lock.clearance())),
        };
        chamber.width.is_none() || pool().fits(&aboard.iter().map(boat).collect::<Vec<_>>())
    }

    fn cost(&self, ship: &Facts, start: i64, end: i64) -> i64 {
        let beyond = |after: i64| (start - ship.ready - after).max(0);
        let long =
            self.lock.long_wait().map_or(0, |it| beyond(it.after.ticks()) * (i64::from(it.weight) - 1));
        ship.weight * (if self.objective == Objective::Wait { start } else { end } - ship.ready + long)
    }

    /// `chambers` has the end and the direction of each one's last loaded lockage.
    fn extend(
        &mut self,
        left: u32,
        chambers: &[(i64, Option<Direction>)],
        overtaken: &[usize],
        clock: i64,
        cost: i64,
    ) {
        let count = self.ships.len();
        let members = |set: u32| (0..count).filter(move |ship| set >> ship & 1 == 1);
        let so_far = |it: &Facts| self.cost(it, clock.max(it.ready), clock.max(it.ready));
        if cost + members(left).map(|ship| so_far(&self.ships[ship])).sum::<i64>() >= self.best {
            return;
        }
        if left == 0 {
            self.best = cost;
        }
        for load in (1..=left).filter(|load| load & left == *load) {
            for (at, chamber) in self.lock.chambers().iter().enumerate() {
                let aboard: Vec<&Facts> = members(load).map(|ship| &self.ships[ship]).collect();
                let Some(duration) = self.duration(at, &aboard) else { continue };
                let (direction, mut overtaken) = (aboard[0].ship.direction, overtaken.to_vec());
                for (ship, it) in members(left & !load).map(|ship| (ship, &self.ships[ship])) {
                    if it.ship.direction == direction && self.duration(at, &[it]).is_some() {
                        let counts =
                            |&passer: &usize| passer > ship && self.ships[passer].priority <= it.priority;
                        overtaken[ship] += members(load).filter(counts).count();
                    }
                }
                if overtaken.iter().any(|&times| times > self.lock.overtakes()) {
                    continue;
                }
                let (mut ready, went) = chambers[at];
                if went.is_some() && went == direction {
                    ready = open_from(chamber, ready, chamber.turnback.ticks()) + chamber.turnback.ticks();
                } else if went.is_some() {
                    ready += chamber.exchange.ticks();
                }
                let start =
                    open_from(chamber, aboard[aboard.len() - 1].ready.max(ready).max(clock), duration);
                let added: i64 = aboard.iter().map(|ship| self.cost(ship, start, start + duration)).sum();
                let mut chambers = chambers.to_vec();
                chambers[at] = (start + duration, direction);
                self.extend(left & !load, &chambers, &overtaken, start, cost + added);
            }
        }
    }
}

fn time_alone(chamber: &Chamber, ship: &Ship) -> i64 {
    let steps = chamber.from_size.iter().filter(|step| step.0 <= ship.size);
    let lockage = steps.max().map_or(chamber.lockage, |step| step.1);
    (lockage.ticks() as u128 * ship.work.ticks() as u128).div_ceil(1_000_000) as i64
}

/// The hours of the tests repeat after a few openings.
fn longest_opening(chamber: &Chamber) -> i64 {
    let nights = || chamber.opening_hours.iter().flat_map(|it| it.closures_after(Time::ZERO)).take(6);
    nights()
        .zip(nights().skip(1))
        .map(|(one, next)| (next.from - one.until).ticks())
        .max()
        .unwrap_or(i64::MAX)
}

fn open_from(chamber: &Chamber, start: i64, duration: i64) -> i64 {
    let night =
        chamber.opening_hours.as_ref().and_then(|it| it.closures_after(Time::from_ticks(start)).next());
    let mut closures = chamber.closed.iter().chain(&night);
    let clash = closures.find(|it| it.from.ticks() < start + duration && start < it.until.ticks());
    clash.map_or(start, |closure| open_from(chamber, closure.until.ticks(), duration))
}

/// Whether `ships`, in order of arrival, can pass the basic model without waiting when the first ones take
/// the chambers `forced`.
pub fn passes(chambers: &[Chamber], ships: &[Ship], forced: &[usize]) -> bool {
    fn from(chambers: &[Chamber], free: &mut [i64], ships: &[Ship], forced: &[usize]) -> bool {
        let Some(ship) = ships.first() else { return true };
        (0..chambers.len()).filter(|at| forced.first().is_none_or(|only| only == at)).any(|at| {
            let before =
                std::mem::replace(&mut free[at], ship.arrival.ticks() + time_alone(&chambers[at], ship));
            let passes = before <= ship.arrival.ticks()
                && from(chambers, free, &ships[1..], forced.get(1..).unwrap_or(&[]));
            free[at] = before;
            passes
        })
    }
    from(chambers, &mut vec![i64::MIN; chambers.len()], ships, forced)
}

/// Calls `visit` with every list of 1 to `most` ships (arrival, work) from 0 on, with gaps up to `gap`.
pub fn every_traffic(most: usize, gap: i64, works: &[i64], mut visit: impl FnMut(&[(i64, i64)])) {
    let mut stack: Vec<Vec<(i64, i64)>> = works.iter().map(|&work| vec![(0, work)]).collect();
    while let Some(ships) = stack.pop() {
        visit(&ships);
        for after in (0..=gap).filter(|_| ships.len() < most) {
            stack.extend(
                works.iter().map(|&work| [&ships[..], &[(ships[ships.len() - 1].0 + after, work)]].concat()),
            );
        }
    }
}
