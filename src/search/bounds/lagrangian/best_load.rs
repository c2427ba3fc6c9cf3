//! The load with which a chamber earns most from one cell on: a small knapsack, solved by branch and bound.

use smallvec::SmallVec;

use super::grid::Grid;
use super::limits::Limits;
use super::offers::Offer;
use crate::model::{Load, Span, places};
use crate::search::berthing::Berths;
use crate::search::instance::Instance;

/// The search goes no deeper, since it uses the call stack.
const MOST_SHIPS: usize = 200;

/// A load, and what the chamber earns by it and by all that follows.
pub struct Choice {
    pub earnings: i64,
    /// None if only the earnings are wanted.
    pub ships: Option<SmallVec<[u32; 8]>>,
    /// In cells.
    pub duration: usize,
}

/// A valid load.
#[derive(Clone, Copy)]
pub struct LoadOnGrid {
    /// In cells.
    pub duration: usize,
    /// What its ships cost beyond their waits.
    pub cost: i64,
}

impl LoadOnGrid {
    pub fn new(instance: &Instance, grid: &Grid, ships: &[u32], duration: Span) -> Self {
        Self {
            duration: grid.cells_in(duration),
            cost: grid.units(instance.cost_of_duration(ships, duration).ticks()),
        }
    }
}

/// The choice of one chamber, in one cell and for one way.
pub struct Knapsack<'a, F> {
    pub instance: &'a Instance<'a>,
    pub grid: &'a Grid,
    pub machine: usize,
    /// The greatest gain comes first.
    pub offers: &'a [Offer],
    /// Each ship by itself, if it may use the chamber.
    pub alone: &'a [Option<LoadOnGrid>],
    /// No lockage takes less time.
    pub quickest: Span,
    /// No lockage of more cells can start here.
    pub open_for: usize,
    /// What the chamber earns after a lockage of so many cells. It never rises with them.
    pub earnings_after: F,
    pub limits: &'a Limits,
}

/// The state of the branch and bound.
struct Search<'c> {
    best: &'c mut Choice,
    aboard: SmallVec<[u32; 8]>,
    visited: usize,
}

/// A load so far.
#[derive(Clone, Copy)]
struct Node {
    load: Load,
    berths: Berths,
    gain: i64,
    duration: Span,
    /// A bit for each of the first 64 kinds of which a ship was left out. Its like gains no more, so that stays out too.
    skipped_kinds: u64,
}

impl<F: Fn(usize) -> i64> Knapsack<'_, F> {
    /// Raises `best`, if some load earns more. Returns how many loads it visited.
    #[inline]
    pub fn improve(&self, best: &mut Choice) -> usize {
        let root = Node { load: Load::EMPTY, berths: 0, gain: 0, duration: self.quickest, skipped_kinds: 0 };
        if self.open_for == 0 || !self.could_beat(&root, self.offers, best.earnings) {
            return 0;
        }
        if self.is_crowded() {
            self.improve_by_fractions(best);
            return 4 * self.offers.len();
        }
        let mut search = Search { best, aboard: SmallVec::new(), visited: 0 };
        if !self.branch(root, self.offers, &mut search) {
            self.improve_by_fractions(search.best);
            search.visited += 4 * self.offers.len();
        }
        search.visited
    }

    fn seats(&self) -> usize {
        self.instance.machines[self.machine].most_ships
    }

    /// Whether `node` with some of `rest` might earn more than `target`.
    #[inline]
    fn could_beat(&self, node: &Node, rest: &[Offer], target: i64) -> bool {
        let chamber = self.instance.machines[self.machine].chamber;
        let (mut gain, mut duration) = (node.gain, node.duration);
        for (count, offer) in (node.load.count()..self.seats()).zip(rest) {
            gain += offer.gain;
            if count > 0 {
                duration = chamber.shared_time(duration, 2);
            }
            if gain + (self.earnings_after)(self.grid.cells_in(duration)) > target {
                return true;
            }
        }
        false
    }

    /// Tries `node` with each of `rest` as its next ship. Returns false if it met a limit.
    fn branch(&self, mut node: Node, rest: &[Offer], search: &mut Search) -> bool {
        let most_visits = self.limits.loads * (1 + self.offers.len() / 64);
        for (at, offer) in rest.iter().enumerate() {
            let kind = 1_u64.checked_shl(offer.kind).unwrap_or(0);
            if node.skipped_kinds & kind != 0 || self.alone[offer.ship as usize].is_none() {
                continue;
            }
            if at > 0 && !self.could_beat(&node, &rest[at..], search.best.earnings) {
                break;
            }
            search.visited += 1;
            if search.visited > most_visits || search.aboard.len() == MOST_SHIPS {
                return false;
            }
            if let Some(fuller) = self.with(&node, offer) {
                search.aboard.push(offer.ship);
                self.consider(&fuller, search);
                if fuller.load.count() < self.seats() && !self.branch(fuller, &rest[at + 1..], search) {
                    return false;
                }
                search.aboard.pop();
            }
            node.skipped_kinds |= kind;
        }
        true
    }

    #[inline]
    fn with(&self, node: &Node, offer: &Offer) -> Option<Node> {
        let (instance, machine) = (self.instance, &self.instance.machines[self.machine]);
        let needs = &instance.ships[offer.ship as usize].needs;
        let load = node.load.with(machine.index, needs, instance.time(offer.ship, self.machine));
        if !load.fits(machine.chamber) {
            return None;
        }
        let berths = match &instance.berthing {
            None => 0,
            Some(berthing) => berthing.with(machine.index, node.berths, offer.ship)?,
        };
        Some(Node {
            load,
            berths,
            gain: node.gain + offer.gain,
            duration: load.duration(machine.chamber),
            ..*node
        })
    }

    #[inline]
    fn consider(&self, node: &Node, search: &mut Search) {
        let duration = self.grid.cells_in(node.duration);
        let mut earnings = node.gain + (self.earnings_after)(duration);
        if earnings <= search.best.earnings || duration > self.open_for {
            return;
        }
        earnings -= self.grid.units(self.instance.cost_of_duration(&search.aboard, node.duration).ticks());
        if earnings > search.best.earnings {
            (search.best.earnings, search.best.duration) = (earnings, duration);
            if let Some(ships) = &mut search.best.ships {
                *ships = SmallVec::from_slice(&search.aboard);
            }
        }
    }

    /// Whether the chamber has places, and room for so many of the offered ships that placing each load is too slow.
    #[inline]
    fn is_crowded(&self) -> bool {
        let most = self.limits.placed_ships;
        if self.offers.len().min(self.seats()) <= most {
            return false;
        }
        let basin = places::basin(self.instance.problem.lock, self.instance.machines[self.machine].index);
        basin.is_some_and(|basin| {
            let mut areas: Vec<i128> =
                self.offers.iter().map(|offer| self.instance.bulk(offer.ship).0).collect();
            areas.select_nth_unstable(most);
            areas[..=most].iter().sum::<i128>() <= basin.area()
        })
    }

    /// Raises `best` to an upper bound on what any load earns. Only the number of ships and their area or size
    /// limit a load here, and a part of a ship may fill the rest (Dantzig's bound).
    #[cold]
    fn improve_by_fractions(&self, best: &mut Choice) {
        let (instance, machine) = (self.instance, &self.instance.machines[self.machine]);
        let usable: Vec<&Offer> =
            self.offers.iter().filter(|offer| instance.may_use(offer.ship, self.machine)).collect();
        let by_area = places::basin(instance.problem.lock, machine.index)
            .map(|basin| fill_fractionally(&usable, basin.area(), |ship| instance.bulk(ship).0));
        let by_size = machine
            .chamber
            .max_size
            .map(|room| fill_fractionally(&usable, room.0.into(), |ship| instance.ship(ship).size.0.into()));
        let filled = by_area.into_iter().chain(by_size).min_by_key(|filled| filled.gain);

        // How many of the best offers the best load takes, unless it is the filled one.
        let (mut gain, mut best_count) = (0, None);
        for (count, offer) in (1..=self.seats()).zip(&usable) {
            gain += offer.gain;
            let duration = self.grid.cells_in(machine.chamber.shared_time(self.quickest, count));
            let full = filled.as_ref().filter(|filled| filled.gain <= gain);
            let earnings = full.map_or(gain, |filled| filled.gain) + (self.earnings_after)(duration);
            if earnings > best.earnings && duration <= self.open_for {
                (best.earnings, best.duration, best_count) = (earnings, duration, Some(count));
                if let Some((ships, full)) = best.ships.as_mut().zip(full) {
                    return ships.clone_from(&full.ships);
                }
            }
            if full.is_some() {
                break;
            }
        }
        if let Some((ships, count)) = best.ships.as_mut().zip(best_count) {
            *ships = usable[..count].iter().map(|offer| offer.ship).collect();
        }
    }
}

struct Filled {
    gain: i64,
    /// Those of which at least half is aboard.
    ships: SmallVec<[u32; 8]>,
}

/// Fills `room` with the offers that gain most for their `bulk`.
fn fill_fractionally(offers: &[&Offer], room: i128, bulk: impl Fn(u32) -> i128) -> Filled {
    // Bulks are rounded down until a product with a gain fits, which only makes more room.
    let shift = (i128::BITS - room.leading_zeros()).saturating_sub(40);
    let mut items: Vec<(&Offer, i128)> =
        offers.iter().map(|&offer| (offer, bulk(offer.ship) >> shift)).collect();
    items.sort_by(|(one, one_bulk), (other, other_bulk)| {
        (i128::from(other.gain) * one_bulk).cmp(&(i128::from(one.gain) * other_bulk))
    });
    let (mut filled, mut left) = (Filled { gain: 0, ships: SmallVec::new() }, room >> shift);
    for (offer, bulk) in items {
        if 2 * left >= bulk {
            filled.ships.push(offer.ship);
        }
        if bulk > left {
            filled.gain += (i128::from(offer.gain) * left / bulk) as i64 + 1;
            break;
        }
        filled.gain += offer.gain;
        left -= bulk;
    }
    filled
}
