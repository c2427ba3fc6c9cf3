//! What the solved relaxation says about the rest of a partial plan.
//!
//! The unserved ships cost at least their prices, less what each chamber can still earn from when it is ready.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::multipliers::Multipliers;
use super::offers::Offer;
use super::paths::Earnings;
use super::relaxed::{Relaxed, STEPS_PER_UNIT};
use crate::model::Time;
use crate::search::cost::Cost;
use crate::search::labels::beam::{Guide, PartialPlan};

/// The earnings for different sets of served ships are kept up to about so many cells in all.
const MOST_CELLS_KEPT: usize = 1 << 19;

pub struct PriceGuide<'a> {
    relaxed: &'a Relaxed<'a>,
    multipliers: &'a Multipliers,
    /// For each queue and each position in it, the prices of the ships from there on.
    prices_from: Vec<Vec<i64>>,
    /// Likewise, the last cell in which a ship before that position is offered.
    offered_until: Vec<Vec<usize>>,
    /// For each ship, its position in its queue.
    positions: Vec<u32>,
    /// For each backlog, each number of its first ships and then each group, how many of those pay tolls.
    payers: Vec<Vec<i64>>,
    /// Served ships are taken off offer for at most so many cells.
    reach: usize,
    /// By the heads of the queues.
    without_served: FxHashMap<SmallVec<[u32; 8]>, Nearby>,
    work: usize,
}

/// The chambers' earnings in the cells before `end`, if they may not take the ships before the heads of the queues.
///
/// Passers stay on offer. An earlier ship may have been taken off offer in favour of one, and would be missed.
struct Nearby {
    end: usize,
    earnings: Vec<Earnings>,
}

impl<'a> PriceGuide<'a> {
    /// `relaxed` is solved for `multipliers`.
    pub fn new(relaxed: &'a Relaxed<'a>, multipliers: &'a Multipliers) -> Self {
        let instance = relaxed.instance;
        let mut last_cells = vec![0; instance.len()];
        for (cell, offers) in
            (0..relaxed.grid.cells).flat_map(|cell| relaxed.offers.iter().map(move |offers| (cell, offers)))
        {
            for offer in offers.at(cell).offers().iter().filter(|offer| offer.gain > 0) {
                last_cells[offer.ship as usize] = cell;
            }
        }
        let (mut prices_from, mut offered_until, mut positions) =
            (Vec::new(), Vec::new(), vec![0; instance.len()]);
        for queue in &instance.queues {
            let (mut prices, mut until) = (vec![0; queue.ships.len() + 1], vec![0; queue.ships.len() + 1]);
            for (position, &ship) in queue.ships.iter().enumerate() {
                positions[ship as usize] = position as u32;
                until[position + 1] = until[position].max(last_cells[ship as usize]);
            }
            for (position, &ship) in queue.ships.iter().enumerate().rev() {
                prices[position] = prices[position + 1] + relaxed.prices[ship as usize];
            }
            prices_from.push(prices);
            offered_until.push(until);
        }
        let mut payers = Vec::new();
        for backlog in &multipliers.backlogs {
            let mut counts = vec![0; backlog.groups];
            for (&ship, &group) in backlog.ships(instance).iter().zip(&backlog.group_of) {
                let row = counts.len();
                counts.extend_from_within(row - backlog.groups..);
                counts[row + usize::from(group)] += i64::from(relaxed.takes_part[ship as usize]);
            }
            payers.push(counts);
        }
        let reach = relaxed.chambers.iter().map(|chamber| chamber.longest_cycle).max().unwrap_or(0);
        let without_served = FxHashMap::default();
        Self {
            relaxed,
            multipliers,
            prices_from,
            offered_until,
            positions,
            payers,
            reach,
            without_served,
            work: 0,
        }
    }

    /// The served ships that are behind the head of their own queue, each with that queue.
    fn passers<'p>(&'p self, plan: &'p PartialPlan) -> impl Iterator<Item = (u32, usize)> + 'p {
        let with_queue =
            plan.passers.iter().map(|passer| (passer.ship, self.relaxed.instance.queue_of(passer.ship)));
        with_queue.filter(|&(ship, queue)| self.positions[ship as usize] > plan.heads[queue])
    }

    fn unserved_prices(&self, plan: &PartialPlan) -> i64 {
        let from_heads: i64 =
            self.prices_from.iter().zip(plan.heads).map(|(prices, &head)| prices[head as usize]).sum();
        from_heads - self.passers(plan).map(|(ship, _)| self.relaxed.prices[ship as usize]).sum::<i64>()
    }

    /// What the served ships pay at the checkpoints after `cell`, less what is handed back there.
    fn toll_balance(&self, plan: &PartialPlan, cell: usize) -> i64 {
        let mut balance = 0;
        for ((backlog, tolls), payers) in
            self.multipliers.backlogs.iter().zip(&self.relaxed.tolls).zip(&self.payers)
        {
            let checkpoint = tolls.next_checkpoint(cell);
            if checkpoint == backlog.checkpoints.len() {
                continue;
            }
            let first = backlog.positions.start;
            let in_front = (plan.heads[backlog.queue] as usize).clamp(first, backlog.positions.end) - first;
            for (group, count) in (0..).zip(&payers[in_front * backlog.groups..][..backlog.groups]) {
                balance += count * tolls.due(checkpoint, group);
            }
            for (ship, queue) in self.passers(plan) {
                let position = self.positions[ship as usize] as usize;
                if queue == backlog.queue
                    && backlog.positions.contains(&position)
                    && self.relaxed.takes_part[ship as usize]
                {
                    balance += tolls.due(checkpoint, backlog.group_of[position - first]);
                }
            }
            balance -= tolls.refund(checkpoint);
        }
        balance
    }

    /// What the chambers can earn from `cells` on, which are those in which each is at each gate. `now` is the first of them.
    fn earnings(&mut self, heads: &[u32], cells: &[[usize; 2]], now: usize) -> i64 {
        let (relaxed, instance) = (self.relaxed, self.relaxed.instance);
        if !self.without_served.contains_key(heads) {
            let cells_of_one = 1 + 3 * self.reach * relaxed.chambers.len();
            if self.without_served.len() * cells_of_one > MOST_CELLS_KEPT {
                self.without_served.clear();
            }
            let last_offer =
                self.offered_until.iter().zip(heads).map(|(until, &head)| until[head as usize]).max();
            let end = (last_offer.unwrap_or(0) + 1).min(now + self.reach).min(relaxed.grid.cells);
            let excerpts = relaxed
                .chambers
                .iter()
                .map(|chamber| chamber.earnings.excerpt(end, end + chamber.longest_cycle));
            self.without_served.insert(heads.into(), Nearby { end, earnings: excerpts.collect() });
            self.work += 16 * relaxed.chambers.len() + cells_of_one / 32;
        }
        let Some(nearby) = self.without_served.get_mut(heads) else { unreachable!("it was just added") };
        let first = nearby.earnings[0].first_cell();
        for cell in (now.max(nearby.end.saturating_sub(2 * self.reach))..first).rev() {
            let is_unserved =
                |offer: &&Offer| self.positions[offer.ship as usize] >= heads[instance.queue_of(offer.ship)];
            let offers: [SmallVec<[Offer; 16]>; 2] = [0, 1].map(|way| {
                relaxed.offers[way].at(cell).offers().iter().filter(is_unserved).copied().collect()
            });
            let on_offer = [0, 1].map(|way| relaxed.offers[way].at(cell).among(&offers[way]));
            self.work += 2 + offers[0].len() + offers[1].len();
            for (chamber, earnings) in relaxed.chambers.iter().zip(&mut nearby.earnings) {
                self.work += 1 + 3 * chamber.step_back(relaxed.context(), earnings, on_offer);
            }
        }
        let near_cells = nearby.earnings[0].first_cell()..nearby.end;
        let of_machine = |(cells, &chamber): (&[usize; 2], &usize)| {
            let at_gate = |way: usize| match near_cells.contains(&cells[way]) {
                true => nearby.earnings[chamber].at_gate(cells[way], way),
                false => relaxed.chambers[chamber].earnings.at_gate(cells[way], way),
            };
            at_gate(0).max(at_gate(instance.ways - 1))
        };
        cells.iter().zip(&relaxed.chamber_of_machine).map(of_machine).sum()
    }
}

impl Guide for PriceGuide<'_> {
    fn rest_at_least(&mut self, plan: &PartialPlan) -> Cost {
        let (grid, last_way) = (&self.relaxed.grid, self.relaxed.instance.ways - 1);
        let in_cells = |ready: &[Time; 2]| [grid.cell_of(ready[0]), grid.cell_of(ready[last_way])];
        let cells: SmallVec<[[usize; 2]; 8]> = plan.ready.iter().map(in_cells).collect();
        let now = cells.as_flattened().iter().copied().fold(grid.cells, usize::min);
        self.work += 4 + cells.len() + plan.passers.len();
        grid.cost(
            self.unserved_prices(plan) + self.toll_balance(plan, now)
                - self.earnings(plan.heads, &cells, now),
        )
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) / STEPS_PER_UNIT + self.relaxed.instance.take_work()
    }
}
