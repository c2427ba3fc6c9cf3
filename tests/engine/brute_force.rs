//! Oracles that try everything. They share no code with the library.

use lockmaster::{Chamber, Direction, Objective, Problem, Ship, Total};

/// The least total over every list of lockages, each started as early as its place in the list allows.
pub fn least(problem: &Problem, objective: Objective) -> Total {
    let mut ships: Vec<&Ship> = problem.ships().iter().collect();
    ships.sort_by_key(|ship| ship.arrival);
    let mut search = Search { problem, ships, objective, best: i64::MAX };
    let chambers = vec![(i64::MIN / 2, None); problem.lock().chambers().len()];
    let overtaken = vec![0; search.ships.len()];
    search.extend((1 << search.ships.len()) - 1, &chambers, &overtaken, i64::MIN / 2, 0);
    Total::from_ticks(search.best.into())
}

struct Search<'a> {
    problem: &'a Problem,
    ships: Vec<&'a Ship>,
    objective: Objective,
    best: i64,
}

impl Search<'_> {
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
        let accrued: i64 = members(left).map(|ship| (clock - self.ships[ship].arrival.ticks()).max(0)).sum();
        if cost + accrued >= self.best {
            return;
        }
        if left == 0 {
            self.best = cost;
        }
        for load in (1..=left).filter(|load| load & left == *load) {
            let aboard: Vec<&Ship> = members(load).map(|ship| self.ships[ship]).collect();
            let direction = aboard[0].direction;
            let size: i64 = aboard.iter().map(|ship| ship.size.ticks()).sum();
            for (at, chamber) in self.problem.lock().chambers().iter().enumerate() {
                let room = chamber.max_size.map_or(i64::MAX, |size| size.ticks());
                if aboard.len() > chamber.max_ships
                    || size > room
                    || aboard.iter().any(|ship| ship.direction != direction)
                {
                    continue;
                }
                let mut overtaken = overtaken.to_vec();
                for ship in members(left & !load) {
                    if self.ships[ship].direction == direction && self.ships[ship].size.ticks() <= room {
                        overtaken[ship] += members(load).filter(|&passer| passer > ship).count();
                    }
                }
                if overtaken.iter().any(|&times| times > self.problem.lock().overtakes()) {
                    continue;
                }
                let (mut ready, went) = chambers[at];
                if direction.is_some() && went == direction {
                    ready = open_from(chamber, ready, chamber.turnback.ticks()) + chamber.turnback.ticks();
                }
                let slowest = aboard.iter().map(|ship| time_alone(chamber, ship)).max().unwrap();
                let duration = slowest + chamber.extra_per_ship.ticks() * (aboard.len() as i64 - 1);
                let start = open_from(
                    chamber,
                    aboard[aboard.len() - 1].arrival.ticks().max(ready).max(clock),
                    duration,
                );
                let until = if self.objective == Objective::Wait { start } else { start + duration };
                let added: i64 = aboard.iter().map(|ship| until - ship.arrival.ticks()).sum();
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

fn open_from(chamber: &Chamber, start: i64, duration: i64) -> i64 {
    let clash =
        chamber.closed.iter().find(|it| it.from.ticks() < start + duration && start < it.until.ticks());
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
