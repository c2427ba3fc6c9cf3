//! A bound for deep backlogs, by putting a price on the queue.
//!
//! Give each sort of ship a prize for every instant, which falls no faster than its waiting costs. A ship then
//! costs at least its prize when it is ready, less that when it starts. No plan collects more prizes than its
//! chambers could each by itself, with ships to spare. So any prizes give a true bound, and subgradient steps
//! find good ones. Time is cut into cells, and everything is rounded the way that helps the chambers.

use super::cost::Cost;
use super::effort::Budget;
use super::instance::Instance;
use crate::model::{Boarder, Fleet, Hull, Load, Span, Time, Total, rules_out};

/// Prices are whole parts in so many of a ship's weight, so that the bound is summed exactly.
const PARTS: i64 = 1 << 12;
const MOST_CELLS: i64 = 1 << 15;
const MOST_SORTS: usize = 6;
const MOST_PATTERNS: usize = 300;
const MOST_ROUNDS: u64 = 6000;

/// Ships that are taken to be as easy as the easiest of them.
struct Sort {
    way: usize,
    boarder: Boarder,
    hull: Option<Hull>,
    weight: i64,
    /// In each machine.
    times: Vec<Span>,
    ships: Vec<u32>,
}

/// A load that one machine can carry.
struct Pattern {
    /// Its last ship's sort, and the pattern that it is without that ship.
    sort: usize,
    smaller: Option<usize>,
    /// In cells.
    duration: usize,
    /// The cells in which it can start; none if the machine never closes.
    open: Option<usize>,
}

/// What one machine can do.
struct Menu {
    /// For each way.
    patterns: Vec<Vec<Pattern>>,
    open: Vec<Vec<bool>>,
    /// The cells from a lockage's end until the next can start: the same way, and the other way.
    gaps: [usize; 2],
}

struct Grid {
    from: Time,
    cell: Span,
    cells: usize,
}

impl Grid {
    /// The coarsest that rounds no duration, unless that is too fine.
    fn of(instance: &Instance, until: Time) -> Option<Self> {
        let gcd = |one: i64, other: i64| {
            std::iter::successors(Some((one, other)), |&(a, b)| (b > 0).then(|| (b, a % b)))
                .last()
                .map_or(0, |it| it.0)
        };
        let own = |at: usize| {
            let it = instance.machines[at].chamber;
            (0..instance.len() as u32).map(move |ship| instance.time(ship, at)).chain([
                it.turnback,
                it.exchange,
                it.extra_per_ship,
            ])
        };
        let (from, quickest) = (instance.ready(0), instance.machines.iter().map(|it| it.quickest).min()?);
        let arrivals = (0..instance.len() as u32).map(|ship| instance.ready(ship) - from);
        let exact = (0..instance.machines.len()).flat_map(own).fold(0, |all, it| gcd(it.0, all));
        let finest = (quickest.0 / 40).max((until - from).0 / MOST_CELLS).max(1);
        let cell =
            [arrivals.fold(exact, |all, it| gcd(it.0, all)), exact / (exact / finest / 2).max(1), finest];
        let cell = Span(cell.into_iter().find(|&it| it >= finest).filter(|&it| it <= quickest.0)?);
        Some(Self { from, cell, cells: ((until - from).0 / cell.0) as usize + 1 })
    }

    fn cells_in(&self, span: Span) -> usize {
        ((span.0 / self.cell.0) as usize).min(self.cells)
    }
}

/// At `most` so many for each way.
fn sorts(instance: &Instance, most: usize) -> Vec<Sort> {
    let times = |ship| (0..instance.machines.len()).map(|at| instance.time(ship, at)).collect::<Vec<_>>();
    let hull = |ship: u32| instance.berthing.as_ref().map(|it| it.hulls[ship as usize]);
    let key = |&ship: &u32| {
        let (boarder, bill) = &instance.boarders[ship as usize];
        (bill.weight(), boarder.kind(), hull(ship).map(|it| (it.area(), it)), instance.time(ship, 0))
    };
    let mut sorts = Vec::new();
    for way in 0..instance.ways {
        let mut ships: Vec<u32> =
            instance.queues.iter().filter(|it| it.way == way).flat_map(|it| it.ships.clone()).collect();
        ships.sort_by_key(key);
        let mut groups: Vec<Vec<u32>> =
            ships.chunk_by(|one, other| key(one) == key(other)).map(Vec::from).collect();
        if groups.len() > 8 * most {
            groups = ships.chunks(ships.len().div_ceil(most)).map(Vec::from).collect();
        }
        while let Some(at) = (1..groups.len())
            .min_by_key(|&at| groups[at - 1].len() + groups[at].len())
            .filter(|_| groups.len() > most)
        {
            let group = groups.remove(at);
            groups[at - 1].extend(group);
        }
        sorts.extend(groups.into_iter().map(|ships| {
            let (boarder, bill) = instance.boarders[ships[0] as usize];
            let mut sort = Sort {
                way,
                boarder,
                hull: hull(ships[0]),
                weight: bill.weight(),
                times: times(ships[0]),
                ships: Vec::new(),
            };
            for &ship in &ships {
                let (boarder, bill) = &instance.boarders[ship as usize];
                (sort.boarder, sort.weight) = (sort.boarder.easier(boarder), sort.weight.min(bill.weight()));
                sort.hull = sort.hull.zip(hull(ship)).map(|(least, own)| least.within(&own));
                sort.times.iter_mut().zip(times(ship)).for_each(|(least, time)| *least = time.min(*least));
            }
            Sort { ships, ..sort }
        }));
    }
    sorts
}

impl Menu {
    /// None if there are too many loads.
    fn of(instance: &Instance, machine: usize, sorts: &[Sort], grid: &Grid) -> Option<Self> {
        let (at, chamber) = (instance.machines[machine].index, instance.machines[machine].chamber);
        let closes = !chamber.closed.is_empty() || chamber.opening_hours.is_some();
        let (mut patterns, mut durations) = (Vec::new(), Vec::new());
        for way in 0..instance.ways {
            let (mut own, mut stack) = (Vec::new(), vec![(None, 0, 0, Load::EMPTY, Fleet::default())]);
            // Sorts board in their order, so each load comes up once.
            while let Some((smaller, first, alike, load, fleet)) = stack.pop() {
                for (sort, it) in sorts.iter().enumerate().skip(first).filter(|it| it.1.way == way) {
                    let (load, alike) = (
                        load.with(at, &it.boarder, it.times[machine]),
                        if sort == first { alike + 1 } else { 1 },
                    );
                    let fleet = it.hull.into_iter().fold(fleet.clone(), Fleet::with);
                    let has_room =
                        instance.problem.lock.basin(at).is_none_or(|basin| !rules_out(basin, &fleet));
                    if load.fits(chamber)
                        && has_room
                        && alike <= it.ships.len()
                        && load.duration(chamber) >= grid.cell
                    {
                        let duration = load.duration(chamber);
                        durations.extend(Some(duration).filter(|it| closes && !durations.contains(it)));
                        stack.push((Some(own.len()), sort, alike, load, fleet));
                        let open = durations.iter().position(|&it| it == duration);
                        own.push(Pattern { sort, smaller, duration: grid.cells_in(duration), open });
                    }
                }
                (own.len() <= MOST_PATTERNS).then_some(())?;
            }
            patterns.push(own);
        }
        let open = |&duration: &Span| {
            let start = |cell: usize| grid.from + grid.cell * cell as i64;
            (0..grid.cells)
                .map(|cell| chamber.earliest_open(start(cell), duration) < start(cell + 1))
                .collect()
        };
        let gaps = if instance.ways == 2 {
            [chamber.turnback, chamber.exchange].map(|it| grid.cells_in(it))
        } else {
            [0; 2]
        };
        Some(Self { patterns, open: durations.iter().map(open).collect(), gaps })
    }

    /// The most prizes that it can collect. `served` hears of each ship's cell and sort on the way.
    fn best_path(
        &self,
        prizes: &[i64],
        sorts: usize,
        cells: usize,
        mut served: impl FnMut(usize, usize),
    ) -> i64 {
        let (ways, mut sums) = (self.patterns.len(), [0; MOST_PATTERNS + MOST_SORTS]);
        // From each cell on, at each gate: the prizes, and the pattern that starts there if one does.
        let mut best = vec![[(0_i64, None::<u16>); 2]; cells + 1];
        // The same from the end of a lockage that went each way, and where the next begins.
        let next = |best: &[[(i64, Option<u16>); 2]], end: usize, way: usize| {
            let [same, other] =
                [((end + self.gaps[0]).min(cells), way), ((end + self.gaps[1]).min(cells), ways - 1 - way)];
            if best[same.0][same.1].0 > best[other.0][other.1].0 { same } else { other }
        };
        let mut after = vec![[0_i64; 2]; 2 * cells + 1];
        for cell in (0..cells).rev() {
            let prizes = &prizes[cell * sorts..][..sorts];
            for (way, patterns) in self.patterns.iter().enumerate() {
                let mut top = (best[cell + 1][way].0, None);
                for (at, it) in patterns.iter().enumerate() {
                    sums[at] = it.smaller.map_or(0, |smaller| sums[smaller]) + prizes[it.sort];
                    let all = sums[at] + after[cell + it.duration][way];
                    if all > top.0 && it.open.is_none_or(|open| self.open[open][cell]) {
                        top = (all, Some(at as u16));
                    }
                }
                best[cell][way] = top;
            }
            for (way, prizes) in after[cell].iter_mut().enumerate().take(ways) {
                let (from, gate) = next(&best, cell, way);
                *prizes = best[from][gate].0;
            }
        }
        let (mut cell, mut way) = (0, usize::from(best[0][1].0 > best[0][0].0));
        let most = best[0][way].0;
        while cell < cells {
            let Some(at) = best[cell][way].1.map(usize::from) else {
                cell += 1;
                continue;
            };
            let patterns = &self.patterns[way];
            std::iter::successors(Some(at), |&at| patterns[at].smaller)
                .for_each(|at| served(cell, patterns[at].sort));
            (cell, way) = next(&best, cell + patterns[at].duration, way);
        }
        most
    }
}

/// No plan costs less. One is known that costs `known`, and whose last lockage starts at `until`.
pub(super) fn priced_bound(
    instance: &Instance,
    known: Cost,
    until: Time,
    budget: &mut Budget,
) -> Option<Cost> {
    let grid = Grid::of(instance, until)?;
    let with_sorts = |most| {
        let sorts = sorts(instance, most);
        let menus: Option<Vec<Menu>> =
            (0..instance.machines.len()).map(|at| Menu::of(instance, at, &sorts, &grid)).collect();
        Some((menus?, sorts))
    };
    let (menus, sorts) = (1..=MOST_SORTS).rev().find_map(with_sorts)?;
    let (cells, count) = (grid.cells, sorts.len());
    // Prizes stay far from the end of 64 bits.
    let heaviest = sorts.iter().map(|it| it.weight).max()?;
    let most_taken = (instance.len() + menus.len() * cells * instance.layers_in_hand()) as i128;
    (i128::from(heaviest * PARTS) * cells as i128 * most_taken < 1 << 55).then_some(())?;

    let (mut arrivals, mut rounding) = (vec![0_i64; cells * count], 0);
    for (at, sort) in sorts.iter().enumerate() {
        for since in sort
            .ships
            .iter()
            .map(|&ship| instance.ready(ship) - grid.from)
            .filter(|&it| grid.cells_in(it) < cells)
        {
            arrivals[grid.cells_in(since) * count + at] += 1;
            rounding += i128::from(since.0 % grid.cell.0) * i128::from(sort.weight);
        }
    }
    let patterns: usize = menus.iter().flat_map(|it| &it.patterns).map(Vec::len).sum();
    let work = 1 + cells * (patterns + 4 * count + 8 * menus.len()) / 24;
    let rounds = (budget.left() / work as u64).min(MOST_ROUNDS);
    let target = (Total::from(known).0 + rounding) as f64 / grid.cell.0 as f64;
    let (mut prices, mut heading, mut prizes) =
        (vec![0.0_f64; cells * count], vec![0.0_f64; cells * count], vec![0; (cells + 1) * count]);
    let (mut best, mut pace) = (0, 0.1);
    for round in 1..=rounds {
        for at in (0..cells * count).rev() {
            prizes[at] = prizes[at + count] + (prices[at] * PARTS as f64) as i64 * sorts[at % count].weight;
        }
        let mut queues = arrivals.clone();
        let collected: i64 = menus
            .iter()
            .map(|it| it.best_path(&prizes, count, cells, |cell, sort| queues[cell * count + sort] -= 1))
            .sum();
        best = best
            .max(arrivals.iter().zip(&prizes).map(|(ships, prize)| ships * prize).sum::<i64>() - collected);

        // A price rises where the chambers leave a queue, and falls where they serve ships that are not there.
        let mut length = 1e-9;
        for at in 0..cells * count {
            queues[at] += at.checked_sub(count).map_or(0, |before| queues[before]);
            heading[at] = 0.9 * heading[at] + 0.1 * (queues[at] * sorts[at % count].weight) as f64;
            length += if prices[at] < 1.0 || heading[at] < 0.0 { heading[at] * heading[at] } else { 0.0 };
        }
        let step = (pace * (target - best as f64 / PARTS as f64) / length).min(0.01);
        prices
            .iter_mut()
            .zip(&heading)
            .for_each(|(price, heading)| *price = (*price + step * heading).clamp(-64.0, 1.0));
        pace *= if round % rounds.div_ceil(10) == 0 { 0.7 } else { 1.0 };
        budget.spend(work);
        if budget.left() == 0 || step <= 0.0 {
            break;
        }
    }
    Some(Total(i128::from(best) * i128::from(grid.cell.0) / i128::from(PARTS) - rounding).into())
}
