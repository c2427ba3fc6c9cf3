//! For each cell, the ships that a chamber would gain by taking then.

use std::ops::Range;

use super::grid::Grid;
use super::order::Tolls;
use crate::search::instance::Instance;

#[derive(Clone, Copy)]
pub struct Offer {
    /// The ship's price, less its cost and its tolls.
    pub gain: i64,
    pub ship: u32,
    pub kind: u32,
}

/// The offers of one cell and one way.
#[derive(Clone, Copy)]
pub enum OnOffer<'a> {
    /// Any of these may share a lockage. Their gains are above zero, and the greatest comes first.
    AnyOf(&'a [Offer]),
    /// These are neighbours in their queue, and only neighbours may share a lockage.
    RunOf(&'a [Offer]),
}

impl<'a> OnOffer<'a> {
    #[inline]
    pub fn offers(self) -> &'a [Offer] {
        let (Self::AnyOf(offers) | Self::RunOf(offers)) = self;
        offers
    }

    /// The same kind of choice among some of them.
    #[inline]
    pub fn among(self, offers: &[Offer]) -> OnOffer<'_> {
        match self {
            Self::AnyOf(_) => OnOffer::AnyOf(offers),
            Self::RunOf(_) => OnOffer::RunOf(offers),
        }
    }
}

/// What the offers depend on, besides the multipliers.
#[derive(Clone, Copy)]
pub struct ShipOnGrid {
    pub ship: u32,
    pub kind: u32,
    pub ready_cell: usize,
    /// No load has more ships of its kind.
    pub seats: usize,
    pub membership: Option<Membership>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Membership {
    pub backlog: usize,
    pub group: u8,
}

/// The multipliers on a grid.
pub struct Gains<'a> {
    pub instance: &'a Instance<'a>,
    pub grid: &'a Grid,
    pub prices: &'a [i64],
    pub tolls: &'a [Tolls],
}

impl Gains<'_> {
    /// What a chamber gains by `ship` in `cell`, and whether it could gain anything by it then or later.
    #[inline(always)]
    fn of(&self, ship: &ShipOnGrid, cell: usize) -> (i64, bool) {
        let cost = self.grid.units(self.grid.cost_of_wait(self.instance, ship.ship, cell));
        let before_tolls = self.prices[ship.ship as usize] - cost;
        match ship.membership {
            None => (before_tolls, before_tolls > 0),
            Some(Membership { backlog, group }) => {
                let (tolls, checkpoint) = (&self.tolls[backlog], self.tolls[backlog].next_checkpoint(cell));
                (
                    before_tolls - tolls.due(checkpoint, group),
                    before_tolls > tolls.least_due(checkpoint, group),
                )
            }
        }
    }

    /// Whether `later`, which is alike, gains at least as much as `earlier` in `cell`. It then does so for good,
    /// since its cost grows no faster.
    fn is_as_good(&self, later: &ShipOnGrid, earlier: &ShipOnGrid, cell: usize) -> bool {
        let unrounded = |ship: u32| {
            self.grid.cost(self.prices[ship as usize]).ticks()
                - self.grid.cost_of_wait(self.instance, ship, cell)
        };
        (later.kind, later.membership) == (earlier.kind, earlier.membership)
            && unrounded(later.ship) >= unrounded(earlier.ship)
    }
}

/// A ship that has arrived, and may still be worth taking.
#[derive(Clone, Copy)]
struct Active {
    gain: i64,
    /// Among the ships of its way.
    index: u32,
    /// How many later ships are as good. With a full load of those, it is never needed.
    betters: u32,
}

struct Cell {
    offers: Range<u32>,
    is_run: bool,
}

/// Those of one way.
#[derive(Default)]
pub struct Offers {
    all: Vec<Offer>,
    cells: Vec<Cell>,
    /// The small steps that it took to find them.
    pub steps: usize,
}

impl Offers {
    /// More would take too much memory.
    const MOST: usize = 1 << 22;

    #[inline]
    pub fn at(&self, cell: usize) -> OnOffer<'_> {
        let Cell { offers: Range { start, end }, is_run } = self.cells[cell];
        let offers = &self.all[start as usize..end as usize];
        if is_run { OnOffer::RunOf(offers) } else { OnOffer::AnyOf(offers) }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// `ships` are in order of arrival. Where the ships worth taking lie among `longest_run` neighbours, it offers
    /// runs. Returns false if there are too many offers.
    pub fn fill(&mut self, gains: &Gains, ships: &[ShipOnGrid], longest_run: usize) -> bool {
        self.all.clear();
        self.cells.clear();
        self.steps = 0;
        let mut active: Vec<Active> = Vec::new();
        // No ship before these is worth taking any more, and none after them is ready.
        let mut in_hand = 0..0;
        for cell in 0..gains.grid.cells {
            while let Some(new) = ships.get(in_hand.end).filter(|ship| ship.ready_cell <= cell) {
                active.retain_mut(|Active { index, betters, .. }| {
                    let old = &ships[*index as usize];
                    *betters += u32::from(gains.is_as_good(new, old, cell));
                    *index as usize >= in_hand.start && (*betters as usize) < old.seats
                });
                active.push(Active { gain: 0, index: in_hand.end as u32, betters: 0 });
                in_hand.end += 1;
                self.steps += active.len() / 4;
            }
            while longest_run > 0 && !in_hand.is_empty() && !gains.of(&ships[in_hand.start], cell).1 {
                in_hand.start += 1;
            }

            let (first, is_run) = (self.all.len() as u32, in_hand.len() <= longest_run);
            let offer = |ship: &ShipOnGrid, gain: i64| Offer { gain, ship: ship.ship, kind: ship.kind };
            if is_run {
                self.all
                    .extend(ships[in_hand.clone()].iter().map(|ship| offer(ship, gains.of(ship, cell).0)));
            } else {
                self.steps += rank(&mut active, |index| gains.of(&ships[index], cell)) / 8;
                let gaining = active.iter().take_while(|ship| ship.gain > 0);
                self.all.extend(gaining.map(|ship| offer(&ships[ship.index as usize], ship.gain)));
            }
            self.cells.push(Cell { offers: first..self.all.len() as u32, is_run });
            if self.all.len() > Self::MOST {
                return false;
            }
        }
        true
    }
}

/// Renews the gains, drops the ships that will gain no more, and puts the greatest gain first. That is an
/// insertion sort, since the order hardly changes from one cell to the next. Returns how many ships it moved.
#[inline]
fn rank(active: &mut Vec<Active>, gain_of: impl Fn(usize) -> (i64, bool)) -> usize {
    let (mut kept, mut moved) = (0, 0);
    for at in 0..active.len() {
        let (gain, may_gain) = gain_of(active[at].index as usize);
        if may_gain {
            let (ship, mut place) = (Active { gain, ..active[at] }, kept);
            while place > 0 && active[place - 1].gain < gain {
                active[place] = active[place - 1];
                place -= 1;
            }
            active[place] = ship;
            moved += kept - place;
            kept += 1;
        }
    }
    active.truncate(kept);
    moved
}
